// Package race runs searches side by side, and picks the winner so that a run which
// ends by proof or by its budget has the same result on any machine.
//
// Runners share nothing while they search. Each counts its own work, and the first
// to hold a proved solution by that count wins, whichever got there first by the clock.
package race

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/parallel"
)

// Outcome is the best of a race.
type Outcome struct {
	layout.Solution
	Score layout.Score
	Bound layout.Cost // of complete solutions; under a Limit, of those on that many sheets
}

// Proved reports whether the solution is known to be best.
func (o Outcome) Proved() bool { return o.Score.Short == 0 && o.Score.Cost <= o.Bound }

// Race is the conditions of a race.
type Race struct {
	Job      *layout.Job
	Seed     uint64
	Work     int64 // each runner's budget, in about nanoseconds; 0 for none
	Progress func(Outcome)
	// GiveUp, if not 0, ends the race once it is proved that nothing costs so little.
	GiveUp layout.Cost

	lock    sync.Mutex
	runners []*Runner
	finish  atomic.Int64 // the work at which runners stop
}

// Runner is one search. Its Outcome holds only what it has found itself.
type Runner struct {
	Outcome
	Job    *layout.Job
	Random *rand.Rand

	race        *Race
	ctx         context.Context
	work, found int64
	look        int64 // the work at which to look at the context again
	stopped     bool
}

// Run runs each search from a first solution, until it returns or is told to stop.
func (r *Race) Run(ctx context.Context, first layout.Solution, bound layout.Cost, searches ...func(*Runner)) Outcome {
	r.finish.Store(r.Work)
	if r.Work == 0 {
		r.finish.Store(math.MaxInt64)
	}
	for i := range searches {
		start := Outcome{first, r.Job.Score(first), r.Job.RoundUp(bound)}
		r.runners = append(r.runners, &Runner{Outcome: start, Job: r.Job, Random: rand.New(rand.NewPCG(r.Seed, uint64(i))), race: r, ctx: ctx})
	}
	r.update(func() {})
	parallel.Each(len(searches), func(i int) {
		if r.runners[i].Toil(0) {
			searches[i](r.runners[i])
		}
	})
	best, _ := r.best()
	return best
}

func (r *Race) best() (Outcome, int64) {
	winner := r.runners[0]
	bound := layout.Cost(0)
	for _, other := range r.runners {
		if other.Score.Less(winner.Score) || other.Score == winner.Score && other.found < winner.found {
			winner = other
		}
		bound = max(bound, other.Bound)
	}
	return Outcome{winner.Solution, winner.Score, bound}, winner.found
}

func (r *Race) update(change func()) {
	r.lock.Lock()
	defer r.lock.Unlock()
	change()
	best, found := r.best()
	if best.Proved() {
		r.finish.Store(min(found, r.finish.Load()))
	}
	if r.GiveUp > 0 && best.Bound > r.GiveUp {
		r.finish.Store(-1)
	}
	if r.Progress != nil {
		r.Progress(best)
	}
}

// Spend counts work, and reports whether to go on.
func (w *Runner) Spend(work int) bool {
	const between = 200_000
	w.work += int64(work)
	if w.work >= w.look {
		w.look, w.stopped = w.work+between, w.stopped || w.ctx.Err() != nil
	}
	w.stopped = w.stopped || w.work > w.race.finish.Load() || w.Proved()
	return !w.stopped
}

// Toil is Spend for work that goes on after a proof, such as choosing among equals.
func (w *Runner) Toil(work int) bool {
	w.Spend(work)
	return w.ctx.Err() == nil && (w.race.Work == 0 || w.work <= w.race.Work)
}

// Spent returns the work so far.
func (w *Runner) Spent() int64 { return w.work }

// For returns a budget that ends after so much more work, or with the runner's.
func (w *Runner) For(work int64) func(int) bool {
	end := w.work + work
	return func(work int) bool { return w.Spend(work) && w.work < end }
}

// Offer takes a solution if it is better, and reports whether it was.
func (w *Runner) Offer(solution layout.Solution) bool {
	score := w.Job.Score(solution)
	if !score.Less(w.Score) {
		return false
	}
	// What a runner saves after being stopped depends on the clock, so it wins no tie.
	found := w.work
	if w.stopped {
		found = math.MaxInt64
	}
	w.race.update(func() {
		w.Solution = solution
		w.Score = score
		w.found = found
	})
	return true
}

// Prove takes a lower bound on the cost.
func (w *Runner) Prove(bound float64) {
	if bound > float64(w.Bound) {
		w.ProveExactly(layout.Cost(math.Ceil(min(bound, math.MaxInt64/2))))
	}
}

// ProveExactly takes a lower bound that is already a whole number.
func (w *Runner) ProveExactly(bound layout.Cost) {
	if bound > w.Bound {
		bound = w.Job.RoundUp(bound)
		w.race.update(func() { w.Bound = bound })
	}
}
