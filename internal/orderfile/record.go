package orderfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"linectl/glass"
)

// record is a row as it is read. Its faults go to the file's list.
type record struct {
	*list
	row
	failed bool
}

func (l *list) record(r row) *record {
	rec := &record{list: l, row: r}
	if n := len(l.header.cells); n > 0 && n < len(r.cells) && slices.ContainsFunc(r.cells[n:], func(c cell) bool { return c.text != "" }) {
		rec.fail("", fmt.Errorf("it has %d cells and the header %d: put quotes around a value that holds the separator", len(r.cells), n))
	}
	return rec
}

func (r *record) text(f field) string { return r.cell(r.row, f).text }

func (r *record) fail(f field, err error) {
	if err == nil {
		return
	}
	place := r.place
	if col, found := r.columns[f]; found && strings.HasPrefix(place, "entry") { // JSON has keys, not columns.
		place += fmt.Sprintf(", %q", col.header)
	} else if found {
		place += fmt.Sprintf(", column %d (%s)", col.index+1, f)
	}
	r.failed = true
	r.fault(place, err)
}

func (r *record) size() glass.Size {
	if r.has(widthField) && r.has(lengthField) {
		return glass.Size{Width: r.length(widthField), Length: r.length(lengthField)}
	}
	var size glass.Size
	text, err := r.measure(sizeField)
	if err == nil {
		size, err = glass.ParseSize(text, r.Unit)
	}
	r.fail(sizeField, cmp.Or(err, size.Validate()))
	return size
}

func (r *record) length(f field) glass.Length {
	var length glass.Length
	text, err := r.measure(f)
	if err == nil {
		if length, err = glass.ParseLength(text, r.Unit); err == nil && length == 0 {
			err = errors.New("it is zero")
		}
	}
	r.fail(f, err)
	return length
}

// measure returns a cell with plain numbers, and with its unit if the row or the
// header gives one.
func (r *record) measure(f field) (string, error) {
	text, err := r.plain(r.cell(r.row, f))
	if err != nil {
		return "", err
	}
	if text == "" {
		return "", errors.New("it is empty")
	}
	if !strings.ContainsAny(text[len(text)-1:], "0123456789") && !strings.ContainsAny(text, "¼½¾⅛⅜⅝⅞") || strings.ContainsAny(text, `'"′″’”`) {
		return text, nil
	}
	unit := cmp.Or(r.columns[f].unit, r.columns[widthField].unit, r.columns[lengthField].unit)
	if named := r.text(unitField); named != "" {
		unit = unitNamed(strings.ToLower(named))
		if unit == "" {
			return "", fmt.Errorf("unit %q is unknown: use mm, cm, m or in, or --column unit=none", named)
		}
	}
	if !slices.Contains([]string{"mm", "cm", "m", "in", "ft"}, unit) {
		return text, nil
	}
	return text + " " + unit, nil
}
