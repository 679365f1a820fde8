// Package curve holds the points of waste against the number of blank sizes.
package curve

import (
	"linectl/glass"
	"linectl/planner"
)

// Point is the least waste found for one number of blanks.
type Point struct {
	Blanks       int
	Sizes        []glass.Size
	Waste, Bound glass.Area // of the objective
	Panes        glass.Area
	Proved       bool
	Unplaced     int // orders
}

// PointOf returns a choice of sizes as a point of the curve.
func PointOf(problem planner.Problem, r planner.Result) Point {
	var panes glass.Area
	doubts := map[string]int{}
	for _, order := range problem.Orders {
		doubts[order.ID] = order.Doubt
	}
	for _, pattern := range r.Plan.Patterns {
		for _, pane := range pattern.Panes {
			panes = panes.Plus(pane.Size.Area().Times(int64(pattern.Count) * int64(1000-doubts[pane.Order])))
		}
	}
	return Point{problem.Blanks, r.Sizes, r.Objective, r.Bound, panes.Over(1000), r.Proved && len(r.Plan.Unplaced) == 0, len(r.Plan.Unplaced)}
}

// Percent returns some waste as a share of the glass that it and the panes take.
func (p Point) Percent(waste glass.Area) float64 { return waste.Percent(waste.Plus(p.Panes)) }
