package beam

import "math"

// The guide's weights. They were fitted together, by an evolution strategy, so one seldom
// gains from being changed alone. Lengths are in sides of the mean pane.
const (
	// Awkward panes should go first, while there is a choice of panes to go with them.
	// Each pane is worth less by handyCost, since small ones fill gaps, and each part of
	// it more for its long side and less for its short one.
	handyCost   = 0.35
	longGain    = 0.05
	stoutCost   = 0.35
	balanceGain = 4.3 // for drawing on long stacks, so that none is left to be cut alone
	// These biases are for a job that wastes usualRate, and grow faster than the waste does.
	usualRate = 0.05
	biasPower = 1.25
	// Each pane placed also spares the waste that it would bring later.
	sparedWaste = 1.6

	// What a strip loses at its top, and a sheet at its end, when a pane is there to fit.
	topTail = 0.072
	endTail = 0.06
	// The share of the stacks that count as a chance of such a pane.
	topLuck = 0.95
	endLuck = 0.17

	// In mean panes: how much less than the bar a row's first guess must be, since closing
	// its strip will cost too, and the most glass that any front but the best may skip.
	caution     = 0.125
	mostSkipped = 1.5
)

// gapSteps is how finely gaps are told apart.
const gapSteps = 128

// guide judges fronts. A guess is the glass used, less the worth of the panes, plus the waste ahead.
type guide struct {
	rate                 float64   // the waste that is expected, for each area of panes
	worth                []float64 // by pane
	balance              float64
	top, end             gaps
	caution, mostSkipped float64 // as areas
}

// gaps tells how much of a gap will be waste: its tail at least, and all of it if no pane fits.
type gaps struct {
	tail      float64
	perLength float64           // steps
	miss      [gapSteps]float64 // the chance that no pane fits
}

func newGuide(s *search, rate float64) *guide {
	g := &guide{rate: rate, caution: caution * s.meanPane(), mostSkipped: mostSkipped * s.meanPane()}
	g.top = s.gapsOf(topTail, topLuck)
	g.end = s.gapsOf(endTail, endLuck)
	bias := usualRate * math.Pow(rate/usualRate, biasPower)
	spared := sparedWaste * rate
	if s.job.Limit > 0 && !s.job.More { // Only the area of the panes counts.
		bias = 0
		spared = 0
	}
	g.balance = balanceGain * bias
	g.worth = s.worths(bias, spared)
	return g
}

// worths returns each pane's area with its bias. The biases add up to nothing.
func (s *stacks) worths(bias, spared float64) []float64 {
	side := math.Sqrt(s.meanPane())
	worths := make([]float64, len(s.panes))
	sum := 0.0
	for i, p := range s.panes {
		if p.area == 0 {
			continue
		}
		long := float64(max(p.sides[0], p.sides[1])) / side
		short := float64(min(p.sides[0], p.sides[1])) / side
		worths[i] = bias * (p.area*(longGain*long-stoutCost*short) - handyCost*s.meanPane())
		sum += worths[i]
	}
	for i, p := range s.panes {
		worths[i] += p.area * (1 + spared - sum/s.area)
	}
	return worths
}

func (s *search) gapsOf(tail, luck float64) gaps {
	g := gaps{tail: tail * math.Sqrt(s.meanPane()), perLength: gapSteps / float64(s.longest+1)}
	var fitting [gapSteps]int // by the least gap that they fit
	for _, p := range s.panes {
		if p.area > 0 {
			fitting[int(float64(min(p.sides[0], p.sides[1]))*g.perLength)]++
		}
	}
	chances := luck * float64(min(len(s.starts), mostHeads))
	tooLarge := s.count
	for step := range gapSteps {
		tooLarge -= fitting[step]
		g.miss[step] = math.Pow(float64(tooLarge)/float64(s.count), chances)
	}
	return g
}

// sure returns the part of a gap that is waste whatever follows.
func (g *gaps) sure(gap length) float64 { return min(float64(gap), g.tail) }

// risk returns what more is likely to be.
func (g *gaps) risk(gap length) float64 {
	return max(float64(gap)-g.tail, 0) * g.miss[int(float64(gap)*g.perLength)]
}

// imbalance is the cost of leaving stacks of unlike lengths.
func (g *guide) imbalance(l left) float64 { return g.balance * l.squares / l.area }

// wasteAhead returns what a front's strip and sheet have yet to lose.
func (g *guide) wasteAhead(f *front) float64 {
	b := f.sheet.board
	if f.phase == afterSheet {
		return float64(b.height) * g.end.tail
	}
	beyond := b.width - f.strip.right
	waste := float64(b.height) * (g.end.sure(beyond) + g.end.risk(beyond))
	if f.phase == inStrip {
		above := b.height - f.strip.top
		waste += float64(f.strip.right-f.strip.left) * (g.top.sure(above) + g.top.risk(above))
	}
	return waste
}
