package orderfile

import (
	"fmt"
	"slices"
	"strings"

	"linectl/glass"
	"linectl/internal/orderfile/cells"
	"linectl/internal/words"
)

// Reading is how a file was understood. A file that is refused has its columns, if it got that far.
type Reading struct {
	Summary string
	// Of its first table. A bare list has no header.
	Columns []Column
	Header  cells.Row
	Sheet   string
	// How it writes numbers and dates, as Options has them.
	Decimal, Dates string
}

// Column is a column, and the field that it became.
type Column struct {
	Number int    `json:"number"` // from 1
	Header string `json:"header"`
	Field  Field  `json:"field,omitempty"`
}

func (r *Reading) addColumn(col column, f Field) {
	const most = 100
	if len(r.Columns) < most && !slices.ContainsFunc(r.Columns, func(c Column) bool { return c.Number == col.index+1 }) {
		r.Columns = append(r.Columns, Column{col.index + 1, fmt.Sprintf("%.80s", col.header), f})
	}
}

func (r *Reading) addColumns(t *table) {
	r.Sheet = t.sheet.Name
	if t.height > 0 {
		r.Header = t.row
	}
	for _, f := range Fields() {
		if t.has(f) {
			r.addColumn(t.fields[f], f)
		}
	}
	for _, col := range slices.Concat(t.unused, t.columns) {
		r.addColumn(col, "")
	}
	slices.SortFunc(r.Columns, func(a, b Column) int { return a.Number - b.Number })
}

// summarise says in one line what was read. amount is what the rows add up to.
func (r *reader) summarise(amount string) {
	r.sayRemarks()
	var units, types []string
	for _, unit := range r.units {
		units = append(units, string(unit))
	}
	for _, g := range distinctGlass(r.records, func(rec *record) Glass { return rec.glass }) {
		types = append(types, g.String())
	}
	glassText := "glass " + listed(types)
	if len(types) == 1 && r.records[0].glass.Name == "" {
		glassText = "no glass named"
	}
	r.reading.Summary = fmt.Sprintf("%s: %s, %s, sizes in %s, %s", r.Name, words.Counted(len(r.records), "row"), amount, strings.Join(units, " and "), glassText)
}

// Amount says how many panes some orders are, and how much glass.
func Amount(orders []Order) string {
	var area glass.Area
	var panes int64
	for _, o := range orders {
		area = area.Plus(o.Size.Area().Times(int64(o.Quantity)))
		panes += int64(o.Quantity)
	}
	if panes == 1 {
		return "1 pane, " + words.Metres(area)
	}
	return words.Count(panes) + " panes, " + words.Metres(area)
}
