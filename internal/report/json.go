// Package report writes plans for people and for programs: JSON, tables for a
// terminal, drawings and printable sheets.
package report

import (
	"encoding/json"
	"io"
	"math"

	"linectl/cutter"
	"linectl/glass"
)

// PlanJSON is the documented form of a plan.
type PlanJSON struct {
	Units        glass.Unit           `json:"units"`
	Status       string               `json:"status"`
	Complete     bool                 `json:"complete"`
	BlankArea    json.Number          `json:"blank_area"`
	PaneArea     json.Number          `json:"pane_area"`
	WasteArea    json.Number          `json:"waste_area"`
	WastePercent float64              `json:"waste_percent"`
	WasteBound   json.Number          `json:"waste_bound"`
	LastEnd      *LastEndJSON         `json:"last_end,omitempty"`
	MostOpen     int                  `json:"most_open"`
	Objective    *ObjectiveJSON       `json:"objective,omitempty"`
	Ribbon       *RibbonJSON          `json:"ribbon,omitempty"`
	Warnings     []WarningJSON        `json:"warnings,omitempty"`
	Search       *SearchJSON          `json:"search,omitempty"`
	Comparison   map[string]StageJSON `json:"comparison,omitempty"`
	Builds       *BuildsJSON          `json:"builds,omitempty"`
	Remnants     *RemnantsJSON        `json:"remnants,omitempty"`
	Blanks       []BlankJSON          `json:"blanks"`
	Patterns     []PatternJSON        `json:"patterns"`
	Unplaced     []UnplacedJSON       `json:"unplaced"`
}

// ObjectiveJSON is what was minimised, where that is not the waste alone.
type ObjectiveJSON struct {
	Name   string      `json:"name"`
	Status string      `json:"status"`
	Value  json.Number `json:"value"`
	Bound  json.Number `json:"bound"`
}

// LastEndJSON is what an automatic table leaves beyond its last X cut, and the waste without that.
type LastEndJSON struct {
	Width        json.Number `json:"width"`
	WasteArea    json.Number `json:"waste_area"`
	WastePercent float64     `json:"waste_percent"`
}

// SearchJSON is the work that a search did.
type SearchJSON struct {
	Method     string `json:"method"`
	Candidates int    `json:"candidates,omitempty"`
	Nodes      int64  `json:"nodes"`
	Pruned     int64  `json:"pruned"`
}

// StageJSON is the waste of one way to choose and cut blanks.
type StageJSON struct {
	WasteArea     json.Number `json:"waste_area"`
	WastePercent  float64     `json:"waste_percent"`
	RibbonPercent *float64    `json:"ribbon_waste_percent,omitempty"`
	Blanks        []SizeJSON  `json:"blanks"`
}

// BuildsJSON is the builds that a method made, and those that it kept.
type BuildsJSON struct {
	Generated int64 `json:"generated"`
	Stored    int64 `json:"stored"`
}

// RemnantsJSON is the offcuts worth keeping, and the waste without them.
type RemnantsJSON struct {
	Area         json.Number `json:"area"`
	ScrapArea    json.Number `json:"scrap_area"`
	ScrapPercent float64     `json:"scrap_percent"`
	Stock        []StockJSON `json:"stock"`
}

// StockJSON is a row of a stock file.
type StockJSON struct {
	SizeJSON
	Quantity int `json:"quantity"`
}

// SizeJSON is a size.
type SizeJSON struct {
	Width  json.Number `json:"width"`
	Length json.Number `json:"length"`
}

// BlankJSON is how many blanks of a size are cut up.
type BlankJSON struct {
	SizeJSON
	Count int `json:"count"`
	Lanes int `json:"lanes,omitempty"`
}

// PatternJSON is a pattern.
type PatternJSON struct {
	SizeJSON
	Count   int        `json:"count"`
	Panes   []PaneJSON `json:"panes"`
	Cuts    []CutJSON  `json:"cuts"`
	Defects []RectJSON `json:"defects,omitempty"`
}

// RectJSON is a piece of a blank.
type RectJSON struct {
	X json.Number `json:"x"`
	Y json.Number `json:"y"`
	SizeJSON
}

