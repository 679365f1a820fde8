// Package ruin improves a solution by ruin and recreate on its cut trees.
//
// It follows Gardeyn and Wauters, "A goal-driven ruin and recreate heuristic for
// the 2D variable-sized bin packing problem with guillotine constraints" (2022).
// Having cut everything, it allows itself only cheaper sets of sheets, and works to
// leave less out, and failing that to gather the waste into larger spaces. It
// departs from them in that strips shrink to their panes and may widen again, that
// the table's rules hold, and that a pane which is often left out grows in weight.
package ruin

import (
	"math"
	"math/rand/v2"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

const (
	mostRuined = 6    // panes a step, unless a whole strip goes
	blinkRate  = 0.02 // how often a place is overlooked
	weightRate = 0.01 // how fast a pane that stays out grows in weight
	goalShare  = 0.02 // of the gap to the area bound, by which the next goal is cheaper
)

// bin is one sheet in a solution. It is replaced, never changed.
type bin struct {
	sheet  int
	block  *layout.Block
	spaces []layout.Space
	reach  layout.Size // no space is wider or longer
	worth  float64     // of its spaces: few and large is better
}

// state is a solution, sheet by sheet.
type state struct {
	bins   []*bin
	absent []int // items, a pane each
	cost   layout.Cost
}

type search struct {
	*layout.Job
	random   *rand.Rand
	weights  []float64   // by item: what leaving a pane out costs
	least    layout.Size // the shortest short and long sides of any item
	ceiling  layout.Cost // the most that the sheets may cost
	pressing bool        // nothing may be left out, so there is no best way to leave some
	work     int
	scratch  []layout.Space
}

func (s *search) newBin(sheet int, block *layout.Block) *bin {
	b := &bin{sheet: sheet, block: block}
	s.scratch = s.Spaces(block, s.Sheets[sheet].Room, s.scratch[:0])
	kept := s.scratch[:0]
	wrap := 0.0
	for i, space := range s.scratch {
		if i == 0 {
			wrap = worth(space.Size)
		} else {
			b.worth += worth(space.Size)
		}
		size := space.Size
		size[space.Axis.Other()] += space.Give
		if min(size[0], size[1]) >= s.least[0] && max(size[0], size[1]) >= s.least[1] {
			kept = append(kept, space)
			b.reach = layout.Size{max(b.reach[0], size[0]), max(b.reach[1], size[1])}
		}
	}
	s.work += 250 + 45*len(s.scratch)
	b.spaces = slices.Clone(kept)
	b.worth = max(b.worth, wrap)
	return b
}

// worth grows faster than the area, so that one large space beats two small ones.
func worth(size layout.Size) float64 {
	area := float64(size[0]) * float64(size[1])
	return area * area
}

// merit is how good a state is; lower is better.
type merit struct{ absent, worth float64 }

func (m merit) atLeast(n merit) bool {
	return m.absent < n.absent || m.absent == n.absent && m.worth >= n.worth
}

func (s *search) merit(st *state) merit {
	var m merit
	for _, item := range st.absent {
		m.absent += s.weights[item]
	}
	for _, b := range st.bins {
		m.worth += b.worth
		if s.Limit > 0 {
			m.absent += float64(s.Sheets[b.sheet].Cost)
		}
	}
	return m
}

func newSearch(job *layout.Job, start layout.Solution, random *rand.Rand) (*search, *state) {
	s := &search{Job: job, random: random, least: layout.Size{math.MaxInt32, math.MaxInt32}, ceiling: math.MaxInt64}
	rest, _ := job.Less(start)
	st := &state{}
	for i, item := range job.Items {
		s.weights = append(s.weights, float64(item.Size.Area()))
		if item.Demand > 0 {
			s.least = layout.Size{min(s.least[0], item.Size[0], item.Size[1]), min(s.least[1], max(item.Size[0], item.Size[1]))}
		}
		st.absent = append(st.absent, slices.Repeat([]int{i}, rest.Items[i].Demand)...)
	}
	for _, use := range start {
		for range use.Count {
			st.bins = append(st.bins, s.newBin(use.Sheet, use.Block.Unshared()))
			st.cost += job.Sheets[use.Sheet].Cost
		}
	}
	return s, st
}

func (st *state) solution() layout.Solution {
	solution := make(layout.Solution, len(st.bins))
	for i, b := range st.bins {
		solution[i] = layout.Use{Sheet: b.sheet, Block: b.block, Count: 1}
	}
	return solution
}

func (st *state) copyOf(other *state) {
	st.bins = append(st.bins[:0], other.bins...)
	st.absent = append(st.absent[:0], other.absent...)
	st.cost = other.cost
}

// memory draws how many steps back late acceptance looks. A short memory is quickest at
// placing the last panes; a long one finds more in the end, but only on a short list.
func (s *search) memory(sheets int) int {
	const shortest, longest = 3, 400
	if s.pressing {
		return shortest
	}
	if s.Limit > 0 { // Panes are always left over, so only the long view counts.
		return shortest + s.random.IntN(1+longest/(1+sheets))
	}
	draw := s.random.Float64()
	return int(shortest * math.Pow(1+longest/shortest/float64(1+sheets), draw*draw))
}

// improve searches until the budget ends, and calls found with each better solution.
func (s *search) improve(current *state, budget lp.Budget, found func(layout.Solution)) {
	job, start := s.Job, current.solution()
	best := job.Score(start)
	trial := &state{}
	history := make([]merit, s.memory(len(start)))
	var now merit
	restart := func() {
		if len(current.absent) == 0 && job.Limit == 0 {
			s.ceiling = current.cost - 1 - layout.Cost(goalShare*float64(current.cost-job.AreaBound()))
			s.shed(current)
		}
		now = s.merit(current)
		for i := range history {
			history[i] = now
		}
	}
	restart()
	for step := 0; s.ceiling >= 0 && budget(s.work+200+8*len(current.bins)); step++ {
		s.work = 0
		trial.copyOf(current)
		s.ruin(trial)
		s.recreate(trial)
		// Late acceptance: as good as now, or as some steps ago.
		m := s.merit(trial)
		then := &history[step%len(history)]
		if m.atLeast(now) || m.atLeast(*then) {
			current, trial, now = trial, current, m
			if len(current.absent) == 0 || best.Short > 0 || job.Limit > 0 {
				if solution := current.solution(); job.Score(solution).Less(best) {
					best = job.Score(solution)
					found(solution)
				}
			}
			if len(current.absent) == 0 && job.Limit == 0 {
				restart()
				continue
			}
		}
		*then = now
		if step%len(history) == 0 && job.Limit == 0 && (best.Short == 0 || s.pressing) {
			for _, item := range current.absent {
				s.weights[item] += weightRate * float64(job.Items[item].Size.Area())
			}
			grown := s.merit(current)
			for i := range history {
				history[i].absent += grown.absent - now.absent
			}
			now = grown
		}
	}
}
