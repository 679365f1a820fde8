package orderfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

const (
	maxListed = 50        // errors that are shown in full
	mostCells = 4_000_000 // of a list, that hold something
)

// reader is one reading of one file.
type reader struct {
	File
	Options
	role    role
	history bool // the orders say when they came
	words   vocabulary.Vocabulary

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
	faults        []string
}

// remark is something to be said once about several rows.
type remark struct {
	one, many string
	places    []string
}

func newReader(file File, options Options, role role) (*reader, error) {
	words, err := vocabulary.New()
	r := &reader{File: file, Options: options, role: role, words: words, noted: map[string]bool{}, forbidding: map[string]bool{}, stacked: map[string]int{}}
	return r, errors.Join(err, options.validate())
}

func (r *reader) cellOptions(rate func(cells.Sheet) int, most int) cells.Options {
	return cells.Options{Encoding: r.Encoding, MostCells: most, Rate: rate, Note: func(text string) { r.note("%s", text) }}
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

func (r *reader) note(format string, args ...any) {
	text := r.Name + ": " + fmt.Sprintf(format, args...)
	if r.Note != nil && !r.noted[text] {
		r.noted[text] = true
		r.Note(text)
	}
}

// remark notes a row, in one sentence with all others of its kind.
func (r *reader) remark(place, one, many string) {
	i := slices.IndexFunc(r.toSay, func(known remark) bool { return known.one == one })
	if i < 0 {
		i = len(r.toSay)
		r.toSay = append(r.toSay, remark{one: one, many: many})
	}
	r.toSay[i].places = append(r.toSay[i].places, place)
}

func (r *reader) sayRemarks() {
	for _, remark := range r.toSay {
		if places := slices.Compact(remark.places); len(places) == 1 {
			r.note("%s %s", places[0], remark.one)
		} else {
			r.note("%s %s", listed(places), remark.many)
		}
	}
}

// listed joins the first of some names, and counts the rest.
func listed(names []string) string {
	const most = 8
	last := len(names) - 1
	switch {
	case len(names) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-(most-1))
	case last > 0:
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

func (r *reader) fault(place string, err error) {
	r.faults = append(r.faults, fmt.Sprintf("%s, %s: %v", r.Name, place, err))
}

// err returns all of the file's faults as one error, a line each.
func (r *reader) err() error {
	switch n := len(r.faults); {
	case n == 0:
		return nil
	case n == 1:
		return errors.New(r.faults[0])
	case n > maxListed:
		return fmt.Errorf("%d errors:\n%s\nand %d more", n, strings.Join(r.faults[:maxListed], "\n"), n-maxListed)
	default:
		return fmt.Errorf("%d errors:\n%s", n, strings.Join(r.faults, "\n"))
	}
}
