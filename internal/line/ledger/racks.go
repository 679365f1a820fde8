package ledger

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"
	"time"

	"linectl/glass"
)

// Blank is a size of one glass type, whether it came from the ribbon or is a remnant.
type Blank struct {
	Glass string
	Size  glass.Size
}

// Day counts calendar days from 1970.
type Day int

const secondsADay = 24 * 60 * 60

// DayOf returns the date of a time, in that time's own zone.
func DayOf(t time.Time) Day {
	_, offset := t.Zone()
	return Day((t.Unix() + int64(offset)) / secondsADay)
}

// String writes the day like 2027-04-03.
func (d Day) String() string { return time.Unix(int64(d)*secondsADay, 0).UTC().Format(time.DateOnly) }

// Lot is the remnants of one size that were racked on one day. Blanks from the
// ribbon do not age, and are the lot of day 0.
type Lot struct {
	Racked Day
	Count  int
}

// Lots is all that is racked of one size, in the order of use: remnants, oldest
// first, then blanks. It is never changed in place.
type Lots []Lot

// Count returns how many pieces there are.
func (l Lots) Count() (count int) {
	for _, lot := range l {
		count += lot.Count
	}
	return count
}

func (l Lots) of(day Day) int {
	for _, lot := range l {
		if lot.Racked == day {
			return lot.Count
		}
	}
	return 0
}

// RackedBy returns how many remnants have been on the rack since some day or longer.
func (l Lots) RackedBy(day Day) (count int) {
	for _, lot := range l {
		if lot.Racked != 0 && lot.Racked <= day {
			count += lot.Count
		}
	}
	return count
}

// Plus returns the lots with one more, or with less if its count is negative.
func (l Lots) Plus(more Lot) Lots {
	turn := func(day Day) Day { return cmp.Or(day, math.MaxInt32) }
	i, found := slices.BinarySearchFunc(l, more, func(a, b Lot) int { return cmp.Compare(turn(a.Racked), turn(b.Racked)) })
	after := l[i:]
	if found {
		more.Count += l[i].Count
		after = l[i+1:]
	}
	if more.Count == 0 {
		return slices.Concat(l[:i], after)
	}
	return slices.Concat(l[:i], Lots{more}, after)
}

// Split returns the first count pieces, or all if there are fewer, and the rest.
func (l Lots) Split(count int) (first, rest Lots) {
	for _, lot := range l {
		taken := min(lot.Count, max(count, 0))
		count -= taken
		first = first.Plus(Lot{lot.Racked, taken})
		rest = rest.Plus(Lot{lot.Racked, lot.Count - taken})
	}
	return first, rest
}

// Rack returns what is racked of a size.
func (b *Ledger) Rack(blank Blank) Lots { return b.racks[blank] }

// Racks returns every size that is racked, in no order.
func (b *Ledger) Racks() iter.Seq2[Blank, Lots] { return maps.All(b.racks) }

// Glass returns the glass types that have something on the racks.
func (b *Ledger) Glass() []string { return slices.Sorted(maps.Keys(b.pieces)) }

// Stocked returns the square metres of blanks on the racks. Remnants do not count.
func (b *Ledger) Stocked() float64 {
	var area glass.Area
	for blank, lots := range b.racks {
		area = area.Plus(blank.Size.Area().Times(int64(lots.of(0))))
	}
	return area.SquareMetres()
}

// Take returns the moves that take count pieces off a rack, or all if it has fewer.
func (b *Ledger) Take(blank Blank, count int, to Place) (moves []Move) {
	taken, _ := b.racks[blank].Split(count)
	for _, lot := range taken {
		moves = append(moves, Move{From: Rack, To: to, Size: blank.Size, Racked: lot.Racked, Amount: Pieces(blank.Size, lot.Count)})
	}
	return moves
}

func (b *Ledger) postToRack(name string, move Move) {
	blank := Blank{name, move.Size}
	lots := b.racks[blank].Plus(Lot{move.Racked, move.into(Rack).Count})
	b.racks[blank] = lots
	if len(lots) == 0 {
		delete(b.racks, blank)
	}
	b.change.Racks[blank] = lots
	b.pieces[name] += move.into(Rack).Count
	if b.pieces[name] == 0 {
		delete(b.pieces, name)
	}
}
