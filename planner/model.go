package planner

import (
	"cmp"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/solve/layout"
	"linectl/planner/internal/median"
	"linectl/planner/internal/sizes"
)

// model is a Problem as a choice of columns from a cost matrix.
type model struct {
	Problem  // with the orders that some candidate holds, in a fixed order
	misfits  []cutter.Unplaced
	grid     *sizes.Grid
	columns  median.Problem
	table    layout.Table
	newSizes median.Set
}

func newModel(p Problem) (*model, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	r := p.Rules
	m := &model{Problem: p, table: layout.NewTable(r.Trim, r.MinBreak, r.Grind, r.Stages, r.MaxOrders)}
	m.Keep = distinct(p.Keep)
	m.Present = slices.DeleteFunc(distinct(p.Present), func(s glass.Size) bool { return slices.Contains(m.Keep, s) })
	free := p.Blanks - len(m.Keep)
	if free == 0 {
		m.Present = nil
	}
	m.MaxChanges = min(p.MaxChanges, free)
	if len(p.Present) == 0 {
		m.MaxChanges = free
	}
	m.setAsideMisfits()
	if len(m.Orders) == 0 {
		return m, nil
	}
	line := p.Line.limits()
	items := make([]layout.Item, len(m.Orders))
	for k, order := range m.Orders {
		items[k] = m.table.Item(order)
	}
	spec := sizes.Spec{Table: m.table, Orders: m.Orders, Charged: p.Line.Ribbon.charged, Chosen: p.Blanks}
	listed := p.Catalogue
	if p.Own {
		listed = line.Own(m.table, items)
	}
	if len(listed) == 0 {
		spec.Widths, spec.Lengths = line.Sides(m.table, items)
	}
	for _, size := range slices.Concat(listed, m.Keep, m.Present) {
		spec.Widths = append(spec.Widths, size.Width)
		spec.Lengths = append(spec.Lengths, size.Length)
	}
	slices.Sort(spec.Widths)
	slices.Sort(spec.Lengths)
	spec.Widths, spec.Lengths = slices.Compact(spec.Widths), slices.Compact(spec.Lengths)
	grid, err := sizes.NewGrid(spec)
	if err != nil {
		return nil, err
	}
	m.grid = grid
	m.newSizes = grid.All()
	if len(listed) > 0 {
		m.newSizes = median.SetOf(grid.Columns(slices.Concat(listed, m.Present)))
	}
	m.columns = median.Problem{Source: grid, Penalty: grid.Penalty, Unit: grid.Unit, Groups: []median.Group{
		{Columns: median.SetOf(grid.Columns(m.Keep)), Count: len(m.Keep)},
		{Columns: median.SetOf(grid.Columns(m.Present)), Count: free - m.MaxChanges},
		{Columns: m.newSizes, Count: m.MaxChanges},
	}}
	return m, nil
}

// setAsideMisfits names the orders that no size on offer holds.
func (m *model) setAsideMisfits() {
	orders := slices.SortedFunc(slices.Values(m.Orders), func(a, b glass.Order) int {
		return cmp.Or(a.Size.Compare(b.Size), cmp.Compare(a.ID, b.ID))
	})
	line := m.Line.limits()
	m.Orders = slices.DeleteFunc(orders, func(order glass.Order) bool {
		if order.Quantity == 0 {
			return true
		}
		var offered []glass.Size
		if m.MaxChanges > 0 {
			offered = m.Catalogue
			if len(offered) == 0 {
				offered = append(line.Own(m.table, []layout.Item{m.table.Item(order)}), glass.Size{Width: line.Width.Max, Length: line.Length.Max})
			}
		}
		offered = slices.Concat(offered, m.Keep, m.Present)
		if slices.ContainsFunc(offered, func(s glass.Size) bool { return cutter.PerBlank(order, s, m.Rules) > 0 }) {
			return false
		}
		largest := slices.MaxFunc(offered, func(a, b glass.Size) int { return a.Area().Compare(b.Area()) })
		reason := "no blank on offer holds it; on the largest: " + m.Rules.Misfit(order, largest)
		m.misfits = append(m.misfits, cutter.Unplaced{Order: order.ID, Quantity: order.Quantity, Reason: reason})
		return true
	})
}

// waste returns what an order wastes on a size, before its probability.
func (m *model) waste(order glass.Order, blank glass.Size) (waste glass.Area, fits bool) {
	each := cutter.PerBlank(order, blank, m.Rules)
	if each == 0 {
		return waste, false
	}
	blanks := m.Line.Ribbon.Taken(blank).Times(int64((order.Quantity + each - 1) / each))
	return blanks.Minus(m.Rules.AsCut(order).Area().Times(int64(order.Quantity))), true
}

// plain reports whether the objective is just the waste of the patterns.
func (m *model) plain() bool {
	return m.Line.Ribbon.Width == 0 && !slices.ContainsFunc(m.Orders, func(o glass.Order) bool { return o.Doubt > 0 })
}
