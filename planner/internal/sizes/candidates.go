// Package sizes is the cost matrix of blank selection: the candidate sizes, and
// what each order wastes on each of them with one order a blank.
package sizes

import (
	"slices"

	"linectl/glass"
	"linectl/internal/solve/layout"
)

// Line is the blanks that a line can cut.
type Line struct {
	Width, Length Range
	Step          glass.Length // every side is a multiple of it; at least 1
}

// Holds reports whether the line can cut size.
func (l Line) Holds(size glass.Size) bool {
	return l.Width.Min <= size.Width && size.Width <= l.Width.Max && size.Width%l.Step == 0 &&
		l.Length.Min <= size.Length && size.Length <= l.Length.Max && size.Length%l.Step == 0
}

// Sides returns the widths and the lengths whose every pairing makes the full
// set of candidates.
//
// The set is complete. Shrink any blank along one axis for as long as no order
// loses a pane: it stops at the line's minimum or at a corner of some order, and
// has become no dearer. Phillips et al. (2014, section 3.2) have the multiples
// alone, which misses the minimum and knows no trim, break, turning or step.
func (l Line) Sides(t layout.Table, items []layout.Item) (widths, lengths []glass.Length) {
	sides := func(axis layout.Axis, limits Range) []glass.Length {
		all := []glass.Length{limits.Least(l.Step)}
		for _, item := range items {
			for _, way := range item.Ways() {
				all = append(all, corners(t, way[axis], limits, l.Step)...)
			}
		}
		slices.Sort(all)
		return slices.Compact(all)
	}
	return sides(layout.X, l.Width), sides(layout.Y, l.Length)
}

// Own returns each order's own multiples, the candidates of the paper's
// experiments. An order that fits none of its own gets the line's minimum in
// place of the side that it lacks.
func (l Line) Own(t layout.Table, items []layout.Item) []glass.Size {
	var own []glass.Size
	for _, item := range items {
		for _, way := range item.Ways() {
			sides := func(axis layout.Axis, limits Range) []glass.Length {
				if found := corners(t, way[axis], limits, l.Step); len(found) > 0 {
					return found
				}
				if least := limits.Least(l.Step); t.Across(t.Inside(least), way[axis]) > 0 {
					return []glass.Length{least}
				}
				return nil
			}
			for _, width := range sides(layout.X, l.Width) {
				for _, length := range sides(layout.Y, l.Length) {
					own = append(own, glass.Size{Width: width, Length: length})
				}
			}
		}
	}
	return own
}
