package orders

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/store"
)

// Submitted is an order as it was sent.
type Submitted struct {
	glass.Order
	Revision    int64
	RotateUnset bool
	Note        string // on what of it was ignored
	Fault       error  // why it could not be read
}

// Outcome is what became of a submitted order.
type Outcome string

// The outcomes.
const (
	Accepted  Outcome = "accepted"
	Duplicate Outcome = "duplicate"
	Rejected  Outcome = "rejected"
)

// Result answers a submitted order.
type Result struct {
	ID       string
	Revision int64
	Outcome  Outcome
	Reason   string
	Order    store.Order // as it now stands, unless it was rejected
}

// AppliedWhole begins the reason of an order that was rejected for another's fault.
const AppliedWhole = "a message is applied whole"

// Sender is who submits orders.
type Sender struct {
	Name string
	// Local marks a planner. A planner's change always applies and takes no
	// revision number, since that would shadow the order system's next.
	Local bool
	// OnlyNew rejects an order whose id is taken by a different one.
	OnlyNew bool
}

// Submit applies some orders, all of them or none.
func (b *Book) Submit(orders []Submitted, from Sender) []Result {
	results := make([]Result, len(orders))
	bad := -1
	complete := slices.Clone(orders)
	for i := range complete {
		results[i] = Result{ID: orders[i].ID, Revision: orders[i].Revision, Outcome: Rejected}
		err := b.complete(&complete[i])
		if err = cmp.Or(err, b.mistaken(complete[i].Order, from)); err != nil {
			results[i].Reason = err.Error()
			bad = i
			b.journal.Log(journal.Rejected, from.Name, "order %.200q: %.500s", orders[i].ID, err)
		}
	}
	for i, order := range complete {
		if bad < 0 {
			results[i].Outcome, results[i].Reason = b.apply(order, orders[i].digest(), from)
			results[i].Reason = strings.Trim(results[i].Reason+"; "+order.Note, "; ")
			results[i].Order, _ = b.Find(order.ID)
		} else if results[i].Reason == "" {
			results[i].Reason = fmt.Sprintf("%s, and its order %d (%.200q) was rejected", AppliedWhole, bad+1, orders[bad].ID)
		}
	}
	return results
}

// BookFile applies the orders of a file from the inbox, all or none. Its ticket is stored with them.
func (b *Book) BookFile(ticket string, orders []Submitted) []Result {
	results := b.Submit(orders, Sender{Name: "inbox", Local: true})
	if results[0].Outcome != Rejected {
		b.record.LastFile = ticket
	}
	return results
}

// Booked reports whether the last file that was booked had a ticket.
func (b *Book) Booked(ticket string) bool { return b.record.LastFile == ticket }

// complete fills in what an order leaves out, and checks it.
func (b *Book) complete(o *Submitted) error {
	if o.Fault != nil {
		return o.Fault
	}
	if o.Quantity == 0 && o.Size == (glass.Size{}) { // A cancellation needs only its id.
		known, _ := b.Find(o.ID)
		known.ID = o.ID
		known.Quantity = 0
		o.Order = known.Order
		known.Size = glass.Size{Width: 1, Length: 1}
		return known.Validate()
	}
	g, err := b.settings.ChooseGlass(o.Glass)
	if err != nil {
		return err
	}
	o.Glass = g.Name
	if o.RotateUnset {
		o.Rotate = g.Rotate
	}
	o.Due = o.Due.UTC().Truncate(time.Millisecond)
	if o.Due.UnixMilli() == 0 {
		o.Due, o.DueIsTime = time.Time{}, false // As the store would have it.
	}
	return cmp.Or(o.Validate(), b.settings.Problem(g, []glass.Order{o.Order}).Validate())
}

// mistaken catches the slips of a planner who types an id.
func (b *Book) mistaken(order glass.Order, from Sender) error {
	if !from.Local {
		return nil
	}
	switch old, known := b.Find(order.ID); {
	case !known && order.Quantity == 0 && order.Size == glass.Size{}:
		return errors.New("there is no such order to cancel")
	case known && from.OnlyNew && old.Order != order:
		return errors.New("another order has or had this id")
	}
	return nil
}

func (b *Book) apply(o Submitted, digest uint64, from Sender) (Outcome, string) {
	old, known := b.Find(o.ID)
	next := store.Order{Order: o.Order, Revision: o.Revision, Local: from.Local && (old.Local || !known), Changed: b.journal.Now, Came: b.journal.Now}
	if old.Open() {
		next.Came = cmp.Or(old.Came, old.Changed)
	}
	switch {
	case from.Local && known && old.Order == o.Order:
		b.noteOrigin(o, b.origin(o.ID))
		return Duplicate, "nothing in it has changed"
	case from.Local:
		next.Revision = old.Revision
	case known && !old.Local && o.Revision <= old.Revision:
		return Duplicate, b.duplicate(o, digest, old, from)
	}
	var origin Origin
	if known {
		origin = b.origin(o.ID)
	}
	if !from.Local {
		origin = origin.seeing(digest)
	}
	b.noteOrigin(o, origin)
	if known && (plant.DueOf(old.Order) != plant.DueOf(o.Order) || old.Priority != o.Priority) {
		b.journal.Happened(journal.Happening{What: journal.UrgencyChanged})
	}
	if known {
		b.revise(old, func(order *store.Order) { *order = next }, from.Name)
	} else {
		b.saveOrder(next)
		b.noteRehearsed(o.ID)
		b.journal.Happened(journal.Happening{What: journal.OrderArrived, Glass: o.Glass, Order: next})
		b.journal.HappenedTo(o.Glass, journal.DemandGrew)
	}

	what := b.describe(o.Order)
	switch cut := b.open[o.ID].Cut; {
	case cut < old.Cut:
		what += fmt.Sprintf("; the %d cut at %s no longer count", old.Cut, old.Size.Text(b.settings.Unit))
	case cut > old.Cut:
		what += fmt.Sprintf("; the %d cut at this size count again", cut)
	}
	b.journal.LogOrder(journal.Order, from.Name, o.ID, next.Revision, what)
	if known && from.Local {
		return Accepted, b.replaced(old.Order, o.Order)
	}
	return Accepted, ""
}

// replaced tells a planner what an order was, and what of that is now gone.
func (b *Book) replaced(old, next glass.Order) string {
	text := fmt.Sprintf("it replaces %d of %s", old.Quantity, old.Size.Text(b.settings.Unit))
	switch {
	case next.Quantity == 0:
		text += ", and cancels the order"
	case !old.Due.IsZero() && next.Due.IsZero():
		text += ", and drops its due date"
	}
	return text
}

func (b *Book) describe(o glass.Order) string {
	if o.Quantity == 0 {
		return "cancelled"
	}
	text := fmt.Sprintf("%d of %s, %s", o.Quantity, o.Size.Text(b.settings.Unit), o.Glass)
	if o.Uncut {
		text += ", uncut"
	}
	return text
}
