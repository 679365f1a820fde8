package report

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/words"
)

// Remnants returns the offcuts worth keeping as stock, and their area.
func (c Cutting) Remnants() ([]glass.Stock, glass.Area) {
	var kept cutter.Plan
	for _, drawing := range c.Drawings() {
		for _, remnant := range drawing.Kept() {
			kept.Patterns = append(kept.Patterns, cutter.Pattern{Blank: remnant.Size, Count: drawing.Count})
		}
	}
	return kept.Blanks(), kept.BlankArea()
}

// Cut is the result of a cutting job.
type Cut struct {
	Cutting
	Result cutter.Result
}

func (c Cut) costProved() bool { return c.Result.Cost == c.Result.CostBound }

// JSON returns the plan, with its cost, remnants and builds where it has them.
func (c Cut) JSON() PlanJSON {
	out := c.Caveats.Plan(c.Plan, c.Unit)
	r := c.Result
	if r.Cost > 0 {
		out.Objective = &ObjectiveJSON{"cost", Status(c.costProved()), json.Number(r.Cost.Decimal()), json.Number(r.CostBound.Decimal())}
	}
	if r.Generated > 0 {
		out.Builds = &BuildsJSON{r.Generated, r.Stored}
	}
	for i, drawing := range c.Drawings() {
		pattern := &out.Patterns[i]
		pattern.Defects = Rects(drawing.Defects, c.Unit)
		for j, pane := range drawing.Panes {
			if mark := c.Marks[pane.Order]; mark.Stack != "" {
				pattern.Panes[j].Stack, pattern.Panes[j].Sequence = mark.Stack, &mark.Sequence
			}
		}
	}
	if c.Automatic {
		end := c.lastEnd()
		waste := c.WasteArea().Minus(end.Area())
		out.LastEnd = &LastEndJSON{Number(end.Width, c.Unit), json.Number(waste.Decimal(c.Unit)), Round(waste.Percent(c.BlankArea().Minus(end.Area())))}
	}
	remnants, area := c.Remnants()
	scrap := c.WasteArea().Minus(area)
	out.Remnants = &RemnantsJSON{json.Number(area.Decimal(c.Unit)), json.Number(scrap.Decimal(c.Unit)), Round(scrap.Percent(c.BlankArea())), []StockJSON{}}
	for _, remnant := range remnants {
		out.Remnants.Stock = append(out.Remnants.Stock, StockJSON{Size(remnant.Size, c.Unit), remnant.Quantity})
	}
	return out
}

// lastEnd returns the last sheet's glass beyond its last X cut.
func (c Cut) lastEnd() glass.Size {
	if len(c.Patterns) == 0 {
		return glass.Size{}
	}
	last := c.Patterns[len(c.Patterns)-1]
	for _, offcut := range last.Offcuts {
		if offcut.Size.Length == last.Blank.Length && offcut.X+offcut.Size.Width == last.Blank.Width {
			return offcut.Size
		}
	}
	return glass.Size{}
}

// Text returns a line for each pattern, then the totals.
func (c Cut) Text() string {
	var t Text
	if len(c.Patterns) == 0 {
		t.Line("Nothing is cut.")
		t.Unplaced(c.Plan)
		return t.String()
	}
	rows := [][]string{{"PATTERN", "SHEETS", fmt.Sprintf("BLANK (%s)", c.Unit), "WASTE", "CUTS", "PANES ON EACH"}}
	for i, p := range c.Patterns {
		one := cutter.Plan{Patterns: []cutter.Pattern{p}}
		rows = append(rows, []string{words.Count(i + 1), words.Count(p.Count), p.Blank.Text(c.Unit), fmt.Sprintf("%.1f%%", one.WastePercent()), words.Count(len(p.Cuts)), contents(p)})
	}
	t.Table(rows)
	t.Line("Stock: %s.", c.stockList(c.Blanks()))
	proof := words.Proof(c.Optimal, c.WasteArea(), c.WasteBound, c.BlankArea())
	if c.Automatic && !c.Optimal && len(c.Unplaced) == 0 && c.WasteBound == c.WasteArea() {
		proof = "proved least, but for what is left of the last sheet"
	}
	t.Line("Waste: %s, %s.", words.Waste(c.WasteArea(), c.BlankArea()), proof)
	if end := c.lastEnd(); c.Automatic && end.Width > 0 {
		t.Line("Beyond the last X cut: %s.\nWaste without it: %s.", end.Text(c.Unit), words.Waste(c.WasteArea().Minus(end.Area()), c.BlankArea().Minus(end.Area())))
	}
	if c.InOrder() {
		t.Line("Cut the sheets in this order.")
	}
	if remnants, area := c.Remnants(); len(remnants) > 0 {
		t.Line("Remnants: %s.\nWaste without them: %s.", c.stockList(remnants), words.Waste(c.WasteArea().Minus(area), c.BlankArea()))
	}
	if r := c.Result; r.Cost > 0 && c.costProved() {
		t.Line("Cost: %s, proved least.", r.Cost.Decimal())
	} else if r.Cost > 0 && r.CostBound == 0 {
		t.Line("Cost: %s, not proved least.", r.Cost.Decimal())
	} else if r.Cost > 0 {
		t.Line("Cost: %s; the bound is %s.", r.Cost.Decimal(), r.CostBound.Decimal())
	}
	if r := c.Result; r.Generated > 0 {
		t.Line("Builds: %s generated, %s stored.", words.Count(r.Generated), words.Count(r.Stored))
	}
	t.closing(c.Plan, c.Caveats, c.Unit)
	short := slices.DeleteFunc(slices.Clone(c.Unplaced), func(u cutter.Unplaced) bool { return u.Reason == cutter.LeftOver })
	if over := len(c.Unplaced) - len(short); over > 0 {
		t.Line("Left over: panes of %s; --json lists them.", words.Counted(over, "order"))
	}
	t.Unplaced(cutter.Plan{Unplaced: short})
	return t.String()
}

func contents(p cutter.Pattern) string {
	const listed = 6
	kinds, _ := kindsOf(p)
	if len(kinds) == 0 {
		return "none: its defects leave no room"
	}
	var parts []string
	for _, kind := range kinds[:min(len(kinds), listed)] {
		parts = append(parts, kind.Order)
		if kind.Count > 1 {
			parts[len(parts)-1] = fmt.Sprintf("%d × %s", kind.Count, kind.Order)
		}
	}
	if len(kinds) > listed {
		parts = append(parts, fmt.Sprintf("and %d more", len(kinds)-listed))
	}
	return strings.Join(parts, ", ")
}

func (c Cut) stockList(stock []glass.Stock) string {
	const listed = 12
	var parts []string
	for _, s := range stock[:min(len(stock), listed)] {
		parts = append(parts, words.Count(s.Quantity)+" of "+s.Size.Text(c.Unit))
	}
	if len(stock) > listed {
		parts = append(parts, "and "+words.Counted(len(stock)-listed, "more size"))
	}
	return strings.Join(parts, ", ")
}
