package report

import (
	"cmp"
	_ "embed"
	"html/template"
	"io"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/locale"
	"linectl/internal/sliver"
	"linectl/internal/words"
)

//go:embed sheets.html
var sheetsPage string

// printFont is about 2.5 mm on A4.
const printFont = 14

// Cutting is a plan for people to cut from.
type Cutting struct {
	cutter.Plan
	Caveats   Caveats
	Title     string
	Glass     string // if the orders name it
	Unit      glass.Unit
	Marks     map[string]Mark
	Back      string     // on a panel, the page to return to; it adds Print and Back
	Remnant   glass.Size // the least offcut that is kept
	Defects   []cutter.Defect
	Automatic bool // it is for an automatic table
	// Language is that of a table's own printout, which has nothing for planners. It is nil for a whole plan.
	Language *locale.Language
}

// MarksOf returns the marks of a job's orders.
func MarksOf(job cutter.Job) map[string]Mark {
	marks := make(map[string]Mark, len(job.Orders))
	for _, order := range job.Orders {
		marks[order.ID] = Mark{Size: job.Rules.AsCut(order), Stacking: job.Stacks[order.ID]}
	}
	return marks
}

// InOrder reports whether the sheets must be cut as they are listed.
func (c Cutting) InOrder() bool {
	for _, mark := range c.Marks {
		if mark.Stack != "" {
			return true
		}
	}
	return len(c.Defects) > 0
}

// Drawings returns the patterns as they are printed.
func (c Cutting) Drawings() []Drawing {
	drawings := make([]Drawing, len(c.Patterns))
	defects := map[int][]cutter.Rect{}
	for _, d := range c.Defects {
		defects[d.Sheet] = append(defects[d.Sheet], d.Rect)
	}
	inOrder := c.InOrder()
	sheet := 1
	for i, pattern := range c.Patterns {
		drawings[i] = Drawing{Pattern: pattern, Unit: c.Unit, Remnant: c.Remnant, LeastFont: printFont, Numbered: true, Glass: c.Glass, Marks: c.Marks, Language: c.Language}
		if inOrder {
			drawings[i].First = sheet
			drawings[i].Defects = defects[sheet] // A flawed sheet has a pattern of its own.
		}
		sheet += pattern.Count
	}
	return drawings
}

// Warning is of the slivers in all patterns.
func (c Cutting) Warning() string { return c.Caveats.Slivers(c.Unit, c.Patterns...) }

// SliverIn returns the narrowest strip of a pattern, if that is to be warned of.
func (c Cutting) SliverIn(pattern cutter.Pattern) words.Figure {
	if c.Caveats.Slivers(c.Unit, pattern) == "" {
		return ""
	}
	return words.Figure(words.Length(sliver.In(pattern).Narrowest, c.Unit))
}

// WriteHTML writes the patterns to print, one a page. They need no other file.
func (c Cutting) WriteHTML(w io.Writer) error { return writeSheets(w, []Cutting{c}) }

func writeSheets(w io.Writer, cuttings []Cutting) error {
	all, err := locale.Load("")
	if err != nil {
		return err
	}
	page, err := template.New("").Funcs(cmp.Or(cuttings[0].Language, all[locale.English]).Funcs()).Funcs(template.FuncMap{
		"counted": words.Counted, "sheets": Sheets, "next": func(i int) int { return i + 1 },
	}).Parse(sheetsPage)
	if err != nil {
		return err
	}
	return page.Execute(w, cuttings)
}
