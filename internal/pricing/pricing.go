// Package pricing finds valuable patterns, given a value for each item. It is the
// subproblem of column generation.
package pricing

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sort"

	"linectl/internal/layout"
	"linectl/internal/lp"
)

// Request asks for patterns that are worth more than their sheets cost.
type Request struct {
	*layout.Job
	Values []float64 // by item
	Costs  []float64 // by sheet; +Inf leaves a sheet out
	// Subset, if not nil, lists the items to use. The patterns then keep to the
	// demand and to the most orders on a sheet, but the best may be missed. Without
	// it they may break both, and nothing is missed.
	Subset []int
	Stages int // if not 0, a lower limit than the job's
}

// Pattern is a block for a sheet.
type Pattern struct {
	Sheet int
	Block *layout.Block
	Value float64
}

// MostInSubset is how many items a Request's Subset can have.
const MostInSubset = 64

// Pricer holds the memory that one goroutine's searches share.
type Pricer struct {
	Request
	budget      lp.Budget
	nodes       []node
	tallies     []tally // by node, with a Subset
	empty       tally
	guards      [tallyWords]uint64
	front, next []state
	room        layout.Size // that holds every sheet's
	density     float64     // of the item that is worth most for its area
	slack       float64     // what a pattern may fall short of that, and still pay
	stopped     bool
}

// node is a pane, or a row of blocks (a) with one more (b) at its end.
type node struct {
	size  [2]int32
	a, b  int32 // a is -1 for a pane, whose item is b
	value float64
	axis  layout.Axis
	loose bool // across the axis
}

// state is a row on the front: no shorter one is worth as much.
type state struct {
	length, node int32
	value        float64
}

// tally counts a node's panes in packed fields, each with a guard bit that an
// item's demand overflows into; and marks which items it has.
type tally struct {
	counts [tallyWords]uint64
	items  uint64
}

const (
	tallyWords = 3
	mostNodes  = 1 << 20
	// perSheet is how many patterns a sheet gets from each first cutting direction.
	perSheet = 6
)

// Price returns some of the best patterns for each sheet. complete says that the
// search ran to its end.
//
// It is Gilmore and Gomory's (1965) staged knapsack recursion, on lists in place
// of tables. A stage lays the blocks of the stage before side by side, in rising
// depth, and keeps only the rows that no shorter row is worth as much as. So it
// visits only normal cut positions, costs the same in any unit of length, and
// skips at a glance each block that a row already beats. A row that has lost more
// than any paying pattern can afford is dropped.
func (p *Pricer) Price(r Request, budget lp.Budget) (found []Pattern, complete bool) {
	panes := p.start(r, budget)
	stages := cmp.Or(r.Stages, r.Rules.Stages)
	if r.Rules.Stages > 0 {
		stages = min(stages, r.Rules.Stages)
	}
	for _, axis := range []layout.Axis{layout.X, layout.Y} {
		p.nodes, p.tallies = p.nodes[:len(panes)], p.tallies[:min(len(panes), len(p.tallies))]
		blocks := slices.Clone(panes)
		if stages == 0 {
			blocks = p.exhaust(blocks)
		}
		for stage := stages; stage > 1; stage-- {
			along := axis
			if stage%2 == 0 {
				along = axis.Other()
			}
			blocks, _ = p.stage(blocks, along, stage == 2)
		}
		for sheet, cost := range r.Costs {
			if !math.IsInf(cost, 1) && !p.stopped {
				found = append(found, p.finish(blocks, axis, sheet)...)
			}
		}
		if stages == 0 {
			break
		}
	}
	return found, !p.stopped
}

// Blocks returns the sizes worth their area most, of all two-stage blocks that some
// sheet holds, with their values. It points at the sheet that would be best to have.
func (p *Pricer) Blocks(r Request, budget lp.Budget, axis layout.Axis, visit func(size layout.Size, value float64)) {
	rows, _ := p.stage(p.start(r, budget), axis.Other(), false)
	blocks, _ := p.stage(rows, axis, false)
	for _, b := range blocks {
		visit(p.padded(b), p.nodes[b].value)
	}
}

