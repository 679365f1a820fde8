package api

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"linectl/glass"
	"linectl/internal/archive"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/internal/report"
	"linectl/internal/words"
	"linectl/store"
)

// Closed is an order that is finished or cancelled.
type Closed struct {
	Order
	State  string `json:"state"`
	Closed string `json:"closed"` // when it last changed
}

// Matching returns a test for the orders that hold some text in their id, customer or glass,
// or that have it as a side, or as their size either way round.
func Matching(text string, unit glass.Unit) func(store.Order) bool {
	size, _ := glass.ParseSize(text, unit) // What is no size matches none.
	side, _ := glass.ParseLength(text, unit)
	text = strings.ToLower(strings.TrimSpace(text))
	return func(o store.Order) bool {
		sized := o.Size == size || o.Size == size.Turned() || o.Size.Width == side || o.Size.Length == side
		return sized || strings.Contains(strings.ToLower(o.ID+"\n"+o.Customer+"\n"+o.Glass), text)
	}
}

func stateOf(o store.Order) string {
	switch {
	case o.Open():
		return "open"
	case o.Quantity == 0:
		return "cancelled"
	}
	return "finished"
}

// moment writes a time in the plant's zone; "" for none.
func moment(t time.Time, c *plant.Settings) string {
	if t.IsZero() {
		return ""
	}
	return t.In(c.Shifts.Location).Format(time.RFC3339)
}

// ClosedOrders returns the latest finished or cancelled orders that match, newest first.
func ClosedOrders(ctx context.Context, db *archive.Archive, c *plant.Settings, matches func(store.Order) bool, limit int) ([]Closed, error) {
	orders, err := db.ClosedOrders(ctx, matches, limit)
	closed := []Closed{}
	for _, o := range orders {
		closed = append(closed, Closed{PlantOrderOf(o, c), stateOf(o), moment(o.Changed, c)})
	}
	return closed, err
}

// Record is an order, open or not, and all that is known of it.
type Record struct {
	Order
	State string `json:"state"`
	// Useless is the unbroken panes that the order does not want, of any size.
	Useless int `json:"useless"`
	// Earlier is the unbroken panes that History does not account for, as they are older.
	Earlier int         `json:"earlier"`
	History []Happening `json:"history"` // oldest first
}

// Happening is a revision of an order, or an entry of the ledger that moved its panes.
type Happening struct {
	At      string           `json:"at"`
	Kind    string           `json:"kind"`
	Who     string           `json:"who"`
	Table   string           `json:"table,omitempty"`
	Pattern string           `json:"pattern,omitempty"`
	Blank   *report.SizeJSON `json:"blank,omitempty"`
	Sheets  int              `json:"sheets,omitempty"`
	Panes   int              `json:"panes"` // the change of the order's good panes
	Text    string           `json:"text"`

	at time.Time
}

// RecordOf looks an order up, with up to limit of its latest entries.
func RecordOf(db *archive.Archive, c *plant.Settings, id string, limit int) (Record, error) {
	order, err := db.Order(id)
	if order == nil {
		return Record{}, cmp.Or(err, fmt.Errorf("order %.200q is %w", id, plant.ErrUnknown))
	}
	piles, pilesErr := db.Piles(id)
	events, eventsErr := db.OrderEvents(id)
	entries, entriesErr := db.OrderEntries(id, limit)
	r := Record{Order: PlantOrderOf(*order, c), State: stateOf(*order), Earlier: piles.Count(), History: []Happening{}}
	r.Useless = piles.Count() - min(order.Cut, order.Quantity)
	for _, e := range events {
		r.History = append(r.History, Happening{Kind: e.Kind, Who: e.Who, Text: strings.TrimPrefix(e.Text, id+", "), at: e.At})
	}
	for _, e := range entries {
		r.History = append(r.History, happening(e, id, c.Unit))
		r.Earlier -= e.Gain(ledger.Good, id).Count + e.Gain(ledger.Surplus, id).Count + e.Gain(ledger.Obsolete, id).Count
	}
	slices.SortStableFunc(r.History, func(a, b Happening) int { return a.at.Compare(b.at) })
	for i, h := range r.History {
		r.History[i].At = moment(h.at, c)
	}
	return r, errors.Join(pilesErr, eventsErr, entriesErr)
}

func happening(e ledger.Entry, id string, unit glass.Unit) Happening {
	h := Happening{Kind: string(e.Kind), Who: e.Who, Table: e.Table, Pattern: e.Pattern, Panes: e.Gain(ledger.Good, id).Count, at: e.At}
	var sheets, cause string
	for _, move := range e.Moves {
		if move.From == ledger.Rack && move.To == ledger.Table {
			h.Blank = new(report.Size(move.Size, unit))
			h.Sheets += move.Amount.Count
			sheets = words.Counted(max(h.Sheets, -h.Sheets), "sheet") + " of " + move.Size.Text(unit)
		}
		if move.Order == id {
			cause = fmt.Sprintf("%s, %s", move.To, move.Size.Text(unit))
		}
	}
	switch e.Kind {
	case ledger.Made:
		h.Text = "stacked at the line"
	case ledger.Cut:
		h.Text = "cut " + sheets
	case ledger.Breakage:
		h.Text = "a pane broke"
	case ledger.Count:
		h.Text = "counted by hand"
	case ledger.WriteOff:
		h.Text = "written off: " + cause
	case ledger.WriteOn:
		h.Text = "no longer written off: " + cause
	default:
		h.Text = "took back " + cmp.Or(sheets, "a broken pane")
	}
	if e.Why != "" {
		h.Text += ": " + e.Why
	}
	return h
}

// ClosedTable returns closed orders as OrderTable does, with how and when they closed.
func ClosedTable(closed []Closed) History {
	orders := make([]Order, len(closed))
	for i, c := range closed {
		orders[i] = c.Order
	}
	h := OrderTable(orders)
	h.Columns = append(h.Columns, "state", "closed")
	for i, c := range closed {
		h.Rows[i] = append(h.Rows[i], c.State, c.Closed)
	}
	return h
}

// Minute writes a time of the API to the minute, or a date, for people.
func Minute(text string) string {
	if at, err := time.Parse(time.RFC3339, text); err == nil {
		return words.Moment(at, at.Location())
	}
	if day, err := time.Parse(time.DateOnly, text); err == nil {
		return words.Date(day)
	}
	return text
}
