// Package floor bounds the cost of a job with large quantities, under a minimum break or
// a limit on the orders of a sheet.
//
// A bound needs the best pattern at some prices, and is only good at prices which are
// optimal for the patterns so searched. So each easier set of rules that can be priced
// exactly gets a relaxation of its own, whose duals go into Farley's bound.
package floor

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"linectl/cutter/internal/race"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/master"
	"linectl/internal/solve/pricing"
)

const (
	// mostSubsets is the most choices of orders for one sheet that are tried one by one.
	mostSubsets = 50_000
	// closeEnough is a gap, as a share of the cost, that is not worth another round.
	closeEnough = 2e-4
)

// Prover proves bounds, a round at a time.
type Prover struct {
	*race.Runner
	root    *master.Master
	pending []layout.Rules // easiest first
	relaxed *master.Master // for the first of them
	pricer  pricing.Pricer
}

// New returns a prover that learns from a runner's relaxation, and teaches it the patterns that it finds.
func New(w *race.Runner, root *master.Master) *Prover {
	p := &Prover{Runner: w, root: root}
	rules := w.Job.Rules
	limited := rules.MaxOrders > 0 && rules.MaxOrders < len(w.Job.Items)
	if rules.MinBreak == 0 && !limited || root.FewPanes() {
		return p
	}
	if rules.Trim > 0 || rules.Stages == 0 || rules.Stages > pricing.MostExactStages {
		rules = rules.Relaxed()
	}
	unlimited := rules
	unlimited.MaxOrders = 0
	p.pending = []layout.Rules{unlimited}
	if limited && subsets(len(w.Job.Items), rules.MaxOrders) <= mostSubsets {
		p.pending = append(p.pending, rules)
	}
	return p
}

func subsets(of, size int) float64 {
	count := 1.0
	for i := range size {
		count *= float64(of-i) / float64(i+1)
	}
	return count
}

// Prove works until the budget ends, but finishes a round of exact pricing that it has begun.
func (p *Prover) Prove(budget lp.Budget) {
	for len(p.pending) > 0 && budget(0) {
		if p.relaxed == nil {
			p.start()
		}
		if !p.relaxed.Generate(math.MaxInt, budget) {
			return
		}
		if !p.round() {
			p.pending = p.pending[1:]
			p.relaxed = nil
		}
	}
}

func (p *Prover) start() {
	job, _ := p.Job.Less(nil)
	job.Rules = p.pending[0]
	p.relaxed = master.New(job, p.Random, &p.pricer)
	for _, column := range p.root.Columns {
		p.relaxed.Add(column.Sheet, column.Block)
	}
	p.Spend(2000 * len(p.root.Columns))
}

// round prices exactly, proves what follows, and reports whether another round could prove more.
func (p *Prover) round() bool {
	prices := p.relaxed.Prices()
	ceilings := slices.Clone(prices.Costs)
	added := 0
	for request := range p.requests(prices) {
		price := p.pricer.Price
		if request.MinBreak > 0 {
			price = p.pricer.Exactly
		}
		found, complete := price(request, p.Spend)
		if !complete {
			return false
		}
		for _, pattern := range found {
			ceilings[pattern.Sheet] = max(ceilings[pattern.Sheet], pattern.Value)
			if pattern.Value > prices.Costs[pattern.Sheet]*(1+closeEnough/2) && p.learn(pattern) {
				added++
			}
		}
	}
	bound, _ := p.relaxed.Bound(prices.Values, ceilings)
	p.Runner.Prove(bound)
	return added > 0 && bound < p.relaxed.Value()*(1-closeEnough)
}

func (p *Prover) learn(pattern pricing.Pattern) bool {
	if p.Job.Fits(pattern.Block.Shape, p.Job.Sheets[pattern.Sheet].Room) && p.relaxed.Rules == p.Job.Rules {
		p.root.Add(pattern.Sheet, pattern.Block)
	}
	return p.relaxed.AddWhole(pattern.Sheet, pattern.Block)
}

// requests yields requests that between them cover every pattern: with a limit on the
// orders, one for each choice of so many that are worth something.
func (p *Prover) requests(prices pricing.Request) iter.Seq[pricing.Request] {
	var valued []int
	for item, value := range prices.Values {
		if value > 0 {
			valued = append(valued, item)
		}
	}
	size := min(cmp.Or(prices.MaxOrders, len(valued)), len(valued))
	return func(yield func(pricing.Request) bool) {
		request := prices
		request.Values = make([]float64, len(prices.Values))
		var choose func(from, left int) bool
		choose = func(from, left int) bool {
			if left == 0 {
				return yield(request)
			}
			for i := from; i+left <= len(valued); i++ {
				request.Values[valued[i]] = prices.Values[valued[i]]
				if !choose(i+1, left-1) {
					return false
				}
				request.Values[valued[i]] = 0
			}
			return true
		}
		choose(0, size)
	}
}
