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
