package api

import (
	"time"

	"linectl/internal/line"
	"linectl/internal/orderfile"
	"linectl/internal/plant"
	"linectl/internal/report"
)

const (
	day        = 24 * time.Hour
	usualSizes = 8 // that are listed
)

// Demand is the orders that are expected of one glass, and what that rests on.
type Demand struct {
	Glass  string `json:"glass"`
	Orders int    `json:"past_orders"`
	From   string `json:"from,omitempty"`
	Until  string `json:"until,omitempty"`
	Known  bool   `json:"known"` // there is enough history to expect anything
	// Weekly is of panes. It is the history's rate, times the trend and the scale.
	Weekly float64     `json:"m2_a_week"`
	Trend  float64     `json:"trend_percent"`
	Scale  float64     `json:"scale_percent"`
	Usual  []UsualSize `json:"usual_sizes"`
	Stock  *Stock      `json:"stock,omitempty"`
}

// UsualSize is a size of pane that has often been ordered.
type UsualSize struct {
	report.SizeJSON
	Orders  int     `json:"orders"`
	Percent float64 `json:"percent"` // of the area
}

// DemandsOf returns the demand for each glass.
func DemandsOf(s *line.State) (demands []Demand) {
	for _, g := range s.Glasses() {
		model := g.Demand
		own := Demand{
			Glass: g.Name, Orders: model.Orders, From: moment(model.From, s.Settings), Until: moment(model.Until, s.Settings), Known: model.Known(),
			Weekly: report.Round(float64(model.In(7 * day).Mean)), Trend: report.Round(100 * model.Trend), Scale: report.Round(100 * model.Scale),
			Usual: []UsualSize{}, Stock: stockOf(s, g),
		}
		for _, usual := range g.History.Usual(usualSizes) {
			own.Usual = append(own.Usual, UsualSize{report.Size(usual.Size, s.Settings.Unit), usual.Orders, report.Round(100 * usual.Share)})
		}
		demands = append(demands, own)
	}
	return demands
}

// Scale says what percentage of a glass's past demand to expect.
type Scale struct {
	Glass   string   `json:"glass"`
	Percent *float64 `json:"percent"`
}

// Learned answers an import of past orders.
type Learned struct {
	Read    string             `json:"read"`
	Orders  int                `json:"past_orders"` // that are learned from: not the uncut ones
	Notes   []string           `json:"notes,omitempty"`
	Columns []orderfile.Column `json:"columns,omitempty"`
	Demand  []Demand           `json:"demand"` // as it stands afterwards
}

// PastOrders returns a file's orders as ones to learn from. usualGlass is that of the rows which name none.
func PastOrders(list orderfile.OrderList, c *plant.Settings, usualGlass string) []line.PastOrder {
	orderfile.Configure(list.Orders, c.GlassNames(), usualGlass)
	past := make([]line.PastOrder, len(list.Orders))
	for i, order := range list.Orders {
		past[i] = line.PastOrder{Order: order.Order, RotateUnset: order.RotateUnset, Came: order.Arrives, Cancelled: !order.Cancelled.IsZero()}
	}
	return past
}
