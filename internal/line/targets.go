package line

import (
	"slices"

	"linectl/glass"
	"linectl/internal/plant"
	"linectl/internal/schedule"
)

// leastRaise is the share of the racks, as a divisor, that is worth a recipe of its own.
const leastRaise = 25

// Stocked returns the blanks on the racks, started or not.
func (s *State) Stocked() plant.Area { return plant.Area(s.Ledger.Stocked()) }

// targets returns what the PLC is to be asked for.
func (s *State) targets(g *Glass) schedule.Targets {
	if s.finishesOldPacks(g) {
		return schedule.Targets{}
	}
	p := s.problem()
	forecast, _ := s.evaluate(p) // The outlook raises the alarm.
	released := schedule.Release(p, s.plan, forecast, g.Name, 0)
	if s.Settings.RackCapacity == 0 {
		return released
	}
	asked := map[glass.Size]int{}
	var raised, lowered plant.Area
	for run := range s.ColdEnd.Runs() {
		if run.Glass == g.Name && s.ColdEnd.Coming(run) > 0 {
			asked[run.Size] = s.ColdEnd.Coming(run)
			lowered += plant.AreaOf(run.Size, max(asked[run.Size]-released.Blanks[run.Size], 0))
		}
	}
	// The PLC cuts to a target until it has the lower one, so that room is not yet free.
	if lowered > 0 {
		return schedule.Release(p, s.plan, forecast, g.Name, lowered)
	}
	if s.Stocks(g) {
		return released
	}
	rest := false
	for size, missing := range s.Missing(g) {
		raised += plant.AreaOf(size, released.Blanks[size]-asked[size])
		rest = rest || released.Blanks[size] < missing
	}
	// Each sheet that is cut makes room for one more, which is not worth a recipe while the tables have plenty.
	if step := s.Settings.RackCapacity / leastRaise; rest && raised < step && s.readyArea() > leastRaise/4*step {
		released.Blanks = asked
	}
	return released
}

// begun returns, by size, the blanks that the open packs of a glass lack.
func (s *State) begun(g *Glass) map[glass.Size]int {
	lacking := map[glass.Size]int{}
	for run := range s.ColdEnd.Runs() {
		if run.Glass == g.Name {
			lacking[run.Size] += s.ColdEnd.LacksOfPack(run)
		}
	}
	return lacking
}

// finishesOldPacks reports open packs of sizes that are no longer active. They go first, to free their stackers.
func (s *State) finishesOldPacks(g *Glass) bool {
	refused := s.ColdEnd.Refused(nil)
	for run := range s.ColdEnd.Runs() {
		old := run.Glass == g.Name && !slices.Contains(g.Sizes, run.Size) && !slices.Contains(refused, run.Size)
		if old && s.ColdEnd.Coming(run) > 0 && s.ColdEnd.LacksOfPack(run) > 0 {
			return true
		}
	}
	return false
}

// readyArea returns the blanks that the tables have for their next batches, up to the first that lacks some.
func (s *State) readyArea() (area plant.Area) {
	for i, share := range s.plan.Shares(s.Tables.Free) {
		batch := s.plan.Batches[i]
		if batch.Waits(s.Now) {
			continue
		}
		area += plant.AreaOf(batch.Blank, share)
		if share < batch.Count {
			break
		}
	}
	return area
}
