package line

import (
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/plant"
	"linectl/internal/schedule"
	"linectl/store"
)

func patterns(queue []store.Queued) []cutter.Pattern {
	list := make([]cutter.Pattern, len(queue))
	for i, queued := range queue {
		list[i] = queued.Pattern
	}
	return list
}

// split divides a glass's batches by whether a sheet's blank is on the racks.
func (s *State) split(g *Glass) (racked, unmade []cutter.Pattern) {
	shares := s.plan.Shares(s.Tables.Free)
	for i, batch := range s.plan.Batches {
		have, lack := batch.Pattern, batch.Pattern
		have.Count, lack.Count = shares[i], batch.Count-shares[i]
		if batch.Glass == g.Name && have.Count > 0 {
			racked = append(racked, have)
		}
		if batch.Glass == g.Name && lack.Count > 0 {
			unmade = append(unmade, lack)
		}
	}
	return racked, unmade
}

// Lacking reports whether a glass has blanks or sheets to be made, and the soonest deadline among them.
func (s *State) Lacking(g *Glass) (by calendar.When, lacking bool) {
	_, unmade := s.split(g)
	for _, pattern := range unmade {
		by = calendar.Sooner(by, s.Orders.Deadline(s.Orders.Soonest(pattern)))
	}
	sales := s.sales(g)
	sales = slices.DeleteFunc(sales, func(sale schedule.Sale) bool { return sale.Misfit != "" })
	for _, sale := range sales {
		by = calendar.Sooner(by, sale.Deadline)
	}
	return by, len(unmade)+len(sales) > 0
}

// toMake returns the ribbon that the line has to make for a glass's queue.
func (s *State) toMake(g *Glass) (area plant.Area) {
	for size, count := range s.Missing(g) {
		area += plant.Area(s.Settings.Line.Ribbon.Taken(size).Times(int64(count)).SquareMetres())
	}
	return area
}

// spare returns the free blanks of a size that no pattern waits for; if negative, those that are lacking.
func (s *State) spare(g *Glass, size glass.Size) int {
	spare := s.Tables.Free(g.Name)[size]
	for _, queued := range g.Queue {
		if queued.Blank == size {
			spare -= queued.Count
		}
	}
	return spare
}

// Missing returns how many blanks of each size are still to be made.
func (s *State) Missing(g *Glass) map[glass.Size]int {
	missing := map[glass.Size]int{}
	for _, size := range g.Sizes {
		missing[size] = max(-s.spare(g, size), 0)
	}
	return missing
}

// Plan returns all that is left to cut of a glass: what is started, then the queue.
func (s *State) Plan(g *Glass) cutter.Plan {
	plan := cutter.Plan{Patterns: append(s.Tables.Started(g.Name), patterns(g.Queue)...), Unplaced: g.Unplaced}
	waste := plan.WasteArea()
	foreign := slices.ContainsFunc(plan.Patterns, func(p cutter.Pattern) bool { return !slices.Contains(g.Sizes, p.Blank) })
	if !foreign && len(g.Unplaced) == 0 && g.bound.Compare(waste) <= 0 {
		plan.WasteBound = g.bound
		plan.Optimal = g.bound == waste && len(s.beyond(g, patterns(g.Queue))) == 0
	}
	return plan
}

// RibbonFor returns the glass that a plan takes, with the ribbon's strip beside each blank of an active size.
func (s *State) RibbonFor(g *Glass, plan cutter.Plan) glass.Area {
	active := cutter.Plan{Patterns: slices.DeleteFunc(slices.Clone(plan.Patterns), func(p cutter.Pattern) bool { return !slices.Contains(g.Sizes, p.Blank) })}
	return plan.BlankArea().Minus(active.BlankArea()).Plus(s.Settings.Line.Ribbon.Used(active))
}

// BreakSetting says how to give a glass a minimum break, unless it has been given one.
func (g *Glass) BreakSetting() string {
	if g.Settings.BreakGiven {
		return ""
	}
	return "min_break = %s"
}

// beyond returns the panes of a glass that are neither cut, nor started, nor on some patterns.
func (s *State) beyond(g *Glass, list []cutter.Pattern) []glass.Order {
	wanted := s.wanted(g.Name)
	for _, pattern := range list {
		s.takeWanted(g.Name, pattern, wanted)
	}
	return s.Orders.Demand(wanted)
}
