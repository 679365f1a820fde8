package orderfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"linectl/internal/orderfile/cells"
)

// Matrix is a table of costs, each a whole number of 10^-Places.
type Matrix struct {
	Costs  [][]int64 // -1 for an empty cell
	Places int
}

const (
	mostPlaces = 6        // decimals of a cost that are kept
	mostCosts  = MaxBytes // as many as the largest text has room for
)

// ReadMatrix reads a cost matrix, which has no header.
func ReadMatrix(file File, options Options) (Matrix, error) {
	r, err := newReader(file, options, ordersRole)
	if err != nil {
		return Matrix{}, err
	}
	sheet, err := r.matrixSheet()
	if err != nil {
		return Matrix{}, fmt.Errorf("%s: %w", file.Name, err)
	}
	columns := 0
	for _, row := range sheet.Rows {
		columns = max(columns, row.Length, int(row.Cells[len(row.Cells)-1].Column)+1)
	}
	if columns*len(sheet.Rows) > mostCosts {
		return Matrix{}, fmt.Errorf("%s: it is past the limit of %d costs", file.Name, mostCosts)
	}
	var m Matrix
	var whole [][]int64
	for _, row := range sheet.Rows {
		if row.Length != sheet.Rows[0].Length {
			r.fault(sheet.Place(row), fmt.Errorf("it has %d cells, the first row has %d", row.Length, sheet.Rows[0].Length))
		}
		units := slices.Repeat([]int64{-1}, columns)
		parts := make([]int64, columns)
		for _, c := range row.Cells {
			x := c.Column
			if units[x], parts[x], err = r.cost(c); err != nil {
				r.fault(fmt.Sprintf("%s, column %d", sheet.Place(row), x+1), err)
			}
			for parts[x]%powerOfTen(mostPlaces-m.Places) != 0 {
				m.Places++
			}
		}
		whole = append(whole, units)
		m.Costs = append(m.Costs, parts)
	}
	for y, parts := range m.Costs {
		for x, part := range parts {
			if whole[y][x] > 1e18/powerOfTen(m.Places) {
				r.fault(fmt.Sprintf("%s, column %d", sheet.Place(sheet.Rows[y]), x+1), fmt.Errorf("it is too large beside costs with %d decimals", m.Places))
			}
			parts[x] = max(whole[y][x]*powerOfTen(m.Places)+part/powerOfTen(mostPlaces-m.Places), -1)
		}
	}
	return m, r.err()
}

func (r *reader) matrixSheet() (*cells.Sheet, error) {
	// Commas may be decimal, so any other separator in the file is the one.
	sheets, err := cells.Read(r.Data, r.cellOptions(func(s cells.Sheet) int {
		if s.Source == cells.Spaced || s.Separator == ',' {
			return 0
		}
		return 1
	}, mostCosts))
	if err != nil {
		return nil, err
	}
	named, err := r.namedSheets(sheets)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(named, func(s *cells.Sheet) bool { return len(s.Rows) > 0 && (!s.Hidden || len(r.Sheets) > 0) })
	if i < 0 {
		return nil, errors.New("it is empty")
	}
	if named[i].Separator == ',' {
		r.Decimal = cmp.Or(r.Decimal, "point")
	}
	return named[i], nil
}

// cost returns a cell's whole part, and its millionths.
func (r *reader) cost(c cells.Cell) (whole, part int64, err error) {
	if whole, err := strconv.ParseUint(c.Text, 10, 59); err == nil {
		return int64(whole), 0, nil
	}
	text, err := r.plain(c)
	if err != nil {
		return 0, 0, err
	}
	millionths, err := rounded(text, 1e6, 9e12)
	return millionths / 1e6, millionths % 1e6, err
}

func powerOfTen(n int) int64 {
	power := int64(1)
	for range n {
		power *= 10
	}
	return power
}

// Decimal writes a sum of the matrix's costs as a plain number.
func (m Matrix) Decimal(sum int64) string {
	if m.Places == 0 {
		return strconv.FormatInt(sum, 10)
	}
	return fmt.Sprintf("%d.%0*d", sum/powerOfTen(m.Places), m.Places, sum%powerOfTen(m.Places))
}
