package line

import (
	"linectl/floatline"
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
