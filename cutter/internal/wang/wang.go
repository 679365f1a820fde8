// Package wang is Wang's (1983) method for one sheet and its two refinements, as
// the paper "Efficient waste reduction algorithms for the modified Wang method"
// sets them out. All three make every build whose waste is within an allowance, and
// raise the allowance until the best pattern is within it too, which proves it best.
package wang

import (
	"errors"

	"linectl/cutter/internal/builds"
	"linectl/cutter/internal/exact"
	"linectl/cutter/internal/race"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

// Variant says how the waste outside a build is estimated. With neither field set
// it is taken as zero, which is Wang's own method.
//
// The estimates differ from the paper's in two ways. They are kept at normal cut
// positions only, not for every millimetre. And the glass around a build is bounded
// by every way of adding strips to it, not by two: that is valid for any pattern.
type Variant struct {
	// Knapsack starts the estimates from Gilmore and Gomory's table (Oliveira and
	// Ferreira 1990).
	Knapsack bool
	// Propagate sharpens them by solving a quarter of the sheet first (PSSP).
	Propagate bool
}

// Counts are the builds that a search made, and those that it kept.
type Counts struct{ Generated, Stored int64 }

const (
	allowanceStep = 0.005 // of the sheet's area
	partialShare  = 0.25  // of its width, as the paper advises
)

// Solve solves a job with a Limit of 1 and one size of sheet.
func Solve(w *race.Runner, v Variant, memory int) (Counts, error) {
	job := w.Job
	sheet := w.Job.Sheets[0]
	area := sheet.Room.Area()
	base := sheet.Cost + layout.Cost(job.PaneArea())
	spec := builds.Spec{Job: job, Room: sheet.Room, Values: exact.Areas(job), Memory: memory}
	var counts Counts
	var table *builds.Table
	if v != (Variant{}) {
		const bytesEach = 48 // A cell stands in several tables at once.
		table = builds.NewTable(job.Items, sheet.Room, memory/bytesEach)
		if table == nil {
			return counts, errors.New("the sheet has too many cut positions for this method's table: allow more memory, or use wang or the default method")
		}
	}
	if v.Knapsack {
		table = table.Knapsack(job.Items, spec.Values, w.Spend)
		if table == nil {
			return counts, nil
		}
	}
	for share := 0.0; w.Spend(0); share += allowanceStep {
		// There is no need to allow as much waste as the best pattern has.
		spec.Least = max(float64(area-layout.Area(share*float64(area))), float64(base-w.Score.Cost+1))
		if v.Propagate {
			partial := spec
			partial.Room[layout.X] = layout.Length(partialShare * float64(sheet.Room[layout.X]))
			counts.add(propagate(table, partial, layout.Area(share*float64(partial.Room.Area())), w.Spend))
		}
		if v.Propagate || v.Knapsack && spec.Outlook == nil {
			spec.Outlook = table.Outlook(w.Spend)
		}
		set := builds.Make(spec, w.Spend)
		counts.add(set)
		if pattern, _ := set.Best(); pattern != nil {
			w.Offer(layout.Solution{{Block: pattern, Count: 1}})
		}
		if set.Complete && builds.Exact(job.Rules) {
			exact.Prove(w, []layout.Cost{base - layout.Cost(spec.Least) + 1})
		}
		if !set.Complete || spec.Least <= float64(base-w.Score.Cost+1) {
			break
		}
	}
	return counts, nil
}

func (c *Counts) add(set *builds.Set) {
	c.Generated, c.Stored = c.Generated+set.Generated, c.Stored+set.Stored
}

// propagate is steps 4 to 8 of the PSSP algorithm. It runs Wang's method on a part
// of the sheet. A size within that part then wastes either what its best build
// leaves, or more than the allowance. That holds for the size turned too, but only
// if every pane may turn, which the paper takes for granted.
func propagate(table *builds.Table, partial builds.Spec, allowance layout.Area, budget lp.Budget) *builds.Set {
	partial.Job = &layout.Job{Rules: partial.Relaxed(), Items: partial.Items}
	partial.Least = float64(partial.Room.Area() - allowance)
	partial.Outlook = nil
	set := builds.Make(partial, budget)
	if !set.Complete {
		return set
	}
	best := table.Blank()
	turns := true
	set.Each(best.Raise)
	best.Spread()
	for _, item := range partial.Items {
		turns = turns && (item.Turn || item.Size == item.Size.Turned())
	}
	table.Lower(func(size layout.Size) float64 {
		if !size.Within(partial.Room) && turns {
			size = size.Turned()
		}
		if !size.Within(partial.Room) {
			return float64(size.Area())
		}
		return max(best.At(size), float64(size.Area()-allowance-1))
	})
	return set
}
