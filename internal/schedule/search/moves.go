package search

import (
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
