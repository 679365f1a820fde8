package line

import (
	"context"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/schedule"
)

const (
	// mostTries is how many dates are tried to find a safe one, and then to find a sooner one.
	mostTries = 6
	// closeEnough is the share of its time within which a date is taken to be the soonest.
	closeEnough = 0.02
	// glance is how long the repair may take for all but the dates that matter most: the soonest and the order's own.
	// A real booking's repair builds the same plans and then more, so a glance errs towards a later date.
	glance = 100 * time.Millisecond
	// patience is how long dates are tried.
	patience = 1500 * time.Millisecond
)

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

func (q inquiry) try(ctx context.Context, limit time.Duration, change func(*State) error) (booking, error) {
	then, err := q.base.whatIf(ctx, limit, change)
	if err != nil {
		return booking{}, err
	}
	t := booking{then: then, finish: then.Outlook.Finishes[q.order.ID]}
	for _, order := range then.Outlook.problem.WithSales() {
		if order.ID != q.order.ID && order.Harmed(q.before.Finishes[order.ID], then.Outlook.Finishes[order.ID]) {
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

// limit returns how long a repair may take that should be whole.
func (q inquiry) limit() time.Duration {
	if q.answerBy.IsZero() {
		return repairLimit
	}
	return min(max(time.Until(q.answerBy), glance), repairLimit)
}

func (q inquiry) hasTime() bool { return q.answerBy.IsZero() || time.Until(q.answerBy) > glance }
