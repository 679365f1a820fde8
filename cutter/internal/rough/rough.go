// Package rough plans long lists of small orders, for which the simplex is too slow.
//
// It is column generation and diving, as in package dive, but the relaxation is solved only roughly:
// by the method of multipliers (Hestenes 1969) with coordinate descent, whose time is linear in the
// patterns. That proves nothing, but its prices change smoothly, which suits the pricing. After the
// first dive, it dives again and again on the sheets that waste most and some others.
package rough

import (
	"cmp"
	"slices"

	"linectl/cutter/internal/race"
	"linectl/cutter/internal/touch"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/pricing"
)

const (
	leastItems = 250 // with fewer, the simplex is quick enough
	mostOrders = 5   // on a sheet, for patterns of grids to be nearly all that pays
	// The rounds of pricing for the whole list, before a later dive, and at each step of a dive.
	rootRounds, againRounds, stepRounds = 30, 6, 1
	// stepShare is the share of the sheets that are left which one step fixes.
	stepShare = 0.04
	// freed is how many patterns a later dive plans anew.
	freed = 50
)

// Suits reports whether the method is of use for a job.
func Suits(job *layout.Job) bool {
	few := job.MaxOrders > 1 && job.MaxOrders <= mostOrders && job.Stages != 1
	return few && len(job.Items) >= leastItems && job.Limit == 0 && job.Dearest() > 0 && !slices.ContainsFunc(job.Sheets, layout.Sheet.Limited)
}

// Improve offers a runner solutions until its budget ends. It starts from some likely patterns.
func Improve(w *race.Runner, likely layout.Solution) {
	all, _ := w.Job.Less(nil)
	root := newRelaxation(all, &pricing.Pricer{})
	for _, use := range likely {
		root.addBlock(use.Sheet, use.Block)
	}
	root.generate(rootRounds, w.Spend)
	w.Offer(dive(w, root, nil))
	for w.Spend(0) {
		w.Offer(dive(w, root, keep(w, root)))
	}
}

// keep returns the best solution less some patterns, drawn by how much they lose at the root's prices.
func keep(w *race.Runner, root *relaxation) layout.Solution {
	// leastLoss gives the good sheets a chance too. Their panes are the partners that the others lack.
	const leastLoss = 0.01
	keys := map[*layout.Block]float64{}
	for _, use := range w.Solution {
		loss := root.loss(column{sheet: use.Sheet, contents: use.Block.Contents()})
		keys[use.Block] = w.Random.ExpFloat64() / (max(loss, 0) + leastLoss)
	}
	uses := slices.SortedFunc(slices.Values(w.Solution), func(a, b layout.Use) int { return cmp.Compare(keys[a.Block], keys[b.Block]) })
	return uses[min(freed, len(uses)):]
}

// dive completes a solution. Each step cuts the patterns that the relaxation uses most, and solves what is left.
func dive(w *race.Runner, root *relaxation, solution layout.Solution) layout.Solution {
	rest, _ := w.Job.Less(solution)
	r := root.copyFor(rest)
	if len(solution) > 0 {
		r.generate(againRounds, w.Spend)
	}
	for rest.PaneArea() > 0 && len(r.columns) > 0 {
		solution = r.fix(solution)
		if !w.Spend(0) {
			break
		}
		r.generate(stepRounds, w.Spend)
	}
	return touch.Complete(w.Job, solution)
}

// fix cuts the patterns that are used most.
func (r *relaxation) fix(solution layout.Solution) layout.Solution {
	const nearlyWhole = 0.05
	slices.SortStableFunc(r.columns, func(a, b column) int { return cmp.Compare(b.times, a.times) })
	left := 0.0
	for _, c := range r.columns {
		left += c.times
	}
	quota := max(stepShare*left, 1)
	for j := 0; j < len(r.columns) && quota > 0; j++ {
		c := &r.columns[j]
		count := min(max(int(c.times+nearlyWhole), 1), r.Most(c.sheet, c.contents))
		solution = r.Cut(solution, layout.Use{Sheet: c.sheet, Block: c.block, Count: count})
		c.times = max(c.times-float64(count), 0)
		quota -= float64(count)
	}
	return solution
}