func (p *Pricer) start(r Request, budget lp.Budget) (panes []int32) {
	*p = Pricer{Request: r, budget: budget, nodes: p.nodes[:0], tallies: p.tallies[:0], front: p.front, next: p.next}
	for sheet, cost := range r.Costs {
		if room := r.Sheets[sheet].Room; !math.IsInf(cost, 1) {
			p.room = layout.Size{max(p.room[0], room[0]), max(p.room[1], room[1])}
		}
	}
	add := func(i int, t tally) {
		item := r.Items[i]
		for _, way := range item.Ways() {
			if r.Values[i] > 1e-12 && item.Demand > 0 && way.Within(p.room) {
				panes = append(panes, int32(len(p.nodes)))
				p.nodes = append(p.nodes, node{size: [2]int32{int32(way[0]), int32(way[1])}, a: -1, b: int32(i), value: r.Values[i]})
				if p.density = max(p.density, r.Values[i]/float64(way.Area())); r.Subset != nil {
					p.tallies = append(p.tallies, t)
				}
			}
		}
	}
	for i := 0; i < len(r.Items) && r.Subset == nil; i++ {
		add(i, tally{})
	}
	used := 0
	for n, i := range r.Subset {
		t, item := tally{items: 1 << n}, r.Items[i]
		if layout.Area(item.Demand) < p.room.Area()/item.Size.Area() {
			width := bits.Len(uint(item.Demand))
			if used%64+width >= 64 {
				used += 64 - used%64
			}
			word, shift := used/64, used%64
			if word >= tallyWords {
				continue
			}
			t.counts[word], used = 1<<shift, used+width+1
			p.guards[word] |= 1 << (shift + width)
			p.empty.counts[word] |= (1<<width - 1 - uint64(item.Demand)) << shift
		}
		add(i, t)
	}
	for sheet, cost := range r.Costs {
		p.slack = max(p.slack, p.density*float64(r.Sheets[sheet].Room.Area())*(1+1e-9)-cost)
	}
	return panes
}

// merge adds two tallies, and reports whether the rules allow the sum.
func (p *Pricer) merge(a, b int32) (tally, bool) {
	sum := p.tallies[a]
	var over uint64
	for w, counts := range p.tallies[b].counts {
		sum.counts[w] += counts
		over |= (sum.counts[w] + p.empty.counts[w]) & p.guards[w]
	}
	sum.items |= p.tallies[b].items
	return sum, over == 0 && (p.MaxOrders == 0 || bits.OnesCount64(sum.items) <= p.MaxOrders)
}

// padded returns the room that a node needs as a part of a later stage.
func (p *Pricer) padded(id int32) layout.Size {
	n := &p.nodes[id]
	size := layout.Size{layout.Length(n.size[0]), layout.Length(n.size[1])}
	if n.loose {
		size[n.axis.Other()] += p.MinBreak
	}
	return size
}

// exhaust adds stages until two in a row find nothing new.
func (p *Pricer) exhaust(blocks []int32) []int32 {
	var marks [2]float64
	for axis, calm := layout.Y, 0; calm < 2 && !p.stopped; axis = axis.Other() {
		var mark float64
		if blocks, mark = p.stage(blocks, axis, false); mark > marks[axis]*(1+1e-12) {
			marks[axis], calm = mark, 0
		} else {
			calm++
		}
	}
	return blocks
}

// stage lays blocks side by side along axis, and returns the rows. With full, it
// returns only the best row of each depth for each sheet. mark grows whenever the
// rows get better.
func (p *Pricer) stage(blocks []int32, axis layout.Axis, full bool) (rows []int32, mark float64) {
	across := axis.Other()
	type entry struct {
		size layout.Size
		id   int32
	}
	entries := make([]entry, len(blocks))
	for i, b := range blocks {
		entries[i] = entry{p.padded(b), b}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.size[across] != b.size[across] {
			return int(a.size[across] - b.size[across])
		}
		return cmp.Or(int(a.size[axis]-b.size[axis]), cmp.Compare(p.nodes[b.id].value, p.nodes[a.id].value), int(a.id-b.id))
	})
	p.front, p.stopped = append(p.front[:0], state{node: -1}), p.stopped || !p.budget(120*len(entries))
	var fresh int32
	changed, worth, depth := false, 0.0, layout.Length(0)
	for i, e := range entries {
		if i == 0 || e.size[across] != entries[i-1].size[across] {
			fresh, changed = int32(len(p.nodes)), false
		}
		if e.size.Within(p.room) && !p.stopped && p.lay(e.id, axis, p.room[axis], e.size[across]) {
			changed = true
		}
		if !changed || i+1 < len(entries) && entries[i+1].size[across] == e.size[across] {
			continue
		}
		isNew := func(s state) bool {
			return s.node >= fresh || s.node >= 0 && p.padded(s.node)[across] == e.size[across]
		}
		for sheet := 0; sheet < len(p.Costs) && full; sheet++ {
			if s := p.best(p.Sheets[sheet].Room[axis]); isNew(s) && !slices.Contains(rows[max(len(rows)-sheet, 0):], s.node) {
				rows = append(rows, s.node)
			}
		}
		mark, worth, depth = mark+worth*float64(e.size[across]-depth), 0, e.size[across]
		for k := 1; k < len(p.front) && !full; k++ {
			s := p.front[k]
			if worth += (s.value - p.front[k-1].value) * float64(int32(p.room[axis])+1-s.length); isNew(s) {
				rows = append(rows, s.node)
			}
		}
	}
	return rows, mark + worth*float64(p.room[across]+1-depth)
}

func (p *Pricer) above(length layout.Length) int {
	return sort.Search(len(p.front), func(i int) bool { return p.front[i].length > int32(length) })
}

