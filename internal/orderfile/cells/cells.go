// Package cells turns a file into sheets of cells: text with any separator, JSON, or an
// xlsx workbook. It keeps what a person would see in them, and knows nothing of glass.
package cells

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// MaxRows is the longest sheet that is read, well above real use.
const MaxRows = 100_000

// Kind is how a cell's text came to be.
type Kind uint8

// The kinds of cell.
const (
	Text       Kind = iota
	Number          // so its point is a decimal point, whatever the locale
	Failed          // a formula's error, such as #REF!
	Uncomputed      // a formula whose result was not saved
)

// Origin is where a cell has its value from.
type Origin uint8

// All cells of a merged range hold its value.
const (
	Own Origin = iota
	FromLeft
	FromAbove
)

// Cell is a value with its edges trimmed. The zero Cell is empty.
type Cell struct {
	Text   string
	Format *Format // nil for the general one
	Column int32   // from 0
	Kind   Kind
	Origin Origin
	Struck bool
}

// Trim takes spaces and invisible marks off the edges of some text.
func Trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// Row is the cells of a row that hold something, from the left.
type Row struct {
	Number int // from 1; 0 for JSON's keys and settings
	Cells  []Cell
	Length int // of a row of text, counting its empty cells
	Hidden bool
	// Outside marks a row beyond the range that is read. It may be a title or a header, and is no order.
	Outside bool
}

// At returns the cell in a column.
func (r Row) At(column int) Cell {
	i, found := r.find(column)
	if !found {
		return Cell{}
	}
	return r.Cells[i]
}

func (r Row) find(column int) (int, bool) {
	return slices.BinarySearchFunc(r.Cells, column, func(c Cell, column int) int { return cmp.Compare(int(c.Column), column) })
}

// Between returns the part of a row from one column up to another.
func (r Row) Between(first, end int) Row {
	from, _ := r.find(first)
	to, _ := r.find(end)
	r.Cells = r.Cells[from:to]
	r.Length = 0
	return r
}

// Texts returns what a row says, a merged cell once.
func (r Row) Texts() []string {
	var texts []string
	for _, c := range r.Cells {
		if c.Origin == Own {
			texts = append(texts, c.Text)
		}
	}
	return texts
}

// Source is the kind of file that a sheet is from.
type Source uint8

// The sources.
const (
	Separated Source = iota
	Spaced           // text in which an empty cell leaves no trace
	JSON
	Workbook
)

// Sheet is a worksheet, a list in JSON, or all of a text. It has no empty rows.
type Sheet struct {
	Name      string
	Source    Source
	Separator rune // of Separated text
	Rows      []Row
	Hidden    bool
	Aside     bool // a single JSON object, in a file that has lists too
	From1904  bool // its dates count days from 1904
}

// Place names a row for a message.
func (s *Sheet) Place(row Row) string {
	switch {
	case s.Source != JSON:
		return fmt.Sprintf("row %d", row.Number)
	case row.Number == 0:
		return "the keys"
	}
	return fmt.Sprintf("entry %d", row.Number)
}

// limitError says that a file is sound, but too large.
type limitError struct {
	most int
	what string
}

func (e limitError) Error() string {
	return fmt.Sprintf("it is past the limit of %d %s: split it", e.most, e.what)
}

// budget counts what a file has made so far, since a small one can unpack to a vast one.
type budget struct{ cells, most int }

func (b *budget) add(sheet *Sheet, row Row) error {
	if len(row.Cells) == 0 {
		return nil
	}
	if len(sheet.Rows) > MaxRows {
		return limitError{MaxRows, "rows"}
	}
	sheet.Rows = append(sheet.Rows, row)
	return b.spend(len(row.Cells))
}

func (b *budget) spend(cells int) error {
	b.cells += cells
	if b.cells > b.most {
		return limitError{b.most, "cells"}
	}
	return nil
}

// Options say how to read a file.
type Options struct {
	Encoding  string // of text that is not Unicode
	MostCells int    // that hold something
	// Rate says how well the first rows of a text are split. Of the separators that the
	// text has, the first with the highest rating is taken.
	Rate func(Sheet) int
	Note func(text string)
}

// Read returns the sheets of a file. Its content tells its format.
func Read(data []byte, options Options) ([]Sheet, error) {
	spent := budget{most: options.MostCells}
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return readWorkbook(data, spent)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("it is an .xls workbook, or one with a password, which is not read: save it as .xlsx or CSV")
	}
	text, err := decode(data, options)
	if err != nil {
		return nil, err
	}
	if isJSON(text) {
		return readJSON(text, spent)
	}
	sheet, err := readText(text, options.Rate, spent)
	return []Sheet{sheet}, err
}
