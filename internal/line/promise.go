package line

import (
	"cmp"
	"context"
	"errors"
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
	// mostTries is how many dates are tried to find a safe one, and then to find a sooner one.
	mostTries = 6
	// closeEnough is the share of its time within which a date is taken to be the soonest.
	closeEnough = 0.02
	// glance is how long the repair may take for all but the dates that matter most: the soonest and the order's own.
	// A real booking's repair builds the same plans and then more, so a glance errs towards a later date.
	glance = 100 * time.Millisecond
	// patience is how long dates are tried.
	patience = 1500 * time.Millisecond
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
	line     *State // as it is
	before   *Outlook
	base     *State // with the order in its book
	order    orders.Submitted
	slip     time.Duration      // that every date allows for
	working  calendar.Timetable // in which any table works
	answerBy time.Time          // by the real clock; zero where effort alone counts
}

// booking is the line as it would be with the order booked for some date.
type booking struct {
	due       calendar.When
	then      *State
	finish    schedule.Finish
	inTheWay  []string // the orders that it harms
	makesLate bool     // one of them
}

// possible reports that the order is on time, and no other is harmed.
func (t booking) possible() bool {
	return !t.finish.At.IsZero() && t.finish.Delay == 0 && len(t.inTheWay) == 0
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
	if !s.Settings.ByEffort {
		q.answerBy = time.Now().Add(patience)
	}
	q.before = q.base.foresee()
	if s.stale.plan { // What the repair that is due would move anyway is not this order's doing.
		repaired, err := q.base.whatIf(ctx, repairLimit, func(*State) error { return nil })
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
	q.working = q.before.problem.Working()
	var err error
	if p.NewSizes, err = q.fitSizes(ctx, p.Order); err != nil {
		return p, err
	}
	rushed, err := q.try(ctx, glance, func(then *State) error { return then.Orders.Rush(order.ID, true, journal.Daemon) })
	if err != nil {
		return p, err
	}
	p.Soonest, p.Finish = rushed.finish, rushed.finish
	if rushed.finish.At.IsZero() {
		return p, nil
	}
	err = q.answer(ctx, &p, rushed)
	return p, err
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

func (q inquiry) try(ctx context.Context, limit time.Duration, change func(*State) error) (booking, error) {
	then, err := q.base.whatIf(ctx, limit, change)
	if err != nil {
		return booking{}, err
	}
	t := booking{then: then, finish: then.Outlook.Finishes[q.order.ID]}
	for _, order := range then.Orders.Sorted() {
		if order.ID != q.order.ID && then.timed(order).Harmed(q.before.Finishes[order.ID], then.Outlook.Finishes[order.ID]) {
			t.inTheWay = append(t.inTheWay, order.ID)
			t.makesLate = t.makesLate || then.Outlook.IsLate(order.ID) || then.Outlook.Finishes[order.ID].At.IsZero()
		}
	}
	return t, nil
}

func (q inquiry) tryDate(ctx context.Context, limit time.Duration, due calendar.When) (booking, error) {
	t, err := q.try(ctx, limit, func(then *State) error { return q.book(then, due) })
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
	return calendar.Later(due, q.working.After(finish, spareAfter(q.working.Between(now, finish))).Time())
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

// bearable reports a booking in which the order has at least half of its time to spare, and no other is made late.
func (q inquiry) bearable(t booking) bool {
	return !t.finish.At.IsZero() && !t.makesLate && !t.due.Before(q.leaving(t.finish.At, 0.5))
}

// safe reports one in which, besides, no other is harmed.
func (q inquiry) safe(t booking) bool { return q.bearable(t) && len(t.inTheWay) == 0 }

// soonest tries the date that a rushed finish allows. If only the order's own time to spare falls short, it tries once more.
func (q inquiry) soonest(ctx context.Context, rushed time.Time) (booking, error) {
	t, err := q.tryDate(ctx, q.limit(), calendar.At(q.dateFor(rushed)))
	if err != nil || q.safe(t) || !t.possible() {
		return t, err
	}
	return q.tryDate(ctx, q.limit(), calendar.At(q.dateFor(t.finish.At)))
}

// later returns a safe booking, from one without a date. The plan that is found without a date need not be found
// with one, so the dates go up. Where a plan saves glass with another order's time to spare, it does so at every
// date. Then the first bearable booking has to do, or else the one without a date.
func (q inquiry) later(ctx context.Context, undated booking) (booking, error) {
	best, finish := undated, undated.finish.At
	for tries := 0; tries < mostTries && !finish.IsZero(); tries++ {
		t, err := q.tryDate(ctx, glance, calendar.At(q.dateFor(finish)))
		if err != nil || q.safe(t) {
			return t, err
		}
		if best.due.Never() && q.bearable(t) {
			best = t
		}
		if !q.hasTime() {
			break
		}
		finish = calendar.Later(t.due.Time(), t.finish.At)
	}
	return best, nil
}

// bisect returns the soonest safe booking that it finds between a date that is too soon and one that is safe.
func (q inquiry) bisect(ctx context.Context, tooSoon time.Time, best booking) (booking, error) {
	now := q.line.Now
	for tries := 0; tries < mostTries && q.hasTime(); tries++ {
		gap := best.due.Time().Sub(tooSoon)
		due := q.dateFor(schedule.AimFor(now, tooSoon.Add(gap/2)))
		if float64(gap) < closeEnough*float64(best.due.Time().Sub(now)) || !best.due.After(due) {
			break
		}
		t, err := q.tryDate(ctx, glance, calendar.At(due))
		if err != nil {
			return best, err
		}
		if q.safe(t) {
			best = t
		} else {
			tooSoon = due
		}
	}
	return q.tightened(ctx, best)
}

// tightened returns a booking for the date that its finish allows, if that is sooner and is safe too.
func (q inquiry) tightened(ctx context.Context, best booking) (booking, error) {
	due := q.dateFor(best.finish.At)
	if !best.due.After(due) || !q.hasTime() {
		return best, nil
	}
	t, err := q.tryDate(ctx, glance, calendar.At(due))
	if err != nil || !q.safe(t) {
		return best, err
	}
	return t, nil
}

// earliest returns the safe booking with the soonest date, given some that have been tried. It has no date if none is bearable.
func (q inquiry) earliest(ctx context.Context, soonest, own, undated booking) (booking, error) {
	if q.safe(soonest) {
		return soonest, nil
	}
	best, err := q.later(ctx, undated)
	if q.safe(own) && own.due.Compare(best.due) < 0 {
		best = own
	}
	if err != nil || best.due.Never() {
		return best, err
	}
	return q.bisect(ctx, soonest.due.Time(), best)
}

// answer fills in the dates of a promise, and the glass.
func (q inquiry) answer(ctx context.Context, p *Promise, rushed booking) error {
	undated, err := q.tryDate(ctx, glance, calendar.When{})
	if err != nil {
		return err
	}
	soonest, err := q.soonest(ctx, rushed.finish.At)
	if err != nil {
		return err
	}
	due := q.line.Orders.Deadline(p.Order)
	meets := func(t booking) bool { return !t.due.Never() && !due.Before(t.finish.At) }
	settled := due.Never() || due.Before(rushed.finish.At) || q.safe(soonest) && meets(soonest)
	var own booking
	if !settled {
		if own, err = q.tryDate(ctx, q.limit(), due); err != nil {
			return err
		}
	}
	best, err := q.earliest(ctx, soonest, own, undated)
	if err != nil {
		return err
	}
	p.Earliest, p.Finish, p.Glass = best.due.Time(), best.finish, q.moreGlass(best, undated)
	p.Possible = meets(best) || own.possible()
	if !p.Possible && !own.due.Never() {
		p.InTheWay = own.inTheWay
		if len(p.InTheWay) == 0 { // The order itself gives way, so they are those that a rush would harm.
			p.InTheWay = rushed.inTheWay
		}
	}
	return nil
}

// moreGlass returns the ribbon that a booking takes. Where its repair moves many orders, that wastes glass only
// until the plan is next improved, so it counts no more than the order takes without a date.
func (q inquiry) moreGlass(best, undated booking) plant.Area {
	ribbon := best.then.ribbonToCut()
	if !undated.finish.At.IsZero() {
		ribbon = min(ribbon, undated.then.ribbonToCut())
	}
	return max(ribbon-q.line.ribbonToCut(), 0)
}

// limit returns how long a repair may take that should be whole.
func (q inquiry) limit() time.Duration {
	if q.answerBy.IsZero() {
		return repairLimit
	}
	return min(max(time.Until(q.answerBy), glance), repairLimit)
}

func (q inquiry) hasTime() bool { return q.answerBy.IsZero() || time.Until(q.answerBy) > glance }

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
