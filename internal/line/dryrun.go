package line

import (
	"fmt"
	"slices"

	"linectl/floatline"
	"linectl/internal/line/journal"
	"linectl/internal/words"
	"linectl/store"
)

// rehearse records the recipe that would be sent. It has no sequence number and no runs, so it never is.
func (s *State) rehearse() {
	const noRun = 1<<16 - 1
	g := s.Ribbon()
	if g == nil || !g.arranged || len(g.Sizes) == 0 {
		return
	}
	recipe := floatline.Recipe{Glass: s.Status.Glass}
	for i, d := range s.demands(g) {
		if !d.filler {
			recipe.Slots[i] = floatline.Slot{Run: noRun, Size: d.size, Lanes: s.lanes(d.size), Target: uint32(d.missing)}
		}
	}
	if recipe != s.Recipe.Recipe {
		s.Recipe = store.Recipe{ID: s.NextID(), At: s.Now, Recipe: recipe, Why: g.Name + ": dry run, so not sent"}
		s.change.Recipes = append(s.change.Recipes, s.Recipe)
	}
}

func (s *State) noteRehearsed(id string) {
	if s.Settings.DryRun {
		s.floor.Rehearsed = append(slices.Clip(s.floor.Rehearsed), id)
	}
}

// goLive sets aside the orders of a dry run, which the plant has been cutting by other
// means. Those that are still wanted come back when they are sent again.
func (s *State) goLive() {
	if s.Settings.DryRun || len(s.floor.Rehearsed) == 0 {
		return
	}
	count := 0
	for _, id := range s.floor.Rehearsed {
		if order := s.Orders[id]; order.Open() {
			s.setAside(order, journal.Daemon, "cancelled, as it came in the dry run")
			count++
		}
	}
	s.floor.Rehearsed = nil
	s.floor.StaleSession = count > 0
	if count > 0 {
		s.MayLackOrders(fmt.Sprintf("The dry run is over, and its %s will not be cut. Send those that are still wanted again.", words.Counted(count, "order")))
	}
}

// SessionIsStale reports that the broker may have kept the dry run's orders for the live client too.
func (s *State) SessionIsStale() bool { return s.floor.StaleSession }
