package line

import (
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/plant"
	"linectl/internal/schedule"
	"linectl/internal/sliver"
	"linectl/store"
)

func batchOf(queued store.Queued) schedule.Batch {
	return schedule.Batch{ID: queued.ID, Glass: queued.Glass, Pattern: queued.Pattern}
}

func queuedOf(batch schedule.Batch) store.Queued {
	return store.Queued{ID: batch.ID, Glass: batch.Glass, Pattern: batch.Pattern}
}

func isEmpty(batch schedule.Batch) bool { return batch.Count <= 0 }

// setPlan puts a plan in force, and has each glass's queue follow.
func (s *State) setPlan(plan schedule.Plan) {
	s.plan = plan
	s.planChanged, s.outdated = true, true
	s.version++
	for _, g := range s.Glasses() {
		s.setQueue(g, queueOf(plan, g.Name))
		g.Unplaced = slices.DeleteFunc(slices.Clone(plan.LeftOut), func(u cutter.Unplaced) bool { return s.Orders.Get(u.Order).Glass != g.Name })
	}
}

// queueOf lists each pattern of a glass once, in the order of its first batch.
func queueOf(plan schedule.Plan, name string) (queue []store.Queued) {
	index := map[string]int{}
	for _, batch := range plan.Batches {
		if i, listed := index[batch.ID]; listed {
			queue[i].Count += batch.Count
		} else if batch.Glass == name {
			index[batch.ID] = len(queue)
			queue = append(queue, queuedOf(batch))
		}
	}
	return queue
}

// setQueue stores the patterns that are new, changed or gone.
func (s *State) setQueue(g *Glass, queue []store.Queued) {
	counts := make(map[string]int, len(g.Queue))
	for _, old := range g.Queue {
		counts[old.ID] = old.Count
	}
	for _, queued := range queue {
		if counts[queued.ID] != queued.Count {
			s.change.Queue = append(s.change.Queue, queued)
		}
		delete(counts, queued.ID)
	}
	for _, old := range g.Queue {
		if counts[old.ID] > 0 {
			s.change.Queue = append(s.change.Queue, store.Queued{ID: old.ID})
		}
	}
	g.Queue = queue
	if !g.Settings.BreakGiven {
		g.slivers = sliver.In(patterns(queue)...)
	}
}

// stillWanted returns as much of a plan as is wanted and can be had, and whether that holds all that is wanted.
func (s *State) stillWanted(plan schedule.Plan) (kept schedule.Plan, whole bool) {
	wanted, spare := map[string]map[string]int{}, map[string]map[glass.Size]int{}
	for name := range s.Glass {
		wanted[name], spare[name] = s.wanted(name), s.Tables.Free(name)
	}
	for _, batch := range plan.Batches {
		g := s.Glass[batch.Glass]
		if !slices.Contains(g.Sizes, batch.Blank) {
			batch.Count = min(batch.Count, spare[g.Name][batch.Blank])
		}
		batch.Count = s.takeWanted(g.Name, batch.Pattern, wanted[g.Name])
		if batch.Count > 0 {
			spare[g.Name][batch.Blank] -= batch.Count
			kept.Batches = append(kept.Batches, batch)
		}
	}
	for _, panes := range plan.LeftOut {
		own := wanted[s.Orders.Get(panes.Order).Glass]
		panes.Quantity = min(panes.Quantity, own[panes.Order])
		if panes.Quantity > 0 {
			own[panes.Order] -= panes.Quantity
			kept.LeftOut = append(kept.LeftOut, panes)
		}
	}
	return kept, !slices.ContainsFunc(s.Glasses(), func(g *Glass) bool { return len(s.Orders.Demand(wanted[g.Name])) > 0 })
}

// takeWanted returns how many sheets of a pattern hold only wanted panes, and takes those panes off wanted.
func (s *State) takeWanted(name string, pattern cutter.Pattern, wanted map[string]int) int {
	sheets, counts := max(pattern.Count, 0), plant.PanesByOrder(pattern)
	for _, pane := range pattern.Panes {
		sheets = min(sheets, max(wanted[pane.Order], 0)/counts[pane.Order])
		if !s.Settings.Serves(name, pane, s.Orders.Get(pane.Order).Order) {
			return 0
		}
	}
	for id, count := range counts {
		wanted[id] -= count * sheets
	}
	return sheets
}

// dropUnwanted acts at once on a cancelled or changed order, ahead of any search,
// so that neither a cutter nor the PLC is sent after panes that nobody wants.
func (s *State) dropUnwanted() {
	if s.stale.shrunk {
		kept, _ := s.stillWanted(s.plan)
		s.setPlan(kept)
		s.stale.shrunk = false
	}
}

// start is sheets that a table has taken out of the plan.
type start struct {
	pattern, table string
	sheets         int
}

// without returns a plan less the first sheets of a start's pattern, its table's own before any other's.
func without(plan schedule.Plan, taken start) schedule.Plan {
	batches := slices.Clone(plan.Batches)
	for _, own := range []bool{true, false} {
		for i := range batches {
			if b := &batches[i]; b.ID == taken.pattern && (b.Table == taken.table || b.Table == "") == own {
				sheets := min(b.Count, taken.sheets)
				b.Count -= sheets
				taken.sheets -= sheets
			}
		}
	}
	plan.Batches = slices.DeleteFunc(batches, isEmpty)
	return plan
}

// NextWaitEnds returns when a batch next stops waiting for partners.
func (s *State) NextWaitEnds() (at calendar.When) {
	for _, batch := range s.plan.Batches {
		if batch.Waits(s.Now) {
			at = calendar.Sooner(at, calendar.At(batch.From))
		}
	}
	return at
}

// EndWaits keeps every order that waits for partners from doing so.
func (s *State) EndWaits(who string) error {
	for _, batch := range s.plan.Batches {
		if !batch.Waits(s.Now) {
			continue
		}
		for _, id := range plant.OrdersOn(batch.Pattern) {
			if err := s.Orders.EndWait(id, true, who); err != nil {
				return err
			}
		}
	}
	return nil
}
