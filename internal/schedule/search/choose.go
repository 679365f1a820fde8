package search

import (
	"cmp"
	"math"
	"slices"

	"linectl/internal/schedule"
	"linectl/internal/solve/layout"
)

// A pattern is chosen by what it gains against the best mix, as a share of its blank.
const (
	// shrinking is how far the value of a pane that can wait is drawn towards the usual, if it is sure to meet new orders.
	shrinking = 0.3
	// placeWorth is the share of a longest batch's glass that the last place at a table is worth.
	placeWorth = 0.004
	// offTheMix is the loss of a pattern that the best mix lacks, since its gain holds only for the first sheets.
	offTheMix = 0.004
	// goodEnough is the loss against the mix within which no better pattern is sought for a table.
	goodEnough = 0.002
	// bearable is the most that a table loses for want of the right blanks. Beyond it, it waits for them.
	bearable = 0.06
	// setUpWorth is the share of the glass that a table could cut during a set-up which it is worth to avoid one.
	setUpWorth = 0.03
	// seatPull is how much more a pane is worth if its order has a place, at a table that has no other.
	seatPull = 0.02
	// rushPull is the share of its glass that it is worth to cut a rushed pane now.
	rushPull = 1
	// pressingPull is the pull from which the mix's own patterns are no longer enough to choose from.
	pressingPull = 0.1
	// slop is how much less than the best a pattern may gain, and still be looked at. It may upset less.
	slop = 0.01
)

// choice is some sheets of a pattern, for one table.
type choice struct {
	*pattern
	sheets int
	// tier is its rank if it must be cut in its turn. All the others share one tier, and compete by their gain.
	tier int
	gain float64
	loss float64 // against the mix alone
}

func (c choice) beats(other choice) bool {
	return c.pattern != nil && (other.pattern == nil || cmp.Or(c.tier-other.tier, cmp.Compare(other.gain, c.gain)) < 0)
}

// chooser finds the best batch of one glass for one table.
type chooser struct {
	*builder
	mix   *mix
	table int
	seats
	freeTier int

	values, pulled []float64 // by slot: what a pane is worth now, and its pull
	costs          []float64 // by source; infinite if the table cannot have it
	duals, charges []float64 // the same, as the mix has them
	available      []int     // by source
	restricted     bool      // it lacks some blanks that another table, or a later time, would have
	topPull        float64
}

// choose returns the best batch of loose panes for a table. For AnyTable it heeds neither places nor the ribbon.
func (b *builder) choose(table int, at seats) (best choice) {
	if !b.hasLoose() {
		return best
	}
	pulls := b.pulls()
	freeTier, topPull := len(b.Orders), 0.0
	for order, pull := range pulls {
		topPull = max(topPull, pull)
		if !b.inTurn(order) {
			freeTier = min(freeTier, b.ranking.rank[order])
		}
	}
	for _, x := range b.mixes {
		if x == nil || len(x.slotOf) == 0 {
			continue
		}
		c := chooser{builder: b, mix: x, table: table, seats: at, freeTier: freeTier, topPull: topPull}
		if c.full() && !slices.ContainsFunc(x.slots, func(order int) bool { return slices.Contains(at.seated, order) }) {
			continue
		}
		c.appraise(pulls)
		if own := c.best(); own.beats(best) {
			best = own
		}
	}
	return best
}

// inTurn reports an order that gains nothing by giving way, or may not.
func (s *search) inTurn(order int) bool {
	return !s.Paced() || s.Orders[order].Rush > 0 || s.Stranded(order) || s.shops[s.GlassOf(order)].table.MaxOrders == 1
}

