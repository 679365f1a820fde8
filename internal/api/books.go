package api

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"linectl/glass"
	"linectl/internal/archive"
	"linectl/internal/line/ledger"
	"linectl/internal/report"
)

// figure writes a number to two places, and never as −0.00.
func figure(value float64) string {
	return strings.Replace(strconv.FormatFloat(report.Round(value), 'f', 2, 64), "-0.00", "0.00", 1)
}

func metres(area glass.Area) string { return figure(area.SquareMetres()) }

func shiftHistory(shifts []archive.Shift, at func(time.Time) string) History {
	h := History{Rows: [][]string{}, Columns: strings.Fields(`began ends blanks_made made_m2 corrected_m2 sheets_cut panes_cut
		panes_m2 offcuts_m2 lost_m2 panes_broken blanks_broken planned_waste_percent actual_waste_percent
		strip_m2 broken_m2 scrapped_m2 surplus_m2 obsolete_m2 rejected_m2 uncut_m2 filler_m2 flawed_m2 to_tables_m2 sold_uncut_m2 to_stock_m2`)}
	for _, shift := range shifts {
		f, ribbon := shift.Figures, shift.Figures.Destinies()
		cullet := func(cause ledger.Place) string { return metres(f.Gain(cause).Area) }
		h.Rows = append(h.Rows, []string{
			at(shift.Began), at(shift.Ends), strconv.Itoa(f.Blanks().Count), metres(f.Blanks().Area), metres(f.Corrected()), strconv.Itoa(f.Sheets()), strconv.Itoa(f.PanesCut()),
			metres(f.PaneArea()), cullet(ledger.Offcut), metres(f.Lost()), strconv.Itoa(f.PanesBroken()), strconv.Itoa(f.BlanksBroken()), figure(f.Planned()), figure(f.Waste()),
			cullet(ledger.Strip), cullet(ledger.Broken), cullet(ledger.Scrapped), cullet(ledger.Surplus), cullet(ledger.Obsolete),
			cullet(ledger.Rejected), cullet(ledger.Uncut), metres(f.Gain(ledger.Filler).Area), cullet(ledger.Flawed),
			metres(ribbon.Tables), metres(ribbon.Sold), metres(ribbon.Stock),
		})
	}
	return h
}

// ledgerHistory has a row for each move.
func ledgerHistory(entries []ledger.Entry, unit glass.Unit, at func(time.Time) string) History {
	h := History{Rows: [][]string{}, Columns: strings.Fields("at entry kind who table glass from to order size count area_m2 why")}
	for _, e := range entries {
		why := e.Why
		if e.Reverses != 0 {
			why = strings.TrimSuffix(fmt.Sprintf("takes back entry %d: %s", e.Reverses, why), ": ")
		}
		for _, move := range e.Moves {
			var size, count string
			if move.Size != (glass.Size{}) {
				size, count = move.Size.Text(unit), strconv.Itoa(move.Amount.Count)
			}
			h.Rows = append(h.Rows, []string{
				at(e.At), fmt.Sprint(e.ID), string(e.Kind), e.Who, e.Table, e.Glass, string(move.From), string(move.To), move.Order, size, count, metres(move.Amount.Area), why,
			})
		}
	}
	return h
}
