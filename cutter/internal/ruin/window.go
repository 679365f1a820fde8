package ruin

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"linectl/cutter/internal/race"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

// windowPanes is the most panes that are worked on at once. The rest stay as they
// are, so neither time nor memory grows with a quantity.
const windowPanes = 1000

// Improve offers a runner better solutions, starting from start, until the budget ends.
func Improve(w *race.Runner, start layout.Solution, budget lp.Budget) {
	const windowWork = 150_000_000
	for budget(1000) {
		part, free, fixed := window(w.Job, start, w.Random)
		own := budget
		if len(fixed) > 0 {
			turn := w.For(windowWork)
			own = func(work int) bool { return turn(0) && budget(work) }
		}
		s, current := newSearch(part, free, w.Random)
		s.improve(current, own, func(found layout.Solution) {
			start = slices.Concat(fixed, found)
			w.Offer(start)
		})
		if len(fixed) == 0 {
			return
		}
	}
}

// window splits a solution into sheets to work on, with the job that they do, and
// sheets to leave. A large one gives a sheet each of its more wasteful patterns.
func window(job *layout.Job, solution layout.Solution, random *rand.Rand) (part *layout.Job, free, fixed layout.Solution) {
	type keyed struct {
		layout.Use
		panes int
		key   float64
	}
	uses := make([]keyed, len(solution))
	total := int64(0)
	for i, use := range solution {
		uses[i] = keyed{Use: use, key: random.Float64() * (1.001 - float64(use.Block.Panes)/float64(job.Sheets[use.Sheet].Room.Area()))}
		use.Block.Walk(func(*layout.Block) { uses[i].panes++ })
		total += int64(uses[i].panes) * int64(use.Count)
	}
	slices.SortStableFunc(uses, func(a, b keyed) int { return cmp.Compare(b.key, a.key) })
	room := windowPanes
	for _, use := range uses {
		taken := use.Count
		if total > windowPanes {
			taken = min(taken, 1+random.IntN(2), room/use.panes)
		}
		room -= taken * use.panes
		if taken > 0 {
			free = append(free, layout.Use{Sheet: use.Sheet, Block: use.Block, Count: taken})
		}
		use.Count -= taken
		if use.Count > 0 {
			fixed = append(fixed, use.Use)
		}
	}
	part, open := job.Less(fixed)
	// Of the panes that are left out, a sample is enough.
	left, _ := part.Less(free)
	room = windowPanes / 4
	for _, i := range random.Perm(len(part.Items)) {
		offered := min(left.Items[i].Demand, room, windowPanes/20)
		if !open {
			offered = 0
		}
		part.Items[i].Demand = part.Items[i].Demand - left.Items[i].Demand + offered
		room -= offered
	}
	return part, free, fixed
}

// Rearrange lays the panes of some sheets out anew, on as many sheets of the same
// sizes, and calls found with each layout whose waste is at least as well gathered.
func Rearrange(job *layout.Job, sheets layout.Solution, random *rand.Rand, budget lp.Budget, found func(layout.Solution)) {
	if !budget(100 * len(job.Items)) {
		return
	}
	s, current := newSearch(job.Holding(sheets), sheets, random)
	for trial, now := (&state{}), s.merit(current); budget(s.work + 200 + 8*len(current.bins)); {
		s.work = 0
		trial.copyOf(current)
		s.ruin(trial)
		s.recreate(trial)
		if m := s.merit(trial); len(trial.absent) == 0 && len(trial.bins) == len(current.bins) && m.worth >= now.worth {
			current, trial, now = trial, current, m
			found(current.solution())
		}
	}
}

// Fit places all of a job's panes on its stock, starting from some of them. It returns nil if the budget ends first.
func Fit(job *layout.Job, start layout.Solution, random *rand.Rand, budget lp.Budget) (fitted layout.Solution) {
	s, current := newSearch(job, start, random)
	s.pressing = true
	s.improve(current, func(work int) bool { return fitted == nil && budget(work) }, func(found layout.Solution) {
		if job.Score(found).Short == 0 {
			fitted = found
		}
	})
	return fitted
}
