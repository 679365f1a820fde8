package search

import (
	"context"
	"slices"

	"linectl/internal/plant"
	"linectl/internal/schedule"
)

// Ribbon returns the least ribbon that the orders of a glass take, and the panes that it holds, if
// blanks can be cut in parts and time is no object. Unlike a plan's, that figure is steady enough to
// tell sizes apart by a fraction of a percent.
func Ribbon(ctx context.Context, p *schedule.Problem, name string, offers ...schedule.Plan) (ribbon, panes plant.Area) {
	s := newSearch(ctx, p, Options{})
	for _, plan := range append(offers, p.InForce) {
		s.stepsOf(plan) // For its patterns.
	}
	shop := s.shops[p.GlassNamed(name)]
	loose := make([]int, len(p.Orders))
	for _, order := range shop.orders {
		loose[order] = p.Orders[order].Quantity
	}
	x := newMix(s, shop, slices.Clone(shop.orders), loose, len(shop.orders), func(s source) int { return max(shop.Racked[s.size], 0) })
	for i, c := range x.columns {
		if c.pattern != nil {
			ribbon += plant.Area(x.lp.X(i) * x.sources[c.source].taken)
		}
	}
	for slot, order := range x.slots {
		panes += p.Orders[order].Area() - plant.Area(x.lp.X(slot))*plant.AreaOf(p.Orders[order].Size, 1)
	}
	return ribbon, panes
}
