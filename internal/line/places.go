package line

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"linectl/internal/plant"
)

// sparePlaces is how many places may wait to be cleared before one is used again, at a table with no limit.
const sparePlaces = 3

// Place is where a table racks the panes of one order. It is the order's until that
// closes, and then waits to be cleared.
type Place struct {
	Number int    `json:"Number"`
	Order  string `json:"Order"`
	Holds  bool   `json:"Holds,omitzero"`  // panes have been put there
	Before string `json:"Before,omitzero"` // a closed order, whose panes may still be there
	// FirstPiece is the piece number of the order's first pane in the table's batch.
	FirstPiece int `json:"FirstPiece,omitzero"`
}

// Places returns a table's rack places, by their numbers.
func (s *State) Places(table string) []Place { return s.floor.Places[table] }

// PlaceOf returns an order's place at a table; the zero Place if it has none.
func (s *State) PlaceOf(table, order string) Place {
	places := s.Places(table)
	if i := slices.IndexFunc(places, func(p Place) bool { return p.Order == order }); i >= 0 {
		return places[i]
	}
	return Place{}
}

func (s *State) setPlaces(table string, places []Place) {
	slices.SortFunc(places, func(a, b Place) int { return a.Number - b.Number })
	if slices.Equal(places, s.Places(table)) {
		return
	}
	s.floor.Places[table] = places
	placed := map[string]bool{}
	for _, all := range s.floor.Places {
		for _, place := range all {
			placed[place.Order] = true
		}
	}
	maps.DeleteFunc(s.floor.Pieces, func(id string, _ int) bool { return !placed[id] && !s.Orders.Get(id).Open() })
}

// placeBatch gives each order of a new batch its place, and numbers its panes. No two
// tables get the same numbers, and a recut gets a new one.
func (s *State) placeBatch(t Table) {
	places := s.keptPlaces(t)
	counts := plant.PanesByOrder(t.Batch.Pattern)
	for _, id := range plant.OrdersOn(t.Batch.Pattern) {
		places = s.withPlace(places, id)
		i := slices.IndexFunc(places, func(p Place) bool { return p.Order == id })
		last := max(s.floor.Pieces[id], s.Orders.Get(id).Cut-t.Done*counts[id])
		places[i].FirstPiece = last + 1
		s.floor.Pieces[id] = last + counts[id]*t.Batch.Count
	}
	s.setPlaces(t.Name, places)
}

// keptPlaces returns a copy of a table's places, without the empty ones that its batch does not need.
func (s *State) keptPlaces(t Table) []Place {
	var kept []Place
	counts := plant.PanesByOrder(t.Batch.Pattern)
	for _, place := range s.Places(t.Name) {
		switch {
		case place.Holds || t.Left() > 0 && counts[place.Order] > 0:
			kept = append(kept, place)
		case place.Before != "":
			kept = append(kept, Place{Number: place.Number, Order: place.Before, Holds: true})
		}
	}
	return kept
}

// withPlace gives an order the lowest place that is empty. Only where those run out does it get one that waits to be cleared.
func (s *State) withPlace(places []Place, id string) []Place {
	if slices.ContainsFunc(places, func(p Place) bool { return p.Order == id }) {
		return places
	}
	number := 1
	for slices.ContainsFunc(places, func(p Place) bool { return p.Number == number }) {
		number++
	}
	waiting := slices.DeleteFunc(slices.Clone(places), func(p Place) bool { return s.Orders.Get(p.Order).Open() })
	if len(waiting) > 0 && number > cmp.Or(s.Settings.OpenOrders, len(places)-len(waiting)+sparePlaces) {
		places[slices.Index(places, waiting[0])] = Place{Number: waiting[0].Number, Order: id, Before: waiting[0].Order}
		return places
	}
	return append(places, Place{Number: number, Order: id})
}

// followPlaces brings a table's places into line with what it has just done.
func (s *State) followPlaces(t Table) {
	if t.Done > 0 {
		places := slices.Clone(s.Places(t.Name))
		for _, id := range plant.OrdersOn(t.Batch.Pattern) {
			if t.Left() > 0 { // An undo may have brought back a sheet whose place was cleared.
				places = s.withPlace(places, id)
			}
			if i := slices.IndexFunc(places, func(p Place) bool { return p.Order == id }); i >= 0 {
				places[i].Holds = true
				places[i].Before = ""
			}
		}
		s.setPlaces(t.Name, places)
	}
	s.setPlaces(t.Name, s.keptPlaces(t))
}

// returnPieces takes back the numbers of some sheets at the end of a batch, unless another table has later ones.
func (s *State) returnPieces(t Table, sheets int) {
	for id, count := range plant.PanesByOrder(t.Batch.Pattern) {
		if first := s.PlaceOf(t.Name, id).FirstPiece; s.floor.Pieces[id] == first-1+count*t.Batch.Count {
			s.floor.Pieces[id] -= count * sheets
		}
	}
}

// PieceNumbers returns those of the panes on one sheet of a table's batch, counted from 0.
func (s *State) PieceNumbers(t Table, sheet int) []int {
	counts := plant.PanesByOrder(t.Batch.Pattern)
	next := map[string]int{}
	for id, count := range counts {
		// The place may have been cleared since the order was finished.
		next[id] = cmp.Or(s.PlaceOf(t.Name, id).FirstPiece, max(s.floor.Pieces[id]-count*t.Batch.Count, 0)+1) + sheet*count
	}
	numbers := make([]int, len(t.Batch.Panes))
	for i, pane := range t.Batch.Panes {
		numbers[i] = next[pane.Order]
		next[pane.Order]++
	}
	return numbers
}

// placeStarted gives places to what a database from before them has begun, and drops those of tables that are gone.
func (s *State) placeStarted() {
	maps.DeleteFunc(s.floor.Places, func(table string, _ []Place) bool { return !slices.Contains(s.Settings.Tables, table) })
	for _, name := range s.Settings.Tables {
		t := s.Tables[name]
		if t.Left() > 0 && len(s.Places(name)) == 0 {
			s.placeBatch(t)
		}
		s.followPlaces(t)
	}
}

// clearPlace notes that the panes of a closed order have been taken away.
func (s *State) clearPlace(t Table, number int) error {
	places := slices.Clone(s.Places(t.Name))
	i := slices.IndexFunc(places, func(p Place) bool { return p.Number == number })
	switch {
	case i < 0:
	case places[i].Before != "":
		places[i].Before = ""
	case s.Orders.Get(places[i].Order).Open():
		return fmt.Errorf("place %d is still needed for %s", number, places[i].Order)
	default:
		places[i].Holds = false
	}
	s.setPlaces(t.Name, places)
	s.setPlaces(t.Name, s.keptPlaces(t))
	return nil
}
