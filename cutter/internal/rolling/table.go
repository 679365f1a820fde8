package rolling

import (
	"cmp"
	"math"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/pricing"
)

// table is a plan in the making, with the items that it has open.
type table struct {
	*layout.Job // what is left
	limited     bool
	limit       int
	open        []int
	solution    layout.Solution
	pricer      *pricing.Pricer
}

func newTable(job *layout.Job, limit int, pricer *pricing.Pricer) *table {
	rest, _ := job.Less(nil)
	return &table{Job: rest, limited: job.Limit > 0, limit: limit, pricer: pricer}
}

// full reports whether the sheets that the job asks for are cut.
func (t *table) full() bool { return t.limited && t.Limit == 0 }

func (t *table) with(block *layout.Block) []int {
	items := slices.Clone(t.open)
	for _, content := range block.Contents() {
		if !slices.Contains(items, content.Item) {
			items = append(items, content.Item)
		}
	}
	return items
}

func (t *table) hasRoom(block *layout.Block) bool { return len(t.with(block)) <= t.limit }

// cut cuts a pattern up to so many times, less any panes that are no longer wanted.
func (t *table) cut(use layout.Use) {
	before := len(t.solution)
	t.solution = t.Cut(t.solution, use)
	if len(t.solution) > before {
		t.open = slices.DeleteFunc(t.with(t.solution[before].Block), func(item int) bool { return t.Items[item].Demand == 0 })
	}
}

// best returns the pattern of some items that is worth most for its cost, to be cut as
// often as it can, and that worth. It has no Block if the stock holds none of them.
func (t *table) best(items []int, values []float64, budget lp.Budget) (best layout.Use, most float64) {
	part := t.Part(items)
	r := pricing.Request{Job: part.Job, Stages: 3}
	var order []int
	for i, item := range items {
		r.Values = append(r.Values, values[item])
		order = append(order, i)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(r.Values[b], r.Values[a]) })
	r.Subset = order[:min(len(order), pricing.MostInSubset)]
	for _, sheet := range t.Sheets {
		r.Costs = append(r.Costs, 0)
		if sheet.Count == 0 {
			r.Costs[len(r.Costs)-1] = math.Inf(1)
		}
	}
	found, _ := t.pricer.Price(r, budget)
	for s, sheet := range t.Sheets {
		if sheet.Count > 0 { // Whatever the pricer misses, a sheet can be filled pane by pane.
			found = append(found, pricing.Pattern{Sheet: s})
		}
	}
	for _, pattern := range found {
		sheet := t.Sheets[pattern.Sheet]
		block := part.Fill(pattern.Block, sheet.Room, order)
		if worth := block.Contents().Value(r.Values) / float64(sheet.Cost+1); worth > most {
			best = layout.Use{Sheet: pattern.Sheet, Block: block, Count: part.Most(pattern.Sheet, block.Contents())}
			most = worth
		}
	}
	budget(4000 * len(found))
	if best.Block != nil {
		best = part.Out(layout.Solution{best})[0]
	}
	return best, most
}
