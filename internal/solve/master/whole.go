package master

import (
	"cmp"
	"math"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

// Whole solves the master in whole sheets, over the patterns that it has, for a
// cost below cutoff. After that the master is of no further use.
func (m *Master) Whole(cutoff float64, budget lp.Budget) (layout.Solution, lp.Integer) {
	for i, row := range m.itemRow {
		if row >= 0 {
			m.LP.SetRow(row, lp.AtLeast(float64(m.Items[i].Demand)))
		}
	}
	var first []int
	if m.Limit == 0 {
		first = m.countSheets(m.LP)
	}
	result := m.LP.SolveInteger(float64(m.CostStep())/m.Scale, cutoff/m.Scale, first, budget)
	var solution layout.Solution
	for j, x := range result.X {
		if column := m.Columns[j]; x > 0 && column.Block != nil {
			solution = m.Cut(solution, layout.Use{Sheet: column.Sheet, Block: column.Block, Count: int(x)})
		}
	}
	return solution, result
}

// countSheets forbids leaving panes out, and adds rows that count the sheets: all of
// them, then each size. Where sizes cost about the same, the total is what matters.
func (m *Master) countSheets(program *lp.LP) (rows []int) {
	counts := make([][]lp.Entry, len(m.Sheets))
	for j, column := range m.Columns {
		if column.Block != nil {
			counts[column.Sheet] = append(counts[column.Sheet], lp.Entry{Index: j, Value: 1})
		} else {
			program.SetRange(j, lp.Range{})
			program.SetCost(j, 0)
		}
	}
	if len(counts) > 1 {
		counts = slices.Insert(counts, 0, slices.Concat(counts...))
	}
	for _, entries := range counts {
		rows = append(rows, program.AddRow(lp.AtLeast(0), entries))
	}
	return rows
}

// Ration is how many sheets of each size to cut, and what they cost.
type Ration struct {
	Counts []int
	Cost   layout.Cost
}

// Rations returns the cheapest whole numbers of sheets, below cutoff, from which the
// relaxation can cut everything. They can lie far from its own numbers, so they are
// found by best-first branching on those numbers alone. It needs several sizes.
func (m *Master) Rations(cutoff layout.Cost, most int, budget lp.Budget) (rations []Ration) {
	type box struct {
		ranges []lp.Range
		counts []float64
		value  float64
	}
	program := m.LP.Clone()
	rows := m.countSheets(program)
	var open []box // dearest first
	visit := func(ranges []lp.Range, s int, r lp.Range) {
		b := box{ranges: slices.Clone(ranges)}
		b.ranges[s] = r
		for t, row := range rows {
			program.SetRow(row, b.ranges[t])
		}
		if r.Low <= r.High && program.Solve(budget) == lp.Optimal && program.Objective()*m.Scale < float64(cutoff) {
			for _, row := range rows {
				b.counts = append(b.counts, program.Row(row))
			}
			b.value = program.Objective()
			i, _ := slices.BinarySearchFunc(open, b, func(a, b box) int { return cmp.Compare(b.value, a.value) })
			open = slices.Insert(open, i, b)
		}
	}
	visit(slices.Repeat([]lp.Range{lp.AtLeast(0)}, len(rows)), 0, lp.AtLeast(0))
	for len(open) > 0 && len(rations) < most && budget(0) {
		b := open[len(open)-1]
		open = open[:len(open)-1]
		if s := slices.IndexFunc(b.counts, func(n float64) bool { return math.Abs(n-math.Round(n)) > 1e-3 }); s >= 0 {
			visit(b.ranges, s, lp.Range{Low: b.ranges[s].Low, High: math.Floor(b.counts[s])})
			visit(b.ranges, s, lp.Range{Low: math.Ceil(b.counts[s]), High: b.ranges[s].High})
			continue
		}
		var ration Ration
		for s, count := range b.counts {
			n := math.Round(count)
			if s > 0 {
				ration.Counts = append(ration.Counts, int(n))
				ration.Cost += m.Sheets[s-1].Cost * layout.Cost(n)
			}
			visit(b.ranges, s, lp.Range{Low: b.ranges[s].Low, High: n - 1})
			visit(b.ranges, s, lp.Range{Low: n + 1, High: b.ranges[s].High})
			b.ranges[s] = lp.Range{Low: n, High: n}
		}
		rations = append(rations, ration)
	}
	return rations
}
