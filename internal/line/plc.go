package line

import (
	"slices"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/line/coldend"
)

// Observe takes in the PLC's status, and returns the recipe to send, if any. The
// change must be stored before the recipe is sent.
func (s *State) Observe(status floatline.Status) *floatline.Recipe {
	unwatched := !s.PLC.Up
	s.PLC = Link{Up: true}
	again, mayAsk := s.ColdEnd.Read(status, unwatched)
	if refused := s.ColdEnd.Refused(s.activeSizes()); !slices.Equal(refused, s.refused) {
		s.refused = refused
		s.replan()
	}
	g := s.OnRibbon()
	switch {
	case !mayAsk:
		return again
	case g == nil:
		return s.ColdEnd.Ask(coldend.Wanted{})
	case !g.arranged && (s.SearchFault == "" || s.Settings.DryRun): // Its targets are about to be known.
		return nil
	}
	targets := s.targets(g)
	return s.ColdEnd.Ask(coldend.Wanted{Sizes: g.Sizes, Missing: targets.Blanks, Uncut: s.sheetsWanted(g, targets.Sheets)})
}

// OnRibbon returns the glass on the ribbon, or nil if it is unknown.
func (s *State) OnRibbon() *Glass {
	if c := s.ColdEnd.OnRibbon(); c != nil {
		return s.Glass[c.Name]
	}
	return nil
}

func (s *State) activeSizes() []glass.Size {
	if g := s.OnRibbon(); g != nil {
		return g.Sizes
	}
	return nil
}
