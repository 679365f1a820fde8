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

// mostColumns is the largest integer program that is tried.
const mostColumns = 60_000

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
	bound, shrink := d.Root.Bound(prices.Values, ceilings)
	d.Prove(bound)
	step := float64(d.Job.CostStep())
	for gap := d.Root.Scale / 64; !d.Proved(); gap *= 3 {
		target := min(float64(d.Score.Cost)-step, max(float64(d.Bound), step*math.Floor((bound+gap)/step)))
		rest, _ := d.Job.Less(nil)
		m := master.New(rest, d.Random, nil)
		for s, sheet := range d.Job.Sheets {
			least := ceilings[s] - (target-bound)/d.Root.Scale/shrink - 1e-9
			spec := builds.Spec{Job: d.Job, Room: sheet.Room, Values: prices.Values, Least: least, Memory: memory}
			spec.Outlook = builds.OutlookFor(spec.Items, spec.Values, spec.Room, budget)
			set := builds.Make(spec, budget)
			if !set.Complete {
				return
			}
			for _, pattern := range set.Patterns(true) {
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
