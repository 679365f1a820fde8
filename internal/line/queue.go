package line

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/schedule"
	"linectl/internal/plant"
	"linectl/internal/sliver"
	"linectl/store"
)

func patterns(queue []store.Queued) []cutter.Pattern {
	list := make([]cutter.Pattern, len(queue))
	for i, queued := range queue {
		list[i] = queued.Pattern
	}
	return list
}

// setQueue puts patterns in the order of need, and stores those that are new or changed.
func (s *State) setQueue(g *Glass, list []cutter.Pattern) {
	next := make(map[string]store.Queued, len(list))
	due := make(map[string]time.Time, len(list))
	for _, pattern := range list {
		if id := plant.PatternID(g.Name, pattern); pattern.Count > 0 {
			pattern.Count += next[id].Count
			next[id] = store.Queued{ID: id, Glass: g.Name, Pattern: pattern}
			due[id] = s.need(pattern)
		}
	}
	counts := make(map[string]int, len(g.Queue))
	for _, old := range g.Queue {
		counts[old.ID] = old.Count
		if next[old.ID].Count == 0 {
			s.change.Queue = append(s.change.Queue, store.Queued{ID: old.ID})
		}
	}
	g.Queue = slices.SortedFunc(maps.Values(next), func(a, b store.Queued) int {
		return cmp.Or(schedule.Compare(due[a.ID], due[b.ID]), cmp.Compare(a.Panes[0].Order, b.Panes[0].Order), len(b.Panes)-len(a.Panes), cmp.Compare(a.ID, b.ID))
	})
	s.fitTurns(g, due)
	s.outdated = true
	if !g.Settings.BreakGiven {
		g.slivers = sliver.In(list...)
	}
	for _, queued := range g.Queue {
		if counts[queued.ID] != queued.Count {
			s.change.Queue = append(s.change.Queue, queued)
		}
	}
}

// within returns the sheets of list that hold only wanted panes, and takes those
// panes off wanted.
func (s *State) within(name string, list []cutter.Pattern, wanted map[string]int) []cutter.Pattern {
	var kept []cutter.Pattern
	for _, pattern := range list {
		counts := plant.PanesByOrder(pattern)
		for _, pane := range pattern.Panes {
			pattern.Count = min(pattern.Count, wanted[pane.Order]/counts[pane.Order])
			if !s.Settings.Serves(name, pane, s.Orders.Get(pane.Order).Order) {
				pattern.Count = 0
			}
		}
		if pattern.Count > 0 {
			for id, count := range counts {
				wanted[id] -= count * pattern.Count
			}
			kept = append(kept, pattern)
		}
	}
	return kept
}

// dropUnwanted acts at once on a cancelled or changed order, ahead of any search,
// so that neither a cutter nor the PLC is sent after panes that nobody wants.
func (s *State) dropUnwanted(g *Glass) {
	if g.stale.shrunk {
		wanted := s.Tables.Wanted(g.Name)
		s.setQueue(g, s.within(g.Name, patterns(g.Queue), wanted))
		g.Unplaced = stillWanted(g.Unplaced, wanted)
		g.stale.shrunk = false
	}
}

// stillWanted returns as much of some unplaced panes as is wanted.
func stillWanted(unplaced []cutter.Unplaced, wanted map[string]int) (kept []cutter.Unplaced) {
	for _, panes := range unplaced {
		panes.Quantity = min(panes.Quantity, wanted[panes.Order])
		if panes.Quantity > 0 {
			kept = append(kept, panes)
		}
	}
	return kept
}

// spare returns the free blanks of a size that no pattern waits for; if negative, those that are lacking.
func (s *State) spare(g *Glass, size glass.Size) int {
	spare := s.Tables.Free(g.Name)[size]
	for _, queued := range g.Queue {
		if queued.Blank == size {
			spare -= queued.Count
		}
	}
	return spare
}

// Missing returns how many blanks of each size are still to be made.
func (s *State) Missing(g *Glass) map[glass.Size]int {
	missing := map[glass.Size]int{}
	for _, size := range g.Sizes {
		missing[size] = max(-s.spare(g, size), 0)
	}
	return missing
}

// Plan returns all that is left to cut of a glass: what is started, then the queue.
func (s *State) Plan(g *Glass) cutter.Plan {
	plan := cutter.Plan{Patterns: append(s.Tables.Started(g.Name), patterns(g.Queue)...), Unplaced: g.Unplaced}
	waste := plan.WasteArea()
	foreign := slices.ContainsFunc(plan.Patterns, func(p cutter.Pattern) bool { return !slices.Contains(g.Sizes, p.Blank) })
	if !foreign && len(g.Unplaced) == 0 && g.bound.Compare(waste) <= 0 {
		plan.WasteBound = g.bound
		plan.Optimal = g.bound == waste && len(s.Orders.Demand(s.unqueued(g))) == 0
	}
	return plan
}

// RibbonFor returns the glass that a plan takes, with the ribbon's strip beside each blank of an active size.
func (s *State) RibbonFor(g *Glass, plan cutter.Plan) glass.Area {
	active := cutter.Plan{Patterns: slices.DeleteFunc(slices.Clone(plan.Patterns), func(p cutter.Pattern) bool { return !slices.Contains(g.Sizes, p.Blank) })}
	return plan.BlankArea().Minus(active.BlankArea()).Plus(s.Settings.Line.Ribbon.Used(active))
}

// BreakSetting says how to give a glass a minimum break, unless it has been given one.
func (g *Glass) BreakSetting() string {
	if g.Settings.BreakGiven {
		return ""
	}
	return "min_break = %s"
}

// unqueued returns the wanted panes that no pattern in the queue holds.
func (s *State) unqueued(g *Glass) map[string]int {
	wanted := s.Tables.Wanted(g.Name)
	s.within(g.Name, patterns(g.Queue), wanted)
	return wanted
}
