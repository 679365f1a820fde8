package lp

import "math"

// again is the status of a phase that needs fresh figures to go on.
const again Status = -1

// Solve optimises from the last basis.
//
// The dual simplex first makes that basis feasible, with any reduced cost of the
// wrong sign shifted away; so it needs no artificial variables, and is the whole
// solve after a change of ranges. The primal simplex then takes the true costs.
// Both use Harris's ratio test, and turn to Bland's rule, which cannot cycle,
// after a long run of pivots that gain nothing.
func (p *LP) Solve(budget Budget) Status {
	stalled := 0
	for {
		p.refresh()
		var status Status
		if before := p.pivots; p.infeasibleRow(false) >= 0 {
			// Infeasibility is believed only from fresh figures.
			status = p.dual(budget, &stalled)
			if status == Optimal || status == Infeasible && p.pivots > before {
				continue
			}
		} else {
			status = p.primal(budget, &stalled)
		}
		if status != again {
			return status
		}
	}
}

func (p *LP) proceed(budget Budget) bool {
	work := p.work
	p.work = 0
	return budget(work)
}

// cautious reports whether it is time for Bland's rule.
func (p *LP) cautious(stalled int) bool { return stalled > 200+4*p.rows() }

func progress(stalled *int, gain float64) {
	*stalled++
	if math.Abs(gain) > 1e-11 {
		*stalled = 0
	}
}

// direction returns +1 or -1 as a nonbasic variable can rise or fall, and 0 if it is fixed.
func (v *variable) direction() float64 {
	switch {
	case v.basic || v.Low == v.High:
		return 0
	case v.x == v.Low:
		return 1
	}
	return -1
}

func (p *LP) primal(budget Budget, stalled *int) Status {
	for !p.worn() {
		if !p.proceed(budget) {
			return Stopped
		}
		bland := p.cautious(*stalled)
		j := p.enteringColumn(bland)
		if j < 0 {
			return Optimal
		}
		v := &p.vars[j]
		p.solveColumn(j)
		direction := v.direction()
		r, step := p.leavingRow(direction, bland)
		flips := v.High-v.Low <= step
		step = min(step, v.High-v.Low)
		if math.IsInf(step, 1) {
			return Unbounded
		}
		progress(stalled, step*v.reduced)
		p.move(j, direction*step)
		if flips {
			v.x = v.nearestBound()
		} else {
			p.solveRow(r)
			p.exchange(r, j)
		}
	}
	return again
}

func (p *LP) enteringColumn(bland bool) int {
	best := -1
	steepest := 0.0
	for j := range p.vars {
		v := &p.vars[j]
		if v.reduced*v.reduced > steepest*v.weight && v.reduced*v.direction() < -optimalTol {
			best = j
			steepest = v.reduced * v.reduced / v.weight
			if bland {
				break
			}
		}
	}
	return best
}

// ratioTest is Harris's: among the candidates that block within a tolerance of the
// first, take the largest pivot. Under Bland's rule, take the lowest variable.
type ratioTest struct {
	candidates []candidate
	limit      float64
}

type candidate struct {
	index, variable int
	room, pivot     float64
}

func (t *ratioTest) add(c candidate, tolerance float64) {
	c.room = max(c.room, 0)
	if c.room <= t.limit*c.pivot {
		t.limit = min(t.limit, (c.room+tolerance)/c.pivot)
		t.candidates = append(t.candidates, c)
	}
}

func (t *ratioTest) choose(bland bool) (index int, step float64) {
	best := candidate{index: -1, variable: math.MaxInt, room: 1}
	for _, c := range t.candidates {
		if c.room <= t.limit*c.pivot && (bland && c.variable < best.variable || !bland && c.pivot > best.pivot) {
			best = c
		}
	}
	return best.index, best.room / best.pivot
}

func (p *LP) leavingRow(direction float64, bland bool) (row int, step float64) {
	test := ratioTest{limit: math.Inf(1)}
	for i, value := range p.column {
		v := &p.vars[p.basis[i]]
		value *= direction
		if value > pivotTol && !math.IsInf(v.Low, 0) {
			test.add(candidate{i, p.basis[i], v.x - v.Low, value}, feasibleTol/100)
		} else if value < -pivotTol && !math.IsInf(v.High, 0) {
			test.add(candidate{i, p.basis[i], v.High - v.x, -value}, feasibleTol/100)
		}
	}
	return test.choose(bland)
}

// excess returns how far a variable is above its range, or if negative, below.
func (v *variable) excess() float64 {
	// Rounding grows with the value, and quantities reach millions.
	tolerance := feasibleTol * (1 + 1e-4*math.Abs(v.x))
	if v.x > v.High+tolerance {
		return v.x - v.High
	} else if v.x < v.Low-tolerance {
		return v.x - v.Low
	}
	return 0
}

// infeasibleRow returns the row that is furthest out by dual steepest edge, or -1.
func (p *LP) infeasibleRow(bland bool) int {
	best := -1
	steepest := 0.0
	for i, j := range p.basis {
		excess := p.vars[j].excess()
		if excess == 0 {
			continue
		}
		norm := 0.0
		for _, value := range p.inverse[i] {
			norm += value * value
		}
		p.work += p.rows()
		if score := excess * excess / norm; best < 0 || bland && j < p.basis[best] || !bland && score > steepest {
			best = i
			steepest = score
		}
	}
	return best
}

func (p *LP) dual(budget Budget, stalled *int) Status {
	// Unequal margins, however small, break the ties on which the method would stall.
	for j := range p.vars {
		v := &p.vars[j]
		if direction := v.direction(); direction != 0 {
			v.reduced = direction * (max(direction*v.reduced, 0) + 1e-8*(1+float64(j*7919%1009)/1009))
		}
	}
	for !p.worn() {
		if !p.proceed(budget) {
			return Stopped
		}
		bland := p.cautious(*stalled)
		r := p.infeasibleRow(bland)
		if r < 0 {
			return Optimal
		}
		excess := p.vars[p.basis[r]].excess()
		p.solveRow(r)
		test := ratioTest{limit: math.Inf(1)}
		for j, value := range p.row {
			if value == 0 {
				continue
			}
			v := &p.vars[j]
			if pivot := value * v.direction() * math.Copysign(1, excess); pivot > pivotTol {
				test.add(candidate{j, j, v.reduced * v.direction(), pivot}, optimalTol)
			}
		}
		j, step := test.choose(bland)
		if j < 0 {
			return Infeasible
		}
		progress(stalled, step*excess)
		p.solveColumn(j)
		p.move(j, excess/p.column[r])
		p.exchange(r, j)
	}
	return again
}
