package beam

import (
	"math"
	"math/rand/v2"
)

// pane is one pane of a stack. The panes of all stacks stand in one list, each stack's
// in their order and then a pane of no size, which ends it.
type pane struct {
	sides      [2]length // as it lies on a board that is not turned
	kinds      [2]int32  // equal sides have equal kinds
	turns      bool
	first      bool // of its item
	item       int32
	sequence   int
	key        uint64  // random; a set of panes is known by the sum of its keys
	area, rest float64 // its own, and that of its stack from it on
}

// mostLanes is how many tied items of a stack can be begun at once. More wait their turn.
const mostLanes = 16

// stacks is all panes, and where each stack begins among them. A job's stack with ties is
// split into lanes, which are stacks here: a lane waits while another has a lower sequence.
type stacks struct {
	panes    []pane
	starts   []int32
	lanes    []lanes // by stack; it is among them
	kinds    int
	count    int
	area     float64
	shortest length // of all sides
}

// lanes is the stacks from first up to end.
type lanes struct {
	first, end int
}

func (l lanes) tied() bool { return l.end-l.first > 1 }

// lanesOf deals a stack's tied items to lanes.
func (j *Job) lanesOf(stack []int) (all [][]int) {
	lane := 0
	for i, item := range stack {
		if i > 0 && j.Sequence[item] == j.Sequence[stack[i-1]] {
			lane = (lane + 1) % mostLanes
		} else {
			lane = 0
		}
		if lane == len(all) {
			all = append(all, nil)
		}
		all[lane] = append(all[lane], item)
	}
	return all
}

// Lanes returns what counts toward MostStacks.
func (j *Job) Lanes() (count int) {
	for _, stack := range j.Stacks {
		count += len(j.lanesOf(stack))
	}
	return count
}

func stacksOf(job *Job) *stacks {
	all := &stacks{shortest: Longest}
	for _, stack := range job.Stacks {
		split := job.lanesOf(stack)
		siblings := lanes{len(all.starts), len(all.starts) + len(split)}
		for _, lane := range split {
			all.lanes = append(all.lanes, siblings)
			all.add(job, lane)
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	kinds := map[length]int32{}
	for i := range all.panes {
		p := &all.panes[i]
		if p.area == 0 {
			continue
		}
		p.key = random.Uint64()
		for way, side := range p.sides {
			if _, known := kinds[side]; !known {
				kinds[side] = int32(len(kinds))
			}
			p.kinds[way] = kinds[side]
			all.shortest = min(all.shortest, side)
		}
	}
	all.kinds = len(kinds)
	return all
}

// add appends a stack of some items.
func (s *stacks) add(job *Job, items []int) {
	start := len(s.panes)
	s.starts = append(s.starts, int32(start))
	for _, i := range items {
		item := job.Items[i]
		p := pane{sides: [2]length{length(item.Size[0]), length(item.Size[1])}, item: int32(i), turns: len(item.Ways()) > 1, sequence: job.Sequence[i]}
		p.area = area(p.sides[0], p.sides[1])
		for n := range item.Demand {
			p.first = n == 0
			s.panes = append(s.panes, p)
		}
		s.count += item.Demand
	}
	s.panes = append(s.panes, pane{first: true, sequence: math.MaxInt})
	for i := len(s.panes) - 2; i >= start; i-- {
		s.panes[i].rest = s.panes[i].area + s.panes[i+1].rest
	}
	s.area += s.panes[start].rest
}

func (s *stacks) meanPane() float64 { return s.area / float64(s.count) }

// ways returns the first and the last way in which a pane may lie on a board. A way is
// the index of the side that runs along the row.
func (p *pane) ways(b *board) (first, last int) {
	switch {
	case p.area == 0:
		return 1, 0
	case p.turns:
		return 0, 1
	case b.turned:
		return 1, 1
	}
	return 0, 0
}

// move takes the next pane of a stack.
type move uint16

const (
	stackBits      = 14
	wayBit         = stackBits
	onTop     move = 1 << (wayBit + 1) // it shares a piece with the pane before
)

func moveOf(stack, way int) move { return move(stack | way<<wayBit) }

func (m move) stack() int { return int(m & (MostStacks - 1)) }

func (m move) way() int { return int(m >> wayBit & 1) }

// longestRow is the most panes in a row. Smaller panes make more, and narrower, strips.
const longestRow = 13

// row is a step of the search: the panes between two Y cuts, in the order in which they come off.
type row struct {
	moves       [longestRow]move
	count       uint16
	bottom, top length
}
