package line

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"linectl/cutter"
	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/line/coldend"
	"linectl/internal/schedule"
)

// sales returns the uncut orders of a glass, in the order in which the line makes them.
func (s *State) sales(g *Glass) (sales []schedule.Sale) {
	for _, order := range s.Orders.Uncut(g.Name) {
		if s.Orders.Parked(order.ID) {
			continue
		}
		order.Quantity = order.Owed()
		sale := schedule.Sale{Order: s.timed(order)}
		sale.Sheet, sale.Misfit = s.sheetFor(g, order.Order)
		sales = append(sales, sale)
	}
	slices.SortFunc(sales, func(a, b schedule.Sale) int {
		return cmp.Or(cmp.Compare(cmp.Or(a.Rush, math.MaxInt), cmp.Or(b.Rush, math.MaxInt)), a.Deadline.Compare(b.Deadline), b.Priority-a.Priority, cmp.Compare(a.ID, b.ID))
	})
	return sales
}

// sheetFor returns the size that the line makes for an uncut order, or else why it cannot.
func (s *State) sheetFor(g *Glass, order glass.Order) (sheet glass.Size, misfit string) {
	slots := len(g.Sizes)
	if g.Settings.Filler != (glass.Size{}) {
		slots++
	}
	limits := s.Settings.Line
	ways := []glass.Size{order.Size}
	if order.Rotate {
		ways = append(ways, order.Size.Turned())
	}
	ways = slices.DeleteFunc(ways, func(size glass.Size) bool { return !limits.Cuts(size) })
	switch {
	case len(ways) == 0:
		return sheet, fmt.Sprintf("it is to be sold uncut, and the line cannot cut %s: it cuts from %s to %s", s.size(order.Size), s.size(limits.Min), s.size(limits.Max))
	case slots >= floatline.Slots:
		return sheet, fmt.Sprintf("it is to be sold uncut, and the sizes take all %d slots of the PLC: lower blanks", floatline.Slots)
	}
	sheet = slices.MinFunc(ways, func(a, b glass.Size) int { return limits.Ribbon.Taken(a).Compare(limits.Ribbon.Taken(b)) })
	if g == s.OnRibbon() && slices.Contains(s.refused, sheet) {
		return sheet, "the PLC will not cut its size"
	}
	return sheet, ""
}

// unmakable returns the uncut orders of a glass that the line cannot make.
func (s *State) unmakable(g *Glass) (orders []cutter.Unplaced) {
	for _, sale := range s.sales(g) {
		if sale.Misfit != "" {
			orders = append(orders, cutter.Unplaced{Order: sale.ID, Quantity: sale.Quantity, Reason: sale.Misfit})
		}
	}
	return orders
}

// sheetsWanted returns every uncut order that the line may make, with the sheets that it is asked for now.
func (s *State) sheetsWanted(g *Glass, asked map[string]int) (wanted []coldend.Sheets) {
	for _, sale := range s.sales(g) {
		if sale.Sheet != (glass.Size{}) {
			wanted = append(wanted, coldend.Sheets{Order: sale.ID, Size: sale.Sheet, Missing: asked[sale.ID]})
		}
	}
	return wanted
}
