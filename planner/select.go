package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/planner/internal/median"
	"linectl/planner/internal/phillips"
)

// Method names a way to search.
type Method string

// Lagrange is the default. The others are those of Phillips et al. (2014), kept
// as baselines and cross-checks.
const (
	Lagrange Method = "lagrange"
	DFS      Method = "dfs"
	BnB      Method = "bnb"
	MADS     Method = "mads"
	Greedy   Method = "greedy"
)

// Options steer a search. The zero value is ready to use.
type Options struct {
	Method Method
	Seed   uint64
	// Start is a likely answer, such as the sizes for an earlier order book.
	Start []glass.Size
	// Patterns are likely ones for a mixed search, such as those of an earlier plan.
	Patterns []cutter.Pattern
	// Effort, if not 0, ends a mixed search after a fixed amount of work; see
	// cutter.Options. With no deadline either, it is 10 s.
	Effort time.Duration
	// Progress, if not nil, is called whenever the best choice or the bound improves.
	Progress func(objective, bound glass.Area)
}

// Work is what a search for one order a blank went through.
type Work struct {
	Candidates    int
	Nodes, Pruned int64
}

// Result is a choice of sizes and the plan that goes with it.
type Result struct {
	Sizes []glass.Size // ascending; fewer than asked for if more would not help
	Plan  cutter.Plan
	// Objective is what the search minimises: the waste with the ribbon's strip,
	// each order's part weighted by its probability. Without those, it is the
	// plan's waste. No choice of sizes gets below Bound.
	Objective, Bound glass.Area
	Proved           bool // Objective equals Bound, and the sizes hold every order that any could
	Work
	// For a mixed problem: the best with one order a blank, and with mixed patterns
	// on those same blanks.
	Single, MixedOnSingle *Stage
}

// Select chooses blank sizes. When ctx ends it returns its best so far. Orders
// that the sizes cannot hold are listed in the plan as unplaced.
func Select(ctx context.Context, p Problem, options Options) (Result, error) {
	m, err := newModel(p)
	if err != nil {
		return Result{}, err
	}
	result, err := m.choose(ctx, options)
	if err != nil {
		return Result{}, err
	}
	result.disclaim()
	job := p.job(result.Sizes)
	job.OpenOrders = p.OpenOrders
	if err := cutter.Check(job, result.Plan); err != nil {
		return Result{}, fmt.Errorf("the plan failed its check, which is a bug: %w", err)
	}
	return result, nil
}

func (m *model) choose(ctx context.Context, options Options) (Result, error) {
	if len(m.Orders) == 0 {
		return m.result(median.Result{}), nil
	}
	if !m.Mixed {
		return m.single(ctx, options)
	}
	first, cancel, _ := phase(ctx, 0, singleShare)
	defer cancel()
	single, err := m.single(first, Options{Method: options.Method, Seed: options.Seed, Start: options.Start})
	if err != nil {
		return Result{}, err
	}
	return m.mix(ctx, single, options)
}

// single chooses the sizes for one order a blank.
func (m *model) single(ctx context.Context, options Options) (Result, error) {
	found, err := m.search(ctx, options)
	if err == nil && found.Total >= m.columns.Penalty && cmp.Or(options.Method, Lagrange) == Lagrange {
		return m.holdMost(ctx, found)
	}
	return m.result(found), err
}

func (m *model) search(ctx context.Context, options Options) (median.Result, error) {
	problem := m.columns
	problem.Start = m.grid.Columns(slices.Concat(m.Keep, options.Start))
	if options.Method != "" && options.Method != Lagrange && m.MaxChanges < m.Blanks {
		return median.Result{}, fmt.Errorf("method %s cannot keep sizes or limit changes: use the default method", options.Method)
	}
	if options.Method == MADS {
		return phillips.MADS(ctx, problem, m.grid, m.Line.limits(), options.Seed), nil
	}
	return solve(ctx, problem, options.Method, func(r median.Result) {
		if options.Progress != nil && r.Total < problem.Penalty {
			options.Progress(m.grid.Waste(r.Total), m.grid.Waste(r.Bound))
		}
	})
}

func solve(ctx context.Context, p median.Problem, method Method, progress func(median.Result)) (median.Result, error) {
	switch method {
	case "", Lagrange:
		return median.Solve(ctx, p, progress), nil
	case DFS:
		return phillips.DFS(ctx, p)
	case BnB:
		return phillips.BranchAndBound(ctx, p)
	case Greedy:
		return phillips.Greedy(ctx, p)
	case MADS:
		return median.Result{}, fmt.Errorf("method %s moves through widths and lengths, which a cost matrix does not have", method)
	}
	return median.Result{}, fmt.Errorf("method %q is unknown: use lagrange, dfs, bnb, mads or greedy", method)
}

// resultFor cuts each order from its best size among some, and claims nothing.
func (m *model) resultFor(chosen []glass.Size) Result {
	r := Result{Sizes: slices.Clone(m.Keep)}
	r.Plan.Unplaced = slices.Clone(m.misfits)
	for _, order := range m.Orders {
		var best glass.Size
		var least glass.Area
		for _, size := range chosen {
			if waste, fits := m.waste(order, size); fits && (best == glass.Size{} || waste.Compare(least) < 0) {
				best = size
				least = waste
			}
		}
		if best == (glass.Size{}) {
			reason := "it fits none of the sizes chosen: allow more blanks or more changes"
			r.Plan.Unplaced = append(r.Plan.Unplaced, cutter.Unplaced{Order: order.ID, Quantity: order.Quantity, Reason: reason})
			continue
		}
		r.Sizes = append(r.Sizes, best)
		r.Objective = r.Objective.Plus(least.Times(int64(1000 - order.Doubt)))
		r.Plan.Patterns = append(r.Plan.Patterns, cutter.Grid(order, best, m.Rules)...)
	}
	r.Sizes, r.Objective = distinct(r.Sizes), r.Objective.Over(1000)
	slices.SortStableFunc(r.Plan.Patterns, func(a, b cutter.Pattern) int {
		return cmp.Or(a.Blank.Compare(b.Blank), cmp.Compare(a.Panes[0].Order, b.Panes[0].Order))
	})
	return r
}

// result is resultFor the sizes found, with what their search has proved.
func (m *model) result(found median.Result) Result {
	var chosen []glass.Size
	for _, column := range found.Columns {
		chosen = append(chosen, m.grid.Size(column))
	}
	r := m.resultFor(distinct(chosen))
	r.Work = Work{m.newSizes.Len(), found.Nodes, found.Pruned}
	r.Proved = found.Total == found.Bound && len(r.Plan.Unplaced) == len(m.misfits)
	switch {
	case r.Proved:
		r.Bound = r.Objective
	case len(r.Plan.Unplaced) == len(m.misfits):
		r.Bound = m.grid.Waste(found.Bound)
	}
	// Weights only lower the waste, so their bound holds for the plan too. The
	// ribbon's strip is no part of the plan's waste, so its bound does not.
	if m.Line.Ribbon.Width == 0 {
		r.Plan.WasteBound = r.Bound
	}
	r.Plan.Optimal = r.Proved && m.plain()
	return r
}
