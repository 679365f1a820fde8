package planner

import (
	"context"
	"math/rand/v2"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/solve/layout"
	"linectl/planner/internal/mixed"
)

// Assortment is sizes for orders that do not all come at once, and what they are expected to take.
type Assortment struct {
	Sizes []glass.Size // ascending
	// Ribbon is the glass that each size takes, with the strip, for Panes. With mixed patterns it is
	// an estimate, in which blanks can be cut in parts.
	Ribbon   []glass.Area
	Panes    glass.Area
	Unplaced []cutter.Unplaced
}

// SelectAcross chooses blank sizes for several books of orders, in place of p.Orders. Only the orders of
// one book may share a blank, as when they are open together.
//
// Sizes that are chosen for all the books as one rely on partners that never meet. So this starts from
// the best sizes for one order a blank, which rely on none, and runs Select's local search with one linear
// relaxation for each book. When ctx ends it returns its best so far.
func SelectAcross(ctx context.Context, p Problem, books [][]glass.Order, options Options) (Assortment, error) {
	p.Orders = slices.Concat(books...)
	m, err := newModel(p)
	if err != nil {
		return Assortment{}, err
	}
	if len(m.Orders) == 0 {
		return Assortment{Unplaced: m.misfits}, nil
	}
	if m.Mixed { // Those sizes are only a start, which needs no proof.
		m.columns.MostNodes = 1
	}
	first, cancel, _ := phase(ctx, 0, singleShare)
	defer cancel()
	single, err := m.single(first, Options{Seed: options.Seed, Start: options.Start})
	if err != nil || !m.Mixed || len(single.Plan.Unplaced) > len(m.misfits) {
		return m.assortmentOf(single), err
	}
	return m.mixAcross(ctx, books, single.Sizes, options), nil
}

// assortmentOf sums up a plan for one order a blank.
func (m *model) assortmentOf(r Result) Assortment {
	a := Assortment{Sizes: r.Sizes, Ribbon: make([]glass.Area, len(r.Sizes)), Panes: r.Plan.PaneArea(), Unplaced: r.Plan.Unplaced}
	for _, blank := range r.Plan.Blanks() {
		a.Ribbon[slices.Index(a.Sizes, blank.Size)] = m.ribbonOf(blank.Size, float64(blank.Quantity))
	}
	return a
}

func (m *model) ribbonOf(size glass.Size, blanks float64) glass.Area {
	const parts = 1000
	whole := m.Line.Ribbon
	whole.Credit = 0
	return whole.Taken(size).Times(int64(blanks * parts)).Over(parts)
}

func (m *model) mixAcross(ctx context.Context, books [][]glass.Order, start []glass.Size, options Options) Assortment {
	space := m.space(m.byArea(), options.Start)
	space.Books = m.itemsOf(books, space.Table)
	if given := options.Start; len(given) == m.Blanks && m.startsFrom(given, space) {
		start = given
	}
	chain := mixed.NewChain(space, slices.Concat(start, slices.Repeat(start[:1], m.Blanks-len(start))), rand.New(rand.NewPCG(options.Seed, 0)))
	chain.Judge(func(int) bool { return true })
	if len(m.Keep) < m.Blanks {
		chain.Widen()
		ctx, cancel, effort := phase(ctx, options.Effort, 1)
		defer cancel()
		chain.Run(0, budgetOf(ctx, effort))
	}
	sizes, _, shares := chain.Best()
	a := Assortment{Sizes: distinct(sizes), Panes: space.Table.RealArea(space.PaneArea()), Unplaced: m.misfits}
	a.Ribbon = make([]glass.Area, len(a.Sizes))
	for _, share := range shares {
		i := slices.Index(a.Sizes, sizes[share.Sheet])
		a.Ribbon[i] = a.Ribbon[i].Plus(m.ribbonOf(a.Sizes[i], share.Times))
	}
	return a
}

// itemsOf returns the orders of some books that the line can make. A long book is taken as several.
func (m *model) itemsOf(books [][]glass.Order, table layout.Table) (all [][]layout.Item) {
	placed := map[string]bool{}
	for _, order := range m.Orders {
		placed[order.ID] = true
	}
	for _, book := range books {
		var items []layout.Item
		for _, order := range book {
			if placed[order.ID] {
				items = append(items, table.Item(likely(order)))
			}
		}
		all = slices.AppendSeq(all, slices.Chunk(items, mostHeavy))
	}
	return all
}

// startsFrom reports whether a search may begin at some sizes.
func (m *model) startsFrom(sizes []glass.Size, space *mixed.Space) bool {
	unheld := func(order glass.Order) bool {
		return !slices.ContainsFunc(sizes, func(size glass.Size) bool { return cutter.PerBlank(order, size, m.Rules) > 0 })
	}
	return m.allows(sizes) && !slices.ContainsFunc(sizes, func(s glass.Size) bool { return space.Near(s) != s }) && !slices.ContainsFunc(m.Orders, unheld)
}
