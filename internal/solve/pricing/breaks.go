package pricing

import (
	"cmp"
	"math"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

// Under a minimum break, more room does not always hold more: a block comes out of
// exactly its own size, or of at least a minimum break more. Price ignores a block that
// a slightly smaller one beats, and so can miss the best pattern. Exactly does not.

// extent is the rooms along one axis that a block comes out of.
type extent struct {
	size int32
	// loose extents come out of any room from size on; the others out of just that, or
	// of a minimum break more.
	loose bool
}

// part is a block for a later stage.
type part struct {
	extents [2]extent
	node    int32
	value   float64
}

// run is some parts side by side.
type run struct {
	extent
	node  int32 // -1 for none
	value float64
}

// MostExactStages is the most stages that Exactly takes.
const MostExactStages = 3

// Exactly returns the best pattern for each sheet and first direction, whether it pays or
// not, and whether the search ran to its end. It ignores the demand and the most orders on
// a sheet. The job must have no trim, and from 1 to MostExactStages stages.
//
// It is the recursion of Price, in which a run is dropped only for another that is worth as
// much and comes out of every room that it does.
func (p *Pricer) Exactly(r Request, budget lp.Budget) (found []Pattern, complete bool) {
	r.Subset = nil
	var panes []part
	for _, id := range p.start(r, budget) {
		n := p.nodes[id]
		panes = append(panes, part{[2]extent{{size: n.size[0]}, {size: n.size[1]}}, id, n.value})
	}
	for _, axis := range []layout.Axis{layout.X, layout.Y} {
		p.nodes = p.nodes[:len(panes)]
		parts := panes
		for stage := r.Rules.Stages; stage > 1; stage-- {
			along := axis
			if stage%2 == 0 {
				along = axis.Other()
			}
			parts = p.exactStage(parts, along, stage == 2)
		}
		for sheet, cost := range r.Costs {
			if best := p.exactSheet(parts, axis, sheet); best.node >= 0 && !math.IsInf(cost, 1) {
				found = append(found, Pattern{sheet, p.block(best.node), best.value})
			}
		}
	}
	return found, !p.stopped
}

func (p *Pricer) holds(room layout.Length, e extent) bool {
	rest := room - layout.Length(e.size)
	return rest >= 0 && (e.loose || p.Breakable(rest))
}

// exactStage lays parts side by side along axis, for each depth at which more of them can
// be had. With last, it returns only the runs that are best for some sheet.
func (p *Pricer) exactStage(parts []part, axis layout.Axis, last bool) (runs []part) {
	across := axis.Other()
	type arrival struct {
		depth extent
		part  *part
	}
	var arrivals []arrival
	for i := range parts {
		depth := parts[i].extents[across]
		if !depth.loose && p.MinBreak > 0 {
			arrivals = append(arrivals, arrival{depth, &parts[i]})
			depth.size += int32(p.MinBreak)
		}
		arrivals = append(arrivals, arrival{extent{depth.size, true}, &parts[i]})
	}
	slices.SortFunc(arrivals, func(a, b arrival) int {
		return cmp.Or(a.depth.compare(b.depth), cmp.Compare(b.part.value, a.part.value))
	})
	p.stopped = p.stopped || !p.budget(100*len(arrivals))
	settled := []run{{node: -1}}
	for from, to := 0, 0; from < len(arrivals) && !p.stopped && arrivals[from].depth.size <= int32(p.room[across]); from = to {
		depth, front := arrivals[from].depth, settled
		fresh := int32(len(p.nodes))
		for ; to < len(arrivals) && arrivals[to].depth == depth; to++ {
			front = p.extendRuns(front, arrivals[to].part, axis, p.room[axis])
		}
		if depth.loose { // What comes out of one depth only is no use to the next.
			settled = front
		}
		keep := func(r run) {
			if r.node >= fresh {
				next := part{node: r.node, value: r.value}
				next.extents[axis], next.extents[across] = r.extent, depth
				runs = append(runs, next)
			}
		}
		for i := 0; i < len(front) && !last; i++ {
			keep(front[i])
		}
		for i := 0; i < len(p.Sheets) && last && int32(len(p.nodes)) > fresh; i++ {
			keep(p.bestRun(front, p.Sheets[i].Room[axis]))
		}
	}
	return runs
}

// compare orders extents by size, the loose one first.
func (e extent) compare(other extent) int {
	switch {
	case e.size != other.size:
		return int(e.size - other.size)
	case e.loose == other.loose:
		return 0
	case e.loose:
		return -1
	}
	return 1
}

func (p *Pricer) bestRun(front []run, room layout.Length) run {
	best := front[0]
	for _, r := range slices.Backward(front) {
		if r.value > best.value && p.holds(room, r.extent) {
			best = r
		}
	}
	return best
}

// extendRuns returns the front with every run that ends in one or more of a part. It leaves the old front as it is.
func (p *Pricer) extendRuns(old []run, end *part, axis layout.Axis, room layout.Length) []run {
	step := end.extents[axis]
	beaten := func(r run) bool {
		return r.value >= end.value && (r.extent == step || r.size <= step.size && (r.loose || r.size+int32(p.MinBreak) <= step.size))
	}
	p.stopped = p.stopped || !p.budget(20+len(old)) || len(p.nodes) > mostNodes
	if step.size > int32(room) || p.stopped || slices.ContainsFunc(old, beaten) {
		return old
	}
	next := append(make([]run, 0, 2*len(old)+8), old[0])
	// top is the most that comes out of any room from here on; runs before lag count in it.
	top, lag := 0.0, 0
	for i, j := 1, 0; ; {
		var r run
		grows := j < len(next) && next[j].size+step.size <= int32(room)
		if grows {
			r = run{extent{next[j].size + step.size, next[j].loose || step.loose}, next[j].node, next[j].value + end.value}
		} else if i == len(old) {
			break
		}
		grows = grows && (i == len(old) || cmp.Or(r.compare(old[i].extent), cmp.Compare(old[i].value, r.value)) < 0)
		if grows {
			j++
		} else {
			r = old[i]
			i++
		}
		for ; lag < len(next) && next[lag].size+int32(p.MinBreak) <= r.size; lag++ {
			top = max(top, next[lag].value)
		}
		if before := next[len(next)-1]; r.value <= top || before.extent == r.extent && before.value >= r.value {
			continue
		}
		if grows {
			p.nodes = append(p.nodes, node{a: r.node, b: end.node, axis: axis, alone: r.node < 0})
			r.node = int32(len(p.nodes) - 1)
		}
		if r.loose {
			top = r.value
		}
		next = append(next, r)
	}
	p.budget(15 * len(next))
	return next
}

func (p *Pricer) exactSheet(parts []part, axis layout.Axis, sheet int) run {
	room := p.Sheets[sheet].Room
	front := []run{{node: -1}}
	for i := range parts {
		if p.holds(room[axis.Other()], parts[i].extents[axis.Other()]) {
			front = p.extendRuns(front, &parts[i], axis, room[axis])
		}
	}
	return p.bestRun(front, room[axis])
}
