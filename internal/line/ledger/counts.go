package ledger

import (
	"cmp"
	"slices"

	"linectl/glass"
)

// adjustment is some pieces that a count by hand has added, or if negative taken, and
// the place that accounts for them: Counted or Scrapped.
type adjustment struct {
	place  Place
	racked Day
	count  int
}

// counted returns what each of a shift's counts has done to one rack or pile, oldest first.
func (b *Ledger) counted(stamp Entry, order string, size glass.Size) (counts [][]adjustment) {
	earlier, err := b.archive.Counts(stamp.Shift)
	b.err = cmp.Or(b.err, err)
	for _, e := range slices.Concat(earlier, b.change.Entries) {
		var count []adjustment
		for _, move := range e.Moves {
			switch {
			case e.Kind != Count || e.Shift != stamp.Shift || e.Glass != stamp.Glass || move.Order != order || move.Size != size:
			case move.To == Scrapped:
				count = append(count, adjustment{Scrapped, move.Racked, -move.Amount.Count})
			default:
				count = append(count, adjustment{Counted, move.Racked, move.Amount.Count})
			}
		}
		if count != nil {
			counts = append(counts, count)
		}
	}
	return counts
}

// standing returns what is left of some adjustments once they have taken each other back.
func standing(all []adjustment) (open []adjustment) {
	for _, next := range all {
		for i := len(open) - 1; i >= 0; i-- {
			if open[i].place == next.place {
				back := opposed(next.count, open[i].count)
				open[i].count += back
				next.count -= back
			}
		}
		open = append(open, next)
	}
	return open
}

// undoing returns the reverse of the latest counts, if that comes to just this change.
func undoing(counts [][]adjustment, change int) (parts []adjustment) {
	for _, count := range slices.Backward(counts) {
		for _, part := range slices.Backward(count) {
			change += part.count
			parts = append(parts, adjustment{part.place, part.racked, -part.count})
		}
		if change == 0 {
			return parts
		}
	}
	return nil
}

// opposed returns the part of a change that takes an earlier one back.
func opposed(change, earlier int) int {
	if change > 0 {
		return min(change, max(-earlier, 0))
	}
	return max(change, min(-earlier, 0))
}

// explain accounts for the change that a count by hand makes. It first takes back the
// earlier counts of its shift, the latest first, so that putting a typo right leaves no
// trace. Beyond that, what is found is Counted, and what is missing is Scrapped unless
// it was miscounted.
func (b *Ledger) explain(stamp Entry, order string, size glass.Size, change adjustment, miscount bool) (parts []adjustment) {
	counts := b.counted(stamp, order, size)
	if exact := undoing(counts, change.count); exact != nil && (change.count > 0 || change.count < 0 && !miscount) {
		return exact
	}
	for _, earlier := range slices.Backward(standing(slices.Concat(counts...))) {
		earlier.count = opposed(change.count, earlier.count)
		change.count -= earlier.count
		parts = append(parts, earlier)
	}
	change.place = Counted
	if change.count < 0 && !miscount {
		change.place = Scrapped
	}
	return append(parts, change)
}

// move returns the adjustment as a move to or from the racks or the good panes.
func (a adjustment) move(held Place, order string, size, asCut glass.Size) Move {
	if a.place == Scrapped {
		return Move{From: held, To: Scrapped, Order: order, Size: size, Racked: a.racked, Amount: Pieces(asCut, -a.count)}
	}
	return Move{From: Counted, To: held, Order: order, Size: size, Racked: a.racked, Amount: Pieces(asCut, a.count)}
}

// CountRack makes a rack hold what a person has counted. New pieces are of the lot of day racked.
func (b *Ledger) CountRack(stamp Entry, size glass.Size, count int, racked Day, miscount bool) {
	lots := b.racks[Blank{stamp.Glass, size}]
	stamp.Kind = Count
	entry := stamp
	add := func(a adjustment) {
		entry = entry.With(a.move(Rack, "", size, size))
		lots = lots.Plus(Lot{a.racked, a.count})
	}
	parts := b.explain(stamp, "", size, adjustment{racked: racked, count: count - lots.Count()}, miscount)
	// What is added goes first, since the rack may by now be too empty for what is taken.
	slices.SortStableFunc(parts, func(p, q adjustment) int { return cmp.Compare(min(q.count, 0), min(p.count, 0)) })
	for _, part := range parts {
		// What its own lot cannot give comes from the oldest.
		own := max(part.count, -lots.of(part.racked))
		add(adjustment{part.place, part.racked, own})
		others, _ := lots.Split(own - part.count)
		for _, lot := range others {
			add(adjustment{part.place, lot.Racked, -lot.Count})
		}
	}
	b.Post(entry)
}

// CountPanes makes an order's progress what a person has counted. Each pane takes
// asCut of glass. The order must be settled afterwards.
func (b *Ledger) CountPanes(stamp Entry, order glass.Order, asCut glass.Size, count int, miscount bool) {
	piles := b.Piles(order.ID)
	change := count - piles.Progress(order)
	stamp.Kind = Count
	// Only an order that may turn can be short of more than its own size holds.
	for _, size := range []glass.Size{order.Size, order.Size.Turned()} {
		own := max(change, -piles.Of(order.Glass, size))
		change -= own
		entry := stamp
		for _, part := range b.explain(stamp, order.ID, size, adjustment{count: own}, miscount) {
			entry = entry.With(part.move(Good, order.ID, size, asCut))
		}
		b.Post(entry)
	}
}
