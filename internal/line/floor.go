package line

import (
	"slices"

	"linectl/cutter"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
)

// Floor is what is stored of the tables, the ribbon and their paces.
type Floor struct {
	// Open lists by table the orders that it has cut panes for, and that are still open.
	Open      map[string][]string `json:"Open"`
	Places    map[string][]Place  `json:"Places"`    // by table
	Flaws     map[string][]Flaw   `json:"Flaws"`     // of each table's batch
	Pieces    map[string]int      `json:"Pieces"`    // the last piece number that each order has been given
	TablePace plant.Gauge         `json:"TablePace"` // in m²
}

// clone returns a copy with maps of its own. The slices are never changed in place.
func (f Floor) clone() Floor {
	f.Open = journal.Copied(f.Open)
	f.Places = journal.Copied(f.Places)
	f.Flaws = journal.Copied(f.Flaws)
	f.Pieces = journal.Copied(f.Pieces)
	return f
}

// seat gives the open orders of some panes a place at a table.
func (s *State) seat(table string, panes ...cutter.Pane) {
	for _, pane := range panes {
		if open := s.floor.Open[table]; s.Orders.Get(pane.Order).Open() && !slices.Contains(open, pane.Order) {
			s.floor.Open[table] = append(slices.Clip(open), pane.Order)
		}
	}
}

// vacate frees the places of an order that has closed.
func (s *State) vacate(id string) {
	without := func(ids []string) []string {
		i := slices.Index(ids, id)
		if i < 0 {
			return ids
		}
		return slices.Concat(ids[:i], ids[i+1:])
	}
	for table, open := range s.floor.Open {
		s.floor.Open[table] = without(open)
	}
}

// OpenAt returns the orders that have a place at a table, with those of the sheets that it has started.
func (s *State) OpenAt(table string) []string {
	open := slices.Clone(s.floor.Open[table])
	if t := s.Tables[table]; t.Left() > 0 {
		open = append(open, plant.OrdersOn(t.Batch.Pattern, open...)...)
	}
	return slices.DeleteFunc(open, func(id string) bool { return !s.Orders.Get(id).Open() })
}

// seats reports whether a table with some open orders has places for a pattern. One that
// is over a lowered limit may still finish what it has.
func (s *State) seats(open []string, pattern cutter.Pattern) bool {
	if s.Settings.OpenOrders == 0 {
		return true
	}
	more := len(plant.OrdersOn(pattern, open...))
	return more == 0 || len(open)+more <= s.Settings.OpenOrders
}
