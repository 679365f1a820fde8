package schedule

import (
	"math"
	"slices"
	"time"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/pricing"
)

const (
	// unplacedCost is the square metres of glass that leaving out a pane is worth: more than any delay.
	unplacedCost = 100_000
	// dragCost is what it is worth to leave the book's last pane for a far deadline and not for
	// today's, as a share of its glass: orders that are yet to come may need it as a partner.
	dragCost = 0.25
	// plentyShare is the glass, as a share of what the tables cut by the median deadline, at which that is halved.
	plentyShare = 0.1
	// pays is the square metres that a new pattern must save.
	pays = 1e-5
	// alikeRates is how far the charges for time may differ, per square metre, and still be priced as one.
	alikeRates = 0.015
)

// column is a pattern in the mix.
type column struct {
	layout.Use
	contents layout.Contents
	index    int  // in the LP
	barred   bool // it holds more panes than are left
}

// period returns the most urgent item of a pattern, by whose deadline all of it must be cut.
func (c column) period() int { return c.contents[0].Item }

// mix is the linear relaxation of what is left to schedule: how often to cut each pattern,
// for the least ribbon. It is Gilmore and Gomory's, with rows that bound the blanks which
// the tables can cut, and the line make, by each deadline. A pattern is in the rows of its
// most urgent order and all later ones, so the duals charge for dragging next week's panes
// ahead of tomorrow's, and only when time is short.
type mix struct {
	*model
	lp       *lp.LP
	budget   lp.Budget
	pricer   pricing.Pricer
	columns  []column
	known    map[string]bool
	rackRows []int // by source; -1 for none. The items have the first rows.
	limits   []limit
	drags    []float64 // by period: what a blank is charged for being cut so soon, as a share of it
}

func newMix(m *model, clock clock, budget lp.Budget) *mix {
	x := &mix{model: m, lp: lp.New(nil), budget: budget, known: map[string]bool{}, drags: m.listDrags()}
	for range m.Orders {
		x.lp.AddRow(lp.AtLeast(0), nil)
	}
	for _, source := range m.sources {
		row := -1
		if source.racked {
			row = x.lp.AddRow(lp.AtLeast(0), nil)
		}
		x.rackRows = append(x.rackRows, row)
	}
	x.addLimits(clock)
	for item := range m.Orders {
		x.lp.Add(unplacedCost, lp.AtLeast(0), []lp.Entry{{Index: item, Value: 1}})
		x.addGrids(item)
	}
	for _, pattern := range m.Likely {
		if block := m.block(pattern); block != nil && m.Mixed {
			x.addWhereItFits(block)
		}
	}
	x.update(clock)
	return x
}

// listDrags values the book that is still open at each time to come, for the partners that it
// offers to orders not yet known. Its worth grows as the logarithm of its glass, so a full
// book spares panes freely and a thin one keeps them. Times count the less the further off
// they are, and half at the median deadline.
func (m *model) listDrags() []float64 {
	drags := make([]float64, len(m.Orders))
	usual := m.usualSpan()
	if usual == 0 || !m.Mixed {
		return drags
	}
	nearness := func(item int) float64 {
		if deadline := m.Orders[item].Deadline; !deadline.IsZero() {
			return usual.Seconds() / (usual.Seconds() + max(deadline.Sub(m.Now).Seconds(), 0))
		}
		return 0
	}
	plenty := plentyShare * cutIn(m.Pace, usual) * float64(len(m.Tables))
	if math.IsInf(plenty, 1) {
		plenty = plentyShare * m.leftInAll()
	}
	later := 0.0
	for item := len(drags) - 2; item >= 0; item-- {
		later += m.left(item + 1)
		drags[item] = drags[item+1] + dragCost*(nearness(item)-nearness(item+1))*plenty/(plenty+later)
	}
	return drags
}

