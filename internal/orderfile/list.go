package orderfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"linectl/glass"
)

// list is the rows of a file under its header.
type list struct {
	*reader
	layout
	header row
	rows   []row
}

// titleRows is how far down a header is looked for.
const titleRows = 40

// openList finds the header of a file, and settles how it writes numbers and dates.
func openList(file File, options Options) (*list, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	r := &reader{File: file, Options: options}
	l, err := r.findList()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	for _, err := range l.layout.faults {
		r.fault(l.header.place, err)
	}
	l.dropFurniture()
	l.checkUnknown()
	l.settleDecimal()
	l.settleDates()
	return l, r.err()
}

func (r *reader) findList() (*list, error) {
	tables, err := r.tables()
	if err != nil {
		return nil, err
	}
	var best *list
	var sheet string
	for _, t := range tables {
		for y, header := range t.rows[:min(len(t.rows), titleRows)] {
			l := &list{r, r.recognise(header.cells), header, t.rows[y+1:]}
			// A title such as "Size: large" is no header if a fuller one follows.
			if !l.sized() || best != nil && t.sheet == sheet && len(l.columns) <= len(best.columns) {
				continue
			}
			if best != nil && t.sheet != sheet {
				return nil, fmt.Errorf("sheets %q and %q both hold a list: say which with --sheet", sheet, t.sheet)
			}
			if first := l.cell(header, cmp.Or(l.either(widthField), sizeField)).text; strings.IndexAny(first, "0123456789") == 0 {
				l.header.cells, l.rows = nil, t.rows[y:] // Numbered columns and no header.
			}
			if best, sheet, err = l, t.sheet, t.err; len(l.columns) > 1 {
				break
			}
		}
	}
	switch {
	case best != nil:
		return best, err
	case tables[0].err != nil:
		return nil, tables[0].err
	case len(tables[0].rows) == 0:
		return nil, errors.New("it is empty")
	}
	var first []string
	for _, c := range tables[0].rows[0].cells {
		first = append(first, c.text)
	}
	return nil, fmt.Errorf("no header names a width and a length; it starts with %.80q. "+
		"Add a header, or name the columns: --column width=NAME --column length=NAME (or their numbers)", strings.Join(first, ","))
}

func (l *list) either(f field) field {
	if l.has(f) {
		return f
	}
	return ""
}

func (l *list) cell(r row, f field) cell {
	if col, found := l.columns[f]; found && col.index < len(r.cells) {
		return r.cells[col.index]
	}
	return cell{}
}

// dropFurniture takes out totals, comments and a header repeated on each page.
func (l *list) dropFurniture() {
	var kept []row
	var sum int
	for y, r := range l.rows {
		filled := slices.DeleteFunc(slices.Clone(r.cells), func(c cell) bool { return c.text == "" })
		label := folded(filled[0].text)
		total := slices.Contains(strings.Fields("total totals subtotal grandtotal sum summe gesamt gesamtsumme zwischensumme suma totale totaal"), label)
		sizeless := l.cell(r, widthField).text+l.cell(r, lengthField).text+l.cell(r, sizeField).text == ""
		sizeless = sizeless || total && slices.Contains([]cell{l.cell(r, widthField), l.cell(r, lengthField), l.cell(r, sizeField)}, filled[0])
		quantity, _ := strconv.Atoi(l.cell(r, quantityField).text)
		addsUp := y == len(l.rows)-1 && quantity == sum && y > 0
		switch {
		case slices.Equal(r.cells, l.header.cells), len(filled) == 1 && strings.HasPrefix(filled[0].text, "#"):
		case total && (sizeless || addsUp), addsUp && sum > 0 && sizeless && l.cell(r, idField).text == "":
			l.note("%s is a total, and left out", r.place)
		default:
			kept, sum = append(kept, r), sum+quantity
		}
	}
	l.rows = kept
}

// checkUnknown keeps a quantity under an unusual header from being read as 1.
func (l *list) checkUnknown() {
	for _, col := range l.unknown {
		counts, filled := true, false
		for _, r := range l.rows {
			if col.index < len(r.cells) && r.cells[col.index].text != "" {
				counts, filled = counts && isNumber(r.cells[col.index].text), true
			}
		}
		switch {
		case !filled:
		case counts && !l.has(quantityField) && l.Columns[string(quantityField)] == "":
			l.fault(l.header.place, fmt.Errorf("column %d (%q) holds whole numbers and none is the quantity: give --column quantity=%d, or --column quantity=none",
				col.index+1, col.header, col.index+1))
		case l.header.cells != nil:
			l.note("column %d (%q) is not used", col.index+1, col.header)
		}
	}
}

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
	if col, found := r.columns[f]; found {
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
		if unit = unitNamed(strings.ToLower(named)); unit == "" {
			return "", fmt.Errorf("unit %q is unknown: use mm, cm, m or in, or --column unit=none", named)
		}
	}
	if !slices.Contains([]string{"mm", "cm", "m", "in", "ft"}, unit) {
		return text, nil
	}
	return text + " " + unit, nil
}
