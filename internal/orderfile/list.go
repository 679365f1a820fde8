package orderfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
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
	l.takeUnits()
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
			measure := sizeField
			if l.has(widthField) {
				measure = widthField
			}
			if first := l.cell(header, measure).text; strings.IndexAny(first, "0123456789") == 0 {
				l.header.cells = nil
				l.rows = t.rows[y:] // Numbered columns and no header.
			}
			best = l
			sheet = t.sheet
			err = t.err
			if len(l.columns) > 1 {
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

func (l *list) cell(r row, f field) cell {
	if col, found := l.columns[f]; found && col.index < len(r.cells) {
		return r.cells[col.index]
	}
	return cell{}
}

// takeUnits reads a row of units under the header, if there is one.
func (l *list) takeUnits() {
	if len(l.rows) == 0 {
		return
	}
	units := map[field]string{}
	for f := range l.columns {
		text := l.cell(l.rows[0], f).text
		if strings.ContainsAny(text, "0123456789") {
			return
		}
		units[f] = unitNamed(folded(text))
	}
	dashes := l.cell(l.rows[0], widthField).text == "-" && strings.Trim(l.cell(l.rows[0], idField).text, "-") == ""
	if units[widthField]+units[sizeField] == "" && !dashes {
		return
	}
	for f, col := range l.columns {
		col.unit = cmp.Or(units[f], col.unit)
		l.columns[f] = col
	}
	l.rows = l.rows[1:]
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
			kept = append(kept, r)
			sum += quantity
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
				counts = counts && isNumber(r.cells[col.index].text)
				filled = true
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
