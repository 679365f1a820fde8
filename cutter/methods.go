package cutter

import (
	"cmp"
	"fmt"
	"slices"

	"linectl/cutter/internal/dive"
	"linectl/cutter/internal/exact"
	"linectl/cutter/internal/floor"
	"linectl/cutter/internal/race"
	"linectl/cutter/internal/rough"
	"linectl/cutter/internal/ruin"
	"linectl/cutter/internal/steyn"
	"linectl/cutter/internal/strips"
	"linectl/cutter/internal/touch"
	"linectl/cutter/internal/wang"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/master"
)

// Method names a way to search.
type Method string

// Auto is the default, and suits its search to the job. The others are the papers'
// methods, kept as baselines and cross-checks.
const (
	Auto  Method = "auto"
	Touch Method = "touch"
	Wang  Method = "wang"  // one sheet
	WAM   Method = "wam"   // one sheet
	PSSP  Method = "pssp"  // one sheet
	Steyn Method = "steyn" // one size of stock
)

func (m Method) isDefault() bool { return m == "" || m == Auto }

// TouchVariant picks one of Touch's 32 programs, and the two that he suggests.
type TouchVariant struct {
	// First and Fill say what "largest" means when a sheet is begun and when it is
	// filled: "area" (the default), "long", "four" or "coefficient".
	First, Fill string
	// Backup is the yield, in percent, below which a larger stock is tried; 0 for never.
	Backup int
	// EverySplit tries each orientation and first cut, and EveryStock each stock size.
	EverySplit, EveryStock bool
}

func (v TouchVariant) variant() touch.Variant {
	return touch.Variant{
		First: touch.Sort(cmp.Or(v.First, "area")), Fill: touch.Sort(cmp.Or(v.Fill, "area")),
		Backup: v.Backup, EverySplit: v.EverySplit, EveryStock: v.EveryStock,
	}
}

// refusal says why the method cannot do a job, if it cannot.
func (s *solver) refusal(job Job) error {
	if job.OpenOrders > 0 && !s.Method.isDefault() {
		return fmt.Errorf("method %s cannot limit the open orders: use the default method", s.Method)
	}
	if need := job.orderedBy(); need != "" && !s.Method.isDefault() {
		return fmt.Errorf("method %s cannot %s: use the default method", s.Method, need)
	}
	switch s.Method {
	case "", Auto:
	case Touch:
		v := s.Touch.variant()
		for _, sort := range []touch.Sort{v.First, v.Fill} {
			if !slices.Contains([]touch.Sort{touch.Area, touch.Long, touch.Four, touch.Coefficient}, sort) {
				return fmt.Errorf("sort %q is unknown: use area, long, four or coefficient", sort)
			}
		}
	case Wang, WAM, PSSP, Steyn:
		if job.Sheets != 1 && s.Method != Steyn {
			return fmt.Errorf("method %s fills one sheet: ask for 1, or use the default method", s.Method)
		}
		if len(s.Sheets) > 1 {
			return fmt.Errorf("method %s takes one size of stock: use the default method for several", s.Method)
		}
	default:
		return fmt.Errorf("method %q is unknown: use auto, touch, wang, wam, pssp or steyn", s.Method)
	}
	return nil
}

// attempt is a job for the method, and what is known of it.
type attempt struct {
	*layout.Job
	first  layout.Solution // nil for the method's own
	likely layout.Solution
	// enough, if not 0, ends the search at a cost this low, and giveUp at a bound above it.
	enough, giveUp layout.Cost
}

