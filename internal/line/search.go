package line

import (
	"cmp"
	"context"
	"slices"
	"time"

	"linectl/glass"
	"linectl/planner"
	"linectl/store"
)

// Candidate is a set of sizes, tried on the panes whose blanks are still to be made.
type Candidate struct {
	planner.Result
	Problem planner.Problem
}

func (c Candidate) waste() float64 { return c.Objective.SquareMetres() }

// Finding is what a search for sizes has found.
type Finding struct {
	basis                  store.Glass
	book                   int64
	whole                  bool // no pane of the demand had its blank yet
	best, active, standing Candidate
}

// Count returns how many sizes to choose for a glass.
func (g *Glass) Count() int { return max(cmp.Or(g.Trial, g.Blanks, g.Config.Blanks), len(g.Kept())) }

// Kept returns the sizes that every proposal must have.
func (g *Glass) Kept() []glass.Size {
	return slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(g.Config.Keep, g.Pinned)), glass.Size.Compare))
}

// problem asks for the best sizes, or if only is not empty, for the plan on those.
func (s *State) problem(g *Glass, orders []glass.Order, only []glass.Size) planner.Problem {
	c := g.Config
	p := planner.Problem{Orders: orders, Line: s.Config.Line, Rules: c.Rules, Blanks: len(only), Keep: only}
	if len(only) == 0 {
		p.Blanks, p.Keep, p.Own, p.Catalogue = g.Count(), g.Kept(), c.Own, c.Catalogue
		if c.MaxChanges < p.Blanks {
			p.Present, p.MaxChanges = g.Sizes, c.MaxChanges
		}
	}
	return p
}

// unmade returns the orders for which blanks are still to be made. Only on those
// can other sizes save glass.
func (s *State) unmade(g *Glass) (orders []glass.Order, whole bool) {
	wanted, free := s.wanted(g.Name), s.Free(g.Name)
	racked := patterns(g.Queue)
	for i := range racked {
		p := &racked[i]
		p.Count = max(min(p.Count, free[p.Blank]), 0)
		free[p.Blank] -= p.Count
	}
	whole = len(s.within(g.Name, racked, wanted))+len(s.started(g.Name)) == 0
	return s.demand(wanted), whole
}

// Search looks for the best sizes for a glass, for about as long as limit, and
// tries the active and the proposed ones on the same orders. It only reads s, and
// is meant for a Clone in the background.
func (s *State) Search(ctx context.Context, name string, limit time.Duration, seed uint64) (Finding, error) {
	g := s.Glass[name]
	f := Finding{basis: g.Glass, book: g.book}
	var orders []glass.Order
	orders, f.whole = s.unmade(g)
	var err error
	try := func(only, start []glass.Size, limit time.Duration) (c Candidate) {
		if err == nil {
			c, err = s.try(ctx, s.problem(g, orders, only), planner.Options{Start: start, Seed: seed}, limit)
		}
		return c
	}
	start := g.Sizes
	if len(g.Sizes) > 0 {
		f.active = try(g.Sizes, nil, limit/6)
	}
	if g.Proposal != nil {
		f.standing, start = try(g.Proposal.Sizes, nil, limit/6), g.Proposal.Sizes
	}
	f.best = try(nil, start, limit)
	return f, err
}

func (s *State) try(ctx context.Context, p planner.Problem, options planner.Options, limit time.Duration) (Candidate, error) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	result, err := planner.Select(ctx, p, options)
	return Candidate{result, p}, err
}

// Curve finds the waste for the numbers of sizes around the one in use. Like
// Search, it only reads s.
func (s *State) Curve(ctx context.Context, name string, limit time.Duration) ([]Candidate, error) {
	const reach = 3
	g := s.Glass[name]
	orders, _ := s.unmade(g)
	p, first := s.problem(g, orders, nil), max(g.Count()-reach, len(g.Kept()), 1)
	var curve []Candidate
	var options planner.Options
	for p.Blanks = first; p.Blanks <= g.Count()+reach && len(orders) > 0 && ctx.Err() == nil; p.Blanks++ {
		point, err := s.try(ctx, p, options, limit/(2*reach))
		if err != nil {
			return nil, err
		}
		curve, options.Start = append(curve, point), point.Sizes
	}
	return curve, nil
}

// SetCurve takes on the result of Curve.
func (s *State) SetCurve(name string, curve []Candidate) {
	if g := s.Glass[name]; g != nil {
		g.Curve = curve
	}
}
