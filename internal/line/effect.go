package line

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"linectl/internal/curve"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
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
	then.accept(g, journal.Daemon, "tried")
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

// WasteCurve returns waste against N as a planner should read it.
//
// Its points come from short searches, at another moment than the proposal's, and without its
// schedule. They show how waste changes with N, and the proposal where it lies. So they are
// scaled to meet it, and are then no longer proved. A larger N may always use a smaller one's sizes.
func (g *Glass) WasteCurve() []curve.Point {
	if len(g.Curve) == 0 {
		return nil
	}
	// Sizes that leave orders out waste little, and are no choice.
	fewest := slices.MinFunc(g.Curve, func(a, b curve.Point) int { return a.Unplaced - b.Unplaced }).Unplaced
	points := slices.DeleteFunc(slices.Clone(g.Curve), func(p curve.Point) bool { return p.Unplaced > fewest })
	for i := 1; i < len(points); i++ {
		if last, n := points[i-1], points[i].Blanks; last.Percent(last.Waste) < points[i].Percent(points[i].Waste) {
			points[i] = curve.Point{Blanks: n, Sizes: last.Sizes, Waste: last.Waste, Panes: last.Panes, Unplaced: fewest}
		}
	}
	if g.Proposal == nil {
		return points
	}
	return scaledTo(points, g.Count(), g.Proposal)
}

func scaledTo(points []curve.Point, n int, proposal *store.Proposal) []curve.Point {
	const unseen = 0.0005 // of a percent
	own := curve.Point{Blanks: n, Sizes: proposal.Sizes, Waste: ledger.SquareMetres(proposal.Waste), Panes: ledger.SquareMetres(proposal.Panes), Proved: proposal.Proved}
	at := slices.IndexFunc(points, func(p curve.Point) bool { return p.Blanks == n })
	if at < 0 { // The curve is from before this number was tried.
		return []curve.Point{own}
	}
	anchor := points[at]
	if math.Abs(anchor.Percent(anchor.Waste)-own.Percent(own.Waste)) < unseen {
		return points
	}
	perPane := func(p curve.Point) float64 { return p.Waste.Percent(p.Panes) / 100 }
	for i, p := range points {
		waste := perPane(p)*proposal.Panes + proposal.Waste
		if perPane(anchor) > 0 {
			waste = proposal.Waste * perPane(p) / perPane(anchor)
		}
		points[i] = curve.Point{Blanks: p.Blanks, Sizes: p.Sizes, Waste: ledger.SquareMetres(waste), Panes: own.Panes, Unplaced: p.Unplaced}
	}
	points[at] = own
	return points
}
