package planner

import (
	"context"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/planner/internal/median"
	"linectl/planner/internal/sizes"
)

// coverage is the cost matrix in which an order costs its panes' area where it does not fit, and nothing where it does.
type coverage struct {
	*sizes.Grid
	lost []median.Cost
}

func (c coverage) Costs(column median.Column) []median.Cost {
	costs := c.Grid.Costs(column)
	for k, cost := range costs {
		costs[k] = 0
		if cost == c.Penalty {
			costs[k] = c.lost[k]
		}
	}
	return costs
}

func (c coverage) Pricer() median.Pricer {
	return func(u []median.Cost, band median.Band, gains []median.Cost) {
		for i, index := range band.Indexes {
			gains[i] = median.Gain(u, c.Costs(median.Column{Band: band.ID, Index: index}))
		}
	}
}

// holdMost is for orders that no choice of sizes holds all of. The search has left out as
// few orders as it could; this leaves out the least glass, and then wastes least on the rest.
func (m *model) holdMost(ctx context.Context, found median.Result) (Result, error) {
	const parts = 1 << 30 // of all the panes' area
	var all glass.Area
	area := func(o glass.Order) glass.Area { return o.Size.Area().Times(int64(o.Quantity)) }
	for _, order := range m.Orders {
		all = all.Plus(area(order))
	}
	source := coverage{Grid: m.grid}
	for _, order := range m.Orders {
		source.lost = append(source.lost, 1+median.Cost(area(order).Percent(all)/100*parts))
	}
	half, cancel, _ := phase(ctx, 0, 0.5)
	defer cancel()
	problem := median.Problem{Source: source, Groups: m.columns.Groups, Penalty: 2 * parts, Unit: 1, Start: found.Columns}
	widest := m.result(median.Result{Columns: median.Solve(half, problem, nil).Columns, Total: m.columns.Penalty})

	held := m.Problem
	held.Orders = slices.DeleteFunc(slices.Clone(m.Orders), func(o glass.Order) bool {
		return slices.ContainsFunc(widest.Plan.Unplaced, func(u cutter.Unplaced) bool { return u.Order == o.ID })
	})
	rest, err := newModel(held)
	if err != nil || len(rest.Orders) == 0 {
		return widest, err
	}
	least, err := rest.search(ctx, Options{Start: widest.Sizes})
	best := m.resultFor(rest.result(least).Sizes)
	if best.worseThan(widest) {
		best = widest
	}
	best.Work = Work{m.newSizes.Len(), found.Nodes, found.Pruned}
	return best, err
}

// disclaim takes the claims off a plan that leaves panes out. Its bound is for those that it holds.
func (r *Result) disclaim() {
	if len(r.Plan.Unplaced) > 0 {
		r.Plan.Optimal = false
		r.Plan.WasteBound = glass.Area{}
	}
}
