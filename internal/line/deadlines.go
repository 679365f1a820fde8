package line

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/line/journal"
	"linectl/internal/line/schedule"
)

const (
	// An order is aimed to be done with this share of its time in hand. It may wait for a
	// partner for the other share.
	inHandShare, patientShare = 0.1, 0.82
	// New orders are expected once so many have come one by one, and until none has come for
	// so many of the usual gaps. The gap is the mean over the last few.
	leastArrivals, patientGaps, lastArrivals = 4, 12, 16
)

// Deadline returns when an order is late.
func (s *State) Deadline(order glass.Order) calendar.When {
	return calendar.DueOf(order.Due).Deadline(s.Settings.Shifts.Location)
}

// Rushed reports whether a planner has put an order ahead of all others.
func (s *State) Rushed(id string) bool { return slices.Contains(s.floor.Rushed, id) }

// timed returns an order with the times that it is scheduled by. A rushed one was due long ago.
func (s *State) timed(order glass.Order) schedule.Order {
	o := schedule.Order{Order: order, Deadline: s.Deadline(order).Time()}
	if rank := slices.Index(s.floor.Rushed, order.ID); rank >= 0 {
		o.Deadline = time.Unix(int64(rank), 0)
	}
	o.Aim = o.Deadline
	if came := s.Orders[order.ID].Changed; o.Deadline.After(came) && !came.IsZero() {
		span := float64(o.Deadline.Sub(came))
		o.Aim = o.Deadline.Add(-time.Duration(inHandShare * span))
		if g := s.Glass[order.Glass]; g != nil && len(g.arrivals) >= leastArrivals {
			o.Patient = schedule.Soonest(came.Add(time.Duration(patientShare*span)), g.expecting())
		}
	}
	return o
}

// noteArrival notes that a new order has come.
func (g *Glass) noteArrival(at time.Time) {
	if len(g.arrivals) == 0 || at.After(g.arrivals[len(g.arrivals)-1]) {
		g.arrivals = append(slices.Clone(g.arrivals[max(len(g.arrivals)-lastArrivals+1, 0):]), at)
	}
}

// expecting returns until when it is worth waiting for a new order.
func (g *Glass) expecting() time.Time {
	last := g.arrivals[len(g.arrivals)-1]
	gap := last.Sub(g.arrivals[0]) / time.Duration(len(g.arrivals)-1)
	return last.Add(patientGaps * gap)
}

// need returns the soonest deadline among a pattern's orders; zero if none has one.
func (s *State) need(pattern cutter.Pattern) (need time.Time) {
	for i, pane := range pattern.Panes {
		if i == 0 || pane.Order != pattern.Panes[i-1].Order {
			need = schedule.Soonest(need, s.timed(s.Orders[pane.Order].Order).Deadline)
		}
	}
	return need
}

// Due returns the soonest due date among a pattern's orders; zero if none has one.
func (s *State) Due(pattern cutter.Pattern) (due time.Time) {
	for _, pane := range pattern.Panes {
		due = schedule.Soonest(due, s.Orders[pane.Order].Due)
	}
	return due
}

// Rush puts an open order ahead of all that are not rushed, or back in its place.
func (s *State) Rush(id string, rushed bool, who string) error {
	order, open := s.Orders[id]
	if !open {
		return fmt.Errorf("order %.200q is %w, or not open", id, journal.ErrUnknown)
	}
	if s.Rushed(id) == rushed {
		return nil
	}
	s.floor.Rushed = slices.DeleteFunc(slices.Clone(s.floor.Rushed), func(other string) bool { return other == id })
	what := "no longer rushed"
	if rushed {
		s.floor.Rushed = append(s.floor.Rushed, id)
		what = "rushed"
	}
	s.LogOrder(journal.Order, who, id, order.Revision, what)
	s.HappenedTo(order.Glass, journal.DemandShrank)
	s.Happened(journal.Happening{What: journal.UrgencyChanged})
	return nil
}

// RushCost is what rushing an order would change.
type RushCost struct {
	Before, After schedule.Finish
	Glass         float64  // m² more of ribbon
	Late          []string // orders that would be late, and are not now
}

// TryRush works out what Rush would cost. It only reads s.
func (s *State) TryRush(ctx context.Context, id string) (RushCost, error) {
	now, then := s.Clone(), s.Clone()
	if err := then.Rush(id, true, journal.Daemon); err != nil {
		return RushCost{}, err
	}
	var cost RushCost
	if g := then.Glass[s.Orders[id].Glass]; g != nil {
		a, err := then.arrange(ctx, g.Name)
		if err != nil {
			return cost, err
		}
		then.setArrangement(a)
		cost.Glass = max(then.toMake(g, patterns(g.Queue))-s.toMake(g, patterns(s.Glass[g.Name].Queue)), 0)
	}
	before, after := now.foresee(), then.foresee()
	if failure := cmp.Or(before.Failure, after.Failure); failure != nil {
		return cost, failure
	}
	cost.Before, cost.After = before.Finishes[id], after.Finishes[id]
	cost.Late = slices.DeleteFunc(after.Late, before.IsLate)
	return cost, ctx.Err()
}