// appraise works out what the panes are worth now, and the blanks.
func (c *chooser) appraise(pulls map[int]float64) {
	x := c.mix
	c.duals, c.charges = x.duals()
	c.values, c.pulled = make([]float64, len(x.slots)), make([]float64, len(x.slots))
	var worth, area float64
	var all []schedule.Load
	for slot, order := range x.slots {
		if order != noOrder {
			worth += min(c.duals[slot], 2*c.paneArea(slot)) * float64(c.loose[order])
			area += c.paneArea(slot) * float64(c.loose[order])
			all = append(all, schedule.Load{Order: order})
		}
	}
	for slot, order := range x.slots {
		if order == noOrder {
			continue
		}
		value, pane := c.duals[slot], c.paneArea(slot)
		if aim := c.Orders[order].Aim(); !aim.Never() && !c.inTurn(order) && value < leftOutCost/2 {
			misfit := max(value-pane/(1-schedule.BearableWaste), 0)
			value += shrinking * max(c.Hope(x.index, aim.Time())-c.Hope(x.index, c.now), 0) * (worth/area*pane - value)
			value -= schedule.UsualWeights().Saving * max(c.HopeOfSize(x.index, aim.Time())-c.HopeOfSize(x.index, c.now), 0) * misfit
		}
		if !c.inTurn(order) {
			value = max(value-c.Risk(order, c.now)*pane, 0)
		}
		c.pulled[slot] = pulls[order]
		if c.Orders[order].Rush > 0 {
			c.pulled[slot] += rushPull
		}
		value += c.pulled[slot] * max(value, pane)
		c.values[slot] = value * (1 + c.noise*(2*c.random.Float64()-1))
	}
	c.costs, c.available = make([]float64, len(x.sources)), make([]int, len(x.sources))
	for i, source := range x.sources {
		c.available[i] = c.blanksOf(source, all)
		c.costs[i] = c.charges[i] + c.topPull*max(c.charges[i], source.area)
		if c.available[i] == 0 {
			c.costs[i] = math.Inf(1)
			c.restricted = c.restricted || source.made
		}
	}
}

func (c *chooser) paneArea(slot int) float64 {
	return c.mix.table.RealArea(c.mix.job.Items[slot].Size.Area()).SquareMetres()
}

// blanksOf returns how many blanks of a source the table can have for some loads.
func (c *chooser) blanksOf(s source, loads []schedule.Load) int {
	switch {
	case c.table != schedule.AnyTable && !c.Tables[c.table].Takes(s.size):
		return 0
	case !s.made:
		return c.spareOf(c.mix.index)(s)
	case c.table == schedule.AnyTable:
		return unlimited
	}
	return c.clock.Blanks(c.mix.index, s.size, loads, c.now)
}

func (c *chooser) best() choice {
	x := c.mix
	var best choice
	c.spend(40 * len(x.columns))
	for i, column := range x.columns {
		if column.pattern != nil && !column.barred {
			c.consider(&best, column, x.lp.X(i))
		}
	}
	if x.job.MaxOrders == 1 || c.ctx.Err() != nil {
		return best
	}
	wanting := func() bool { return best.pattern == nil || best.loss > goodEnough }
	if wanting() || c.topPull > pressingPull {
		c.seek(&best, c.favouringSeated())
	}
	crowded := c.vacant < x.job.MaxOrders
	if crowded && wanting() {
		c.seek(&best, c.seatedOnly())
	}
	if best.pattern != nil && best.sheets == 1 {
		c.topUp(&best)
	}
	return best
}

// favouringSeated returns values under which patterns open few orders, if places are short.
func (c *chooser) favouringSeated() []float64 {
	values := slices.Clone(c.values)
	for _, order := range c.seated {
		if slot, loose := c.mix.slotOf[order]; loose {
			values[slot] *= 1 + seatPull*c.crowding()
		}
	}
	return values
}

// seatedOnly returns values under which patterns open no order but the most urgent.
func (c *chooser) seatedOnly() []float64 {
	values := make([]float64, len(c.values))
	for _, order := range c.seated {
		if slot, loose := c.mix.slotOf[order]; loose {
			values[slot] = c.values[slot]
		}
	}
	if !c.full() {
		urgent := slices.Index(c.pulled, slices.Max(c.pulled))
		values[urgent] = c.values[urgent]
	}
	return values
}

// seek considers the patterns that are best under some values.
func (c *chooser) seek(best *choice, values []float64) {
	const unknownLoss = 0.5
	bar := -unknownLoss * (1 + c.topPull)
	if best.pattern != nil {
		bar = best.gain - slop
	}
	costs := make([]float64, len(c.costs))
	for i, cost := range c.costs {
		costs[i] = max(cost+bar*c.mix.sources[i].area, pays)
	}
	for _, found := range c.mix.price(values, costs) {
		p := c.mix.patternOf(found.Sheet, found.Block)
		if p == nil || c.mix.listed[p] {
			continue
		}
		column := c.mix.columnOf(p)
		c.consider(best, column, 0)
		if column.contents.Value(c.duals) > c.charges[p.source]+pays {
			c.mix.later = append(c.mix.later, p)
		}
	}
}

