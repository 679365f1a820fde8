package orders

import (
	"fmt"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
)

// Urgency is how soon an order is wanted.
type Urgency struct {
	Rush     int // its place among the rushed orders, from 1; 0 if it is not rushed
	Deadline calendar.When
}

// Urgency returns how soon an order is wanted.
func (b *Book) Urgency(order glass.Order) Urgency {
	return Urgency{slices.Index(b.record.Rushed, order.ID) + 1, b.Deadline(order)}
}

// Deadline returns when an order is late.
func (b *Book) Deadline(order glass.Order) calendar.When {
	return plant.DueOf(order).Deadline(b.settings.Shifts.Location)
}

// Rushed reports whether a planner has put an order ahead of all others.
func (b *Book) Rushed(id string) bool { return slices.Contains(b.record.Rushed, id) }

// Rush puts an open order ahead of all that are not rushed, or back in its place.
func (b *Book) Rush(id string, rushed bool, who string) error {
	order, open := b.open[id]
	if !open {
		return fmt.Errorf("order %.200q is %w, or not open", id, plant.ErrUnknown)
	}
	if b.Rushed(id) == rushed {
		return nil
	}
	b.record.Rushed = slices.DeleteFunc(slices.Clone(b.record.Rushed), func(other string) bool { return other == id })
	what := "no longer rushed"
	if rushed {
		b.record.Rushed = append(b.record.Rushed, id)
		what = "rushed"
	}
	b.journal.LogOrder(journal.Order, who, id, order.Revision, what)
	b.journal.HappenedTo(order.Glass, journal.DemandShrank)
	b.journal.Happened(journal.Happening{What: journal.UrgencyChanged})
	return nil
}

// Soonest returns the order of a pattern's that is due first.
func (b *Book) Soonest(pattern cutter.Pattern) (soonest glass.Order) {
	for _, pane := range pattern.Panes {
		if order := b.open[pane.Order].Order; b.Deadline(order).Compare(b.Deadline(soonest)) < 0 {
			soonest = order
		}
	}
	return soonest
}
