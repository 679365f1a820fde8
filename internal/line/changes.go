package line

import (
	"context"
	"math"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/line/schedule"
	"linectl/internal/line/sizes"
	"linectl/internal/plant"
	"linectl/planner"
)

const (
	// changeCost is what a new size must save, as a share of the glass that the tables cut in
	// the life of one: so many times the racks, or without those the front of the book.
	changeCost, racksInALife = 0.0004, 5
	// usualChurn is the new sizes in such a life at which that doubles. It goes on rising with their cube.
	usualChurn = 3.5
	// singleFactor is how many times dearer a change is with one order a blank, where nearly any would pay.
	singleFactor = 4
	// mostChanges is how many sizes a proposal changes, unless it is needed.
	mostChanges = 2
	// smallOrders is the panes of an average order below which the cutter finds better patterns than the schedule.
	smallOrders = 30
)

// life returns the square metres that are cut in the life of a size.
func (s *State) life(g *Glass) float64 {
	return float64(racksInALife * max(s.Settings.RackCapacity, g.round.firm/2, 1))
}

// newAmong returns how many of some sizes replace an old one.
func newAmong(sizes, old []glass.Size) (count int) {
	for _, size := range sizes {
		if len(old) > 0 && !slices.Contains(old, size) {
			count++
		}
	}
	return count
}

// noteStart notes square metres that a table has started.
func (s *State) noteStart(g *Glass, area plant.Area) {
	g.round.started += area
	g.churn *= math.Exp(-float64(area) / s.life(g))
}

// unmadeInFront returns the orders of a job for which blanks are still to be made.
func (s *State) unmadeInFront(g *Glass, job schedule.Job) []glass.Order {
	racked, _ := s.split(g)
	orders, _ := s.unmade(g, racked)
	return slices.DeleteFunc(orders, func(o glass.Order) bool {
		return !slices.ContainsFunc(job.Orders, func(front schedule.Order) bool { return front.ID == o.ID })
	})
}

// trial judges sizes by the schedule that they would give.
type trial struct {
	*State
	glass  *Glass
	job    schedule.Job
	orders []glass.Order // whose blanks are still to be made
}

// searchOnSchedule is Search where there is a schedule. It changes one size at a time, for as
// long as each saves what a change costs.
func (s *State) searchOnSchedule(ctx context.Context, g *Glass, limit time.Duration, seed uint64) (f finding, err error) {
	t := trial{State: s, glass: g}
	t.job, _ = s.job(g)
	t.orders = s.unmadeInFront(g, t.job)
	f = finding{basis: g.Glass, demandVersion: g.demandVersion}
	free := g.Problem(t.orders, nil)
	options := planner.Options{Seed: seed, Start: g.Sizes, Patterns: t.job.Likely}
	if len(g.Sizes) == 0 {
		f.best, err = s.try(ctx, free, options, limit)
		return f, err
	}
	f.active.Sizes, f.active.Problem = g.Sizes, free
	f.queued = t.judge(ctx, f.active)
	if g.Settings.Mixed && t.small() {
		if f.active, err = s.try(ctx, g.Problem(t.orders, g.Sizes), options, limit/4); err != nil {
			return f, err
		}
		f.active = t.judge(ctx, f.active)
	} else {
		f.active = f.queued
	}
	if g.Proposal != nil {
		f.standing.Sizes, f.standing.Problem, f.standing.Plan.Patterns = g.Proposal.Sizes, free, g.proposed
		f.standing = t.judge(ctx, f.standing)
	}
	if !g.Suits(g.Sizes) || g.Trial != 0 || t.lacksASize() {
		f.best, err = s.try(ctx, free, options, limit)
		f.best = t.judge(ctx, f.best)
		return f, err
	}
	f.best = f.active
	for range min(mostChanges, g.Settings.MaxChanges) {
		step := free
		step.Present, step.MaxChanges = f.best.Sizes, 1
		options.Start = f.best.Sizes
		next, err := s.try(ctx, step, options, limit/mostChanges)
		if err != nil {
			return f, err
		}
		if next = t.judge(ctx, next); len(next.Sizes) == 0 || !g.Beats(next, f.best) {
			break
		}
		f.best = next
	}
	return f, nil
}

func (t trial) small() bool {
	panes := 0
	for _, order := range t.orders {
		panes += order.Quantity
	}
	return panes < smallOrders*len(t.orders)
}

// lacksASize reports whether the line could make a blank for an order that no active size holds.
func (t trial) lacksASize() bool {
	return slices.ContainsFunc(t.orders, func(o glass.Order) bool {
		return !t.glass.Settings.Holds(o, t.glass.Sizes...) && t.glass.Settings.Holds(o, t.Settings.Line.Max)
	})
}

// judge gives a candidate the figures of its schedule. Nothing about those is proved.
func (t trial) judge(ctx context.Context, c sizes.Candidate) sizes.Candidate {
	job := t.job
	job.Sizes, job.Likely = c.Sizes, slices.Concat(job.Likely, c.Plan.Patterns)
	ribbon, panes, delays := schedule.Cost(ctx, job)
	c.Panes, c.Waste, c.Penalty, c.Unplaced = panes, max(ribbon-panes, 0), delays, 0
	c.Proved, c.Bound = false, glass.Area{}
	each := changeCost * max(t.life(t.glass), panes)
	if !job.Mixed {
		each *= singleFactor
	}
	for i := range newAmong(c.Sizes, t.glass.Sizes) {
		c.Penalty += each * (1 + math.Pow((t.glass.churn+float64(i))/usualChurn, 3))
	}
	for _, order := range t.orders {
		if !t.glass.Settings.Holds(order, c.Sizes...) {
			c.Unplaced++
		}
	}
	return c
}