// topUp fills the gaps of a single sheet with any panes that fit.
func (c *chooser) topUp(best *choice) {
	x := c.mix
	block := x.inSlots(best.pattern)
	if block == nil {
		return
	}
	var slots []int
	for slot, order := range x.slots {
		hasPlace := len(best.loads) < c.vacant || slices.Contains(c.seated, order)
		if order != noOrder && (hasPlace || schedule.Holds(best.loads, order)) {
			slots = append(slots, slot)
		}
	}
	slices.SortStableFunc(slots, func(a, b int) int { return cmp.Compare(c.values[b], c.values[a]) })
	c.spend(100 * len(slots))
	filled := x.job.Fill(block, x.sources[best.source].room, slots)
	if p := x.patternOf(best.source, filled); p != nil && p != best.pattern {
		c.consider(best, x.columnOf(p), 0)
	}
}

// consider makes a pattern the best, if the table can cut it and it gains more. times is how often the mix has it.
func (c *chooser) consider(best *choice, col column, times float64) {
	source := c.mix.sources[col.source]
	own := choice{pattern: col.pattern, tier: c.freeTier}
	own.gain = (col.contents.Value(c.values) - c.costs[col.source]) / source.area
	if c.inTurn(c.ranking.orders[col.rank]) {
		own.tier = col.rank
	}
	const mostToGain = 0.25 // from what follows
	hopeful := own
	hopeful.gain += mostToGain
	if c.available[col.source] == 0 || !hopeful.beats(*best) || !c.admit(col.loads) {
		return
	}
	own.loss = (c.charges[col.source] - col.contents.Value(c.duals)) / source.area
	if c.restricted && own.loss > bearable && !c.mustGoOn(col, own.loss) {
		return
	}
	own.sheets = c.sheets(col, times)
	own.gain -= c.upsets(col, own.sheets, times) / (source.area * float64(own.sheets))
	if !own.beats(*best) {
		return
	}
	// The blanks were counted for the most urgent order, which this pattern may lack.
	own.sheets = min(own.sheets, c.blanksOf(source, col.loads))
	if !c.mix.makesFor(col.loads[0].Order, col.source) {
		own.sheets = min(own.sheets, c.clock.Racked(col.glass, col.blank))
	}
	if own.sheets > 0 {
		*best = own
	}
}

// mustGoOn reports a pattern that is to be cut in spite of its loss: for a date, or to free a place.
func (c *chooser) mustGoOn(col column, loss float64) bool {
	return c.full() || slices.ContainsFunc(col.contents, func(content layout.Content) bool {
		return c.Stranded(c.mix.slots[content.Item]) || c.pulled[content.Item] > loss
	})
}

// sheets returns how long a batch of a pattern is.
func (c *chooser) sheets(col column, times float64) int {
	most := min(c.mix.job.Most(col.source, col.contents), c.available[col.source])
	if spare := c.mix.spare[col.source]; spare > 0 && c.charges[col.source] < c.mix.sources[col.source].taken-pays {
		most = min(most, spare) // It pays only on the blanks that are made already.
	}
	// A place comes free only with the last pane, so it may pay to go a little beyond the mix.
	if times > whole && float64(most) > times*(1+c.crowding()) {
		most = min(max(int(times+whole), 1), most)
	}
	if c.table == schedule.AnyTable {
		return most
	}
	return min(most, c.sheetsAt(c.table, col.pattern))
}

// upsets returns the square metres that a batch costs beside its own glass.
func (c *chooser) upsets(col column, sheets int, times float64) (cost float64) {
	source := c.mix.sources[col.source]
	if c.mix.job.MaxOrders == 1 {
		// Nothing else fills the last blank of an order.
		blanks := float64(c.loose[col.loads[0].Order]) / float64(col.loads[0].Panes)
		cost += (math.Ceil(blanks)/blanks - 1) * c.charges[col.source] * float64(sheets)
	} else if times < whole {
		cost += offTheMix * source.area * float64(sheets)
	}
	if c.table == schedule.AnyTable {
		return cost
	}
	if t := c.Tables[c.table]; c.clock.Last(c.table) != col.name {
		cost += float64(schedule.UsualWeights().SetUp) + setUpWorth*float64(t.Pace)*t.SetUp.Hours()
	}
	places := schedule.Opened(c.seated, col.loads)
	for _, load := range col.loads {
		if load.Panes*sheets == c.clock.Left(load.Order) {
			places--
		}
	}
	return cost + placeWorth*c.usualBatch()*c.crowding()*float64(places)
}

// usualBatch returns the square metres of one.
func (c *chooser) usualBatch() float64 { return float64(min(c.longest, c.UsualOrder())) }
