package lp

import (
	"cmp"
	"math"
	"slices"
)

// invert computes the inverse afresh, by pivoting the basic columns into a basis of
// slacks. A column that rounding has made dependent is left out.
func (p *LP) invert() {
	m := p.rows()
	entering := slices.DeleteFunc(slices.Clone(p.basis), func(j int) bool { return j < m })
	slices.SortFunc(entering, func(a, b int) int { return cmp.Or(len(p.vars[a].entries)-len(p.vars[b].entries), a-b) })
	if p.inverse == nil {
		cells := make([]float64, m*m)
		for i := range m {
			p.inverse = append(p.inverse, cells[i*m:(i+1)*m])
		}
	}
	for i, row := range p.inverse {
		clear(row)
		row[i] = -1
		p.basis[i] = i
	}
	for _, j := range entering {
		p.solveColumn(j)
		best := -1
		size := pivotTol
		for i, value := range p.column {
			if math.Abs(value) > size && p.basis[i] < m && !p.vars[i].basic {
				best = i
				size = math.Abs(value)
			}
		}
		p.vars[j].basic = best >= 0
		if best >= 0 {
			p.eliminate(best)
			p.basis[best] = j
		}
	}
	for _, j := range p.basis {
		p.vars[j].basic = true
	}
	p.pivots = 0
}

// solveColumn puts a variable's column of the tableau into p.column.
func (p *LP) solveColumn(j int) {
	entries := p.vars[j].entries
	p.column = p.column[:0]
	for _, row := range p.inverse {
		p.column = append(p.column, dot(row, entries))
	}
	p.work += 2 * len(p.inverse) * len(entries)
}

// solveRow puts a row of the tableau into p.row.
func (p *LP) solveRow(r int) {
	p.row = slices.Grow(p.row[:0], len(p.vars))[:len(p.vars)]
	for j := range p.vars {
		p.row[j] = 0
		if !p.vars[j].basic && (j < p.rows() || p.vars[j].Low != p.vars[j].High) {
			p.row[j] = dot(p.inverse[r], p.vars[j].entries)
			p.work += len(p.vars[j].entries)
		}
	}
	p.work += 12 * len(p.vars)
}

func dot(dense []float64, entries []Entry) float64 {
	sum := 0.0
	for _, e := range entries {
		sum += dense[e.Index] * e.Value
	}
	return sum
}

// eliminate updates the inverse for a pivot on row r of p.column.
func (p *LP) eliminate(r int) {
	const negligible = 1e-13
	pivot := p.inverse[r]
	nonzero := p.nonzero[:0]
	for k, value := range pivot {
		pivot[k] = 0
		if math.Abs(value) > negligible {
			pivot[k] = value / p.column[r]
			nonzero = append(nonzero, Entry{k, pivot[k]})
		}
	}
	// From this share of a row on, going through all of it is quicker than looking entries up.
	dense := 2*len(nonzero) > len(pivot)
	for i, factor := range p.column {
		if i == r || math.Abs(factor) <= negligible {
			continue
		}
		p.work += len(nonzero)/3 + 10
		row := p.inverse[i]
		if dense {
			subtract(row, pivot, factor)
			continue
		}
		for _, e := range nonzero {
			row[e.Index] -= factor * e.Value
		}
	}
	p.nonzero = nonzero
}

// subtract takes factor times from off row. It is the simplex's inner loop, hence unrolled.
func subtract(row, from []float64, factor float64) {
	k := 0
	for ; k+4 <= len(from); k += 4 {
		r, f := row[k:k+4:k+4], from[k:k+4:k+4]
		r[0] -= factor * f[0]
		r[1] -= factor * f[1]
		r[2] -= factor * f[2]
		r[3] -= factor * f[3]
	}
	for ; k < len(from); k++ {
		row[k] -= factor * from[k]
	}
}

// refresh computes the values and reduced costs from the inverse.
func (p *LP) refresh() {
	if p.inverse == nil || p.worn() {
		p.invert()
	}
	m := p.rows()
	rest, duals := make([]float64, m), make([]float64, m)
	for j := range p.vars {
		if v := &p.vars[j]; !v.basic {
			v.x = v.nearestBound()
			if v.x != 0 {
				for _, e := range v.entries {
					rest[e.Index] -= e.Value * v.x
				}
			}
		}
	}
	for i, row := range p.inverse {
		v := &p.vars[p.basis[i]]
		v.x = 0
		for k, value := range row {
			v.x += value * rest[k]
			duals[k] += value * v.cost
		}
	}
	for j := range p.vars {
		v := &p.vars[j]
		v.reduced, v.weight = 0, 1
		if !v.basic {
			v.reduced = v.cost - dot(duals, v.entries)
		}
	}
	p.work += m*m + 15*len(p.vars)
}

// worn reports whether rounding errors may have built up in the inverse.
func (p *LP) worn() bool { return p.pivots > 100+2*p.rows() }

func (v *variable) nearestBound() float64 {
	if v.High-v.x < v.x-v.Low {
		return v.High
	}
	return v.Low
}

// move changes a nonbasic variable, whose column is in p.column, by step.
func (p *LP) move(j int, step float64) {
	p.vars[j].x += step
	for i, value := range p.column {
		p.vars[p.basis[i]].x -= step * value
	}
}

// exchange makes variable j basic in row r, given their p.column and p.row.
func (p *LP) exchange(r, j int) {
	entering, leaving := &p.vars[j], &p.vars[p.basis[r]]
	step := entering.reduced / p.column[r]
	weight := entering.weight / (p.column[r] * p.column[r])
	for k, value := range p.row {
		if value != 0 {
			v := &p.vars[k]
			v.reduced -= step * value
			if value*value*weight > v.weight {
				v.weight = value * value * weight
			}
		}
	}
	entering.basic = true
	entering.reduced = 0
	leaving.basic, leaving.reduced, leaving.weight, leaving.x = false, -step, max(weight, 1), leaving.nearestBound()
	p.eliminate(r)
	p.basis[r] = j
	p.pivots++
}
