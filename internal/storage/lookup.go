package storage

import (
	"linectl/internal/database"
	"linectl/internal/line"
	"linectl/internal/line/ledger"
	"linectl/store"
)

// ClosedOrders returns the latest finished or cancelled orders that match, newest first.
func (s *Store) ClosedOrders(matches func(store.Order) bool, limit int) ([]store.Order, error) {
	type row struct{ store.Order }
	// A cancellation that overtook its order has no size, and is no order yet.
	table := database.Table[row]{
		Name: "(SELECT id, glass, customer, width, length, max(changed, coalesce(moved, 0)) AS closed FROM orders LEFT JOIN piles ON order_id = id WHERE cut >= quantity AND width > 0)",
		Fields: func(r *row) []any {
			return []any{&r.ID, &r.Glass, &r.Customer, &r.Size.Width, &r.Size.Length, database.Time(&r.Changed)}
		},
	}
	var orders []store.Order
	err := s.db.Read(func(tx *database.Tx) {
		for _, closed := range table.Get(tx, "ORDER BY closed DESC, id") {
			if len(orders) == limit || !matches(closed.Order) {
				continue
			}
			order, err := exported(tx).Order(closed.ID)
			tx.Fail(err)
			if order != nil {
				order.Changed = closed.Changed
				orders = append(orders, *order)
			}
		}
	})
	return orders, err
}

// OrderEntries returns the latest entries that have moved an order's panes, oldest first.
func (s *Store) OrderEntries(id string, limit int) ([]ledger.Entry, error) {
	const latest = "SELECT DISTINCT entry FROM moves WHERE order_id = ? AND order_id != '' ORDER BY entry DESC LIMIT ?"
	return s.entries("WHERE id IN ("+latest+") ORDER BY id", id, limit)
}

// OrderEvents returns the history's lines about an order, oldest first.
func (s *Store) OrderEvents(id string) ([]store.Event, error) {
	table := database.Table[store.Event]{Name: "events INDEXED BY events_of_orders", Fields: func(e *store.Event) []any {
		return []any{&e.ID, database.Time(&e.At), &e.Kind, &e.Who, &e.Text}
	}}
	// A revision's number follows the prefix, and ':' sorts just after the digits.
	prefix := line.EventPrefix(id)
	return table.Read(s.db, "WHERE kind IN ('order', 'duplicate') AND text BETWEEN ? AND ? ORDER BY id", prefix, prefix+":")
}
