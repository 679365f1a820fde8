package line

import (
	"cmp"
	"maps"
	"slices"

	"linectl/cutter"
	"linectl/glass"
)

// share is the part of an order that is cut from one size.
type share struct {
	glass.Order
	blank glass.Size // zero if it fits no active size
	each  int
	moved []share // the parts that racked blanks have taken over
}

func (sh share) blanks() int {
	if sh.each == 0 {
		return 0
	}
	return (sh.Quantity + sh.each - 1) / sh.each
}

// arrangeSingly cuts one order a blank. Racked blanks stay with the patterns that they were
// made for, unless starting afresh holds more panes or takes less glass.
func (s *State) arrangeSingly(g *Glass, wanted map[string]int, free map[glass.Size]int) []cutter.Pattern {
	fresh := s.shareOut(g, s.Orders.Demand(wanted), free)
	racked, _ := s.split(g)
	rest, spare := maps.Clone(wanted), maps.Clone(free)
	kept := s.keep(g, racked, rest, spare, false)
	if len(kept) == 0 {
		return fresh
	}
	kept = append(kept, s.shareOut(g, s.Orders.Demand(rest), spare)...)
	anew, asMade := cutter.Plan{Patterns: fresh}, cutter.Plan{Patterns: kept}
	if cmp.Or(asMade.PaneArea().Compare(anew.PaneArea()), s.beyond(fresh, free).Compare(s.beyond(kept, free)), anew.BlankArea().Compare(asMade.BlankArea())) < 0 {
		return fresh
	}
	return kept
}

// shareOut gives each order its best active size. Then racked blanks that nothing needs
// take over panes whose blanks would have to be made: of orders that fit no active size
// first, and otherwise of those that fill them best.
func (s *State) shareOut(g *Glass, orders []glass.Order, free map[glass.Size]int) []cutter.Pattern {
	rules := g.Settings.Rules
	spare := maps.Clone(free)
	shares := make([]share, len(orders))
	for i, order := range orders {
		shares[i] = s.bestShare(g, order)
		spare[shares[i].blank] -= shares[i].blanks()
	}
	for _, size := range slices.SortedFunc(maps.Keys(free), glass.Size.Compare) {
		for spare[size] > 0 {
			best, moved := bestFor(size, shares, spare, rules)
			if best == nil {
				break
			}
			best.moved = append(best.moved, moved)
			spare[size] -= moved.blanks()
			spare[best.blank] += best.blanks()
			best.Quantity -= moved.Quantity
			spare[best.blank] -= best.blanks()
		}
	}
	var list []cutter.Pattern
	for _, sh := range shares {
		sh.takeBack()
		for _, part := range append(sh.moved, sh) {
			if part.blanks() > 0 {
				list = append(list, cutter.Grid(part.Order, part.blank, rules)...)
			}
		}
	}
	return list
}

// bestFor returns the share that gains most from spare blanks of a size, and the part of it to move there.
func bestFor(size glass.Size, shares []share, spare map[glass.Size]int, rules cutter.Rules) (best *share, moved share) {
	var fullest glass.Area
	for i := range shares {
		sh := &shares[i]
		unmade := sh.Order
		if sh.each > 0 {
			unmade.Quantity -= (sh.blanks() - min(max(-spare[sh.blank], 0), sh.blanks())) * sh.each
		}
		if unmade.Quantity <= 0 || best != nil && best.each == 0 && sh.each > 0 {
			continue
		}
		each := cutter.PerBlank(unmade, size, rules)
		full := sh.Size.Area().Times(int64(each))
		if each > 0 && (full.Compare(fullest) > 0 || sh.each == 0 && best.each > 0) {
			best, fullest = sh, full
			moved = share{Order: unmade, blank: size, each: each}
			moved.Quantity = min(unmade.Quantity/each, spare[size]) * each
		}
	}
	return best, moved
}

// takeBack returns to a share the panes for which its last blank has room. A racked blank
// that saves no new one is only wasted.
func (sh *share) takeBack() {
	for i := range slices.Backward(sh.moved) {
		part := &sh.moved[i]
		room := max(sh.blanks()*sh.each-sh.Quantity, 0)
		back := min(room/part.each*part.each, part.Quantity)
		part.Quantity -= back
		sh.Quantity += back
	}
}

func (s *State) bestShare(g *Glass, order glass.Order) share {
	best := share{Order: order}
	taken := func(sh share) glass.Area { return s.Settings.Line.Ribbon.Taken(sh.blank).Times(int64(sh.blanks())) }
	for _, size := range g.Sizes {
		sh := share{Order: order, blank: size, each: cutter.PerBlank(order, size, g.Settings.Rules)}
		if sh.each > 0 && (best.each == 0 || taken(sh).Compare(taken(best)) < 0) {
			best = sh
		}
	}
	return best
}
