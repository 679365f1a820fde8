package cutter

import (
	"math"
	"slices"

	"linectl/glass"
)

// The beam takes one pane at a time, so on a long run it is slow and makes every sheet
// a pattern of its own. Where no sequence binds, most of such a job is planned in other ways.
const (
	leastClean = 2 // sheets, beyond as many as are flawed
	// The flawed sheets get their share of the time, within these limits.
	leastFlawedShare, mostFlawedShare = 0.2, 0.8
	// The first of two parts gets this share of the time.
	firstPartShare = 0.7
	// A sample has at least so many sheets, and so many for each order.
	sampleSheets, sampleSheetsEach = 40, 3
	leastRepeats                   = 3
	// Mending may cost a sheet, so it needs this many for each that is flawed.
	sheetsForMending = 50
	// runUp is how many sound sheets are planned again with the flawed one after them.
	runUp = 3
)

// inParts plans a job in parts, and reports whether it could.
func (s *solver) inParts(within span, job Job) (plan Plan, planned bool, err error) {
	least := int(math.Ceil(float64(s.PaneArea()) / float64(s.LargestRoom()))) // sheets
	repeats := least / max(sampleSheets, sampleSheetsEach*len(s.Items))
	if job.hasSequence() || s.Limit > 0 || job.XYZ != nil && (repeats < leastRepeats || s.openOrders > 0) {
		return Plan{}, false, nil
	}
	sure := slices.DeleteFunc(job.flawedSheets(), func(sheet int) bool { return sheet > least })
	switch {
	case len(job.Defects) == 0:
		plan, err = s.repeated(within, job, repeats)
	case s.openOrders > 0 && least >= sheetsForMending*max(len(sure), 1):
		plan, err = s.mended(within, job)
	case s.openOrders == 0 && (len(sure) == 0 || least > 2*len(sure)+leastClean):
		plan, err = s.spliced(within, job, sure, float64(len(sure))/float64(least))
	}
	return plan, err == nil && Check(job, plan) == nil, err
}

// repeated plans a fraction of each order, and repeats all its sheets but the last, which is seldom full.
func (s *solver) repeated(within span, job Job, repeats int) (Plan, error) {
	sample := s.leftBy(job, Plan{})
	for i := range sample.Orders {
		sample.Orders[i].Quantity /= repeats
	}
	for i, stock := range sample.Stock {
		if stock.Quantity < glass.Unlimited {
			sample.Stock[i].Quantity /= repeats
		}
	}
	once, err := s.solvePart(within, firstPartShare, sample)
	once, _ = once.split(once.sheets() - 1)
	if err != nil || len(once.Patterns) == 0 {
		return Plan{}, err
	}
	var many Plan
	for _, pattern := range once.Patterns {
		pattern.Count *= repeats
		if i := slices.IndexFunc(many.Patterns, pattern.repeats); i >= 0 {
			many.Patterns[i].Count += pattern.Count
		} else {
			many.Patterns = append(many.Patterns, pattern)
		}
	}
	rest, err := s.solvePart(within, 1, s.leftBy(job, many))
	return many.then(rest), err
}

// spliced fills the flawed sheets that any plan reaches, plans the rest as if there were
// no defects, and puts each sheet in its place. If that reaches more flawed sheets, its end is planned again.
func (s *solver) spliced(within span, job Job, sure []int, share float64) (Plan, error) {
	flawed, err := s.filled(within, job, sure, min(max(share, leastFlawedShare), mostFlawedShare))
	if err != nil || flawed.sheets() < len(sure) {
		return Plan{}, err
	}
	later := job.flawedSheets()[len(sure):]
	share = 1
	if len(later) > 0 {
		share = firstPartShare
	}
	sound, err := s.solvePart(within, share, s.leftBy(job, flawed))
	plan := Plan{Unplaced: sound.Unplaced}
	placed := 0
	for i, sheet := range sure {
		var before Plan
		before, sound = sound.split(sheet - 1 - placed)
		plan.Patterns = append(append(plan.Patterns, before.Patterns...), flawed.Patterns[i])
		placed = sheet
	}
	plan.Patterns = append(plan.Patterns, sound.Patterns...)
	if err != nil || len(later) == 0 || plan.sheets() < later[0] {
		return plan, err
	}
	head, _ := plan.split(later[0] - 1 - runUp)
	if len(head.Patterns) == 0 {
		return Plan{}, nil
	}
	tail := s.leftBy(job, head)
	tail.Defects = job.defectsAfter(head.sheets())
	end, err := s.solvePart(within, 1, tail)
	return head.then(end), err
}

