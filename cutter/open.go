package cutter

import (
	"cmp"
	"math"
	"slices"

	"linectl/cutter/internal/race"
	"linectl/cutter/internal/rolling"
	"linectl/cutter/internal/sequence"
	"linectl/internal/solve/layout"
)

// unlimitedShare is the share of the time for planning with no limit on the open orders.
// That gives the bound and good patterns, and on many jobs the plan itself.
const unlimitedShare = 0.12

// withFewOpen plans a job within the limit on open orders, and returns it in cutting order.
func (s *solver) withFewOpen(within span, job *layout.Job, likely layout.Solution) race.Outcome {
	search, cancel := within.part(unlimitedShare)
	defer cancel()
	unlimited := s.whole(search, attempt{Job: job, likely: likely})
	listed, fits := rolling.Listed(job, unlimited.Solution, s.openOrders)
	if fits {
		better := s.race(within, attempt{Job: job, first: listed, likely: likely})
		if again, fits := rolling.Listed(job, better.Solution, s.openOrders); fits {
			listed = again
		}
		return race.Outcome{Solution: listed, Score: job.Score(listed), Bound: better.Bound}
	}
	roll := func(w *race.Runner) { rolling.Search(w, listed, s.openOrders) }
	return s.newRace(within, job).Run(within, rolling.First(job, s.openOrders), unlimited.Bound, roll, roll)
}

// sequenced returns a plan's patterns in an order that keeps few orders open, and where
// that costs at most one more, with the emptiest sheet last.
func sequenced(plan Plan, limit int) []Pattern {
	numbers := map[string]int{}
	sets := make([][]int, len(plan.Patterns))
	emptiest, least := -1, 0.0
	for i, pattern := range plan.Patterns {
		for _, pane := range pattern.Panes {
			if _, known := numbers[pane.Order]; !known {
				numbers[pane.Order] = len(numbers)
			}
			sets[i] = append(sets[i], numbers[pane.Order])
		}
		slices.Sort(sets[i])
		sets[i] = slices.Compact(sets[i])
		if yield := pattern.PaneArea().Percent(pattern.Blank.Area()); pattern.Count == 1 && (emptiest < 0 || yield <= least) {
			emptiest, least = i, yield
		}
	}
	inOrder := func(last int) Plan {
		listed := Plan{Unplaced: plan.Unplaced}
		for _, i := range sequence.Order(sets, last) {
			listed.Patterns = append(listed.Patterns, plan.Patterns[i])
		}
		return listed
	}
	best := plan
	if other := inOrder(-1); other.MostOpen() < best.MostOpen() {
		best = other
	}
	if other := inOrder(emptiest); emptiest >= 0 && other.MostOpen() <= min(best.MostOpen()+1, cmp.Or(limit, math.MaxInt)) {
		best = other
	}
	return best.Patterns
}
