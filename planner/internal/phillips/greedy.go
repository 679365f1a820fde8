package phillips

import (
	"cmp"
	"context"
	"slices"

	"linectl/planner/internal/median"
)

// Greedy returns the better of the paper's two upper bounds (section 4.2.1):
// adding the most useful column N times, and dropping the least useful until N
// are left. Its bound is the cost with every column chosen.
func Greedy(ctx context.Context, p median.Problem) (median.Result, error) {
	s, err := newSearch(ctx, p)
	if err != nil {
		return median.Result{}, err
	}
	s.addGreedily()
	s.dropGreedily()
	return s.Result, nil
}

func (s *search) addGreedily() {
	least := s.Unserved()
	var chosen []median.Column
	for range s.count {
		best := s.columns[0]
		most := median.Cost(-1)
		for _, c := range s.columns {
			if gain := median.Gain(least, c.costs); gain > most {
				best = c
				most = gain
			}
		}
		s.Nodes++
		chosen = append(chosen, best.Column)
		median.Lower(least, best.costs)
	}
	s.offer(chosen, median.Sum(least))
}

func (s *search) dropGreedily() {
	ranks := s.rank()
	loss := make([]median.Cost, len(s.columns))
	gone := make([]bool, len(s.columns))
	for range len(s.columns) - s.count {
		if s.ctx.Err() != nil {
			return
		}
		clear(loss)
		for k, row := range ranks {
			loss[row[0]] += s.columns[row[1]].costs[k] - s.columns[row[0]].costs[k]
		}
		drop := -1
		for j := range loss {
			if !gone[j] && (drop < 0 || loss[j] < loss[drop]) {
				drop = j
			}
		}
		s.Nodes++
		gone[drop] = true
		ranks.remove(drop)
	}
	var chosen []median.Column
	for _, j := range ranks[0] {
		chosen = append(chosen, s.columns[j].Column)
	}
	s.offer(chosen, s.Problem.Total(chosen))
}

// ranking lists, for each row, the remaining columns from cheapest to dearest.
type ranking [][]int32

func (s *search) rank() ranking {
	ranks := make(ranking, s.Rows())
	for k := range ranks {
		for j := range s.columns {
			ranks[k] = append(ranks[k], int32(j))
		}
		if s.ctx.Err() == nil {
			slices.SortStableFunc(ranks[k], func(a, b int32) int { return cmp.Compare(s.columns[a].costs[k], s.columns[b].costs[k]) })
		}
	}
	return ranks
}

func (r ranking) remove(column int) {
	for k, row := range r {
		i := slices.Index(row, int32(column))
		r[k] = slices.Delete(row, i, i+1)
	}
}

// presort moves to the front, again and again, the column with the most first
// places, ties broken by second places and so on (section 4.2.4).
func (s *search) presort() {
	ranks := s.rank()
	sorted := make([]column, 0, len(s.columns))
	for len(ranks[0]) > 0 {
		if s.ctx.Err() != nil {
			return
		}
		winner := ranks.winner()
		sorted = append(sorted, s.columns[winner])
		ranks.remove(int(winner))
	}
	s.columns = sorted
}

func (r ranking) winner() int32 {
	var tied []int32
	for _, row := range r {
		tied = append(tied, row[0])
	}
	slices.Sort(tied)
	tied = slices.Compact(tied)
	for place := 0; place < len(r[0]) && len(tied) > 1; place++ {
		wins := make([]int, len(tied))
		for _, row := range r {
			if i, found := slices.BinarySearch(tied, row[place]); found {
				wins[i]++
			}
		}
		most := slices.Max(wins)
		still := tied[:0]
		for i, column := range tied {
			if wins[i] == most {
				still = append(still, column)
			}
		}
		tied = still
	}
	return tied[0]
}
