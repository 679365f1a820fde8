package report

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"linectl/cutter"
	"linectl/internal/words"
)

// Text is a report for a terminal, built line by line.
type Text struct {
	strings.Builder
}

// Line adds a line.
func (t *Text) Line(format string, args ...any) { fmt.Fprintf(&t.Builder, format+"\n", args...) }

// Table adds rows in aligned columns, then an empty line.
func (t *Text) Table(rows [][]string) {
	var aligned strings.Builder
	table := tabwriter.NewWriter(&aligned, 0, 0, 3, ' ', 0)
	for _, row := range rows {
		_, _ = fmt.Fprintln(table, strings.Join(row, "\t")) // A Builder takes everything.
	}
	_ = table.Flush()
	for line := range strings.Lines(aligned.String()) {
		t.Line("%s", strings.TrimRight(line, " \n"))
	}
	t.Line("")
}

// Unplaced adds what a plan leaves out, if anything.
func (t *Text) Unplaced(plan cutter.Plan) {
	if len(plan.Unplaced) == 0 {
		return
	}
	rows := [][]string{{"NOT PLANNED", "PANES", "WHY"}}
	panes := 0
	for _, missing := range plan.Unplaced {
		rows = append(rows, []string{missing.Order, words.Count(missing.Quantity), missing.Reason})
		panes += missing.Quantity
	}
	t.Line("")
	t.Table(rows)
	t.Line("PARTIAL PLAN: it leaves out %s.", words.Counted(panes, "pane"))
}
