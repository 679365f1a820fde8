package beam

import (
	"math/bits"
	"slices"
	"time"

	"linectl/internal/solve/parallel"
)

const (
	cores            = 2
	worthSharingFrom = 32 // fronts
	// Fronts compete if the glass that they have used differs by less than bucketSpan mean panes.
	bucketSpan     = 0.6
	bucketsOnSheet = 128 // at most
	// A new front may be worse than the worst one kept by so many mean panes.
	leeway = 0.08
	// rowTries is how many pieces are tried after each piece that can begin a row.
	rowTries = 30
)

// pass is one sweep over the glass. It takes the buckets in turn, and its workers fill those ahead.
type pass struct {
	*search
	*guide
	workers  []*worker
	perArea  float64 // buckets
	at       int     // the bucket in hand
	width    int     // how many of its fronts are kept
	rowTries int
	ceiling  float64 // of a new front's guess
	bound    score   // of the best plan so far
	expanded int     // fronts
}

func newPass(s *search, g *guide) *pass {
	p := &pass{search: s, guide: g, bound: s.best.score, width: 1, rowTries: rowTries}
	p.perArea = min(1/(bucketSpan*s.meanPane()), bucketsOnSheet/s.largest)
	// A step may skip a sheet, so the ring of buckets reaches a little further than that.
	const spare = 3
	ring := 1 << bits.Len(uint(s.largest*p.perArea)+spare)
	for range cores {
		w := &worker{pass: p, best: s.best, latest: make([]int32, s.kinds), buckets: make([]bucket, ring)}
		for i := range w.buckets {
			w.buckets[i].reset(nil)
		}
		p.workers = append(p.workers, w)
	}
	return p
}

// run sweeps from a front. At each bucket it asks for a width, with the best front there; 0 ends it.
func (p *pass) run(root front, width func(leader *front) int) plan {
	var all bucket
	all.reset(nil)
	all.fronts = append(all.fronts, root)
	p.at = int(root.used() * p.perArea)
	for empty := 0; empty <= len(p.workers[0].buckets); p.at++ {
		p.gather(&all)
		if len(all.fronts) == 0 {
			empty++
			continue
		}
		empty = 0
		best, worst := all.extremes()
		p.ceiling = all.fronts[worst].guess + leeway*p.meanPane()
		p.width = width(&all.fronts[best])
		if p.width == 0 {
			break
		}
		p.expandAll(all.fronts, best)
		clear(all.fronts)
		all.reset(all.fronts)
	}
	best := p.workers[0].best
	for _, w := range p.workers {
		if w.best.less(best.score) {
			best = w.best
		}
	}
	return best
}

// gather moves the workers' fronts for the bucket in hand into one, and thins that.
func (p *pass) gather(all *bucket) {
	for _, w := range p.workers {
		own := &w.buckets[p.at&(len(w.buckets)-1)]
		for i := range own.fronts {
			if p.mayWin(&own.fronts[i]) {
				all.fronts = append(all.fronts, own.fronts[i])
			}
		}
		if own.fronts != nil {
			clear(own.fronts)
			w.sieve.spare = append(w.sieve.spare, own.fronts)
		}
		own.reset(nil)
	}
	all.thin(p.width, &p.workers[0].sieve)
}

func (p *pass) mayWin(f *front) bool {
	return score{cost: f.sheet.cost, used: f.used()}.less(p.bound)
}

// expandAll deals the fronts to the workers in the same way whether or not they run side by side.
func (p *pass) expandAll(fronts []front, best int) {
	share := func(core int) {
		for i := core; i < len(fronts); i += cores {
			p.workers[core].expand(&fronts[i], i == best || p.thorough)
		}
	}
	if len(fronts) >= worthSharingFrom {
		parallel.Each(cores, share)
	} else {
		for core := range cores {
			share(core)
		}
	}
	p.expanded += len(fronts)
	for _, w := range p.workers {
		if w.best.less(p.bound) {
			p.bound = w.best.score
		}
	}
}

// work returns what each core has done.
func (p *pass) work() (sum time.Duration) {
	for _, w := range p.workers {
		sum += w.work
	}
	return sum / cores
}

// dropped reports whether a wider pass would have kept more.
func (p *pass) dropped() bool {
	return slices.ContainsFunc(p.workers, func(w *worker) bool { return w.sieve.dropped })
}