// race runs the method.
func (s *solver) race(within span, a attempt) race.Outcome {
	job, first := a.Job, a.first
	r := s.newRace(within, job)
	r.GiveUp = a.giveUp
	switch {
	case first != nil:
	case s.Method == Touch:
		first = touch.Plan(job, s.Touch.variant(), func() bool { return within.Err() == nil })
	case s.Method.isDefault() || s.Method == Steyn:
		first = firstSolution(job, a.likely)
	}
	var emptier layout.Solution
	var searches []func(*race.Runner)
	switch s.Method {
	case Touch:
		searches = append(searches, func(*race.Runner) {})
	case Wang, WAM, PSSP:
		searches = append(searches, func(w *race.Runner) {
			var counts wang.Counts
			counts, s.err = wang.Solve(w, wang.Variant{Knapsack: s.Method == WAM || s.Method == PSSP && s.Knapsack, Propagate: s.Method == PSSP}, s.Memory)
			s.generated, s.stored = counts.Generated, counts.Stored
		})
	case Steyn:
		searches = append(searches, func(w *race.Runner) {
			var counts wang.Counts
			counts, emptier = steyn.Solve(w, s.Memory)
			s.generated += counts.Generated
			s.stored += counts.Stored
		})
	default:
		searches = s.portfolio(job, a.likely)
	}
	outcome := r.Run(within, first, max(job.AreaBound(), a.enough), searches...)
	if emptier != nil && !outcome.Score.Less(job.Score(emptier)) {
		outcome.Solution = emptier
	}
	return outcome
}

// newRace returns a race that tells Progress only of the job as it was given.
func (s *solver) newRace(within span, job *layout.Job) *race.Race {
	r := &race.Race{Job: job, Seed: s.Seed, Work: int64(within.effort)}
	if s.Progress != nil && job == &s.Job {
		r.Progress = func(outcome race.Outcome) { s.report(job, outcome) }
	}
	return r
}

// firstSolution is the better of a greedy one, and one that cuts the likely patterns first.
func firstSolution(job *layout.Job, likely layout.Solution) layout.Solution {
	greedy := touch.Complete(job, nil)
	rest, _ := job.Less(nil)
	var reused layout.Solution
	for _, use := range likely {
		if job.Limit == 0 {
			reused = rest.Cut(reused, use)
		}
	}
	if reused == nil {
		return greedy
	}
	reused = touch.Complete(job, reused)
	if job.Score(greedy).Less(job.Score(reused)) {
		return greedy
	}
	return reused
}

// repeats reports whether a job's orders are large enough for its patterns to repeat.
func repeats(job *layout.Job) bool {
	const panesEach = 4
	return job.Panes() >= panesEach*len(job.Items)
}

// portfolio picks a search for each of two cores, by the shape of the job.
//
// Column generation wins where patterns repeat or hold few panes, since its
// relaxation is then nearly whole. With many single panes on a sheet the relaxation
// says little, and ruin and recreate wins. On a long list, one core does without the simplex.
func (s *solver) portfolio(job *layout.Job, likely layout.Solution) []func(*race.Runner) {
	const fewOnSheet, fewItems, shortList = 7, 40, 1500
	panes := job.Panes()
	onSheet := float64(job.LargestRoom()) * float64(panes) / float64(job.PaneArea())
	prove := func(w *race.Runner) { generate(w, likely, s.Memory) }
	roughly := func(w *race.Runner) { rough.Improve(w, likely) }
	improve := func(w *race.Runner) {
		if panes <= snugPanes {
			exact.Snug(dive.New(w, nil), s.Memory, w.For(snugWork))
		}
		recreate(w)
	}
	switch repeats := repeats(job); {
	case job.Limit == 1:
		return []func(*race.Runner){func(w *race.Runner) { exact.Sheet(w, s.Memory); recreate(w) }, recreate}
	case repeats && rough.Suits(job) && len(job.Items) > master.MostItems:
		return []func(*race.Runner){recreate, roughly}
	case repeats && rough.Suits(job):
		return []func(*race.Runner){prove, roughly}
	case len(job.Items) > master.MostItems, !repeats && onSheet > fewOnSheet && len(job.Items) > fewItems:
		return []func(*race.Runner){recreate, improve}
	case panes <= shortList:
		return []func(*race.Runner){prove, improve}
	}
	return []func(*race.Runner){prove, func(w *race.Runner) { generate(w, likely, 0) }}
}

