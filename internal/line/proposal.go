package line

import (
	"fmt"
	"slices"

	"linectl/internal/line/journal"
	"linectl/internal/plant"
)

// consider turns a finding into the first sizes of a glass, a proposal, or nothing.
func (s *State) consider(f finding) {
	g := s.Glass[f.basis.Name]
	if !slices.Equal(g.Sizes, f.basis.Sizes) || !slices.Equal(g.Pinned, f.basis.Pinned) || g.Trial != f.basis.Trial {
		s.HappenedTo(g.Name, journal.SearchNeeded)
		return
	}
	if f.whole && f.demandVersion == g.demandVersion {
		g.bound = f.best.Plan.WasteBound
	}
	if len(g.Sizes) == 0 {
		s.HappenedTo(g.Name, journal.BetterPatternsFound)
		g.hopeless = len(f.best.Plan.Unplaced) > 0
		if len(f.best.Sizes) > 0 {
			g.proposed = f.best.Plan.Patterns
			g.AdoptFirst(f.best)
		}
		return
	}
	g.Propose(f.best, f.active, f.standing)
	if g.Settings.Mixed {
		s.improve(g, f)
	}
	g.Decide()
}

// Proposed returns the glass of a proposal, unless another has replaced it.
func (s *State) Proposed(id int64) (*Glass, error) {
	for _, g := range s.Glass {
		if g.Proposal != nil && g.Proposal.ID == id {
			return g, nil
		}
	}
	return nil, fmt.Errorf("proposal %d is %w: it has been decided, replaced or withdrawn", id, plant.ErrStale)
}
