package search

import (
	"math"

	"linectl/internal/calendar"
	"linectl/internal/plant"
)

const (
	// halfPull is the pull of an order that needs half of the time until its aim, with those before it.
	// It grows by a factor of e with each steepness-th of that time.
	halfPull  = 0.01
	steepness = 8
	// tightest is the share of that time beyond which it grows no more.
	tightest = 1.3
	// nearPull is the pull that the soonest order has over the last, however much time there is. Panes that
	// stay in the book are partners for the orders to come.
	nearPull = 0.03
	// rankPull is the same as a share of the pull, so that among orders which are equally tight the sooner come first.
	rankPull = 0.2
)

// pulls returns, for each order in a slot, the share of its glass that it is worth to cut it now and
// not later. These stand in for the duals of rows that would bound the work before each aim.
func (b *builder) pulls() map[int]float64 {
	last := 0
	for _, x := range b.mixes {
		for i := 0; x != nil && i < len(x.slots); i++ {
			if order := x.slots[i]; order != noOrder {
				last = max(last, b.ranking.rank[order])
			}
		}
	}
	for b.head < last && b.clock.Left(b.ranking.orders[b.head]) <= 0 {
		b.head++
	}
	orders := b.ranking.orders[b.head : last+1]
	b.spend(40 * len(orders))

	used := room{line: b.supply}
	for table, t := range b.Tables {
		if free := b.clock.Free(table); !free.Never() {
			used.tables += t.Output(b.Now, calendar.Later(free.Time(), b.now))
		}
	}
	tightness, loads := b.tightness[:len(orders)], b.loads[:len(orders)]
	clear(tightness)
	var load plant.Area
	for i, order := range orders {
		left := b.clock.Left(order)
		load += plant.AreaOf(b.Orders[order].Size, max(left, 0)) / plant.Area(usualYield)
		loads[i] = load
		if own := b.ranking.room[order]; left > 0 && b.Paced() {
			need, free := load+inHand(b.Problem, b.longest), min(own.tables-used.tables, own.line-used.line)
			tightness[i] = float64(need / max(free, need/plant.Area(tightest)))
		}
	}
	pulls := map[int]float64{}
	tight := 0.0
	for i := len(orders) - 1; i >= 0; i-- {
		tight = max(tight, tightness[i])
		if order := orders[i]; b.loose[order] > 0 {
			pull := halfPull * math.Exp(steepness*(tight-0.5))
			pulls[order] = b.urgency * (pull + (nearPull+pull*rankPull)*float64(1-loads[i]/load))
		}
	}
	return pulls
}
