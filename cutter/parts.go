package cutter

import (
	"slices"

	"linectl/glass"
)

// The beam takes one pane at a time, so on a long run it is slow and makes every sheet
// a pattern of its own. Where no sequence binds, most of such a job is planned in other ways.
const (
	leastClean = 2 // sheets after the last flawed one
	// The flawed sheets get their share of the time, within these limits.
	leastFlawedShare, mostFlawedShare = 0.2, 0.8
	// A sample has at least so many sheets, and so many for each order.
	sampleSheets, sampleSheetsEach = 40, 3
	leastRepeats                   = 3
	// The first of two parts gets this share of the time.
	firstPartShare = 0.7
)

// inParts plans a job in parts, and reports whether it could.
func (s *solver) inParts(within span, job Job) (plan Plan, planned bool, err error) {
	sheets := float64(s.PaneArea()) / float64(s.LargestRoom())
	repeats := int(sheets) / max(sampleSheets, sampleSheetsEach*len(s.Items))
	flawed := 0
	for _, d := range job.Defects {
		flawed = max(flawed, d.Sheet)
	}
	switch {
	case job.hasSequence() || s.Limit > 0 || sheets <= float64(flawed+leastClean):
		return Plan{}, false, nil
	case job.XYZ != nil && (repeats < leastRepeats || s.openOrders > 0):
		return Plan{}, false, nil
	case s.openOrders > 0:
		return s.mended(within, job, flawed)
	case flawed > 0:
		plan, err = s.flawedSheets(within, job, flawed, float64(flawed)/sheets)
		planned = plan.sheets() == flawed
	default:
		plan, err = s.repeatedSample(within, job, repeats)
		planned = len(plan.Patterns) > 0
	}
	if !planned || err != nil {
		return Plan{}, false, err
	}
	rest, err := s.solvePart(within, s.without(job, plan))
	rest.Patterns = append(plan.Patterns, rest.Patterns...)
	return rest, true, err
}

// solvePart drops the bound, which is not the whole job's.
func (s *solver) solvePart(within span, job Job) (Plan, error) {
	result, err := Solve(within, job, Options{Seed: s.Seed, Effort: within.effort, Memory: s.Memory})
	return Plan{Patterns: result.Patterns, Unplaced: result.Unplaced}, err
}

// flawedSheets fills the sheets up to the last flawed one.
func (s *solver) flawedSheets(within span, job Job, sheets int, share float64) (Plan, error) {
	within, cancel := within.part(min(max(share, leastFlawedShare), mostFlawedShare))
	defer cancel()
	b := s.beamJob(job)
	b.Limit = sheets
	b.More = true
	return s.byBeam(within, job, b)
}

// repeatedSample plans a fraction of each order, and repeats all its sheets but the last, which is seldom full.
func (s *solver) repeatedSample(within span, job Job, repeats int) (Plan, error) {
	within, cancel := within.part(firstPartShare)
	defer cancel()
	sample := s.without(job, Plan{})
	for i := range sample.Orders {
		sample.Orders[i].Quantity /= repeats
	}
	for i, stock := range sample.Stock {
		if stock.Quantity < glass.Unlimited {
			sample.Stock[i].Quantity /= repeats
		}
	}
	plan, err := s.solvePart(within, sample)
	plan, _ = plan.split(plan.sheets() - 1)
	var joined []Pattern
	for _, pattern := range plan.Patterns {
		pattern.Count *= repeats
		if i := slices.IndexFunc(joined, pattern.repeats); i >= 0 {
			joined[i].Count += pattern.Count
		} else {
			joined = append(joined, pattern)
		}
	}
	return Plan{Patterns: joined}, err
}

// mended plans a job as if it had no defects, and then lays the panes of its flawed sheets
// out again. That keeps the order in which the orders open, though not always their limit.
func (s *solver) mended(within span, job Job, flawed int) (plan Plan, planned bool, err error) {
	first, cancel := within.part(firstPartShare)
	defer cancel()
	clean, err := s.solvePart(first, s.without(job, Plan{}))
	if err != nil || len(clean.Unplaced) > len(s.misfits) {
		return Plan{}, false, err
	}
	_, tail := clean.split(flawed)
	head := s.without(job, tail)
	head.Defects = job.Defects
	second, cancel := within.part(1 - firstPartShare)
	defer cancel()
	plan, err = s.solvePart(second, head)
	whole := len(plan.Unplaced) == len(s.misfits)
	plan.Patterns = append(plan.Patterns, tail.Patterns...)
	return plan, err == nil && whole && Check(job, plan) == nil, err
}

// without returns a job for what some patterns leave of the orders and the stock, on sheets with no defects.
func (s *solver) without(job Job, plan Plan) Job {
	rest := Job{Orders: slices.Clone(job.Orders), Stock: slices.Clone(s.stock), Rules: job.Rules, OpenOrders: job.OpenOrders, XYZ: job.XYZ}
	cut := map[string]int{}
	for _, pattern := range plan.Patterns {
		for _, pane := range pattern.Panes {
			cut[pane.Order] += pattern.Count
		}
	}
	for i, order := range rest.Orders {
		rest.Orders[i].Quantity -= cut[order.ID]
	}
	takeStock(rest.Stock, plan)
	return rest
}

// takeStock takes a plan's blanks off some stock, the cheapest of each size first, and returns their cost.
func takeStock(stock []glass.Stock, plan Plan) (cost glass.Price) {
	for _, used := range plan.Blanks() {
		for i := range stock {
			if stock[i].Size != used.Size {
				continue
			}
			taken := min(stock[i].Quantity, used.Quantity)
			cost += stock[i].Cost * glass.Price(taken)
			used.Quantity -= taken
			if stock[i].Quantity < glass.Unlimited {
				stock[i].Quantity -= taken
			}
		}
	}
	return cost
}

func (p Plan) sheets() (count int) {
	for _, pattern := range p.Patterns {
		count += pattern.Count
	}
	return count
}

// split returns the patterns of a plan's first sheets, and those of the others.
func (p Plan) split(sheets int) (head, tail Plan) {
	for _, pattern := range p.Patterns {
		first := pattern
		first.Count = min(max(sheets, 0), pattern.Count)
		pattern.Count -= first.Count
		sheets -= first.Count
		if first.Count > 0 {
			head.Patterns = append(head.Patterns, first)
		}
		if pattern.Count > 0 {
			tail.Patterns = append(tail.Patterns, pattern)
		}
	}
	return head, tail
}
