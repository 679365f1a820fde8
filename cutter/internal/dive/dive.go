// Package dive turns the linear relaxation of a job into whole sheets.
package dive

import (
	"math"
	"slices"

	"linectl/cutter/internal/race"
	"linectl/cutter/internal/touch"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/master"
	"linectl/internal/solve/pricing"
)

// Diver holds a runner's relaxation of the whole job.
type Diver struct {
	*race.Runner
	Root    *master.Master
	Dry     bool // the heuristics find no more patterns for Root
	pricer  *pricing.Pricer
	rations []master.Ration
}

// New returns a diver whose relaxation starts from the runner's solution and some likely patterns.
func New(w *race.Runner, likely layout.Solution) *Diver {
	d := &Diver{Runner: w, pricer: &pricing.Pricer{}}
	d.Root = master.New(w.Job, w.Random, d.pricer)
	d.Learn(slices.Concat(w.Solution, likely))
	return d
}

// Learn adds a solution's patterns to the relaxation.
func (d *Diver) Learn(solution layout.Solution) {
	for _, use := range solution {
		d.Root.Add(use.Sheet, use.Block)
	}
}

// Relax generates patterns for the whole job until none is found or the budget
// ends, then offers the rounded relaxation and proves what bound it can.
func (d *Diver) Relax(budget lp.Budget) {
	d.Dry = d.Root.Generate(math.MaxInt, budget)
	rest, _ := d.Job.Less(nil)
	d.Root.LP.Solve(d.Spend)
	d.Offer(touch.Complete(d.Job, floor(rest, nil, d.Root.Shares(), 0)))
	prices := d.Root.Prices()
	if ceilings, ok := d.Root.Ceilings(prices, d.Spend); ok {
		bound, _ := d.Root.Bound(prices.Values, ceilings)
		d.Prove(bound)
	}
}

// floor cuts each pattern as often as its share says, rounded down, less some held back.
func floor(rest *layout.Job, solution layout.Solution, shares []master.Share, held int) layout.Solution {
	limited := rest.Limit > 0
	for _, share := range shares {
		if count := int(share.Times+1e-3) - held; count > 0 && (!limited || rest.Limit > 0) {
			solution = rest.Cut(solution, layout.Use{Sheet: share.Sheet, Block: share.Block, Count: count})
		}
	}
	return solution
}

// Dive fixes patterns a few at a time, and solves the relaxation of what is left
// with new patterns that keep to the quantities still open. It returns the solution
// that it reaches, which it has offered. With daring, it strays from the most used
// patterns at random, so that dives differ.
func (d *Diver) Dive(rounds int, daring bool) layout.Solution {
	rest, _ := d.Job.Less(nil)
	m := d.Root
	var solution layout.Solution
	held := 0
	if daring {
		held = d.Random.IntN(3)
		m = d.ration(rest)
	}
	for m.LP.Solve(d.Spend) == lp.Optimal {
		if d.Job.Limit == 0 && d.Score.Short == 0 && daring && float64(d.cost(solution))+m.Value() > float64(d.Score.Cost)-m.Scale/1e4 {
			break // It is unlikely to end any better than the best.
		}
		shares := m.Shares()
		before := len(solution)
		solution = floor(rest, solution, shares, held)
		held = 0
		if len(solution) == before {
			solution = d.roundUp(rest, solution, shares, daring)
		}
		wanted := 0
		for _, item := range rest.Items {
			wanted += min(item.Demand, 1)
		}
		if len(solution) == before || wanted == 0 || d.Job.Limit > 0 && rest.Limit == 0 {
			break
		}
		// A fresh start trims every pattern to the demand, but costs many pivots.
		if m == d.Root || wanted < 60 || 4*wanted < 3*m.Rows() {
			m = d.shrunk(m, rest)
		}
		m.Update()
		m.Generate(rounds, d.Spend)
	}
	solution = touch.Complete(d.Job, solution)
	d.Offer(solution)
	return solution
}

// Settle fixes most of the relaxation, and solves the little that is left as an
// integer program over the patterns at hand, for as long as the budget lasts.
func (d *Diver) Settle(budget lp.Budget) {
	rest, _ := d.Job.Less(nil)
	m := d.ration(rest)
	if m.LP.Solve(d.Spend) != lp.Optimal || m.Value() >= float64(d.Score.Cost) {
		return
	}
	fixed := floor(rest, nil, m.Shares(), 1+d.Random.IntN(4))
	if d.Job.Limit > 0 && rest.Limit == 0 || rest.PaneArea() == 0 {
		return
	}
	m = d.shrunk(m, rest)
	m.Generate(5, budget)
	if end, _ := m.Whole(float64(d.Score.Cost-d.cost(fixed)), budget); end != nil {
		d.Offer(touch.Complete(d.Job, slices.Concat(fixed, end)))
	}
}

func (d *Diver) cost(solution layout.Solution) (cost layout.Cost) {
	for _, use := range solution {
		cost += d.Job.Sheets[use.Sheet].Cost * layout.Cost(use.Count)
	}
	return cost
}

// Ration lists the combinations of sheets that later dives aim at.
func (d *Diver) Ration(budget lp.Budget) {
	const most = 300
	if len(d.Job.Sheets) > 1 && d.Job.Limit == 0 && d.Score.Short == 0 {
		d.rations = d.Root.Rations(d.Score.Cost, most, budget)
	}
}

// ration limits the stock to a combination that is cheaper than the best solution.
// Left to itself, a dive settles the numbers of each size last, when no cheap
// combination can be reached any more.
func (d *Diver) ration(rest *layout.Job) *master.Master {
	d.rations = slices.DeleteFunc(d.rations, func(r master.Ration) bool { return r.Cost >= d.Score.Cost })
	if len(d.rations) == 0 || d.Random.IntN(8) == 0 {
		return d.Root
	}
	for s, count := range d.rations[d.Random.IntN(len(d.rations))].Counts {
		rest.Sheets[s].Count = count
	}
	m := d.shrunk(d.Root, rest)
	m.Generate(2, d.Spend)
	return m
}

// roundUp cuts once the pattern that is used most, and on a long list any others
// that are nearly whole.
func (d *Diver) roundUp(rest *layout.Job, solution layout.Solution, shares []master.Share, daring bool) layout.Solution {
	if len(shares) > 1 && daring && d.Random.IntN(4) == 0 {
		shares = shares[1+d.Random.IntN(min(len(shares)-1, 3)):]
	}
	before := len(solution)
	for _, share := range shares {
		first := len(solution) == before
		if first || len(solution)-before <= len(shares)/60 && share.Times > 0.6 && rest.Most(share.Sheet, share.Contents) > 0 && d.Job.Limit == 0 {
			solution = rest.Cut(solution, layout.Use{Sheet: share.Sheet, Block: share.Block, Count: 1})
		}
	}
	return solution
}

func (d *Diver) shrunk(old *master.Master, rest *layout.Job) *master.Master {
	m := master.New(rest, d.Random, d.pricer)
	for j, column := range old.Columns {
		if column.Block != nil && old.LP.Reduced(j) < 0.1 {
			m.Add(column.Sheet, column.Block)
		}
	}
	d.Spend(1500 * len(old.Columns))
	return m
}
