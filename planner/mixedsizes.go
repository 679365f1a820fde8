package planner

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/parallel"
	"linectl/planner/internal/mixed"
)

// mostHeavy is how many orders sizes are judged on. With more, each judgement takes
// longer than its finer ranking gains.
const mostHeavy = 100

// sizesShare returns the share of the time that is left for searching sizes. The longer
// the list, the less its sizes matter, and the longer its patterns take.
func (m *model) sizesShare() float64 {
	const most, least, lessEachOrder = 0.9, 0.3, 0.001
	if m.OpenOrders > 0 {
		return least
	}
	return max(most-lessEachOrder*float64(len(m.Orders)), least)
}

// searchSizes runs a chain on each core. Now and then the one behind joins the other.
func (m *model) searchSizes(ctx context.Context, from []glass.Size, options Options, tell func(glass.Area)) ([]glass.Size, []cutter.Pattern) {
	const chains, epochs, roughEpochs = 2, 8, 5
	ctx, cancel, effort := phase(ctx, options.Effort, m.sizesShare())
	defer cancel()
	orders := m.byArea()
	space := m.space(orders, options.Start)
	all := make([]*mixed.Chain, chains)
	panes := space.PaneArea()
	for i := range all {
		start := from
		if given := options.Start; i == 0 && len(given) > 0 && len(given) <= m.Blanks && m.allows(given) &&
			!slices.ContainsFunc(given, func(s glass.Size) bool { return space.Near(s) != s }) {
			start = given
		}
		all[i] = mixed.NewChain(space, slices.Concat(start, slices.Repeat(start[:1], m.Blanks-len(start))), rand.New(rand.NewPCG(options.Seed, uint64(i))))
	}
	for epoch := range epochs {
		ctx, cancel, work := phase(ctx, effort/epochs*time.Duration(epochs-epoch), 1/float64(epochs-epoch))
		parallel.Each(chains, func(i int) {
			if epoch == roughEpochs {
				all[i].Refine()
			}
			all[i].Run(1-float64(epoch+1)/epochs, budgetOf(ctx, work))
		})
		cancel()
		if epoch >= epochs/2-1 {
			all[0].Join(all[1])
			all[1].Join(all[0])
		}
		if _, cost, _ := all[0].Best(); !math.IsInf(cost, 1) && len(space.Books[0]) == len(space.Items) {
			tell(space.Table.RealArea(max(layout.Area(cost)-panes, 0)))
		}
	}
	sizes, _, shares := all[0].Best()
	var patterns []cutter.Pattern
	for _, share := range shares {
		pattern := cutter.Pattern{Blank: sizes[share.Sheet], Count: int(share.Times)}
		for _, pane := range space.Table.Draw(share.Block, space.Table.Room(pattern.Blank)).Panes {
			at := space.Table.RealSize(pane.At)
			pattern.Panes = append(pattern.Panes, cutter.Pane{Order: orders[pane.Item].ID, Rect: cutter.Rect{X: at.Width, Y: at.Length, Size: space.Table.RealSize(pane.Size)}})
		}
		patterns = append(patterns, pattern)
	}
	return distinct(sizes), patterns
}

// budgetOf ends with a context, or after some work if that is not 0.
func budgetOf(ctx context.Context, work time.Duration) lp.Budget {
	left := int64(work)
	return func(spent int) bool {
		left -= int64(spent)
		return ctx.Err() == nil && (work == 0 || left > 0)
	}
}

// likely returns an order with the quantity that is expected of it.
func likely(order glass.Order) glass.Order {
	order.Quantity = max(int(int64(order.Quantity)*int64(1000-order.Doubt)/1000), 1)
	return order
}

// allows reports whether some sizes include the kept ones, and few enough new ones.
func (m *model) allows(sizes []glass.Size) bool {
	changes := 0
	for _, size := range distinct(sizes) {
		if !slices.Contains(m.Keep, size) && !slices.Contains(m.Present, size) {
			changes++
		}
	}
	return changes <= m.MaxChanges && !slices.ContainsFunc(m.Keep, func(kept glass.Size) bool { return !slices.Contains(sizes, kept) })
}

// byArea returns the orders, those that take most glass first. One that may not come
// counts with the quantity expected of it.
func (m *model) byArea() []glass.Order {
	orders := slices.Clone(m.Orders)
	for i, order := range orders {
		orders[i] = likely(order)
	}
	area := func(o glass.Order) glass.Area { return o.Size.Area().Times(int64(o.Quantity)) }
	slices.SortStableFunc(orders, func(a, b glass.Order) int { return area(b).Compare(area(a)) })
	return orders
}

// space describes the search, for orders by falling area.
func (m *model) space(orders []glass.Order, start []glass.Size) *mixed.Space {
	line := m.Line.limits()
	offered := m.offered()
	least := glass.Size{Width: line.Width.Least(line.Step), Length: line.Length.Least(line.Step)}
	largest := glass.Size{Width: line.Width.Max, Length: line.Length.Max}
	measured := slices.Concat([]glass.Size{least, largest}, offered, m.Keep, m.Present, start)
	for _, order := range m.Orders {
		measured = append(measured, order.Size)
	}
	if m.Line.Step > 0 && m.table.Coarsen(measured).Step%m.Line.Step != 0 {
		measured = append(measured, glass.Size{Width: m.Line.Step, Length: m.Line.Step})
	}
	table := m.table.Coarsen(measured)
	space := &mixed.Space{Table: table, Largest: largest, Allows: m.allows, Cost: func(size glass.Size) layout.Cost {
		return layout.Cost(m.Line.Ribbon.Taken(size).Holds(table.RealSize(layout.Size{1, 1})))
	}}
	for _, order := range orders {
		space.Items = append(space.Items, table.Item(order))
	}
	space.Books = [][]layout.Item{space.Items[:min(len(space.Items), mostHeavy)]}
	step := max(line.Step, table.Step)
	space.Near = func(size glass.Size) glass.Size {
		if offered != nil {
			return slices.MinFunc(offered, func(a, b glass.Size) int { return cmp.Compare(remoteness(a, size), remoteness(b, size)) })
		}
		up := func(side, low, high glass.Length) glass.Length { return min(max((side+step-1)/step*step, low), high) }
		return glass.Size{Width: up(size.Width, least.Width, largest.Width), Length: up(size.Length, least.Length, largest.Length)}
	}
	return space
}

// remoteness is how ill a size stands in for the one wanted. Too small is worse than too large.
func remoteness(size, wanted glass.Size) glass.Length {
	off := func(by glass.Length) glass.Length { return max(by, -4*by) }
	return off(size.Width-wanted.Width) + off(size.Length-wanted.Length)
}
