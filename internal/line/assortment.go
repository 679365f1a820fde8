package line

import (
	"cmp"
	"context"
	"reflect"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/demand"
	"linectl/internal/line/coldend"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/internal/stock"
	"linectl/internal/words"
	"linectl/planner"
	"linectl/store"
)

const (
	// renewal is the share of a glass's history that must be new before its stock's sizes are looked at again.
	renewal = 0.25
	// worthASize is the share of the ribbon that a new one must then save.
	worthASize = 0.002
	// judgedOrders is on how many of the latest orders they are judged.
	judgedOrders = 400
)

// stockCount returns in how many sizes a glass is stocked.
func (g *Glass) stockCount() int { return max(cmp.Or(g.Settings.StockSizes, 2*g.Count()), g.Count()) }

// chooseAssortment returns the sizes to stock a glass in, which are mostly those that it has. It only reads s.
func (s *State) chooseAssortment(ctx context.Context, g *Glass, limit time.Duration, seed uint64) (stock.Assortment, error) {
	old := g.Assortment
	open := s.largest(g, s.Orders.Demand(s.wanted(g.Name)))
	unstocked := slices.ContainsFunc(open, func(o glass.Order) bool { return !g.Settings.Holds(o, old.Sizes...) })
	afresh := old.Chosen.IsZero() || old.Count != g.stockCount()
	unkept := slices.ContainsFunc(g.Kept(), func(size glass.Size) bool { return !slices.Contains(old.Sizes, size) })
	if !afresh && !unkept && !unstocked && g.History.Since(old.Chosen) < renewal {
		return old, nil
	}
	books := s.booksOf(g, open)
	p := s.Settings.Problem(g.Settings, nil)
	p.Blanks, p.Keep = g.stockCount(), g.Kept()
	if !afresh {
		p.Present, p.MaxChanges = old.Sizes, 1
	}
	found, err := s.selectForTables(ctx, g, p, books, planner.Options{Seed: seed, Start: old.Sizes}, limit)
	if err != nil || len(found.Sizes) == 0 {
		return old, err
	}
	next := stock.AssortmentOf(found, s.Now)
	if !afresh && !unkept && !unstocked {
		p.Blanks, p.Keep = len(old.Sizes), old.Sizes
		if found, err = s.selectAcross(ctx, p, books, planner.Options{Seed: seed, Start: old.Sizes}, limit); err != nil {
			return old, err
		}
		if same := stock.AssortmentOf(found, s.Now); same.Waste < next.Waste+worthASize {
			next = same
		}
	}
	largest := s.largest(g, slices.Concat(books...))
	next.Count = g.stockCount()
	next.Holding = slices.DeleteFunc(slices.Clone(next.Sizes), func(size glass.Size) bool {
		return slices.ContainsFunc(largest, func(o glass.Order) bool { return !g.Settings.Holds(o, size) })
	})
	return next, nil
}

// booksOf returns the latest books of a glass's history, which has its open orders too. It adds any of the largest of
// those that are too old for that.
func (s *State) booksOf(g *Glass, open []glass.Order) (books [][]glass.Order) {
	listed := map[string]bool{}
	for _, book := range slices.Backward(g.History.Books()) {
		book = book[max(len(book)+len(listed)-judgedOrders, 0):]
		for _, order := range book {
			listed[order.ID] = true
		}
		books = append(books, book)
		if len(listed) >= judgedOrders {
			break
		}
	}
	books = append(books, slices.DeleteFunc(slices.Clone(open), func(o glass.Order) bool { return listed[o.ID] }))
	return demand.Evened(books, func(id string) bool { return s.Orders.Get(id).Open() })
}

// selectForTables chooses sizes among which every table has one that it takes. A table that would have
// none gets the best for the orders that fit it, and the others are chosen again.
func (s *State) selectForTables(ctx context.Context, g *Glass, p planner.Problem, books [][]glass.Order, options planner.Options, limit time.Duration) (planner.Assortment, error) {
	found, err := s.selectAcross(ctx, p, books, options, limit)
	for _, name := range s.Settings.Tables {
		table, own := s.Settings.Table(name), s.Settings.ProblemAt(g.Settings, name)
		possible := table.Takes(own.Line.Max) && (len(own.Catalogue) > 0 || len(p.Catalogue) == 0) && len(p.Keep)+1 < p.Blanks
		if err != nil || slices.ContainsFunc(found.Sizes, table.Takes) || !possible {
			continue
		}
		if found, err = s.selectAcross(ctx, own, books, planner.Options{Seed: options.Seed}, limit); err != nil {
			break
		}
		p.Keep = slices.Concat(p.Keep, found.Sizes)
		found, err = s.selectAcross(ctx, p, books, options, limit)
	}
	return found, err
}

