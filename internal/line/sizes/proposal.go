package sizes

import (
	"fmt"
	"slices"

	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/internal/words"
	"linectl/planner"
	"linectl/store"
)

// Noise is the share of the panes' area by which two searches for mixed patterns differ by luck.
// A smaller saving is no reason to change anything.
const Noise = 0.0005

// Candidate is a set of sizes, tried on the panes whose blanks are still to be made.
type Candidate struct {
	planner.Result
	Problem planner.Problem

	Panes, Waste float64 // m²
	Penalty      float64 // m² of glass that its new sizes are worth
	Unplaced     int     // orders
}

// CandidateOf returns what a search has found.
func CandidateOf(p planner.Problem, r planner.Result) Candidate {
	return Candidate{Result: r, Problem: p, Panes: r.Plan.PaneArea().SquareMetres(), Waste: r.Objective.SquareMetres(), Unplaced: len(r.Plan.Unplaced)}
}

// AdoptFirst takes on the first sizes of a glass, which need no proposal.
func (c *Choice) AdoptFirst(best Candidate) {
	used, panes := c.plant.Line.Ribbon.Used(best.Plan), best.Plan.PaneArea()
	proof := words.Proof(best.Proved, best.Objective, best.Bound, best.Objective.Plus(panes))
	c.adopt(best.Sizes, journal.Daemon, fmt.Sprintf("the first sizes; waste %s, %s", words.Waste(used.Minus(panes), used), proof))
}

// Approve adopts the proposal.
func (c *Choice) Approve(who string) { c.accept(who, "approved") }

// Decide does what waits for a search: it ends a trial that saves too little, or applies the shift's policy.
func (c *Choice) Decide() {
	switch {
	case c.Trial != 0 && c.Proposal == nil:
		c.endTrial(journal.Daemon, "that saves too little")
	case c.Handover:
		c.applyPolicy()
	}
}

// ChangeShift has the policy, if there is one, wait for a fresh search: after downtime, a proposal may be stale.
func (c *Choice) ChangeShift() {
	if c.plant.Shifts.Auto && len(c.Sizes) > 0 {
		c.Handover = true
		c.journal.HappenedTo(c.Name, journal.SearchNeeded)
	}
}

// Beats reports whether one holds more orders than other, or saves enough on it.
func (c *Choice) Beats(one, other Candidate) bool {
	if more := other.Unplaced - one.Unplaced; more != 0 {
		return more > 0
	}
	saving := other.Waste + other.Penalty - one.Waste - one.Penalty
	if one.Problem.Mixed && saving < Noise*one.Panes {
		return false
	}
	return saving > 0 && plant.Area(saving) >= c.plant.MinSaving
}

// Propose makes, keeps or withdraws the proposal, after a search that has tried the active and the
// standing sizes too.
func (c *Choice) Propose(found, active, standing Candidate) {
	old := c.Proposal
	best := found
	// A planner may be reading the standing proposal, so only a better one replaces it.
	if old != nil && slices.Equal(old.Sizes, standing.Sizes) && c.Suits(old.Sizes) && !c.Beats(best, standing) {
		best = standing
		best.Bound = found.Bound
		best.Proved = found.Proved && found.Objective == best.Objective
	}
	needed := best.Unplaced < active.Unplaced
	worthwhile := c.Beats(best, active) || !c.Suits(c.Sizes)
	c.Proposal = nil
	if worthwhile && len(best.Sizes) > 0 && !slices.Equal(best.Sizes, c.Sizes) && (needed || c.Breach() != "" || !slices.Equal(best.Sizes, c.Rejected)) {
		c.offer(old, store.Proposal{
			Sizes: best.Sizes, Panes: best.Panes, Waste: best.Waste, Bound: best.Bound.SquareMetres(),
			ActiveWaste: active.Waste, Proved: best.Proved, Needed: needed,
		})
	}
	if old != nil && c.Proposal == nil {
		c.journal.Log(journal.Proposal, journal.Daemon, "%s: proposal %d is withdrawn, as it no longer saves enough", c.Name, old.ID)
	}
}

