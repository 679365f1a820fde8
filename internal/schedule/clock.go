package schedule

import (
	"maps"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/plant"
)

// Obstacle is what keeps a batch from ever being cut, as things stand.
type Obstacle string

// The obstacles.
const (
	NoCampaign Obstacle = "campaign" // its glass is not known to be on the ribbon long enough
	NoSize     Obstacle = "size"     // the PLC refuses its size, or the size is no longer made
	NoRoom     Obstacle = "racks"    // they are full of blanks that nothing takes
	NoPlace    Obstacle = "places"   // every table that could cut it is full of orders that cannot go on
	NoTable    Obstacle = "table"    // none that could cut it will work again
)

// Timing is when a batch is made and cut.
type Timing struct {
	Obstacle Obstacle // if not "", it has no times
	Table    int
	Racked   int // of its blanks; the line makes the others

	MakeFrom, Made time.Time // zero if all are racked
	Needed         time.Time // when the table wants the first blank that is not racked
	// Pressed says that the next campaign would be too late for its blanks, so they are made whatever the racks hold.
	Pressed bool

	Start, End time.Time
	SetUp      bool
	Cause      Cause // of the end
}

// Clock plays batches one after another, as list scheduling does. Each gets its blanks from the
// racks or else from the line, in that order. It starts when its table is free and open, has places
// for its orders, and has its first blank. It ends no sooner than its last blank is made and cut.
type Clock struct {
	*Problem
	tables   []tableState
	ribbons  []ribbonState // by glass
	racks    rackState
	left     []int // by order: panes that are in no batch so far
	finishes []Finish
	ahead    plant.Area // of the batches so far
}

type tableState struct {
	free calendar.When
	last string
	open []int // orders
}

type ribbonState struct {
	free   time.Time
	racked map[glass.Size]int
	// pressed has, by the end of a campaign, the panes that cannot wait for the next and are in no batch so far.
	pressed map[calendar.When]plant.Area
	selling time.Duration   // that the sales have had
	sold    []calendar.When // when each of the first sales is made
}

// NewClock returns a clock on which the tables have cut what they have started.
func NewClock(p *Problem) *Clock {
	c := &Clock{Problem: p, left: make([]int, len(p.Orders)), finishes: make([]Finish, len(p.Orders))}
	c.racks = rackState{capacity: p.Capacity, stocked: p.Stocked}
	for _, g := range p.Glasses {
		c.ribbons = append(c.ribbons, ribbonState{free: p.Now, racked: maps.Clone(g.Racked), pressed: map[calendar.When]plant.Area{}})
	}
	for i, order := range p.Orders {
		c.plan(i, -order.Quantity)
	}
	for _, t := range p.Tables {
		c.tables = append(c.tables, c.finishStarted(t))
	}
	return c
}

func (c *Clock) finishStarted(t Table) tableState {
	state := tableState{free: calendar.At(c.Now), last: t.Last}
	for _, id := range t.Open {
		if order := c.OrderNamed(id); order >= 0 {
			state.open = append(state.open, order)
		}
	}
	area := plant.AreaOf(t.Started.Blank, t.Started.Count)
	if area > 0 {
		state.free = calendar.Last(t.Finish(t.Since, area, t.SettingUp), t.Hours.Opens(c.Now))
		if t.Hours.Between(t.Since, c.Now) >= t.Work(area, t.SettingUp) { // Only its report is lacking.
			state.free = calendar.At(c.Now)
		}
	}
	if t.Away {
		state.free = calendar.When{}
	}
	if area == 0 {
		return state
	}
	c.ahead += area
	for _, load := range c.loadsOf(t.Started) {
		if state.free.Never() {
			c.finishes[load.Order].IdleTable = t.Name
		} else {
			c.note(load.Order, Timing{End: state.free.Time(), Cause: Tables})
		}
	}
	if !state.free.Never() {
		c.racks.hold(area, state.free.Time())
	}
	return state
}

// Free returns when a table can begin its next batch, at the soonest.
func (c *Clock) Free(table int) calendar.When {
	free := c.tables[table].free
	if free.Never() {
		return free
	}
	return c.Tables[table].Hours.Opens(free.Time())
}

// Last returns the last pattern at a table.
func (c *Clock) Last(table int) string { return c.tables[table].last }

// Left returns the panes of an order that are in no batch so far.
func (c *Clock) Left(order int) int { return c.left[order] }

// Racked returns the pieces of a size that no batch has so far.
func (c *Clock) Racked(g int, size glass.Size) int { return max(c.ribbons[g].racked[size], 0) }

