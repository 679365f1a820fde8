package master

import (
	"cmp"
	"math"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/pricing"
)

const (
	// pays is how much more than its sheet a pattern must be worth to be added.
	pays = 1e-7
	// smoothing is the weight of earlier duals in those that grids are priced at.
	smoothing = 0.7
	// firstWaste is the guess at a plan's waste that the smoothed duals start from.
	firstWaste = 0.03
	// slowGain is a round's gain, as a share of the cost, below which dearer pricing is tried.
	slowGain = 3e-4
	// fewGrids is the share of the items, as a divisor, below which a round's grids are too few.
	fewGrids = 10
)

// Generate solves the relaxation, adding patterns for at most so many rounds. It
// reports whether its heuristics have run dry; if not, the rounds or the budget have.
// Each round tries the cheap ways to price first, unless they have lately gained little.
func (m *Master) Generate(rounds int, budget lp.Budget) (dry bool) {
	for round := 0; ; round++ {
		if m.LP.Solve(budget) != lp.Optimal || round == rounds {
			return false
		}
		m.shed()
		prices := m.Prices()
		value := m.LP.Objective()
		slow := math.Abs(m.before-value) < slowGain*value
		m.before = value
		added := 0
		gridded := m.Stages != 1 && (m.fewOrders() || !m.FewPanes())
		if gridded {
			added = m.priceGrids(prices, budget)
		}
		if !gridded || !m.GridsOnly && (added == 0 || !m.fewOrders() && added < m.Rows()/2) {
			added += m.priceStages(prices, slow, budget)
		}
		if added == 0 {
			return budget(0)
		}
	}
}

// priceGrids adds a pattern of grids for many items at once. The duals of an early
// round swing widely, and patterns made for them are soon useless. So it prices at a
// mean of the duals so far (Wentges 1997), and at the true ones when that finds little.
func (m *Master) priceGrids(prices pricing.Request, budget lp.Budget) (added int) {
	smooth := prices
	smooth.Values = make([]float64, len(prices.Values))
	for i, value := range prices.Values {
		smooth.Values[i] = smoothing*m.centre[i] + (1-smoothing)*value
	}
	m.centre = smooth.Values
	for _, r := range []pricing.Request{smooth, prices} {
		added += m.addPaying(m.pricer.Grids(r, budget), prices, budget)
		if added > m.Rows()/fewGrids {
			break
		}
	}
	return added
}

func (m *Master) addPaying(patterns []pricing.Pattern, prices pricing.Request, budget lp.Budget) (added int) {
	for _, found := range patterns {
		if found.Block.Contents().Value(prices.Values) > prices.Costs[found.Sheet]+pays && m.Add(found.Sheet, found.Block) {
			added++
		}
	}
	budget(2000 * len(patterns))
	return added
}

// priceStages adds patterns by the staged recursion, with more stages as fewer gain little.
func (m *Master) priceStages(prices pricing.Request, slow bool, budget lp.Budget) (added int) {
	order := m.Ranked(prices.Values)
	scarce := m.fewOrders() || m.FewPanes()
	if m.Stages != 1 && m.Stages != 2 && !scarce {
		prices.Stages = 2
		added += m.price(prices, order, budget)
	}
	prices.Stages = 3
	if scarce {
		least, most := 4+m.Rows()/8, 12+m.Rows()/3
		for tries := 0; tries < least || added == 0 && tries < most; tries++ {
			added += m.price(m.sample(prices), order, budget)
		}
	}
	if scarce && m.MaxOrders == 0 && added == 0 || !scarce && (added == 0 || slow) {
		added += m.price(prices, order, budget)
	}
	prices.Stages = 0
	if added == 0 && (m.Stages == 0 || m.Stages > 3) {
		added += m.price(prices, order, budget)
	}
	return added
}

// fewOrders reports whether the most orders on a sheet are fewer than the items wanted.
func (m *Master) fewOrders() bool {
	wanted := 0
	for _, item := range m.Items {
		wanted += min(item.Demand, 1)
	}
	return m.MaxOrders > 0 && m.MaxOrders < wanted
}

// FewPanes reports whether a pattern that ignores the demand is likely to break it.
func (m *Master) FewPanes() bool {
	const (
		plenty     = 8 // panes of one item, more than a good pattern tends to have
		shortShare = 5 // of the items, as a divisor, that may have fewer
	)
	room := m.LargestRoom()
	short, wanted := 0, 0
	for _, item := range m.Items {
		if item.Demand > 0 {
			wanted++
			if layout.Area(item.Demand) < min(room/item.Size.Area(), plenty) {
				short++
			}
		}
	}
	return shortShare*short > wanted
}

