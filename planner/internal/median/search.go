package median

import (
	"cmp"
	"context"
	"slices"

	"linectl/internal/solve/parallel"
)

const (
	// batchSize nodes are solved side by side against the same incumbent. It does
	// not depend on the cores, so neither does the answer.
	batchSize = 16
	// openBudget is the memory, in bytes, past which the search turns from the
	// lowest bound first to depth first, which opens no more.
	openBudget = 48 << 20
)

// Solve finds the best choice and proves it, or returns its best so far and a
// true bound when ctx ends. It calls progress, if not nil, as either improves.
//
// It is Lagrangian branch and bound (Beasley 1985). Relaxing "each row is served
// once" with multipliers u leaves the bound Σu less the best gains of each
// group. It departs from Beasley in three ways. The multipliers are improved on
// a small core of columns, so the matrix is only ever scanned, never stored.
// They move by the volume algorithm, which also estimates the fractional
// solution. And since neighbouring blank sizes are near twins, it branches on a
// whole cluster of like columns: one of them is chosen, or none is.
func Solve(ctx context.Context, p Problem, progress func(Result)) Result {
	s := newSolver(ctx, p)
	root := &node{groups: s.Groups, root: true}
	s.best = s.firstChoice()
	root.u = s.firstMultipliers()

	open := frontier{queue: []*node{root}}
	var result Result
	for {
		bound := open.bound(s.best.total)
		bound = min((bound+s.Unit-1)/s.Unit*s.Unit, s.best.total)
		changed := bound != result.Bound || s.best.total != result.Total
		result.Columns = s.best.columns
		result.Total = s.best.total
		result.Bound = bound
		if changed && progress != nil {
			progress(result)
		}
		if bound == s.best.total || ctx.Err() != nil || p.MostNodes > 0 && result.Nodes >= p.MostNodes {
			return result
		}
		batch := open.take(batchSize)
		workers := make([]*solver, len(batch))
		children := make([][]*node, len(batch))
		parallel.For(len(batch), func(i int) {
			worker := *s
			workers[i] = &worker
			children[i] = worker.expand(batch[i])
		})
		for i, worker := range workers {
			s.offer(worker.best)
			open.add(children[i])
			result.Nodes++
			if len(children[i]) == 0 {
				result.Pruned++
			}
		}
	}
}

// choice is one column for each slot, in the order of the problem's groups.
type choice struct {
	columns []Column
	total   Cost
}

type solver struct {
	Problem
	ctx    context.Context
	spread []float64 // how far apart each row's costs lie
	best   choice
}

func newSolver(ctx context.Context, p Problem) *solver {
	s := &solver{Problem: p, ctx: ctx}
	s.Groups = nil
	for _, g := range p.Groups {
		g.Count = min(g.Count, g.Columns.Len())
		if g.Count > 0 {
			s.Groups = append(s.Groups, g)
		}
	}
	s.spread = s.measureSpread()
	return s
}

// measureSpread samples columns. Rows differ a thousandfold, and multipliers
// that moved by equal steps would crawl in some and thrash in others.
func (s *solver) measureSpread() []float64 {
	const samples = 48
	sum, count := make([]float64, s.Rows()), make([]float64, s.Rows())
	for _, g := range s.Groups {
		for i := range samples {
			band := g.Columns[i*len(g.Columns)/samples]
			for k, cost := range s.Costs(Column{band.ID, band.Indexes[i*29%samples*len(band.Indexes)/samples]}) {
				if cost < s.Penalty {
					sum[k] += float64(cost)
					count[k]++
				}
			}
		}
	}
	for k := range sum {
		sum[k] = max(sum[k]/max(count[k], 1), float64(s.Unit))
	}
	return sum
}

func (s *solver) firstMultipliers() []Cost {
	u := s.Unserved()
	for _, c := range s.best.columns {
		Lower(u, s.Costs(c))
	}
	for k := range u {
		u[k] = min(u[k], Cost(s.spread[k]))
	}
	return u
}

func (s *solver) offer(c choice) {
	if c.total < s.best.total {
		s.best = c
	}
}

// cutoff is the most that a better choice can cost.
func (s *solver) cutoff() Cost { return s.best.total - s.Unit }

// frontier holds the nodes that are still to be solved.
type frontier struct {
	queue []*node // by falling bound
	stack []*node
	bytes int
}

func (f *frontier) add(nodes []*node) {
	for _, n := range nodes {
		f.bytes += n.bytes()
		if f.bytes > openBudget {
			f.stack = append(f.stack, n)
			continue
		}
		i, _ := slices.BinarySearchFunc(f.queue, n, func(a, b *node) int { return cmp.Compare(b.bound, a.bound) })
		f.queue = slices.Insert(f.queue, i, n)
	}
}

func (f *frontier) take(count int) []*node {
	var nodes []*node
	for _, list := range []*[]*node{&f.stack, &f.queue} {
		from := max(len(*list)-(count-len(nodes)), 0)
		nodes = append(nodes, (*list)[from:]...)
		*list = slices.Delete(*list, from, len(*list))
	}
	for _, n := range nodes {
		f.bytes -= n.bytes()
	}
	return nodes
}

func (f *frontier) bound(best Cost) Cost {
	for _, n := range f.stack {
		best = min(best, n.bound)
	}
	if len(f.queue) > 0 {
		best = min(best, f.queue[len(f.queue)-1].bound)
	}
	return best
}
