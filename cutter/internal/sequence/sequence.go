// Package sequence orders patterns so that few orders are open at once.
//
// That is the minimisation of open stacks problem, which is NP-hard. This is the greedy
// of Becceneri, Yanasse and Soma (2004) in its plainest form: finish next the order that
// opens the fewest others. It departs from them in trying several starts.
package sequence

import (
	"math"
	"math/rand/v2"
	"slices"
)

// work is about how many steps are spent on further starts.
const work = 2_000_000

// Order returns the indexes of some patterns, each given as its orders, in cutting order.
// Orders are numbered from 0. If last is not −1, that pattern comes last.
func Order(patterns [][]int, last int) []int {
	var holders [][]int // by order
	for p, orders := range patterns {
		for _, order := range orders {
			for len(holders) <= order {
				holders = append(holders, nil)
			}
			holders[order] = append(holders[order], p)
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	var best *walk
	for start, spent := 0, 0; best == nil || start < 2*len(holders) && spent < work; start++ {
		w := newWalk(patterns, holders, random.Perm(len(holders)))
		if last >= 0 {
			w.cut(last)
		}
		w.finish()
		spent += w.work
		if best == nil || w.most < best.most {
			best = w
		}
	}
	if last >= 0 { // As many are open when the patterns are cut backwards.
		slices.Reverse(best.order)
	}
	return best.order
}

// walk is one greedy pass.
type walk struct {
	patterns, holders [][]int
	rank              []int // the orders, in the order that breaks ties
	done              []bool
	left              []int // by order: its patterns that are not cut yet
	open              []int
	seen              []int // by order: the last count of new orders that had it
	counts            int
	order             []int
	most, work        int
}

func newWalk(patterns, holders [][]int, rank []int) *walk {
	w := &walk{patterns: patterns, holders: holders, rank: rank, done: make([]bool, len(patterns)), seen: make([]int, len(holders))}
	for _, held := range holders {
		w.left = append(w.left, len(held))
	}
	w.work = 20 * len(holders)
	return w
}

func (w *walk) begun(order int) bool { return w.left[order] < len(w.holders[order]) }

func (w *walk) cut(pattern int) {
	w.done[pattern] = true
	w.order = append(w.order, pattern)
	for _, order := range w.patterns[pattern] {
		if !w.begun(order) {
			w.open = append(w.open, order)
		}
		w.left[order]--
	}
	w.most = max(w.most, len(w.open))
	w.open = slices.DeleteFunc(w.open, func(order int) bool { return w.left[order] == 0 })
}

// opens counts the orders that some patterns would begin.
func (w *walk) opens(patterns ...int) (count int) {
	w.counts++
	for _, p := range patterns {
		for _, order := range w.patterns[p] {
			if !w.done[p] && !w.begun(order) && w.seen[order] != w.counts {
				w.seen[order] = w.counts
				count++
			}
		}
		w.work += len(w.patterns[p])
	}
	return count
}

func (w *walk) finish() {
	for _, start := range w.rank {
		for w.left[start] > 0 || len(w.open) > 0 {
			next, least := start, math.MaxInt
			for _, order := range w.open {
				if opens := w.opens(w.holders[order]...); opens < least || opens == least && w.rank[order] < w.rank[next] {
					next, least = order, opens
				}
			}
			patterns := slices.DeleteFunc(slices.Clone(w.holders[next]), func(p int) bool { return w.done[p] })
			slices.SortStableFunc(patterns, func(a, b int) int { return w.opens(a) - w.opens(b) })
			for _, p := range patterns {
				w.cut(p)
			}
		}
	}
}
