package tables

import (
	"slices"

	"linectl/cutter"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/store"
)

// seat gives the open orders of some panes a place at a table.
func (f *Floor) seat(table string, panes ...cutter.Pane) {
	for _, pane := range panes {
		if open := f.record.Open[table]; f.orders.Get(pane.Order).Open() && !slices.Contains(open, pane.Order) {
			f.record.Open[table] = append(slices.Clip(open), pane.Order)
		}
	}
}

// unseat takes some orders from a table, at which they have no panes after all.
func (f *Floor) unseat(table string, ids []string) {
	f.record.Open[table] = slices.DeleteFunc(slices.Clone(f.record.Open[table]), func(id string) bool { return slices.Contains(ids, id) })
	places := slices.Clone(f.Places(table))
	for i, place := range places {
		places[i].Holds = place.Holds && !slices.Contains(ids, place.Order)
	}
	f.setPlaces(table, places)
}

// Park frees the places of the orders for which why gives a reason, but for those on a started sheet.
// Their panes are to be moved.
func (f *Floor) Park(why func(store.Order) string) {
	for _, table := range f.settings.Tables {
		t := f.tables[table]
		for _, id := range f.record.Open[table] {
			if order := f.orders.Get(id); order.Open() && why(order) != "" && (t.Left() == 0 || plant.PanesByOrder(t.Batch.Pattern)[id] == 0) {
				f.park(table, order, why(order))
			}
		}
	}
}

func (f *Floor) park(table string, order store.Order, why string) {
	f.record.Open[table] = slices.DeleteFunc(slices.Clone(f.record.Open[table]), func(id string) bool { return id == order.ID })
	places := slices.Clone(f.Places(table))
	for i, place := range places {
		places[i].Parked = place.Parked || place.Order == order.ID
	}
	f.setPlaces(table, places)
	f.journal.LogOrder(journal.Cutting, journal.Daemon, order.ID, order.Revision, "parked at table "+table+", as "+why)
	f.journal.Happened(journal.Happening{What: journal.PlaceFreed, Glass: order.Glass, Order: order})
}

// OpenAt returns the orders that have a place at a table, with those of the sheets that it has started.
func (f *Floor) OpenAt(table string) []string {
	open := slices.Clone(f.record.Open[table])
	if t := f.tables[table]; t.Left() > 0 {
		open = append(open, plant.OrdersOn(t.Batch.Pattern, open...)...)
	}
	return slices.DeleteFunc(open, func(id string) bool { return !f.orders.Get(id).Open() })
}

// Vacate frees the places of an order that has closed.
func (f *Floor) Vacate(id string) {
	for table, open := range f.record.Open {
		if i := slices.Index(open, id); i >= 0 {
			f.record.Open[table] = slices.Concat(open[:i], open[i+1:])
		}
	}
}

// Room is what a table can take on now.
type Room struct {
	open  []string
	most  int // 0 for any number
	table plant.TableSettings
}

// RoomAt returns what a table can take on now.
func (f *Floor) RoomAt(table string) Room {
	return Room{f.OpenAt(table), f.settings.OpenOrders, f.settings.Table(table)}
}

// Opens returns how many orders a pattern would open at the table.
func (r Room) Opens(pattern cutter.Pattern) int { return len(plant.OrdersOn(pattern, r.open...)) }

// Takes reports whether the table may take a pattern. One that is over a lowered limit may still finish what it has.
func (r Room) Takes(pattern cutter.Pattern) bool {
	if r.most == 0 || !r.table.Takes(pattern.Blank) {
		return r.table.Takes(pattern.Blank)
	}
	more := r.Opens(pattern)
	return more == 0 || len(r.open)+more <= r.most
}
