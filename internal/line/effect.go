package line

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"linectl/internal/line/journal"
	"linectl/store"
)

// Effect is what approving a proposal would change.
type Effect struct {
	Proposal      int64
	At            time.Time      // when it was worked out
	Kept, Dropped int            // patterns of the queue
	New           []store.Queued // those with the most sheets first
	// Moves has the orders whose finish moves: first those that it makes late or on time, then the farthest.
	Moves []FinishMove
}

// FinishMove is an order's expected finish without a proposal, and with it. Either may be unknown.
type FinishMove struct {
	Order           store.Order
	Before, After   time.Time
	WasLate, IsLate bool
}

// TryProposal works out what Approve would change. It only reads s.
func (s *State) TryProposal(ctx context.Context, name string) (Effect, error) {
	const unnoticed = 5 * time.Minute
	then := s.Clone()
	g := then.Glass[name]
	e := Effect{Proposal: g.Proposal.ID, At: s.Now}
	g.Approve(journal.Daemon)
	a, err := then.arrange(ctx, name)
	if err != nil {
		return Effect{}, err
	}
	then.setArrangement(a)
	old := map[string]bool{}
	for _, queued := range s.Glass[name].Queue {
		old[queued.ID] = true
	}
	e.New = slices.DeleteFunc(slices.Clone(g.Queue), func(q store.Queued) bool { return old[q.ID] })
	slices.SortStableFunc(e.New, func(a, b store.Queued) int { return b.Count - a.Count })
	e.Kept = len(g.Queue) - len(e.New)
	e.Dropped = len(old) - e.Kept
	before, after := s.foresee(), then.foresee()
	if failure := cmp.Or(before.Failure, after.Failure); failure != nil {
		return Effect{}, failure
	}
	for _, order := range s.Orders.Sorted() {
		m := FinishMove{order, before.Finishes[order.ID].At, after.Finishes[order.ID].At, before.IsLate(order.ID), after.IsLate(order.ID)}
		if m.WasLate != m.IsLate || m.After.Sub(m.Before).Abs() > unnoticed {
			e.Moves = append(e.Moves, m)
		}
	}
	weight := func(m FinishMove) time.Duration {
		if m.WasLate != m.IsLate {
			return math.MaxInt64
		}
		return min(m.After.Sub(m.Before).Abs(), math.MaxInt64-1)
	}
	slices.SortStableFunc(e.Moves, func(a, b FinishMove) int { return cmp.Compare(weight(b), weight(a)) })
	return e, ctx.Err()
}

// SetEffect takes on the result of TryProposal.
func (s *State) SetEffect(name string, e Effect) { s.Glass[name].effect = e }

// Effect returns what the standing proposal would change, if that has been worked out.
func (g *Glass) Effect() (e Effect, known bool) {
	return g.effect, g.Proposal != nil && g.effect.Proposal == g.Proposal.ID
}
