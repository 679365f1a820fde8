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
func (b *Book) Rushed(id string) bool {
	return b.open[id].Open() && slices.Contains(b.record.Rushed, id)
}

// Parked reports whether a planner has set an order aside. It gets no pattern then.
func (b *Book) Parked(id string) bool { return slices.Contains(b.record.Parked, id) }

// Eager reports whether a planner has said that an order may not wait for partners.
func (b *Book) Eager(id string) bool { return slices.Contains(b.record.Eager, id) }

// Rush puts an open order ahead of all that are not rushed, or back in its place.
func (b *Book) Rush(id string, rushed bool, who string) error {
	return b.mark(&b.record.Rushed, id, rushed, "rushed", who)
}

// Park sets an open order aside, or has it planned again.
func (b *Book) Park(id string, parked bool, who string) error {
	return b.mark(&b.record.Parked, id, parked, "parked", who)
}

// EndWait keeps an open order from waiting for partners, or lets it wait again.
func (b *Book) EndWait(id string, ended bool, who string) error {
	return b.mark(&b.record.Eager, id, ended, "kept from waiting for partners", who)
}

// SetPriority changes that of an open order, and nothing else of it.
func (b *Book) SetPriority(id string, priority int, who string) error {
	order := b.open[id]
	if !order.Open() {
		return fmt.Errorf("order %.200q is %w, or not open", id, plant.ErrUnknown)
	}
	if order.Priority == priority {
		return nil
	}
	order.Priority, order.Changed = priority, b.journal.Now
	b.saveOrder(order)
	b.journal.LogOrder(journal.Order, who, id, order.Revision, fmt.Sprintf("priority %d", priority))
	b.journal.Happened(journal.Happening{What: journal.UrgencyChanged})
	return nil
}

// mark puts an order on one of the record's lists, or takes it off.
func (b *Book) mark(list *[]string, id string, marked bool, what, who string) error {
	order, open := b.open[id]
	if !open {
		return fmt.Errorf("order %.200q is %w, or not open", id, plant.ErrUnknown)
	}
	if slices.Contains(*list, id) == marked {
		return nil
	}
	*list = slices.DeleteFunc(slices.Clone(*list), func(other string) bool { return other == id })
	if marked {
		*list = append(*list, id)
	} else {
		what = "no longer " + what
	}
	b.journal.LogOrder(journal.Order, who, id, order.Revision, what)
	b.journal.HappenedTo(order.Glass, journal.DemandShrank)
	b.journal.Happened(journal.Happening{What: journal.UrgencyChanged})
	return nil
}

// forgetMarks drops those of closed orders. The last few that were rushed stay so, since their
// customers still wait if a pane has to be cut again.
func (b *Book) forgetMarks() {
	const keptRushed = 20
	closed := func(id string) bool { return !b.open[id].Open() }
	b.record.Parked = slices.DeleteFunc(slices.Clone(b.record.Parked), closed)
	b.record.Eager = slices.DeleteFunc(slices.Clone(b.record.Eager), closed)
	older := max(len(b.record.Rushed)-keptRushed, 0)
	b.record.Rushed = slices.Concat(slices.DeleteFunc(slices.Clone(b.record.Rushed[:older]), closed), b.record.Rushed[older:])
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
