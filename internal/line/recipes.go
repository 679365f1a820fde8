package line

import (
	"slices"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/words"
	"linectl/store"
)

// fillerAhead is how many filler blanks a PLC is asked for at a time, if it does not know what filler is.
const fillerAhead = 2000

// nextRecipe stores a recipe for the glass on the ribbon, unless the one in force says the same.
func (s *State) nextRecipe(inForce bool) *floatline.Recipe {
	old := s.Recipe.Recipe
	g := s.Ribbon()
	if g != nil && !g.arranged && s.SearchFault == "" { // Its targets are about to be known.
		return nil
	}
	recipe := floatline.Recipe{Sequence: old.Sequence, Glass: s.Status.Glass}
	s.holdDraining(&recipe)
	why := "no sizes for the glass on the ribbon"
	if g != nil && (len(g.Sizes) > 0 || g.Settings.Filler != glass.Size{}) {
		why = s.fill(&recipe, g)
	}
	if inForce && recipe == old || s.Status.Cutting == 0 && recipe.Slots == [floatline.Slots]floatline.Slot{} {
		return nil
	}
	recipe.Sequence = successor(old.Sequence, s.Status.Judged, s.Status.Cutting)
	s.numbered = s.Now
	s.Recipe = store.Recipe{ID: s.NextID(), At: s.Now, Recipe: recipe, Why: why}
	s.change.Recipes = append(s.change.Recipes, s.Recipe)
	return &recipe
}

// holdDraining keeps the run of each slot whose previous one has blanks on their way, but
// stops it. Another run there would push the previous one out before its final count.
func (s *State) holdDraining(recipe *floatline.Recipe) {
	for _, run := range s.Runs {
		if s.Status.Draining.Has(run.Slot) && s.Status.Counters[run.Slot].Run == run.Number {
			recipe.Slots[run.Slot] = s.slotOf(run, 0)
		}
	}
}

func (s *State) lanes(size glass.Size) uint16 {
	return uint16(s.Settings.Line.Ribbon.LanesFor(size.Width))
}

func (s *State) slotOf(run store.Run, target uint32) floatline.Slot {
	return floatline.Slot{Run: run.Number, Size: run.Size, Lanes: s.lanes(run.Size), Target: target}
}

// demand is a size that a recipe should have.
type demand struct {
	size    glass.Size
	missing int
	filler  bool
}

func (s *State) demands(g *Glass) []demand {
	missing := s.targets(g)
	var demands []demand
	for _, size := range g.Sizes {
		demands = append(demands, demand{size: size, missing: missing[size]})
	}
	if g.Settings.Filler != (glass.Size{}) {
		demands = append(demands, demand{size: g.Settings.Filler, filler: true})
	}
	return demands
}

// fill gives each size that the PLC will take its run, old or new, and says what has changed.
func (s *State) fill(recipe *floatline.Recipe, g *Glass) (why string) {
	all := s.demands(g)
	demands := s.admitted(all)
	idle := !slices.ContainsFunc(demands, func(d demand) bool {
		run := s.Run(Blank{Glass: g.Name, Size: d.size})
		return d.missing > 0 && (run.ID == 0 || !s.Status.Refused.Has(run.Slot))
	})
	var unplaced []demand
	for _, d := range demands {
		if run := s.runOf(Blank{Glass: g.Name, Size: d.size}, d.filler); run.ID != 0 {
			recipe.Slots[run.Slot] = s.slotOf(run, s.targetOf(run, d, idle))
		} else {
			unplaced = append(unplaced, d)
		}
	}
	fresh := 0
	for _, d := range unplaced {
		// With none free, a size waits until a slot has drained.
		if slot := s.freeSlot(*recipe); slot >= 0 {
			run := s.newRun(slot, Blank{Glass: g.Name, Size: d.size}, d.filler)
			recipe.Slots[slot] = s.slotOf(run, s.targetOf(run, d, idle))
			fresh++
		}
	}
	why = "targets follow the orders and the racks"
	if fresh > 0 {
		why = words.Counted(fresh, "new run")
	}
	if left := len(all) - len(demands); left > 0 {
		why += "; without " + words.Counted(left, "size") + " that the PLC may refuse"
	}
	return g.Name + ": " + why
}

func (s *State) freeSlot(recipe floatline.Recipe) int {
	for i, slot := range recipe.Slots {
		if slot.Run == 0 && !s.Status.Draining.Has(i) {
			return i
		}
	}
	return -1
}

// targetOf returns a run's total. idle says that nothing is wanted for the orders.
func (s *State) targetOf(run store.Run, d demand, idle bool) uint32 {
	old := s.Recipe.Slots[run.Slot]
	continues := old.Run == run.Number
	switch {
	case d.filler && s.Status.Features.Has(floatline.Filler):
		return floatline.FillerTarget
	case d.filler && idle && continues && int64(old.Target) > int64(run.Made)+fillerAhead/2:
		return old.Target
	case d.filler && idle:
		return uint32(run.Made + fillerAhead)
	case continues && d.missing == 0: // Lanes can overshoot a target, which is no reason to send another.
		return min(uint32(run.Made), old.Target)
	}
	return uint32(run.Made + d.missing)
}

func (s *State) newRun(slot int, blank Blank, filler bool) store.Run {
	var shown []uint16
	for _, counter := range s.Status.Counters {
		shown = append(shown, counter.Run, counter.PreviousRun)
	}
	s.line.LastRun = successor(s.line.LastRun, shown...)
	run := store.Run{ID: s.NextID(), Slot: slot, Number: s.line.LastRun, Glass: blank.Glass, Size: blank.Size}
	if filler {
		s.floor.RunNotes[run.ID] = RunNote{Filler: true}
	}
	s.Runs = append(s.Runs, run)
	s.change.Runs = append(s.change.Runs, run)
	return run
}

// successor returns the next number from 1 to 65535 that the PLC does not show.
func successor(number uint16, shown ...uint16) uint16 {
	for number++; number == 0 || slices.Contains(shown, number); {
		number++
	}
	return number
}
