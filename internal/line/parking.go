package line

import (
	"linectl/store"
)

// whyParked says why an order is to give up its places at the tables, or returns "".
func (s *State) whyParked(order store.Order) string {
	g := s.Glass[order.Glass]
	switch {
	case s.Orders.Parked(order.ID):
		return "a planner has set it aside"
	case s.Settings.OpenOrders == 0:
		return ""
	case g == nil:
		return "its glass is no longer configured"
	case s.ColdEnd.Supply(g.Settings).Campaigns.IsOpen(s.Now):
		return ""
	}
	for size, count := range s.Tables.Free(g.Name) {
		if count > 0 && g.Settings.Holds(order.Order, size) {
			return ""
		}
	}
	return "its glass is off the ribbon, and no racked blank serves it"
}
