package cells

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	maxColumns = 16_384
	// A spreadsheet shows 15 digits, and saves 17 with the noise of binary fractions.
	shownDigits = 15
)

type cellXML struct {
	Address string    `xml:"r,attr"`
	Type    string    `xml:"t,attr"`
	Style   int       `xml:"s,attr"`
	Formula *string   `xml:"f"`
	Value   *string   `xml:"v"`
	Inline  stringXML `xml:"is"`
}

// position is a cell's place. Rows count from 1 and columns from 0.
type position struct{ row, column int }

func parseAddress(address string) (position, error) {
	digits := strings.TrimLeft(address, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	column := columnNumber(strings.TrimSuffix(address, digits))
	row, err := strconv.Atoi(digits)
	if err != nil || row < 1 || column < 1 || column > maxColumns {
		return position{}, fmt.Errorf("%.20q is no cell's address", address)
	}
	return position{row, column - 1}, nil
}

// worksheet is a sheet as it is being read. Rows and cells need not say where they are.
type worksheet struct {
	*workbook
	sheet  *Sheet
	row    Row
	column int // of the next cell
	merges []string
}

// readSheet streams a worksheet, and keeps only the cells that hold something.
func (b *workbook) readSheet(d *xml.Decoder, sheet *Sheet) error {
	w := worksheet{workbook: b, sheet: sheet}
	err := eachElement(d, func(e *xml.StartElement) error {
		switch e.Name.Local {
		case "row":
			return w.beginRow(e)
		case "c":
			var c cellXML
			if err := d.DecodeElement(&c, e); err != nil {
				return err
			}
			return w.addCell(c)
		case "mergeCell":
			w.merges = append(w.merges, attribute(e, "ref"))
			return b.spent.spend(1)
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("at row %d: %w", w.row.Number, err)
	}
	if err := w.endRow(); err != nil {
		return err
	}
	slices.SortStableFunc(sheet.Rows, func(a, b Row) int { return cmp.Compare(a.Number, b.Number) })
	return w.spreadMerges()
}

func (w *worksheet) beginRow(e *xml.StartElement) error {
	if err := w.endRow(); err != nil {
		return err
	}
	number, _ := strconv.Atoi(attribute(e, "r"))
	hidden, _ := strconv.ParseBool(attribute(e, "hidden"))
	height, noHeight := strconv.ParseFloat(attribute(e, "ht"), 64)
	w.row = Row{Number: cmp.Or(number, w.row.Number+1), Hidden: hidden || noHeight == nil && height < 1}
	w.column = 0
	return nil
}

func (w *worksheet) endRow() error {
	slices.SortStableFunc(w.row.Cells, byColumn)
	return w.spent.add(w.sheet, w.row)
}

func byColumn(a, b Cell) int { return cmp.Compare(a.Column, b.Column) }

func (w *worksheet) addCell(c cellXML) error {
	if c.Address != "" {
		at, err := parseAddress(c.Address)
		if err != nil {
			return err
		}
		w.column = at.column
	}
	cell, err := w.value(c)
	if err != nil {
		return err
	}
	if len(w.row.Cells) == maxColumns {
		return fmt.Errorf("it has more than %d cells", maxColumns)
	}
	cell.Column = int32(w.column)
	w.column++
	if c.Style >= 0 && c.Style < len(w.styles) {
		cell.Struck = cell.Struck || w.styles[c.Style].struck
		cell.Format = w.styles[c.Style].format
	}
	if cell.Text != "" {
		w.row.Cells = append(w.row.Cells, cell)
	}
	return nil
}

func (b *workbook) value(c cellXML) (Cell, error) {
	value := Trim(*cmp.Or(c.Value, new("")))
	missing := c.Value == nil || value == "" && c.Type != "str" || value == "0" && b.uncomputed
	switch {
	case c.Type == "inlineStr":
		text := c.Inline.rich()
		return Cell{Text: text.text, Struck: text.struck}, nil
	case c.Formula != nil && missing:
		return Cell{Text: "=" + *c.Formula, Kind: Uncomputed}, nil
	case value == "":
		return Cell{}, nil
	case c.Type == "e":
		return Cell{Text: value, Kind: Failed}, nil
	case c.Type == "b":
		return Cell{Text: strconv.FormatBool(value != "0")}, nil
	case c.Type == "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(b.strings) {
			return Cell{}, fmt.Errorf("the text of cell %.20s is missing", c.Address)
		}
		return Cell{Text: b.strings[i].text, Struck: b.strings[i].struck}, nil
	case c.Type == "" || c.Type == "n":
		return Cell{Text: shown(value), Kind: Number}, nil
	}
	return Cell{Text: unescape(value)}, nil
}

// shown writes a number with the digits that a spreadsheet shows of it.
func shown(value string) string {
	number, err := strconv.ParseFloat(value, 64)
	if err != nil || !strings.ContainsAny(value, ".eE") {
		return value
	}
	number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', shownDigits, 64), 64)
	return strconv.FormatFloat(number, 'f', -1, 64)
}

// spreadMerges gives every cell of a merged range its value, in the rows and columns
// that hold anything else.
func (w *worksheet) spreadMerges() error {
	if len(w.merges) == 0 {
		return nil
	}
	rows := w.sheet.Rows
	used := usedColumns(rows)
	spread := make([][]Cell, len(rows))
	for _, merge := range w.merges {
		from, to, _ := strings.Cut(merge, ":")
		first, err := parseAddress(from)
		last, lastErr := parseAddress(cmp.Or(to, from))
		if err := cmp.Or(err, lastErr); err != nil {
			return err
		}
		top, found := slices.BinarySearchFunc(rows, first.row, func(r Row, number int) int { return cmp.Compare(r.Number, number) })
		if !found || rows[top].At(first.column).Text == "" || last.column < first.column {
			continue
		}
		left, _ := slices.BinarySearch(used, first.column)
		right, _ := slices.BinarySearch(used, last.column+1)
		for y := top; y < len(rows) && rows[y].Number <= last.row; y++ {
			if err := w.spent.spend(right - left); err != nil {
				return err
			}
			for _, column := range used[left:right] {
				c := rows[top].At(first.column)
				c.Column = int32(column)
				if column > first.column {
					c.Origin = FromLeft
				} else if y > top {
					c.Origin = FromAbove
				}
				spread[y] = append(spread[y], c)
			}
		}
	}
	for y, merged := range spread {
		// A value that a merge covers is seen by nobody, so the merge's comes first.
		merged = append(merged, rows[y].Cells...)
		slices.SortStableFunc(merged, byColumn)
		rows[y].Cells = slices.CompactFunc(merged, func(a, b Cell) bool { return a.Column == b.Column })
	}
	return nil
}

func usedColumns(rows []Row) []int {
	var isUsed [maxColumns]bool
	for _, row := range rows {
		for _, c := range row.Cells {
			isUsed[min(c.Column, maxColumns-1)] = true
		}
	}
	var used []int
	for column, is := range isUsed {
		if is {
			used = append(used, column)
		}
	}
	return used
}
