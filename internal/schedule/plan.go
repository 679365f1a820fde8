package schedule

import (
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/plant"
)

// Batch is some sheets of one pattern, which a table cuts in one go.
type Batch struct {
	ID    string // of the pattern; see plant.PatternID
	Glass string
	cutter.Pattern
	Table string    // "" for whichever is free first
	From  time.Time // if not zero, it waits for partners until then, and so do its blanks
}

// Waits reports whether the batch is held back at some time.
func (b Batch) Waits(at time.Time) bool { return b.From.After(at) }

// Plan is all the work that is not started. Its slices are never changed in place.
type Plan struct {
	// Batches are in the order in which they get blanks, from the racks or the line. Each table cuts its own in that order.
	Batches []Batch
	LeftOut []cutter.Unplaced
}

// Shares returns how many blanks each batch has, if some are on the racks of each glass.
func (plan Plan) Shares(racked func(glass string) map[glass.Size]int) []int {
	left := map[string]map[glass.Size]int{}
	shares := make([]int, len(plan.Batches))
	for i, batch := range plan.Batches {
		if left[batch.Glass] == nil {
			left[batch.Glass] = racked(batch.Glass)
		}
		shares[i] = max(min(batch.Count, left[batch.Glass][batch.Blank]), 0)
		left[batch.Glass][batch.Blank] -= shares[i]
	}
	return shares
}

// AnyTable stands for whichever table is free first.
const AnyTable = -1

// Work is a batch in the clock's terms, with indices into the Problem.
type Work struct {
	Pattern      string // equal for equal patterns
	Glass, Table int
	Blank        glass.Size
	Sheets       int
	Loads        []Load
	From         time.Time
}

// Load is the panes of one order on a sheet.
type Load struct{ Order, Panes int }

// Area returns that of its blanks.
func (w Work) Area() plant.Area { return plant.AreaOf(w.Blank, w.Sheets) }

// WorkOf returns a batch in the clock's terms. Work for a table that is away goes to any.
func (p *Problem) WorkOf(b Batch) Work {
	table := slices.IndexFunc(p.Tables, func(t Table) bool { return t.Name == b.Table && !t.Away })
	return Work{Pattern: b.ID, Glass: p.GlassNamed(b.Glass), Table: table, Blank: b.Blank, Sheets: b.Count, Loads: p.loadsOf(b.Pattern), From: b.From}
}

// loadsOf leaves out the panes of orders that have closed.
func (p *Problem) loadsOf(pattern cutter.Pattern) (loads []Load) {
	order := -1
	for i, pane := range pattern.Panes {
		if i == 0 || pane.Order != pattern.Panes[i-1].Order {
			order = p.OrderNamed(pane.Order)
		}
		if known := slices.IndexFunc(loads, func(l Load) bool { return l.Order == order }); known >= 0 {
			loads[known].Panes++
		} else if order >= 0 {
			loads = append(loads, Load{order, 1})
		}
	}
	return loads
}

// Holds reports whether some loads have panes of an order.
func Holds(loads []Load, order int) bool {
	return slices.ContainsFunc(loads, func(l Load) bool { return l.Order == order })
}