// Ranked returns the items that are wanted, by falling value for their area. Those
// worth nothing come last, the largest first: they still fill gaps.
func (m *Master) Ranked(values []float64) []int { return m.ranked(values, 0) }

func (m *Master) ranked(values []float64, noise float64) []int {
	var order []int
	keys := make([]float64, len(values))
	for i, item := range m.Items {
		if item.Demand > 0 {
			order = append(order, i)
			keys[i] = (values[i] / float64(item.Size.Area())) * (1 + noise*m.random.Float64())
		}
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(keys[b], keys[a]), cmp.Compare(m.Items[b].Size.Area(), m.Items[a].Size.Area()), a-b)
	})
	return order
}

// sample limits a request to some of the more valuable items. Within so few, the
// pricer can keep to the demand; and different samples give different patterns.
func (m *Master) sample(r pricing.Request) pricing.Request {
	least := 8.0
	if m.MaxOrders > 0 {
		least = float64(min(m.MaxOrders, pricing.MostInSubset))
	}
	size := int(least * math.Pow(pricing.MostInSubset/least, m.random.Float64()))
	order := m.ranked(r.Values, math.Pow(50, m.random.Float64())/20)
	r.Subset = order[:min(len(order), size)]
	return r
}

// price adds the patterns that pay, once trimmed to the rules and topped up.
func (m *Master) price(r pricing.Request, order []int, budget lp.Budget) (added int) {
	found, _ := m.pricer.Price(r, budget)
	for _, pattern := range found {
		added += m.Offer(r, pattern, order)
	}
	budget(len(found)*(3000+10*len(order)) + 100*len(order))
	return added
}

// Offer adds a pattern if it pays at these prices, and returns how many it added.
func (m *Master) Offer(r pricing.Request, pattern pricing.Pattern, order []int) int {
	const fewPanes = 200 // Topping up takes time in the square of this.
	block := m.Wanted(pattern.Block)
	room := m.Sheets[pattern.Sheet].Room
	if block != nil && room.Area() < fewPanes*m.Items[order[len(order)-1]].Size.Area() {
		block = m.Fill(block, room, order)
	}
	if block.Contents().Value(r.Values) > r.Costs[pattern.Sheet]+pays && m.Add(pattern.Sheet, block) {
		return 1
	}
	return 0
}

// Ceilings returns, for each sheet, a value that no pattern exceeds at these prices.
func (m *Master) Ceilings(r pricing.Request, budget lp.Budget) (ceilings []float64, ok bool) {
	r.Job = &layout.Job{Rules: m.Relaxed(), Items: m.Items, Sheets: m.Sheets}
	found, ok := m.pricer.Price(r, budget)
	ceilings = slices.Clone(r.Costs)
	for _, pattern := range found {
		ceilings[pattern.Sheet] = max(ceilings[pattern.Sheet], pattern.Value)
	}
	return ceilings, ok
}

// Bound returns a cost that no complete solution gets below, or under a Limit no
// solution on that many sheets. It holds for any values of the items, given
// ceilings on what a sheet's pattern is then worth; so it owes nothing to the
// simplex's tolerances, nor to generation having ended (Farley 1990). shrink is
// the factor by which it scaled the values to make every sheet worth its cost at most.
func (m *Master) Bound(values, ceilings []float64) (bound, shrink float64) {
	const rounding = 1e-10 // of the sums here and in the pricer, relative
	shrink, worth := 1.0, 0.0
	type offer struct {
		net   float64
		count int
	}
	for s, sheet := range m.Sheets {
		if !sheet.Limited() && m.Limit == 0 && ceilings[s] > 0 {
			shrink = min(shrink, float64(sheet.Cost)/m.Scale/ceilings[s])
		}
	}
	for i, item := range m.Items {
		value := shrink * values[i]
		if m.Limit > 0 {
			value = min(value, float64(item.Size.Area())/m.Scale)
		}
		worth += value * float64(item.Demand)
	}
	var offers []offer
	for s, sheet := range m.Sheets {
		if sheet.Count > 0 && (sheet.Limited() || m.Limit > 0) {
			offers = append(offers, offer{float64(sheet.Cost)/m.Scale - shrink*ceilings[s]*(1+rounding), sheet.Count})
		}
	}
	slices.SortFunc(offers, func(a, b offer) int { return cmp.Compare(a.net, b.net) })
	bound = worth*(1-rounding) - rounding*float64(m.Limit)
	left := m.Limit
	for _, o := range offers {
		if m.Limit > 0 {
			bound += o.net * float64(min(o.count, left))
			left = max(left-o.count, 0)
		} else {
			bound += min(o.net-rounding, 0) * float64(o.count)
		}
	}
	return bound * m.Scale, shrink
}
