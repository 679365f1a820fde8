package api

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"linectl/internal/archive"
	"linectl/internal/plant"
	"linectl/internal/words"
)

// History is records of one kind, newest first, as text under named columns. One
// form serves the page, the terminal, CSV and JSON.
type History struct {
	Columns []string   `json:"columns"`
	Rows    [][]string `json:"rows"`
}

// HistoryOf returns the latest records of a kind.
func HistoryOf(db *archive.Archive, c *plant.Settings, kind string, limit int) (History, error) {
	h := History{Rows: [][]string{}}
	at := func(t time.Time) string { return moment(t, c) }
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
		shifts, err := db.ShiftFigures(limit)
		return shiftHistory(shifts, at), err
	case "ledger":
		entries, err := db.Entries(limit)
		return ledgerHistory(entries, c.Unit, at), err
	}
	return h, fmt.Errorf("history %q is %w: ask for events, plans, recipes, shifts, handovers or ledger", kind, plant.ErrUnknown)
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
			if column == "at" || column == "began" || column == "ends" {
				row[i] = Minute(row[i])
			}
		}
		plain.Rows = append(plain.Rows, row)
	}
	return plain
}

// OrderTable returns orders in the columns of an order file, with their progress.
func OrderTable(orders []Order) History {
	h := History{Columns: strings.Fields("id glass width length units quantity rotate due customer probability revision cut priority uncut")}
	for _, o := range orders {
		h.Rows = append(h.Rows, []string{
			o.ID, o.Glass, o.Width.String(), o.Length.String(), string(o.Units), fmt.Sprint(o.Quantity), map[bool]string{true: "yes", false: "no"}[o.Rotate],
			o.Due, o.Customer, fmt.Sprint(o.Probability), fmt.Sprint(o.Revision), fmt.Sprint(o.Cut), fmt.Sprint(o.Priority), fmt.Sprint(o.Uncut),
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

// OpenTable returns open orders as OrderTable does, with when each is expected.
func OpenTable(orders []Order) History {
	h := OrderTable(orders)
	h.Columns = append(h.Columns, "expected")
	for i, o := range orders {
		h.Rows[i] = append(h.Rows[i], o.Expected)
	}
	return h
}
