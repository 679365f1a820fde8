package report

import (
	_ "embed"
	"html/template"
	"io"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/words"
)

//go:embed sheets.html
var sheetsPage string

// printFont is about 2.5 mm on A4.
const printFont = 14

// Cutting is a plan for people to cut from.
type Cutting struct {
	cutter.Plan
	Caveats Caveats
	Title   string
	Glass   string // if the orders name it
	Unit    glass.Unit
	Marks   map[string]Mark
	Back    string     // on a panel, the page to return to; it adds Print and Back
	Remnant glass.Size // the least offcut that is kept
}

// MarksOf returns the marks of orders that are cut by some rules.
func MarksOf(orders []glass.Order, rules cutter.Rules) map[string]Mark {
	marks := make(map[string]Mark, len(orders))
	for _, order := range orders {
		marks[order.ID] = Mark{Size: rules.AsCut(order)}
	}
	return marks
}

// Drawings returns the patterns as they are printed.
func (c Cutting) Drawings() []Drawing {
	drawings := make([]Drawing, len(c.Patterns))
	for i, pattern := range c.Patterns {
		drawings[i] = Drawing{Pattern: pattern, Unit: c.Unit, Remnant: c.Remnant, LeastFont: printFont, Numbered: true, Glass: c.Glass, Marks: c.Marks}
	}
	return drawings
}

// Warning is of the slivers in all patterns.
func (c Cutting) Warning() string { return c.Caveats.Slivers(c.Unit, c.Patterns...) }

// SliversIn is the warning for one pattern.
func (c Cutting) SliversIn(pattern cutter.Pattern) string { return c.Caveats.Slivers(c.Unit, pattern) }

// WriteHTML writes cutting sheets to print, a pattern a page, that need no other file.
func (c Cutting) WriteHTML(w io.Writer) error { return writeSheets(w, []Cutting{c}) }

func writeSheets(w io.Writer, cuttings []Cutting) error {
	page, err := template.New("").Funcs(template.FuncMap{
		"counted": words.Counted, "sheets": Sheets, "next": func(i int) int { return i + 1 },
	}).Parse(sheetsPage)
	if err != nil {
		return err
	}
	return page.Execute(w, cuttings)
}
