package report

import (
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"linectl/glass"
	"linectl/internal/words"
)

// Cuts is the results for one or more glass types, in one unit.
type Cuts []Cut

// CutsJSON is a plan for each glass type.
type CutsJSON struct {
	Units    glass.Unit      `json:"units"`
	Complete bool            `json:"complete"`
	Plans    []GlassPlanJSON `json:"plans"`
}

// GlassPlanJSON is the plan of one glass type.
type GlassPlanJSON struct {
	Glass string `json:"glass"`
	PlanJSON
}

// JSON returns every plan.
func (cuts Cuts) JSON() CutsJSON {
	out := CutsJSON{Units: cuts[0].Unit, Complete: true}
	for _, c := range cuts {
		out.Plans = append(out.Plans, GlassPlanJSON{c.Glass, c.JSON()})
		out.Complete = out.Complete && len(c.Unplaced) == 0
	}
	return out
}

// Text returns each plan under its glass, then the total.
func (cuts Cuts) Text() string {
	var t Text
	var waste, blanks glass.Area
	sheets := 0
	for _, c := range cuts {
		t.Line("GLASS: %s\n%s", cmp.Or(c.Glass, "none named"), c.Text())
		waste = waste.Plus(c.WasteArea())
		blanks = blanks.Plus(c.BlankArea())
		sheets += Sheets(c.Plan)
	}
	t.Line("All glass: %s, with %s of waste.", words.Counted(sheets, "sheet"), words.Waste(waste, blanks))
	return t.String()
}

// Drawings returns the patterns of one plan after another.
func (cuts Cuts) Drawings() []Drawing {
	var drawings []Drawing
	for _, c := range cuts {
		drawings = append(drawings, c.Drawings()...)
	}
	return drawings
}

// WriteHTML writes the cutting sheets of one plan after another.
func (cuts Cuts) WriteHTML(w io.Writer) error {
	cuttings := make([]Cutting, len(cuts))
	for i, c := range cuts {
		cuttings[i] = c.Cutting
	}
	return writeSheets(w, cuttings)
}

// RemnantFile returns the remnants as a stock file. It names their glass if the orders
// did, so that the next job cuts no other from them.
func (cuts Cuts) RemnantFile() string {
	unit := cuts[0].Unit
	rows := [][]string{{"width (" + string(unit) + ")", "length (" + string(unit) + ")", "quantity", "glass"}}
	for _, c := range cuts {
		name := c.Glass
		if strings.IndexAny(name, "=+-@") == 0 {
			name = " " + name // A spreadsheet would take it for a formula.
		}
		remnants, _ := c.Remnants()
		for _, r := range remnants {
			rows = append(rows, []string{r.Size.Width.Decimal(unit), r.Size.Length.Decimal(unit), strconv.Itoa(r.Quantity), name})
		}
	}
	if !slices.ContainsFunc(cuts, func(c Cut) bool { return c.Glass != "" }) {
		for i, row := range rows {
			rows[i] = row[:len(row)-1]
		}
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(rows) // A Builder does not fail.
	return text.String()
}
