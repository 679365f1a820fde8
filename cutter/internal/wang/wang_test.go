package wang

import (
	"testing"

	"linectl/cutter/internal/builds"
	"linectl/cutter/internal/exact"
	"linectl/internal/solve/layout"
)

// The paper's section 4: a 5 × 5 sheet, of which 3 × 5 is solved with β = 0.24.
func TestPropagationGivesThePapersWorkedTable(t *testing.T) {
	for _, turns := range []bool{true, false} {
		want := [5][5]float64{{0, 1, 2, 3, 4}, {1, 3, 0, 1, 3}, {2, 0, 2, 0, 2}, {3, 1, 0, 0, 0}, {4, 3, 2, 0, 0}}
		job := &layout.Job{Items: []layout.Item{{Size: layout.Size{1, 1}, Demand: 1}, {Size: layout.Size{2, 3}, Demand: 5, Turn: turns}}}
		always := func(int) bool { return true }
		table := builds.NewTable(job.Items, layout.Size{5, 5}, 100).Knapsack(job.Items, exact.Areas(job), always)
		propagate(table, builds.Spec{Job: job, Room: layout.Size{3, 5}, Values: exact.Areas(job), Memory: 1 << 20}, 3, always)
		if !turns { // Step 8 must then be left out: 4 × 3 holds two panes, though 3 × 4 does not.
			want = [5][5]float64{{0, 1, 2, 3, 4}, {1, 3, 0, 1, 3}, {2, 4, 2, 4, 4}}
		}
		for x, row := range want {
			for y, waste := range row {
				if size := (layout.Size{layout.Length(x + 1), layout.Length(y + 1)}); float64(size.Area())-table.At(size) != waste {
					t.Errorf("turning %v: %v wastes %v, want %v", turns, size, float64(size.Area())-table.At(size), waste)
				}
			}
		}
	}
}
