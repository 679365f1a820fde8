package search

import (
	"cmp"
	"maps"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/schedule"
	"linectl/internal/solve/layout"
)

const (
	// mostRacked is how many sizes that the line does not make are planned with, those with the most glass.
	mostRacked = 24
	// scarcity is how much dearer a new blank is taken to be while orders cannot wait for its glass. A mix
	// knows nothing of time, and would count on sizes of which the racks have too few.
	scarcity = 0.05
	// unlimited stands for any number of blanks, or of square metres.
	unlimited = glass.Unlimited
)

// shop is one glass in the solvers' terms.
type shop struct {
	schedule.Glass
	index   int
	table   layout.Table
	sources []source
	orders  []int // that some source holds
	// home has, with one order a blank, the one source that the line makes for each order. That is what its sizes were chosen for.
	home map[int]int
}

// source is a size of blank that can be had.
type source struct {
	size   glass.Size
	room   layout.Size
	area   float64 // m²
	taken  float64 // m² that a new one is charged: its ribbon, with the strip
	racked float64 // m² that one from the racks is charged
	made   bool    // by the line; otherwise there are only those on the racks
}

func newShop(p *schedule.Problem, g int) *shop {
	s := &shop{Glass: p.Glasses[g], index: g}
	var own []int
	for i, order := range p.Orders {
		if p.GlassOf(i) == g && order.Quantity > 0 {
			own = append(own, i)
		}
	}
	sizes := s.sizesFor(p, own)
	s.orders = slices.DeleteFunc(own, func(i int) bool { return !s.Holds(p.Orders[i].Order, sizes...) })

	rules := s.Rules
	if p.Places > 0 {
		rules.MaxOrders = min(cmp.Or(rules.MaxOrders, p.Places), p.Places)
	}
	if !s.Mixed {
		rules.MaxOrders = 1
	}
	measured := slices.Clone(sizes)
	for _, i := range s.orders {
		measured = append(measured, p.Orders[i].Size)
	}
	s.table = layout.NewTable(rules.Trim, rules.MinBreak, rules.Grind, rules.Stages, rules.MaxOrders).Coarsen(measured)
	price := 1.0
	if s.MakeToStock && slices.ContainsFunc(s.orders, p.Stranded) {
		price += scarcity
	}
	for _, size := range sizes {
		s.sources = append(s.sources, source{
			size: size, room: s.table.Room(size), area: size.Area().SquareMetres(),
			taken: price * s.Supply.Ribbon.Taken(size).SquareMetres(), racked: float64(s.RackedCost(size)), made: slices.Contains(s.Sizes, size),
		})
	}
	if !s.Mixed {
		s.home = map[int]int{}
		for _, i := range s.orders {
			s.home[i] = s.bestSource(p.Orders[i].Order)
		}
	}
	return s
}

// bestSource returns the made one on which an order alone takes the least ribbon, or -1.
func (s *shop) bestSource(order glass.Order) int {
	best, least := -1, glass.Area{}
	for i, source := range s.sources {
		each := cutter.PerBlank(order, source.size, s.Rules)
		if each == 0 || !source.made {
			continue
		}
		ribbon := s.Supply.Ribbon.Taken(source.size).Times(int64((order.Quantity + each - 1) / each))
		if best < 0 || ribbon.Compare(least) < 0 {
			best, least = i, ribbon
		}
	}
	return best
}

// makesFor reports whether the line may make blanks of a source for an order.
func (s *shop) makesFor(order, source int) bool {
	return s.sources[source].made && (s.home == nil || s.home[order] == source)
}

// sizesFor returns the sizes that some orders are planned on: those that the line makes, the racked
// ones with the most glass, and any other racked one without which an order has none.
func (s *shop) sizesFor(p *schedule.Problem, orders []int) []glass.Size {
	noTable := func(size glass.Size) bool { return !takenAnywhere(p, size) }
	sizes := slices.DeleteFunc(slices.Clone(s.Sizes), noTable)
	most := len(sizes) + mostRacked
	homeless := slices.DeleteFunc(slices.Clone(orders), func(i int) bool { return s.Holds(p.Orders[i].Order, sizes...) })
	glassOf := func(size glass.Size) glass.Area { return size.Area().Times(int64(max(s.Racked[size], 0))) }
	for _, size := range slices.SortedFunc(maps.Keys(s.Racked), func(a, b glass.Size) int { return cmp.Or(glassOf(b).Compare(glassOf(a)), a.Compare(b)) }) {
		holds := func(i int) bool { return s.Holds(p.Orders[i].Order, size) }
		if s.Racked[size] <= 0 || slices.Contains(s.Sizes, size) || noTable(size) {
			continue
		}
		if slices.ContainsFunc(homeless, holds) || len(sizes) < most && slices.ContainsFunc(orders, holds) {
			sizes = append(sizes, size)
			homeless = slices.DeleteFunc(homeless, holds)
		}
	}
	return sizes
}

func takenAnywhere(p *schedule.Problem, size glass.Size) bool {
	return slices.ContainsFunc(p.Tables, func(t schedule.Table) bool { return t.Takes(size) })
}

func (s *shop) sourceOf(size glass.Size) int {
	return slices.IndexFunc(s.sources, func(source source) bool { return source.size == size })
}

// misfit says why panes of an order are left out.
func (s *shop) misfit(p *schedule.Problem, order glass.Order) string {
	if reason := s.Rules.Misfit(order, p.Largest); reason != "" {
		return "the line cannot make it: " + reason
	}
	if s.Holds(order, s.Sizes...) {
		return "no table takes an active blank that holds it"
	}
	return "it fits no active blank"
}
