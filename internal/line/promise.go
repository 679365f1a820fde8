package line

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/line/journal"
	"linectl/internal/line/orders"
	"linectl/internal/plant"
	"linectl/internal/schedule"
)

const (
	// inquiryID stands for the id of an order that has none yet.
	inquiryID = "(inquiry)"
	// mostTries is how many dates are tried between the soonest that could be and one that is safe.
	mostTries = 6
	// closeEnough is the share of its time within which a date is taken to be the soonest.
	closeEnough = 0.02
	// sizesLimit is how long sizes are searched for, if no active one holds the order.
	sizesLimit = 300 * time.Millisecond
)

// Promise is what the line could do for an order.
type Promise struct {
	Order glass.Order // with what it left out filled in
	// Earliest is the soonest due date that makes no other order late. It leaves the order time to spare, and is zero if none is known.
	Earliest time.Time
	Finish   schedule.Finish // that is expected with that date; or why there is none
	Glass    plant.Area      // more of ribbon
	// NewSizes says that no active blank holds it, so that all this counts on a proposal.
	NewSizes bool
	// Possible says whether the order's own due date can be met, or without one any. If not, InTheWay has the
	// orders that would be late for it, or else Soonest is when it would be done if it came before all others.
	Possible bool
	InTheWay []string
	Soonest  schedule.Finish
}

// inquiry is the search for a Promise.
type inquiry struct {
	line   *State // as it is
	before *Outlook
	base   *State // with the order in its book
	order  orders.Submitted
	slip   time.Duration // that every date allows for
}

// booking is the line as it would be with the order booked for some date.
type booking struct {
	due      calendar.When
	then     *State
	finish   schedule.Finish
	inTheWay []string
}

// Promise works out what date an order could be given. It only reads s.
//
// Each date is tried by booking the order on a copy of the line. The order's finish when it is rushed is
// the soonest that could be, and its finish behind all others is safe. Between the two, it bisects.
func (s *State) Promise(ctx context.Context, order orders.Submitted) (Promise, error) {
	if order.Fault == nil && order.Quantity == 0 {
		return Promise{}, errors.New("quantity: give at least 1")
	}
	order.ID = cmp.Or(order.ID, inquiryID)
	q := inquiry{line: s, base: s.Clone(), order: order}
	q.before = q.base.foresee()
	if s.stale.plan { // What the repair that is due would move anyway is not this order's doing.
		repaired, err := q.base.whatIf(ctx, func(*State) error { return nil })
		if err != nil {
			return Promise{}, err
		}
		q.base, q.before = repaired, repaired.Outlook
	}
	if err := q.book(q.base, calendar.When{}); err != nil {
		return Promise{}, err
	}
	p := Promise{Order: q.base.Orders.Get(order.ID).Order}
	p.Order.Due, p.Order.DueIsTime = order.Due, order.DueIsTime
	q.slip = q.before.problem.Slip(q.before.problem.GlassNamed(p.Order.Glass))
	var err error
	if p.NewSizes, err = q.fitSizes(ctx, p.Order); err != nil {
		return p, err
	}
	rushed, err := q.try(ctx, func(then *State) error { return then.Orders.Rush(order.ID, true, journal.Daemon) })
	if err != nil {
		return p, err
	}
	p.Soonest, p.Finish = rushed.finish, rushed.finish
	if rushed.finish.At.IsZero() {
		return p, nil
	}
	best, err := q.earliest(ctx, rushed.finish.At)
	if err != nil {
		return p, err
	}
	p.Earliest, p.Finish = best.due.Time(), best.finish
	p.Glass = max(best.then.ribbonToCut()-s.ribbonToCut(), 0)
	return p, q.judge(ctx, &p, rushed)
}

// book puts the order into a line's book, due at some time. It waits for no partners.
func (q inquiry) book(then *State, due calendar.When) error {
	order := q.order
	order.Due, order.DueIsTime = calendar.Due{When: due}.Field()
	if result := then.Orders.Submit([]orders.Submitted{order}, orders.Sender{Name: journal.Daemon, Local: true})[0]; result.Outcome == orders.Rejected {
		return errors.New(result.Reason)
	}
	if !then.Orders.Get(order.ID).Open() {
		return errors.New("an order with this id has all of those panes already")
	}
	then.dropUnwanted()
	return errors.Join(then.Orders.EndWait(order.ID, true, journal.Daemon), then.Orders.Park(order.ID, false, journal.Daemon))
}

// fitSizes gives the base the sizes that a search would, if it lacks one for the order. It reports whether they would need approval.
func (q inquiry) fitSizes(ctx context.Context, order glass.Order) (proposed bool, err error) {
	g := q.base.Glass[order.Glass]
	if order.Uncut || g.Settings.Holds(order, g.Sizes...) || !g.Settings.Holds(order, q.base.Settings.LargestCut()) {
		return false, nil
	}
	for _, task := range []Task{{Kind: Arranging}, {Kind: Searching, Glass: g.Name}} {
		takeOn, err := q.base.Perform(ctx, task, sizesLimit, 0)
		if err != nil {
			return false, err
		}
		takeOn(q.base)
	}
	if g.Proposal == nil {
		return false, nil
	}
	g.Approve(journal.Daemon)
	return true, nil
}

func (q inquiry) try(ctx context.Context, change func(*State) error) (booking, error) {
	then, err := q.base.whatIf(ctx, change)
	if err != nil {
		return booking{}, err
	}
	t := booking{then: then, finish: then.Outlook.Finishes[q.order.ID]}
	for _, order := range then.Orders.Sorted() {
		if order.ID != q.order.ID && harmed(then.timed(order), q.before.Finishes[order.ID], then.Outlook.Finishes[order.ID]) {
			t.inTheWay = append(t.inTheWay, order.ID)
		}
	}
	return t, nil
}

