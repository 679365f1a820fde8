package line

import (
	"fmt"
	"slices"

	"linectl/internal/line/journal"
	"linectl/internal/line/sizes"
	"linectl/internal/plant"
)

// consider turns a finding into the first sizes of a glass, a proposal, or nothing.
func (s *State) consider(f finding) {
	g := s.Glass[f.basis.Name]
	if s.Stocks(g) || !slices.Equal(g.Sizes, f.basis.Sizes) || !slices.Equal(g.Pinned, f.basis.Pinned) || g.Trial != f.basis.Trial {
		s.HappenedTo(g.Name, journal.SearchNeeded)
		return
	}
	if f.whole && f.demandVersion == g.demandVersion {
		g.bound = f.best.Plan.WasteBound
	}
	g.front = f.front
	if len(g.Sizes) == 0 {
		s.replan()
		g.hopeless = len(f.best.Plan.Unplaced) > 0
		if len(f.best.Sizes) > 0 {
			g.proposed = f.best.Plan.Patterns
			g.AdoptFirst(f.best)
		}
		return
	}
	g.Propose(f.best, f.active, f.standing)
	s.keepPatterns(g, f)
	g.Decide()
}

// keepPatterns keeps the proposal's for when it is approved, and offers those that a search has found for
// the active sizes, if they save enough to be worth the change.
func (s *State) keepPatterns(g *Glass, f finding) {
	g.proposed = nil
	for _, c := range []sizes.Candidate{f.standing, f.best} {
		if g.Proposal != nil && slices.Equal(c.Sizes, g.Proposal.Sizes) {
			g.proposed = slices.Concat(c.Plan.Patterns, f.rest)
		}
	}
	if g.Settings.Mixed {
		g.explored = f.best.Sizes
	}
	if len(f.active.Plan.Patterns) > 0 && g.Beats(f.active, f.queued) {
		s.offerPatterns(g, slices.Concat(f.active.Plan.Patterns, f.rest))
	}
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
