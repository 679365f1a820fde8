package api

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"linectl/internal/line"
	"linectl/internal/report"
	"linectl/internal/words"
	"linectl/store"
)

// History is records of one kind, newest first, as text under named columns. One
// form serves the page, the terminal, CSV and JSON.
type History struct {
	Columns []string   `json:"columns"`
	Rows    [][]string `json:"rows"`
}

// HistoryOf returns the latest events, plans, recipes, shifts or handovers.
func HistoryOf(db *store.Store, c *line.Settings, kind string, limit int) (History, error) {
	h := History{Rows: [][]string{}}
	at := func(t time.Time) string { return t.In(c.Shifts.Location).Format(time.RFC3339) }
	add := func(cells ...string) { h.Rows = append(h.Rows, cells) }
	switch kind {
	case "events", "handovers":
		h.Columns = []string{"at", "kind", "who", "text"}
		events, err := db.Events(map[string]string{"handovers": "handover"}[kind], limit)
		for _, e := range events {
			add(at(e.At), e.Kind, e.Who, e.Text)
		}
		return h, err
	case "plans":
		h.Columns = []string{"at", "glass", "blanks", "why", "who"}
		plans, err := db.Plans(limit)
		for _, p := range plans {
			add(at(p.At), p.Glass, words.SizeList(p.Sizes, c.Unit), p.Why, p.Who)
		}
		return h, err
	case "recipes":
		h.Columns = []string{"at", "sequence", "glass_code", "targets", "verdict", "why"}
		recipes, err := db.Recipes(limit)
		for _, r := range recipes {
			var targets []string
			for _, slot := range r.Slots {
				if slot.Run != 0 {
					targets = append(targets, fmt.Sprintf("%s: %d", slot.Size.Text(c.Unit), slot.Target))
				}
			}
			add(at(r.At), fmt.Sprint(r.Sequence), fmt.Sprint(r.Glass), strings.Join(targets, "; "), r.Verdict.String(), r.Why)
		}
		return h, err
	case "shifts":
		h.Columns = strings.Fields("began ends blanks_made made_m2 corrected_m2 sheets_cut panes_cut panes_m2 offcuts_m2 lost_m2 panes_broken blanks_broken planned_waste_percent actual_waste_percent")
		shifts, err := db.Shifts(limit)
		f := func(figure float64) string { return strconv.FormatFloat(report.Round(figure)+0, 'f', 2, 64) }
		for _, s := range shifts {
			planned, actual := line.WasteShares(s.Tally)
			add(at(s.Began), at(s.Ends), fmt.Sprint(s.BlanksMade), f(s.Made), f(s.Corrected), fmt.Sprint(s.SheetsCut), fmt.Sprint(s.PanesCut),
				f(s.Panes), f(s.Planned), f(s.Lost), fmt.Sprint(s.PanesBroken), fmt.Sprint(s.BlanksBroken), f(planned), f(actual))
		}
		return h, err
	}
	return h, fmt.Errorf("history %q is %w: ask for events, plans, recipes, shifts or handovers", kind, line.ErrUnknown)
}

// Readable returns the records with plain headings, and times to the minute.
func (h History) Readable() History {
	var plain History
	for _, column := range h.Columns {
		plain.Columns = append(plain.Columns, strings.NewReplacer("_m2", " m²", "_percent", " %", "_", " ").Replace(column))
	}
	for _, row := range h.Rows {
		row = slices.Clone(row)
		for i, column := range h.Columns {
			if at, err := time.Parse(time.RFC3339, row[i]); err == nil && (column == "at" || column == "began" || column == "ends") {
				row[i] = at.Format("2006-01-02 15:04")
			}
		}
		plain.Rows = append(plain.Rows, row)
	}
	return plain
}

// OrderTable returns orders in the columns of an order file, with their progress.
func OrderTable(orders []Order) History {
	h := History{Columns: strings.Fields("id glass width length units quantity rotate due customer probability revision cut")}
	for _, o := range orders {
		h.Rows = append(h.Rows, []string{
			o.ID, o.Glass, o.Width.String(), o.Length.String(), string(o.Units), fmt.Sprint(o.Quantity), map[bool]string{true: "yes", false: "no"}[o.Rotate],
			o.Due, o.Customer, fmt.Sprint(o.Probability), fmt.Sprint(o.Revision), fmt.Sprint(o.Cut),
		})
	}
	return h
}

// WriteCSV writes the records for a spreadsheet. Text that one would run as a
// formula gets an apostrophe before it.
func (h History) WriteCSV(w io.Writer) error {
	if _, err := io.WriteString(w, "\uFEFF"); err != nil { // Without it, Excel guesses a code page.
		return err
	}
	records := [][]string{h.Columns}
	for _, row := range h.Rows {
		safe := make([]string, len(row))
		for i, cell := range row {
			_, notNumber := strconv.ParseFloat(cell, 64)
			safe[i] = cell
			if notNumber != nil && strings.IndexAny(strings.TrimLeft(cell, " '"), "=+-@\t\r") == 0 {
				safe[i] = "'" + cell
			}
		}
		records = append(records, safe)
	}
	return csv.NewWriter(w).WriteAll(records)
}
