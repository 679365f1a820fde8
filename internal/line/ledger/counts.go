package ledger

import (
	"cmp"
	"slices"

	"linectl/glass"
)

// explain divides the change that a count by hand makes between the two places that
// can account for it: what is missing is Scrapped, and what is found is Counted. But
// a count first takes back what earlier counts of its shift did, so that putting a
// typo right leaves no waste. A miscount is no waste at all.
func (b *Book) explain(stamp Entry, order string, size glass.Size, change int, miscount bool) (scrapped, counted int) {
	earlier, err := b.archive.Counts(stamp.Shift)
	b.err = cmp.Or(b.err, err)
	var missing, found int
	for _, e := range slices.Concat(earlier, b.change.Entries) {
		if e.Kind == Count && e.Shift == stamp.Shift && e.Glass == stamp.Glass {
			e.Moves = slices.DeleteFunc(slices.Clone(e.Moves), func(m Move) bool { return m.Size != size })
			missing += e.Gain(Scrapped, order).Count
			found -= e.Gain(Counted, order).Count
		}
	}
	switch {
	case change > 0:
		scrapped = -min(change, missing)
	case !miscount:
		scrapped = max(-change-max(found, 0), 0)
	}
	return scrapped, change + scrapped
}

// CountRack makes a rack hold what a person has counted. New pieces are of the lot of day racked.
func (b *Book) CountRack(stamp Entry, size glass.Size, count int, racked Day, miscount bool) {
	lots := b.racks[Blank{stamp.Glass, size}]
	scrapped, counted := b.explain(stamp, "", size, count-lots.Count(), miscount)
	gone, rest := lots.Split(scrapped)
	neverThere, _ := rest.Split(-counted)
	if count > lots.Count() {
		gone = Lots{{racked, scrapped}}
		neverThere = Lots{{racked, -counted}}
	}
	stamp.Kind = Count
	entry := stamp.With(gone.Moves(size, Scrapped)...)
	for _, lot := range neverThere {
		entry = entry.With(Move{From: Counted, To: Rack, Size: size, Racked: lot.Racked, Amount: Pieces(size, -lot.Count)})
	}
	b.Post(entry)
}

// CountPanes makes an order's progress what a person has counted. Each pane takes
// asCut of glass. The order must be settled afterwards.
func (b *Book) CountPanes(stamp Entry, order glass.Order, asCut glass.Size, count int, miscount bool) {
	piles := b.Piles(order.ID)
	change := count - piles.Progress(order)
	stamp.Kind = Count
	// Only an order that may turn can be short of more than its own size holds.
	own := max(change, -piles.Of(order.Glass, order.Size))
	for i, size := range []glass.Size{order.Size, order.Size.Turned()} {
		scrapped, counted := b.explain(stamp, order.ID, size, []int{own, change - own}[i], miscount)
		b.Post(stamp.With(
			Move{From: Good, To: Scrapped, Order: order.ID, Size: size, Amount: Pieces(asCut, scrapped)},
			Move{From: Counted, To: Good, Order: order.ID, Size: size, Amount: Pieces(asCut, counted)},
		))
	}
}
