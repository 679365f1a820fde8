package search

import (
	"cmp"
	"slices"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/plant"
	"linectl/internal/schedule"
)

// style is what may differ between two builds from the same batches.
type style struct {
	slots   int     // of each mix
	urgency float64 // times the usual pull of the dates
	noise   float64 // the most by which a pane's value is off, as a share
	// eager puts loose work ahead of any kept batch that is less urgent, and not only ahead of the last that is more.
	eager bool
	// untouched is how many of the kept batches come before any loose work.
	untouched int
	// handOver gives the kept batches of a table that is closed to the others.
	handOver bool
	// behind leaves the kept batches just as they are, and puts the loose work after them.
	behind bool
	// impatient has a table free a place, at some cost in glass, rather than stand waiting for one.
	impatient bool
	// noOddPieces leaves remnants and old sizes on the racks.
	noOddPieces bool
}

// builder makes one plan.
type builder struct {
	*search
	style
	clock *schedule.Clock
	now   time.Time // at which tables choose
	tried []bool    // by table: it has found nothing since anything has changed

	script script
	loose  []int  // by order: panes that are in no batch, kept or new
	mixes  []*mix // by glass; nil where none is loose
	head   int    // in the ranking: no order before it has panes left

	dealt  []plant.Area // by table
	supply plant.Area   // of all blanks so far
	steps  []step

	tightness []float64 // for pulls to work in
	loads     []plant.Area
}

// build plays the tables forward, and returns a plan with some kept batches and all the other panes.
// It gives up if the context ends, unless there is no plan yet.
func (s *search) build(kept []step, style style) (steps []step, finished bool) {
	b := &builder{search: s, style: style, clock: schedule.NewClock(s.Problem), now: s.Now, dealt: make([]plant.Area, len(s.Tables))}
	b.tightness, b.loads = make([]float64, len(s.Orders)), make([]plant.Area, len(s.Orders))
	if b.behind {
		kept = b.repeat(kept)
	}
	b.keep(kept)
	b.playForward()
	// Kept batches may wait for places that others hold. Their panes can always go on some other way.
	if stuck := b.script.remove(func(kept step) bool { return b.blanks(kept.pattern) > 0 }); len(stuck) > 0 && !b.givesUp() {
		b.keep(b.script.rest())
		b.playForward()
	}
	if b.givesUp() {
		return nil, false
	}
	b.listTheRest()
	return b.steps, true
}

// repeat plays some batches in their order, and returns those that have no table or that the clock no longer takes.
func (b *builder) repeat(kept []step) (rest []step) {
	const work = 3000
	b.spend(work * len(kept))
	for _, step := range kept {
		step.from = time.Time{}
		if step.table == schedule.AnyTable && !b.pooled || b.clock.Try(step.work()).Obstacle != "" {
			rest = append(rest, step)
		} else {
			b.cut(step.pattern, step.sheets, step.table)
		}
	}
	return rest
}

func (b *builder) givesUp() bool { return b.best != nil && b.ctx.Err() != nil }

// keep takes on some batches, and has a mix for the panes that they lack.
func (b *builder) keep(kept []step) {
	b.script = newScript(kept)
	b.loose = make([]int, len(b.Orders))
	for order := range b.loose {
		b.loose[order] = b.clock.Left(order)
	}
	for _, step := range kept {
		for _, load := range step.loads {
			b.loose[load.Order] -= load.Panes * step.sheets
		}
	}
	b.mixes = make([]*mix, len(b.shops))
	for g := range b.shops {
		b.remix(g)
	}
}

// remix makes a new mix of the loose panes of a glass.
func (b *builder) remix(g int) {
	seated := make([]bool, len(b.Orders))
	for table := range b.Tables {
		for _, order := range b.clock.Seated(table, b.now) {
			seated[order] = true
		}
	}
	turn := func(order int) int {
		if seated[order] { // It holds a place, so it cannot wait for a slot.
			return -1
		}
		return b.ranking.rank[order]
	}
	orders := slices.DeleteFunc(slices.Clone(b.shops[g].orders), func(order int) bool { return b.loose[order] == 0 })
	slices.SortStableFunc(orders, func(x, y int) int { return turn(x) - turn(y) })
	if len(orders) > 0 {
		b.mixes[g] = newMix(b.search, b.shops[g], orders, b.loose, max(b.slots, b.Places*len(b.Tables)+b.slots/2), b.spareOf(g))
	}
}

// spareOf returns the racked blanks of a glass that no batch has, kept or new.
func (b *builder) spareOf(g int) func(source) int {
	return func(s source) int {
		if b.noOddPieces && !s.made {
			return 0
		}
		return max(b.clock.Racked(g, s.size)-b.script.sheets[stock{g, s.size}], 0)
	}
}

func (b *builder) hasLoose() bool {
	return slices.ContainsFunc(b.mixes, func(x *mix) bool { return x != nil && len(x.slotOf) > 0 })
}

// playForward serves each table as it comes free, until no work is left that any can take.
func (b *builder) playForward() {
	b.tried = make([]bool, len(b.Tables))
	for (b.script.left > 0 || b.hasLoose()) && !b.givesUp() {
		table, at := b.nextTable()
		if change := b.nextChange(); change.Compare(at) < 0 {
			b.now = change.Time()
			clear(b.tried)
			continue
		}
		if at.Never() {
			return
		}
		if at.After(b.now) {
			clear(b.tried)
		}
		b.now = at.Time()
		b.tried[table] = true
		if b.serve(table) {
			clear(b.tried)
		}
	}
}

