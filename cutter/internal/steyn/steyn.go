// Package steyn is the method of Steyn and Hattingh, "An exact algorithm for the
// N-sheet two dimensional single stock-size cutting stock problem".
package steyn

import (
	"math"

	"linectl/cutter/internal/builds"
	"linectl/cutter/internal/exact"
	"linectl/cutter/internal/race"
	"linectl/cutter/internal/touch"
	"linectl/cutter/internal/wang"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

const firstAllowance, allowanceStep = 0.01, 0.04 // of the sheet's area

type solver struct {
	*race.Runner
	wang.Counts
	spec     builds.Spec
	share    float64 // the waste allowance, β
	patterns []*layout.Block
}

// Solve solves a job with one size of sheet: its Limit of sheets with the least
// waste, or without a Limit the whole order on the fewest. The second solution that
// it returns, if any, is as good as the runner's and has an emptier last sheet.
func Solve(w *race.Runner, memory int) (wang.Counts, layout.Solution) {
	job := w.Job
	s := &solver{Runner: w, spec: builds.Spec{Job: job, Room: job.Sheets[0].Room, Values: exact.Areas(job), Memory: memory}}
	if !s.allow(firstAllowance) {
		return s.Counts, nil
	}
	if job.Limit == 0 {
		solution := s.fewest()
		return s.Counts, solution
	}
	if solution, ok := s.fill(job.Limit); ok {
		w.Offer(touch.Complete(job, solution))
		s.prove(layout.Cost(job.Limit)*job.Sheets[0].Cost + layout.Cost(job.PaneArea()-panes(solution)))
	}
	return s.Counts, nil
}

func (s *solver) prove(bound layout.Cost) {
	if builds.Exact(s.Job.Rules) {
		s.ProveExactly(min(bound, s.Score.Cost))
	}
}

func panes(solution layout.Solution) (area layout.Area) {
	for _, use := range solution {
		area += use.Block.Panes * layout.Area(use.Count)
	}
	return area
}

// allow lists every pattern whose waste is within a share of the sheet.
func (s *solver) allow(share float64) bool {
	s.share, s.spec.Least = share, max(math.Ceil((1-share)*float64(s.spec.Room.Area())), 1)
	set := builds.Make(s.spec, s.Toil)
	s.Generated, s.Stored, s.patterns = s.Generated+set.Generated, s.Stored+set.Stored, set.Patterns(false)
	return set.Complete
}

// fill is the NS-algorithm: the least waste on n sheets.
//
// The "if" half of the paper's theorem 1 says that the best solution over the listed
// patterns is best overall if, for every r, r sheets of listed patterns and n − r
// that waste just over the allowance do no better. The paper solves a program for
// each r. Here one does: it gets a column for an unlisted pattern, which wastes just
// over the allowance and uses no demand. While that is used, the allowance rises.
func (s *solver) fill(n int) (layout.Solution, bool) {
	area := float64(s.spec.Room.Area())
	const resolution = 1e8 // The simplex cannot tell finer differences of waste apart.
	for area*float64(n) < resolution {
		rows := []lp.Range{{Low: float64(n), High: float64(n)}}
		for _, item := range s.Job.Items {
			rows = append(rows, lp.AtMost(float64(item.Demand)))
		}
		program := lp.New(rows)
		for _, pattern := range s.patterns {
			entries := []lp.Entry{{Index: 0, Value: 1}}
			for _, c := range pattern.Contents() {
				entries = append(entries, lp.Entry{Index: 1 + c.Item, Value: float64(c.Panes)})
			}
			program.Add(1-float64(pattern.Panes)/area, lp.AtLeast(0), entries)
		}
		unlisted := len(s.patterns)
		all := s.spec.Least <= 1
		program.Add(1-(s.spec.Least-1)/area, lp.AtLeast(0), []lp.Entry{{Index: 0, Value: 1}})
		if program.Solve(s.Toil) != lp.Optimal {
			break
		}
		if all || program.X(unlisted) < 1 {
			result := program.SolveInteger(1/area, math.Inf(1), nil, s.Toil)
			if result.Status != lp.Optimal {
				break
			}
			if all || result.X[unlisted] == 0 {
				return s.solution(result.X), true
			}
		}
		if !s.allow(s.share + allowanceStep) {
			break
		}
	}
	return nil, false
}

func (s *solver) solution(counts []float64) (solution layout.Solution) {
	for j, pattern := range s.patterns {
		if counts[j] > 0 {
			solution = append(solution, layout.Use{Block: pattern, Count: int(counts[j])})
		}
	}
	return solution
}

// fewest is the OC-algorithm: a binary search for the fewest sheets that hold the
// whole order. What the best use of one sheet fewer leaves over is the least that
// any last sheet can hold, so if that fits one sheet, it is returned.
func (s *solver) fewest() layout.Solution {
	job := s.Job
	sheet := s.Job.Sheets[0]
	if s.Score.Short > 0 || sheet.Cost == 0 {
		return nil
	}
	tooFew := int(s.Bound/sheet.Cost) - 1
	enough := int(s.Score.Cost / sheet.Cost)
	var before layout.Solution
	for solved := false; enough > tooFew+1 || !solved && tooFew > 0; {
		n := min((tooFew+enough+1)/2, enough-1)
		solution, ok := s.fill(n)
		switch {
		case !ok:
			return nil
		case panes(solution) == job.PaneArea():
			s.Offer(solution)
			enough = int(s.Score.Cost / sheet.Cost)
		default:
			tooFew = n
			before = solution
			solved = true
			s.prove(layout.Cost(n+1) * sheet.Cost)
		}
	}
	last := s.spec
	last.Job, _ = job.Less(before)
	last.Least = float64(last.PaneArea())
	if pattern, value := builds.Make(last, s.Toil).Best(); value >= last.Least {
		return append(before, layout.Use{Block: pattern, Count: 1})
	}
	return nil
}
