package pricing

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"linectl/internal/solve/layout"
)

// exhaust adds stages until two in a row find nothing new.
func (p *Pricer) exhaust(blocks []int32) []int32 {
	var marks [2]float64
	for axis, calm := layout.Y, 0; calm < 2 && !p.stopped; axis = axis.Other() {
		var mark float64
		blocks, mark = p.stage(blocks, axis, false)
		if mark > marks[axis]*(1+1e-12) {
			marks[axis] = mark
			calm = 0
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
	changed := false
	worth := 0.0
	depth := layout.Length(0)
	for i, e := range entries {
		if i == 0 || e.size[across] != entries[i-1].size[across] {
			fresh = int32(len(p.nodes))
			changed = false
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
		mark += worth * float64(e.size[across]-depth)
		worth = 0
		depth = e.size[across]
		for k := 1; k < len(p.front) && !full; k++ {
			s := p.front[k]
			worth += (s.value - p.front[k-1].value) * float64(int32(p.room[axis])+1-s.length)
			if isNew(s) {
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
	length := int32(p.padded(block)[axis])
	value := p.nodes[block].value
	rate := p.density * float64(depth)
	if rate*float64(length)-value > p.slack || p.front[p.above(layout.Length(length))-1].value >= value*(1-1e-12) {
		return false
	}
	old := p.front
	next := p.next[:0]
	top := 0.0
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
		grows = grows && (i == len(old) || s.length < old[i].length || s.length == old[i].length && s.value > old[i].value*(1+1e-12))
		if grows {
			j++
		} else {
			s = old[i]
			i++
		}
		if s.value <= top || rate*float64(s.length)-s.value > p.slack || grows && !p.extend(&s, block, axis) {
			continue
		}
		next = append(next, s)
		top = s.value * (1 + 1e-12)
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
	n.size[axis] = s.length
	n.size[across] = int32(max(row, end))
	n.loose = n.loose || !p.Breakable(max(row, end)-min(row, end))
	s.node = int32(len(p.nodes))
	p.nodes = append(p.nodes, n)
	return true
}

// finish lays strips across a sheet. Besides the best pattern it returns the best
// that begin with other strips, since many columns a round make for few rounds.
func (p *Pricer) finish(blocks []int32, axis layout.Axis, sheet int) []Pattern {
	room := p.Sheets[sheet].Room
	across := axis.Other()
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
		s.value += p.nodes[b].value
		if s.value > p.Costs[sheet] && p.extend(&s, b, axis) {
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
	if n.alone {
		return p.block(n.b)
	}
	if n.a < 0 {
		return layout.Pane(int(n.b), layout.Size{layout.Length(n.size[0]), layout.Length(n.size[1])})
	}
	return p.Join(n.axis, p.block(n.a), p.block(n.b))
}
