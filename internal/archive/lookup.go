package archive

import (
	"cmp"
	"context"
	"slices"

	"linectl/internal/line/ledger"
	"linectl/internal/sqlfile"
	"linectl/store"
)

// ClosedOrders returns the latest finished or cancelled orders that match, newest first. It
// reads them all, so searches take turns, which leaves a core and the connections to the rest.
func (a *Archive) ClosedOrders(ctx context.Context, matches func(store.Order) bool, limit int) ([]store.Order, error) {
	select {
	case a.searching <- struct{}{}:
		defer func() { <-a.searching }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	type row struct{ store.Order }
	// A cancellation that overtook its order has no size, and is no order yet.
	table := sqlfile.Table[row]{
		Name: "(SELECT id, glass, customer, width, length, max(changed, coalesce(moved, 0)) AS closed FROM orders LEFT JOIN piles ON order_id = id WHERE NOT (" + sqlfile.OpenOrder + ") AND width > 0)",
		Fields: func(r *row) []any {
			return []any{&r.ID, &r.Glass, &r.Customer, &r.Size.Width, &r.Size.Length, sqlfile.Time(&r.Changed)}
		},
	}
	latest := func(orders []store.Order) []store.Order {
		slices.SortFunc(orders, func(a, b store.Order) int { return cmp.Or(b.Changed.Compare(a.Changed), cmp.Compare(a.ID, b.ID)) })
		return orders[:min(len(orders), limit)]
	}
	var found []store.Order
	err := a.db.Read(func(tx *sqlfile.Tx) {
		for closed := range table.Each(tx, "") {
			if ctx.Err() != nil {
				tx.Fail(ctx.Err())
				return
			}
			if matches(closed.Order) {
				found = append(found, closed.Order)
			}
			if len(found) > 2*limit {
				found = latest(found)
			}
		}
		found = latest(found)
		for i, closed := range found {
			order, err := exported(tx).Order(closed.ID)
			tx.Fail(err)
			if order != nil {
				found[i] = *order
				found[i].Changed = closed.Changed
			}
		}
	})
	return found, err
}

// OrderEntries returns the latest entries that have moved an order's panes, oldest first.
func (a *Archive) OrderEntries(id string, limit int) ([]ledger.Entry, error) {
	const latest = "SELECT DISTINCT entry FROM moves WHERE order_id = ? AND order_id != '' ORDER BY entry DESC LIMIT ?"
	return a.entries("WHERE id IN ("+latest+") ORDER BY id", id, limit)
}

// OrderEvents returns the history's lines about an order, oldest first.
func (a *Archive) OrderEvents(id string) ([]store.Event, error) {
	table := sqlfile.Table[store.Event]{Name: "(SELECT id, at, kind, who, text FROM events WHERE order_id = ? AND order_id != '')", Fields: func(e *store.Event) []any {
		return []any{&e.ID, sqlfile.Time(&e.At), &e.Kind, &e.Who, &e.Text}
	}}
	return table.Read(a.db, "ORDER BY id", id)
}
