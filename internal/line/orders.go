package line

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/line/journal"
	"linectl/store"
)

// Submitted is an order as it was sent.
type Submitted struct {
	glass.Order
	Revision    int64
	RotateUnset bool
	Fault       error // why it could not be read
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
func (s *State) Submit(orders []Submitted, from Sender) []Result {
	results := make([]Result, len(orders))
	bad := -1
	complete := slices.Clone(orders)
	for i := range complete {
		results[i] = Result{ID: orders[i].ID, Revision: orders[i].Revision, Outcome: Rejected}
		err := s.complete(&complete[i])
		if err = cmp.Or(err, s.mistaken(complete[i].Order, from)); err != nil {
			results[i].Reason = err.Error()
			bad = i
			s.Log(journal.Rejected, from.Name, "order %.200q: %.500s", orders[i].ID, err)
		}
	}
	for i, order := range complete {
		if bad < 0 {
			results[i].Outcome, results[i].Reason = s.apply(order, orders[i].digest(), from)
			results[i].Order, _ = s.order(order.ID)
		} else if results[i].Reason == "" {
			results[i].Reason = fmt.Sprintf("%s, and its order %d (%.200q) was rejected", AppliedWhole, bad+1, orders[bad].ID)
		}
	}
	return results
}

// complete fills in what an order leaves out, and checks it.
func (s *State) complete(o *Submitted) error {
	if o.Fault != nil {
		return o.Fault
	}
	if o.Quantity == 0 && o.Size == (glass.Size{}) { // A cancellation needs only its id.
		known, _ := s.order(o.ID)
		known.ID = o.ID
		known.Quantity = 0
		o.Order = known.Order
		known.Size = glass.Size{Width: 1, Length: 1}
		return known.Validate()
	}
	g, err := s.Type(o.Glass)
	if err != nil {
		return err
	}
	o.Glass = g.Name
	if o.RotateUnset {
		o.Rotate = g.Settings.Rotate
	}
	o.Due = o.Due.UTC().Truncate(time.Millisecond)
	if o.Due.UnixMilli() == 0 {
		o.Due = time.Time{} // As the store would have it.
	}
	return cmp.Or(o.Validate(), s.problem(g, []glass.Order{o.Order}, nil).Validate())
}

// mistaken catches the slips of a planner who types an id.
func (s *State) mistaken(order glass.Order, from Sender) error {
	if !from.Local {
		return nil
	}
	switch old, known := s.order(order.ID); {
	case !known && order.Quantity == 0 && order.Size == glass.Size{}:
		return errors.New("there is no such order to cancel")
	case known && from.OnlyNew && old.Order != order:
		return errors.New("another order has or had this id")
	}
	return nil
}

func (s *State) apply(o Submitted, digest uint64, from Sender) (Outcome, string) {
	old, known := s.order(o.ID)
	next := store.Order{Order: o.Order, Revision: o.Revision, Local: from.Local && (old.Local || !known), Changed: s.Now}
	switch {
	case from.Local && known && old.Order == o.Order:
		s.noteOrigin(o, s.origin(o.ID))
		return Duplicate, "nothing in it has changed"
	case from.Local:
		next.Revision = old.Revision
	case known && !old.Local && o.Revision <= old.Revision:
		return Duplicate, s.duplicate(o, digest, old, from)
	}
	var origin Origin
	if known {
		origin = s.origin(o.ID)
	}
	if !from.Local {
		origin = origin.seeing(digest)
	}
	s.noteOrigin(o, origin)
	if known && !old.Due.Equal(o.Due) {
		s.Happened(journal.Happening{What: journal.UrgencyChanged})
	}
	if known {
		s.revise(old, func(order *store.Order) { *order = next }, from.Name)
	} else {
		s.saveOrder(next)
		s.noteRehearsed(o.ID)
		s.HappenedTo(o.Glass, journal.OrderArrived)
		s.HappenedTo(o.Glass, journal.DemandGrew)
	}

	what := s.describe(o.Order)
	switch cut := s.Orders[o.ID].Cut; {
	case cut < old.Cut:
		what += fmt.Sprintf("; the %d cut at %s no longer count", old.Cut, s.size(old.Size))
	case cut > old.Cut:
		what += fmt.Sprintf("; the %d cut at this size count again", cut)
	}
	s.LogOrder(journal.Order, from.Name, o.ID, next.Revision, what)
	if known && from.Local {
		return Accepted, s.replaced(old.Order, o.Order)
	}
	return Accepted, ""
}

// replaced tells a planner what an order was, and what of that is now gone.
func (s *State) replaced(old, next glass.Order) string {
	text := fmt.Sprintf("it replaces %d of %s", old.Quantity, s.size(old.Size))
	switch {
	case next.Quantity == 0:
		text += ", and cancels the order"
	case !old.Due.IsZero() && next.Due.IsZero():
		text += ", and drops its due date"
	}
	return text
}

func (s *State) describe(o glass.Order) string {
	if o.Quantity == 0 {
		return "cancelled"
	}
	return fmt.Sprintf("%d of %s, %s", o.Quantity, s.size(o.Size), o.Glass)
}

// order looks among the open orders, then in the archive.
func (s *State) order(id string) (store.Order, bool) {
	if order, open := s.Orders[id]; open {
		return order, true
	}
	order, err := s.archive.Order(id)
	s.Fail(err)
	if order == nil {
		return store.Order{}, false
	}
	return *order, true
}

func (s *State) saveOrder(order store.Order) {
	s.Orders[order.ID] = order
	s.change.Orders = append(s.change.Orders, order)
}

// OpenOrders returns the open orders, those due soonest first.
func (s *State) OpenOrders() []store.Order {
	return slices.SortedFunc(maps.Values(s.Orders), func(a, b store.Order) int { return sooner(a.Order, b.Order) })
}

func sooner(a, b glass.Order) int {
	return cmp.Or(calendar.At(a.Due).Compare(calendar.At(b.Due)), cmp.Compare(a.ID, b.ID))
}
