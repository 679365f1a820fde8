package search

import (
	"cmp"
	"math"
	"slices"

	"linectl/internal/plant"
	"linectl/internal/schedule"
)

const (
	// A mix has between so many slots, as the effort allows.
	leastSlots, mostSlots = 12, 160
	// freshSlots is the least for the plan that an improvement builds from nothing.
	freshSlots = 80
	// Each try changes the pull of the dates by a factor whose logarithm has this spread, and the panes' values by up to this share.
	spread, mostNoise = 0.7, 0.005
	// slotWork is about what one slot costs for each batch, in nanoseconds.
	slotWork = 25_000
)

// repair builds the few plans that follow from the one in force, and from any others on offer.
func (s *search) repair(offers []schedule.Plan) {
	kept, whole := s.stepsOf(s.InForce)
	d := s.play(kept)
	before := d.Finishes
	if whole && s.Paced() && d.Score.LeftOut == 0 && schedule.CheckFloor(s.Problem, s.InForce) == nil {
		s.best = d
	}
	// In overload some orders are given up and many are at risk. No repair changes that for those in the plan.
	overloaded := slices.Contains(s.ranking.givenUp, true)
	newPanes := d.Score.LeftOut > 0
	settled := func(order int) bool {
		old, late := before[order], s.best.Finishes[order].Delay > 0
		// Trouble that new panes did not bring has had a repair of its own, which would fail again at each new order.
		standing := newPanes && (old.Delay > 0 || old.AtRisk && !late)
		return !old.Unplanned && (s.ranking.givenUp[order] || overloaded && !late || standing)
	}
	// New panes in a long book get one build, in their turn, since the PLC waits for it.
	hurried := newPanes && len(s.Orders) > Window
	untouched := 0
	if newPanes && !hurried {
		kept = s.withoutLonely(d)
		untouched = s.imminent(s.play(kept))
	}
	if !s.Paced() { // The clock cannot tell a good order from a bad one.
		kept = byRank(kept)
	}
	s.rebuild(kept, style{eager: !s.Paced(), untouched: untouched})
	for _, plan := range offers {
		steps, _ := s.stepsOf(plan)
		if !s.Paced() || !slices.ContainsFunc(steps, func(step step) bool { return step.table != schedule.AnyTable }) && !s.pooled {
			steps = byRank(steps)
		}
		s.rebuild(steps, style{eager: !s.Paced()})
	}
	if newPanes && s.harms(d.Forecast) {
		s.rebuild(d.steps, style{behind: true})
	}
	if s.Places > 0 && s.makesLate(before) {
		s.rebuild(kept, style{untouched: untouched, impatient: true})
	}
	if troubled := s.troubled(settled); slices.Contains(troubled, true) && !hurried {
		s.rebuild(s.without(troubled), style{eager: true, handOver: true})
	}
	if (s.makesLate(before) || newPanes && s.harms(d.Forecast)) && len(kept) > 0 {
		s.rebuild(s.without(s.front()), style{})
	}
	if s.slotsFor(nil) > leastSlots && s.hasTime() && len(kept) > 0 {
		s.rebuild(nil, style{})
	}
	s.spareOddPieces()
}

// withoutLonely returns a plan's batches, less the few patterns that waste most for want of partners, and
// whose blanks are not made yet. New panes may be what they lack.
func (s *search) withoutLonely(d *draft) []step {
	const most, worthIt = 4, 0.001 // patterns, and the share of the plan's glass that each must waste
	lonely := func(i int) plant.Area {
		step := d.steps[i]
		if d.Timings[i].Racked == step.sheets || !s.Glasses[step.glass].Mixed {
			return 0
		}
		return s.waste(step) - schedule.BearableWaste*plant.AreaOf(step.blank, step.sheets)
	}
	var patterns []*pattern
	excess := map[*pattern]plant.Area{}
	for i, step := range d.steps {
		if lonely(i) > 0 && excess[step.pattern] == 0 {
			patterns = append(patterns, step.pattern)
		}
		excess[step.pattern] += max(lonely(i), 0)
	}
	patterns = slices.DeleteFunc(patterns, func(p *pattern) bool { return excess[p] < worthIt*d.Score.Glass })
	slices.SortStableFunc(patterns, func(a, b *pattern) int { return cmp.Compare(excess[b], excess[a]) })
	var kept []step
	for i, step := range d.steps {
		if lonely(i) <= 0 || !slices.Contains(patterns[:min(len(patterns), most)], step.pattern) {
			kept = append(kept, step)
		}
	}
	return kept
}

