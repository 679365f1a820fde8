package cutter

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"linectl/cutter/internal/beam"
	"linectl/glass"
	"linectl/internal/solve/layout"
	"linectl/internal/words"
)

// inOrder plans a job whose defects, stacks or automatic table make the order of its panes matter.
func (s *solver) inOrder(ctx context.Context, job Job) (Result, error) {
	within := span{ctx, s.Effort}
	plan, planned, err := s.inParts(within, job)
	if !planned && err == nil {
		plan, err = s.byBeam(within, job, s.beamJob(job))
	}
	return s.judged(plan, job), err
}

// byBeam plans sheet by sheet and pane by pane.
func (s *solver) byBeam(within span, job Job, b *beam.Job) (Plan, error) {
	if err := s.fitToBeam(b); err != nil {
		return Plan{}, err
	}
	options := beam.Options{Effort: within.effort, Memory: s.Memory, Seed: s.Seed}
	bound := s.RoundUp(s.AreaBound())
	if job.XYZ == nil {
		options.Enough = bound
	}
	if s.Progress != nil && b.Limit == 0 {
		options.Progress = func(waste layout.Area) { s.Progress(s.table.RealArea(waste), s.wasteBound(&s.Job, bound)) }
	}
	return s.sheetBySheet(beam.Solve(within, b, options), b, job), nil
}

func (s *solver) beamJob(job Job) *beam.Job {
	b := &beam.Job{Job: s.Job, Defects: map[int][]layout.Rect{}, OpenOrders: s.openOrders}
	b.Items = slices.Clone(s.Items)
	steps := func(l glass.Length) layout.Length { return layout.Length(l / s.table.Step) }
	for _, d := range job.Defects {
		at := layout.Rect{At: layout.Size{steps(d.X), steps(d.Y)}, Size: layout.Size{steps(d.Size.Width), steps(d.Size.Length)}}
		b.Defects[d.Sheet-1] = append(b.Defects[d.Sheet-1], at)
	}
	if xyz := job.XYZ; xyz != nil {
		b.XYZ = &beam.Strips{LeastX: steps(xyz.LeastX), MostX: cmp.Or(steps(xyz.MostX), beam.Longest), LeastY: steps(xyz.LeastY)}
	}
	places := map[string]int{}
	var named [][]int
	for item := range s.Items {
		own := job.Stacks[s.orders[item][0].ID]
		b.Sequence = append(b.Sequence, own.Sequence)
		place, known := places[own.Stack]
		if !known || own.Stack == "" {
			place = len(named)
			places[own.Stack] = place
			named = append(named, nil)
		}
		named[place] = append(named[place], item)
	}
	for _, items := range named {
		b.Stacks = append(b.Stacks, inSequence(b, items)...)
	}
	return b
}

// inSequence returns the items of a stack that fit, in their order. If all are tied, each is a stack of its own.
func inSequence(b *beam.Job, items []int) [][]int {
	items = slices.DeleteFunc(items, func(item int) bool { return !b.Fits(item) })
	slices.SortStableFunc(items, func(i, j int) int { return cmp.Compare(b.Sequence[i], b.Sequence[j]) })
	if len(items) > 0 && b.Sequence[items[0]] != b.Sequence[items[len(items)-1]] {
		return [][]int{items}
	}
	return slices.Collect(slices.Chunk(items, 1))
}

// fitToBeam leaves out the panes that a limit on the sheets has no room for, and refuses a job that is still too large.
func (s *solver) fitToBeam(b *beam.Job) error {
	if b.Limit > 0 {
		room := float64(b.Limit) * float64(s.LargestRoom())
		for i, item := range b.Items {
			b.Items[i].Demand = int(min(float64(item.Demand), room/float64(item.Size.Area())+1))
		}
	}
	if b.Panes() > beam.MostPanes || b.Lanes() > beam.MostStacks {
		return fmt.Errorf("with defects, stacks or an automatic table, a job has at most %s panes, in %s stacks or orders without one: split the list",
			words.Count(beam.MostPanes), words.Count(beam.MostStacks))
	}
	for _, stock := range s.stock {
		if max(stock.Size.Width, stock.Size.Length)/s.table.Step > beam.Longest {
			return fmt.Errorf("a blank of %v is too large to count in steps of %v: give all sizes in one unit and to fewer places", stock.Size, s.table.Step)
		}
	}
	return nil
}

// sheetBySheet gives each pane to an order, and joins like sheets that follow each other.
func (s *solver) sheetBySheet(sheets []beam.Sheet, b *beam.Job, job Job) Plan {
	open := s.open()
	var plan Plan
	for i, sheet := range sheets {
		pattern := patternOf(s.table, sheet.Drawing, s.stock[sheet.Stock].Size, func(item int) string { return open.take(item, 1) })
		pattern.Count = 1
		last := len(plan.Patterns) - 1
		if last >= 0 && b.Defects[i] == nil && b.Defects[i-1] == nil && pattern.repeats(plan.Patterns[last]) {
			plan.Patterns[last].Count++
		} else {
			plan.Patterns = append(plan.Patterns, pattern)
		}
	}
	leftOver := s.leftOver(job, len(sheets))
	plan.Unplaced = slices.Clone(s.misfits)
	for item, orders := range open {
		reason := leftOver
		if len(orders) > 0 && !b.Fits(item) {
			reason = "no strip within the automatic table's limits gives it"
		}
		for _, order := range orders {
			plan.Unplaced = append(plan.Unplaced, Unplaced{order.ID, order.Quantity, reason})
		}
	}
	return plan
}

func (p Pattern) repeats(q Pattern) bool {
	return p.Blank == q.Blank && slices.Equal(p.Panes, q.Panes) && slices.Equal(p.Cuts, q.Cuts)
}

// judged adds what is known of a plan. Only the panes' area bounds it.
func (s *solver) judged(plan Plan, job Job) Result {
	bound := s.RoundUp(s.AreaBound())
	r := Result{Plan: plan, Cost: takeStock(slices.Clone(s.stock), plan)}
	whole := len(plan.Unplaced) == 0
	if whole && len(s.Items) > 0 && job.Sheets == 0 {
		r.WasteBound = s.wasteBound(&s.Job, bound)
	}
	if whole && s.priced {
		r.CostBound = glass.Price(bound) * s.costStep
	}
	// An automatic table also asks for the most left of its last sheet, which is not proved.
	proved := job.XYZ == nil || r.WasteArea() == glass.Area{}
	r.Optimal = (whole || job.Sheets > 0) && proved && r.WasteBound == r.WasteArea()
	return r
}
