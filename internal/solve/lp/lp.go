// Package lp solves the small linear and integer programs of cutting: a revised
// simplex that gives duals and restarts warm, with branch and cut above it.
package lp

import (
	"math"
	"slices"
)

// Status says how a solve ended.
type Status int

// The ways in which a solve ends.
const (
	Optimal Status = iota
	Infeasible
	Unbounded
	Stopped
)

// Budget is told of work done, in about nanoseconds, and says whether to go on.
type Budget func(work int) bool

// Range is the bounds of a variable or a row. Either may be infinite.
type Range struct{ Low, High float64 }

// AtLeast returns the range from low upwards.
func AtLeast(low float64) Range { return Range{low, math.Inf(1)} }

// AtMost returns the range up to high.
func AtMost(high float64) Range { return Range{math.Inf(-1), high} }

// Entry is a coefficient of a column in a row, or of a row in a column.
type Entry struct {
	Index int
	Value float64
}

// Tolerances, for programs whose costs and coefficients are of the order of 1.
const (
	feasibleTol = 1e-7 // how far a variable may be out of its range
	optimalTol  = 1e-9 // how far a reduced cost may have the wrong sign
	pivotTol    = 1e-7 // the smallest pivot
)

// variable is a column, or the slack that holds a row's value.
type variable struct {
	Range
	entries []Entry
	cost    float64
	x       float64
	reduced float64
	weight  float64 // for Devex pricing
	basic   bool
}

// LP minimises the cost of its columns, within their ranges and those of its rows.
// It may be changed between solves, and starts each from the last basis.
//
// A row is stored as Ax − s = 0 with the range on s. The inverse of the basis is
// dense, which is simple, and fast enough for several hundred rows.
type LP struct {
	vars    []variable // the slacks, then the columns
	basis   []int
	inverse [][]float64
	pivots  int // since the inverse was last computed afresh
	work    int
	column  []float64 // scratch, by row
	row     []float64 // scratch, by variable
	nonzero []Entry   // scratch
}

// New returns a program with rows of these ranges and no columns.
func New(rows []Range) *LP {
	p := &LP{}
	for _, r := range rows {
		p.AddRow(r, nil)
	}
	return p
}

func (p *LP) rows() int { return len(p.basis) }

// Columns returns the number of columns.
func (p *LP) Columns() int { return len(p.vars) - p.rows() }

// Add adds a column, whose lower bound must be finite.
func (p *LP) Add(cost float64, r Range, entries []Entry) {
	p.vars = append(p.vars, variable{Range: r, entries: entries, cost: cost, x: r.Low})
}

// AddRow adds a row over the existing columns, and returns its number.
func (p *LP) AddRow(r Range, entries []Entry) int {
	m := p.rows()
	for _, e := range entries {
		v := &p.vars[m+e.Index]
		v.entries = append(slices.Clip(v.entries), Entry{m, e.Value})
	}
	for i, j := range p.basis {
		if j >= m {
			p.basis[i]++
		}
	}
	p.vars = slices.Insert(p.vars, m, variable{Range: r, entries: []Entry{{m, -1}}, basic: true})
	p.basis = append(p.basis, m)
	p.inverse = nil
	return m
}

// Retain drops the columns that are neither wanted nor basic, and returns the old
// numbers of those that are left.
func (p *LP) Retain(wanted func(column int) bool) []int {
	m := p.rows()
	var kept []int
	for j := range p.Columns() {
		if p.vars[m+j].basic || wanted(j) {
			kept = append(kept, j)
		}
	}
	for to, from := range kept {
		p.vars[m+to] = p.vars[m+from]
	}
	for i, j := range p.basis {
		if j >= m {
			to, _ := slices.BinarySearch(kept, j-m)
			p.basis[i] = m + to
		}
	}
	p.vars = p.vars[:m+len(kept)]
	return kept
}

// Clone returns a copy that can be changed on its own.
func (p *LP) Clone() *LP {
	c := &LP{vars: slices.Clone(p.vars), basis: slices.Clone(p.basis), pivots: p.pivots}
	for _, row := range p.inverse {
		c.inverse = append(c.inverse, slices.Clone(row))
	}
	return c
}

// SetRow changes the range of a row.
func (p *LP) SetRow(row int, r Range) { p.vars[row].Range = r }

// SetRange changes the range of a column.
func (p *LP) SetRange(column int, r Range) { p.vars[p.rows()+column].Range = r }

// SetCost changes the cost of a column.
func (p *LP) SetCost(column int, cost float64) { p.vars[p.rows()+column].cost = cost }

// X returns the value of a column.
func (p *LP) X(column int) float64 { return p.vars[p.rows()+column].x }

// Row returns the value of a row.
func (p *LP) Row(row int) float64 { return p.vars[row].x }

// Reduced returns the reduced cost of a column.
func (p *LP) Reduced(column int) float64 { return p.vars[p.rows()+column].reduced }

// Dual returns what one more unit of a row would cost.
func (p *LP) Dual(row int) float64 { return p.vars[row].reduced }

// Objective returns the cost of the columns' values.
func (p *LP) Objective() float64 {
	sum := 0.0
	for j := range p.vars {
		sum += p.vars[j].cost * p.vars[j].x
	}
	return sum
}