// nextTable returns the table that is free first, of those that are not known to have nothing.
func (b *builder) nextTable() (next int, at calendar.When) {
	for table := range b.Tables {
		own := b.readyAt(table)
		if !b.tried[table] && cmp.Or(own.Compare(at), cmp.Compare(b.dealt[table], b.dealt[next])) < 0 || !b.tried[table] && at.Never() {
			next, at = table, own
		}
	}
	return next, at
}

// readyAt returns when a table next has the time for a sheet.
func (b *builder) readyAt(table int) calendar.When {
	free, t := b.clock.Free(table), b.Tables[table]
	if free.Never() {
		return free
	}
	at := t.Hours.Opens(calendar.Later(free.Time(), b.now))
	if closes := t.Hours.Closes(at.Time()); !at.Never() && closes.Compare(t.Finish(at.Time(), plant.AreaOf(b.Largest, 1), true)) < 0 {
		return t.Hours.Opens(closes.Time())
	}
	return at
}

// nextChange returns when a glass next comes on the ribbon or leaves it, or a sale leaves the line free.
func (b *builder) nextChange() (at calendar.When) {
	for i, g := range b.Glasses {
		at = calendar.Sooner(at, b.clock.NextSold(i, b.now))
		if g.Supply.Campaigns.IsOpen(b.now) {
			at = calendar.Sooner(at, g.Supply.Campaigns.Closes(b.now))
		} else {
			at = calendar.Sooner(at, g.Supply.Campaigns.Opens(b.now))
		}
	}
	return at
}

// serve gives a table its next batch, and reports whether there is one.
func (b *builder) serve(table int) bool {
	const work = 3000
	b.spend(work)
	at := b.seatsAt(table)
	kept := b.nextKept(table, anyStep)
	if kept >= 0 && !at.admit(b.script.steps[kept].loads) {
		frees := b.clock.PlacesFree(table, b.script.steps[kept].loads)
		if b.stalls(table, kept, frees) && b.freePlace(table, kept, at) {
			return true
		}
		if frees.Never() { // A batch that opens an order would take a place that the plan counts on.
			kept = b.nextKept(table, at.opensNone)
		}
	}
	if (kept < 0 || b.looseComesFirst(kept)) && b.serveLoose(table, at) {
		return true
	}
	if kept < 0 && b.findKept(table, func(kept step) bool { return kept.table == table }) < 0 {
		kept = b.othersKept(table, at)
	}
	return b.serveKept(table, kept)
}

func (b *builder) serveLoose(table int, at seats) bool {
	c := b.choose(table, at)
	if c.pattern != nil {
		b.cutLoose(c, table)
	}
	return c.pattern != nil
}

// serveKept gives a table some sheets of a kept batch, unless that is -1.
func (b *builder) serveKept(table, kept int) bool {
	if kept < 0 {
		return false
	}
	step := b.script.steps[kept]
	step.sheets = min(step.sheets, b.blanks(step.pattern), b.sheetsAt(table, step.pattern))
	b.script.take(kept, step.sheets)
	b.cut(step.pattern, step.sheets, table)
	return true
}

// blanks returns how many a pattern can have now.
func (b *builder) blanks(p *pattern) int { return b.clock.Blanks(p.glass, p.blank, p.loads, b.now) }

// sheetsAt returns how many sheets of a pattern a table takes on now: no long batch, and none that it must leave when it closes.
func (b *builder) sheetsAt(table int, p *pattern) int {
	t, area := b.Tables[table], b.longest
	if closes := t.Hours.Closes(b.now); !closes.Never() && b.Paced() {
		area = min(area, t.Output(b.now.Add(t.SetUp), closes.Time()))
	}
	return max(int(min(area/plant.AreaOf(p.blank, 1), unlimited)), 1)
}

func (b *builder) cutLoose(c choice, table int) {
	for _, load := range c.loads {
		b.loose[load.Order] -= load.Panes * c.sheets
	}
	b.cut(c.pattern, c.sheets, table)
	b.patterns.remember(c.pattern)
	b.mixes[c.glass].follow(c.loads, b.spareOf(c.glass))
}

func (b *builder) cut(p *pattern, sheets, table int) {
	area := plant.AreaOf(p.blank, sheets)
	if table != schedule.AnyTable {
		b.dealt[table] += area
	}
	b.supply += area
	next := step{pattern: p, sheets: sheets, table: table}
	b.clock.Cut(next.work())
	if b.pooled {
		next.table = schedule.AnyTable
	}
	b.steps = append(b.steps, next)
}

// listTheRest adds the work that no table can take as things stand, so that it has patterns when they change.
func (b *builder) listTheRest() {
	for _, kept := range b.script.rest() {
		b.cut(kept.pattern, kept.sheets, schedule.AnyTable)
	}
	b.script = newScript(nil)
	for b.hasLoose() {
		if c := b.choose(schedule.AnyTable, b.seatsAt(schedule.AnyTable)); c.pattern != nil {
			b.cutLoose(c, schedule.AnyTable)
		} else {
			b.leaveOut()
		}
	}
}

// leaveOut gives up the orders in the mixes' slots, for which no blank is left.
func (b *builder) leaveOut() {
	for g, x := range b.mixes {
		if x == nil {
			continue
		}
		var loads []schedule.Load
		for _, order := range x.slots {
			if order != noOrder {
				b.loose[order] = 0
				loads = append(loads, schedule.Load{Order: order})
			}
		}
		x.follow(loads, b.spareOf(g))
	}
}