// imminent returns how many of a plan's first batches start before other sizes are likely. New orders
// go behind those unless they are pressed, since the present sizes were not chosen for them.
func (s *search) imminent(d *draft) int {
	const likely = 0.5
	for i, step := range d.steps {
		start := d.Timings[i].Start
		if !s.Paced() || step.from.After(s.Now) || !s.Glasses[step.glass].Flow.Until.After(s.Now) || s.HopeOfSize(step.glass, start) > likely {
			return i
		}
	}
	return len(d.steps)
}

// spareOddPieces tries to do without remnants and old sizes, if they hold so little that they may save
// no new blank. The mix counts parts of blanks, so to it they always save something.
func (s *search) spareOddPieces() {
	odd := make([]bool, len(s.Orders))
	var panes plant.Area
	for _, step := range s.best.steps {
		for _, load := range step.loads {
			if !slices.Contains(s.Glasses[step.glass].Sizes, step.blank) {
				odd[load.Order] = true
				panes += plant.AreaOf(s.Orders[load.Order].Size, load.Panes*step.sheets)
			}
		}
	}
	if panes > 0 && panes < plant.AreaOf(s.Largest, 1) && s.hasTime() {
		s.rebuild(s.without(odd), style{eager: true, noOddPieces: true})
	}
}

// improve ruins and recreates until the effort is spent, or many tries in a row have gained nothing.
func (s *search) improve() {
	const triesEach = 4 // batch
	if len(s.Orders) == 0 {
		return
	}
	s.rebuild(s.without(s.window()), style{slots: freshSlots})
	s.hopeForMore()
	for failures := 0; s.hasTime() && failures < triesEach*len(s.best.steps); failures++ {
		kept, untouched := s.ruin()
		style := style{
			urgency: math.Exp(s.random.NormFloat64() * spread), noise: s.random.Float64() * mostNoise,
			eager: s.random.IntN(2) == 0 || !s.Paced(), handOver: s.random.IntN(2) == 0, untouched: untouched,
		}
		if s.rebuild(kept, style) {
			failures = 0
		}
	}
}

// Window is how many orders an improvement plans from nothing. A longer book takes several.
const Window = 300

// window marks those orders: the front of the book, or more often the first stretch that wastes much more than the best.
func (s *search) window() []bool {
	const much, frontOneIn = 0.03, 5
	stretches := slices.Collect(slices.Chunk(s.ranking.orders, Window))
	chosen := 0
	if len(stretches) > 1 && s.random.IntN(frontOneIn) > 0 {
		wastes, blanks := make([]plant.Area, len(stretches)), make([]plant.Area, len(stretches))
		for _, step := range s.best.steps {
			wastes[step.rank/Window] += s.waste(step)
			blanks[step.rank/Window] += plant.AreaOf(step.blank, step.sheets)
		}
		for i := range wastes {
			wastes[i] /= max(blanks[i], 1)
		}
		chosen = max(slices.IndexFunc(wastes, func(share plant.Area) bool { return share > slices.Min(wastes)+much }), 0)
	}
	marked := make([]bool, len(s.Orders))
	for _, order := range stretches[chosen] {
		marked[order] = true
	}
	return marked
}

// hopeForMore tries to have the orders on time that the ranking has given up for want of a margin.
func (s *search) hopeForMore() {
	usual := s.ranking
	other := rank(s.Problem, s.longest, hopeful())
	if slices.Equal(other.givenUp, usual.givenUp) || !s.hasTime() {
		return
	}
	s.setRanking(other)
	if !s.rebuild(s.without(s.window()), style{}) {
		s.setRanking(usual)
	}
}

// rebuild builds a plan around some batches, and reports whether it is the best so far.
func (s *search) rebuild(kept []step, style style) bool {
	style.slots = max(s.slotsFor(kept), leastSlots, style.slots)
	if style.urgency == 0 {
		style.urgency = 1
	}
	defer s.patterns.forget()
	steps, finished := s.build(kept, style)
	return finished && s.offer(steps)
}

// slotsFor returns how many slots the effort that is left allows a build around some batches.
func (s *search) slotsFor(kept []step) int {
	planned := make([]int, len(s.Orders))
	for _, step := range kept {
		for _, load := range step.loads {
			planned[load.Order] += load.Panes * step.sheets
		}
	}
	batches := 1.0
	for i, order := range s.Orders {
		if loose := order.Quantity - planned[i]; loose > 0 {
			batches += 2 + float64(plant.AreaOf(order.Size, loose)/s.longest)
		}
	}
	return min(int(float64(s.effort-s.spent)/batches/slotWork), mostSlots)
}

