package beam

import "math/rand/v2"

// pane is one pane of a stack. The panes of all stacks stand in one list, each stack's
// in their order and then a pane of no size, which ends it.
type pane struct {
	sides      [2]length // as it lies on a board that is not turned
	kinds      [2]int32  // equal sides have equal kinds
	turns      bool
	first      bool // of its item
	item       int32
	key        uint64  // random; a set of panes is known by the sum of its keys
	area, rest float64 // its own, and that of its stack from it on
}

// stacks is all panes, and where each stack begins among them.
type stacks struct {
	panes    []pane
	starts   []int32
	kinds    int
	count    int
	area     float64
	shortest length // of all sides
}

func stacksOf(job *Job) *stacks {
	random := rand.New(rand.NewPCG(1, 1))
	all := &stacks{shortest: Longest}
	kinds := map[length]int32{}
	for _, stack := range job.Stacks {
		start := len(all.panes)
		all.starts = append(all.starts, int32(start))
		for _, i := range stack {
			item := job.Items[i]
			p := pane{sides: [2]length{length(item.Size[0]), length(item.Size[1])}, item: int32(i), turns: len(item.Ways()) > 1}
			p.area = area(p.sides[0], p.sides[1])
			for way, side := range p.sides {
				if _, known := kinds[side]; !known {
					kinds[side] = int32(len(kinds))
				}
				p.kinds[way] = kinds[side]
				all.shortest = min(all.shortest, side)
			}
			for n := range item.Demand {
				p.first = n == 0
				p.key = random.Uint64()
				all.panes = append(all.panes, p)
			}
			all.count += item.Demand
		}
		all.panes = append(all.panes, pane{first: true})
		for i := len(all.panes) - 2; i >= start; i-- {
			all.panes[i].rest = all.panes[i].area + all.panes[i+1].rest
		}
		all.area += all.panes[start].rest
	}
	all.kinds = len(kinds)
	return all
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
