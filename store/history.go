package store

import "time"

func read[T any](s *Store, t table[T], where string, args ...any) (records []T, err error) {
	err = transact(s.readers, func(tx *transaction) { records = t.get(tx, where, args...) })
	return records, err
}

// Order returns the order with an id, open or not, and nil if there is none.
func (s *Store) Order(id string) (*Order, error) {
	orders, err := read(s, orderTable(), "WHERE id = ?", id)
	if len(orders) == 0 {
		return nil, err
	}
	return &orders[0], err
}

// Events returns the latest events of a kind, or of any if it is "", newest first.
func (s *Store) Events(kind string, limit int) ([]Event, error) {
	if kind == "" {
		return read(s, eventTable(), "ORDER BY id DESC LIMIT ?", limit)
	}
	return read(s, eventTable(), "WHERE kind = ? ORDER BY id DESC LIMIT ?", kind, limit)
}

// Plans returns the latest sets of sizes adopted, newest first.
func (s *Store) Plans(limit int) ([]Plan, error) {
	return read(s, planTable(), "ORDER BY id DESC LIMIT ?", limit)
}

// Recipes returns the latest recipes, newest first.
func (s *Store) Recipes(limit int) ([]Recipe, error) {
	return read(s, recipeTable(), "ORDER BY id DESC LIMIT ?", limit)
}

// Shifts returns the latest shifts, newest first.
func (s *Store) Shifts(limit int) ([]Shift, error) {
	return read(s, shiftTable(), "ORDER BY id DESC LIMIT ?", limit)
}

// Prune removes some of the events, recipes and closed runs from before a time:
// few enough not to hold up an order, so call it regularly. Orders stay, so that
// an old message is always known for a duplicate; so do plans and shifts.
func (s *Store) Prune(before time.Time) error {
	const oldest = " ORDER BY id LIMIT 5000)"
	return transact(s.writer, func(tx *transaction) {
		limit := instant{&before}
		tx.exec("DELETE FROM events WHERE at < ? AND id IN (SELECT id FROM events"+oldest, limit)
		tx.exec("DELETE FROM runs WHERE closed BETWEEN 1 AND ? AND id IN (SELECT id FROM runs"+oldest, limit)
		tx.exec("DELETE FROM recipes WHERE at < ? AND id < (SELECT max(id) FROM recipes) AND id IN (SELECT id FROM recipes"+oldest, limit)
	})
}
