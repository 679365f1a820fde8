package orderfile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Matrix is a table of costs, each a whole number of 10^-Places.
type Matrix struct {
	Costs  [][]int64 // -1 for an empty cell
	Places int
}

// mostPlaces is how many decimals of a cost are kept.
const mostPlaces = 6

// ReadMatrix reads a cost matrix, which has no header.
func ReadMatrix(file File, options Options) (Matrix, error) {
	r := &reader{File: file, Options: options}
	tables, err := r.tables()
	if err = cmp.Or(options.validate(), err); err != nil {
		return Matrix{}, fmt.Errorf("%s: %w", file.Name, err)
	}
	// Commas may be decimal, so any other separator in the file is the one.
	t := tables[len(tables)-1]
	if t.sheet != "" {
		t = tables[0]
	} else if len(tables) == 1 && r.Decimal == "" && !strings.HasPrefix(string(file.Data), "sep=;") {
		r.Decimal = "point"
	}
	if t.err != nil || len(t.rows) == 0 {
		return Matrix{}, fmt.Errorf("%s: %w", file.Name, cmp.Or(t.err, fmt.Errorf("it is empty")))
	}
	columns := len(slices.MaxFunc(t.rows, func(a, b row) int { return len(a.cells) - len(b.cells) }).cells)
	var m Matrix
	var whole [][]int64
	for _, line := range t.rows {
		if len(line.cells) != len(t.rows[0].cells) && t.sheet == "" {
			r.fault(line.place, fmt.Errorf("it has %d cells, the first row has %d", len(line.cells), len(t.rows[0].cells)))
		}
		units := slices.Repeat([]int64{-1}, columns)
		parts := make([]int64, columns)
		for x, c := range line.cells {
			if c.text == "" {
				continue
			}
			if units[x], parts[x], err = r.cost(c); err != nil {
				r.fault(fmt.Sprintf("%s, column %d", line.place, x+1), err)
			}
			for parts[x]%powerOfTen(mostPlaces-m.Places) != 0 {
				m.Places++
			}
		}
		whole, m.Costs = append(whole, units), append(m.Costs, parts)
	}
	for y, parts := range m.Costs {
		for x, part := range parts {
			if whole[y][x] > 1e18/powerOfTen(m.Places) {
				r.fault(fmt.Sprintf("%s, column %d", t.rows[y].place, x+1), fmt.Errorf("it is too large beside costs with %d decimals", m.Places))
			}
			parts[x] = max(whole[y][x]*powerOfTen(m.Places)+part/powerOfTen(mostPlaces-m.Places), -1)
		}
	}
	return m, r.err()
}

// cost returns a cell's whole part, and its millionths.
func (r *reader) cost(c cell) (whole, part int64, err error) {
	if whole, err := strconv.ParseUint(c.text, 10, 59); err == nil {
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
