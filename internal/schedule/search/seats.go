package search

import (
	"cmp"
	"slices"

	"linectl/internal/calendar"
	"linectl/internal/plant"
	"linectl/internal/schedule"
)

// seats is the orders that have a place at a table, and how many more may get one.
type seats struct {
	seated []int
	vacant int
}

func (b *builder) seatsAt(table int) seats {
	if b.Places == 0 || table == schedule.AnyTable {
		return seats{vacant: unlimited}
	}
	seated := b.clock.Seated(table, b.now)
	return seats{seated, max(b.Places-len(seated), 0)}
}

// full reports a table that can cut only the orders that it has.
func (s seats) full() bool { return s.vacant == 0 }

func (s seats) admit(loads []schedule.Load) bool { return schedule.Opened(s.seated, loads) <= s.vacant }

func (s seats) opensNone(kept step) bool { return schedule.Opened(s.seated, kept.loads) == 0 }

// crowding returns 1 if the table has one place left or none, and less the more it has.
func (s seats) crowding() float64 {
	if s.vacant == unlimited {
		return 0
	}
	return 1 / float64(max(s.vacant, 1))
}

// stalls reports a table that should not wait for the places of a kept batch, which come free at some time.
// Either no earlier batch is left that could free one, or it is impatient and would lose more than a batch's time.
//
// Kept batches depend on each other through the places. Once new panes have pushed one past the hour at which its
// table closes, the other tables would wait for it all night, and their own batches would then do the same.
func (b *builder) stalls(table, kept int, frees calendar.When) bool {
	if frees.Never() && b.findKept(table, anyStep) == kept {
		return true
	}
	if !b.impatient {
		return false
	}
	if frees.Never() { // It is no sooner than another table's next batch.
		_, frees = b.nextTable()
	}
	return frees.Never() || b.Tables[table].Output(b.clock.Free(table).Time(), frees.Time()) > b.longest
}

// freePlace has a table go on with the orders that it has, and reports whether it can. Where their kept batches
// would all open other orders, it lets go of those of one. The partners' panes that come loose with
// them get no place here, or each would hold one until its own kept batches are due.
func (b *builder) freePlace(table, kept int, at seats) bool {
	if b.looseComesFirst(kept) && b.serveLoose(table, at) {
		return true
	}
	return b.serveKept(table, b.findKept(table, at.opensNone)) || b.serveLoose(table, seats{seated: at.seated}) || b.letGo(at.seated)
}

// letGo makes loose the kept batches of one of some orders, that with the least left to cut. It reports whether any has some.
func (b *builder) letGo(orders []int) bool {
	orders = slices.DeleteFunc(slices.Clone(orders), func(order int) bool { return b.clock.Left(order) <= b.loose[order] })
	if len(orders) == 0 {
		return false
	}
	left := func(order int) plant.Area { return plant.AreaOf(b.Orders[order].Size, b.clock.Left(order)) }
	order := slices.MinFunc(orders, func(x, y int) int { return cmp.Compare(left(x), left(y)) })
	removed := b.script.remove(func(kept step) bool { return schedule.Holds(kept.loads, order) })
	for _, step := range removed {
		for _, load := range step.loads {
			b.loose[load.Order] += load.Panes * step.sheets
		}
	}
	b.untouched = 0
	b.remix(b.GlassOf(order))
	return len(removed) > 0
}
