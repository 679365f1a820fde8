package line

import (
	"fmt"
	"slices"

	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/internal/words"
	"linectl/store"
)

// consider turns a finding into the first sizes of a glass, a proposal, or nothing.
func (s *State) consider(f finding) {
	g := s.Glass[f.basis.Name]
	if g == nil {
		return
	}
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
			used, panes := s.Settings.Line.Ribbon.Used(f.best.Plan), f.best.Plan.PaneArea()
			proof := words.Proof(f.best.Proved, f.best.Objective, f.best.Bound, f.best.Objective.Plus(panes))
			s.adopt(g, f.best.Sizes, journal.Daemon, fmt.Sprintf("the first sizes; waste %s, %s", words.Waste(used.Minus(panes), used), proof))
		}
		return
	}
	s.propose(g, f)
	if g.Settings.Mixed {
		s.improve(g, f)
	}
	if g.Trial != 0 && g.Proposal == nil {
		s.endTrial(g, journal.Daemon, "that saves too little")
		return
	}
	if g.Handover {
		s.applyPolicy(g)
	}
}

// beats reports whether c holds more orders than other, or saves enough on it.
func (s *State) beats(c, other Candidate) bool {
	if more := other.unplaced - c.unplaced; more != 0 {
		return more > 0
	}
	saving := other.waste + other.toll - c.waste - c.toll
	if c.Problem.Mixed && saving < mixedNoise*c.panes {
		return false
	}
	return saving > 0 && plant.Area(saving) >= s.Settings.MinSaving
}

// suits reports whether some sizes are as many as asked for, and have the kept ones.
func (g *Glass) suits(sizes []glass.Size) bool {
	return len(sizes) <= g.Count() && !slices.ContainsFunc(g.Kept(), func(kept glass.Size) bool { return !slices.Contains(sizes, kept) })
}

// breach says how the active sizes fall foul of the settings, or returns "".
func (g *Glass) breach() string {
	switch {
	case len(g.Sizes) > g.settledCount():
		return fmt.Sprintf("there are %d, and blanks is %d", len(g.Sizes), g.settledCount())
	case len(g.Sizes) > 0 && slices.ContainsFunc(g.Settings.Keep, func(kept glass.Size) bool { return !slices.Contains(g.Sizes, kept) }):
		return "they lack a size that is to be kept"
	}
	return ""
}

func (s *State) propose(g *Glass, f finding) {
	old := g.Proposal
	best := f.best
	// A planner may be reading the standing proposal, so only a better one replaces it.
	if old != nil && slices.Equal(old.Sizes, f.standing.Sizes) && g.suits(old.Sizes) && !s.beats(best, f.standing) {
		best = f.standing
		best.Bound = f.best.Bound
		best.Proved = f.best.Proved && f.best.Objective == best.Objective
	}
	needed := best.unplaced < f.active.unplaced
	worthwhile := s.beats(best, f.active) || !g.suits(g.Sizes)
	g.Proposal = nil
	if worthwhile && len(best.Sizes) > 0 && !slices.Equal(best.Sizes, g.Sizes) && (needed || g.breach() != "" || !slices.Equal(best.Sizes, g.Rejected)) {
		p := &store.Proposal{
			Sizes: best.Sizes, Panes: best.panes, Waste: best.waste, Bound: best.Bound.SquareMetres(),
			ActiveWaste: f.active.waste, Proved: best.Proved, Needed: needed,
		}
		g.Proposal = p
		if old != nil && slices.Equal(old.Sizes, p.Sizes) {
			p.ID = old.ID
		} else {
			p.ID = s.NextID()
			s.Log(journal.Proposal, journal.Daemon, "%s: proposal %d, %s: %s", g.Name, p.ID, words.SizeList(p.Sizes, s.Settings.Unit), Merit(p))
		}
	}
	if old != nil && g.Proposal == nil {
		s.Log(journal.Proposal, journal.Daemon, "%s: proposal %d is withdrawn, as it no longer saves enough", g.Name, old.ID)
	}
	if old != nil || g.Proposal != nil {
		s.saveGlass(g)
	}
}

// Merit says in a few words why a proposal is made.
func Merit(p *store.Proposal) string {
	saving := p.ActiveWaste - p.Waste
	switch {
	case p.Needed:
		return "holds orders that fit no active blank"
	case saving < 0:
		return "wastes " + words.SquareMetres(-saving) + " more"
	}
	return "saves " + words.SquareMetres(saving)
}

func (s *State) adopt(g *Glass, sizes []glass.Size, who, why string) {
	g.Previous = g.Sizes
	g.Sizes = sizes
	g.Proposal = nil
	g.Rejected = nil
	g.Handover = false
	s.HappenedTo(g.Name, journal.SizesAdopted)
	s.saveGlass(g)
	s.change.Plans = append(s.change.Plans, store.Plan{ID: s.NextID(), At: s.Now, Glass: g.Name, Sizes: sizes, Why: why, Who: who})
	s.Log(journal.Sizes, who, "%s: now %s (%s)", g.Name, words.SizeList(sizes, s.Settings.Unit), why)
}

func (s *State) proposed(id int64) (*Glass, error) {
	for _, g := range s.Glass {
		if g.Proposal != nil && g.Proposal.ID == id {
			return g, nil
		}
	}
	return nil, fmt.Errorf("proposal %d is %w: it has been decided, replaced or withdrawn", id, plant.ErrStale)
}

// Approve adopts a proposal, unless another has replaced it.
func (s *State) Approve(id int64, who string) error {
	g, err := s.proposed(id)
	if err != nil {
		return err
	}
	s.accept(g, who, "approved")
	return nil
}

func (s *State) accept(g *Glass, who, how string) {
	if g.Trial != 0 {
		g.setCount(g.Trial)
		g.Trial = 0
	}
	s.adopt(g, g.Proposal.Sizes, who, fmt.Sprintf("proposal %d %s; it %s", g.Proposal.ID, how, Merit(g.Proposal)))
}

// Reject drops a proposal. The same sizes are not proposed again unless an order needs them.
func (s *State) Reject(id int64, who string) error {
	g, err := s.proposed(id)
	if err != nil {
		return err
	}
	g.Rejected = g.Proposal.Sizes
	g.Proposal = nil
	s.saveGlass(g)
	s.Log(journal.Proposal, who, "%s: proposal %d rejected", g.Name, id)
	if g.Trial != 0 {
		s.endTrial(g, who, "its proposal is rejected")
	}
	return nil
}
