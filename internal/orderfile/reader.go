package orderfile

import (
	"errors"
	"fmt"
	"slices"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// mostCells is how many cells of a list may hold something.
const mostCells = 4_000_000

// reader is one reading of one file.
type reader struct {
	File
	Options
	role    role
	history bool // the orders say when they came
	words   vocabulary.Vocabulary
	ranges  []cells.Range

	severalSheets bool
	bookUnit      measure // from a sheet of settings
	listsStock    bool    // beside the orders
	records       []*record
	units         []measure // that the sizes are in
	reading       Reading
	toSay         []remark
	noted         map[string]bool
	forbidding    map[string]bool // remarks, by whether they forbid turning
	stacked       map[string]int  // rows so far, by stack
	faults        []*fault
	kinds         map[string]*fault
}

func newReader(file File, options Options, role role) (*reader, error) {
	words, err := vocabulary.New()
	r := &reader{File: file, Options: options, role: role, words: words, noted: map[string]bool{}, forbidding: map[string]bool{}, stacked: map[string]int{}, kinds: map[string]*fault{}}
	return r, errors.Join(err, options.validate(), r.parseRanges())
}

func (r *reader) cellOptions(rate func(cells.Sheet) int, most int) cells.Options {
	return cells.Options{Encoding: r.Encoding, MostCells: most, Rate: rate, Note: func(text string) { r.note("%s", text) }}
}

// Sheets returns the cells of a file, as a list of orders is read from them.
func Sheets(file File, options Options) ([]cells.Sheet, error) {
	options.Note = nil
	r, err := newReader(file, options, ordersRole)
	if err != nil {
		return nil, err
	}
	return cells.Read(r.Data, r.cellOptions(r.rate, mostCells))
}

// readRecords goes from the file to its records, and settles how they write numbers and dates.
func (r *reader) readRecords() error {
	sheets, err := cells.Read(r.Data, r.cellOptions(r.rate, mostCells))
	if err != nil {
		return fmt.Errorf("%s: %w", r.Name, err)
	}
	tables, err := r.chooseTables(sheets)
	if err != nil {
		return fmt.Errorf("%s: %w", r.Name, err)
	}
	r.severalSheets = len(sheetNames(tables)) > 1
	for _, t := range tables {
		r.assign(t)
	}
	r.reading.addColumns(tables[0])
	if err := r.err(); err != nil {
		return err
	}
	var sections []*section
	for _, t := range tables {
		sections = append(sections, r.sift(t)...)
	}
	r.readTitles(sections)
	r.settleDecimal()
	r.settleDates()
	r.settleGlass()
	r.doubtLists()
	r.reading.Decimal, r.reading.Dates = r.Decimal, r.Dates
	if len(r.records) == 0 && len(r.faults) == 0 {
		r.sayRemarks()
		return fmt.Errorf("%s: it has a header and no %s", r.Name, r.role)
	}
	return nil
}

// flag returns the flag that reaches the file which is being read.
func (r *reader) flag(name string) string {
	switch {
	case r.role == stockRole:
		return "--stock-" + name
	case name == "units":
		return "--file-units"
	}
	return "--" + name
}

func (r *reader) place(sheet *cells.Sheet, row cells.Row) string {
	if r.severalSheets {
		return fmt.Sprintf("%s of %q", sheet.Place(row), sheet.Name)
	}
	return sheet.Place(row)
}

// those returns the things that pass a test.
func those[T any](things []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(things), func(thing T) bool { return !test(thing) })
}
