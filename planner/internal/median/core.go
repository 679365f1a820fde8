package median

import (
	"cmp"
	"slices"
)

// The volume algorithm's settings. Halving or doubling any of them changes the
// time on generated order books by less than a third.
const (
	ascentSteps          = 60
	firstPace, leastPace = 0.15, 0.1
	leastWeight          = 0.05  // of the newest choice in the running average
	trustRadius          = 0.1   // of a row's spread plus its multiplier
	faintShare           = 0.003 // a member with less is out of use
)

// core is the few columns of each group on which the multipliers are improved.
type core struct {
	*solver
	groups [][]*member
	counts []int
	root   bool
	pace   float64 // the step, as a share of the gap to the incumbent
}

// member is a column in the core.
type member struct {
	Column
	costs   []Cost
	entries []entry // the rows that can gain within the trust region
	gain    Cost
	share   float64 // how much of a slot it holds in the fractional solution
}

// idleness ranks members for eviction: in use, not yet tried, tried in vain.
func (m *member) idleness() int {
	switch {
	case m.share >= faintShare:
		return 0
	case m.entries == nil:
		return 1
	}
	return 2
}

type entry struct {
	row  int
	cost Cost
}

func newCore(s *solver, n *node) *core {
	c := &core{solver: s, groups: make([][]*member, len(n.groups)), root: n.root, pace: firstPace}
	for g, group := range n.groups {
		c.counts = append(c.counts, group.Count)
		for _, column := range n.hints {
			if group.Columns.Has(column) {
				c.add(g, column)
			}
		}
		if len(c.groups[g]) < group.Count+2 {
			c.admitTo(g, s.price(group, n.u))
		}
	}
	return c
}

func (c *core) add(g int, column Column) {
	if !slices.ContainsFunc(c.groups[g], func(m *member) bool { return m.Column == column }) {
		c.groups[g] = append(c.groups[g], &member{Column: column, costs: c.Costs(column)})
	}
}

func (c *core) admit(prices []price) {
	for g, p := range prices {
		c.admitTo(g, p)
	}
}

// admitTo takes in a group's best columns. Those tend to be twins of one
// another, so the best of each stretch of bands come too.
func (c *core) admitTo(g int, p price) {
	const stretches = 96
	var spread []scored
	for peaks := range slices.Chunk(p.peaks, (len(p.peaks)+stretches-1)/stretches) {
		peak := slices.MaxFunc(peaks, func(a, b scored) int { return cmp.Compare(a.gain, b.gain) })
		spread = rank(spread, peak, 4+4*c.counts[g])
	}
	for _, column := range slices.Concat(p.top, spread) {
		c.add(g, column.Column)
	}
}

// evict drops the members that their group has lost, and the idlest of the rest.
func (c *core) evict(groups []Group) {
	for g, group := range groups {
		members := slices.DeleteFunc(c.groups[g], func(m *member) bool { return !group.Columns.Has(m.Column) })
		slices.SortStableFunc(members, func(a, b *member) int {
			return cmp.Or(a.idleness()-b.idleness(), cmp.Compare(b.gain, a.gain))
		})
		limit := 10 + 10*group.Count
		if c.root {
			limit *= 3
		}
		c.groups[g] = members[:min(len(members), limit)]
	}
}

func (c *core) hints() []Column {
	var hints []Column
	for _, m := range slices.Concat(c.groups...) {
		hints = append(hints, m.Column)
	}
	return hints
}

// ascend improves u within a trust region, by the volume algorithm (Barahona and
// Anbil 2000): steps follow a running average of the subgradients, and the same
// average of the choices estimates the fractional solution. It returns the new
// multipliers and their bound on the core, which the full scan has to confirm.
func (c *core) ascend(start []Cost) ([]Cost, Cost) {
	low, high := c.trust(start)
	best, u := slices.Clone(start), make([]Cost, len(start))
	served, missing := make([]float64, len(u)), make([]float64, len(u))
	chosen, value := c.relax(best, served, nil)
	for k := range missing {
		missing[k] = 1 - served[k]
	}
	c.average(chosen, 1)
	// The core's bound is optimistic, so aim a little past what would prune.
	fails := 0
	target := c.best.total + c.best.total/256
	for step := 1; step <= ascentSteps && value < (c.best.total+target)/2; step++ {
		norm := 0.0
		for k, v := range missing {
			norm += c.spread[k] * v * v
		}
		if norm == 0 {
			break
		}
		stride := c.pace * float64(target-value) / norm
		for k, v := range missing {
			u[k] = Cost(min(max(float64(best[k])+stride*c.spread[k]*v, low[k]), high[k]))
			u[k] = min(u[k], c.Penalty)
		}
		var bound Cost
		chosen, bound = c.relax(u, served, chosen)
		weight := max(leastWeight, 1/float64(step+1))
		agreement := 0.0
		for k, v := range missing {
			agreement += c.spread[k] * v * (1 - served[k])
			missing[k] += weight * (1 - served[k] - v)
		}
		c.average(chosen, weight)
		if bound > value {
			best, u, value, fails = u, best, bound, 0
			if agreement > 0 {
				c.pace = min(c.pace*1.2, 2)
			}
		} else {
			fails++
			if fails%6 == 0 {
				c.pace *= 0.66
			}
		}
	}
	c.pace = max(c.pace, leastPace)
	return best, value
}

// trust sets the region around u, and lists what each member can gain in it.
func (c *core) trust(u []Cost) (low, high []float64) {
	low, high = make([]float64, len(u)), make([]float64, len(u))
	for k := range u {
		radius := trustRadius * (c.spread[k] + float64(u[k]))
		low[k] = max(float64(u[k])-radius, 0)
		high[k] = float64(u[k]) + radius
	}
	for _, m := range slices.Concat(c.groups...) {
		m.entries = slices.Grow(m.entries[:0], len(u)/3+1)
		for k, cost := range m.costs {
			if float64(cost) < high[k] {
				m.entries = append(m.entries, entry{k, cost})
			}
		}
	}
	return low, high
}

// relax solves the relaxation on the core, and counts how often each row is served.
func (c *core) relax(u []Cost, served []float64, chosen []*member) ([]*member, Cost) {
	chosen = chosen[:0]
	for g, members := range c.groups {
		first := len(chosen)
		for _, m := range members {
			var gain Cost
			for _, e := range m.entries {
				gain += max(u[e.row]-e.cost, 0)
			}
			m.gain = gain
			i := len(chosen)
			for i > first && chosen[i-1].gain < gain {
				i--
			}
			if full := first + c.counts[g]; i < full {
				chosen = slices.Insert(chosen[:min(len(chosen), full-1)], i, m)
			}
		}
	}
	clear(served)
	bound := Sum(u)
	for _, m := range chosen {
		bound -= m.gain
		for _, e := range m.entries { // The sign bit, to spare a branch that cannot be predicted.
			served[e.row] += float64(uint64(e.cost-u[e.row]) >> 63)
		}
	}
	return chosen, bound
}

func (c *core) average(chosen []*member, weight float64) {
	for _, members := range c.groups {
		for _, m := range members {
			m.share *= 1 - weight
		}
	}
	for _, m := range chosen {
		m.share += weight
	}
}