// usualSpan returns the median time to the deadlines that lie ahead; 0 if none does.
func (m *model) usualSpan() time.Duration {
	var spans []time.Duration
	for _, order := range m.Orders {
		if order.Deadline.After(m.Now) {
			spans = append(spans, order.Deadline.Sub(m.Now))
		}
	}
	if len(spans) == 0 {
		return 0
	}
	return spans[len(spans)/2]
}

func (x *mix) cost(sheet, period int) float64 {
	return x.sources[sheet].cost() + x.drags[period]*x.sources[sheet].taken
}

func (x *mix) addGrids(item int) {
	for sheet := range x.sources {
		grid := x.rest.BestGrid(x.rest.Items[item], x.rest.Sheets[sheet].Room)
		if panes := int(min(grid.Panes(), int64(x.rest.Items[item].Demand))); panes > 0 {
			x.add(sheet, x.rest.Rules.Fill(grid, item, panes))
		}
	}
}

// addWhereItFits adds a pattern on the least new blank that holds it, and on the least racked one.
func (x *mix) addWhereItFits(block *layout.Block) {
	for _, racked := range []bool{false, true} {
		best := -1
		for sheet, source := range x.sources {
			if source.racked == racked && x.rest.Fits(block.Shape, x.rest.Sheets[sheet].Room) && (best < 0 || source.taken < x.sources[best].taken) {
				best = sheet
			}
		}
		if best >= 0 {
			x.add(best, block)
		}
	}
}

// add adds a pattern on both sources of its size, and reports whether it is new.
func (x *mix) add(sheet int, block *layout.Block) bool {
	block = x.rest.Wanted(block)
	if block == nil || !x.rest.Fits(block.Shape, x.rest.Sheets[sheet].Room) {
		return false
	}
	contents := block.Contents()
	if x.known[contents.Key(sheet)] || x.rest.MaxOrders > 0 && len(contents) > x.rest.MaxOrders {
		return false
	}
	for _, sheet := range []int{sheet, x.sources[sheet].twin} {
		if sheet >= 0 && x.rest.Sheets[sheet].Count > 0 {
			x.known[contents.Key(sheet)] = true
			x.addColumn(column{Use: layout.Use{Sheet: sheet, Block: block}, contents: contents, index: x.lp.Columns()})
		}
	}
	return true
}

func (x *mix) addColumn(c column) {
	var entries []lp.Entry
	for _, content := range c.contents {
		entries = append(entries, lp.Entry{Index: content.Item, Value: float64(content.Panes)})
	}
	if row := x.rackRows[c.Sheet]; row >= 0 {
		entries = append(entries, lp.Entry{Index: row, Value: 1})
	}
	for _, l := range x.limits {
		if load := x.load(l, c.Sheet); l.last >= c.period() && load > 0 {
			entries = append(entries, lp.Entry{Index: l.row, Value: load})
		}
	}
	x.lp.Add(x.cost(c.Sheet, c.period()), lp.AtLeast(0), entries)
	x.columns = append(x.columns, c)
}

// update takes on what is left of the orders, the racks and the time, and solves.
func (x *mix) update(clock clock) {
	for item, own := range x.rest.Items {
		x.lp.SetRow(item, lp.AtLeast(float64(own.Demand)))
	}
	for sheet, row := range x.rackRows {
		if row >= 0 {
			x.lp.SetRow(row, lp.AtMost(float64(x.rest.Sheets[sheet].Count)))
		}
	}
	x.updateLimits(clock)
	x.lp.Solve(x.finish)
}

// finish is a budget that never stops a solve: half of one is of no use.
func (x *mix) finish(work int) bool {
	x.budget(work)
	return true
}

