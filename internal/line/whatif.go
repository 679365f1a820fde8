package line

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/internal/schedule"
	"linectl/store"
)

// whatIf returns a copy of the line after a change and the repair that would follow, or as much of that as a limit allows. It only reads s.
func (s *State) whatIf(ctx context.Context, limit time.Duration, change func(*State) error) (*State, error) {
	then := s.Clone()
	if err := change(then); err != nil {
		return nil, err
	}
	a, err := then.arrange(ctx, limit)
	if err != nil {
		return nil, err
	}
	then.setArrangement(a)
	then.Outlook = then.foresee()
	if failure := then.Outlook.Failure; failure != nil {
		return nil, failure
	}
	return then, ctx.Err()
}

// RushCost is what rushing an order would change.
type RushCost struct {
	Before, After schedule.Finish
	Glass         plant.Area // more of ribbon
	Late          []string   // orders that would be late, and are not now
}

// TryRush works out what Rush would cost. It only reads s.
func (s *State) TryRush(ctx context.Context, id string) (RushCost, error) {
	before := s.Clone().foresee()
	then, err := s.whatIf(ctx, repairLimit, func(then *State) error { return then.Orders.Rush(id, true, journal.Daemon) })
	if err != nil {
		return RushCost{}, err
	}
	cost := RushCost{Before: before.Finishes[id], After: then.Outlook.Finishes[id], Late: slices.DeleteFunc(then.Outlook.Late, before.IsLate)}
	if g := s.Glass[s.Orders.Get(id).Glass]; g != nil {
		cost.Glass = max(then.toMake(then.Glass[g.Name])-s.toMake(g), 0)
	}
	return cost, nil
}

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
	e := Effect{Proposal: s.Glass[name].Proposal.ID, At: s.Now}
	before := s.Clone().foresee()
	then, err := s.whatIf(ctx, repairLimit, func(then *State) error {
		then.Glass[name].Approve(journal.Daemon)
		return nil
	})
	if err != nil {
		return Effect{}, err
	}
	g, after := then.Glass[name], then.Outlook
	old := map[string]bool{}
	for _, queued := range s.Glass[name].Queue {
		old[queued.ID] = true
	}
	e.New = slices.DeleteFunc(slices.Clone(g.Queue), func(q store.Queued) bool { return old[q.ID] })
	slices.SortStableFunc(e.New, func(a, b store.Queued) int { return b.Count - a.Count })
	e.Kept = len(g.Queue) - len(e.New)
	e.Dropped = len(old) - e.Kept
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
	return e, nil
}

// SetEffect takes on the result of TryProposal.
func (s *State) SetEffect(name string, e Effect) { s.Glass[name].effect = e }

// Effect returns what the standing proposal would change, if that has been worked out.
func (g *Glass) Effect() (e Effect, known bool) {
	return g.effect, g.Proposal != nil && g.effect.Proposal == g.Proposal.ID
}
