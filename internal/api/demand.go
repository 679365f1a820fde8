package api

import (
	"linectl/internal/line"
	"linectl/internal/orderfile"
	"linectl/internal/plant"
)

// PastOrders returns a file's orders as ones to learn from. usualGlass is that of the rows which name none.
func PastOrders(list orderfile.OrderList, c *plant.Settings, usualGlass string) []line.PastOrder {
	orderfile.Configure(list.Orders, c.GlassNames(), usualGlass)
	past := make([]line.PastOrder, len(list.Orders))
	for i, order := range list.Orders {
		past[i] = line.PastOrder{Order: order.Order, RotateUnset: order.RotateUnset, Came: order.Arrives, Cancelled: !order.Cancelled.IsZero()}
	}
	return past
}
