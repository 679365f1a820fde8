package line

import (
	"cmp"
	"context"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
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

// timed returns an order with the times that it is scheduled by.
func (s *State) timed(order glass.Order) schedule.Order {
	urgency := s.Orders.Urgency(order)
	o := schedule.Order{Order: order, Deadline: urgency.Deadline.Time()}
	if urgency.Rush > 0 { // The schedule knows only deadlines.
		o.Deadline = time.Unix(int64(urgency.Rush-1), 0)
	}
	o.Aim = o.Deadline
	if came := s.Orders.Get(order.ID).Changed; o.Deadline.After(came) && !came.IsZero() {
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
			need = schedule.Soonest(need, s.timed(s.Orders.Get(pane.Order).Order).Deadline)
		}
	}
	return need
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
	if err := then.Orders.Rush(id, true, journal.Daemon); err != nil {
		return RushCost{}, err
	}
	var cost RushCost
	if g := then.Glass[s.Orders.Get(id).Glass]; g != nil {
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
