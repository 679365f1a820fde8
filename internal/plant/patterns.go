package plant

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/calendar"
)

// PatternID names a pattern by its content, so that it keeps its name from plan
// to plan, and a cutter who starts it gets what was on the screen.
func PatternID(name string, p cutter.Pattern) string {
	content := append([]byte(name), 0)
	add := func(lengths ...glass.Length) {
		for _, length := range lengths {
			content = binary.AppendVarint(content, int64(length))
		}
	}
	add(p.Blank.Width, p.Blank.Length)
	for _, pane := range p.Panes {
		add(pane.X, pane.Y, pane.Size.Width, pane.Size.Length)
		content = append(append(content, pane.Order...), 0)
	}
	for _, cut := range p.Cuts {
		add(cut.X1, cut.Y1, cut.X2, cut.Y2)
	}
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:8])
}

// PanesByOrder counts the panes of each order on one sheet.
func PanesByOrder(pattern cutter.Pattern) map[string]int {
	counts := map[string]int{}
	for _, pane := range pattern.Panes {
		counts[pane.Order]++
	}
	return counts
}

// Allows reports whether a pattern, made with some grinding allowance, obeys the
// present rules. Whether its orders still want it is another matter.
func (g *GlassSettings) Allows(pattern cutter.Pattern, grind glass.Length) bool {
	job := cutter.Job{Rules: g.Rules, Stock: []glass.Stock{{Size: pattern.Blank, Quantity: 1}}}
	if !g.Mixed {
		job.Rules.MaxOrders = 1
	}
	counts := PanesByOrder(pattern)
	for _, pane := range pattern.Panes {
		if count, first := counts[pane.Order]; first {
			job.Orders = append(job.Orders, glass.Order{ID: pane.Order, Size: Ground(pane.Size, grind), Quantity: count, Rotate: true})
			delete(counts, pane.Order)
		}
	}
	pattern.Count = 1
	return cutter.Check(job, cutter.Plan{Patterns: []cutter.Pattern{pattern}}) == nil
}

// Ground returns the size that a pane has once its allowance is ground off.
func Ground(asCut glass.Size, grind glass.Length) glass.Size {
	return glass.Size{Width: asCut.Width - 2*grind, Length: asCut.Length - 2*grind}
}

// OrdersOn returns the orders of a pattern, but for some.
func OrdersOn(pattern cutter.Pattern, but ...string) (ids []string) {
	for _, pane := range pattern.Panes {
		if !slices.Contains(ids, pane.Order) && !slices.Contains(but, pane.Order) {
			ids = append(ids, pane.Order)
		}
	}
	return ids
}

// Serves reports whether a pane of some glass is what its order now asks for.
func (c *Settings) Serves(name string, pane cutter.Pane, order glass.Order) bool {
	g := c.GlassNamed(name)
	return g != nil && order.Glass == name && g.Serves(pane, order)
}

// Serves reports whether a pane has the size that its order now asks for.
func (g *GlassSettings) Serves(pane cutter.Pane, order glass.Order) bool {
	size := g.Rules.AsCut(order)
	return !order.Uncut && (pane.Size == size || order.Rotate && pane.Size == size.Turned())
}

// Holds reports whether any of some sizes holds a pane of an order.
func (g *GlassSettings) Holds(order glass.Order, sizes ...glass.Size) bool {
	return slices.ContainsFunc(sizes, func(size glass.Size) bool { return cutter.PerBlank(order, size, g.Rules) > 0 })
}

// DueOf returns when an order is wanted.
func DueOf(order glass.Order) calendar.Due { return calendar.DueOf(order.Due, order.DueIsTime) }
