package orderfile

import (
	"fmt"
	"slices"
	"strings"

	"linectl/internal/orderfile/cells"
)

func (r *reader) parseRanges() error {
	for _, text := range r.Ranges {
		area, err := cells.ParseRange(text)
		if err != nil {
			return fmt.Errorf("%s: %w", r.flag("range"), err)
		}
		if slices.ContainsFunc(r.ranges, area.Overlaps) {
			return fmt.Errorf("%s %v shares cells with another, which would be cut twice", r.flag("range"), area)
		}
		r.ranges = append(r.ranges, area)
	}
	return nil
}

// inRanges returns what the ranges leave of some sheets. Ranges in other columns make a sheet of their own.
func (r *reader) inRanges(sheets []*cells.Sheet) (narrowed []*cells.Sheet) {
	if len(r.ranges) == 0 {
		return sheets
	}
	for _, sheet := range sheets {
		for rest := r.ranges; len(rest) > 0; {
			first := rest[0]
			alike := func(area cells.Range) bool { return area.Left == first.Left && area.Right == first.Right }
			narrowed = append(narrowed, r.narrowed(*sheet, those(rest, alike)))
			rest = slices.DeleteFunc(slices.Clone(rest), alike)
		}
	}
	return narrowed
}

// narrowed keeps the titles and headers outside some ranges, since those may give the unit or the glass.
func (r *reader) narrowed(sheet cells.Sheet, areas []cells.Range) *cells.Sheet {
	rows := sheet.Rows
	sheet.Rows = nil
	var begun, ended bool
	for _, whole := range rows {
		row := whole
		if areas[0].Left > 0 || areas[0].Right < cells.Open {
			row = whole.Between(areas[0].Left, areas[0].Right+1)
		}
		figures := those(row.Texts(), startsWithDigit)
		listing := len(figures) > 1 || slices.ContainsFunc(figures, looksLikeSize.MatchString)
		ended = ended || r.OneList && begun && !listing && len(row.Cells) > 0
		row.Outside = ended || !slices.ContainsFunc(areas, func(area cells.Range) bool { return area.Top <= row.Number && row.Number <= area.Bottom })
		begun = begun || listing && !row.Outside
		switch {
		case row.Outside && listing:
			r.remark(sheet.Place(row), "is outside the range, and left out", "are outside the range, and left out")
		case len(row.Cells) > 0:
			sheet.Rows = append(sheet.Rows, row)
		case len(whole.Texts()) == 1 && r.statesUnit(&sheet, whole):
			whole.Outside = true
			sheet.Rows = append(sheet.Rows, whole)
		}
	}
	return &sheet
}

func (r *reader) statesUnit(sheet *cells.Sheet, title cells.Row) bool {
	unit, err := r.unitIn(sheet, title)
	return unit != "" || err != nil
}

// rangeFlags writes some ranges as they are given.
func (r *reader) rangeFlags(areas ...cells.Range) string {
	var flags []string
	for _, area := range areas {
		flags = append(flags, fmt.Sprint(r.flag("range"), " ", area))
	}
	return strings.Join(flags, " ")
}

// leaveOut says how to read a file without one of its rows.
func (r *reader) leaveOut(t *table, row cells.Row) string {
	if r.severalSheets || t.area.Right < cells.Open || t.area.Left > 0 {
		return "delete it"
	}
	areas := r.ranges
	if len(areas) == 0 {
		areas = []cells.Range{t.area}
	}
	var rest []cells.Range
	for _, area := range areas {
		above, below := area, area
		above.Bottom, below.Top = min(area.Bottom, row.Number-1), max(area.Top, row.Number+1)
		rest = append(rest, above, below)
	}
	last := t.sheet.Rows[len(t.sheet.Rows)-1].Number
	return "leave it out with " + r.rangeFlags(those(rest, func(area cells.Range) bool { return area.Top <= min(area.Bottom, last) })...)
}
