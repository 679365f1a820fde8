// Package strips plans long lists of single panes, one sheet after another and
// each a strip at a time.
//
// It is sequential value correction (Belov and Scheithauer 2007). A pass cuts the
// most valuable sheet from what is left, again and again, which leaves the awkward
// panes for a wasteful end. So after each pass, panes that lay in poor sheets are
// worth more, and the next pass places them while there is still a choice of partners.
package strips

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"linectl/cutter/internal/touch"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

const (
	largeBonus = 0.04 // the power of its area by which a large pane starts out worth more
	learning   = 0.3  // how far a pass moves each value
	widthsEach = 6    // tried for each strip, besides all that is left
	partners   = 12   // the next lower panes that may share a row
	rowsEach   = 24   // offered to a strip's knapsack
)

// Planner holds the values that the passes have learnt.
type Planner struct {
	job          *layout.Job
	random       *rand.Rand
	base, values []float64 // by item: at the start, and now
	layups       []layup
}

// layup is a sheet and the axis along which its strips follow one another.
type layup struct {
	sheet int
	axis  layout.Axis
	yield float64 // lately; value for cost
}

// Suits reports whether a job's rules leave this method anything to work with.
func Suits(job *layout.Job) bool { return job.Stages != 1 && job.MaxOrders == 0 }

// New returns a planner that values large panes a little above their area.
func New(job *layout.Job, random *rand.Rand) *Planner {
	p := &Planner{job: job, random: random}
	mean := float64(job.PaneArea()) / float64(len(job.Items))
	for _, item := range job.Items {
		area := float64(item.Size.Area())
		p.base = append(p.base, area*math.Pow(area/mean, largeBonus))
	}
	p.values = slices.Clone(p.base)
	for s := range job.Sheets {
		p.layups = append(p.layups, layup{sheet: s, axis: layout.X}, layup{sheet: s, axis: layout.Y})
	}
	return p
}

// Pass returns a solution, and corrects the values by it. If the budget ends, the
// rest is cut greedily. It keeps the sheets of best that hold what no endless stock does,
// or it would spend them on panes that have a choice.
func (p *Planner) Pass(best layout.Solution, budget lp.Budget) layout.Solution {
	solution := p.spokenFor(best)
	rest, _ := p.job.Less(solution)
	f := newFiller(rest, p.values, p.random, budget)
	for i := range p.layups {
		p.layups[i].yield = math.Inf(1)
	}
	for budget(0) && (p.job.Limit == 0 || rest.Limit > 0) {
		use := p.bestSheet(f)
		if use.Block == nil {
			break
		}
		use.Count = rest.Most(use.Sheet, use.Block.Contents())
		rest.Take(use)
		f.dropSpent()
		solution = append(solution, use)
	}
	solution = touch.Complete(p.job, solution)
	p.correct(solution)
	return solution
}

func (p *Planner) spokenFor(solution layout.Solution) (kept layout.Solution) {
	if p.job.Limit > 0 || !slices.ContainsFunc(p.job.Sheets, func(s layout.Sheet) bool { return !s.Limited() }) {
		return nil
	}
	captive := func(c layout.Content) bool { return p.job.Captive(p.job.Items[c.Item]) }
	for _, use := range solution {
		if p.job.Sheets[use.Sheet].Limited() && slices.ContainsFunc(use.Block.Contents(), captive) {
			kept = append(kept, use)
		}
	}
	return kept
}

// bestSheet fills the layups that have lately done best, and one other. Near the
// end it fills them all, since the size of the last sheets decides the cost.
func (p *Planner) bestSheet(f *filler) layout.Use {
	slices.SortStableFunc(p.layups, func(a, b layup) int { return cmp.Compare(b.yield, a.yield) })
	left := f.PaneArea()
	lucky := p.random.IntN(2 * len(p.layups))
	var best layout.Use
	most := 0.0
	for i := range p.layups {
		l := &p.layups[i]
		sheet := f.Sheets[l.sheet]
		if sheet.Count == 0 || best.Block != nil && i != lucky && !math.IsInf(l.yield, 1) && left > 2*f.Sheets[best.Sheet].Room.Area() {
			continue
		}
		block := f.sheet(sheet.Room, l.axis)
		l.yield = block.Contents().Value(p.values) / float64(sheet.Cost+1)
		if l.yield > most {
			best = layout.Use{Sheet: l.sheet, Block: block}
			most = l.yield
		}
	}
	return best
}

func (p *Planner) correct(solution layout.Solution) {
	sums := make([]float64, len(p.values))
	counts := make([]float64, len(p.values))
	for _, use := range solution {
		// What a pane's area really costs where it lies, within reason.
		rate := min(float64(p.job.Sheets[use.Sheet].Room.Area())/float64(use.Block.Panes), 1.3)
		use.Block.Walk(func(pane *layout.Block) {
			sums[pane.Item] += rate * float64(use.Count)
			counts[pane.Item] += float64(use.Count)
		})
	}
	for i, count := range counts {
		if count > 0 {
			p.values[i] += learning * (p.base[i]*sums[i]/count - p.values[i])
		}
	}
}
