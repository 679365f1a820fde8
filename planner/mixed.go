package planner

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
)

// The share of the time that is left which each phase of a mixed search takes.
const (
	singleShare   = 0.25
	baselineShare = 0.08
)

// Stage is the waste at one step on the way to a mixed plan.
type Stage struct {
	Sizes         []glass.Size
	Waste, Blanks glass.Area
	Ribbon        glass.Area // see Ribbon.Used
}

func (m *model) stageOf(r Result) *Stage {
	return &Stage{r.Sizes, r.Plan.WasteArea(), r.Plan.BlankArea(), m.Line.Ribbon.Used(r.Plan)}
}

// phase returns the limits of a share of what is left of a search.
func phase(ctx context.Context, effort time.Duration, share float64) (context.Context, context.CancelFunc, time.Duration) {
	part := func(d time.Duration) time.Duration { return time.Duration(share * float64(d)) }
	deadline, limited := ctx.Deadline()
	if limited {
		ctx, cancel := context.WithTimeout(ctx, part(time.Until(deadline)))
		return ctx, cancel, part(effort)
	}
	const usual = 10 * time.Second
	ctx, cancel := context.WithCancel(ctx)
	return ctx, cancel, part(cmp.Or(effort, usual))
}

// mix cuts mixed patterns from the one-order sizes, then searches for sizes that
// suit such patterns better, and returns the best of the three plans.
func (m *model) mix(ctx context.Context, single Result, options Options) (Result, error) {
	offered := m.offered()
	bound := m.trimBound()
	share := baselineShare
	if len(offered) == len(m.Keep) && len(offered) > 0 {
		share = 1 // Every size is given.
	}
	best, cut, err := m.cutFrom(ctx, single.Sizes, slices.Concat(options.Patterns, single.Plan.Patterns), options, share)
	if err != nil {
		return Result{}, err
	}
	if best.worseThan(single) {
		best = single
	}
	baseline := m.stageOf(best)
	tell := func(objective glass.Area) {
		if options.Progress != nil {
			options.Progress(objective, bound)
		}
	}
	tell(best.Objective)
	// A short catalogue has a bound worth having: that of cutting from all of it at once.
	const short = 40
	if share < 1 && len(offered) > 0 && len(offered) <= short {
		if _, cut, err = m.cutFrom(ctx, offered, best.Plan.Patterns, options, baselineShare); err != nil {
			return Result{}, err
		}
	}
	if len(offered) > 0 && len(offered) <= short && m.plain() && cut.Compare(bound) > 0 {
		bound = cut
	}
	if share < 1 && len(best.Plan.Unplaced) == len(m.misfits) {
		sizes, patterns := m.searchSizes(ctx, single.Sizes, options, tell)
		options.Effort -= time.Duration(m.sizesShare() * float64(options.Effort))
		found, _, err := m.cutFrom(ctx, sizes, slices.Concat(patterns, best.Plan.Patterns, options.Patterns), options, 1)
		if err != nil {
			return Result{}, err
		}
		if best.worseThan(found) {
			best = found
		}
	}
	if len(best.Plan.Unplaced) > len(m.misfits) {
		bound = glass.Area{}
	}
	best.Work = single.Work
	best.Single = m.stageOf(single)
	best.MixedOnSingle = baseline
	best.Bound = bound
	best.Proved = bound == best.Objective && len(best.Plan.Unplaced) == len(m.misfits)
	best.Plan.WasteBound, best.Plan.Optimal = bound, bound == best.Plan.WasteArea()
	return best, nil
}

func (r Result) worseThan(other Result) bool {
	return cmp.Or(other.Plan.PaneArea().Compare(r.Plan.PaneArea()), r.Objective.Compare(other.Objective)) > 0
}

// offered returns every size that may be chosen, or nil if that is any the line cuts.
func (m *model) offered() []glass.Size {
	switch {
	case m.MaxChanges == 0:
		return distinct(slices.Concat(m.Keep, m.Present))
	case !m.Own && len(m.Catalogue) == 0:
		return nil
	}
	sizes := slices.Clone(m.Keep)
	for column := range m.newSizes.All() {
		sizes = append(sizes, m.grid.Size(column))
	}
	return distinct(sizes)
}

// trimBound is all that holds for any choice of sizes: no blank loses less of itself
// to the trim than the largest. Given its own blank, almost any pattern wastes nothing else.
func (m *model) trimBound() glass.Area {
	var panes glass.Area
	for _, order := range m.Orders {
		panes = panes.Plus(m.Rules.AsCut(order).Area().Times(int64(order.Quantity) * int64(1000-order.Doubt)))
	}
	const parts = 1_000_000
	whole := m.Line.Max.Area()
	inside := m.table.RealSize(m.table.Room(m.Line.Max)).Area()
	return panes.Over(1000 * parts).Times(int64(whole.Minus(inside).Percent(inside) / 100 * parts))
}

// cutFrom plans the orders on some sizes, and also returns the bound for those sizes.
func (m *model) cutFrom(ctx context.Context, sizes []glass.Size, start []cutter.Pattern, options Options, share float64) (Result, glass.Area, error) {
	ctx, cancel, effort := phase(ctx, options.Effort, share)
	defer cancel()
	job := m.job(sizes)
	job.OpenOrders = m.OpenOrders
	for i := 0; i < len(job.Stock) && m.Line.Ribbon.Width > 0; i++ {
		job.Stock[i].Cost = m.Line.Ribbon.Price(sizes[i])
	}
	const memory = 32 << 20 // Proofs are rare here, and a daemon should stay small.
	cut, err := cutter.Solve(ctx, job, cutter.Options{Seed: options.Seed, Effort: effort, Start: start, Memory: memory})
	r := Result{Plan: cut.Plan, Sizes: slices.Clone(m.Keep), Objective: Problem{Orders: m.Orders, Line: m.Line}.Objective(cut.Patterns)}
	r.Plan.Unplaced = slices.Concat(m.misfits, cut.Unplaced)
	for _, blank := range cut.Blanks() {
		r.Sizes = append(r.Sizes, blank.Size)
	}
	r.Sizes = distinct(r.Sizes)
	return r, cut.WasteBound, err
}

// Objective returns what Select minimises, for any patterns of p's orders. A mixed
// pattern's waste is shared among its orders by area.
func (p Problem) Objective(patterns []cutter.Pattern) glass.Area {
	const parts = 1_000_000
	doubts := make(map[string]float64, len(p.Orders))
	for _, order := range p.Orders {
		doubts[order.ID] = float64(order.Doubt) / 1000
	}
	var sum glass.Area
	for _, pattern := range patterns {
		panes := pattern.PaneArea()
		doubt := 0.0
		for _, pane := range pattern.Panes {
			if doubts[pane.Order] > 0 {
				doubt += doubts[pane.Order] * pane.Size.Area().Percent(panes) / 100
			}
		}
		waste := p.Line.Ribbon.Taken(pattern.Blank).Minus(panes).Times(int64(pattern.Count))
		sum = sum.Plus(waste.Times(int64(math.Round((1 - doubt) * parts))))
	}
	return sum.Over(parts)
}
