// Package phillips holds the methods of Phillips, Woolway, Fanucchi and Ali,
// "Optimal Blank Generation in Glass Manufacturing" (2014,
// doi:10.1155/2014/959453). They minimise the paper's equation 5, and each takes
// a problem whose last group is the only one that asks for columns.
package phillips

import (
	"context"
	"fmt"
	"slices"

	"linectl/planner/internal/median"
)

// mostEntries is the largest matrix that these methods will store.
const mostEntries = 32 << 20

type column struct {
	median.Column
	costs []median.Cost
}

// search is a stored matrix and the best choice from it so far.
type search struct {
	median.Problem
	median.Result
	ctx     context.Context
	columns []column
	count   int
	stopped bool
}

func newSearch(ctx context.Context, p median.Problem) (*search, error) {
	group := p.Groups[len(p.Groups)-1]
	if entries := int64(group.Columns.Len()) * int64(p.Rows()); entries > mostEntries {
		return nil, fmt.Errorf("this method stores the cost matrix, and %d entries are too many: use fewer candidates or the default method", entries)
	}
	s := &search{Problem: p, ctx: ctx, count: min(group.Count, group.Columns.Len())}
	least := p.Unserved()
	for c := range group.Columns.All() {
		s.columns = append(s.columns, column{c, p.Costs(c)})
		median.Lower(least, s.columns[len(s.columns)-1].costs)
	}
	s.Bound = median.Sum(least)
	return s, nil
}

func (s *search) offer(chosen []median.Column, total median.Cost) {
	if s.Columns == nil || total < s.Result.Total {
		s.Columns = slices.Clone(chosen)
		s.Result.Total = total
	}
}

// DFS tries every choice of columns (algorithm 1). Unlike the paper it keeps
// only the best choice, not one for each node.
func DFS(ctx context.Context, p median.Problem) (median.Result, error) {
	s, err := newSearch(ctx, p)
	if err != nil {
		return median.Result{}, err
	}
	return s.walk(func([]median.Cost, int, int) bool { return false }), nil
}

// walk visits the tree in which a node's children add one column to the right of
// its own. hopeless gets each row's least cost so far, the first column that is
// still open and the number yet to choose.
func (s *search) walk(hopeless func(least []median.Cost, next, left int) bool) median.Result {
	least := make([][]median.Cost, s.count+1)
	chosen := make([]median.Column, s.count)
	for depth := range least {
		least[depth] = s.Unserved()
	}
	var visit func(depth, next int)
	visit = func(depth, next int) {
		s.Nodes++
		if s.Nodes%256 == 0 && s.Columns != nil && s.ctx.Err() != nil {
			s.stopped = true
		}
		left := s.count - depth
		if left == 0 {
			s.offer(chosen, median.Sum(least[depth]))
			return
		}
		if hopeless(least[depth], next, left) {
			s.Pruned++
			return
		}
		for j := next; j+left <= len(s.columns) && !s.stopped; j++ {
			chosen[depth] = s.columns[j].Column
			copy(least[depth+1], least[depth])
			median.Lower(least[depth+1], s.columns[j].costs)
			visit(depth+1, j+1)
		}
	}
	visit(0, 0)
	if !s.stopped {
		s.Bound = s.Result.Total
	}
	return s.Result
}

// BranchAndBound is DFS over pre-sorted columns, started from both greedy
// choices and pruned by the paper's two lower bounds (section 4.2).
//
// The paper's second bound cannot be used while some row fits no chosen column.
// Here such a row counts as served at its dearest fit among the open columns:
// any completion that serves it does so at no more than that, so its total is
// unchanged, and every reduction is finite.
func BranchAndBound(ctx context.Context, p median.Problem) (median.Result, error) {
	s, err := newSearch(ctx, p)
	if err != nil {
		return median.Result{}, err
	}
	s.addGreedily()
	s.dropGreedily()
	s.presort()
	cheapest, dearest := s.toTheRight()
	capped, reductions := s.Unserved(), make([]median.Cost, 0, s.count+1)
	return s.walk(func(least []median.Cost, next, left int) bool {
		if median.Sum(least)-median.Gain(least, cheapest[next]) >= s.Result.Total {
			return true
		}
		for k, cost := range least {
			capped[k] = cost
			if cost == s.Penalty {
				capped[k] = dearest[next][k]
			}
		}
		reductions = reductions[:0]
		for _, c := range s.columns[next:] {
			loss := -median.Gain(capped, c.costs)
			i, _ := slices.BinarySearch(reductions, loss)
			reductions = slices.Insert(reductions, i, loss)[:min(len(reductions)+1, left)]
		}
		return median.Sum(capped)+median.Sum(reductions) >= s.Result.Total
	}), nil
}

// toTheRight returns, from each column on, each row's cheapest and dearest fit.
func (s *search) toTheRight() (cheapest, dearest [][]median.Cost) {
	cheapest = make([][]median.Cost, len(s.columns))
	dearest = make([][]median.Cost, len(s.columns))
	low, high := s.Unserved(), make([]median.Cost, s.Rows())
	for j, c := range slices.Backward(s.columns) {
		for k, cost := range c.costs {
			if cost < s.Penalty {
				low[k], high[k] = min(low[k], cost), max(high[k], cost)
			}
		}
		cheapest[j], dearest[j] = slices.Clone(low), slices.Clone(high)
	}
	return cheapest, dearest
}
