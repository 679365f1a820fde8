package search

import (
	"cmp"
	"math"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/plant"
	"linectl/internal/schedule"
)

const (
	// usualYield is the share of a blank that is panes, as long as nothing better is known.
	usualYield = 0.92
	// leeway is how much more time than its panes take an order is given, where its aim cannot be met:
	// haste would only waste glass, and with it the time of every order behind.
	leeway = 1.3
)

// estimate is how a ranking reckons the time that orders take.
type estimate struct {
	yield plant.Area // the share of a blank that is panes
	// margin is how many times over the orders that are kept on time should fit, if not all can be. A
	// book that is packed to its deadlines loses the half-done orders too, as soon as more come.
	margin plant.Area
}

func cautious() estimate { return estimate{usualYield, 1.2} }

func hopeful() estimate { return estimate{1, 1} }

// ranking is the order in which the orders should be finished.
type ranking struct {
	orders  []int  // the most urgent first
	rank    []int  // by order
	givenUp []bool // by order: it is not meant to be on time
	// room has, by order, what can be cut before it should be done.
	room []room
}

// room is the blanks that the tables can cut by some time, and that the racks and the line can give.
type room struct{ tables, line plant.Area }

func (r room) least() plant.Area { return min(r.tables, r.line) }

// ranker holds what rank needs.
type ranker struct {
	*schedule.Problem
	started, racked plant.Area
	needs           []plant.Area // of blanks, by order
}

// rank puts the rushed orders first, then those that can be on time by their dates. Which those are
// is Moore and Hodgson's (1968) rule, here with priorities: where a date cannot be met, give up the
// order of the lowest priority, and of those the largest. Each order that is given up goes in at the
// first place where it costs no other its aim.
func rank(p *schedule.Problem, longest plant.Area, e estimate) ranking {
	r := newRanker(p, e.yield)
	var rushed, dated, undated []int
	for i, order := range p.Orders {
		switch {
		case order.Rush > 0:
			rushed = append(rushed, i)
		case order.Deadline.Never():
			undated = append(undated, i)
		default:
			dated = append(dated, i)
		}
	}
	slices.SortFunc(rushed, func(a, b int) int { return p.Orders[a].Rush - p.Orders[b].Rush })
	slices.SortStableFunc(dated, func(a, b int) int { return p.Orders[a].Deadline.Compare(p.Orders[b].Deadline) })
	slices.SortStableFunc(undated, r.byPriority)
	var late []int
	if p.Paced() {
		var onTime []int
		onTime, late = r.giveUp(dated, r.sum(rushed), 1)
		if slices.ContainsFunc(late, func(i int) bool { return !r.hopeless(i) }) {
			onTime, late = r.giveUp(dated, r.sum(rushed), e.margin)
		}
		dated = r.insert(onTime, late, r.sum(rushed))
	}
	return r.ranking(slices.Concat(rushed, dated, undated), late, longest)
}

func newRanker(p *schedule.Problem, yield plant.Area) ranker {
	r := ranker{Problem: p}
	for _, order := range p.Orders {
		r.needs = append(r.needs, order.Area()/yield)
	}
	clock := schedule.NewClock(p)
	for i, t := range p.Tables {
		if free := clock.Free(i); !free.Never() {
			r.started += t.Output(p.Now, free.Time())
		}
	}
	for _, g := range p.Glasses {
		r.racked += rackedArea(g)
	}
	return r
}

func rackedArea(g schedule.Glass) plant.Area {
	var area glass.Area // Exact, since a map has no order to add in.
	for size, count := range g.Racked {
		area = area.Plus(size.Area().Times(int64(max(count, 0))))
	}
	return plant.Area(area.SquareMetres())
}

func (r ranker) byPriority(a, b int) int {
	return cmp.Compare(r.Orders[b].Priority, r.Orders[a].Priority)
}

func (r ranker) sum(orders []int) (area plant.Area) {
	for _, i := range orders {
		area += r.needs[i]
	}
	return area
}

func (r ranker) roomBy(by calendar.When) room {
	if by.Never() {
		return room{math.MaxFloat64, math.MaxFloat64}
	}
	own := room{tables: r.Output(r.Now, by.Time()), line: r.racked}
	for _, g := range r.Glasses {
		own.line += g.Output(r.Now, by.Time())
	}
	return own
}

