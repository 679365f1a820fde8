// Package layouts remembers how to read the order files of each source, and knows those files by their header.
package layouts

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"linectl/glass"
	"linectl/internal/orderfile"
	"linectl/internal/orderfile/cells"
)

// layout is the text file of one source. Most of its keys are the flags of the same names.
type layout struct {
	name string

	Header    []string `toml:"header,omitempty"`     // by column, from the first
	HeaderRow int      `toml:"header-row,omitempty"` // if a range counts on it
	FileName  string   `toml:"file-name,omitempty"`  // a pattern, as "erp-*.csv"

	Sheets        []string          `toml:"sheet,omitempty"`
	AllSheets     bool              `toml:"all-sheets,omitempty"`
	Ranges        []string          `toml:"range,omitempty"`
	OneList       bool              `toml:"one-list,omitempty"`
	AllLists      bool              `toml:"all-lists,omitempty"`
	Units         glass.Unit        `toml:"units,omitempty"`
	FileUnits     glass.Unit        `toml:"file-units,omitempty"`
	Decimal       string            `toml:"decimal,omitempty"`
	Dates         string            `toml:"dates,omitempty"`
	Encoding      string            `toml:"encoding,omitempty"`
	Glass         string            `toml:"glass,omitempty"`
	Titles        string            `toml:"titles,omitempty"`
	EmptyGlass    string            `toml:"empty-glass,omitempty"`
	Marked        string            `toml:"marked-rows,omitempty"`
	NumberRepeats bool              `toml:"number-repeats,omitempty"`
	Rotate        bool              `toml:"rotate,omitempty"`
	Columns       map[string]string `toml:"column,omitempty"`
}

// layoutOf returns all that a request says, and what its file has shown.
func layoutOf(r Request, read orderfile.Reading) layout {
	l := layout{
		Header: textsOf(read.Header), Sheets: r.Sheets, AllSheets: r.AllSheets, Ranges: r.Ranges, OneList: r.OneList, AllLists: r.AllLists,
		FileUnits: r.FileUnit, Decimal: read.Decimal, Dates: read.Dates, Encoding: r.Encoding, Glass: r.Glass, Titles: r.Titles,
		EmptyGlass: r.EmptyGlass, Marked: r.Marked, NumberRepeats: r.NumberRepeats, Rotate: r.Rotate, Columns: r.Columns,
	}
	if r.UnitGiven && r.FileUnit == "" {
		l.Units = r.Unit
	}
	return l
}

// fill returns a request with the layout's word wherever it has none of its own.
func (l layout) fill(r Request) Request {
	if len(r.Sheets) == 0 && !r.AllSheets {
		r.Sheets, r.AllSheets = l.Sheets, l.AllSheets
	}
	if len(r.Ranges) == 0 {
		r.Ranges, r.OneList = l.Ranges, l.OneList
	}
	if l.Units != "" {
		r.Unit, r.UnitGiven = l.Units, true
	}
	r.FileUnit = cmp.Or(r.FileUnit, l.FileUnits)
	r.Decimal = cmp.Or(r.Decimal, l.Decimal)
	r.Dates = cmp.Or(r.Dates, l.Dates)
	r.Encoding = cmp.Or(r.Encoding, l.Encoding)
	r.Glass = cmp.Or(r.Glass, l.Glass)
	r.Titles = cmp.Or(r.Titles, l.Titles)
	r.EmptyGlass = cmp.Or(r.EmptyGlass, l.EmptyGlass)
	r.Marked = cmp.Or(r.Marked, l.Marked)
	r.AllLists = r.AllLists || l.AllLists
	r.NumberRepeats = r.NumberRepeats || l.NumberRepeats
	r.Rotate = r.Rotate || l.Rotate
	columns := map[string]string{}
	given := slices.Collect(maps.Values(r.Columns))
	for field, column := range l.Columns {
		if column == "none" || !slices.Contains(given, column) {
			columns[field] = column
		}
	}
	maps.Copy(columns, r.Columns)
	r.Columns = columns
	return r
}

func textsOf(header cells.Row) (texts []string) {
	for _, c := range header.Cells {
		texts = append(texts, make([]string, int(c.Column)-len(texts))...)
		texts = append(texts, c.Text)
	}
	return texts
}

// heads reports whether a row has each of the layout's headers, in its column.
func (l layout) heads(row cells.Row) bool {
	for column, text := range l.Header {
		if text != "" && !strings.EqualFold(row.At(column).Text, text) {
			return false
		}
	}
	return len(l.Header) > 0
}
