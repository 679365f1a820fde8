// Package search makes the line's plans. It has one way to build a plan: play the tables forward on
// the schedule's clock, and give each, as it comes free, a batch that is kept from another plan or
// the best one for the panes that are loose. All else is ruin and recreate (Schrimpf et al. 2000):
// let some batches go, build again, and keep the result if its Score is better.
package search

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"linectl/internal/plant"
	"linectl/internal/schedule"
)

// Options steer a search.
type Options struct {
	// Effort is the work to spend, as the time that it takes on a usual machine. A search always builds
	// one plan, whatever that takes. Unless the context ends it, the same options give the same plan.
	Effort time.Duration
	Seed   uint64
	// Offers are other plans to start from. They may be out of date, and need not have tables.
	Offers []schedule.Plan
}

// search is the state of one call.
type search struct {
	*schedule.Problem
	ctx           context.Context
	spent, effort int // in about nanoseconds
	random        *rand.Rand

	shops    []*shop // by glass
	ranking  ranking
	patterns catalogue
	longest  plant.Area // of a batch
	pooled   bool       // any table may cut any batch, so none is given one

	busy map[int]float64 // by order; see busyShare

	best *draft
}

// draft is a plan in the search's terms, and what comes of it.
type draft struct {
	steps []step
	schedule.Forecast
}

// step is a batch.
type step struct {
	*pattern
	sheets int
	table  int
	from   time.Time
}

func (s step) work() schedule.Work {
	return schedule.Work{Pattern: s.name, Glass: s.glass, Table: s.table, Blank: s.blank, Sheets: s.sheets, Loads: s.loads, From: s.from}
}

// Repair returns a plan that differs little from the one in force, unless another is better.
func Repair(ctx context.Context, p *schedule.Problem, options Options) schedule.Plan {
	s := newSearch(ctx, p, options)
	s.repair(options.Offers)
	return s.plan(s.best.steps)
}

// Improve is Repair, and then spends the rest of its effort on a better plan.
func Improve(ctx context.Context, p *schedule.Problem, options Options) schedule.Plan {
	s := newSearch(ctx, p, options)
	s.repair(options.Offers)
	s.improve()
	return s.plan(s.best.steps)
}

func newSearch(ctx context.Context, p *schedule.Problem, options Options) *search {
	s := &search{Problem: p, ctx: ctx, effort: int(options.Effort), busy: map[int]float64{}, random: rand.New(rand.NewPCG(options.Seed, 0))}
	for g := range p.Glasses {
		s.shops = append(s.shops, newShop(p, g))
	}
	s.longest = longestBatch(p)
	s.pooled = pooled(p)
	s.ranking = rank(p, s.longest, cautious())
	s.patterns = catalogue{byKey: map[string]*pattern{}, byOrder: make([][]*pattern, len(p.Orders))}
	return s
}

// spend counts work. It is an lp.Budget that never stops a solve, since half of one is of no use.
func (s *search) spend(work int) bool {
	s.spent += work
	return true
}

func (s *search) hasTime() bool { return s.spent < s.effort && s.ctx.Err() == nil }

// offer scores some steps, as they are and with waits, and keeps them if they are the best so far.
func (s *search) offer(steps []step) (better bool) {
	d := s.withWaits(s.play(steps))
	better = s.best == nil || d.Score.Compare(s.best.Score) < 0
	if better {
		s.best = d
	}
	return better
}

func (s *search) play(steps []step) *draft {
	const perStep, perOrder = 1500, 300
	s.spend(perStep*len(steps) + perOrder*len(s.Orders))
	works := make([]schedule.Work, len(steps))
	for i, step := range steps {
		works[i] = step.work()
	}
	return &draft{steps, schedule.Play(s.Problem, works)}
}

// pooled reports that it does not matter which of several tables cuts a batch.
func pooled(p *schedule.Problem) bool {
	unlike := func(t schedule.Table) bool { return t.SetUp > 0 || t.Largest != p.Tables[0].Largest || t.Week != nil }
	return p.Places == 0 && !slices.ContainsFunc(p.Tables, unlike)
}

// longestBatch returns the blanks that a table takes on at once. A started batch holds its table,
// so it should be short beside the working time that orders give, and beside the racks.
func longestBatch(p *schedule.Problem) plant.Area {
	const (
		inALead, inTheRacks = 40, 10 // batches at each table
		mostInBook          = 1000   // in all, but for those that a change of pattern ends
	)
	var panes plant.Area
	var leads []time.Duration
	for _, order := range p.Orders {
		panes += order.Area()
		if order.Lead() > 0 {
			leads = append(leads, order.Lead())
		}
	}
	tables := plant.Area(len(p.Tables))
	longest := plant.Area(unlimited)
	if p.Paced() && len(p.Tables) > 1 {
		longest = panes / tables
	}
	if p.Paced() && len(leads) > 0 {
		slices.Sort(leads)
		lead := leads[len(leads)/2]
		longest = plant.Area(float64(p.Tables[0].Pace) * lead.Hours() / inALead)
		if working := p.Output(p.Now, p.Now.Add(lead)); working > 0 {
			longest = min(longest, working/tables/inALead)
		}
	}
	if p.Capacity > 0 && (p.Paced() || p.Places > 0) {
		longest = min(longest, p.Capacity/inTheRacks/tables)
	}
	return max(longest, panes/mostInBook)
}