// trim bars the patterns that hold more panes than are left, and reports whether any was in use.
func (x *mix) trim(changed layout.Contents) (inUse bool) {
	for i := range len(x.columns) {
		c := x.columns[i]
		if c.barred || x.rest.Most(c.Sheet, c.contents) > 0 {
			continue
		}
		x.columns[i].barred = true
		if x.lp.X(c.index) > 0 {
			x.add(c.Sheet, c.Block)
			inUse = true
		}
		x.lp.SetRange(c.index, lp.Range{})
	}
	for _, content := range changed {
		x.addGrids(content.Item)
	}
	return inUse
}

// generate adds patterns that pay, for at most some rounds.
func (x *mix) generate(rounds int) {
	all := make([]int, len(x.Orders))
	for item := range all {
		all[item] = item
	}
	for ; rounds > 0 && x.Mixed && x.budget(0); rounds-- {
		if x.price(all, 0, -1) == 0 {
			return
		}
		x.lp.Solve(x.finish)
	}
}

// price adds the patterns of some items that lose less than a share of their blank, and
// returns how many. If favoured is an item, it looks for those that hold it.
func (x *mix) price(items []int, loss float64, favoured int) (added int) {
	const favour = 1.15
	rate := math.Inf(1)
	for period := range x.Orders {
		own := x.rate(period)
		if x.rest.Items[period].Demand == 0 || !slices.Contains(items, period) || own > rate-alikeRates {
			continue
		}
		rate = own
		request := pricing.Request{Job: x.rest, Values: make([]float64, len(x.Orders)), Costs: x.costs(period, loss+alikeRates*min(rate, 1))}
		for _, item := range items {
			if item >= period && x.rest.Items[item].Demand > 0 && len(request.Subset) < pricing.MostInSubset {
				request.Subset = append(request.Subset, item)
				request.Values[item] = max(x.lp.Dual(item), 0)
			}
		}
		if favoured >= 0 {
			request.Values[favoured] *= favour
		}
		for _, found := range x.search(request) {
			if x.loss(found) < loss*x.sources[found.Sheet].area-pays || favoured >= 0 {
				added += count(x.add(found.Sheet, found.Block))
			}
		}
	}
	return added
}

func count(one bool) int {
	if one {
		return 1
	}
	return 0
}

func (x *mix) search(request pricing.Request) []pricing.Pattern {
	if x.rest.Stages == 1 {
		found, _ := x.pricer.Price(request, x.budget)
		return found
	}
	return x.pricer.Grids(request, x.budget)
}

// costs returns what each size costs in a period, less a share. Of twins, only the cheaper is on offer.
func (x *mix) costs(period int, less float64) []float64 {
	costs := make([]float64, len(x.sources))
	for sheet, source := range x.sources {
		costs[sheet] = x.charge(sheet, period) - less*source.area
		if x.rest.Sheets[sheet].Count == 0 {
			costs[sheet] = math.Inf(1)
		}
	}
	for sheet, source := range x.sources {
		if source.twin >= 0 && costs[source.twin] <= costs[sheet] {
			costs[sheet] = math.Inf(1)
		}
	}
	return costs
}

// charge returns what a blank costs at the duals, if it is cut for some period.
func (x *mix) charge(sheet, period int) float64 {
	charge := x.cost(sheet, period)
	if row := x.rackRows[sheet]; row >= 0 {
		charge -= x.lp.Dual(row)
	}
	for _, l := range x.limits {
		if l.last >= period {
			charge -= x.lp.Dual(l.row) * x.load(l, sheet)
		}
	}
	return charge
}

// rate returns about what time costs in a period, for a square metre.
func (x *mix) rate(period int) float64 {
	rate := x.drags[period]
	for _, l := range x.limits {
		if l.last >= period {
			rate -= x.lp.Dual(l.row)
		}
	}
	return rate
}

// loss returns a pattern's reduced cost.
func (x *mix) loss(found pricing.Pattern) float64 {
	contents := found.Block.Contents()
	loss := x.charge(found.Sheet, contents[0].Item)
	for _, content := range contents {
		loss -= x.lp.Dual(content.Item) * float64(content.Panes)
	}
	return loss
}
