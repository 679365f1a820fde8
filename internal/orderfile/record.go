package orderfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"linectl/glass"
	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// record is a row that lists an order or some stock. Its faults go to the reader's list.
type record struct {
	*reader
	table   *table
	fields  map[Field]column
	section *section
	row     cells.Row

	above *record // in its section

	failed bool
	glass  Glass
	bare   []glass.Length // its sides that have no unit
	stated measure        // of the others
}

func (r *record) has(f Field) bool { return r.table.has(f) }

func (r *record) cell(f Field) cells.Cell { return r.table.cell(r.row, f) }

func (r *record) place() string { return r.reader.place(r.table.sheet, r.row) }

// text returns a cell as it is shown.
func (r *record) text(f Field) string { return r.cell(f).Shown() }

func (r *record) fail(f Field, err error) {
	if err == nil {
		return
	}
	place := r.place()
	if col, found := r.fields[f]; found && r.table.sheet.Source == cells.JSON { // It has keys, not columns.
		place += fmt.Sprintf(", %q", col.header)
	} else if found {
		place += fmt.Sprintf(", column %d (%s)", col.index+1, f)
	}
	r.failed = true
	r.fault(place, err)
}

// checkLength refuses a row of text whose cells may have slipped into the wrong columns.
func (r *record) checkLength() {
	n := r.table.row.Length
	if r.table.height == 0 || n == 0 {
		return
	}
	if r.table.sheet.Source == cells.Spaced && r.row.Length < n {
		r.fail("", fmt.Errorf("it has %d cells and the header %d: part the columns with commas, so that an empty one shows", r.row.Length, n))
	}
	beyond := r.row.Between(n, r.row.Length).Texts()
	if len(beyond) == 0 {
		return
	}
	// Where spaces part the columns, a name at the end may have some too.
	if r.table.sheet.Source == cells.Spaced && r.has(idField) && r.fields[idField].index == n-1 && !startsWithDigit(r.cell(idField).Text) {
		return
	}
	// A slip would have put text where the last figure belongs, so this is a remark.
	endsInFigure := slices.ContainsFunc([]Field{widthField, lengthField, sizeField, quantityField}, func(f Field) bool { return r.has(f) && r.fields[f].index == n-1 })
	if endsInFigure && !startsWithDigit(beyond[0]) {
		return
	}
	advice := "put quotes around a value that holds the separator, or give the last column a header"
	if rows := r.table.rows; len(rows) > 1 && rows[0].Length == rows[len(rows)-1].Length && rows[0].Length > n {
		advice += ". If that column does not count, give " + r.rangeFlags(cells.Range{Top: 1, Bottom: cells.Open, Right: n - 1})
	}
	r.fail("", fmt.Errorf("it has %d cells and the header %d: %s", r.row.Length, n, advice))
}

// checkCells refuses formulas that have no value, and numbers of another kind than their field.
func (r *record) checkCells() {
	for _, f := range Fields() {
		switch c := r.cell(f); c.Kind {
		case cells.Uncomputed:
			r.fail(f, errors.New("it is a formula whose result was not saved: open the workbook in a spreadsheet program, and save it again"))
		case cells.Failed:
			r.fail(f, fmt.Errorf("its formula gives the error %.20s: mend it, or type the value", c.Text))
		case cells.Number:
			r.fail(f, r.contradiction(f, c.Format))
		}
	}
}

// copyDittos fills in the cells that say "as above".
func (r *record) copyDittos() {
	for i, c := range r.row.Cells {
		const longest = 8
		if c.Kind != cells.Text || len(c.Text) > longest || hasDigit(c.Text) {
			continue
		}
		isMark := strings.Trim(c.Text, `"'〃”„,- `) == "" && strings.ContainsAny(c.Text, `"'〃”„`)
		index := int(c.Column)
		copies := func(f Field) bool { return r.has(f) && r.fields[f].index == index }
		if slices.ContainsFunc([]Field{glassField, thicknessField, finishField, dueField, customerField}, copies) && (isMark || r.words.Is(vocabulary.Fold(c.Text), "ditto")) {
			r.row.Cells[i] = r.above.row.At(index)
			r.row.Cells[i].Column = c.Column
		}
	}
}

// remarks returns the text of a record that is in no field.
func (r *record) remarks() []string {
	var remarks []string
	for _, col := range r.table.unused {
		if c := r.row.At(col.index); c.Kind == cells.Text && c.Text != "" && !isNumber(c.Text) {
			remarks = append(remarks, c.Text)
		}
	}
	return remarks
}

func (r *record) yes(f Field) bool {
	words := vocabulary.Fold(r.cell(f).Text)
	if !r.words.Is(words, "yes", "no") {
		r.fail(f, fmt.Errorf("%.40q is neither yes nor no: write one of them, or give %s %s=none", r.text(f), r.flag("column"), f))
	}
	return r.words.Is(words, "yes")
}
