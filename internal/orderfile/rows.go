package orderfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// Compiled once and never changed.
var (
	looksLikeSize = regexp.MustCompile(`[\d０-９¼½¾⅛⅜⅝⅞]\s*(?:["'″”]|\p{L}{1,4})?\s*(?:[xX×*хХ]|\bby\b)\s*[\d０-９]`)
	unsplit       = regexp.MustCompile(`\d\d"?\s*[;,|\t]\s*"?\d\d|^\S* +\d{3,4} +\d{3,4}(?: +\d{1,2})?$`)
)

// sieve parts a table's orders from its titles, totals and empty form rows.
type sieve struct {
	*reader
	*table
	sections []*section
	// The quantities since the last total, and in all.
	subtotal, total float64
	cancelling      map[string]bool // remarks, by whether they cancel their row
	plain           bool            // some row of sizes does not start with #
	ticked          *bool           // the enabled column has no written no; nil until that is needed
}

// sift adds a table's records to the reader's, and returns its sections.
func (r *reader) sift(t *table) []*section {
	s := sieve{reader: r, table: t, sections: []*section{{table: t}}, cancelling: map[string]bool{}}
	s.plain = slices.ContainsFunc(t.rows, func(row cells.Row) bool { return measured(row, t.measuring()) && !commentedOut(row) })
	for _, title := range t.titles {
		if holdsTwoSides(title) && !isComment(title) && !r.words.Has(vocabulary.Fold(title.Cells[0].Text), "size", "stock") && t.has(widthField) && startsWithDigit(t.cell(title, widthField).Text) && startsWithDigit(t.cell(title, lengthField).Text) {
			r.fault(r.place(t.sheet, title), errors.New("it has a size, and stands above the header: move it below or, if it is no order, "+r.leaveOut(t, title)))
		}
		s.addTitle(title)
	}
	for y, row := range t.rows {
		s.take(row, t.rows[y+1:])
	}
	return s.sections
}

func (t *table) cell(row cells.Row, f Field) cells.Cell {
	if col, found := t.fields[f]; found {
		return col.cell(row)
	}
	return cells.Cell{}
}

func (t *table) sizeCells(row cells.Row) []cells.Cell {
	if t.has(sizeField) {
		return []cells.Cell{t.cell(row, sizeField)}
	}
	return []cells.Cell{t.cell(row, widthField), t.cell(row, lengthField)}
}

func (s *sieve) addTitle(row cells.Row) {
	if last := s.sections[len(s.sections)-1]; len(last.records) > 0 {
		s.sections = append(s.sections, &section{table: s.table})
	}
	last := s.sections[len(s.sections)-1]
	last.titles = append(last.titles, row)
}

// isBlank reports a cell that says nothing, as in a form's unused rows.
func isBlank(c cells.Cell) bool {
	return c.Origin == cells.FromLeft || strings.Trim(c.Text, "0.,-–—_/: x") == ""
}

func (s *sieve) take(row cells.Row, below []cells.Row) {
	place := s.place(s.sheet, row)
	sides := s.sizeCells(row)
	quantity := s.cell(row, quantityField)
	count := leadingNumber(quantity.Text)
	counts := quantity.Origin != cells.FromLeft && count > 0 && s.looksLikeCount(quantity.Text)
	sized := !slices.ContainsFunc(sides, func(c cells.Cell) bool { return isBlank(c) || !hasDigit(c.Text) && !isBroken(c) })
	switch {
	case len(row.Texts()) == 0:
	case row.Outside:
		s.addTitle(row)
	case s.isTotal(row, sized, len(below) == 0):
		s.remark(place, "is a total, and left out", "are totals, and left out")
		if counts && count != s.subtotal && count != s.total {
			s.note("%s gives a total of %s, but the rows above it add up to %v", place, quantity.Text, s.total)
		}
		s.subtotal = 0
	case s.continues(row):
		s.remark(place, "goes on with the order above it", "go on with the orders above them")
	case s.roles != nil && sized && s.roleOf(row.At(s.roles.index).Text) != s.reader.role:
		s.remark(place, "does not list "+string(s.reader.role)+", and is left out", "do not list "+string(s.reader.role)+", and are left out")
	case sized:
		s.addRecord(row)
	case isComment(row):
		s.addTitle(row)
	case quantity.Origin == cells.Own && isBlank(quantity) && hasDigit(quantity.Text) && s.reader.role == ordersRole:
		s.remark(place, "has no size and a quantity of 0, and is left out", "have no size and a quantity of 0, and are left out")
	case counts && !s.isFooter(row), s.halfSized(row):
		s.addRecord(row) // Which will say what it lacks.
	case s.heads(row) && len(below) > 0 && measured(below[0], s.measuring()):
		s.fault(place, fmt.Errorf("it looks like the header of another list: read that by itself, with %s and %s; or, if its columns are as above, %s",
			s.flag("range"), s.flag("column"), s.leaveOut(s.table, row)))
	case s.hidesOrder(row):
		s.fault(place, errors.New("it looks like an order, but is not in the header's columns: put it there or, if it is none, "+s.leaveOut(s.table, row)))
	case !slices.ContainsFunc(row.Cells, isWriting):
		s.remark(place, "is an unused row of the form", "are unused rows of the form")
	default:
		s.addTitle(row)
		s.remark(place, "has no size, and is taken for a title or a remark", "have no size, and are taken for titles or remarks")
	}
}

