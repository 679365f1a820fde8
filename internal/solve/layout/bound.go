package layout

import (
	"cmp"
	"math"
	"slices"
)

// CostStep returns the common divisor of all costs that solutions can have.
func (j *Job) CostStep() Cost {
	var step Cost
	for _, sheet := range j.Sheets {
		step = GCD(step, sheet.Cost)
	}
	for i := 0; i < len(j.Items) && j.Limit > 0; i++ {
		step = GCD(step, Cost(j.Items[i].Size.Area()))
	}
	return max(step, 1)
}

// RoundUp raises a bound to the next cost that some sheets add up to, or where
// those are too many to try, to the next multiple of their common divisor.
func (j *Job) RoundUp(bound Cost) Cost {
	step := j.CostStep()
	bound = (max(bound, 0) + step - 1) / step * step
	if j.Limit > 0 {
		return bound
	}
	least := Cost(math.MaxInt64)
	tries := 100_000
	var try func(sheets []Sheet, sum Cost)
	try = func(sheets []Sheet, sum Cost) {
		tries--
		if sum >= bound {
			least = min(least, sum)
			return
		}
		if len(sheets) == 0 {
			return
		}
		most := Cost(0)
		if cost := sheets[0].Cost; cost > 0 {
			most = min((bound-sum+cost-1)/cost, Cost(sheets[0].Count))
		}
		for n := most; n >= 0 && tries > 0 && least > bound && (n == most || len(sheets) > 1); n-- {
			try(sheets[1:], sum+n*sheets[0].Cost)
		}
	}
	try(j.Sheets, 0)
	if tries <= 0 || least == math.MaxInt64 {
		return bound
	}
	return least
}

// AreaBound returns what the job would cost if panes could be poured like sand.
func (j *Job) AreaBound() Cost {
	panes := j.PaneArea()
	if j.Limit > 0 {
		cheapest := slices.MinFunc(j.Sheets, func(a, b Sheet) int { return cmp.Compare(a.Cost, b.Cost) })
		trim := slices.MinFunc(j.Sheets, func(a, b Sheet) int { return cmp.Compare(a.Cost-Cost(a.Room.Area()), b.Cost-Cost(b.Room.Area())) })
		return max(Cost(panes)+Cost(j.Limit)*(trim.Cost-Cost(trim.Room.Area())), Cost(j.Limit)*cheapest.Cost)
	}
	rate := func(s Sheet) float64 { return float64(s.Cost) / float64(max(s.Room.Area(), 1)) }
	left := float64(panes)
	cost := 0.0
	for _, sheet := range slices.SortedFunc(slices.Values(j.Sheets), func(a, b Sheet) int { return cmp.Compare(rate(a), rate(b)) }) {
		poured := min(left, float64(sheet.Room.Area())*float64(sheet.Count))
		left, cost = left-poured, cost+poured*rate(sheet)
	}
	return Cost(math.Ceil(cost * (1 - 1e-12)))
}
