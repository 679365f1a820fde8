package cutter

import (
	"slices"

	"linectl/cutter/internal/race"
	"linectl/cutter/internal/touch"
	"linectl/glass"
	"linectl/internal/solve/layout"
)

// completingShare is the most of a search's time that goes to finding any complete plan.
const completingShare = 0.6

// whole cuts all of a job that has no Limit, or as much as it can.
func (s *solver) whole(within span, a attempt) race.Outcome {
	if a.first == nil && a.Limit == 0 && s.Method.isDefault() {
		a.first = s.complete(within, a.Job, firstSolution(a.Job, a.likely))
	}
	return s.race(within, a)
}

// complete returns a solution that leaves nothing out, if it finds one, and otherwise the one given.
//
// Only the items that no unlimited stock holds can be left out. It plans those alone, with
// an overdraft: an endless copy of each size, of which one sheet costs more than the whole
// stock. Every search then has complete solutions to improve on, and a bound above the
// stock's cost proves that the stock is too little.
func (s *solver) complete(within span, job *layout.Job, first layout.Solution) layout.Solution {
	if job.Score(first).Short == 0 {
		return first
	}
	part := captives(job)
	own := len(part.Sheets)
	var stock layout.Cost
	for i, sheet := range part.Sheets {
		part.Sheets[i].Cost = layout.Cost(sheet.Room.Area())
		part.Sheets[i].Count = min(sheet.Count, part.Panes())
		if !holdsAny(part.Job, sheet) {
			part.Sheets[i].Count = 0
		}
		if float64(stock)+float64(part.Sheets[i].Cost)*float64(part.Sheets[i].Count) > mostCost/float64(part.Panes()+1) {
			return first
		}
		stock += part.Sheets[i].Cost * layout.Cost(part.Sheets[i].Count)
	}
	if layout.Cost(part.PaneArea()) > stock {
		s.ranOut[job] = true
		return first
	}
	for _, sheet := range part.Sheets[:own] {
		if sheet.Count > 0 {
			part.Sheets = append(part.Sheets, layout.Sheet{Room: sheet.Room, Cost: stock + sheet.Cost, Count: glass.Unlimited})
		}
	}
	search, cancel := within.part(completingShare)
	defer cancel()
	outcome := s.race(search, attempt{Job: part.Job, enough: stock, giveUp: stock})
	s.ranOut[job] = outcome.Bound > stock
	if outcome.Score.Short > 0 || slices.ContainsFunc(outcome.Solution, func(use layout.Use) bool { return use.Sheet >= own }) {
		return first
	}
	return touch.Complete(job, part.Out(outcome.Solution))
}

// captives returns the part of a job that only limited stock holds.
func captives(job *layout.Job) layout.Part {
	var items []int
	for i, item := range job.Items {
		if item.Demand > 0 && job.Captive(item) {
			items = append(items, i)
		}
	}
	return job.Part(items)
}

func holdsAny(job *layout.Job, sheet layout.Sheet) bool {
	return slices.ContainsFunc(job.Items, func(item layout.Item) bool { return job.BestGrid(item, sheet.Room).Panes() > 0 })
}

// tooLittle reports whether the stock is too little by area alone.
func tooLittle(job *layout.Job) bool {
	part := captives(job)
	room := 0.0
	for _, sheet := range part.Sheets {
		if holdsAny(part.Job, sheet) {
			room += float64(sheet.Room.Area()) * float64(sheet.Count)
		}
	}
	return float64(part.PaneArea()) > room*(1+1e-12)
}
