package tables

import (
	"context"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/plant"
	"linectl/internal/words"
)

// relayEffort is short because the whole line waits for it.
const relayEffort = 100 * time.Millisecond

// around returns a pattern for the sheet in hand that avoids some flaws, of which the last
// is new. It has no panes if none fits.
func (a atTable) around(flaws []cutter.Rect) (cutter.Pattern, error) {
	batch := a.table.Batch
	orders := a.onOffer()
	if len(orders) == 0 {
		return cutter.Pattern{}, words.Say("no pane of this table's orders is wanted any more: put the sheet back")
	}
	// The cuts that the cutter already has in mind are kept, unless others save glass.
	same, possible := sameCuts(batch.Pattern, flaws[len(flaws)-1])
	possible = possible && len(same.Panes) > 0 && len(a.Unwanted(*a.table)) == 0
	if possible && len(same.Panes) == len(batch.Panes) {
		return same, nil
	}
	job := cutter.Job{
		Orders: orders, Stock: []glass.Stock{{Size: batch.Blank, Quantity: 1}}, Defects: Defects(flaws),
		Rules: a.settings.GlassNamed(batch.Glass).Rules, Sheets: 1, OpenOrders: a.settings.OpenOrders,
	}
	result, err := cutter.Solve(context.Background(), job, cutter.Options{Effort: relayEffort})
	switch {
	case len(result.Patterns) == 0 || len(result.Patterns[0].Panes) == 0:
		return cutter.Pattern{Blank: batch.Blank, Offcuts: []cutter.Rect{{Size: batch.Blank}}}, err
	case possible && same.PaneArea().Compare(result.Patterns[0].PaneArea()) >= 0:
		return same, nil
	}
	return result.Patterns[0], nil
}

// onOffer returns the panes that the sheet in hand may be filled from: those still wanted
// of the orders that are open at the table, or were on the sheet before its first flaw.
func (a atTable) onOffer() []glass.Order {
	batch := a.table.Batch
	all := a.Wanted(batch.Glass)
	for _, pane := range batch.Panes {
		if a.settings.Serves(batch.Glass, pane, a.orders.Get(pane.Order).Order) {
			all[pane.Order] += a.table.Left()
		}
	}
	ids := a.OpenAt(a.table.Name)
	if a.flawed() {
		ids = append(ids, plant.OrdersOn(a.record.Flaws[a.table.Name][0].Before)...)
	}
	wanted := map[string]int{}
	for _, id := range ids {
		wanted[id] = all[id]
	}
	return a.orders.Demand(wanted)
}

// sameCuts returns a pattern whose flawed panes are offcuts. That is possible unless a cut crosses the flaw.
func sameCuts(pattern cutter.Pattern, flaw cutter.Rect) (same cutter.Pattern, possible bool) {
	same = pattern
	same.Panes = nil
	for _, pane := range pattern.Panes {
		if pane.Overlaps(flaw) {
			same.Offcuts = append(slices.Clip(same.Offcuts), pane.Rect)
		} else {
			same.Panes = append(same.Panes, pane)
		}
	}
	crosses := func(cut cutter.Cut) bool {
		near, far := cut.Parts()
		return near.Overlaps(flaw) && far.Overlaps(flaw)
	}
	return same, !slices.ContainsFunc(pattern.Cuts, crosses)
}

// salvaged adds the cuts that take sound remnants off a pattern's flawed offcuts.
func salvaged(pattern cutter.Pattern, flaws []cutter.Rect, settings *plant.GlassSettings) cutter.Pattern {
	pattern.Offcuts = slices.Clone(pattern.Offcuts)
	for i := 0; i < len(pattern.Offcuts); {
		cut, found := salvaging(pattern.Offcuts[i], flaws, settings)
		if !found {
			i++
			continue
		}
		cut.Stage = 1
		if last := len(pattern.Cuts) - 1; last >= 0 { // It takes off no pane, so it starts no stage.
			cut.Stage = pattern.Cuts[last].Stage
		}
		near, far := cut.Parts()
		pattern.Cuts = append(slices.Clip(pattern.Cuts), cut)
		pattern.Offcuts = slices.Replace(pattern.Offcuts, i, i+1, near, far)
	}
	return pattern
}

// salvaging returns the cut that parts the largest sound remnant from a flawed offcut.
func salvaging(offcut cutter.Rect, flaws []cutter.Rect, settings *plant.GlassSettings) (best cutter.Cut, found bool) {
	least := max(settings.Rules.MinBreak, 1)
	right := offcut.X + offcut.Size.Width
	bottom := offcut.Y + offcut.Size.Length
	var cuts []cutter.Cut
	for _, flaw := range flaws {
		if !offcut.Overlaps(flaw) {
			continue
		}
		for _, x := range []glass.Length{min(flaw.X, right-least), max(flaw.X+flaw.Size.Width, offcut.X+least)} {
			cuts = append(cuts, cutter.Cut{Piece: offcut, X1: x, Y1: offcut.Y, X2: x, Y2: bottom})
		}
		for _, y := range []glass.Length{min(flaw.Y, bottom-least), max(flaw.Y+flaw.Size.Length, offcut.Y+least)} {
			cuts = append(cuts, cutter.Cut{Piece: offcut, X1: offcut.X, Y1: y, X2: right, Y2: y})
		}
	}
	var most glass.Area
	for _, cut := range cuts {
		near, far := cut.Parts()
		if min(near.Size.Width, near.Size.Length, far.Size.Width, far.Size.Length) < least {
			continue
		}
		for _, remnant := range soundRemnants([]cutter.Rect{near, far}, flaws, settings) {
			if remnant.Size.Area().Compare(most) > 0 {
				best, most, found = cut, remnant.Size.Area(), true
			}
		}
	}
	return best, found
}