// best returns the best row that can be cut from this much room.
func (p *Pricer) best(room layout.Length) state {
	i := p.above(room) - 1
	for i > 0 && p.Trim == 0 && !p.Breakable(room-layout.Length(p.front[i].length)) {
		i--
	}
	return p.front[i]
}

// lay merges into the front every row that ends in one or more of a block, and
// reports whether any did better. Rows count as depth deep.
func (p *Pricer) lay(block int32, axis layout.Axis, room, depth layout.Length) bool {
	length, value := int32(p.padded(block)[axis]), p.nodes[block].value
	rate := p.density * float64(depth)
	if rate*float64(length)-value > p.slack || p.front[p.above(layout.Length(length))-1].value >= value*(1-1e-12) {
		return false
	}
	old, next, top := p.front, p.next[:0], 0.0
	next = append(next, old[0])
	for i, j := 1, 0; ; {
		grows := j < len(next) && next[j].length+length <= int32(room)
		if !grows && i == len(old) {
			break
		}
		var s state
		if grows {
			s = state{next[j].length + length, next[j].node, next[j].value + value}
		}
		if grows = grows && (i == len(old) || s.length < old[i].length || s.length == old[i].length && s.value > old[i].value*(1+1e-12)); grows {
			j++
		} else {
			s, i = old[i], i+1
		}
		if s.value <= top || rate*float64(s.length)-s.value > p.slack || grows && !p.extend(&s, block, axis) {
			continue
		}
		next, top = append(next, s), s.value*(1+1e-12)
	}
	p.front, p.next = next, old
	p.stopped = !p.budget(12*len(next)) || len(p.nodes) > mostNodes
	return true
}

// extend makes the node of a state, which is its present node with block at the end.
func (p *Pricer) extend(s *state, block int32, axis layout.Axis) bool {
	if s.node < 0 {
		s.node = block
		return true
	}
	if p.Subset != nil {
		sum, allowed := p.merge(s.node, block)
		if !allowed {
			return false
		}
		p.tallies = append(p.tallies, sum)
	}
	across := axis.Other()
	n := node{a: s.node, b: block, value: s.value, axis: axis}
	row, end := p.padded(s.node)[across], p.padded(block)[across]
	if first := &p.nodes[s.node]; first.loose && first.axis == axis {
		row, n.loose = row-p.MinBreak, end-row < 0
	}
	n.size[axis], n.size[across] = s.length, int32(max(row, end))
	n.loose = n.loose || !p.Breakable(max(row, end)-min(row, end))
	s.node, p.nodes = int32(len(p.nodes)), append(p.nodes, n)
	return true
}

// finish lays strips across a sheet. Besides the best pattern it returns the best
// that begin with other strips, since many columns a round make for few rounds.
func (p *Pricer) finish(blocks []int32, axis layout.Axis, sheet int) []Pattern {
	room, across := p.Sheets[sheet].Room, axis.Other()
	var strips []int32
	for _, b := range blocks {
		size := p.padded(b)
		loss := p.density*float64(size[axis])*float64(room[across]) - p.nodes[b].value
		if loss <= p.slack && size.Within(room) && (p.Trim > 0 || p.Breakable(room[across]-size[across])) {
			strips = append(strips, b)
		}
	}
	slices.SortStableFunc(strips, func(a, b int32) int {
		return cmp.Or(int(p.padded(a)[axis]-p.padded(b)[axis]), cmp.Compare(p.nodes[b].value, p.nodes[a].value))
	})
	p.front, p.stopped = append(p.front[:0], state{node: -1}), p.stopped || !p.budget(10*len(blocks)+100*len(strips))
	strips = slices.DeleteFunc(strips, func(b int32) bool { return p.stopped || !p.lay(b, axis, room[axis], room[across]) })
	ends := []state{p.best(room[axis])}
	for _, b := range strips {
		s := p.best(room[axis] - p.padded(b)[axis])
		if s.value += p.nodes[b].value; s.value > p.Costs[sheet] && p.extend(&s, b, axis) {
			ends = append(ends, s)
		}
	}
	slices.SortStableFunc(ends, func(a, b state) int { return cmp.Compare(b.value, a.value) })
	ends = slices.CompactFunc(ends, func(a, b state) bool { return math.Abs(a.value-b.value) < 1e-13 })
	var found []Pattern
	for _, s := range ends[:min(len(ends), perSheet)] {
		if s.node < 0 {
			break
		}
		if b := p.block(s.node); p.Fits(b.Shape, room) {
			found = append(found, Pattern{sheet, b, s.value})
		}
	}
	return found
}

func (p *Pricer) block(id int32) *layout.Block {
	n := p.nodes[id]
	if n.a < 0 {
		return layout.Pane(int(n.b), layout.Size{layout.Length(n.size[0]), layout.Length(n.size[1])})
	}
	return p.Join(n.axis, p.block(n.a), p.block(n.b))
}
