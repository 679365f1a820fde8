package cutter

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"linectl/cutter/internal/race"
	"linectl/cutter/internal/tidy"
	"linectl/glass"
	"linectl/internal/solve/layout"
)

// Options steer a search. The zero value is ready to use.
type Options struct {
	Method Method
	Touch  TouchVariant // for Method Touch
	// Knapsack makes Method PSSP start from Gilmore and Gomory's estimates, not from zero.
	Knapsack bool
	Seed     uint64
	// Effort, if not 0, ends the search after a fixed amount of work, about as much as
	// takes this long on one modern core. Unlike a deadline, it gives the same plan on any machine.
	Effort time.Duration
	// Memory is about the most bytes that a proof or a beam may use; 0 means 512 MB.
	Memory int
	// Start is a likely plan, such as one for an earlier list. What no longer suits is ignored.
	Start []Pattern
	// Progress, if not nil, is told of the waste and its bound as either improves.
	Progress func(waste, bound glass.Area)
}

// Result is a plan, and what is known of it.
type Result struct {
	Plan
	// Where the stock has prices, the search minimises Cost and not waste. No plan
	// costs less than CostBound.
	Cost, CostBound glass.Price
	// Generated and Stored count the builds of the methods that report them.
	Generated, Stored int64
}

// Solve plans a job. It has a plan at once, and returns its best when that is
// proved, when Options.Effort is spent, or when ctx ends; give it one of those
// limits, since not every job can be proved, even a small one. Panes that it cannot
// place are listed in the plan.
func Solve(ctx context.Context, job Job, options Options) (Result, error) {
	m, err := newModel(job)
	if err != nil {
		return Result{}, err
	}
	options.Memory = cmp.Or(options.Memory, 512<<20)
	s := &solver{model: m, Options: options, ranOut: map[*layout.Job]bool{}}
	if err := s.refusal(job); err != nil {
		return Result{}, err
	}
	var result Result
	switch {
	case len(m.Items) == 0:
		result = s.result(race.Outcome{}, job)
	case job.orderedBy() != "":
		result, s.err = s.inOrder(ctx, job)
	default:
		result = s.result(s.solve(ctx, job.Sheets), job)
	}
	if s.err != nil {
		return Result{}, s.err
	}
	if err := Check(job, result.Plan); err != nil {
		return Result{}, fmt.Errorf("the plan failed its check, which is a bug: %w", err)
	}
	return result, nil
}

type solver struct {
	*model
	Options
	generated, stored int64
	ranOut            map[*layout.Job]bool // it is proved that the stock cannot complete it
	err               error
}

// Tidying gets this share of the time, as a divisor, up to its most.
const (
	tidyingShare = 12
	mostTidying  = 250 * time.Millisecond
)

func (s *solver) solve(ctx context.Context, sheets int) race.Outcome {
	search := span{ctx, s.Effort}
	if deadline, limited := ctx.Deadline(); limited && s.Method.isDefault() {
		var cancel context.CancelFunc
		search.Context, cancel = context.WithDeadline(ctx, deadline.Add(-min(time.Until(deadline)/tidyingShare, mostTidying)))
		defer cancel()
	}
	outcome := s.search(search, sheets)
	tidier := tidy.Tidier{Job: &s.Job, Seed: s.Seed, Effort: int(min(s.Effort, time.Second)), Proceed: func() bool { return ctx.Err() == nil }}
	switch {
	case s.openOrders > 0:
		outcome.Solution = tidier.InOrder(outcome.Solution)
	case s.Method.isDefault():
		outcome.Solution = tidy.Merge(tidier.Tidy(outcome.Solution))
	default:
		outcome.Solution = tidy.Merge(outcome.Solution)
	}
	return outcome
}

func (s *solver) search(within span, sheets int) race.Outcome {
	likely := s.blocks(s.Start)
	// A list that is only a little too long for one batch is better planned at once.
	batches := int(math.Round(float64(len(s.Items)) / float64(s.batchSize(within))))
	switch {
	case s.Limit > 0 && s.openOrders > 0:
		outcome := s.withFewOpen(within, &s.Job, likely)
		outcome.Bound = 0 // It is for Limit sheets, and fewer may hold the list.
		return outcome
	case s.Limit > 0:
		return s.fill(within, sheets, likely)
	case batches > 1 && s.Method.isDefault():
		return s.inBatches(within, batches, likely)
	}
	return s.batch(within, &s.Job, likely)
}

// leftOver returns why a plan of so many sheets leaves panes out.
func (s *solver) leftOver(job Job, sheets int) string {
	switch {
	case job.Sheets > 0 && sheets == job.Sheets:
		return LeftOver
	case s.ranOut[&s.Job] || tooLittle(&s.Job):
		return outOfStock
	case len(job.Defects) > 0:
		return notFoundAround
	}
	return notFound
}

func (s *solver) result(outcome race.Outcome, job Job) Result {
	r := Result{Plan: s.plan(outcome.Solution, s.leftOver(job, outcome.Sheets())), Generated: s.generated, Stored: s.stored}
	r.Patterns = sequenced(r.Plan, job.OpenOrders)
	// The bound is for plans that leave out no more than the job allows.
	whole := len(r.Unplaced) == 0 || job.Sheets > 0
	if whole && len(s.Items) > 0 {
		r.WasteBound = s.wasteBound(&s.Job, outcome.Bound)
	}
	r.Optimal = whole && r.WasteBound == r.WasteArea()
	if s.priced {
		for _, use := range outcome.Solution {
			r.Cost += s.stock[use.Sheet].Cost * glass.Price(use.Count)
		}
		if whole {
			r.CostBound = glass.Price(outcome.Bound) * s.costStep
		}
	}
	return r
}

// wasteBound turns a bound on the cost into one on the waste.
func (s *solver) wasteBound(job *layout.Job, bound layout.Cost) glass.Area {
	if s.priced {
		byArea, _ := job.Less(nil)
		for i, stock := range s.stock {
			byArea.Sheets[i].Cost = s.table.Cost(stock.Size)
		}
		// With one size, the cheapest plan has the fewest sheets.
		if cost := job.Sheets[0].Cost; len(job.Sheets) == 1 && cost > 0 {
			bound = bound / cost * byArea.Sheets[0].Cost
		} else {
			bound = byArea.RoundUp(byArea.AreaBound())
		}
	}
	return s.table.RealArea(max(layout.Area(bound)-job.PaneArea(), 0))
}

// report tells Progress of an outcome.
func (s *solver) report(job *layout.Job, outcome race.Outcome) {
	var waste layout.Area
	for _, use := range outcome.Solution {
		waste += (layout.Area(s.table.Cost(s.stock[use.Sheet].Size)) - use.Block.Panes) * layout.Area(use.Count)
	}
	s.Progress(s.table.RealArea(waste), s.wasteBound(job, min(outcome.Bound, outcome.Score.Cost)))
}
