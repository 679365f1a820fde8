package panel

import (
	"cmp"
	"net/url"
	"slices"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/report"
	"linectl/internal/schedule"
	"linectl/store"
)

// chartSpan is a length that the chart can have.
type chartSpan struct {
	Name, Label string
	length      time.Duration
}

func chartSpans() []chartSpan {
	const day = 24 * time.Hour
	return []chartSpan{{"1h", "1 hour", time.Hour}, {"8h", "8 hours", 8 * time.Hour}, {"1d", "1 day", day}, {"3d", "3 days", 3 * day}, {"1w", "1 week", 7 * day}, {"4w", "4 weeks", 28 * day}}
}

// chartedOrder is a row of the view by order.
type chartedOrder struct {
	orderRow
	Bars []bar
}

// scheduleView is the Schedule page.
type scheduleView struct {
	Spans      []chartSpan
	Span       string
	Paced      bool
	Ticks      []bar
	OrderTicks []bar
	Lanes      []lane
	Orders     pager[chartedOrder]
	Chosen     string // says which orders those are, if not all
	Shifts     []shiftRow
	Patterns   map[string][]report.Drawing // by glass
}

func (s *server) schedulePage(c *call) error {
	const shiftsInWords, drawn = 3, 12
	t := chart{state: c.state, from: c.state.Now.In(c.state.Settings.Shifts.Location), spells: c.state.Outlook.Timeline()}
	span := t.spanNamed(c.query("span"))
	t.to, t.span = t.from.Add(span.length), span.Name
	view := scheduleView{
		Spans: chartSpans(), Span: span.Name, Paced: c.state.Tables.Timed(s.Config.Tables[0]).Pace > 0,
		Ticks: t.ticks(wallLabel), OrderTicks: t.ticks(orderLabel),
		Lanes: append(t.lanes(), lane{"Due", t.dues()}), Patterns: map[string][]report.Drawing{},
	}
	var orders []store.Order
	orders, view.Chosen = t.chosenOrders(c)
	view.Orders = mapPage(paged(c, "page", orders), t.orderLane())
	for _, shift := range c.state.ComingShifts(shiftsInWords) {
		view.Shifts = append(view.Shifts, t.shiftRow(shift))
	}
	for _, g := range c.state.Glasses() {
		for _, queued := range g.Queue[:min(len(g.Queue), drawn/len(s.Config.Glass)+1)] {
			view.Patterns[g.Name] = append(view.Patterns[g.Name], s.drawing(c.state, queued, "", cardFont))
		}
	}
	return render(s, c, "schedule", view)
}

// spanNamed returns a span, or else the shortest that has all the work.
func (t chart) spanNamed(name string) chartSpan {
	busy := t.from
	for _, spell := range t.spells {
		busy = calendar.Later(busy, spell.To)
	}
	if len(t.spells) == 0 {
		name = cmp.Or(name, "1w")
	}
	spans := chartSpans()
	for _, span := range spans {
		if span.Name == name || name == "" && busy.Sub(t.from) <= span.length {
			return span
		}
	}
	return spans[len(spans)-1]
}

// chosenOrders returns the open orders, or those that a bar or a mark of the chart leads to.
func (t chart) chosenOrders(c *call) (orders []store.Order, chosen string) {
	orders = t.state.Orders.Sorted()
	if first := slices.IndexFunc(orders, func(o store.Order) bool { return o.ID == c.query("first") }); first > 0 {
		return orders[first:], "from " + orders[first].ID + " on"
	}
	if named := c.URL.Query()["order"]; len(named) > 0 {
		return slices.DeleteFunc(orders, func(o store.Order) bool { return !slices.Contains(named, o.ID) }), "the open orders of the bar that you clicked"
	}
	return orders, ""
}

// orderLane returns what draws an order: from its first sheet to its last, and its due date.
func (t chart) orderLane() func(store.Order) chartedOrder {
	starts := map[string]time.Time{}
	for _, spell := range slices.DeleteFunc(slices.Clone(t.spells), func(s schedule.Spell) bool { return s.Table == "" }) {
		for _, pane := range spell.Panes {
			starts[pane.Order] = calendar.Earlier(cmp.Or(starts[pane.Order], spell.From), spell.From)
		}
	}
	return func(order store.Order) chartedOrder {
		row := chartedOrder{orderRow: rowOf(t.state, order)}
		if !row.Expected.IsZero() {
			b := t.barOf(calendar.Span{From: starts[order.ID], Until: calendar.At(row.Expected)}, "work")
			b.Tint, b.Title, b.Link = t.tint(order.Glass), "Expected on "+t.moment(row.Expected)+", as "+row.Why, "/order?id="+url.QueryEscape(order.ID)
			if row.Trouble == "late" {
				b.Kind += " behind"
			}
			row.Bars = append(row.Bars, b)
		}
		if deadline := t.state.Orders.Deadline(order.Order); !deadline.After(t.to) {
			row.Bars = append(row.Bars, bar{At: t.place(deadline.Time()), Kind: "date", Title: "Due"})
		}
		return row
	}
}