// Try returns what Cut would, and changes nothing.
func (c *Clock) Try(w Work) Timing {
	timing := c.supply(w)
	if timing.Obstacle != "" {
		return timing
	}
	return c.atBestTable(w, timing)
}

// Cut plays the next batch.
func (c *Clock) Cut(w Work) Timing {
	timing := c.Try(w)
	if timing.Racked > 0 {
		c.ribbons[w.Glass].racked[w.Blank] -= timing.Racked
	}
	if timing.Obstacle == "" {
		c.take(w, timing)
	}
	for _, load := range w.Loads {
		c.plan(load.Order, load.Panes*w.Sheets)
		c.note(load.Order, timing)
	}
	return timing
}

// plan notes that so many more panes of an order are in batches.
func (c *Clock) plan(order, panes int) {
	c.left[order] -= panes
	if by := c.known().makeBy[order]; !by.Never() {
		c.ribbons[c.GlassOf(order)].pressed[by] -= plant.AreaOf(c.Orders[order].Size, panes)
	}
}

// atBestTable times a batch at its table, or else at the one that can start it first.
func (c *Clock) atBestTable(w Work, supplied Timing) Timing {
	if w.Table != AnyTable {
		return c.atTable(w.Table, w, supplied)
	}
	best := supplied
	best.Obstacle = NoTable
	for table := range c.Tables {
		timing := c.atTable(table, w, supplied)
		if best.Obstacle == NoTable || timing.Obstacle == "" && (best.Obstacle != "" || c.sooner(timing, best)) {
			best = timing
		}
	}
	return best
}

// sooner says which of two tables takes a batch: the one that can start first, or has waited longer.
func (c *Clock) sooner(a, b Timing) bool {
	if !a.Start.Equal(b.Start) {
		return a.Start.Before(b.Start)
	}
	return c.Free(a.Table).Compare(c.Free(b.Table)) < 0
}

func (c *Clock) atTable(table int, w Work, timing Timing) Timing {
	t, free := c.Tables[table], c.Free(table)
	timing.Table, timing.SetUp, timing.Cause = table, c.Last(table) != w.Pattern, Tables
	if free.Never() || !t.Takes(w.Blank) {
		timing.Obstacle = NoTable
		return timing
	}
	ready := calendar.Last(free, c.PlacesFree(table, w.Loads))
	if ready.Never() {
		timing.Obstacle = NoPlace
		return timing
	}
	start := calendar.Later(ready.Time(), w.From)
	timing.Needed = t.Finish(start, plant.AreaOf(w.Blank, timing.Racked), false).Time()
	supply := c.Glasses[w.Glass].Supply
	if timing.Racked == 0 {
		start = calendar.Later(start, supply.Finish(timing.MakeFrom, w.Blank, min(supply.InLots(w.Blank, w.Sheets), supply.Step(w.Blank))).Time())
	}
	end := t.Finish(start, w.Area(), timing.SetUp)
	if timing.Racked < w.Sheets {
		last := t.Finish(timing.Made, plant.AreaOf(w.Blank, 1), false)
		if last.Compare(end) > 0 || timing.MakeFrom.After(calendar.Later(ready.Time(), w.From)) {
			end, timing.Cause = calendar.Last(end, last), Line
		}
	}
	if end.Never() {
		timing.Obstacle = NoTable
	}
	timing.Start, timing.End = t.Hours.Opens(start).Time(), end.Time()
	return timing
}

// take has the line, the racks and the table follow a batch.
func (c *Clock) take(w Work, timing Timing) {
	if timing.Racked < w.Sheets {
		c.sellAround(w.Glass, timing, c.Glasses[w.Glass].Supply.Work(w.Blank, w.Sheets-timing.Racked))
		c.ribbons[w.Glass].free = timing.Made
		c.racks.make(plant.AreaOf(w.Blank, w.Sheets-timing.Racked), timing.MakeFrom)
	}
	c.racks.hold(w.Area(), timing.End)
	c.seat(timing.Table, w.Loads, timing.Start)
	c.tables[timing.Table].free = calendar.At(timing.End)
	c.tables[timing.Table].last = w.Pattern
	c.ahead += w.Area()
}

// note has an order's finish follow one of its batches.
func (c *Clock) note(order int, timing Timing) {
	finish := &c.finishes[order]
	if timing.Obstacle != "" {
		finish.Obstacle = timing.Obstacle
		return
	}
	if !timing.End.Before(finish.At) {
		finish.At, finish.Cause = timing.End, timing.Cause
	}
	finish.Made = calendar.Later(finish.Made, timing.Made)
	finish.Ahead = c.ahead
}