// isWriting reports a cell that holds more than a form's own numbering.
func isWriting(c cells.Cell) bool {
	return !isBlank(c) && !isBroken(c) && !isNumber(strings.TrimSuffix(c.Text, "."))
}

// isComment reports a row that starts with #, unless that begins an order's number.
func isComment(row cells.Row) bool {
	return row.Cells[0].Kind == cells.Text && strings.HasPrefix(row.Cells[0].Text, "#") && (len(row.Cells) == 1 || !startsWithDigit(row.Cells[0].Text[1:]))
}

func (s *sieve) isTotal(row cells.Row, sized, last bool) bool {
	count := leadingNumber(s.cell(row, quantityField).Text)
	addsUp := count > 0 && (count == s.total || count == s.subtotal)
	if sized { // A careless total adds up the sides too.
		return last && addsUp && (s.words.Is(vocabulary.Fold(row.Texts()[0]), "total") || s.sumsWidths(row))
	}
	labelled := slices.ContainsFunc(row.Texts(), func(text string) bool { return s.words.Has(vocabulary.Fold(text), "total") })
	empty := !slices.ContainsFunc(s.sizeCells(row), func(c cells.Cell) bool { return c.Text != "" })
	return labelled && !s.hidesOrder(row) || addsUp && empty && s.cell(row, idField).Text == ""
}

func (s *sieve) sumsWidths(row cells.Row) bool {
	var sum float64
	above := s.sections[len(s.sections)-1].records
	for _, rec := range above {
		sum += leadingNumber(rec.text(widthField))
	}
	unnamed := s.has(idField) && s.cell(row, idField).Text == ""
	return unnamed && len(above) > 1 && sum > 0 && sum == leadingNumber(s.cell(row, widthField).Text)
}

// continues reports the second line of an order whose cells are merged over both.
func (s *sieve) continues(row cells.Row) bool {
	for _, f := range []Field{widthField, lengthField, sizeField, quantityField} {
		if s.has(f) && s.cell(row, f).Origin != cells.FromAbove {
			return false
		}
	}
	return !slices.ContainsFunc([]Field{idField, glassField, thicknessField}, func(f Field) bool {
		return s.cell(row, f).Text != "" && s.cell(row, f).Origin == cells.Own
	})
}

// isFooter reports a row such as "Date: | 3 April".
func (s *sieve) isFooter(row cells.Row) bool {
	first := row.Texts()[0]
	return strings.HasSuffix(first, ":") || s.words.Is(vocabulary.Fold(first), "aside")
}

// halfSized reports a row that is meant for an order, though its size is not all there.
func (s *sieve) halfSized(row cells.Row) bool {
	sides := s.sizeCells(row)
	figured := slices.ContainsFunc(sides, func(c cells.Cell) bool { return !isBlank(c) && (startsWithDigit(c.Text) || isBroken(c)) })
	filled := len(row.Texts()) > 1 && !slices.ContainsFunc(sides, isBlank)
	// A title may start with a figure, as "4 mm clear" does.
	title := len(row.Texts()) == 1 && (s.glassWords(row.Texts()[0]) != "" || len(vocabulary.Fold(row.Texts()[0])) > 2)
	return s.sheet.Source == cells.JSON || !s.isFooter(row) && !title && (figured || filled && !s.has(quantityField))
}

// heads reports a row that has words where the sizes and the quantity belong.
func (s *sieve) heads(row cells.Row) bool {
	return !slices.ContainsFunc(append(s.sizeCells(row), s.cell(row, quantityField)), func(c cells.Cell) bool { return isBlank(c) || s.unitNamed(vocabulary.Fold(c.Text)) != "" })
}

func (s *sieve) hidesOrder(row cells.Row) bool {
	texts := row.Texts()
	if slices.ContainsFunc(texts, looksLikeSize.MatchString) {
		return true
	}
	if s.isFooter(row) || s.words.Has(vocabulary.Fold(strings.Join(texts, " ")), "total", "aside") {
		return false
	}
	return holdsTwoSides(row) || len(texts) == 1 && unsplit.MatchString(texts[0])
}

func (s *sieve) addRecord(row cells.Row) {
	count := leadingNumber(s.cell(row, quantityField).Text)
	s.subtotal += count
	s.total += count
	section := s.sections[len(s.sections)-1]
	rec := &record{reader: s.reader, table: s.table, fields: s.fields, row: row, section: section}
	if len(section.records) > 0 {
		rec.above = section.records[len(section.records)-1]
		rec.copyDittos()
	}
	// A row that is switched off still shows the glass of those under it.
	section.records = append(section.records, rec)
	if s.switchedOff(rec) {
		return
	}
	rec.checkLength()
	if s.cell(row, quantityField).Origin == cells.FromAbove {
		s.remark(rec.place(), "shares a merged quantity, and gets all of it too", "share merged quantities, and each gets all of its own")
	}
	s.records = append(s.records, rec)
}
