package ledger

import (
	"cmp"
	"slices"

	"linectl/glass"
)

// Pile is the unbroken panes of one order that have one size and one place.
type Pile struct {
	Glass  string     `json:"Glass"`
	Size   glass.Size `json:"Size"`
	Place  Place      `json:"Place"`          // Good, Surplus or Obsolete
	Shift  int64      `json:"Shift,omitzero"` // that wrote them off
	Amount Amount     `json:"Amount"`
}

// Fits reports whether the panes are what an order asks for, whatever its quantity.
func (p Pile) Fits(order glass.Order) bool {
	return p.Glass == order.Glass && (p.Size == order.Size || order.Rotate && p.Size == order.Size.Turned())
}

func (p Pile) alike(other Pile) bool { return p.Glass == other.Glass && p.Size == other.Size }

// Piles is all the unbroken panes of one order, oldest first. Those that it does
// not want stay here as cullet, since a later revision may want them again.
// It is never changed in place.
type Piles []Pile

// Progress returns the panes that are what an order asks for, which may be more
// than it asks for.
func (p Piles) Progress(order glass.Order) int {
	return p.count(func(pile Pile) bool { return pile.Fits(order) })
}

// Count returns the panes of every size.
func (p Piles) Count() int { return p.count(func(Pile) bool { return true }) }

// Of returns the panes of one size, wanted or not.
func (p Piles) Of(name string, size glass.Size) int {
	return p.count(Pile{Glass: name, Size: size}.alike)
}

func (p Piles) count(counts func(Pile) bool) (panes int) {
	for _, pile := range p {
		if counts(pile) {
			panes += pile.Amount.Count
		}
	}
	return panes
}

// Plus returns the piles with more panes, or with fewer if their count is negative.
func (p Piles) Plus(more Pile) Piles {
	next := slices.Clone(p)
	i := slices.IndexFunc(p, func(pile Pile) bool { return pile.alike(more) && pile.Place == more.Place && pile.Shift == more.Shift })
	if i < 0 {
		next = append(next, more)
	} else {
		next[i].Amount = next[i].Amount.Plus(more.Amount)
	}
	return slices.DeleteFunc(next, func(pile Pile) bool { return pile.Amount.Count == 0 })
}

// sizes returns one pile of each size.
func (p Piles) sizes() (sizes Piles) {
	for _, pile := range p {
		if !slices.ContainsFunc(sizes, pile.alike) {
			sizes = append(sizes, pile)
		}
	}
	return sizes
}

// good returns the good panes that are like some.
func (p Piles) good(like Pile) Amount {
	for _, pile := range p {
		if pile.alike(like) && pile.Place == Good {
			return pile.Amount
		}
	}
	return Amount{}
}

// Piles returns an order's panes.
func (b *Ledger) Piles(order string) Piles {
	if piles, changed := b.change.Piles[order]; changed {
		return piles
	}
	piles, err := b.archive.Piles(order)
	b.err = cmp.Or(b.err, err)
	return piles
}

func (b *Ledger) postToPiles(e Entry, move Move) {
	piles := b.Piles(move.Order)
	piles = piles.Plus(Pile{Glass: e.Glass, Size: move.Size, Place: Good, Amount: move.into(Good)})
	if move.To == Surplus || move.To == Obsolete {
		piles = piles.Plus(Pile{e.Glass, move.Size, move.To, e.Shift, move.Amount})
	}
	b.change.Piles[move.Order] = piles
}

// Settle makes an order's good panes those that it wants, and returns its progress.
// It writes the others off, in the shift of stamp. Panes that are wanted again, or
// that were taken away though written off, come back in the shift that wrote them off.
func (b *Ledger) Settle(order glass.Order, stamp Entry) int {
	piles := b.Piles(order.ID)
	if len(piles) > 0 {
		b.change.Piles[order.ID] = piles // They may be an opening balance, which goes with the order's size.
	}
	owed := order.Quantity
	for _, like := range piles.sizes() {
		wanted, cause := 0, Obsolete
		if like.Fits(order) && order.Quantity > 0 {
			wanted = min(piles.Of(like.Glass, like.Size), owed)
			cause = Surplus
		}
		owed -= wanted
		stamp.Glass = like.Glass
		good := piles.good(like)
		if good.Count > wanted && good.Count > 0 {
			stamp.Kind = WriteOff
			b.Post(stamp.With(Move{From: Good, To: cause, Order: order.ID, Size: like.Size, Amount: good.part(good.Count - wanted)}))
		}
		b.writeOn(order.ID, like, wanted-good.Count, stamp)
		if cause == Surplus {
			b.rename(order.ID, like, stamp)
		}
	}
	return piles.Progress(order)
}

// writeOn takes back up to count panes from the cullet, the latest first.
func (b *Ledger) writeOn(order string, like Pile, count int, stamp Entry) {
	stamp.Kind = WriteOn
	for _, pile := range slices.Backward(b.change.Piles[order]) {
		if count > 0 && pile.alike(like) && pile.Place != Good {
			back := pile.Amount.part(min(count, pile.Amount.Count))
			count -= back.Count
			stamp.Shift = pile.Shift
			b.Post(stamp.With(Move{From: Good, To: pile.Place, Order: order, Size: pile.Size, Amount: back.Negated()}))
		}
	}
}

// rename makes obsolete panes surplus, now that their order asks for their size again.
func (b *Ledger) rename(order string, like Pile, stamp Entry) {
	stamp.Kind = WriteOff
	for _, pile := range b.change.Piles[order] {
		if pile.alike(like) && pile.Place == Obsolete {
			stamp.Shift = pile.Shift
			b.Post(stamp.With(
				Move{From: Good, To: Obsolete, Order: order, Size: pile.Size, Amount: pile.Amount.Negated()},
				Move{From: Good, To: Surplus, Order: order, Size: pile.Size, Amount: pile.Amount},
			))
		}
	}
}
