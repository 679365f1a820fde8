package exact

import (
	"math"
	"slices"

	"linectl/cutter/internal/builds"
	"linectl/cutter/internal/dive"
	"linectl/cutter/internal/race"
	"linectl/cutter/internal/touch"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/master"
	"linectl/internal/solve/pricing"
)

const (
	// mostColumns is the largest integer program that is tried.
	mostColumns = 60_000
	// The first gaps, as divisors of a sheet's cost, and how fast they widen. A wide gap
	// lists many times the patterns, so narrow ones first cost little.
	firstGap, firstSnugGap = 64, 100_000
	wider                  = 3
)

// Close tries to prove a diver's solution best, or to find the one that is.
//
// It first finishes column generation with exact pricing, whose bound, rounded up,
// closes most jobs. Otherwise a better solution can use only patterns whose reduced
// cost fits in the gap, so it lists those and solves the integer program over them.
// A wide gap is taken in stages, each of which raises the bound.
func Close(d *dive.Diver, memory int, budget lp.Budget) {
	prices, ceilings := priceExactly(d, memory, budget)
	if ceilings == nil || !builds.Exact(d.Job.Rules) || d.Score.Short > 0 {
		return
	}
	enumerate(d, prices.Values, ceilings, d.Root.Scale/firstGap, true, memory, budget)
}

// Snug looks for a solution that wastes nothing, and then next to nothing. With panes
// valued by their area it needs no relaxation, and few builds waste so little.
func Snug(d *dive.Diver, memory int, budget lp.Budget) {
	if d.Job.Limit > 0 || d.Score.Short > 0 || !builds.Exact(d.Job.Rules) {
		return
	}
	rate := math.Inf(1)
	for _, sheet := range d.Job.Sheets {
		rate = min(rate, float64(sheet.Cost)/d.Root.Scale/float64(max(sheet.Room.Area(), 1)))
	}
	values := Areas(d.Job)
	for i := range values {
		values[i] *= rate
	}
	var ceilings []float64
	for _, sheet := range d.Job.Sheets {
		ceilings = append(ceilings, rate*float64(sheet.Room.Area()))
	}
	if rate > 0 {
		enumerate(d, values, ceilings, d.Root.Scale/firstSnugGap, false, memory, budget)
	}
}

// enumerate lists the patterns that lose no more than a gap at some values, and solves the
// integer program over them, with ever wider gaps.
func enumerate(d *dive.Diver, values, ceilings []float64, gap float64, outlook bool, memory int, budget lp.Budget) {
	bound, shrink := d.Root.Bound(values, ceilings)
	d.Prove(bound)
	step := float64(d.Job.CostStep())
	for ; !d.Proved(); gap *= wider {
		target := min(float64(d.Score.Cost)-step, max(float64(d.Bound), step*math.Floor((bound+gap)/step)))
		rest, _ := d.Job.Less(nil)
		m := master.New(rest, d.Random, nil)
		for s, sheet := range d.Job.Sheets {
			least := ceilings[s] - (target-bound)/d.Root.Scale/shrink - 1e-9
			spec := builds.Spec{Job: d.Job, Room: sheet.Room, Values: values, Least: least, Memory: memory}
			if outlook {
				spec.Outlook = builds.OutlookFor(spec, budget)
			}
			set := builds.Make(spec, budget)
			if !set.Complete {
				return
			}
			// In another order the integer program takes another path, so a later try is no repeat.
			patterns := set.Patterns(true)
			d.Random.Shuffle(len(patterns), func(i, j int) { patterns[i], patterns[j] = patterns[j], patterns[i] })
			for _, pattern := range patterns {
				m.Add(s, pattern)
			}
		}
		if len(m.Columns) > mostColumns || !budget(1000*len(m.Columns)) || !SolveWhole(d.Runner, m, target, budget) {
			return
		}
	}
}

// SolveWhole solves a master in whole sheets, given that it has every pattern of
// any solution that costs at most target. It reports whether it got through.
func SolveWhole(w *race.Runner, m *master.Master, target float64, budget lp.Budget) bool {
	step := float64(w.Job.CostStep())
	if step < 1e-8*max(target, m.Scale) { // Finer than the simplex can tell apart.
		return false
	}
	solution, result := m.Whole(target+step, budget)
	if result.X != nil {
		w.Offer(touch.Complete(w.Job, solution))
	}
	w.Prove(min(result.Bound*m.Scale-step/2, float64(w.Score.Cost)))
	return result.Status != lp.Stopped
}

// priceExactly generates patterns until it is proved that none pays, and returns
// the prices then and the most that a pattern of each sheet is worth; nil if it cannot.
func priceExactly(d *dive.Diver, memory int, budget lp.Budget) (pricing.Request, []float64) {
	const pays = 2e-7
	m := d.Root
	for m.Generate(math.MaxInt, budget) && !d.Proved() {
		prices := m.Prices()
		added := 0
		ceilings := slices.Clone(prices.Costs)
		// Items that are worth nothing add only builds.
		paying, _ := m.Less(nil)
		for i, value := range prices.Values {
			if value <= 0 {
				paying.Items[i].Demand = 0
			}
		}
		for s, sheet := range m.Sheets {
			spec := builds.Spec{Job: paying, Room: sheet.Room, Values: prices.Values, Least: prices.Costs[s] + pays, Step: pays, Memory: memory}
			if !search(spec, budget, func(pattern *layout.Block, value float64) {
				if pattern != nil {
					added += m.Offer(prices, pricing.Pattern{Sheet: s, Block: pattern}, m.Ranked(prices.Values))
					ceilings[s] = value
				}
			}) {
				return prices, nil
			}
			ceilings[s] += pays
		}
		if added == 0 {
			return prices, ceilings
		}
		if bound, _ := m.Bound(prices.Values, ceilings); builds.Exact(m.Rules) {
			d.Prove(bound)
		}
	}
	return pricing.Request{}, nil
}
