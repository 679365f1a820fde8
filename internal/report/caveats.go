package report

import (
	"encoding/json"
	"fmt"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/sliver"
	"linectl/internal/words"
)

// Caveats is what a plan's reader must know beyond the plan.
type Caveats struct {
	// BreakSetting, where no minimum break was given, is how to give one: a format with a %s.
	BreakSetting string
	// Ribbon, if not zero, is the ribbon that the blanks take.
	Ribbon glass.Area
}

// WarningJSON is something that may make a plan of no use.
type WarningJSON struct {
	Code string `json:"code"`
	Text string `json:"text"`
}

// RibbonJSON is the waste with the ribbon's strip.
type RibbonJSON struct {
	Area         json.Number `json:"area"`
	WasteArea    json.Number `json:"waste_area"`
	WastePercent float64     `json:"waste_percent"`
}

// Slivers warns of those in some patterns, or returns "".
func (c Caveats) Slivers(unit glass.Unit, patterns ...cutter.Pattern) string {
	if c.BreakSetting == "" {
		return ""
	}
	return sliver.In(patterns...).Warning(unit, c.BreakSetting)
}

// Waste writes a plan's waste, as a share of the ribbon where there is one.
func (c Caveats) Waste(plan cutter.Plan) string {
	if c.Ribbon == (glass.Area{}) {
		return words.Waste(plan.WasteArea(), plan.BlankArea())
	}
	waste := c.Ribbon.Minus(plan.PaneArea())
	return fmt.Sprintf("%.2f%% of the ribbon (%s)", waste.Percent(c.Ribbon), words.Metres(waste))
}

// Plan returns the JSON form of a plan, with these caveats.
func (c Caveats) Plan(plan cutter.Plan, unit glass.Unit) PlanJSON {
	out := Plan(plan, unit)
	if text := c.Slivers(unit, plan.Patterns...); text != "" {
		out.Warnings = append(out.Warnings, WarningJSON{"sliver", text})
	}
	if c.Ribbon != (glass.Area{}) {
		waste := c.Ribbon.Minus(plan.PaneArea())
		out.Ribbon = &RibbonJSON{json.Number(c.Ribbon.Decimal(unit)), json.Number(waste.Decimal(unit)), Round(waste.Percent(c.Ribbon))}
	}
	return out
}

// closing adds what every report ends with: the open orders, and any warning.
func (t *Text) closing(plan cutter.Plan, c Caveats, unit glass.Unit) {
	if open := plan.MostOpen(); open > 1 {
		t.Line("Open orders: at most %d at once, with the patterns cut as listed.", open)
	}
	if text := c.Slivers(unit, plan.Patterns...); text != "" {
		t.Line("WARNING: %s", text)
	}
}
