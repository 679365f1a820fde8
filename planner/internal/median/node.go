package median

import (
	"cmp"
	"math"
	"slices"
)

// node is a part of the search: the choices that its groups allow.
type node struct {
	groups []Group
	bound  Cost
	u      []Cost
	hints  []Column // the columns that mattered to the parent
	root   bool
}

func (n *node) bytes() int {
	bytes := 8 * len(n.u)
	for _, g := range n.groups {
		bytes += 32*len(g.Columns) + 4*g.Columns.Len()
	}
	return bytes
}

// A round improves the multipliers on the core, then scans every column. Rounds
// end when neither the core nor the scan closes stallShare of the gap.
const (
	rootRounds, leastRootRounds = 40, 6
	nodeRounds, leastNodeRounds = 3, 2
	stallShare                  = 0.05
)

// expand bounds a node, and returns its children unless that settles it.
// Interrupted, it returns the node itself.
func (s *solver) expand(n *node) []*node {
	if n.bound > s.cutoff() {
		return nil
	}
	most, least := nodeRounds, leastNodeRounds
	if n.root {
		most, least = rootRounds, leastRootRounds
	}
	n.groups = slices.Clone(n.groups)
	c := newCore(s, n)
	value := Cost(math.MinInt64 / 2)
	for round := 1; round <= most; round++ {
		if s.ctx.Err() != nil {
			return []*node{n}
		}
		u, promised := c.ascend(n.u)
		prices, bound := s.priceAll(n.groups, u)
		before := value
		if bound > value {
			n.u = u
			n.bound = max(n.bound, bound)
			value = bound
		}
		if n.bound <= s.cutoff() {
			c.admit(prices)
			if n.root || round == 1 {
				s.improve(c, n)
			}
		}
		if n.bound > s.cutoff() {
			return nil
		}
		for g, price := range prices {
			n.groups[g].Columns = s.sift(n.groups[g].Columns, u, price, price.least()-(s.cutoff()-bound))
		}
		c.evict(n.groups)
		if round >= least && float64(max(promised, value)-before) < stallShare*float64(s.cutoff()-value) {
			break
		}
	}
	return s.branch(n, c)
}

// branch splits a node on a cluster of like columns in one group. In one child a
// slot of that group is tied to the cluster, in the other the group loses it.
func (s *solver) branch(n *node, c *core) []*node {
	g, pivot, limit := c.cluster(n.u)
	if g < 0 {
		g = slices.IndexFunc(n.groups, func(g Group) bool { return g.Columns.Len() > g.Count })
	}
	if g < 0 {
		var columns []Column
		for _, g := range n.groups {
			columns = slices.AppendSeq(columns, g.Columns.All())
		}
		s.offer(choice{columns, s.Total(columns)})
		return nil
	}
	group := n.groups[g]
	var in, out Set
	if pivot != nil {
		in, out = s.twins(group.Columns, n.u, pivot.costs, limit)
	}
	if len(in) == 0 || len(out) == 0 {
		in, out = halve(group.Columns)
	}
	child := func(groups ...Group) *node {
		groups = slices.DeleteFunc(groups, func(g Group) bool { return g.Count == 0 })
		return &node{groups: slices.Concat(n.groups[:g], groups, n.groups[g+1:]), bound: n.bound, u: n.u, hints: c.hints()}
	}
	children := []*node{child(Group{in, 1}, Group{group.Columns, group.Count - 1})}
	if out.Len() >= group.Count {
		children = append(children, child(Group{out, group.Count}))
	}
	return children
}

func halve(set Set) (Set, Set) {
	if len(set) > 1 {
		return set[:len(set)/2], set[len(set)/2:]
	}
	id := set[0].ID
	indexes := set[0].Indexes
	return Set{{id, indexes[:len(indexes)/2]}}, Set{{id, indexes[len(indexes)/2:]}}
}

// cluster picks what to branch on: a pivot column, and the least overlap with it
// that makes a twin. The best cluster holds about half a slot in the fractional
// solution and lies far from the other columns in use, so that both children
// have to move a lot of weight a long way. The group is -1 if there is none.
func (c *core) cluster(u []Cost) (group int, pivot *member, limit Cost) {
	const pivots = 6
	type neighbour struct {
		overlap Cost
		share   float64
	}
	group = -1
	best := 0.0
	for g, members := range c.groups {
		used := slices.DeleteFunc(slices.Clone(members), func(m *member) bool { return m.share < faintShare })
		slices.SortStableFunc(used, func(a, b *member) int { return cmp.Compare(b.share, a.share) })
		for _, p := range used[:min(len(used), pivots*c.counts[g])] {
			near := make([]neighbour, len(used))
			for i, m := range used {
				near[i].share = m.share
				for _, e := range p.entries {
					near[i].overlap += max(u[e.row]-max(e.cost, m.costs[e.row]), 0)
				}
			}
			slices.SortStableFunc(near, func(a, b neighbour) int { return cmp.Compare(b.overlap, a.overlap) })
			mass, inside := 0.0, 0.0
			for i, edge := range near[:len(near)-1] {
				mass += edge.share
				inside += edge.share * float64(edge.overlap)
				next := near[i+1].overlap
				if score := mass * (1 - mass) * (inside/mass - float64(next)); score > best && edge.overlap > next {
					best = score
					group = g
					pivot = p
					limit = (edge.overlap + next + 1) / 2
				}
			}
		}
	}
	return group, pivot, limit
}
