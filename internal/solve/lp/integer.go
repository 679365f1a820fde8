package lp

import (
	"cmp"
	"math"
	"slices"
)

// Integer is the outcome of SolveInteger.
type Integer struct {
	Status Status    // Infeasible if nothing costs less than the cutoff
	X      []float64 // the best solution below the cutoff, if one was found
	Bound  float64   // no solution costs less
}

const wholeTol = 1e-6

// SolveInteger finds the cheapest solution in whole numbers that costs less than
// cutoff. Every cost must be a multiple of unit, every coefficient and row bound a
// whole number, and every column's lower bound 0. It branches on the values of the
// rows in first, the lowest first, before any column. It changes the program.
//
// Chvátal-Gomory cuts close most of the gap at the root. They matter: with large
// quantities, branching alone moves the same fraction from one pattern to its twin
// almost for ever. Then comes depth-first branch and bound, rounding up first.
func (p *LP) SolveInteger(unit, cutoff float64, first []int, budget Budget) Integer {
	s := brancher{LP: p, unit: unit, cutoff: cutoff, first: first, budget: budget}
	result := Integer{Status: p.Solve(budget), Bound: math.Inf(-1)}
	const rounds, firstNodes = 8, 200
	own := p.rows()
	for nodes := firstNodes; result.Status == Optimal; nodes *= 2 {
		for round := 0; round < rounds && result.Status == Optimal; round++ {
			result.Bound = s.rounded()
			if result.Bound >= s.cutoff-unit/2 || !p.addCuts() {
				break
			}
			result.Status = p.Solve(budget)
			if result.Status == Optimal && p.dropIdleRows(own) {
				result.Status = p.Solve(budget)
			}
		}
		if result.Status == Optimal {
			// A restart gets more cuts and a better cutoff, and so a smaller tree.
			s.nodes = nodes
			s.LP = p.Clone()
			if complete := s.branch(); complete {
				result.Status = Infeasible
				continue
			}
			s.LP = p
			if s.nodes > 0 {
				result.Status = Stopped
			}
		}
	}
	result.X = s.best
	if result.Status == Infeasible {
		result.Bound = s.cutoff
		if s.best != nil {
			result.Status = Optimal
		}
	}
	result.Bound = min(result.Bound, s.cutoff)
	return result
}

type brancher struct {
	*LP
	unit, cutoff float64
	first        []int
	budget       Budget
	nodes        int // left
	best         []float64
}

// slack is how far the objective may be off, given the tolerances.
func (s *brancher) slack() float64 { return 1e-6*s.unit + 1e-9*math.Abs(s.Objective()) }

func (s *brancher) rounded() float64 { return s.unit * math.Ceil((s.Objective()-s.slack())/s.unit) }

// branch searches below a solved node, and reports whether it got through.
func (s *brancher) branch() bool {
	if s.rounded() >= s.cutoff-s.unit/2 {
		return true
	}
	s.nodes--
	if s.nodes <= 0 {
		return false
	}
	m := s.rows()
	chosen := -1
	most := 0.0
	for _, j := range s.basis {
		x := s.vars[j].x
		if part := x - math.Floor(x); (j >= m || slices.Contains(s.first, j)) && part > wholeTol && part < 1-wholeTol {
			// Small values are the ones that cannot hand their fraction on.
			score := part / (1 + 0.1*x)
			if j < m {
				score = 1 + 1/float64(1+j)
			}
			if score > most {
				chosen = j
				most = score
			}
		}
	}
	if chosen < 0 {
		s.cutoff, s.best = s.unit*math.Round(s.Objective()/s.unit), make([]float64, s.Columns())
		for j := range s.best {
			s.best[j] = math.Round(s.X(j))
		}
		return true
	}
	defer s.fixByReducedCost()()
	was := s.vars[chosen].Range
	x := s.vars[chosen].x
	defer func() { s.vars[chosen].Range = was }()
	for _, side := range []Range{{math.Ceil(x), was.High}, {was.Low, math.Floor(x)}} {
		s.vars[chosen].Range = side
		if status := s.Solve(s.budget); status == Stopped || status == Optimal && !s.branch() {
			return false
		}
	}
	return true
}

