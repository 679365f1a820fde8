package line

import (
	"time"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/line/coldend"
	"linectl/internal/line/schedule"
)

// Observe takes in the PLC's status, and returns the recipe to send, if any. The
// change must be stored before the recipe is sent.
func (s *State) Observe(status floatline.Status) *floatline.Recipe {
	unwatched := !s.PLC.Up
	s.PLC = Link{Up: true}
	again, mayAsk := s.ColdEnd.Read(status, unwatched)
	g := s.OnRibbon()
	switch {
	case !mayAsk:
		return again
	case g == nil:
		return s.ColdEnd.Ask(coldend.Wanted{})
	case !g.arranged && (s.SearchFault == "" || s.Settings.DryRun): // Its targets are about to be known.
		return nil
	}
	return s.ColdEnd.Ask(coldend.Wanted{Sizes: g.Sizes, Missing: s.targets(g)})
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

// supply returns when the line can make a glass. Until the PLC has said which is on the ribbon, any may be.
func (s *State) supply(g *Glass) schedule.Supply {
	c := s.ColdEnd.Campaign(g.Settings)
	supply := schedule.Supply{Ribbon: s.Settings.Line.Ribbon, Speed: s.ColdEnd.Speed(g.Settings), On: s.OnRibbon() == g || s.ColdEnd.Status == floatline.Status{}}
	if c.Returns.After(s.Now) && (!supply.On || !c.Until.IsZero()) {
		supply.Returns = c.Returns
	}
	if supply.On && (c.Returns.IsZero() || c.Returns.After(s.Now)) {
		supply.Until = c.Until
	}
	return supply
}

// soon is how far to look where nothing better is known: to the end of the next shift.
func (s *State) soon() time.Time { return s.Shift.Ends.Add(s.ShiftLength()) }
