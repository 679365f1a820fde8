package tables

import (
	"cmp"
	"maps"
	"slices"

	"linectl/internal/plant"
	"linectl/internal/words"
)

// sparePlaces is how many places may wait to be cleared before one is used again, at a table with no limit.
const sparePlaces = 3

// RackPlace is where a table racks the panes of one order. It is the order's until that
// closes or is parked, and then waits to be cleared.
type RackPlace struct {
	Number int    `json:"Number"`
	Order  string `json:"Order"`
	Holds  bool   `json:"Holds,omitzero"`  // panes have been put there
	Before string `json:"Before,omitzero"` // a closed or parked order, whose panes may still be there
	Parked bool   `json:"Parked,omitzero"` // its order is open, and has given it up
	// FirstPiece is the piece number of the order's first pane in the table's batch.
	FirstPiece int `json:"FirstPiece,omitzero"`
}

// Vacated reports a place whose panes are to be taken away.
func (f *Floor) Vacated(place RackPlace) bool {
	return place.Parked || !f.orders.Get(place.Order).Open()
}

// Places returns a table's rack places, by their numbers.
func (f *Floor) Places(table string) []RackPlace { return f.record.Places[table] }

// PlaceOf returns an order's place at a table; the zero RackPlace if it has none.
func (f *Floor) PlaceOf(table, order string) RackPlace {
	places := f.Places(table)
	if i := slices.IndexFunc(places, func(p RackPlace) bool { return p.Order == order }); i >= 0 {
		return places[i]
	}
	return RackPlace{}
}

func (f *Floor) setPlaces(table string, places []RackPlace) {
	slices.SortFunc(places, func(a, b RackPlace) int { return a.Number - b.Number })
	if slices.Equal(places, f.Places(table)) {
		return
	}
	f.record.Places[table] = places
	placed := map[string]bool{}
	for _, all := range f.record.Places {
		for _, place := range all {
			placed[place.Order] = true
		}
	}
	maps.DeleteFunc(f.record.Pieces, func(id string, _ int) bool { return !placed[id] && !f.orders.Get(id).Open() })
}

// placeBatch gives each order of a new batch its place, and numbers its panes. No two
// tables get the same numbers, and a recut gets a new one.
func (f *Floor) placeBatch(t Table) {
	places := f.keptPlaces(t)
	counts := plant.PanesByOrder(t.Batch.Pattern)
	for _, id := range plant.OrdersOn(t.Batch.Pattern) {
		places = f.withPlace(places, id)
		i := slices.IndexFunc(places, func(p RackPlace) bool { return p.Order == id })
		last := max(f.record.Pieces[id], f.orders.Get(id).Cut-t.Done*counts[id])
		places[i].FirstPiece = last + 1
		places[i].Parked = false
		f.record.Pieces[id] = last + counts[id]*t.Batch.Count
	}
	f.setPlaces(t.Name, places)
}

// keptPlaces returns a copy of a table's places, without the empty ones that its batch does not need.
func (f *Floor) keptPlaces(t Table) []RackPlace {
	var kept []RackPlace
	counts := plant.PanesByOrder(t.Batch.Pattern)
	for _, place := range f.Places(t.Name) {
		switch {
		case place.Holds || t.Left() > 0 && counts[place.Order] > 0:
			kept = append(kept, place)
		case place.Before != "":
			kept = append(kept, RackPlace{Number: place.Number, Order: place.Before, Holds: true, Parked: f.orders.Get(place.Before).Open()})
		}
	}
	return kept
}

// withPlace gives an order the lowest place that is empty. Only where those run out does it get one that waits to be cleared.
func (f *Floor) withPlace(places []RackPlace, id string) []RackPlace {
	if slices.ContainsFunc(places, func(p RackPlace) bool { return p.Order == id }) {
		return places
	}
	number := 1
	for slices.ContainsFunc(places, func(p RackPlace) bool { return p.Number == number }) {
		number++
	}
	waiting := slices.DeleteFunc(slices.Clone(places), func(p RackPlace) bool { return !f.Vacated(p) })
	if len(waiting) > 0 && number > cmp.Or(f.settings.OpenOrders, len(places)-len(waiting)+sparePlaces) {
		places[slices.Index(places, waiting[0])] = RackPlace{Number: waiting[0].Number, Order: id, Before: waiting[0].Order}
		return places
	}
	return append(places, RackPlace{Number: number, Order: id})
}

// followPlaces brings a table's places into line with what it has just done.
func (f *Floor) followPlaces(t Table) {
	if t.Done > 0 {
		places := slices.Clone(f.Places(t.Name))
		for _, id := range plant.OrdersOn(t.Batch.Pattern) {
			if t.Left() > 0 { // An undo may have brought back a sheet whose place was cleared.
				places = f.withPlace(places, id)
			}
			if i := slices.IndexFunc(places, func(p RackPlace) bool { return p.Order == id }); i >= 0 {
				places[i].Parked = places[i].Parked && !slices.Contains(f.OpenAt(t.Name), id)
				places[i].Holds = true
				places[i].Before = ""
			}
		}
		f.setPlaces(t.Name, places)
	}
	f.setPlaces(t.Name, f.keptPlaces(t))
}

// returnPieces takes back the numbers of some sheets at the end of a batch, unless another table has later ones.
func (f *Floor) returnPieces(t Table, sheets int) {
	for id, count := range plant.PanesByOrder(t.Batch.Pattern) {
		if first := f.PlaceOf(t.Name, id).FirstPiece; f.record.Pieces[id] == first-1+count*t.Batch.Count {
			f.record.Pieces[id] -= count * sheets
		}
	}
}

// PieceNumbers returns those of the panes on one sheet of a table's batch, counted from 0.
func (f *Floor) PieceNumbers(t Table, sheet int) []int {
	counts := plant.PanesByOrder(t.Batch.Pattern)
	next := map[string]int{}
	for id, count := range counts {
		// The place may have been cleared since the order was finished.
		next[id] = cmp.Or(f.PlaceOf(t.Name, id).FirstPiece, max(f.record.Pieces[id]-count*t.Batch.Count, 0)+1) + sheet*count
	}
	numbers := make([]int, len(t.Batch.Panes))
	for i, pane := range t.Batch.Panes {
		numbers[i] = next[pane.Order]
		next[pane.Order]++
	}
	return numbers
}

// PlaceStarted gives places to what a database from before them has begun, and drops those of tables that are gone.
func (f *Floor) PlaceStarted() {
	maps.DeleteFunc(f.record.Places, func(table string, _ []RackPlace) bool { return !slices.Contains(f.settings.Tables, table) })
	for _, name := range f.settings.Tables {
		t := f.tables[name]
		if t.Left() > 0 && len(f.Places(name)) == 0 {
			f.placeBatch(t)
		}
		f.followPlaces(t)
	}
}

// clearPlace notes that the panes of a closed or parked order have been taken away.
func (f *Floor) clearPlace(t Table, number int) error {
	places := slices.Clone(f.Places(t.Name))
	i := slices.IndexFunc(places, func(p RackPlace) bool { return p.Number == number })
	switch {
	case i < 0:
	case places[i].Before != "":
		places[i].Before = ""
	case !f.Vacated(places[i]):
		return words.Say("place %d is still needed for %s: leave its panes there", number, places[i].Order)
	default:
		places[i].Holds = false
	}
	f.setPlaces(t.Name, places)
	f.setPlaces(t.Name, f.keptPlaces(t))
	return nil
}
