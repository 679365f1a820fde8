package tables

import (
	"slices"

	"linectl/cutter"
	"linectl/internal/plant"
)

// seat gives the open orders of some panes a place at a table.
func (f *Floor) seat(table string, panes ...cutter.Pane) {
	for _, pane := range panes {
		if open := f.record.Open[table]; f.orders.Get(pane.Order).Open() && !slices.Contains(open, pane.Order) {
			f.record.Open[table] = append(slices.Clip(open), pane.Order)
		}
	}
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
	open []string
	most int // 0 for any number
}

// RoomAt returns what a table can take on now.
func (f *Floor) RoomAt(table string) Room { return Room{f.OpenAt(table), f.settings.OpenOrders} }

// Opens returns how many orders a pattern would open at the table.
func (r Room) Opens(pattern cutter.Pattern) int { return len(plant.OrdersOn(pattern, r.open...)) }

// Takes reports whether the table may take a pattern. One that is over a lowered limit may still finish what it has.
func (r Room) Takes(pattern cutter.Pattern) bool {
	if r.most == 0 {
		return true
	}
	more := r.Opens(pattern)
	return more == 0 || len(r.open)+more <= r.most
}
