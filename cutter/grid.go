package cutter

import (
	"linectl/glass"
	"linectl/internal/solve/layout"
)

// PerBlank returns how many panes of order come out of blank as a plain grid,
// up to the order's quantity, or 1 if that is zero.
func PerBlank(order glass.Order, blank glass.Size, rules Rules) int {
	table := rules.table()
	return int(min(table.BestGrid(table.Item(order), table.Room(blank)).Panes(), int64(max(order.Quantity, 1))))
}

// Grid cuts a whole order from one size of blank, in columns and rows. The last
// blank has its own pattern with fewer panes, so the quantity is exact. Grid
// returns nil if the pane does not fit.
func Grid(order glass.Order, blank glass.Size, rules Rules) []Pattern {
	table := rules.table()
	grid := table.BestGrid(table.Item(order), table.Room(blank))
	each := PerBlank(order, blank, rules)
	if each == 0 {
		return nil
	}
	var patterns []Pattern
	for _, part := range []struct{ panes, count int }{{each, order.Quantity / each}, {order.Quantity % each, 1}} {
		if part.panes > 0 && part.count > 0 {
			pattern := draw(table, table.Fill(grid, 0, part.panes), blank, func(int) string { return order.ID })
			pattern.Count = part.count
			patterns = append(patterns, pattern)
		}
	}
	return patterns
}

// draw turns a block into a pattern, asking orderOf whose each pane is.
func draw(table layout.Table, block *layout.Block, blank glass.Size, orderOf func(item int) string) Pattern {
	return patternOf(table, table.Draw(block, table.Room(blank)), blank, orderOf)
}

func patternOf(table layout.Table, drawing layout.Drawing, blank glass.Size, orderOf func(item int) string) Pattern {
	rect := func(r layout.Rect) Rect { return Rect(table.RealRect(r)) }
	pattern := Pattern{Blank: blank}
	for _, pane := range drawing.Panes {
		pattern.Panes = append(pattern.Panes, Pane{orderOf(pane.Item), rect(pane.Rect)})
	}
	for _, c := range drawing.Cuts {
		line := rect(c.Line())
		pattern.Cuts = append(pattern.Cuts, Cut{c.Stage, line.X, line.Y, line.X + line.Size.Width, line.Y + line.Size.Length, rect(c.Piece)})
	}
	for _, offcut := range drawing.Offcuts {
		pattern.Offcuts = append(pattern.Offcuts, rect(offcut))
	}
	return pattern
}
