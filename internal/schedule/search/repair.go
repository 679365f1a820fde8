package search

import (
	"cmp"
	"slices"

	"linectl/internal/plant"
	"linectl/internal/schedule"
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
	// New panes in a long book go in at their turn and skip the builds for older trouble, since the PLC waits for the plan.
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

func byRank(steps []step) []step {
	return slices.SortedStableFunc(slices.Values(steps), func(a, b step) int { return a.rank - b.rank })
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
