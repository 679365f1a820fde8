package orders

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/store"
)

const (
	// inTransit is how old a snapshot may be that does not say when it was taken.
	inTransit = 10 * time.Minute
	// fewOrders is how many orders a snapshot may cancel unconfirmed, however small the book.
	fewOrders = 3
)

// Snapshot is the order system's whole book.
type Snapshot struct {
	Sequence int64
	Taken    time.Time // if known
	Confirm  bool      // it is meant to cancel most of the book
	Orders   []Submitted
}

// ApplySnapshot applies a snapshot's orders, and cancels the open orders that it
// lacks. It spares those that planners entered, and those that changed after it
// was taken. It returns the orders' results; an error means that it changed nothing.
func (b *Book) ApplySnapshot(snapshot Snapshot, from Sender) ([]Result, error) {
	if snapshot.Sequence <= b.snapshot {
		return nil, fmt.Errorf("it is %w: its sequence must be above %d", plant.ErrStale, b.snapshot)
	}
	listed := map[string]bool{}
	for _, order := range snapshot.Orders {
		listed[order.ID] = true
	}
	// A local time without its zone can lie ahead, and would cancel what came after it.
	var remark string
	if snapshot.Taken.After(b.journal.Now) {
		remark = fmt.Sprintf("; it is taken to have no time, as %s lies in the future", snapshot.Taken.Format(time.RFC3339))
		snapshot.Taken = time.Time{}
	}
	taken := cmp.Or(snapshot.Taken, b.journal.Now.Add(-inTransit))
	var missing []store.Order
	var theirs, spared int
	for _, order := range b.Sorted() {
		switch {
		case order.Local || !order.Open():
			continue
		case listed[order.ID]:
		case order.Changed.Before(taken) || snapshot.Confirm && snapshot.Taken.IsZero():
			missing = append(missing, order)
		default:
			spared++
		}
		theirs++
	}
	if lacks := len(missing) + spared; 2*lacks > theirs && !snapshot.Confirm && (lacks > fewOrders || len(snapshot.Orders) == 0) {
		return nil, fmt.Errorf(`it lacks %d of the %d open orders; if they are really cancelled, send it again with "confirm": true`, lacks, theirs)
	}
	results := b.Submit(snapshot.Orders, from)
	if len(results) > 0 && results[0].Outcome == Rejected {
		return results, errors.New("some of its orders were rejected")
	}
	for _, order := range missing {
		b.setAside(order, from.Name, fmt.Sprintf("cancelled, as snapshot %d lacks it", snapshot.Sequence))
		results = append(results, Result{order.ID, order.Revision, Accepted, "cancelled, as the snapshot lacks it", b.open[order.ID]})
	}
	b.snapshot = snapshot.Sequence
	b.journal.HasAllOrders(snapshot.Taken)
	b.journal.Log(journal.Snapshot, from.Name, "snapshot %d: %d orders; of those it lacks, %d are cancelled and %d are newer and stay%s",
		snapshot.Sequence, len(snapshot.Orders), len(missing), spared, remark)
	return results, nil
}

// setAside cancels an order so that the order system can restore it by sending it as it was.
func (b *Book) setAside(order store.Order, who, why string) {
	b.journal.LogOrder(journal.Order, who, order.ID, order.Revision, why)
	b.revise(order, func(o *store.Order) {
		o.Quantity = 0
		o.Revision--
		o.Changed = b.journal.Now
	}, who)
}

// ReplaySnapshot takes what is news from a retained snapshot. That may be of any age, so it cancels nothing.
func (b *Book) ReplaySnapshot(snapshot Snapshot, from Sender) []Result {
	if snapshot.Sequence <= b.snapshot {
		return nil
	}
	return b.Submit(b.News(snapshot.Orders), from)
}
