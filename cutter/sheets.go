package cutter

import (
	"slices"

	"linectl/cutter/internal/race"
	"linectl/cutter/internal/touch"
	"linectl/internal/solve/layout"
)

// fewerShare is the most of the time that goes to each try at the whole list on fewer sheets.
const fewerShare = 0.35

// fill plans a job that asks for some sheets: the whole list if fewer hold it, and
// otherwise so many with the least waste.
func (s *solver) fill(within span, sheets int, likely layout.Solution) race.Outcome {
	whole, _ := s.Less(nil)
	whole.Limit = 0
	fewer, possible := s.onFewer(within, whole, sheets, likely)
	if fewer.Score.Short == 0 && fewer.Solution != nil && fewer.Sheets() < sheets {
		return fewer
	}
	outcome := s.race(within, attempt{Job: &s.Job, likely: likely})
	outcome.Solution = touch.Complete(&s.Job, outcome.Solution)
	s.ranOut[&s.Job] = s.ranOut[whole]
	switch {
	case outcome.Sheets() < s.Limit && whole.Score(outcome.Solution).Short > 0:
		outcome.Bound = 0 // The bound is for Limit sheets, and the stock that is left holds no pane.
	case possible:
		outcome.Bound = min(outcome.Bound, fewer.Bound)
	}
	return outcome
}

// onFewer tries the whole list on fewer than some sheets. possible is false if that is disproved.
func (s *solver) onFewer(within span, whole *layout.Job, sheets int, likely layout.Solution) (fewer race.Outcome, possible bool) {
	if float64(whole.PaneArea()) > float64(sheets-1)*float64(whole.LargestRoom()) || tooLittle(whole) {
		return fewer, false
	}
	most := layout.Cost(min(sheets-1, whole.Panes()))
	search, cancel := within.part(fewerShare)
	defer cancel()
	fewer = s.whole(search, attempt{Job: whole, likely: likely, giveUp: most * whole.Dearest()})
	if s.ranOut[whole] || fewer.Bound > most*whole.Dearest() {
		return race.Outcome{}, false
	}
	if fewer.Score.Short > 0 || fewer.Sheets() < sheets || len(whole.Sheets) == 1 {
		return fewer, true
	}
	// The least waste takes too many sheets, so count those.
	counted, _ := whole.Less(nil)
	for i := range counted.Sheets {
		counted.Sheets[i].Cost = 1
	}
	search, cancel = within.part(fewerShare)
	defer cancel()
	fewest := s.race(search, attempt{Job: counted, first: fewer.Solution, giveUp: most})
	if fewest.Sheets() < sheets {
		fewer.Solution = smallestSheets(whole, fewest.Solution)
	}
	return fewer, fewest.Bound <= most
}

// smallestSheets moves each pattern to the cheapest sheet that holds it and is to be had.
func smallestSheets(job *layout.Job, solution layout.Solution) layout.Solution {
	rest, _ := job.Less(solution)
	moved := slices.Clone(solution)
	for i := range moved {
		use := &moved[i]
		for s, sheet := range rest.Sheets {
			if sheet.Cost < rest.Sheets[use.Sheet].Cost && sheet.Count >= use.Count && job.Fits(use.Block.Shape, sheet.Room) {
				rest.Take(layout.Use{Sheet: use.Sheet, Count: -use.Count})
				rest.Take(layout.Use{Sheet: s, Count: use.Count})
				use.Sheet = s
			}
		}
	}
	return moved
}
