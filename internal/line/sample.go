package line

import (
	"cmp"
	"math"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/sizes"
)

// A book of more than longBook orders is searched by a sample of about sampleSize, which
// ranks sizes much the same, in a fraction of the memory.
const longBook, sampleSize = 1500, 500

// sample is the part of a glass's unmade panes that a search works on.
type sample struct {
	orders       []glass.Order
	queued, rest []cutter.Pattern // the queue's patterns for those panes, and its others
	scale        float64          // the book's glass for each m² of the sample's; 0 if it is the whole
}

// sample takes every so-manyth pattern of the queue, and order that has none. It adds the
// largest panes, so that sizes which hold the sample hold the book.
func (s *State) sample(g *Glass, orders []glass.Order, queued []cutter.Pattern, seed uint64) sample {
	if len(orders) <= longBook {
		return sample{orders: orders, queued: queued}
	}
	var part sample
	taken, inQueue := map[string]int{}, map[string]bool{}
	drawn := func(i, among int) bool { return (uint64(i)+seed)%uint64(1+among/sampleSize) == 0 }
	for i, pattern := range queued {
		for _, pane := range pattern.Panes {
			inQueue[pane.Order] = true
		}
		if !drawn(i, len(queued)) {
			part.rest = append(part.rest, pattern)
			continue
		}
		part.queued = append(part.queued, pattern)
		for _, pane := range pattern.Panes {
			taken[pane.Order] += pattern.Count
		}
	}
	for i, order := range orders {
		if !inQueue[order.ID] && drawn(i, len(orders)) {
			taken[order.ID] = order.Quantity
		}
	}
	for _, order := range s.largest(g, orders) {
		taken[order.ID] = max(taken[order.ID], 1)
	}
	part.orders = s.Orders.Demand(taken)
	part.scale = paneArea(orders) / max(paneArea(part.orders), math.SmallestNonzeroFloat32)
	return part
}

// largest returns the orders that the line can make, and whose pane no other's holds.
func (s *State) largest(g *Glass, orders []glass.Order) (front []glass.Order) {
	longest := map[bool]glass.Length{} // by whether it turns
	for _, order := range slices.SortedFunc(slices.Values(orders), func(a, b glass.Order) int {
		return cmp.Or(cmp.Compare(b.Size.Width, a.Size.Width), cmp.Compare(b.Size.Length, a.Size.Length))
	}) {
		if order.Size.Length > longest[order.Rotate] && g.Settings.Holds(order, s.Settings.LargestCut()) {
			longest[order.Rotate] = order.Size.Length
			front = append(front, order)
		}
	}
	return front
}

func paneArea(orders []glass.Order) (area float64) {
	for _, order := range orders {
		area += order.Size.Area().SquareMetres() * float64(order.Quantity)
	}
	return area
}

// widen makes what was found for a sample stand for the whole book. Nothing about that is proved.
func (part sample) widen(f *finding) {
	if part.scale == 0 {
		return
	}
	f.whole, f.rest = false, part.rest
	for _, c := range []*sizes.Candidate{&f.best, &f.active, &f.standing, &f.queued} {
		c.Panes *= part.scale
		c.Waste *= part.scale
		c.Proved, c.Bound = false, glass.Area{}
	}
}
