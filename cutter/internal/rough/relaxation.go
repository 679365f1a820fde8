package rough

import (
	"math"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/pricing"
)

const (
	// A pane's price rises by this share if all of its order is lacking. Much more, and the prices swing;
	// much less, and they cannot follow a dive.
	rootStiffness, diveStiffness = 0.01, 0.02
	// The prices are corrected so many times in a solve, each after so many sweeps over the patterns.
	corrections, sweeps = 15, 3
	// A pattern is added if it loses less than the first share of its sheet, and dropped if it is unused and loses the second.
	promising, unpromising = 0.005, 0.02
	// firstWaste is the waste that the first prices allow for.
	firstWaste = 0.04
)

// relaxation is how often to cut each pattern, in fractions and only roughly.
type relaxation struct {
	*layout.Job // what is left to cut
	pricer      *pricing.Pricer
	columns     []column
	stiffness   float64
	known       map[string]bool
	costs       []float64 // by sheet; the dearest costs 1

	// By item:
	prices  []float64
	lacking []float64 // panes; less than 0 for a surplus
	penalty []float64 // the rise of the price with each that is lacking
	worth   []float64 // of a pane's area
}

type column struct {
	sheet    int
	block    *layout.Block
	contents layout.Contents
	times    float64
	curve    float64 // how fast it gets dearer with its times
}

func newRelaxation(job *layout.Job, pricer *pricing.Pricer) *relaxation {
	r := &relaxation{Job: job, pricer: pricer, stiffness: rootStiffness, known: map[string]bool{}}
	cheapest := math.Inf(1)
	for i, sheet := range job.Sheets {
		r.costs = append(r.costs, float64(sheet.Cost)/float64(job.Dearest()))
		cheapest = min(cheapest, r.costs[i]/float64(max(sheet.Room.Area(), 1)))
	}
	for _, item := range job.Items {
		r.worth = append(r.worth, cheapest*float64(item.Size.Area()))
		r.prices = append(r.prices, (1+firstWaste)*cheapest*float64(item.Size.Area()))
	}
	r.lacking, r.penalty = make([]float64, len(job.Items)), make([]float64, len(job.Items))
	r.follow()
	return r
}

// copyFor returns a relaxation of some of the same panes, which starts where this one is.
func (r *relaxation) copyFor(job *layout.Job) *relaxation {
	c := *r
	c.Job, c.known, c.stiffness = job, map[string]bool{}, diveStiffness
	c.columns, c.prices, c.lacking, c.penalty = slices.Clone(r.columns), slices.Clone(r.prices), slices.Clone(r.lacking), slices.Clone(r.penalty)
	c.follow()
	return &c
}

// follow takes on the job's demand. A pattern that holds too many panes goes on without them, if it is in use.
func (r *relaxation) follow() {
	for i, item := range r.Items {
		r.lacking[i] = float64(item.Demand)
		r.penalty[i] = r.stiffness * r.worth[i] / float64(max(item.Demand, 1))
	}
	old := r.columns
	r.columns = r.columns[:0]
	clear(r.known)
	for _, c := range old {
		switch most := r.Most(c.sheet, c.contents); {
		case most > 0 && (c.times > 0 || r.loss(c) < unpromising*r.costs[c.sheet]):
			r.add(c)
		case most == 0 && c.times > 0:
			r.addBlock(c.sheet, c.block)
		}
	}
	r.addGrids()
}

// addGrids sees to it that each item has a pattern.
func (r *relaxation) addGrids() {
	held := make([]bool, len(r.Items))
	for _, c := range r.columns {
		for _, content := range c.contents {
			held[content.Item] = true
		}
	}
	for i, item := range r.Items {
		for s := 0; s < len(r.Sheets) && item.Demand > 0 && !held[i]; s++ {
			grid := r.BestGrid(item, r.Sheets[s].Room)
			if panes := int(min(grid.Panes(), int64(item.Demand))); panes > 0 {
				r.addBlock(s, r.Rules.Fill(grid, i, panes))
			}
		}
	}
}

func (r *relaxation) addBlock(sheet int, block *layout.Block) {
	block = r.Wanted(block)
	if block == nil {
		return
	}
	if contents := block.Contents(); len(contents) <= r.MaxOrders && r.Fits(block.Shape, r.Sheets[sheet].Room) {
		r.add(column{sheet: sheet, block: block, contents: contents})
	}
}

func (r *relaxation) add(c column) {
	key := c.contents.Key(c.sheet)
	if r.known[key] {
		return
	}
	r.known[key] = true
	c.curve = 0
	for _, content := range c.contents {
		c.curve += r.penalty[content.Item] * float64(content.Panes*content.Panes)
		r.lacking[content.Item] -= c.times * float64(content.Panes)
	}
	r.columns = append(r.columns, c)
}

func (r *relaxation) loss(c column) float64 { return r.costs[c.sheet] - c.contents.Value(r.prices) }

// pressed returns an item's price with the penalty for what is lacking.
func (r *relaxation) pressed(item int) float64 {
	return max(r.prices[item]+r.penalty[item]*r.lacking[item], 0)
}

// solve is the method of multipliers, with each pattern's times moved in turn to where it just pays.
func (r *relaxation) solve(budget lp.Budget) {
	const work = 12 // for each pattern in a sweep
	for range corrections {
		for range sweeps {
			for j := range r.columns {
				r.move(&r.columns[j])
			}
		}
		for i := range r.prices {
			r.prices[i] = r.pressed(i)
		}
	}
	budget(work * corrections * sweeps * len(r.columns))
}

func (r *relaxation) move(c *column) {
	gain := -r.costs[c.sheet]
	for _, content := range c.contents {
		gain += float64(content.Panes) * r.pressed(content.Item)
	}
	more := max(gain/c.curve, -c.times)
	if more == 0 {
		return
	}
	c.times += more
	for _, content := range c.contents {
		r.lacking[content.Item] -= more * float64(content.Panes)
	}
}

// generate adds the patterns that pay at the prices, or nearly, for some rounds.
func (r *relaxation) generate(rounds int, budget lp.Budget) {
	const work = 1500 // for each pattern that is found or kept
	costs := make([]float64, len(r.costs))
	for s, cost := range r.costs {
		costs[s] = cost * (1 - promising)
	}
	for range rounds {
		r.follow()
		request := pricing.Request{Job: r.Job, Values: r.prices, Costs: costs, Subset: []int{}}
		for i, item := range r.Items {
			if item.Demand > 0 {
				request.Subset = append(request.Subset, i)
			}
		}
		found := r.pricer.Grids(request, budget)
		for _, pattern := range found {
			r.addBlock(pattern.Sheet, pattern.Block)
		}
		r.solve(budget)
		if !budget(work*len(found) + work/8*len(r.columns)) {
			return
		}
	}
}
