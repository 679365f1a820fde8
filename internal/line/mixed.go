package line

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/line/sizes"
)

const (
	// A repair is a fixed, small amount of work, so that targets follow orders at once.
	repairEffort = 150 * time.Millisecond
	repairLimit  = 800 * time.Millisecond
	repairMemory = 8 << 20
	// loosened is how many of the most wasteful odd sheets a repair may use as well.
	loosened = 3
)

// arrangeMixed repairs the queue and does not plan it anew, so that a small change
// to the orders is a small change on the floor. It keeps every pattern that is still
// wanted and can still be had, and plans only the panes that they lack, with spare
// blanks on the racks all but free.
func (s *State) arrangeMixed(ctx context.Context, g *Glass, wanted map[string]int, free map[glass.Size]int) ([]cutter.Pattern, error) {
	base := patterns(g.Queue)
	if g.better != nil {
		racked, _ := s.split(g)
		base = slices.Concat(racked, *g.better)
	}
	spare := maps.Clone(free)
	kept := s.keep(g, base, wanted, spare, true)
	lacking := len(s.Orders.Demand(wanted)) > 0
	fixed, released := release(kept, spare, lacking)
	if !lacking && len(released) == 0 {
		return kept, nil
	}
	job := cutter.Job{Rules: g.Settings.Rules}
	for _, pattern := range released {
		for _, pane := range pattern.Panes {
			wanted[pane.Order] = max(wanted[pane.Order], 0) + pattern.Count
		}
	}
	job.Orders = s.Orders.Demand(wanted)
	ribbon := s.Settings.Line.Ribbon
	for size, count := range spare {
		job.Stock = append(job.Stock, glass.Stock{Size: size, Quantity: max(count, 0), Cost: ribbon.Price(size)/20 + 1})
	}
	for _, size := range g.Sizes {
		job.Stock = append(job.Stock, glass.Stock{Size: size, Quantity: glass.Unlimited, Cost: ribbon.Price(size)})
	}
	ctx, cancel := s.limited(ctx, repairLimit)
	defer cancel()
	result, err := cutter.Solve(ctx, job, cutter.Options{Effort: repairEffort, Memory: repairMemory, Start: slices.Concat(released, base)})
	repaired := slices.Concat(fixed, result.Patterns)
	if !lacking && (len(result.Unplaced) > 0 || s.beyond(repaired, free).Compare(s.beyond(kept, free)) >= 0) {
		return kept, err
	}
	return repaired, err
}

// sparingOddPieces returns patterns that leave remnants and old sizes on the racks, if those
// of list hold so little that they save no new blank.
func (s *State) sparingOddPieces(ctx context.Context, g *Glass, list []cutter.Pattern, wanted map[string]int, free map[glass.Size]int) []cutter.Pattern {
	odd := cutter.Plan{Patterns: slices.DeleteFunc(slices.Clone(list), func(p cutter.Pattern) bool { return slices.Contains(g.Sizes, p.Blank) })}
	toMake := s.beyond(list, free)
	if len(odd.Patterns) == 0 || toMake == (glass.Area{}) || odd.PaneArea().Compare(s.Settings.Line.Max.Area()) >= 0 {
		return list
	}
	active := maps.Clone(free)
	maps.DeleteFunc(active, func(size glass.Size, _ int) bool { return !slices.Contains(g.Sizes, size) })
	plain, err := s.arrangeMixed(ctx, g, maps.Clone(wanted), active)
	if err != nil || (cutter.Plan{Patterns: plain}).PaneArea() != (cutter.Plan{Patterns: list}).PaneArea() || s.beyond(plain, free).Compare(toMake) > 0 {
		return list
	}
	return plain
}

// release gives up the most wasteful sheets whose blanks are yet to be made: enough
// to fill the spare blanks, and if panes are lacking, a few odd ones to mix them
// with. It adds their blanks to spare.
func release(list []cutter.Pattern, spare map[glass.Size]int, lacking bool) (fixed, released []cutter.Pattern) {
	room := 0.0
	odd := 0
	for size, count := range spare {
		room += float64(max(count, 0)) * size.Area().SquareMetres()
	}
	fixed = slices.Clone(list)
	yields := make([]float64, len(list))
	order := make([]int, len(list))
	for i, pattern := range list {
		yields[i] = pattern.PaneArea().Percent(pattern.Blank.Area())
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(yields[a], yields[b]) })
	for _, i := range order {
		part := list[i]
		area := list[i].PaneArea().SquareMetres()
		switch {
		case room > 1e-9 && spare[part.Blank] < 0:
			part.Count = min(part.Count, -spare[part.Blank], int(room/area)+1)
			room -= area * float64(part.Count)
		case lacking && odd < loosened && part.Count == 1:
			odd++
		default:
			continue
		}
		fixed[i].Count, spare[part.Blank], released = fixed[i].Count-part.Count, spare[part.Blank]+part.Count, append(released, part)
	}
	return slices.DeleteFunc(fixed, func(p cutter.Pattern) bool { return p.Count == 0 }), released
}

// improve has the queue replaced by the patterns that a search has found for the
// active sizes, if they save enough to be worth the change.
func (s *State) improve(g *Glass, f finding) {
	g.explored = f.best.Sizes
	g.proposed = nil
	for _, c := range []sizes.Candidate{f.standing, f.best} {
		if g.Proposal != nil && slices.Equal(c.Sizes, g.Proposal.Sizes) {
			g.proposed = slices.Concat(c.Plan.Patterns, f.rest)
		}
	}
	if len(f.active.Plan.Patterns) > 0 && g.Beats(f.active, f.queued) {
		g.better = new(slices.Concat(f.active.Plan.Patterns, f.rest))
		s.HappenedTo(g.Name, journal.BetterPatternsFound)
	}
}
