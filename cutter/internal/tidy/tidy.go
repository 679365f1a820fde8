// Package tidy makes a solution pleasant to cut, at no cost in glass: fewer
// patterns, fewer cuts, and the waste in one piece.
package tidy

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"linectl/cutter/internal/ruin"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

// Merge lists sheets with the same panes once, the most used first.
func Merge(solution layout.Solution) layout.Solution {
	merged := mergeInOrder(solution)
	slices.SortStableFunc(merged, func(a, b layout.Use) int {
		return cmp.Or(cmp.Compare(a.Sheet, b.Sheet), cmp.Compare(b.Count, a.Count), cmp.Compare(b.Block.Panes, a.Block.Panes))
	})
	return merged
}

// mergeInOrder moves each repeat of a pattern up to its first use, which opens no order sooner.
func mergeInOrder(solution layout.Solution) (merged layout.Solution) {
	index := map[string]int{}
	for _, use := range solution {
		key := use.Block.Contents().Key(use.Sheet)
		if i, seen := index[key]; seen {
			merged[i].Count += use.Count
		} else {
			index[key] = len(merged)
			merged = append(merged, use)
		}
	}
	return merged
}

// Each step may take so much work for a pane, and in all.
const (
	workEach = 80_000
	mostWork = 50_000_000
)

// Tidier tidies solutions of a job. Its work is bounded, and it also stops when Proceed says so.
type Tidier struct {
	*layout.Job
	Seed    uint64
	Effort  int // if not 0, the work that the search had
	Proceed func() bool
}

func (t Tidier) budget(work int) lp.Budget {
	return func(spent int) bool {
		work -= spent
		return work > 0 && t.Proceed()
	}
}

func countPanes(solution layout.Solution) (panes int) {
	for _, use := range solution {
		use.Block.Walk(func(*layout.Block) { panes++ })
	}
	return panes
}

// stepWork is never much more than the search had.
func (t Tidier) stepWork(solution layout.Solution) int {
	const effortShare = 4
	work := min(countPanes(solution), mostWork/workEach) * workEach
	if t.Effort > 0 {
		work = min(work, t.Effort/effortShare)
	}
	return work
}

// Tidy returns a solution with the same panes on no more sheets.
func (t Tidier) Tidy(solution layout.Solution) layout.Solution {
	random := rand.New(rand.NewPCG(t.Seed, 0))
	solution, last := t.emptyLast(Merge(solution))
	work := t.stepWork(solution)
	solution = Merge(gather(t.Job, blend(t.Job, Merge(solution), t.budget(work)), random, t.budget(work)))
	return t.InOrder(append(solution, last...))
}

// InOrder tidies only what leaves every pane on its sheet, and the sheets in their order.
func (t Tidier) InOrder(solution layout.Solution) layout.Solution {
	random := rand.New(rand.NewPCG(t.Seed, 1))
	solution = mergeInOrder(solution)
	work := t.stepWork(solution)
	for i := 0; i < len(solution) && t.Proceed(); i++ {
		solution[i].Block = redraw(t.Job, solution[i], random, t.budget(work/len(solution)))
	}
	return solution
}

// blend replaces two patterns by their mean, where that is whole and fits.
func blend(job *layout.Job, solution layout.Solution, budget lp.Budget) layout.Solution {
	for a := len(solution) - 1; a > 0; a-- {
		for b := a - 1; b >= 0 && solution[b].Sheet == solution[a].Sheet && budget(1000); b-- {
			if block := mean(job, solution[a], solution[b], budget); block != nil {
				solution[b].Block = block
				solution[b].Count = solution[a].Count + solution[b].Count
				solution = slices.Delete(solution, a, a+1)
				break
			}
		}
	}
	return solution
}

func mean(job *layout.Job, a, b layout.Use, budget lp.Budget) *layout.Block {
	sheets := a.Count + b.Count
	totals := map[int]int{}
	if (a.Block.Panes*layout.Area(a.Count)+b.Block.Panes*layout.Area(b.Count))%layout.Area(sheets) != 0 {
		return nil
	}
	for _, use := range []layout.Use{a, b} {
		use.Block.Walk(func(pane *layout.Block) { totals[pane.Item] += use.Count })
	}
	var order []int
	for item, total := range totals {
		order = append(order, item)
		if total%sheets != 0 {
			return nil
		}
	}
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(job.Items[j].Size.Area(), job.Items[i].Size.Area()), i-j)
	})
	one := &layout.Job{Rules: job.Rules, Items: slices.Clone(job.Items)}
	var area layout.Area
	for i := range one.Items {
		one.Items[i].Demand = totals[i] / sheets
		area += one.Items[i].Size.Area() * layout.Area(one.Items[i].Demand)
	}
	budget(20_000 + 20*len(one.Items))
	for _, start := range []*layout.Block{one.Wanted(a.Block), one.Wanted(b.Block), nil} {
		if block := one.Fill(start, job.Sheets[a.Sheet].Room, order); block != nil && block.Panes == area {
			return block
		}
	}
	return nil
}

// gather moves panes between the sheets that are cut only once, which can add no
// pattern, so that their waste comes together.
func gather(job *layout.Job, solution layout.Solution, random *rand.Rand, budget lp.Budget) layout.Solution {
	var once, often layout.Solution
	for _, use := range solution {
		if use.Count == 1 {
			once = append(once, use)
		} else {
			often = append(often, use)
		}
	}
	if len(once) > 1 {
		ruin.Rearrange(job, once, random, budget, func(found layout.Solution) { once = found })
	}
	return append(often, once...)
}

// redraw lays the same panes out in other ways, and returns the least trouble.
func redraw(job *layout.Job, use layout.Use, random *rand.Rand, budget lp.Budget) *layout.Block {
	const (
		cutWorth = 0.04 // an offcut that is larger by this share of the sheet is worth one more cut
		remnant  = 0.15 // one of this share is kept, and is worth any number
	)
	room := job.Sheets[use.Sheet].Room
	trouble := func(b *layout.Block) (trouble, offcut float64) {
		drawing := job.Draw(b, room)
		budget(300 * len(drawing.Panes))
		offcut = float64(largestOffcut(drawing)) / float64(room.Area())
		return cutWorth*float64(len(drawing.Cuts)) - offcut, offcut
	}
	best := use.Block
	least, first := trouble(use.Block)
	use.Count = 1
	ruin.Rearrange(job, layout.Solution{use}, random, budget, func(found layout.Solution) {
		if t, offcut := trouble(found[0].Block); t < least && (first < remnant || offcut >= first) {
			best = found[0].Block
			least = t
		}
	})
	return best
}

func largestOffcut(drawing layout.Drawing) (largest layout.Area) {
	for _, offcut := range drawing.Offcuts {
		largest = max(largest, offcut.Size.Area())
	}
	return largest
}
