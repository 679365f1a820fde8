package beam

import (
	"math/rand/v2"
	"time"
	"unsafe"

	"linectl/internal/solve/layout"
)

// The shares of the time left that the passes take. One wide pass beats many narrow ones,
// so a scout only learns how much the job wastes. The rest goes to the last sheets, where
// few panes are left to choose from.
const (
	scoutShare  = 0.03
	mainShare   = 0.9
	tailShare   = 0.5
	longestTail = 3 // sheets
)

const (
	// A pass expects this share of the best plan's waste, give or take some jitter.
	hopedWaste = 0.7
	jitter     = 0.05
	leastRate  = 0.001
	// hastyTries stands for rowTries in the first pass, which only has to give a plan at once.
	hastyTries = 2
	// mostThorough is the most panes for which a thorough pass can end.
	mostThorough = 8
)

func (s *search) run() {
	random := rand.New(rand.NewPCG(s.Seed, 0))
	first := newPass(s, newGuide(s, usualRate))
	first.rowTries = hastyTries
	s.sweep(first, s.root(), 0)
	for round := 0; s.clock.left() > 0; round++ {
		if s.best.end == finished && s.best.cost <= s.Enough {
			return
		}
		root, share := s.round(round)
		p := newPass(s, newGuide(s, s.hopedRate(random)))
		s.sweep(p, root, time.Duration(share*float64(s.clock.left())))
		if p.dropped() || root.sheet.number > 0 {
			continue
		}
		// No wider pass would find more.
		if s.thorough || s.count > mostThorough {
			return
		}
		s.thorough = true
	}
}

// round returns where a pass begins, and its share of the time left.
func (s *search) round(number int) (root front, share float64) {
	if number == 0 {
		return s.root(), scoutShare
	}
	tail := (number - 1) % (longestTail + 1)
	switch {
	case tail == 0:
		return s.root(), mainShare
	case s.best.end != finished:
		return s.root(), tailShare
	}
	return s.restart(tail), tailShare
}

// hopedRate is fixed while no plan is finished, since the guide then judges between plans.
func (s *search) hopedRate(random *rand.Rand) float64 {
	if s.best.end != finished {
		return usualRate
	}
	share := hopedWaste * (1 + jitter*(2*random.Float64()-1))
	return max(share*(s.best.used/s.area-1), leastRate)
}

// root returns the front before the first sheet.
func (s *search) root() front {
	none := &sheet{board: &board{}, used: make([]int, len(s.job.Sheets))}
	return front{from: s.nodeAt(nil, s.starts), phase: afterSheet, sheet: none}
}

// restart returns the front of the best plan before its last few sheets.
func (s *search) restart(sheets int) front {
	at := s.best.last
	number := at.sheet.number - sheets
	if number < 1 {
		return s.root()
	}
	var next []int32
	for ; at.sheet.number > number; at = at.before {
		next = at.sheet.next
	}
	return front{from: s.nodeAt(at, next), phase: afterSheet, sheet: at.sheet}
}

func (s *search) nodeAt(last *step, next []int32) *node {
	n := &node{step: last, next: next}
	for _, i := range next {
		n.area += s.panes[i].rest
		n.squares += s.panes[i].rest * s.panes[i].rest
		for ; s.panes[i].area > 0; i++ {
			n.count++
		}
	}
	return n
}

// sweep runs a pass that is as wide as some time allows, and keeps its plan if that is the best.
func (s *search) sweep(p *pass, root front, within time.Duration) {
	// When the search is cut short, a pass with no more panes to go than this still ends.
	const nearlyDone = 1000
	began := s.clock.spent()
	earlier := s.clock.work
	found := p.run(root, func(leader *front) int {
		s.clock.work = earlier + p.work()
		switch {
		case s.clock.ctx.Err() == nil:
			spent := s.clock.spent() - began
			return p.widthFor(leader, spent, within-spent)
		case s.best.last == nil || leader.from.count <= nearlyDone:
			return 1
		}
		return 0
	})
	if !found.less(s.best.score) {
		return
	}
	s.best = found
	if s.Progress != nil && found.end == finished {
		last := found.last.sheet
		s.Progress(layout.Area(last.before + area(last.width, last.height) - s.area))
	}
}

// widthFor spreads the time left over the buckets that a front has ahead of it.
func (p *pass) widthFor(leader *front, spent, left time.Duration) int {
	// Until it has measured its pace, a pass takes it for that of some fronts at usualPace,
	// and it widens by steps.
	const (
		usualPace, someFronts = 5 * time.Microsecond, 100
		growth, leastGrowth   = 4, 64
	)
	pace := float64(spent+someFronts*usualPace) / float64(p.expanded+someFronts)
	glass := leader.from.area * (1 + p.rate)
	if p.job.Limit > 0 {
		glass = min(glass, float64(p.job.Limit)*p.largest-leader.used())
	}
	buckets := max(glass*p.perArea, 0) + 1
	affordable := min(float64(left)/pace/buckets, float64(p.widest()))
	return max(1, min(int(affordable), growth*p.width+leastGrowth))
}

// widest returns the width that the memory allows. Each bucket of a sheet may hold twice
// its width, and the fronts keep alive some nodes for each that a bucket keeps.
func (p *pass) widest() int {
	const nodesAlive = 16
	const overhead = 2 // The collector lets the heap double.
	fronts := int(2*p.largest*p.perArea) * int(unsafe.Sizeof(front{}))
	perNode := int(unsafe.Sizeof(node{})+unsafe.Sizeof(step{})) + len(p.starts)*int(unsafe.Sizeof(p.starts[0]))
	return int(float64(p.Memory) / overhead / float64(fronts+nodesAlive*perNode))
}
