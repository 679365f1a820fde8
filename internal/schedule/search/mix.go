package search

import (
	"math"
	"slices"

	"linectl/internal/schedule"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/pricing"
)

const (
	// leftOutCost is the square metres of glass that leaving out a pane is worth.
	leftOutCost = 1000
	// pays is the square metres that a new pattern must save.
	pays = 1e-5
	// whole is what a share of the mix may lack of a whole sheet.
	whole = 1e-4
	// columnsEach is how many patterns a mix keeps for each of its orders.
	columnsEach = 12
	// A new mix generates patterns for so many rounds, as long as each saves this share of the glass.
	firstRounds, tailing = 25, 1e-4
	// renewShare is the share of the slots that must have changed for another round.
	renewShare = 0.12
	// noOrder marks a slot that is free.
	noOrder = -1
)

// mix is the linear relaxation of the loose panes of one glass: how often to cut each pattern, for the
// least ribbon. It is Gilmore and Gomory's (1965), on a rolling window: it has so many slots, each a
// row, and as one order is finished the next most urgent takes its slot. It knows nothing of time.
type mix struct {
	*shop
	search  *search
	lp      *lp.LP
	pricer  pricing.Pricer
	job     *layout.Job // its items are the slots, and its sheets the sources
	loose   []int       // by order: panes; shared with the builder
	spare   []int       // by source: racked blanks
	slots   []int       // the order in each
	slotOf  map[int]int
	waiting []int    // for a slot
	columns []column // of the LP. The first few have no pattern.
	listed  map[*pattern]bool
	later   []*pattern // that pay, and join at the next solve
	changed int        // slots, since patterns were last generated
}

type column struct {
	*pattern
	contents layout.Contents // by slot
	barred   bool            // it holds more panes than are left
}

// newMix returns the solved mix of some orders, the first of them in its slots. spare is the racked blanks that it may use.
func newMix(s *search, shop *shop, orders, loose []int, slots int, spare func(source) int) *mix {
	slots = min(slots, len(orders))
	x := &mix{
		shop: shop, search: s, lp: lp.New(nil), loose: loose, waiting: orders, spare: make([]int, len(shop.sources)),
		job:   &layout.Job{Rules: shop.table.Rules, Items: make([]layout.Item, slots)},
		slots: slices.Repeat([]int{noOrder}, slots), slotOf: map[int]int{}, listed: map[*pattern]bool{},
	}
	for range slots + len(shop.sources) {
		x.lp.AddRow(lp.AtLeast(0), nil)
	}
	for slot := range slots {
		x.lp.Add(leftOutCost, lp.AtLeast(0), []lp.Entry{{Index: slot, Value: 1}})
	}
	for i, source := range shop.sources {
		x.job.Sheets = append(x.job.Sheets, layout.Sheet{Room: source.room, Count: unlimited})
		if source.made { // A pattern pays for a racked blank, and this column the rest of a new one.
			x.lp.Add(source.taken-source.racked, lp.AtLeast(0), []lp.Entry{{Index: x.rackRow(i), Value: -1}})
		}
	}
	x.columns = make([]column, x.lp.Columns())
	x.admit()
	x.solve(spare)
	x.generate(firstRounds)
	return x
}

func (x *mix) rackRow(source int) int { return len(x.slots) + source }

// charge returns what a blank costs at the duals.
func (x *mix) charge(source int) float64 {
	if x.sources[source].made && x.spare[source] == 0 { // The dual of a size that is not in use says nothing.
		return x.sources[source].taken
	}
	return x.sources[source].racked - x.lp.Dual(x.rackRow(source))
}

// admit gives the free slots to waiting orders.
func (x *mix) admit() {
	var admitted []int
	for slot, order := range x.slots {
		if order != noOrder || len(x.waiting) == 0 {
			continue
		}
		order, x.waiting = x.waiting[0], x.waiting[1:]
		x.slots[slot], x.slotOf[order] = order, slot
		x.job.Items[slot] = x.table.Item(x.search.Orders[order].Order)
		x.job.Items[slot].Demand = x.loose[order]
		admitted = append(admitted, order)
	}
	for _, order := range admitted {
		x.changed++
		x.addGrids(order)
		for _, known := range x.search.patterns.byOrder[order] {
			x.add(known)
		}
	}
}

func (x *mix) addGrids(order int) {
	item := x.job.Items[x.slotOf[order]]
	for _, source := range x.sources {
		grid := x.job.BestGrid(item, source.room)
		if panes := int(min(grid.Panes(), int64(item.Demand))); panes > 0 {
			p := x.search.intern(x.index, source.size, []schedule.Load{{Order: order, Panes: panes}})
			if p.block == nil {
				p.block = x.job.Rules.Fill(grid, order, panes)
			}
			x.add(p)
		}
	}
}

// add adds a pattern, unless it is there or holds panes that the mix lacks, and reports whether it did.
func (x *mix) add(p *pattern) bool {
	if x.listed[p] || p.source < 0 || x.Racked[p.blank] <= 0 && !x.makesFor(p.loads[0].Order, p.source) {
		return false
	}
	for _, load := range p.loads {
		if _, admitted := x.slotOf[load.Order]; !admitted || load.Panes > x.loose[load.Order] {
			return false
		}
	}
	c := x.columnOf(p)
	entries := []lp.Entry{{Index: x.rackRow(p.source), Value: 1}}
	for _, content := range c.contents {
		entries = append(entries, lp.Entry{Index: content.Item, Value: float64(content.Panes)})
	}
	const work = 800
	x.search.spend(work)
	x.listed[p] = true
	x.lp.Add(x.sources[p.source].racked, lp.AtLeast(0), entries)
	x.columns = append(x.columns, c)
	return true
}

