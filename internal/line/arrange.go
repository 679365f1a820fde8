package line

import (
	"context"
	"fmt"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/line/sizes"
	"linectl/internal/plant"
	"linectl/internal/schedule"
	"linectl/internal/schedule/search"
)

const (
	// A repair is a fixed, small amount of work, so that targets follow orders at once. On a book
	// so long that it is not done by the limit, it finishes with simpler patterns.
	repairEffort, repairLimit = 30 * time.Millisecond, 600 * time.Millisecond
	// improveOverrun is how much longer than its effort an improvement may take. Its first plan is worth finishing.
	improveOverrun = 5 * time.Second
	// mostOffers is how many plans may wait for the next repair to weigh them.
	mostOffers = 3
	// mostStarts is how many starts are remembered for plans that were begun before them.
	mostStarts = 200
)

// arrangement is a new plan, and what it was made from.
type arrangement struct {
	plan    schedule.Plan
	sizes   map[string][]glass.Size // by glass
	offers  []*schedule.Plan
	starts  int64
	version int64
	// An improvement that is better, or much better, than the plan in force.
	better, muchBetter bool
}

// arrange repairs the plan. Like improve it only reads s, and is meant for a Clone in the background.
func (s *State) arrange(ctx context.Context, limit time.Duration) (arrangement, error) {
	ctx, cancel := s.limited(ctx, limit)
	defer cancel()
	options := search.Options{Effort: repairEffort}
	for _, offer := range s.offers {
		options.Offers = append(options.Offers, *offer)
	}
	p := s.problem()
	return s.checked(p, search.Repair(ctx, p, options))
}

// improve searches for a better plan than the one in force.
func (s *State) improve(ctx context.Context, effort time.Duration, seed uint64) (arrangement, error) {
	ctx, cancel := s.limited(ctx, effort+improveOverrun)
	defer cancel()
	p := s.problem()
	a, err := s.checked(p, search.Improve(ctx, p, search.Options{Effort: effort, Seed: seed}))
	if err != nil {
		return a, err
	}
	old, found := schedule.Evaluate(p, s.plan).Score, schedule.Evaluate(p, a.plan).Score
	a.better = found.Compare(old) < 0
	found.Change += sizes.Noise * old.Glass
	a.muchBetter = found.Compare(old) < 0
	return a, nil
}

func (s *State) checked(p *schedule.Problem, plan schedule.Plan) (arrangement, error) {
	a := arrangement{plan: plan, sizes: map[string][]glass.Size{}, offers: s.offers, starts: s.startCount, version: s.version}
	for _, g := range p.Glasses {
		a.sizes[g.Name] = g.Sizes
	}
	if err := schedule.Check(p, plan); err != nil {
		return a, fmt.Errorf("the plan failed its check: %w", err)
	}
	return a, nil
}

// setArrangement takes on a plan, less whatever has been cancelled or started since it was begun.
// If that leaves panes without a pattern, it asks for another.
func (s *State) setArrangement(a arrangement) {
	if slices.ContainsFunc(s.Glasses(), func(g *Glass) bool { return !slices.Equal(g.Sizes, a.sizes[g.Name]) }) {
		return // The change of sizes has asked for another.
	}
	plan, whole := s.stillWanted(s.sinceStarted(a))
	plan.LeftOut = slices.DeleteFunc(plan.LeftOut, func(panes cutter.Unplaced) bool {
		g := s.Glass[s.Orders.Get(panes.Order).Glass]
		return len(g.Sizes) == 0 && !g.hopeless // Before the first search nothing fits, and that is no alarm.
	})
	wereAllPlaced := slices.DeleteFunc(s.Glasses(), func(g *Glass) bool { return len(g.Unplaced) > 0 })
	s.setPlan(plan)
	for _, g := range wereAllPlaced {
		if len(g.Unplaced) > 0 {
			s.HappenedTo(g.Name, journal.SearchAwaited)
		}
	}
	for _, g := range s.Glass {
		g.arranged = true
	}
	s.offers = slices.DeleteFunc(slices.Clone(s.offers), func(offer *schedule.Plan) bool { return slices.Contains(a.offers, offer) })
	s.stale.plan = s.stale.plan || !whole
	s.stale.unseen = true
}

// setImprovement takes on a better plan. If the line has moved on since it was begun, the next repair weighs it.
func (s *State) setImprovement(a arrangement) {
	s.stale.improvable = s.stale.improvable || a.muchBetter
	switch {
	case !a.better:
	case a.version == s.version:
		a.offers = nil
		s.setArrangement(a)
	default:
		s.offerPlan(s.sinceStarted(a))
	}
}

// sinceStarted returns an arrangement's plan, less what the tables have started since it was begun.
func (s *State) sinceStarted(a arrangement) schedule.Plan {
	plan := a.plan
	since := min(max(int(s.startCount-a.starts), 0), len(s.starts)) // The line may have been loaded afresh.
	for _, taken := range s.starts[len(s.starts)-since:] {
		plan = without(plan, taken)
	}
	return plan
}

// noteStart takes started sheets out of the plan.
func (s *State) noteStart(taken start) {
	s.starts = append(slices.Clone(s.starts[max(len(s.starts)-mostStarts+1, 0):]), taken)
	s.startCount++
	s.setPlan(without(s.plan, taken))
}

// offerPlan has the next repair weigh a plan.
func (s *State) offerPlan(plan schedule.Plan) {
	s.offers = append(slices.Clone(s.offers[max(len(s.offers)-mostOffers+1, 0):]), &plan)
	s.stale.plan = true
}

// offerPatterns has it weigh some patterns, in place of those of a glass whose blanks are yet to be made.
func (s *State) offerPatterns(g *Glass, found []cutter.Pattern) {
	racked, _ := s.split(g)
	offer := planOf(g.Name, slices.Concat(racked, found))
	for _, batch := range s.plan.Batches {
		if batch.Glass != g.Name {
			offer.Batches = append(offer.Batches, batchOf(queuedOf(batch)))
		}
	}
	s.offerPlan(offer)
}

// planOf returns some patterns of a glass as a plan, for any table.
func planOf(name string, list []cutter.Pattern) (plan schedule.Plan) {
	for _, pattern := range list {
		plan.Batches = append(plan.Batches, schedule.Batch{ID: plant.PatternID(name, pattern), Glass: name, Pattern: pattern})
	}
	return plan
}
