package line

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/line/schedule"
)

// arrangement is a queue of patterns for the active sizes and the racks.
type arrangement struct {
	glass         string
	sizes         []glass.Size
	plan          cutter.Plan
	demandVersion int64
	better        *[]cutter.Pattern // what it has taken on

	// With a schedule:
	turns  []turn         // nil if those in force are as good
	queued map[string]int // the sheets of each pattern, when it began
}

// arrange plans the wanted panes of a glass on its active sizes, using the blanks
// on the racks first. It only reads s, and is meant for a Clone in the background.
func (s *State) arrange(ctx context.Context, name string) (arrangement, error) {
	g := s.Glass[name]
	a := arrangement{glass: name, sizes: g.Sizes, demandVersion: g.demandVersion, better: g.better}
	job := cutter.Job{Orders: s.Orders.Demand(s.Tables.Wanted(name)), Rules: g.Settings.Rules}
	for _, size := range g.Sizes {
		job.Stock = append(job.Stock, glass.Stock{Size: size, Quantity: glass.Unlimited})
	}
	for size, count := range s.Tables.Free(name) {
		job.Stock = append(job.Stock, glass.Stock{Size: size, Quantity: max(count, 0)})
	}
	if s.Settings.Scheduled() {
		s.arrangeTurns(ctx, g, &a)
	} else {
		wanted, free := s.Tables.Wanted(name), s.Tables.Free(name)
		borrowed := s.borrow(g, wanted, free)
		a.plan.Patterns = slices.Concat(borrowed, s.arrangeForWaste(ctx, g, wanted, free))
	}
	left := s.Tables.Wanted(name)
	s.within(name, a.plan.Patterns, left)
	for _, order := range s.Orders.Demand(left) {
		a.plan.Unplaced = append(a.plan.Unplaced, cutter.Unplaced{Order: order.ID, Quantity: order.Quantity, Reason: s.misfit(g, order)})
	}
	if err := cutter.Check(job, a.plan); err != nil {
		return a, fmt.Errorf("the plan failed its check: %w", err)
	}
	return a, nil
}

// arrangeForWaste plans some panes with no regard to time.
func (s *State) arrangeForWaste(ctx context.Context, g *Glass, wanted map[string]int, free map[glass.Size]int) []cutter.Pattern {
	if g.Settings.Mixed {
		// A book too fine for the mixed solver is cut one order a blank. Its search raises the alarm.
		if list, err := s.arrangeMixed(ctx, g, maps.Clone(wanted), free); err == nil {
			return s.sparingOddPieces(ctx, g, list, wanted, free)
		}
	}
	return s.arrangeSingly(g, wanted, free)
}

// keep returns the sheets of list that are still wanted and can still be had, and takes
// them off wanted and spare. Of an active size, spare may fall below zero.
func (s *State) keep(g *Glass, list []cutter.Pattern, wanted map[string]int, spare map[glass.Size]int, mayMake bool) (kept []cutter.Pattern) {
	for _, pattern := range list {
		if !mayMake || !slices.Contains(g.Sizes, pattern.Blank) {
			pattern.Count = min(pattern.Count, spare[pattern.Blank])
		}
		for _, part := range s.within(g.Name, []cutter.Pattern{pattern}, wanted) {
			kept = append(kept, part)
			spare[part.Blank] -= part.Count
		}
	}
	return kept
}

// borrow gives racked blanks to the orders that are due before their glass is back on the
// ribbon, whoever they were made for. It takes those sheets off wanted and free.
func (s *State) borrow(g *Glass, wanted map[string]int, free map[glass.Size]int) []cutter.Pattern {
	supply := s.supply(g)
	if supply.On {
		return nil
	}
	urgent := func(need time.Time) bool { return schedule.Compare(need, cmp.Or(supply.Returns, s.soon())) <= 0 }
	racked, _ := s.split(g)
	list := s.keep(g, slices.DeleteFunc(racked, func(p cutter.Pattern) bool { return !urgent(s.need(p)) }), wanted, free, false)
	sizes := slices.SortedFunc(maps.Keys(free), glass.Size.Compare)
	for _, order := range s.byNeed(s.Orders.Demand(wanted)) {
		if !urgent(order.Deadline) {
			break
		}
		yield := func(size glass.Size) float64 {
			return order.Size.Area().Times(int64(cutter.PerBlank(order.Order, size, g.Settings.Rules))).Percent(size.Area())
		}
		for _, size := range slices.SortedStableFunc(slices.Values(sizes), func(a, b glass.Size) int { return cmp.Compare(yield(b), yield(a)) }) {
			order.Quantity = wanted[order.ID]
			if order.Quantity > 0 && free[size] > 0 {
				list = append(list, s.keep(g, cutter.Grid(order.Order, size, g.Settings.Rules), wanted, free, false)...)
			}
		}
	}
	return list
}

// toMake returns the square metres of ribbon that the line has to make for some patterns.
func (s *State) toMake(g *Glass, list []cutter.Pattern) float64 {
	return s.beyond(list, s.Tables.Free(g.Name)).SquareMetres()
}

// beyond returns the ribbon that some patterns take beyond some free blanks.
func (s *State) beyond(list []cutter.Pattern, free map[glass.Size]int) (area glass.Area) {
	for _, blank := range (cutter.Plan{Patterns: list}).Blanks() {
		area = area.Plus(s.Settings.Line.Ribbon.Taken(blank.Size).Times(int64(max(blank.Quantity-free[blank.Size], 0))))
	}
	return area
}

func (s *State) misfit(g *Glass, order glass.Order) string {
	if reason := g.Settings.Rules.Misfit(order, s.Settings.Line.Max); reason != "" {
		return "the line cannot make it: " + reason
	}
	return "it fits no active blank"
}

// setArrangement takes on an arrangement, less whatever has been cancelled or started
// since its Clone was made. If anything has, it asks for another.
func (s *State) setArrangement(a arrangement) {
	g := s.Glass[a.glass]
	if g == nil || !slices.Equal(g.Sizes, a.sizes) {
		return
	}
	if s.Settings.Scheduled() {
		s.setTurns(g, a)
	} else {
		s.setQueue(g, s.within(g.Name, a.plan.Patterns, s.Tables.Wanted(g.Name)))
		g.stale.queue = g.stale.queue || g.demandVersion != a.demandVersion
	}
	if g.better == a.better {
		g.better = nil
	}
	g.arranged = true
	if len(g.Sizes) > 0 || g.hopeless { // Before the first search nothing fits, and that is no alarm.
		unplaced := stillWanted(a.plan.Unplaced, s.Tables.Wanted(g.Name))
		if len(g.Unplaced) == 0 && len(unplaced) > 0 {
			s.HappenedTo(g.Name, journal.SearchAwaited)
		}
		g.Unplaced = unplaced
	}
}
