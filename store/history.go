package store

import (
	"time"

	"linectl/internal/sqlfile"
)

// Order returns the order with an id, open or not, and nil if there is none.
func (s *Store) Order(id string) (*Order, error) {
	orders, err := orderTable().Read(s.db(), "WHERE id = ?", id)
	if len(orders) == 0 {
		return nil, err
	}
	return &orders[0], err
}

// Events returns the latest events of a kind, or of any if it is "", newest first.
func (s *Store) Events(kind string, limit int) ([]Event, error) {
	if kind == "" {
		return eventTable().Read(s.db(), "ORDER BY id DESC LIMIT ?", limit)
	}
	return eventTable().Read(s.db(), "WHERE kind = ? ORDER BY id DESC LIMIT ?", kind, limit)
}

// Plans returns the latest sets of sizes adopted, newest first.
func (s *Store) Plans(limit int) ([]Plan, error) {
	return planTable().Read(s.db(), "ORDER BY id DESC LIMIT ?", limit)
}

// Recipes returns the latest recipes, newest first.
func (s *Store) Recipes(limit int) ([]Recipe, error) {
	return recipeTable().Read(s.db(), "ORDER BY id DESC LIMIT ?", limit)
}

// Shifts returns the latest shifts, newest first.
func (s *Store) Shifts(limit int) ([]Shift, error) {
	return shiftTable().Read(s.db(), "ORDER BY id DESC LIMIT ?", limit)
}

// Prune removes some of the events, recipes and closed runs from before a time:
// few enough not to hold up an order, so call it regularly. Orders stay, so that
// an old message is always known for a duplicate; so do plans and shifts.
func (s *Store) Prune(before time.Time) error {
	const oldest = " ORDER BY id LIMIT 5000)"
	return s.db().Write(func(tx *sqlfile.Tx) {
		limit := sqlfile.Time(&before)
		tx.Exec("DELETE FROM events WHERE at < ? AND id IN (SELECT id FROM events"+oldest, limit)
		tx.Exec("DELETE FROM runs WHERE closed BETWEEN 1 AND ? AND id IN (SELECT id FROM runs"+oldest, limit)
		tx.Exec("DELETE FROM recipes WHERE at < ? AND id < (SELECT max(id) FROM recipes) AND id IN (SELECT id FROM recipes"+oldest, limit)
	})
}
