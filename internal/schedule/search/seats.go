package search

import "linectl/internal/schedule"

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

// crowding returns 1 if the table has one place left or none, and less the more it has.
func (s seats) crowding() float64 {
	if s.vacant == unlimited {
		return 0
	}
	return 1 / float64(max(s.vacant, 1))
}
