package line

import (
	"context"
	"math"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/line/sizes"
	"linectl/internal/plant"
	"linectl/internal/schedule"
	"linectl/internal/schedule/search"
	"linectl/planner"
)

const (
	// changeCost is what a new size must save, as a share of the glass that the tables cut in
	// the life of one: so many times the racks, or without those the front of the book.
	changeCost, racksInALife = 0.0001, 5
	// searchesInALife is how often the sizes are searched for meanwhile, even if no order comes.
	searchesInALife = 15
	// usualChurn is the new sizes in such a life at which that doubles. It goes on rising with their cube.
	usualChurn = 4.5
	// singleFactor is how many times dearer a change is with one order a blank, where nearly any would pay.
	singleFactor = 4
	// frontOrders is how many of the most urgent orders the sizes are chosen for. By the time that
	// the others are cut, new orders have come, and the sizes have changed.
	frontOrders = 32
	// A search has its whole time for so many orders. Fewer are soon searched, and get their share, but no less than for the second number.
	fullSearch, leastSearch = 16, 4
	// mostChanges is how many sizes a proposal changes, unless it is needed.
	mostChanges = 2
	// smallOrders is the panes of an average order below which the cutter finds better patterns than the schedule.
	smallOrders = 30
)

// life returns the square metres that are cut in the life of a size.
func (s *State) life(g *Glass) float64 {
	return float64(racksInALife * max(s.Settings.RackCapacity, g.front/2, 1))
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

// noteUse notes blanks that a table has started. As the front of the book is used up, other sizes may suit
// it, and what was far behind may have been planned in haste.
func (s *State) noteUse(g *Glass, started plant.Area) {
	g.churn *= math.Exp(-float64(started) / s.life(g))
	g.used += started
	if s.Settings.Scheduled() && float64(g.used) > s.life(g)/searchesInALife {
		g.used = 0
		s.stale.improvable = s.stale.improvable || s.Orders.Len() > search.Window
		s.HappenedTo(g.Name, journal.SearchNeeded)
	}
}

// trial judges sizes by the ribbon that the front of a glass's book takes with them.
type trial struct {
	*State
	glass  *Glass
	front  map[string]bool
	all    []glass.Order    // whose blanks are still to be made
	orders []glass.Order    // those in front, and a pane of the largest, so that no order is left without a size
	likely []cutter.Pattern // the queue's for them
}

func (s *State) trialOf(g *Glass) trial {
	t := trial{State: s, glass: g, front: map[string]bool{}}
	racked, unmade := s.split(g)
	t.all = s.beyond(g, racked)
	for _, pattern := range racked {
		for _, pane := range pattern.Panes {
			t.front[pane.Order] = true
		}
	}
	panes := map[string]int{}
	for _, order := range s.largest(g, t.all) {
		panes[order.ID] = 1
	}
	for i, order := range t.all {
		if i < frontOrders || t.front[order.ID] || s.Orders.Rushed(order.ID) {
			t.front[order.ID], panes[order.ID] = true, order.Quantity
		}
	}
	t.orders = s.Orders.Demand(panes)
	t.likely = slices.DeleteFunc(unmade, func(p cutter.Pattern) bool {
		return slices.ContainsFunc(p.Panes, func(pane cutter.Pane) bool { return !t.front[pane.Order] })
	})
	return t
}

// searchOnSchedule is Search where there is a schedule. It changes one size at a time, for as
// long as each saves what a change costs.
func (s *State) searchOnSchedule(ctx context.Context, g *Glass, limit time.Duration, seed uint64) (f finding, err error) {
	t := s.trialOf(g)
	f = finding{basis: g.Glass, demandVersion: g.demandVersion, front: plant.Area(paneArea(t.orders))}
	limit = limit * time.Duration(min(max(len(t.orders), leastSearch), fullSearch)) / fullSearch
	free := g.Problem(t.orders, nil)
	options := planner.Options{Seed: seed, Start: g.Sizes, Patterns: t.likely}
	if len(g.Sizes) == 0 {
		f.best, err = t.choose(ctx, free, options, limit)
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
		f.best, err = t.choose(ctx, free, options, limit)
		f.best = t.judge(ctx, f.best)
		return f, err
	}
	f.best = f.active
	for range min(mostChanges, g.Settings.MaxChanges) {
		step := free
		step.Present, step.MaxChanges = f.best.Sizes, 1
		options.Start = f.best.Sizes
		next, err := t.choose(ctx, step, options, limit/mostChanges)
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

// choose searches for sizes. With mixed patterns, a new size of the line's own fills its lane: the strip
// is lost anyway, and an order that is yet to come may use it.
func (t trial) choose(ctx context.Context, p planner.Problem, options planner.Options, limit time.Duration) (sizes.Candidate, error) {
	c, err := t.try(ctx, p, options, limit)
	ribbon := t.Settings.Line.Ribbon
	if !p.Mixed || !p.Own || ribbon.Width == 0 {
		return c, err
	}
	c.Sizes = slices.Clone(c.Sizes)
	for i, size := range c.Sizes {
		wide := glass.Size{Width: ribbon.Width / glass.Length(ribbon.LanesFor(size.Width)) / glass.Millimetre * glass.Millimetre, Length: size.Length}
		given := slices.Contains(t.glass.Sizes, size) || slices.Contains(p.Keep, size) || slices.Contains(p.Catalogue, size)
		if !given && wide.Width-size.Width > max(p.Rules.MinBreak, 0) && p.Line.Cuts(wide) && !slices.Contains(c.Sizes, wide) {
			c.Sizes[i] = wide
		}
	}
	slices.SortFunc(c.Sizes, glass.Size.Compare)
	return c, err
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
		return !t.glass.Settings.Holds(o, t.glass.Sizes...) && t.glass.Settings.Holds(o, t.Settings.LargestCut())
	})
}

// judge gives a candidate its figures. Nothing about those is proved.
func (t trial) judge(ctx context.Context, c sizes.Candidate) sizes.Candidate {
	p := t.problem()
	p.Orders = slices.DeleteFunc(p.Orders, func(order schedule.Order) bool { return !t.front[order.ID] })
	p.Glasses[p.GlassNamed(t.glass.Name)].Sizes = c.Sizes
	ribbon, panes := search.Ribbon(ctx, p, t.glass.Name, planOf(t.glass.Name, c.Plan.Patterns))
	c.Panes, c.Waste, c.Penalty, c.Unplaced = float64(panes), float64(max(ribbon-panes, 0)), 0, 0
	c.Proved, c.Bound = false, glass.Area{}
	each := changeCost * max(t.life(t.glass), c.Panes)
	if !t.glass.Settings.Mixed {
		each *= singleFactor
	}
	for i := range newAmong(c.Sizes, t.glass.Sizes) {
		c.Penalty += each * (1 + math.Pow((t.glass.churn+float64(i))/usualChurn, 3))
	}
	for _, order := range t.all {
		if !t.glass.Settings.Holds(order, c.Sizes...) {
			c.Unplaced++
		}
	}
	return c
}
