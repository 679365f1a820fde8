package line

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"linectl/cutter"
	"linectl/glass"
)

// Arrangement is a queue of patterns for the active sizes and the racks.
type Arrangement struct {
	glass  string
	sizes  []glass.Size
	plan   cutter.Plan
	book   int64
	better *[]cutter.Pattern // what it has taken on
}

// Arrange plans the wanted panes of a glass on its active sizes, using the blanks
// on the racks first. It only reads s, and is meant for a Clone in the background.
func (s *State) Arrange(ctx context.Context, name string) (Arrangement, error) {
	g := s.Glass[name]
	a := Arrangement{glass: name, sizes: g.Sizes, book: g.book, better: g.better}
	job := cutter.Job{Orders: s.demand(s.wanted(name)), Rules: g.Settings.Rules}
	free := s.Free(name)
	for _, size := range g.Sizes {
		job.Stock = append(job.Stock, glass.Stock{Size: size, Quantity: glass.Unlimited})
	}
	for size, count := range free {
		job.Stock = append(job.Stock, glass.Stock{Size: size, Quantity: max(count, 0)})
	}
	// A book too fine for the mixed solver is cut one order a blank. Its search raises the alarm.
	var err error
	if g.Settings.Mixed {
		a.plan.Patterns, err = s.arrangeMixed(ctx, g, free)
	}
	if !g.Settings.Mixed || err != nil {
		a.plan.Patterns = s.arrangeSingly(g, job.Orders, free)
	}
	left := s.wanted(name)
	s.within(name, a.plan.Patterns, left)
	for _, order := range s.demand(left) {
		a.plan.Unplaced = append(a.plan.Unplaced, cutter.Unplaced{Order: order.ID, Quantity: order.Quantity, Reason: s.misfit(g, order)})
	}
	if err := cutter.Check(job, a.plan); err != nil {
		return a, fmt.Errorf("the plan failed its check: %w", err)
	}
	return a, nil
}

func (s *State) misfit(g *Glass, order glass.Order) string {
	if reason := g.Settings.Rules.Misfit(order, s.Settings.Line.Max); reason != "" {
		return "the line cannot make it: " + reason
	}
	return "it fits no active blank"
}

// SetQueue takes on an arrangement, less whatever has been cancelled or started
// since its Clone was made. If anything has, it asks for another.
func (s *State) SetQueue(a Arrangement) {
	g := s.Glass[a.glass]
	if g == nil || !slices.Equal(g.Sizes, a.sizes) {
		return
	}
	s.setQueue(g, s.within(g.Name, a.plan.Patterns, s.wanted(g.Name)))
	g.Arrange = g.Arrange || g.book != a.book
	if g.better == a.better {
		g.better = nil
	}
	g.settled = true
	if len(g.Sizes) > 0 || g.hopeless { // Before the first search nothing fits, and that is no alarm.
		if len(g.Unplaced) == 0 && len(a.plan.Unplaced) > 0 {
			g.Search, g.Urgent = true, true
		}
		g.Unplaced = a.plan.Unplaced
	}
}

// share is the part of an order that is cut from one size.
type share struct {
	glass.Order
	blank glass.Size // zero if it fits no active size
	each  int
}

func (sh share) blanks() int {
	if sh.each == 0 {
		return 0
	}
	return (sh.Quantity + sh.each - 1) / sh.each
}

// arrangeSingly cuts one order a blank. Each order goes to its best active size.
// Then racked blanks that nothing needs take over panes whose blanks would have
// to be made, from the orders that fill them best.
func (s *State) arrangeSingly(g *Glass, orders []glass.Order, free map[glass.Size]int) []cutter.Pattern {
	rules := g.Settings.Rules
	spare := maps.Clone(free)
	shares := make([]share, len(orders))
	for i, order := range orders {
		shares[i] = s.bestShare(g, order)
		spare[shares[i].blank] -= shares[i].blanks()
	}
	var list []cutter.Pattern
	for _, size := range slices.SortedFunc(maps.Keys(free), glass.Size.Compare) {
		for spare[size] > 0 {
			var best *share
			var moved glass.Order
			var fullest glass.Area
			for i := range shares {
				sh := &shares[i]
				unmade := sh.Order
				if sh.each > 0 {
					unmade.Quantity -= (sh.blanks() - min(max(-spare[sh.blank], 0), sh.blanks())) * sh.each
				}
				each := cutter.PerBlank(unmade, size, rules)
				if full := sh.Size.Area().Times(int64(each)); unmade.Quantity > 0 && full.Compare(fullest) > 0 {
					best = sh
					moved = unmade
					fullest = full
					moved.Quantity = min(unmade.Quantity/each, spare[size]) * each
				}
			}
			if best == nil {
				break
			}
			list = append(list, cutter.Grid(moved, size, rules)...)
			spare[size] -= list[len(list)-1].Count
			spare[best.blank] += best.blanks()
			best.Quantity -= moved.Quantity
			spare[best.blank] -= best.blanks()
		}
	}
	for _, sh := range shares {
		if sh.blanks() > 0 {
			list = append(list, cutter.Grid(sh.Order, sh.blank, rules)...)
		}
	}
	return list
}

func (s *State) bestShare(g *Glass, order glass.Order) share {
	best := share{Order: order}
	taken := func(sh share) glass.Area { return s.Settings.Line.Ribbon.Taken(sh.blank).Times(int64(sh.blanks())) }
	for _, size := range g.Sizes {
		sh := share{order, size, cutter.PerBlank(order, size, g.Settings.Rules)}
		if sh.each > 0 && (best.each == 0 || taken(sh).Compare(taken(best)) < 0) {
			best = sh
		}
	}
	return best
}
