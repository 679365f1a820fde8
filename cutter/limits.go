package cutter

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/words"
)

// mostCost leaves room to add a few costs without overflow.
const mostCost = math.MaxInt64 / 4

// checkCrowding refuses a job that would put more panes on one blank than can be drawn and checked.
func (m *model) checkCrowding() error {
	if len(m.Items) == 0 {
		return nil
	}
	room, panes := m.LargestRoom(), 0
	var counts []int
	for _, item := range slices.SortedFunc(slices.Values(m.Items), func(a, b layout.Item) int { return cmp.Compare(a.Size.Area(), b.Size.Area()) }) {
		count := int(min(layout.Area(item.Demand), room/item.Size.Area()))
		room -= item.Size.Area() * layout.Area(count)
		counts = append(counts, count)
		panes += count
	}
	if m.MaxOrders > 0 {
		panes = min(panes, m.MaxOrders*slices.Max(counts))
	}
	if panes > mostOnBlank {
		return fmt.Errorf("the panes are so small that %s would go on one blank, and the limit is %s: is the unit right? If so, split the list or use smaller stock",
			words.Count(panes), words.Count(mostOnBlank))
	}
	return nil
}

// checkMeasure refuses a job whose costs could overflow. Areas count squares of the largest
// length that divides all of the job's, and no search keeps a plan that is worse than each
// order alone on its worst stock.
func (m *model) checkMeasure() error {
	var worst, dearest float64
	for _, item := range m.Items {
		own := 0.0
		for s, sheet := range m.Sheets {
			cost := max(float64(m.table.Cost(m.stock[s].Size)), float64(m.stock[s].Cost))
			dearest = max(dearest, cost)
			if each := m.BestGrid(item, sheet.Room).Panes(); each > 0 {
				own = max(own, cost*math.Ceil(float64(item.Demand)/float64(each)))
			}
		}
		worst += own
	}
	// A greedy plan can take twice the sheets of plain grids.
	worst = min(2*worst+dearest*float64(m.Limit), dearest*float64(m.Panes()))
	if worst <= mostCost {
		return nil
	}
	return fmt.Errorf("there is too much glass to count in steps of %v, the largest that measure every size: "+
		"give all sizes in one unit and to fewer places, or split the job into %.0f parts", m.table.Step, math.Ceil(worst/mostCost))
}