// fixByReducedCost holds the columns that no better solution can raise, and
// returns the function that frees them again.
func (s *brancher) fixByReducedCost() (free func()) {
	gap := s.cutoff - s.unit - s.Objective() + s.slack()
	var fixed []int
	var highs []float64
	for j := s.rows(); j < len(s.vars); j++ {
		if v := &s.vars[j]; v.direction() > 0 && v.reduced > gap {
			fixed = append(fixed, j)
			highs = append(highs, v.High)
			v.High = v.Low
		}
	}
	return func() {
		for i, j := range fixed {
			s.vars[j].High = highs[i]
		}
	}
}

// addCuts adds a Chvátal-Gomory cut for some of the fractional basic variables. The
// tableau only suggests the multipliers; each cut is then worked out in whole
// numbers, so no rounding can make it cut off a solution.
func (p *LP) addCuts() bool {
	const mostCuts, mostRows = 12, 400
	type cut struct {
		entries     []Entry
		high, depth float64
	}
	var cuts []cut
	for r, j := range p.basis {
		if x := p.vars[j].x; math.Abs(x-math.Round(x)) < 0.01 || p.rows() > mostRows {
			continue
		}
		for _, sign := range []float64{1, -1} {
			entries, high := p.combine(p.inverse[r], sign)
			value, norm := 0.0, 0.0
			for _, e := range entries {
				value, norm = value+e.Value*p.X(e.Index), norm+e.Value*e.Value
			}
			twin := func(c cut) bool { return c.high == high && slices.Equal(c.entries, entries) }
			if depth := (value - high) / math.Sqrt(norm+1); value > high+0.01 && !slices.ContainsFunc(cuts, twin) {
				cuts = append(cuts, cut{entries, high, depth})
			}
		}
	}
	slices.SortStableFunc(cuts, func(a, b cut) int { return cmp.Compare(b.depth, a.depth) })
	for _, c := range cuts[:min(len(cuts), mostCuts)] {
		p.AddRow(AtMost(c.high), c.entries)
	}
	return len(cuts) > 0
}

// dropIdleRows removes the rows from first on that do not bind, and reports whether
// there were any. Cuts are dense, and each slows every pivot.
func (p *LP) dropIdleRows(first int) bool {
	moved := make([]int, p.rows())
	rows := p.rows()
	kept := 0
	for i := range moved {
		moved[i] = -1
		if i < first || !p.vars[i].basic {
			moved[i] = kept
			kept++
		}
	}
	if kept == rows {
		return false
	}
	var vars []variable
	p.basis = p.basis[:0]
	p.inverse = nil
	for j, v := range p.vars {
		if j < rows && moved[j] < 0 {
			continue
		}
		entries := make([]Entry, 0, len(v.entries))
		for _, e := range v.entries {
			if moved[e.Index] >= 0 {
				entries = append(entries, Entry{moved[e.Index], e.Value})
			}
		}
		v.entries = entries
		if v.basic {
			p.basis = append(p.basis, len(vars))
		}
		vars = append(vars, v)
		p.work = p.work + 50 + 5*len(entries)
	}
	p.vars = vars
	return true
}

// combine adds up the rows, each turned to read "at most" and weighted by the
// fraction of its multiplier, and rounds the sum down.
func (p *LP) combine(multipliers []float64, sign float64) ([]Entry, float64) {
	const denominator = 720_720 // Every number up to 16 divides it.
	weights := make([]int64, p.rows())
	total := int64(0)
	for i, multiplier := range multipliers {
		slack := &p.vars[i]
		turn := int64(1)
		bound := slack.nearestBound()
		if bound != slack.High {
			turn = -1
		}
		multiplier *= sign * float64(turn)
		weights[i] = turn * (int64(math.Ceil((multiplier-math.Floor(multiplier))*denominator-1e-4)) % denominator)
		total += weights[i] * int64(bound)
	}
	floor := func(n int64) float64 { return float64((n - (n%denominator+denominator)%denominator) / denominator) }
	var entries []Entry
	for j := range p.Columns() {
		sum := int64(0)
		for _, e := range p.vars[p.rows()+j].entries {
			sum += weights[e.Index] * int64(e.Value)
		}
		if value := floor(sum); value != 0 {
			entries = append(entries, Entry{j, value})
		}
	}
	p.work += 10 * p.Columns() * (1 + p.rows()/8)
	return entries, floor(total)
}