func (x *mix) columnOf(p *pattern) column {
	c := column{pattern: p, contents: make(layout.Contents, len(p.loads))}
	for i, load := range p.loads {
		c.contents[i] = layout.Content{Item: x.slotOf[load.Order], Panes: load.Panes}
	}
	return c
}

// patternOf returns the pattern of a block whose items are slots, less the panes that are not wanted; nil if that does not fit.
func (x *mix) patternOf(source int, block *layout.Block) *pattern {
	block = x.job.Wanted(block)
	if block == nil || !x.job.Fits(block.Shape, x.sources[source].room) {
		return nil
	}
	p := x.search.fromBlock(x.shop, source, relabel(block, func(slot int) int { return x.slots[slot] }))
	if x.job.MaxOrders > 0 && len(p.loads) > x.job.MaxOrders {
		return nil
	}
	return p
}

// inSlots returns a pattern's block with slots for items, or nil.
func (x *mix) inSlots(p *pattern) *layout.Block {
	return relabel(x.search.blockOf(p), func(order int) int { return x.slotOf[order] })
}

func (x *mix) solve(spare func(source) int) {
	for slot, item := range x.job.Items {
		x.lp.SetRow(slot, lp.AtLeast(float64(item.Demand)))
	}
	for i, source := range x.sources {
		x.spare[i] = spare(source)
		x.lp.SetRow(x.rackRow(i), lp.AtMost(float64(x.spare[i])))
	}
	x.lp.Solve(x.search.spend)
}

// follow takes on that some orders have fewer loose panes.
func (x *mix) follow(loads []schedule.Load, spare func(source) int) {
	for _, load := range loads {
		x.job.Items[x.slotOf[load.Order]].Demand = x.loose[load.Order]
	}
	x.barExcess()
	for _, load := range loads {
		if x.loose[load.Order] > 0 {
			x.addGrids(load.Order)
			continue
		}
		x.slots[x.slotOf[load.Order]] = noOrder
		delete(x.slotOf, load.Order)
		x.changed++
	}
	x.admit()
	x.prune()
	for _, p := range x.later {
		x.add(p)
	}
	x.later = nil
	x.solve(spare)
	if float64(x.changed) >= renewShare*float64(len(x.slotOf)) {
		x.generate(1)
	}
}

// barExcess bars the patterns that hold more panes than are left. One that was in use comes back without those.
func (x *mix) barExcess() {
	x.search.spend(10 * len(x.columns))
	for i := range len(x.columns) {
		c := x.columns[i]
		if c.pattern == nil || c.barred || x.job.Most(c.source, c.contents) > 0 {
			continue
		}
		x.columns[i].barred = true
		if x.lp.X(i) > 0 && len(c.loads) > 1 {
			if trimmed := x.patternOf(c.source, x.inSlots(c.pattern)); trimmed != nil {
				x.add(trimmed)
			}
		}
		x.lp.SetRange(i, lp.Range{})
	}
}

// prune drops the barred patterns and the worst of the mixed ones, once there are many.
func (x *mix) prune() {
	most := (columnsEach + len(x.sources)) * (len(x.slotOf) + columnsEach)
	if len(x.columns) <= most+len(x.slots) {
		return
	}
	var losses []float64
	for i, c := range x.columns {
		if c.pattern != nil && !c.barred && len(c.loads) > 1 {
			losses = append(losses, x.lp.Reduced(i))
		}
	}
	slices.Sort(losses)
	worst := math.Inf(1)
	if keep := columnsEach * (len(x.slotOf) + columnsEach) / 2; len(losses) > keep {
		worst = losses[keep]
	}
	kept := x.lp.Retain(func(i int) bool {
		c := x.columns[i]
		return c.pattern == nil || !c.barred && (len(c.loads) == 1 || x.lp.Reduced(i) < worst)
	})
	clear(x.listed)
	for to, from := range kept {
		x.columns[to] = x.columns[from]
		x.listed[x.columns[to].pattern] = true
	}
	x.columns = x.columns[:len(kept)]
}

// generate adds patterns that pay, for at most some rounds.
func (x *mix) generate(rounds int) {
	x.changed = 0
	for ; rounds > 0 && x.job.MaxOrders != 1 && x.search.ctx.Err() == nil; rounds-- {
		values, costs := x.duals()
		added := false
		for _, found := range x.price(values, costs) {
			if found.Value > costs[found.Sheet]+pays {
				p := x.patternOf(found.Sheet, found.Block)
				added = p != nil && x.add(p) || added
			}
		}
		if !added {
			return
		}
		before := x.lp.Objective()
		x.lp.Solve(x.search.spend)
		x.prune()
		if before-x.lp.Objective() < tailing*before {
			return
		}
	}
}

// duals returns what a pane in each slot is worth, and what a blank of each source costs.
func (x *mix) duals() (values, costs []float64) {
	values, costs = make([]float64, len(x.slots)), make([]float64, len(x.sources))
	for slot, item := range x.job.Items {
		if item.Demand > 0 {
			values[slot] = max(x.lp.Dual(slot), 0)
		}
	}
	for source := range costs {
		costs[source] = x.charge(source)
	}
	return values, costs
}

// price returns patterns that are worth more than they cost.
func (x *mix) price(values, costs []float64) []pricing.Pattern {
	request := pricing.Request{Job: x.job, Values: values, Costs: costs, Subset: []int{}}
	for slot, value := range values {
		if value > 0 {
			request.Subset = append(request.Subset, slot)
		}
	}
	if x.job.Stages != 1 {
		return x.pricer.Grids(request, x.search.spend)
	}
	request.Subset = request.Subset[:min(len(request.Subset), pricing.MostInSubset)]
	found, _ := x.pricer.Price(request, x.search.spend)
	return found
}
