package beam

import (
	"slices"
	"time"
)

// mostHeads is how many stacks a row is chosen from. Of more, each front takes its own sample.
const mostHeads = 256

// mostPartners is with how many other stacks a pane is tried as a pair.
const mostPartners = 2

// choice is a piece that can begin with the next panes of the stacks.
type choice struct {
	piece
	worth float64
}

// single returns the next pane of a stack as a piece. Its worth has what it does to even out the stacks.
func (w *worker) single(stack, way int) choice {
	i := w.next[stack]
	p := &w.panes[i]
	evens := p.area * (w.perRest*(2*p.rest-p.area) - w.perPane)
	return choice{piece{width: p.sides[way], height: p.sides[1-way], moves: [2]move{moveOf(stack, way)}}, w.worth[i] + evens}
}

// pairOf returns one piece on top of another.
func pairOf(lower, upper choice) choice {
	lower.height += upper.height
	lower.pair = true
	lower.moves[1] = upper.moves[0] | onTop
	lower.worth += upper.worth
	return lower
}

// isNext reports whether a stack has a pane that may come off now.
func (w *worker) isNext(stack int) bool {
	p := &w.panes[w.next[stack]]
	if siblings := w.lanes[stack]; siblings.tied() {
		for _, i := range w.next[siblings.first:siblings.end] {
			if w.panes[i].sequence < p.sequence {
				return false
			}
		}
	}
	return p.area > 0
}

// choicesOf appends the pieces that a stack's next pane can begin, up to a size.
func (w *worker) choicesOf(list []choice, stack int, width, height length) []choice {
	if !w.isNext(stack) {
		return list
	}
	p := &w.panes[w.next[stack]]
	for way, last := p.ways(w.board); way <= last; way++ {
		if p.sides[way] > width || p.sides[1-way] > height {
			continue
		}
		one := w.single(stack, way)
		list = append(list, one)
		if w.board.pairs {
			list = w.topped(list, one, height)
		}
	}
	return list
}

// topped appends a single with each pane on top that it makes way for.
func (w *worker) topped(list []choice, one choice, height length) []choice {
	stack := one.moves[0].stack()
	sequence := w.panes[w.next[stack]].sequence
	w.next[stack]++
	for lane := w.lanes[stack].first; lane < w.lanes[stack].end; lane++ {
		p := &w.panes[w.next[lane]]
		if lane != stack && p.sequence == sequence { // withPairs has those.
			continue
		}
		for way, last := p.ways(w.board); way <= last; way++ {
			if p.sides[way] == one.width && one.height+p.sides[1-way] <= height && w.isNext(lane) {
				list = append(list, pairOf(one, w.single(lane, way)))
			}
		}
	}
	w.next[stack]--
	return list
}

// listChoices lists the pieces that can begin a row, the highest first.
func (w *worker) listChoices(width, height length) {
	w.heads = w.heads[:0]
	for stack := range w.next {
		if w.isNext(stack) {
			w.heads = append(w.heads, stack)
		}
	}
	stride := (len(w.heads) + mostHeads - 1) / mostHeads
	list := w.unsorted[:0]
	for i := int(w.front.key % uint64(stride)); i < len(w.heads); i += stride {
		list = w.choicesOf(list, w.heads[i], width, height)
	}
	list = w.withPairs(list, height)
	w.unsorted = list
	w.ranks = w.ranks[:0]
	for i, c := range list {
		w.ranks = append(w.ranks, uint64(Longest-c.height)<<32|uint64(i))
	}
	slices.Sort(w.ranks)
	w.choices = w.choices[:0]
	for _, rank := range w.ranks {
		w.choices = append(w.choices, list[uint32(rank)])
	}
	w.work += stackWork*time.Duration(len(w.next)) + choiceWork*time.Duration(len(list))
}

// withPairs appends pairs of panes from different stacks.
func (w *worker) withPairs(list []choice, height length) []choice {
	if !w.board.pairs {
		return list
	}
	kindOf := func(c choice) int32 { return w.panes[w.next[c.moves[0].stack()]].kinds[c.moves[0].way()] }
	own := list
	w.before = w.before[:0]
	for i, c := range own {
		// Singles of one width are chained, each to the one before it. 0 ends a chain.
		w.before = append(w.before, 0)
		if c.pair {
			continue
		}
		w.before[i] = w.latest[kindOf(c)]
		w.latest[kindOf(c)] = int32(i + 1)
		for j, tried := w.before[i], 0; j > 0 && (tried < mostPartners || w.thorough); j, tried = w.before[j-1], tried+1 {
			if other := own[j-1]; other.height+c.height <= height {
				list = append(list, pairOf(other, c))
			}
		}
	}
	for _, c := range own {
		w.latest[kindOf(c)] = 0
	}
	return list
}