// freeBy returns the blanks that can be cut by some time, beside those that are started.
func (r ranker) freeBy(by calendar.When) plant.Area {
	own := r.roomBy(by)
	own.tables -= r.started * plant.Area(len(r.Tables)-1) / plant.Area(len(r.Tables)) // The first table to come free may have less.
	return own.least()
}

// hopeless reports an order whose own glass cannot be had by its date.
func (r ranker) hopeless(i int) bool {
	order, g := r.Orders[i], r.Glasses[r.GlassOf(i)]
	lacking := order.Area() - g.Output(r.Now, order.Deadline.Time())
	if lacking <= 0 {
		return false
	}
	panes := 0
	for size, count := range g.Racked {
		panes += cutter.PerBlank(order.Order, size, g.Rules) * max(count, 0)
	}
	return plant.AreaOf(order.Size, panes) < lacking
}

// giveUp parts orders, by their dates, into those that can be on time and the others.
func (r ranker) giveUp(dated []int, load, margin plant.Area) (kept, late []int) {
	first := load
	for _, i := range dated {
		free := r.freeBy(r.Orders[i].Deadline)
		if first+r.needs[i] > free || r.hopeless(i) {
			late = append(late, i)
			continue
		}
		kept = append(kept, i)
		load += r.needs[i]
		for len(kept) > 0 && load*margin > free {
			worst := slices.MaxFunc(kept, func(a, b int) int { return cmp.Or(r.byPriority(a, b), cmp.Compare(r.needs[a], r.needs[b])) })
			// The margin alone is worth only a large order, and not the last.
			if load <= free && (len(kept) == 1 || r.needs[worst] < r.UsualOrder()) {
				break
			}
			kept = slices.DeleteFunc(kept, func(other int) bool { return other == worst })
			late = append(late, worst)
			load -= r.needs[worst]
		}
	}
	slices.SortStableFunc(late, func(a, b int) int {
		return cmp.Or(r.byPriority(a, b), r.Orders[a].Deadline.Compare(r.Orders[b].Deadline))
	})
	return kept, late
}

// insert puts late orders among those that are on time, and leaves room for the orders that are yet to come.
func (r ranker) insert(onTime, late []int, load plant.Area) (all []int) {
	if len(late) == 0 {
		return onTime
	}
	slack := make([]plant.Area, len(onTime))
	for at, i := range onTime {
		load += r.needs[i]
		aim := r.Orders[i].Aim()
		slack[at] = r.freeBy(aim) - plant.Area(leeway)*load - r.Arrivals.Coming(r.Now, aim.Time())
	}
	for at := len(slack) - 2; at >= 0; at-- {
		slack[at] = min(slack[at], slack[at+1])
	}
	late = slices.Clone(late)
	var inserted plant.Area
	for at, i := range onTime {
		if slack[at] > inserted && (at == 0 || slack[at] > slack[at-1]) {
			var rest []int
			for _, j := range late {
				if inserted+r.needs[j] <= slack[at] {
					all = append(all, j)
					inserted += r.needs[j]
				} else {
					rest = append(rest, j)
				}
			}
			late = rest
		}
		all = append(all, i)
	}
	return append(all, late...)
}

func (r ranker) ranking(orders, late []int, longest plant.Area) ranking {
	n := len(orders)
	out := ranking{orders: orders, givenUp: make([]bool, n), rank: make([]int, n), room: make([]room, n)}
	for _, i := range late {
		out.givenUp[i] = true
	}
	load := inHand(r.Problem, longest)
	for at, i := range orders {
		order := r.Orders[i]
		load += r.needs[i]
		aimed, allowed := r.roomBy(order.Aim()), r.roomBy(order.Deadline)
		if out.givenUp[i] {
			allowed = r.roomBy(calendar.When{})
		}
		easy := plant.Area(leeway) * load
		out.rank[i] = at
		out.room[i] = room{max(aimed.tables, min(allowed.tables, r.started+easy)), max(aimed.line, min(allowed.line, easy))}
	}
	return out
}

// inHand returns the blanks that the tables may have started when an order becomes urgent.
func inHand(p *schedule.Problem, longest plant.Area) plant.Area {
	if longest >= unlimited {
		return 0
	}
	return longest * plant.Area(len(p.Tables))
}