// How generate shares out its work, in nanoseconds of a typical machine. Short turns give
// a good plan early, and long ones lose less to starting over.
const (
	firstTurn        = 20_000_000
	firstTurnPerItem = 1_500_000
	longestTurn      = 1 << 40
	settlePerItem    = 300_000
	boundTurns       = 4 // a bound is lost if it is not finished, where a dive has gained something
	snugWork         = 100_000_000
	snugPanes        = 200    // on longer lists, a plan without waste is out of reach
	diveCost         = 10_000 // charged for any dive, so that trivial ones cannot loop for ever
	// worthMorePatterns is how many times a dive's possible gain the relaxation must
	// still be falling by, for the dive to be put off.
	worthMorePatterns = 10
)

// diveRounds returns the rounds of pricing at each step of a dive. More find better
// patterns for what is left, and fewer leave time for more dives, so it cycles.
func diveRounds(pass int) int {
	rounds := [...]int{2, 4, 6}
	return rounds[pass%len(rounds)]
}

// generate takes turns, each longer than the last, at generating patterns, diving,
// repairing the dive's end, and if it has memory for that, proving.
func generate(w *race.Runner, likely layout.Solution, memory int) {
	d := dive.New(w, likely)
	prover := floor.New(w, d.Root)
	turn := int64(firstTurn + firstTurnPerItem*len(w.Job.Items))
	relaxed := float64(w.Score.Cost)
	for pass := 0; w.Spend(0); pass, turn = pass+1, min(turn*3/2, longestTurn) {
		if !d.Dry {
			d.Relax(w.For(2 * turn))
			// A dive wins back only what rounding lost. More patterns may gain more.
			value := d.Root.Value()
			gained, lost := relaxed-value, float64(w.Score.Cost)-value
			relaxed = value
			if !d.Dry && w.Job.Limit == 0 && w.Score.Short == 0 && gained > worthMorePatterns*lost {
				continue
			}
		}
		before := w.Spent()
		solution := d.Dive(diveRounds(pass), pass > 0 || memory == 0)
		ruin.Improve(w, solution, w.For(min(w.Spent()-before, turn)/2))
		d.Learn(w.Solution)
		if d.Dry && memory > 0 && w.Spend(0) {
			prover.Prove(w.For(boundTurns * turn))
			exact.Close(d, memory, w.For(turn))
		}
		if d.Dry {
			d.Ration(w.For(turn / 2))
		}
		for end := w.Spent() + 2*turn; d.Dry && w.Spent() < end && w.Spend(diveCost); {
			d.Dive(2+w.Random.IntN(6), true)
			if w.Score.Short == 0 {
				d.Settle(w.For(int64(settlePerItem*len(w.Job.Items)) << w.Random.IntN(3)))
			}
		}
	}
}

// recreate takes turns at making plans strip by strip, for as long as they get
// better, and at improving the best by ruin and recreate.
func recreate(w *race.Runner) {
	if !strips.Suits(w.Job) {
		ruin.Improve(w, w.Solution, w.Spend)
		return
	}
	planner := strips.New(w.Job, w.Random)
	const firstPatience = 12                        // passes without a gain, before ruin and recreate has its turn
	const leastShare, mostShare, growth = 0.5, 8, 4 // of the strips' work, for ruin and recreate
	share := leastShare
	for patience := firstPatience; w.Spend(0); patience += patience / 2 {
		before := w.Spent()
		share = min(growth*share, mostShare)
		for idle := 0; idle < patience && w.Spend(0); idle++ {
			if w.Offer(planner.Pass(w.Solution, w.Spend)) {
				idle = 0
				share = leastShare
			}
		}
		// Where strips are no match for it, ruin and recreate gets most of the time.
		turn := int64(float64(w.Spent()-before) * share)
		for last := w.Score; w.Spend(0); last, turn = w.Score, 2*turn {
			ruin.Improve(w, w.Solution, w.For(turn))
			if w.Score == last {
				break
			}
		}
	}
}
