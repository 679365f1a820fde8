package median

import (
	"errors"
	"slices"
)

// NoFit marks an entry of a matrix whose row cannot use that column.
const NoFit Cost = -1

// Matrix is a Source that is given entry by entry. Each column is its own band.
type Matrix struct {
	columns [][]Cost
	unit    Cost
	offset  Cost
}

// NewMatrix returns the problem of choosing count columns. Every row must be
// equally long, and have an entry that is not NoFit.
func NewMatrix(rows [][]Cost, count int) (*Matrix, Problem, error) {
	m := &Matrix{columns: make([][]Cost, len(rows[0]))}
	limit := MaxPenalty(len(rows), min(count, len(m.columns)))
	floors := make([]Cost, len(rows))
	worst := Cost(0)
	for k, row := range rows {
		top := slices.Max(row)
		floors[k] = slices.Min(slices.DeleteFunc(slices.Clone(row), func(c Cost) bool { return c == NoFit }))
		m.offset += floors[k]
		worst += top - floors[k]
		if top >= limit || worst >= limit {
			return nil, Problem{}, errors.New("the costs are too large to add up exactly: give them fewer digits")
		}
	}
	var penalty Cost
	m.unit, penalty = Scale(worst, limit)
	all := make([]Column, len(m.columns))
	for j := range m.columns {
		all[j].Band = int32(j)
		m.columns[j] = make([]Cost, len(rows))
		for k, row := range rows {
			m.columns[j][k] = (row[j] - floors[k]) * m.unit
			if row[j] == NoFit {
				m.columns[j][k] = penalty
			}
		}
	}
	return m, Problem{Source: m, Groups: []Group{{SetOf(all), count}}, Penalty: penalty, Unit: m.unit}, nil
}

// Scale returns a Unit and a Penalty, within limit, for a matrix in which no
// choice that serves every row costs more than worst.
func Scale(worst, limit Cost) (unit, penalty Cost) {
	unit = min(max(limit/(worst+1), 1), 1<<12)
	return unit, min((worst+1)*unit, limit)
}

// Real turns a total of the problem into one of the matrix as it was given.
func (m *Matrix) Real(total Cost) Cost { return total/m.unit + m.offset }

// Rows implements Source.
func (m *Matrix) Rows() int { return len(m.columns[0]) }

// Costs implements Source.
func (m *Matrix) Costs(c Column) []Cost { return m.columns[c.Band] }

// Pricer implements Source.
func (m *Matrix) Pricer() Pricer {
	return func(u []Cost, band Band, gains []Cost) { gains[0] = Gain(u, m.columns[band.ID]) }
}