// harmed reports an order that was on time, and would be late or lose more than half of its time to spare.
// If promises could take all of that, the least drift on the floor would break them.
func harmed(order schedule.Order, before, after schedule.Finish) bool {
	if before.Delay > 0 || order.Deadline.Never() {
		return false
	}
	deadline := order.Deadline.Time()
	spare := deadline.Sub(calendar.Later(before.At, order.Aim().Time()))
	return after.Delay > 0 || !before.At.IsZero() && (after.At.IsZero() || deadline.Sub(after.At) < spare/2)
}

func (q inquiry) tryDate(ctx context.Context, due calendar.When) (booking, error) {
	t, err := q.try(ctx, func(then *State) error { return q.book(then, due) })
	t.due = due
	return t, err
}

// leaving returns the due date that leaves a finish some share of its time to spare. Time in which
// no table works makes up for no delay, so the share holds for the tables' hours as well as for the clock.
func (q inquiry) leaving(finish time.Time, share float64) time.Time {
	now := q.line.Now
	spareAfter := func(work time.Duration) time.Duration {
		return q.slip + time.Duration(share*float64(schedule.DueFor(now, now.Add(work)).Sub(now.Add(work))))
	}
	due := finish.Add(spareAfter(finish.Sub(now)))
	if q.order.Uncut {
		return due
	}
	working := q.before.problem.Working()
	return calendar.Later(due, working.After(finish, spareAfter(working.Between(now, finish))).Time())
}

// dateFor returns the due date that leaves a finish its time to spare. It is a round time, if that costs little of it.
func (q inquiry) dateFor(finish time.Time) time.Time {
	const leftByRounding = 0.8
	due, least := q.leaving(finish, 1), q.leaving(finish, leftByRounding)
	for _, round := range []time.Duration{time.Hour, 10 * time.Minute, time.Minute, time.Second} {
		if rounded := due.Truncate(round); rounded.After(least) {
			return rounded
		}
	}
	return due.Truncate(time.Millisecond).Add(time.Millisecond)
}

// safe reports a booking in which the order has at least half of its time to spare, and no other is harmed.
func (q inquiry) safe(t booking) bool {
	if t.finish.At.IsZero() || len(t.inTheWay) > 0 {
		return false
	}
	return !t.due.Before(q.leaving(t.finish.At, 0.5))
}

// earliest returns the safe booking with the soonest date. It has no date if none is safe.
func (q inquiry) earliest(ctx context.Context, soonest time.Time) (booking, error) {
	now, tooSoon := q.line.Now, q.dateFor(soonest)
	best, err := q.tryDate(ctx, calendar.At(tooSoon))
	if err != nil || q.safe(best) {
		return best, err
	}
	if best, err = q.tryDate(ctx, calendar.When{}); err != nil || best.finish.At.IsZero() {
		return best, err
	}
	// The plan that is found without a date need not be found with one, so the dates go up until one is safe.
	for due, tries := q.dateFor(best.finish.At), 0; tries < mostTries; tries++ {
		t, err := q.tryDate(ctx, calendar.At(due))
		if err != nil {
			return best, err
		}
		if q.safe(t) {
			best = t
		} else {
			tooSoon = due
		}
		if best.due.Never() {
			due = q.dateFor(calendar.Later(due, t.finish.At))
			continue
		}
		gap := best.due.Time().Sub(tooSoon)
		due = q.dateFor(schedule.AimFor(now, tooSoon.Add(gap/2)))
		if float64(gap) < closeEnough*float64(best.due.Time().Sub(now)) || !best.due.After(due) {
			break
		}
	}
	return q.tightened(ctx, best)
}

// tightened returns a booking for the date that its finish allows, if that is sooner and is safe too.
func (q inquiry) tightened(ctx context.Context, best booking) (booking, error) {
	due := q.dateFor(best.finish.At)
	if best.due.Never() || !best.due.After(due) {
		return best, nil
	}
	t, err := q.tryDate(ctx, calendar.At(due))
	if err != nil || !q.safe(t) {
		return best, err
	}
	return t, nil
}

// judge says whether the order's own date is possible.
func (q inquiry) judge(ctx context.Context, p *Promise, rushed booking) error {
	due := q.line.Orders.Deadline(p.Order)
	p.Possible = !p.Earliest.IsZero() && !due.Before(p.Finish.At)
	if p.Possible || due.Never() || due.Before(rushed.finish.At) {
		return nil
	}
	t, err := q.tryDate(ctx, due)
	p.Possible = !t.finish.At.IsZero() && t.finish.Delay == 0 && len(t.inTheWay) == 0
	if !p.Possible { // Where the order itself is the one that gives way, those are the ones that a rush would harm.
		p.InTheWay = t.inTheWay
		if len(p.InTheWay) == 0 {
			p.InTheWay = slices.Clone(rushed.inTheWay)
		}
	}
	return err
}

// ribbonToCut returns the glass that the whole plan takes.
func (s *State) ribbonToCut() (area plant.Area) {
	for _, g := range s.Glasses() {
		area += plant.Area(s.RibbonFor(g, s.Plan(g)).SquareMetres())
		for _, sale := range s.sales(g) {
			if sale.Misfit == "" {
				area += plant.Area(s.Settings.Line.Ribbon.Taken(sale.Sheet).SquareMetres() * float64(s.ColdEnd.Supply(g.Settings).InLots(sale.Sheet, sale.Quantity)))
			}
		}
	}
	return area
}
