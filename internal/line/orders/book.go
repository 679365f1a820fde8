// Package orders is the order book: what has been ordered, in which revision, and what is still owed.
package orders

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/store"
)

// Archive holds the orders that the book does not keep at hand.
type Archive interface {
	// Order returns an order, open or not; nil if there never was one.
	Order(id string) (*store.Order, error)
	Origin(id string) (Origin, error)
}

// Record is what is stored of the book, beside its orders. Its slices are never changed in place.
type Record struct {
	Rushed       []string `json:"Rushed"`            // in the order of asking
	Parked       []string `json:"Parked"`            // that a planner has set aside
	Eager        []string `json:"Eager"`             // whose wait for partners a planner has ended
	Rehearsed    []string `json:"Rehearsed"`         // the orders that first came in a dry run
	LastFile     string   `json:"LastFile,omitzero"` // the ticket of the last one booked from the inbox
	StaleSession bool     `json:"StaleSession"`      // what the broker has kept for us is from before going live
}

// Stored is what a book opens with.
type Stored struct {
	Open     []store.Order
	Snapshot int64 // the sequence number of the last one applied
	Record   Record
}

// Change is the orders that are to be stored.
type Change struct {
	Orders  []store.Order
	Origins map[string]Origin
}

// Book is the open orders, and any that has closed since DropClosed.
type Book struct {
	settings *plant.Settings
	journal  *journal.Journal
	ledger   *ledger.Ledger
	archive  Archive

	open     map[string]store.Order
	snapshot int64
	record   Record
	change   Change
}

// Open returns a book as it was stored.
func Open(settings *plant.Settings, j *journal.Journal, l *ledger.Ledger, archive Archive, stored Stored) *Book {
	b := &Book{settings: settings, journal: j, ledger: l, archive: archive, open: map[string]store.Order{}, snapshot: stored.Snapshot, record: stored.Record}
	for _, order := range stored.Open {
		b.open[order.ID] = order
	}
	return b
}

// Clone returns a copy that writes to another journal and ledger.
func (b *Book) Clone(j *journal.Journal, l *ledger.Ledger) *Book {
	return &Book{settings: b.settings, journal: j, ledger: l, archive: b.archive, open: maps.Clone(b.open), snapshot: b.snapshot, record: b.record}
}

// Record returns what is stored of the book.
func (b *Book) Record() Record { return b.record }

// LastSnapshot returns the sequence number of the last snapshot applied.
func (b *Book) LastSnapshot() int64 { return b.snapshot }

// TakeChange returns what has changed since the last call.
func (b *Book) TakeChange() Change {
	change := b.change
	b.change = Change{}
	return change
}

// DropClosed takes the orders that have closed out of the book, and returns them.
func (b *Book) DropClosed() (ids []string) {
	for _, changed := range b.change.Orders {
		if order, known := b.open[changed.ID]; known && !order.Open() {
			delete(b.open, order.ID)
			ids = append(ids, order.ID)
			b.journal.Happened(journal.Happening{What: journal.OrderClosed, Glass: order.Glass, Order: order})
		}
	}
	if len(ids) > 0 {
		b.forgetMarks()
	}
	return ids
}

// Get returns an order in the book; the zero Order, which is not open, for any other.
func (b *Book) Get(id string) store.Order { return b.open[id] }

// Len returns how many orders the book has.
func (b *Book) Len() int { return len(b.open) }

// All returns the book's orders, in no order.
func (b *Book) All() iter.Seq[store.Order] { return maps.Values(b.open) }

// Sorted returns the book's orders, those due soonest first.
func (b *Book) Sorted() []store.Order {
	return slices.SortedFunc(b.All(), func(a, b store.Order) int { return Sooner(a.Order, b.Order) })
}

// Sooner orders two orders by their due dates, and then their ids.
func Sooner(a, b glass.Order) int {
	return cmp.Or(calendar.At(a.Due).Compare(calendar.At(b.Due)), cmp.Compare(a.ID, b.ID))
}

// Find looks in the book, then in the archive.
func (b *Book) Find(id string) (order store.Order, known bool) {
	if order, open := b.open[id]; open {
		return order, true
	}
	closed, err := b.archive.Order(id)
	b.journal.Fail(err)
	if closed == nil {
		return store.Order{}, false
	}
	return *closed, true
}

// Owed returns, by order, the panes of a glass that are still to be cut.
func (b *Book) Owed(name string) map[string]int {
	owed := map[string]int{}
	for id, order := range b.open {
		if order.Glass == name && !order.Uncut {
			owed[id] = order.Owed()
		}
	}
	return owed
}

// Uncut returns the open orders of a glass that are sold uncut, in no order.
func (b *Book) Uncut(name string) (orders []store.Order) {
	for _, order := range b.open {
		if order.Uncut && order.Glass == name && order.Open() {
			orders = append(orders, order)
		}
	}
	return orders
}

// Demand turns counts of panes into orders, those due soonest first.
func (b *Book) Demand(wanted map[string]int) []glass.Order {
	var orders []glass.Order
	for id, count := range wanted {
		if order := b.open[id].Order; count > 0 {
			order.Quantity = count
			orders = append(orders, order)
		}
	}
	slices.SortFunc(orders, Sooner)
	return orders
}

func (b *Book) saveOrder(order store.Order) {
	b.open[order.ID] = order
	b.change.Orders = append(b.change.Orders, order)
}
