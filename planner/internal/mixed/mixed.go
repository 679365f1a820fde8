// Package mixed searches for the blank sizes on which mixed patterns waste least.
package mixed

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"linectl/glass"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/master"
	"linectl/internal/solve/pricing"
)

const (
	// uphill is the typical step that a hot chain accepts, as a share of the waste.
	uphill = 0.05
	// hope is how many more rounds like its last a judgement is taken to have in it.
	hope = 3
	// widening is how often a new size is made as wide as it can be at no cost.
	widening = 0.8
	// mostStages is the most that sizes are judged with. More rank them no differently.
	mostStages = 3
	// griddedOrders is the most orders on a sheet for which grids are nearly all that pays.
	griddedOrders = 5
)

// Space is the sets of sizes that may be chosen.
type Space struct {
	Table   layout.Table
	Items   []layout.Item   // all of which must fit
	Books   [][]layout.Item // those that sizes are judged on. Only the items of one book share a sheet.
	Largest glass.Size
	// Cost returns what a blank is charged.
	Cost func(glass.Size) layout.Cost
	// Near returns a size on offer: the least that holds the one given, if any does.
	Near func(glass.Size) glass.Size
	// Allows reports whether a set keeps what it must, and changes no more than it may.
	Allows func([]glass.Size) bool
}

// Chain is a local search over sets of sizes.
//
// A set is judged by the linear relaxation of cutting each book from it, which at
// a plant's quantities is within a few sheets of the truth. A move changes one size:
// by a little, to a row of the larger orders' panes, to a size that did well before,
// or to the outline of a block that the duals value highly for its area. Each judgement starts from the last
// one's patterns and basis, and is given up once its rate of progress shows that it
// will not catch up. Slightly worse sets are accepted less and less often.
type Chain struct {
	*Space
	current, best position
	seen          []glass.Size // in sets that were accepted
	random        *rand.Rand
	pricer        *pricing.Pricer
}

type position struct {
	sizes []glass.Size
	books []*master.Master
	value float64
}

// on returns copies of a position's relaxations, for other sheets.
func (p position) on(sheets []layout.Sheet) (books []*master.Master) {
	for _, book := range p.books {
		books = append(books, book.WithSheets(sheets))
	}
	return books
}

func (p position) shares() (shares []master.Share) {
	for _, book := range p.books {
		shares = append(shares, book.Shares()...)
	}
	return shares
}

// PaneArea returns that of all the books.
func (s *Space) PaneArea() (area layout.Area) {
	for _, items := range s.Books {
		area += (&layout.Job{Items: items}).PaneArea()
	}
	return area
}

// NewChain returns a chain that stands at some sizes.
func NewChain(space *Space, sizes []glass.Size, random *rand.Rand) *Chain {
	c := &Chain{Space: space, random: random, pricer: &pricing.Pricer{}}
	c.current = position{sizes: sizes, value: math.Inf(1)}
	for _, items := range space.Books {
		m := master.New(&layout.Job{Rules: space.Table.Rules, Items: items, Sheets: c.sheets(sizes)}, random, c.pricer)
		m.GridsOnly = true
		m.Stages = min(cmp.Or(m.Stages, mostStages), mostStages)
		if m.FewPanes() { // Grids say little there.
			m.Stages = min(m.Stages, 2)
		}
		c.current.books = append(c.current.books, m)
	}
	c.best = c.current
	return c
}

// Refine goes on from the best sizes with patterns of any kind. Until then, sets are
// judged by patterns of grids, which ranks them much the same in less time.
func (c *Chain) Refine() {
	c.current = position{c.best.sizes, c.best.on(c.sheets(c.best.sizes)), math.Inf(1)}
	for _, book := range c.current.books {
		book.Stages = min(cmp.Or(c.Table.Stages, mostStages), mostStages)
		book.GridsOnly = c.Table.MaxOrders > 0 && c.Table.MaxOrders <= griddedOrders
	}
	c.best = c.current
}

