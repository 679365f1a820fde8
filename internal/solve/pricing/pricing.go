// Package pricing finds valuable patterns, given a value for each item. It is the
// subproblem of column generation.
package pricing

import (
	"cmp"
	"iter"
	"math"
	"math/bits"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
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

// items yields the items that the request may use.
func (r Request) items() iter.Seq[int] {
	if r.Subset != nil {
		return slices.Values(r.Subset)
	}
	return func(yield func(int) bool) {
		for i := range r.Items {
			if !yield(i) {
				return
			}
		}
	}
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
	gridder     gridder
}

// node is a pane, or a row of blocks (a) with one more (b) at its end.
type node struct {
	size  [2]int32
	a, b  int32 // a is -1 for a pane, whose item is b
	value float64
	axis  layout.Axis
	loose bool // across the axis
	alone bool // it is a row of b only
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
		p.nodes = p.nodes[:len(panes)]
		p.tallies = p.tallies[:min(len(panes), len(p.tallies))]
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

// Blocks visits the best two-stage block of each outline that some sheet holds, with
// its value. That points at the sheet which would be best to have.
func (p *Pricer) Blocks(r Request, budget lp.Budget, axis layout.Axis, visit func(size layout.Size, value float64)) {
	rows, _ := p.stage(p.start(r, budget), axis.Other(), false)
	blocks, _ := p.stage(rows, axis, false)
	for _, b := range blocks {
		visit(p.padded(b), p.nodes[b].value)
	}
}

func (p *Pricer) start(r Request, budget lp.Budget) (panes []int32) {
	*p = Pricer{Request: r, budget: budget, nodes: p.nodes[:0], tallies: p.tallies[:0], front: p.front, next: p.next, gridder: p.gridder}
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
				p.density = max(p.density, r.Values[i]/float64(way.Area()))
				if r.Subset != nil {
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
		t := tally{items: 1 << n}
		item := r.Items[i]
		if layout.Area(item.Demand) < p.room.Area()/item.Size.Area() {
			width := bits.Len(uint(item.Demand))
			if used%64+width >= 64 {
				used += 64 - used%64
			}
			word, shift := used/64, used%64
			if word >= tallyWords {
				continue
			}
			t.counts[word] = 1 << shift
			used = used + width + 1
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
