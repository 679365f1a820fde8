package line

import (
	"fmt"
	"slices"

	"linectl/glass"
	"linectl/internal/line/schedule"
	"linectl/internal/plant"
)

// leastRaise is the share of the racks, as a divisor, that is worth a recipe of its own.
const leastRaise = 25

// Stocked returns the blanks on the racks, started or not.
func (s *State) Stocked() plant.Area { return plant.Area(s.Ledger.Stocked()) }

// release returns the blanks of each size that are to be made now, with some square metres of
// the racks set aside, and whether they go beyond the racks' capacity.
func (s *State) release(g *Glass, aside plant.Area) (released map[glass.Size]int, overfull bool) {
	racks := schedule.Racks{
		Now: s.Now, Supply: s.supply(g), Capacity: float64(s.Settings.RackCapacity), Stocked: float64(s.Stocked() + aside),
		Pace: s.Tables.Pace() * plant.Pace(len(s.tablesAtWork())), Soon: s.soon(),
	}
	free := s.Tables.Free(g.Name)
	for _, size := range g.Sizes {
		if free[size] < 0 { // A table has started more than a count has found.
			racks.Needs = append(racks.Needs, schedule.Need{Blank: size, Count: -free[size]})
		}
	}
	for _, t := range s.shared(g) {
		need := schedule.Need{Blank: t.Blank, Racked: t.racked, Deadline: t.need, Held: s.held(t)}
		if slices.Contains(g.Sizes, t.Blank) {
			need.Count = t.Count - t.racked
		}
		racks.Needs = append(racks.Needs, need)
	}
	asked, overfull := schedule.Release(racks)
	released = map[glass.Size]int{}
	for i, need := range racks.Needs {
		if asked[i] > 0 {
			released[need.Blank] += asked[i]
		}
	}
	return released, overfull
}

// targets returns how many more blanks of each size the PLC is to be asked for.
func (s *State) targets(g *Glass) map[glass.Size]int {
	released, _ := s.release(g, 0)
	if s.Settings.RackCapacity == 0 {
		return released
	}
	asked := map[glass.Size]int{}
	var raised, lowered plant.Area
	for run := range s.ColdEnd.Runs() {
		if run.Glass == g.Name && s.ColdEnd.Outstanding(run) > 0 {
			asked[run.Size] = s.ColdEnd.Outstanding(run)
			lowered += plant.AreaOf(run.Size, max(asked[run.Size]-released[run.Size], 0))
		}
	}
	// The PLC cuts to a target until it has the lower one, so that room is not yet free.
	if lowered > 0 {
		released, _ = s.release(g, lowered)
		return released
	}
	rest := false
	for size, missing := range s.Missing(g) {
		raised += plant.AreaOf(size, released[size]-asked[size])
		rest = rest || released[size] < missing
	}
	// Each sheet that is cut makes room for one more, which is not worth a recipe while the tables have plenty.
	if step := s.Settings.RackCapacity / leastRaise; rest && raised < step && s.readyArea(g) > leastRaise/4*step {
		return asked
	}
	return released
}

// readyArea returns the square metres of a glass that the tables can start now.
func (s *State) readyArea(g *Glass) (area plant.Area) {
	for _, t := range s.shared(g) {
		if !s.held(t) {
			area += plant.AreaOf(t.Blank, t.racked)
		}
	}
	return area
}

// rackTrouble says why the racks need a person, or returns "".
func (s *State) rackTrouble() string {
	g, capacity := s.OnRibbon(), s.Settings.RackCapacity
	if g == nil || capacity == 0 {
		return ""
	}
	released, overfull := s.release(g, 0)
	if overfull || s.Stocked() > capacity && !s.supply(g).Returns.IsZero() {
		return fmt.Sprintf("The racks must take more than their %s: orders of %s are due before it is back on the ribbon.", capacity, g.Name)
	}
	wanted := slices.ContainsFunc(g.turns, func(t turn) bool { return !s.held(t) })
	if !wanted || len(released) > 0 || g.stale.queue || !g.arranged {
		return ""
	}
	for _, other := range s.Glasses() {
		if s.readyArea(other) > 0 || len(s.Tables.Started(other.Name)) > 0 {
			return ""
		}
	}
	return fmt.Sprintf("The line stands still: %s of blanks that no order can use now fill the racks. Scrap some, or raise rack_capacity.", s.Stocked())
}
