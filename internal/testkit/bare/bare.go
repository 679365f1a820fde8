// Package bare gives one part of the line what it needs to be tested alone, with no database.
package bare

import (
	"slices"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/config"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/line/orders"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/store"
)

const configuration = `
[line]
name = "test"
blanks = 2
width = [1000, 3210]
length = [1000, 3210]
tables = ["1", "2"]
open_orders = 1
[shifts]
zone = "UTC"
[[glass]]
name = "clear"
code = 1
`

// Line is the shared parts of a line of clear glass, two hours into a shift. Nothing is ever flushed.
type Line struct {
	Settings *plant.Settings
	Journal  *journal.Journal
	Ledger   *ledger.Ledger
	Orders   *orders.Book
	heard    []journal.What
}

// New returns a line that has no orders and no glass.
func New(t testing.TB) *Line {
	t.Helper()
	c, err := config.Parse("test.toml", []byte(configuration))
	testkit.Must(t, err)
	l := &Line{Settings: &c.Settings, Ledger: ledger.Open(ledger.Balances{Shift: 1}, nothing{})}
	now := time.Date(2027, 3, 22, 8, 0, 0, 0, time.UTC)
	l.Journal = journal.Open(store.Line{}, journal.Record{}, now, func(h journal.Happening) { l.heard = append(l.heard, h.What) })
	l.Journal.Shift = store.Shift{ID: 1, Began: now.Add(-2 * time.Hour), Ends: now.Add(6 * time.Hour)}
	l.Orders = orders.Open(l.Settings, l.Journal, l.Ledger, nothing{}, orders.Stored{})
	return l
}

// WantHeard fails a test unless just these happenings have come since the last call.
func (l *Line) WantHeard(t testing.TB, want ...journal.What) {
	t.Helper()
	if !slices.Equal(l.heard, want) {
		t.Errorf("heard %v, want %v", l.heard, want)
	}
	l.heard = nil
}

// Order returns an order for panes of 1000 × 1000.
func Order(id string, revision int64, quantity int) orders.Submitted {
	return orders.Submitted{Order: glass.Order{ID: id, Glass: "clear", Size: sample.MM(1000, 1000), Quantity: quantity}, Revision: revision}
}

// nothing is an empty archive.
type nothing struct{}

func (nothing) Order(string) (*store.Order, error)    { return nil, nil }
func (nothing) Origin(string) (orders.Origin, error)  { return orders.Origin{}, nil }
func (nothing) Piles(string) (ledger.Piles, error)    { return nil, nil }
func (nothing) Figures(int64) (ledger.Figures, error) { return nil, nil }
func (nothing) Counts(int64) ([]ledger.Entry, error)  { return nil, nil }