// offer makes a proposal the standing one. If the old one has its sizes, it keeps that one's number.
func (c *Choice) offer(old *store.Proposal, p store.Proposal) {
	c.Proposal = &p
	if old != nil && slices.Equal(old.Sizes, p.Sizes) {
		p.ID = old.ID
		return
	}
	p.ID = c.journal.NextID()
	c.journal.Log(journal.Proposal, journal.Daemon, "%s: proposal %d, %s: %s", c.Name, p.ID, words.SizeList(p.Sizes, c.plant.Unit), Merit(&p))
}

// ProposeTurn proposes the sizes of a stock whose turn it is, or withdraws the proposal if those are active.
// The first sizes of a glass are adopted.
func (c *Choice) ProposeTurn(turn store.Proposal) {
	old := c.Proposal
	switch {
	case len(c.Sizes) == 0:
		c.adopt(turn.Sizes, journal.Daemon, "the first sizes, chosen for the orders that are expected")
	case !slices.Equal(turn.Sizes, c.Sizes) && (turn.Needed || c.Breach() != "" || !slices.Equal(turn.Sizes, c.Rejected)):
		c.offer(old, turn)
	case old != nil:
		c.Proposal = nil
		c.journal.Log(journal.Proposal, journal.Daemon, "%s: proposal %d is withdrawn, as the stock no longer needs it", c.Name, old.ID)
	}
}

// Merit says in a few words why a proposal is made.
func Merit(p *store.Proposal) string {
	saving := p.ActiveWaste - p.Waste
	switch {
	case p.Needed:
		return "holds orders that fit no active blank"
	case p.Stock > 0:
		return "tops up the stock by " + words.SquareMetres(p.Stock) + ", in sizes that the line does not make now"
	case saving < 0:
		return "wastes " + words.SquareMetres(-saving) + " more"
	}
	return "saves " + words.SquareMetres(saving)
}

func (c *Choice) adopt(sizes []glass.Size, who, why string) {
	c.Previous = c.Sizes
	c.Sizes = sizes
	c.Proposal = nil
	c.Rejected = nil
	c.Handover = false
	c.journal.HappenedTo(c.Name, journal.SizesAdopted)
	c.plans = append(c.plans, store.Plan{ID: c.journal.NextID(), At: c.journal.Now, Glass: c.Name, Sizes: sizes, Why: why, Who: who})
	c.journal.Log(journal.Sizes, who, "%s: now %s (%s)", c.Name, words.SizeList(sizes, c.plant.Unit), why)
}

func (c *Choice) accept(who, how string) {
	if c.Trial != 0 {
		c.setCount(c.Trial)
		c.Trial = 0
	}
	c.adopt(c.Proposal.Sizes, who, fmt.Sprintf("proposal %d %s; it %s", c.Proposal.ID, how, Merit(c.Proposal)))
}

// Reject drops the proposal. The same sizes are not proposed again unless an order needs them.
func (c *Choice) Reject(who string) {
	id := c.Proposal.ID
	c.Rejected = c.Proposal.Sizes
	c.Proposal = nil
	c.journal.Log(journal.Proposal, who, "%s: proposal %d rejected", c.Name, id)
	if c.Trial != 0 {
		c.endTrial(who, "its proposal is rejected")
	}
}

// applyPolicy decides on the proposal after a shift change.
func (c *Choice) applyPolicy() {
	// A number of sizes that a planner is only trying is theirs to approve, but it
	// must not keep the policy from deciding on the usual number.
	if c.Trial != 0 {
		c.endTrial(journal.Daemon, "nobody approved it before the shift changed")
		return
	}
	c.Handover = false
	if p := c.Proposal; p != nil && (p.Needed || p.Stock > 0 || c.Breach() != "" || plant.Area(p.ActiveWaste-p.Waste) >= c.plant.Shifts.MinSaving) {
		c.accept(journal.Daemon, "adopted at shift change")
	}
}
