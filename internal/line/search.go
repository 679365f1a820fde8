package line

import (
	"context"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/curve"
	"linectl/internal/line/sizes"
	"linectl/internal/plant"
	"linectl/planner"
	"linectl/store"
)

// finding is what a search for sizes has found.
type finding struct {
	basis                  store.Glass
	demandVersion          int64
	whole                  bool // no pane of the demand had its blank yet
	best, active, standing sizes.Candidate
	queued                 sizes.Candidate  // the queue as it was
	rest                   []cutter.Pattern // of the queue, that a sample has left out
	front                  plant.Area       // the panes that it has gone by, under a schedule
}

// unmade returns the orders for which blanks are still to be made. Only on those
// can other sizes save glass.
func (s *State) unmade(g *Glass, racked []cutter.Pattern) (orders []glass.Order, whole bool) {
	return s.beyond(g, racked), len(racked)+len(s.Tables.Started(g.Name)) == 0
}

// search looks for the best sizes for a glass, for about as long as limit, and
// tries the active and the proposed ones on the same orders. It only reads s, and
// is meant for a Clone in the background.
func (s *State) search(ctx context.Context, name string, limit time.Duration, seed uint64) (finding, error) {
	g := s.Glass[name]
	if s.Settings.Scheduled() {
		return s.searchOnSchedule(ctx, g, limit, seed)
	}
	f := finding{basis: g.Glass, demandVersion: g.demandVersion}
	var orders []glass.Order
	racked, queued := s.split(g)
	orders, f.whole = s.unmade(g, racked)
	part := s.sample(g, orders, queued, seed)
	orders, queued = part.orders, part.queued
	var err error
	try := func(only []glass.Size, options planner.Options, limit time.Duration) (c sizes.Candidate) {
		options.Seed = seed
		if err == nil {
			c, err = s.try(ctx, g.Problem(orders, only), options, limit)
		}
		return c
	}
	next := planner.Options{Start: g.Sizes, Patterns: queued}
	if len(g.Sizes) > 0 {
		f.active = try(g.Sizes, next, limit/4)
		f.queued = sizes.Candidate{Waste: f.active.Problem.Objective(queued).SquareMetres(), Unplaced: f.active.Unplaced}
	}
	if g.Proposal != nil {
		next = planner.Options{Start: g.Proposal.Sizes, Patterns: g.proposed}
		f.standing = try(g.Proposal.Sizes, next, limit/4)
	}
	if g.explored != nil {
		next.Start = g.explored
	}
	f.best = try(nil, next, limit)
	part.widen(&f)
	return f, err
}

func (s *State) try(ctx context.Context, p planner.Problem, options planner.Options, limit time.Duration) (sizes.Candidate, error) {
	ctx, cancel := s.limited(ctx, limit)
	defer cancel()
	if s.Settings.ByEffort {
		options.Effort = limit
	}
	result, err := planner.Select(ctx, p, options)
	return sizes.CandidateOf(p, result), err
}

// limited returns a context that ends after some time, unless searches end by their work.
func (s *State) limited(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if s.Settings.ByEffort {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, limit)
}

// curve finds the waste for the numbers of sizes around the one in use. Like
// Search, it only reads s.
func (s *State) curve(ctx context.Context, name string, limit time.Duration) ([]curve.Point, error) {
	const reach = 3
	g := s.Glass[name]
	racked, _ := s.split(g)
	orders, _ := s.unmade(g, racked)
	if s.Settings.Scheduled() {
		orders = s.trialOf(g).orders
	}
	orders = s.sample(g, orders, nil, 0).orders
	p := g.Problem(orders, nil)
	first := max(g.Count()-reach, len(g.Kept()), 1)
	var points []curve.Point
	var options planner.Options
	for p.Blanks = first; p.Blanks <= g.Count()+reach && len(orders) > 0 && ctx.Err() == nil; p.Blanks++ {
		point, err := s.try(ctx, p, options, limit/(2*reach))
		if err != nil {
			return nil, err
		}
		points = append(points, curve.PointOf(p, point.Result))
		options.Start = point.Sizes
		options.Patterns = point.Plan.Patterns
		if p.Blanks+1 == g.Count() && g.explored != nil {
			options.Start = g.explored
		}
	}
	return points, nil
}