// filled returns a pattern for each of some flawed sheets, as if they followed each other.
func (s *solver) filled(within span, job Job, sheets []int, share float64) (Plan, error) {
	if len(sheets) == 0 {
		return Plan{}, nil
	}
	within, cancel := within.part(share)
	defer cancel()
	packed := job
	packed.Defects = nil
	for _, d := range job.Defects {
		if i, found := slices.BinarySearch(sheets, d.Sheet); found {
			packed.Defects = append(packed.Defects, Defect{i + 1, d.Rect})
		}
	}
	b := s.beamJob(packed)
	b.Limit = len(sheets)
	b.More = true
	return s.byBeam(within, packed, b)
}

// mended plans a job as if it had no defects, and then cuts the panes of each flawed sheet
// from as many sheets as they need. That opens no order sooner.
func (s *solver) mended(within span, job Job) (Plan, error) {
	ahead, err := s.solvePart(within, firstPartShare, s.leftBy(job, Plan{}))
	unplaced := ahead.Unplaced
	flawed := job.flawedSheets()
	var plan Plan
	for i, sheet := range flawed {
		if sheet <= plan.sheets() { // The last mending has taken it.
			continue
		}
		before, from := ahead.split(sheet - 1 - plan.sheets())
		spoilt, after := from.split(1)
		plan = plan.then(before)
		ahead = after
		if err != nil || len(spoilt.Patterns) == 0 {
			break
		}
		again := s.leftBy(job, plan.then(after))
		again.Orders = ordersOf(job, spoilt.Patterns[0])
		again.Defects = job.defectsAfter(plan.sheets())
		again.OpenOrders = 0
		var laid Plan
		laid, err = s.solvePart(within, 1/float64(len(flawed)-i+1), again)
		plan = plan.then(laid)
	}
	ahead.Unplaced = unplaced
	return plan.then(ahead), err
}

// solvePart takes a share of the time left. It drops the bound, which is not the whole job's.
func (s *solver) solvePart(within span, share float64, job Job) (Plan, error) {
	within, cancel := within.part(share)
	defer cancel()
	result, err := Solve(within, job, Options{Seed: s.Seed, Effort: within.effort, Memory: s.Memory})
	return Plan{Patterns: result.Patterns, Unplaced: result.Unplaced}, err
}

// leftBy returns a job for what some patterns leave of the orders and the stock, on sheets with no defects.
func (s *solver) leftBy(job Job, plan Plan) Job {
	rest := Job{Orders: slices.Clone(job.Orders), Stock: slices.Clone(s.stock), Rules: job.Rules, OpenOrders: job.OpenOrders, XYZ: job.XYZ}
	cut := plan.panesByOrder()
	for i, order := range rest.Orders {
		rest.Orders[i].Quantity -= cut[order.ID]
	}
	takeStock(rest.Stock, plan)
	return rest
}

// ordersOf returns a job's orders for just the panes of a pattern.
func ordersOf(job Job, pattern Pattern) (orders []glass.Order) {
	cut := Plan{Patterns: []Pattern{pattern}}.panesByOrder()
	for _, order := range job.Orders {
		if cut[order.ID] > 0 {
			order.Quantity = cut[order.ID]
			orders = append(orders, order)
		}
	}
	return orders
}

// flawedSheets returns the numbers of the sheets with defects, in their order.
func (j Job) flawedSheets() (sheets []int) {
	for _, d := range j.Defects {
		sheets = append(sheets, d.Sheet)
	}
	slices.Sort(sheets)
	return slices.Compact(sheets)
}

// defectsAfter returns the defects of a job that goes on after some sheets.
func (j Job) defectsAfter(sheets int) (defects []Defect) {
	for _, d := range j.Defects {
		if d.Sheet > sheets {
			defects = append(defects, Defect{d.Sheet - sheets, d.Rect})
		}
	}
	return defects
}
