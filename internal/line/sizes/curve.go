package sizes

import (
	"math"
	"slices"

	"linectl/internal/curve"
	"linectl/internal/line/ledger"
	"linectl/store"
)

// WasteCurve returns waste against N as a planner should read it.
//
// Its points come from short searches, at another moment than the proposal's, and without its
// schedule. They show how waste changes with N, and the proposal where it lies. So they are
// scaled to meet it, and are then no longer proved. A larger N may always use a smaller one's sizes.
func (c *Choice) WasteCurve() []curve.Point {
	if len(c.Curve) == 0 {
		return nil
	}
	// Sizes that leave orders out waste little, and are no choice.
	fewest := slices.MinFunc(c.Curve, func(a, b curve.Point) int { return a.Unplaced - b.Unplaced }).Unplaced
	points := slices.DeleteFunc(slices.Clone(c.Curve), func(p curve.Point) bool { return p.Unplaced > fewest })
	for i := 1; i < len(points); i++ {
		if last, n := points[i-1], points[i].Blanks; last.Percent(last.Waste) < points[i].Percent(points[i].Waste) {
			points[i] = curve.Point{Blanks: n, Sizes: last.Sizes, Waste: last.Waste, Panes: last.Panes, Unplaced: fewest}
		}
	}
	if c.Proposal == nil {
		return points
	}
	return scaledTo(points, c.Count(), c.Proposal)
}

func scaledTo(points []curve.Point, n int, proposal *store.Proposal) []curve.Point {
	const unseen = 0.0005 // of a percent
	own := curve.Point{Blanks: n, Sizes: proposal.Sizes, Waste: ledger.SquareMetres(proposal.Waste), Panes: ledger.SquareMetres(proposal.Panes), Proved: proposal.Proved}
	at := slices.IndexFunc(points, func(p curve.Point) bool { return p.Blanks == n })
	if at < 0 { // The curve is from before this number was tried.
		return []curve.Point{own}
	}
	anchor := points[at]
	if math.Abs(anchor.Percent(anchor.Waste)-own.Percent(own.Waste)) < unseen {
		return points
	}
	perPane := func(p curve.Point) float64 { return p.Waste.Percent(p.Panes) / 100 }
	for i, p := range points {
		waste := perPane(p)*proposal.Panes + proposal.Waste
		if perPane(anchor) > 0 {
			waste = proposal.Waste * perPane(p) / perPane(anchor)
		}
		points[i] = curve.Point{Blanks: p.Blanks, Sizes: p.Sizes, Waste: ledger.SquareMetres(waste), Panes: own.Panes, Unplaced: p.Unplaced}
	}
	points[at] = own
	return points
}
