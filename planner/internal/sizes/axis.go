package sizes

import (
	"math/bits"
	"slices"

	"linectl/glass"
	"linectl/internal/solve/layout"
)

// Range is what the line can cut along one axis.
type Range struct {
	Min, Max glass.Length
}

// Least returns the shortest side that is a multiple of step.
func (r Range) Least(step glass.Length) glass.Length { return roundUp(r.Min, step) }

// corners returns the sides at which one more pane of this extent starts to come
// out of a blank: its multiples, and each with a minimum break to spare.
func corners(t layout.Table, pane layout.Length, limits Range, step glass.Length) []glass.Length {
	var sides []glass.Length
	for panes := pane; t.Real(panes+2*t.Trim) <= limits.Max; panes += pane {
		exact := t.Real(panes + 2*t.Trim)
		spare := exact
		if t.Trim == 0 {
			spare += t.Real(t.MinBreak)
		}
		for _, side := range []glass.Length{exact, roundUp(spare, step)} {
			if side >= limits.Min && side <= limits.Max && side%step == 0 {
				sides = append(sides, side)
			}
		}
	}
	return sides
}

func roundUp(l, step glass.Length) glass.Length { return (l + step - 1) / step * step }

// classes splits an axis into runs of sides out of which an order's panes come in
// the same numbers. It returns where each run starts, and the numbers for each
// way that the pane may lie.
func classes(t layout.Table, sides []glass.Length, item layout.Item, axis layout.Axis) (starts []int32, counts [][2]int) {
	ways := item.Ways()
	changes := []int32{0}
	for _, way := range ways {
		for panes := way[axis]; panes <= t.Inside(sides[len(sides)-1]); panes += way[axis] {
			for _, room := range []layout.Length{panes, panes + 1, panes + t.MinBreak} {
				if i, _ := slices.BinarySearch(sides, t.Real(room+2*t.Trim)); i < len(sides) {
					changes = append(changes, int32(i))
				}
			}
		}
	}
	slices.Sort(changes)
	for _, i := range slices.Compact(changes) {
		var count [2]int
		for w, way := range ways {
			count[w] = t.Across(t.Inside(sides[i]), way[axis])
		}
		if len(counts) == 0 || count != counts[len(counts)-1] {
			starts = append(starts, i)
			counts = append(counts, count)
		}
	}
	return append(starts, int32(len(sides))), counts
}

// ruler finds a place among ascending values in about one step.
type ruler struct {
	values []int64
	shift  int
	marks  []int32 // the first value in each cell of 1<<shift
}

func newRuler(values []int64) ruler {
	last := values[len(values)-1]
	r := ruler{values: values, shift: max(bits.Len64(uint64(last))-bits.Len(uint(len(values)))-3, 0)}
	for cell := range last>>r.shift + 1 {
		i, _ := slices.BinarySearch(values, cell<<r.shift)
		r.marks = append(r.marks, int32(i))
	}
	return r
}

// above returns the index of the first value above v, which is below the last.
func (r *ruler) above(v int64) int32 {
	i := r.marks[v>>r.shift]
	for r.values[i] <= v {
		i++
	}
	return i
}
