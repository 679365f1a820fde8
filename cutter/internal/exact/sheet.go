// Package exact holds the default method's proofs: of the best single sheet, and of
// the best way to cut many.
package exact

import (
	"math"

	"linectl/cutter/internal/builds"
	"linectl/cutter/internal/race"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

// search finds the most valuable pattern of a spec that is worth at least its Least.
// It tells report of each better pattern, and of each lower ceiling on the value
// with a nil pattern. It returns false if it could not finish.
//
// Like best-first search, it looks only at builds whose bound is above the optimum:
// it lowers Least in stages from the sheet's bound, and each stage that finds nothing
// is a proof. Unlike it, each stage begins with a narrow beam and widens it until
// nothing is lost, so patterns come early even where millions of builds tie.
func search(spec builds.Spec, budget lp.Budget, report func(pattern *layout.Block, value float64)) bool {
	const firstBeam, broader, deeper = 2, 4, 1.6
	spec.Outlook = builds.OutlookFor(spec, budget)
	ceiling, density := 0.0, 0.0
	for i, item := range spec.Items {
		ceiling += spec.Values[i] * float64(item.Demand)
		density = max(density, spec.Values[i]/float64(item.Size.Area()))
	}
	ceiling = min(ceiling, density*float64(spec.Room.Area()))
	if spec.Outlook != nil {
		ceiling = min(ceiling, spec.Outlook.At(layout.Size{}))
	}
	report(nil, ceiling)
	needed := spec.Least
	allowance := ceiling / 4000
	for spec.Beam = firstBeam; ceiling >= needed; {
		spec.Least = max(needed, ceiling-allowance)
		set := builds.Make(spec, budget)
		if pattern, value := set.Best(); pattern != nil && value >= needed {
			needed = value + spec.Step
			report(pattern, value)
		}
		if set.Complete {
			ceiling = math.Nextafter(set.Least, math.Inf(-1))
			allowance *= deeper
			report(nil, ceiling)
		} else {
			spec.Beam *= broader
		}
		if ceiling >= needed && (set.Full || !budget(5000)) {
			return false
		}
	}
	return true
}

// Areas returns each item's area as its value.
func Areas(job *layout.Job) []float64 {
	values := make([]float64, len(job.Items))
	for i, item := range job.Items {
		values[i] = float64(item.Size.Area())
	}
	return values
}

// Sheet finds and proves the best single sheet, for a job with a Limit of 1.
func Sheet(w *race.Runner, memory int) {
	job := w.Job
	panes := w.Job.PaneArea()
	bounds := make([]layout.Cost, len(job.Sheets))
	for s, sheet := range job.Sheets {
		base := sheet.Cost + layout.Cost(panes)
		spec := builds.Spec{Job: job, Room: sheet.Room, Values: Areas(job), Least: float64(max(base-w.Score.Cost, 0)) + 1, Step: 1, Memory: memory}
		first := true
		finished := search(spec, w.Spend, func(pattern *layout.Block, value float64) {
			if pattern != nil {
				w.Offer(layout.Solution{{Sheet: s, Block: pattern, Count: 1}})
			} else if first || builds.Exact(job.Rules) { // The first ceiling holds under any rules.
				bounds[s] = base - layout.Cost(value)
				first = false
				Prove(w, bounds)
			}
		})
		if finished && builds.Exact(job.Rules) {
			bounds[s] = w.Score.Cost
			Prove(w, bounds)
		}
	}
}

// Prove proves the least of the bounds that each size of sheet has.
func Prove(w *race.Runner, bounds []layout.Cost) {
	const exactFloats = 1 << 52 // Above it, sums of areas are rounded.
	least := w.Score.Cost
	for s, bound := range bounds {
		least = min(least, bound)
		if w.Job.Sheets[s].Cost > exactFloats {
			return
		}
	}
	w.ProveExactly(least)
}