func (c *Chain) sheets(sizes []glass.Size) []layout.Sheet {
	sheets := make([]layout.Sheet, len(sizes))
	for i, size := range sizes {
		sheets[i] = layout.Sheet{Room: c.Table.Room(size), Cost: c.Cost(size), Count: glass.Unlimited}
	}
	return sheets
}

// Best returns the best sizes so far, what their relaxation costs, and its patterns.
func (c *Chain) Best() ([]glass.Size, float64, []master.Share) {
	if math.IsInf(c.best.value, 1) {
		return c.best.sizes, c.best.value, nil
	}
	return c.best.sizes, c.best.value, c.best.shares()
}

// Join moves the chain to another's best, if that is better than its own.
func (c *Chain) Join(other *Chain) {
	if other.best.value < c.best.value {
		c.current = other.best
		c.current.books = other.best.on(c.sheets(other.best.sizes))
		for _, book := range c.current.books {
			book.Using(c.random, c.pricer)
		}
		c.best = c.current
	}
}

// judge generates patterns while that gains enough to get below limit.
func (c *Chain) judge(sizes []glass.Size, books []*master.Master, limit float64, budget lp.Budget) position {
	const settled = 2e-5
	value, open := math.Inf(1), books
	for {
		var wet []*master.Master
		for _, book := range open {
			if dry := book.Generate(1, budget); !dry {
				wet = append(wet, book)
			}
		}
		open = wet
		if !budget(0) {
			return position{sizes, books, math.Inf(1)}
		}
		before := value
		value = 0
		for _, book := range books {
			value += book.Value()
		}
		if gain := before - value; len(open) == 0 || gain < settled*value || value-hope*gain > limit {
			return position{sizes, books, value}
		}
	}
}

// Judge values the sizes that the chain stands at, unless it has.
func (c *Chain) Judge(budget lp.Budget) {
	if math.IsInf(c.current.value, 1) {
		c.current = c.judge(c.current.sizes, c.current.books, math.Inf(1), budget)
		c.best = c.current
	}
}

// Run tries moves until the budget ends. heat, from 1 to 0, is how readily it goes uphill.
func (c *Chain) Run(heat float64, budget lp.Budget) {
	c.Judge(budget)
	for budget(20_000) {
		sizes := slices.Clone(c.current.sizes)
		slot := c.random.IntN(len(sizes))
		switch draw := c.random.IntN(20); {
		case draw < 6:
			sizes[slot] = c.suggested(budget)
		case draw < 13:
			sizes[slot] = c.restacked(sizes[slot])
		case draw < 15 && len(c.seen) > 0:
			sizes[slot] = c.seen[c.random.IntN(len(c.seen))]
		default:
			sizes[slot] = c.nudged(sizes[slot])
		}
		if c.random.Float64() < widening {
			sizes[slot] = c.widened(sizes[slot])
		}
		waste := max(c.current.value-float64(c.PaneArea()), 0)
		c.try(sizes, c.current.value+heat*uphill*waste*c.random.ExpFloat64(), budget)
	}
}

func (c *Chain) try(sizes []glass.Size, limit float64, budget lp.Budget) {
	sheets := c.sheets(sizes)
	stranded := func(item layout.Item) bool {
		return !slices.ContainsFunc(sheets, func(s layout.Sheet) bool { return c.Table.BestGrid(item, s.Room).Panes() > 0 })
	}
	if slices.Equal(sizes, c.current.sizes) || !c.Allows(sizes) || slices.ContainsFunc(c.Items, stranded) {
		return
	}
	for _, book := range c.current.books {
		budget(200*len(book.Columns) + len(book.Items)*len(book.Items))
	}
	trial := c.judge(sizes, c.current.on(sheets), limit, budget)
	if trial.value >= limit {
		return
	}
	c.current = trial
	if trial.value < c.best.value {
		c.best = trial
	}
	for _, size := range sizes {
		if !slices.Contains(c.seen, size) {
			c.seen = append(c.seen, size)
		}
	}
	c.try(c.snug(), trial.value, budget)
}
