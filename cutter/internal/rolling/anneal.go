package rolling

import (
	"math"
	"slices"

	"linectl/cutter/internal/race"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/master"
	"linectl/internal/solve/pricing"
)

const (
	// heat is the typical step uphill when a cooling begins, as a share of an item's mean cost.
	heat = 0.01
	// hope is how many more rounds like its last a judgement is taken to have in it.
	hope = 2
	// firstCycle is the moves of the first cooling, for each item. Each next one is twice as long.
	firstCycle = 8
	// wishesEvery is how many moves go by before the duals are asked again which patterns they want.
	wishesEvery = 20
	// finishing makes an order's panes worth so much that each sheet holds as many as it can.
	finishing = 4
)

// position is a rota and its relaxation.
type position struct {
	*rota
	relaxed *master.Master
	value   float64
}

type annealer struct {
	*race.Runner
	pricer        *pricing.Pricer
	current, best position
	wishes        []layout.Contents // patterns that would pay, if the rota allowed them
	weights       []float64         // what the wishes up to each would gain
}

func anneal(w *race.Runner, m *master.Master, pricer *pricing.Pricer, hint layout.Solution, limit int) {
	for _, use := range hint {
		m.Add(use.Sheet, use.Block)
	}
	a := &annealer{Runner: w, pricer: pricer}
	first := firstRota(m.Job, hint, limit)
	a.current = a.judge(first, m, first.companies(), math.Inf(1))
	a.best = a.current
	a.offer()
	perItem := a.current.value / float64(len(m.Items))
	for moves := firstCycle * len(m.Items); w.Spend(0); moves *= 2 {
		for move := 0; move < moves && w.Spend(2000); move++ {
			if move%wishesEvery == 0 {
				a.wish()
			}
			a.try(a.current.value + heat*perItem*(1-float64(move)/float64(moves))*w.Random.ExpFloat64())
		}
		a.offer()
		a.current = a.best
	}
}

// judge solves a rota's relaxation, with new patterns for some companies.
func (a *annealer) judge(r *rota, from *master.Master, fresh [][]int, limit float64) position {
	m := from.Allowing(r.allows)
	a.Spend(60*len(m.Columns) + m.Rows()*m.Rows())
	value := math.Inf(1)
	for m.LP.Solve(a.Spend) == lp.Optimal {
		gain := value - m.Value()
		value = m.Value()
		if value-hope*gain > limit || m.GenerateAmong(fresh, a.Spend) == 0 {
			return position{r, m, value}
		}
	}
	return position{r, m, math.Inf(1)}
}

func (a *annealer) try(limit float64) {
	next := a.move()
	var fresh [][]int
	for _, company := range next.companies() {
		contents := make(layout.Contents, len(company))
		for i, item := range company {
			contents[i].Item = item
		}
		if !a.current.allows(contents) {
			fresh = append(fresh, company)
		}
	}
	a.Spend(3 * len(next.turns) * len(next.turns))
	if len(fresh) == 0 {
		return
	}
	if trial := a.judge(next, a.current.relaxed, fresh, limit); trial.value < limit {
		a.current = trial
		if trial.value < a.best.value {
			a.best = trial
		}
	}
}

// wish asks the duals which patterns would pay, and what they would gain until an item of theirs runs out.
func (a *annealer) wish() {
	m := a.current.relaxed
	prices := m.Prices()
	a.wishes, a.weights = a.wishes[:0], a.weights[:0]
	sum := 0.0
	for _, found := range a.pricer.Grids(prices, a.Spend) {
		contents := found.Block.Contents()
		sum += math.Sqrt((found.Value - prices.Costs[found.Sheet]) * float64(m.Most(found.Sheet, contents)))
		a.wishes, a.weights = append(a.wishes, contents), append(a.weights, sum)
	}
}

// move returns a rota next to the current one. Of 20 moves, 8 grant a wish, 4 shift a turn, 3
// change its place too, 3 cross two places, and 2 swap two items.
func (a *annealer) move() *rota {
	r, random := a.current.rota, a.Random
	turns := len(r.turns)
	near := func(at int) int { return min(max(at+int(random.NormFloat64()*float64(r.places)/2), 0), turns) }
	at := random.IntN(turns)
	own := r.turns[at]
	switch draw := random.IntN(20); {
	case draw < 8 && len(a.wishes) > 0:
		i, _ := slices.BinarySearch(a.weights, random.Float64()*a.weights[len(a.weights)-1])
		return a.granted(a.wishes[min(i, len(a.wishes)-1)])
	case draw < 12:
		return r.moved(own.item, near(at), own.place)
	case draw < 15:
		return r.moved(own.item, near(at), random.IntN(r.places))
	case draw < 18:
		return r.crossed(at, own.place, random.IntN(r.places))
	}
	return r.swapped(own.item, r.turns[min(near(at), turns-1)].item)
}

// granted moves one of a pattern's items, more often a light one, to where the others are.
func (a *annealer) granted(wish layout.Contents) *rota {
	r, random := a.current.rota, a.Random
	item := wish[random.IntN(len(wish))].Item
	if other := wish[random.IntN(len(wish))].Item; a.weight(other) < a.weight(item) {
		item = other
	}
	from, until := r.overlap(wish, item)
	if from >= until { // They never meet, so join one of them.
		partner := wish[random.IntN(len(wish))].Item
		from, until = r.from[partner], r.until[partner]
	}
	at := from + random.IntN(until-from)
	// Just before a turn, and in its place, an item cuts short nobody's stay.
	if random.IntN(3) > 0 && at+1 < len(r.turns) {
		return r.moved(item, at+1, r.turns[at+1].place)
	}
	company := r.at(at)
	return r.swapped(item, company[random.IntN(len(company))])
}

func (a *annealer) weight(item int) layout.Area {
	return a.Job.Items[item].Size.Area() * layout.Area(a.Job.Items[item].Demand)
}

// offer rounds the best relaxation. Before an item's place is needed, its patterns are cut,
// and what is left of it shares sheets with those that are open.
func (a *annealer) offer() {
	if math.IsInf(a.best.value, 1) {
		return
	}
	r := a.best.rota
	t := newTable(a.Job, r.places, a.pricer)
	shares := a.best.relaxed.Shares()
	values := make([]float64, len(t.Items))
	order := make([]int, len(t.Items))
	for item := range order {
		values[item], order[item] = float64(t.Items[item].Size.Area()), item
	}
	slices.SortStableFunc(order, func(i, j int) int { return r.until[i] - r.until[j] })
	for _, item := range order {
		shares = slices.DeleteFunc(shares, func(share master.Share) bool {
			due := slices.Contains(itemsOf(share.Contents), item)
			if due && t.hasRoom(t.Wanted(share.Block)) {
				t.cut(layout.Use{Sheet: share.Sheet, Block: share.Block, Count: int(share.Times + 1e-3)})
			}
			return due
		})
		values[item] *= finishing
		for t.Items[item].Demand > 0 {
			use, _ := t.best(r.at(r.until[item]-1), values, a.Spend)
			if use.Block == nil || !t.hasRoom(use.Block) {
				break
			}
			if !slices.Contains(itemsOf(use.Block.Contents()), item) {
				use, _ = t.best([]int{item}, values, a.Spend)
			}
			if use.Block == nil || !t.hasRoom(use.Block) {
				break
			}
			t.cut(use)
		}
	}
	a.Offer(t.solution)
}