func (s *State) selectAcross(ctx context.Context, p planner.Problem, books [][]glass.Order, options planner.Options, limit time.Duration) (planner.Assortment, error) {
	ctx, cancel := s.limited(ctx, limit)
	defer cancel()
	if s.Settings.ByEffort {
		options.Effort = limit
	}
	return planner.SelectAcross(ctx, p, books, options)
}

// setAssortment takes on what chooseAssortment has found, unless another has replaced what that began with.
func (s *State) setAssortment(name string, basis, found stock.Assortment) {
	g := s.Glass[name]
	if !reflect.DeepEqual(g.Assortment, basis) {
		s.HappenedTo(name, journal.SearchNeeded)
		return
	}
	g.Assortment, g.Curve = found, nil
	if !slices.Equal(basis.Sizes, found.Sizes) {
		s.Log(journal.Sizes, journal.Daemon, "%s is stocked in %s, for %s", name, words.SizeList(found.Sizes, s.Settings.Unit), words.Counted(g.Demand.Orders, "past order"))
		s.replan()
	}
	s.proposeTurns()
	g.Decide()
}

// proposeTurns proposes the sizes that the stock lacks most, for the glass on the ribbon and for the next.
func (s *State) proposeTurns() {
	all := s.stockings()
	for _, g := range s.Glasses() {
		own, stocked := all[g]
		pressing := len(g.Sizes) == 0 || len(g.Unplaced) > 0 || !g.Suits(g.Sizes) || g.Trial != 0 || g.Proposal != nil
		if !stocked || !pressing && !s.comesSoon(g) {
			continue
		}
		if best := s.proposalOf(g, own, s.turn(g, own, g.Sizes)); !s.stands(g, own, best) {
			g.ProposeTurn(best)
		}
	}
}

// stands reports whether a glass's proposal is still good beside the best one. A planner cannot answer one that changes with every order.
func (s *State) stands(g *Glass, own stocking, best store.Proposal) bool {
	const farBetter = 2
	if g.Proposal == nil {
		return false
	}
	sizes := g.Proposal.Sizes
	again := s.proposalOf(g, own, sizes)
	if again.Needed != g.Proposal.Needed || best.Needed && !again.Needed {
		return false
	}
	useless := slices.ContainsFunc(sizes, func(size glass.Size) bool {
		return !slices.Contains(g.Sizes, size) && own.targets.Lacking(size, own.spare) <= 0
	})
	return slices.Equal(s.turn(g, own, sizes), sizes) || g.Suits(sizes) && g.Trial == 0 && !useless && best.Stock <= farBetter*again.Stock
}

// comesSoon reports a glass that is on the ribbon, or is the next to be.
func (s *State) comesSoon(g *Glass) bool {
	opens := s.ColdEnd.Supply(g.Settings).Campaigns.Opens(s.Now)
	return !slices.ContainsFunc(s.ColdEnd.Campaigns(), func(c coldend.Campaign) bool { return c.From.After(s.Now) && opens.After(c.From) })
}

// turn returns the sizes to make after some. One of them holds the largest panes.
func (s *State) turn(g *Glass, own stocking, after []glass.Size) []glass.Size {
	kept := g.Kept()
	next := func() []glass.Size {
		return g.Assortment.Turn(own.targets, after, kept, g.Count(), g.Settings.MaxChanges, own.spare)
	}
	keepOneOf := func(sizes []glass.Size) {
		if len(sizes) > 0 && len(kept) < g.Count() && !slices.ContainsFunc(next(), func(size glass.Size) bool { return slices.Contains(sizes, size) }) {
			kept = append(slices.Clip(kept), own.targets.First(sizes, after, own.spare))
		}
	}
	keepOneOf(g.Assortment.Holding)
	for _, panes := range g.Unplaced {
		keepOneOf(slices.DeleteFunc(slices.Clone(g.Assortment.Sizes), func(size glass.Size) bool { return !g.Settings.Holds(s.Orders.Get(panes.Order).Order, size) }))
	}
	return next()
}

func (s *State) proposalOf(g *Glass, own stocking, sizes []glass.Size) store.Proposal {
	waste := g.Assortment.Waste * float64(own.level)
	p := store.Proposal{Sizes: sizes, Panes: float64(own.level) - waste, Waste: waste, ActiveWaste: waste}
	for _, size := range sizes {
		if !slices.Contains(g.Sizes, size) {
			p.Stock += float64(max(own.targets.Lacking(size, own.spare), plant.AreaOf(size, 1)))
		}
	}
	p.Needed = slices.ContainsFunc(g.Unplaced, func(panes cutter.Unplaced) bool {
		order := s.Orders.Get(panes.Order).Order
		return g.Settings.Holds(order, sizes...) && !g.Settings.Holds(order, g.Sizes...)
	})
	return p
}
