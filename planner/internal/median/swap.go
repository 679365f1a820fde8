package median

import (
	"cmp"
	"slices"
)

// slots is a choice while it is being improved.
type slots struct {
	group   []int
	columns []Column
	costs   [][]Cost
}

func (sl *slots) add(g int, column Column, costs []Cost) {
	sl.group = append(sl.group, g)
	sl.columns = append(sl.columns, column)
	sl.costs = append(sl.costs, costs)
}

// finder returns the column of a group that gains most over the rows' costs.
type finder func(g int, least []Cost) (Column, []Cost)

// swap replaces each column in turn by the best for its slot, until none moves
// (Teitz and Bart 1968). The best replacement takes one scan: it is the column
// that gains most over what the other slots serve.
func (s *solver) swap(sl *slots, find finder) choice {
	without := func(slot int) []Cost {
		least := s.Unserved()
		for i, costs := range sl.costs {
			if i != slot {
				Lower(least, costs)
			}
		}
		return least
	}
	for i, calm := 0, 0; calm < len(sl.columns) && s.ctx.Err() == nil; i = (i + 1) % len(sl.columns) {
		least := without(i)
		column, costs := find(sl.group[i], least)
		calm++
		if Gain(least, costs) > Gain(least, sl.costs[i]) {
			sl.columns[i] = column
			sl.costs[i] = costs
			calm = 1
		}
	}
	return choice{slices.Clone(sl.columns), Sum(without(-1))}
}

func (s *solver) among(groups []Group) finder {
	return func(g int, least []Cost) (Column, []Cost) {
		best := s.price(Group{groups[g].Columns, 1}, least).top[0].Column
		return best, s.Costs(best)
	}
}

// firstChoice fills the slots from the problem's Start, or else greedily.
func (s *solver) firstChoice() choice {
	var sl slots
	find := s.among(s.Groups)
	least := s.Unserved()
	start := slices.Clone(s.Start)
	for g, group := range s.Groups {
		for n := range group.Count {
			var column Column
			switch i := slices.IndexFunc(start, group.Columns.Has); {
			case i >= 0:
				column = start[i]
				start = slices.Delete(start, i, i+1)
			case n > 0 && s.ctx.Err() != nil:
				column = sl.columns[len(sl.columns)-1]
			default:
				column, _ = find(g, least)
			}
			costs := s.Costs(column)
			sl.add(g, column, costs)
			Lower(least, costs)
		}
	}
	return s.swap(&sl, find)
}

// improve rounds the core's fractional solution and swaps within the core. A
// choice that comes near the incumbent is then swapped against all the node has.
func (s *solver) improve(c *core, n *node) {
	var sl slots
	for g, members := range c.groups {
		members = slices.Clone(members)
		slices.SortStableFunc(members, func(a, b *member) int { return cmp.Compare(b.share, a.share) })
		for _, m := range members[:c.counts[g]] {
			sl.add(g, m.Column, m.costs)
		}
	}
	found := s.swap(&sl, func(g int, least []Cost) (Column, []Cost) {
		best := c.groups[g][0]
		most := Cost(-1)
		for _, m := range c.groups[g] {
			if gain := Gain(least, m.costs); gain > most {
				best = m
				most = gain
			}
		}
		return best.Column, best.costs
	})
	if found.total != s.best.total && found.total-found.total/256 < s.best.total {
		s.offer(s.swap(&sl, s.among(n.groups)))
	}
}
