package panel

import (
	"slices"
	"strings"
	"time"

	"linectl/cutter"
	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/orderfile"
	"linectl/internal/report"
	"linectl/internal/words"
	"linectl/store"
)

// orderRow is an open order, and how it stands to its due date.
type orderRow struct {
	store.Order
	Edition  string
	Expected time.Time
	Why      string
	Waits    bool   // for partners
	Trouble  string // "late", "risk" or ""
	Standing string // that in words
}

func rowOf(s *line.State, order store.Order) orderRow {
	finish, known := s.Outlook.Finishes[order.ID]
	row := orderRow{Order: order, Edition: orders.Edition(order), Expected: finish.At, Waits: !finish.Resumes.IsZero()}
	if known {
		row.Why = strings.TrimSpace(words.Capital(finish.Explain(s.Settings.Shifts.Location)) + ". " + finish.Advice())
	}
	deadline := s.Orders.Deadline(order.Order).Time()
	switch {
	case !deadline.IsZero() && deadline.Before(s.Now):
		row.Trouble, row.Standing = "late", words.Span(s.Now.Sub(deadline))+" overdue"
	case s.Outlook.IsLate(order.ID) && finish.At.After(deadline):
		row.Trouble, row.Standing = "late", words.Span(finish.At.Sub(deadline))+" late"
	case s.Outlook.IsLate(order.ID):
		row.Trouble, row.Standing = "late", "will be late"
	case s.Orders.Parked(order.ID):
		row.Standing = "parked"
	case s.AtRisk(order.ID):
		row.Trouble, row.Standing = "risk", "at risk"
	case s.Orders.Rushed(order.ID):
		row.Standing = "rushed"
	case row.Waits:
		row.Standing = "waits for partners"
	}
	return row
}

func (s *server) ordersPage(c *call) error {
	data := struct {
		Open       pager[orderRow]
		Closed     pager[api.Closed]
		Matching   int
		Search     string
		Troubled   bool // only those that are late or at risk
		ShowClosed bool
		Edit       orderRow
		Chance     float64
		Fields     []orderfile.Field
		Layouts    []string
	}{Search: c.query("q"), Troubled: c.query("troubled") != "", Fields: orderfile.OrderFields()}
	data.Layouts, _ = s.layouts().Names() // An upload says what is wrong with the folder.
	data.Edit = rowOf(c.state, c.state.Orders.Get(c.query("edit")))
	data.Chance = float64(1000-data.Edit.Doubt) / 1000
	matches := api.Matching(data.Search, s.Config.Unit)
	orders := slices.DeleteFunc(c.state.Orders.Sorted(), func(o store.Order) bool {
		return !matches(o) || data.Troubled && !c.state.Outlook.IsLate(o.ID) && !c.state.AtRisk(o.ID)
	})
	data.Matching = len(orders)
	data.Open = mapPage(paged(c, "page", orders), func(order store.Order) orderRow { return rowOf(c.state, order) })
	data.ShowClosed = data.Search != "" || c.query("closed") != ""
	if data.ShowClosed {
		closed, err := api.ClosedOrders(c.Context(), s.Store, c.state.Settings, matches, c.needed("older"))
		if err != nil {
			return err
		}
		data.Closed = paged(c, "older", closed)
	}
	return render(s, c, "orders", data)
}

// holding is a pattern that has panes of an order.
type holding struct {
	Drawing report.Drawing
	Panes   int    // of that order, on one sheet
	Table   string // that has started it
}

// seat is an order's rack place at a table.
type seat struct {
	Table  string
	Number int
}

func (s *server) orderPage(c *call) error {
	const drawn = 6
	record, err := api.RecordOf(s.Store, c.state.Settings, c.query("id"), c.needed("page"))
	if err != nil {
		return err
	}
	slices.Reverse(record.History)
	data := struct {
		api.Record
		Row      orderRow // the zero row unless it is open
		Story    pager[api.Happening]
		Seats    []seat
		Patterns []holding
		Undrawn  int
	}{Record: record, Story: paged(c, "page", record.History)}
	if order := c.state.Orders.Get(record.ID); order.Open() {
		data.Row = rowOf(c.state, order)
	}
	add := func(queued store.Queued, table string) {
		own := slices.DeleteFunc(slices.Clone(queued.Panes), func(p cutter.Pane) bool { return p.Order != record.ID })
		if len(own) > 0 && len(data.Patterns) == drawn {
			data.Undrawn++
		} else if len(own) > 0 {
			data.Patterns = append(data.Patterns, holding{s.drawing(c.state, queued, "", cardFont), len(own), table})
		}
	}
	for _, name := range s.Config.Tables {
		if place := c.state.Tables.PlaceOf(name, record.ID); place.Number > 0 && !place.Parked {
			data.Seats = append(data.Seats, seat{name, place.Number})
		}
		if t := c.state.Tables.Get(name); t.Left() > 0 {
			t.Batch.Count = t.Left()
			add(t.Batch, name)
		}
	}
	if g := c.state.Glass[record.Glass]; g != nil {
		for _, queued := range g.Queue {
			add(queued, "")
		}
	}
	return render(s, c, "order", data)
}