func byRank(steps []step) []step {
	return slices.SortedStableFunc(slices.Values(steps), func(a, b step) int { return a.rank - b.rank })
}

// troubled marks the orders that the best plan serves badly, as many as a small mix takes.
func (s *search) troubled(settled func(order int) bool) []bool {
	marked, count := make([]bool, len(s.Orders)), 0
	for _, order := range s.ranking.orders {
		finish := s.best.Finishes[order]
		blocked := finish.Obstacle == schedule.NoRoom || finish.Obstacle == schedule.NoPlace || finish.Obstacle == schedule.NoSize
		if count < leastSlots && s.Orders[order].Quantity > 0 && ((finish.Delay > 0 || finish.AtRisk) && !settled(order) || blocked || s.Orders[order].Rush > 0) {
			marked[order] = true
			count++
		}
	}
	// Panes that are left out may fit a racked piece that another order has.
	for _, step := range s.best.steps {
		if s.best.Score.LeftOut > 0 && !slices.Contains(s.Glasses[step.glass].Sizes, step.blank) {
			marked[step.loads[0].Order] = true
		}
	}
	return marked
}

// without returns the best plan's batches that hold none of some orders.
func (s *search) without(orders []bool) []step {
	return slices.DeleteFunc(slices.Clone(s.best.steps), func(step step) bool {
		return slices.ContainsFunc(step.loads, func(load schedule.Load) bool { return orders[load.Order] })
	})
}

// ruin returns the best plan less some batches, and how many of its first are untouched.
func (s *search) ruin() (kept []step, untouched int) {
	const mostRuined = 40
	steps := s.best.steps
	size := 1 + s.random.IntN(min(len(steps), mostRuined))
	from := s.random.IntN(len(steps) - size + 1)
	switch s.random.IntN(5) {
	case 0: // a window of time
		return slices.Concat(steps[:from], steps[from+size:]), from
	case 1: // the same at one table
		table := s.best.Timings[from].Table
		for i, step := range steps {
			if i < from || size == 0 || s.best.Timings[i].Table != table {
				kept = append(kept, step)
			} else {
				size--
			}
		}
		return kept, from
	case 2: // the end
		from = max(len(steps)-1-s.random.IntN(3*mostRuined), 0)
		return steps[:from], from
	}
	// orders that are late or wasteful, and some partners
	orders := make([]bool, len(s.Orders))
	if s.random.IntN(2) == 0 {
		orders = s.troubled(func(int) bool { return false })
	}
	for range 1 + size/4 {
		a, b := steps[s.random.IntN(len(steps))], steps[s.random.IntN(len(steps))]
		if s.waste(b) > s.waste(a) {
			a = b
		}
		orders[a.loads[s.random.IntN(len(a.loads))].Order] = true
	}
	return s.without(orders), 0
}

// waste returns the glass of a batch that is no pane.
func (s *search) waste(step step) plant.Area {
	waste := plant.AreaOf(step.blank, step.sheets)
	for _, load := range step.loads {
		waste -= plant.AreaOf(s.Orders[load.Order].Size, load.Panes*step.sheets)
	}
	return waste
}

// front marks the orders that come first, as many as a repair may plan from nothing.
func (s *search) front() []bool {
	marked := make([]bool, len(s.Orders))
	for _, order := range s.ranking.orders[:min(len(s.Orders), 2*Window)] {
		marked[order] = true
	}
	return marked
}

// makesLate reports an order that is late in the best plan, but was not before, and need not be.
func (s *search) makesLate(before []schedule.Finish) bool {
	for order, finish := range s.best.Finishes {
		wasLate := before[order].Delay > 0 && !before[order].Unplanned
		if finish.Delay > 0 && !finish.At.IsZero() && !wasLate && !s.ranking.givenUp[order] {
			return true
		}
	}
	return false
}

// harms reports whether the best plan harms an order or a sale, against another forecast.
func (s *search) harms(before schedule.Forecast) bool {
	for i, order := range s.Orders {
		if order.Harmed(before.Finishes[i], s.best.Finishes[i]) {
			return true
		}
	}
	for g, own := range s.Glasses {
		for i, sale := range own.Sales {
			if sale.Harmed(before.Sales[g][i], s.best.Sales[g][i]) {
				return true
			}
		}
	}
	return false
}
