package line

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
)

// RollBack returns a glass to its previous sizes, which the caller names so that
// a repeated request does not roll forward again.
func (s *State) RollBack(name string, to []glass.Size, who string) error {
	g, err := s.Type(name)
	if err != nil {
		return err
	}
	if len(to) == 0 || !slices.Equal(to, g.Previous) {
		return fmt.Errorf("the request is %w: those are not the previous sizes of %s", plant.ErrStale, g.Name)
	}
	s.HappenedTo(g.Name, journal.SizesRolledBack)
	if g.Blanks != 0 && len(to) > g.Blanks { // It also takes back the lower number that was approved.
		g.setCount(max(len(to), g.Settings.Blanks))
	}
	s.adopt(g, g.Previous, who, "rolled back")
	g.Rejected = g.Previous
	s.saveGlass(g)
	return nil
}

// Pin makes every proposal keep a size, or lets it go again.
func (s *State) Pin(name string, size glass.Size, pinned bool, who string) error {
	g, err := s.Type(name)
	switch {
	case err != nil:
		return err
	case !pinned && !slices.Contains(g.Pinned, size):
		return fmt.Errorf("%s is not pinned", s.size(size))
	case pinned && slices.Contains(g.Pinned, size):
		return nil
	case !s.Settings.Line.Cuts(size):
		return fmt.Errorf("the line cannot cut %s", s.size(size))
	case pinned && len(g.Kept()) >= g.Count() && !slices.Contains(g.Kept(), size):
		return errors.New("every size is pinned already: unpin one first")
	case pinned:
		g.Pinned = append(slices.Clip(g.Pinned), size)
		s.Log(journal.Proposal, who, "%s: %s pinned", g.Name, s.size(size))
	default:
		g.Pinned = slices.DeleteFunc(slices.Clone(g.Pinned), func(other glass.Size) bool { return other == size })
		s.Log(journal.Proposal, who, "%s: %s unpinned", g.Name, s.size(size))
	}
	s.rethink(g)
	return nil
}

// Try asks for a proposal with another number of sizes. Approving it keeps the number,
// until the setting changes.
func (s *State) Try(name string, blanks int, who string) error {
	g, err := s.Type(name)
	if err != nil {
		return err
	}
	if least := max(len(g.Kept()), 1); blanks < least || blanks > floatline.Slots {
		return fmt.Errorf("the number of sizes must be between %d and %d", least, floatline.Slots)
	}
	g.Trial = blanks
	if blanks == g.settledCount() {
		g.Trial = 0
	}
	g.Rejected = nil
	s.Log(journal.Proposal, who, "%s: trying %d sizes", g.Name, blanks)
	s.rethink(g)
	return nil
}

func (s *State) rethink(g *Glass) {
	if g.Proposal != nil && !g.suits(g.Proposal.Sizes) {
		g.Proposal = nil
	}
	s.HappenedTo(g.Name, journal.SearchAwaited)
	s.saveGlass(g)
}

// endTrial goes back to the usual number of sizes.
func (s *State) endTrial(g *Glass, who, why string) {
	s.Log(journal.Proposal, who, "%s: no longer trying %d sizes, as %s", g.Name, g.Trial, why)
	g.Trial = 0
	g.Proposal = nil
	s.trimPins(g)
	s.rethink(g)
}

// settledCount returns how many sizes a glass has when nobody is trying another number.
func (g *Glass) settledCount() int {
	return max(cmp.Or(g.Blanks, g.Settings.Blanks), len(distinct(g.Settings.Keep)))
}

func (g *Glass) setCount(blanks int) {
	g.Blanks = blanks
	if blanks == g.Settings.Blanks {
		g.Blanks = 0
	}
}