// Rects returns the JSON form of some pieces.
func Rects(rects []cutter.Rect, unit glass.Unit) (out []RectJSON) {
	for _, r := range rects {
		out = append(out, RectJSON{Number(r.X, unit), Number(r.Y, unit), Size(r.Size, unit)})
	}
	return out
}

// PaneJSON is a pane where it lies.
type PaneJSON struct {
	Order string      `json:"order"`
	X     json.Number `json:"x"`
	Y     json.Number `json:"y"`
	SizeJSON
	Stack    string `json:"stack,omitempty"`
	Sequence *int   `json:"sequence,omitempty"`
}

// CutJSON is a cut.
type CutJSON struct {
	Stage    int         `json:"stage"`
	X1       json.Number `json:"x1"`
	Y1       json.Number `json:"y1"`
	X2       json.Number `json:"x2"`
	Y2       json.Number `json:"y2"`
	Distance json.Number `json:"distance"`
}

// UnplacedJSON is the part of an order that is left out.
type UnplacedJSON struct {
	Order    string `json:"order"`
	Quantity int    `json:"quantity"`
	Reason   string `json:"reason"`
}

// Status returns the word for a result that is or is not proved best.
func Status(proved bool) string {
	if proved {
		return "optimal"
	}
	return "feasible"
}

// Number returns a length as an exact JSON number.
func Number(l glass.Length, unit glass.Unit) json.Number { return json.Number(l.Decimal(unit)) }

// Size returns the JSON form of a size.
func Size(size glass.Size, unit glass.Unit) SizeJSON {
	return SizeJSON{Number(size.Width, unit), Number(size.Length, unit)}
}

// Round rounds a figure for display, to four places.
func Round(figure float64) float64 { return math.Round(figure*1e4) / 1e4 }

// Plan returns the JSON form of a plan.
func Plan(plan cutter.Plan, unit glass.Unit) PlanJSON {
	area := func(a glass.Area) json.Number { return json.Number(a.Decimal(unit)) }
	out := PlanJSON{
		Units: unit, Status: Status(plan.Optimal), Complete: len(plan.Unplaced) == 0,
		BlankArea: area(plan.BlankArea()), PaneArea: area(plan.PaneArea()), WasteArea: area(plan.WasteArea()),
		WastePercent: Round(plan.WastePercent()), WasteBound: area(plan.WasteBound), MostOpen: plan.MostOpen(),
		Blanks: []BlankJSON{}, Patterns: []PatternJSON{}, Unplaced: []UnplacedJSON{},
	}
	for _, blank := range plan.Blanks() {
		out.Blanks = append(out.Blanks, BlankJSON{SizeJSON: Size(blank.Size, unit), Count: blank.Quantity})
	}
	for _, pattern := range plan.Patterns {
		out.Patterns = append(out.Patterns, Pattern(pattern, unit))
	}
	for _, missing := range plan.Unplaced {
		out.Unplaced = append(out.Unplaced, UnplacedJSON(missing))
	}
	return out
}

// Pattern returns the JSON form of a pattern.
func Pattern(pattern cutter.Pattern, unit glass.Unit) PatternJSON {
	n := func(l glass.Length) json.Number { return Number(l, unit) }
	out := PatternJSON{SizeJSON: Size(pattern.Blank, unit), Count: pattern.Count, Panes: []PaneJSON{}, Cuts: []CutJSON{}}
	for _, pane := range pattern.Panes {
		out.Panes = append(out.Panes, PaneJSON{Order: pane.Order, X: n(pane.X), Y: n(pane.Y), SizeJSON: Size(pane.Size, unit)})
	}
	for _, cut := range pattern.Cuts {
		out.Cuts = append(out.Cuts, CutJSON{cut.Stage, n(cut.X1), n(cut.Y1), n(cut.X2), n(cut.Y2), n(cut.Distance())})
	}
	return out
}

// WriteJSON writes a value as indented JSON.
func WriteJSON[T any](w io.Writer, value T) error {
	out := json.NewEncoder(w)
	out.SetIndent("", " ")
	return out.Encode(value)
}
