// Package rolling plans a job so that only a few orders are open at once.
//
// A table with room for K orders has K places, each of which orders take in turn. Given
// who has which place when, the best plan is the usual relaxation, over the patterns whose
// orders are all there at some moment. So it anneals over that rota, and moves an order to
// where the duals say that it has good partners. Small orders, for which a relaxation says
// little, are cut a sheet at a time instead, as in package strips.
package rolling

import (
	"linectl/cutter/internal/race"
	"linectl/cutter/internal/sequence"
	"linectl/cutter/internal/touch"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/master"
	"linectl/internal/solve/pricing"
)

// Listed returns a solution in an order that keeps few items open, and whether that is within a limit.
func Listed(job *layout.Job, solution layout.Solution, limit int) (layout.Solution, bool) {
	sets := make([][]int, len(solution))
	for i, use := range solution {
		sets[i] = itemsOf(use.Block.Contents())
	}
	var listed layout.Solution
	for _, i := range sequence.Order(sets, -1) {
		listed = append(listed, solution[i])
	}
	return listed, within(job, listed, limit)
}

func itemsOf(contents layout.Contents) []int {
	items := make([]int, len(contents))
	for i, content := range contents {
		items[i] = content.Item
	}
	return items
}

func within(job *layout.Job, solution layout.Solution, limit int) bool {
	t := newTable(job, limit, nil)
	for _, use := range solution {
		if !t.hasRoom(use.Block) {
			return false
		}
		t.cut(use)
	}
	return true
}

// First returns a plan at once, with one order after another.
func First(job *layout.Job, limit int) layout.Solution {
	t := newTable(job, limit, nil)
	for item := range job.Items {
		if len(t.open) < limit && !t.full() {
			part := t.Part([]int{item})
			for _, use := range part.Out(touch.Complete(part.Job, nil)) {
				t.cut(use)
			}
		}
	}
	return t.solution
}

// Search offers a runner plans within the limit. hint is a good plan without it, listed for few open items.
func Search(w *race.Runner, hint layout.Solution, limit int) {
	pricer := &pricing.Pricer{}
	job, _ := w.Job.Less(nil)
	if m := master.New(job, w.Random, pricer); job.Limit == 0 && !m.FewPanes() {
		anneal(w, m, pricer, hint, limit)
		return
	}
	sheetBySheet(w, pricer, limit)
}
