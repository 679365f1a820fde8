package ledger

import (
	"cmp"
	"maps"
	"slices"
)

// Archive holds what has been flushed. A Ledger keeps only the racks and the latest
// shift at hand, so its size does not grow with the ledger's.
type Archive interface {
	Piles(order string) (Piles, error)
	Figures(shift int64) (Figures, error)
	// Counts returns a shift's entries of the kind Count.
	Counts(shift int64) ([]Entry, error)
}

// Balances is what a Ledger opens with.
type Balances struct {
	LastEntry int64
	Racks     map[Blank]Lots
	Shift     int64 // the latest
	Figures   Figures
}

// Change is new entries, and the sums that they have changed.
type Change struct {
	Entries []Entry
	Racks   map[Blank]Lots
	Piles   map[string]Piles
	Figures map[int64]Figures
}

func newChange() Change {
	return Change{Racks: map[Blank]Lots{}, Piles: map[string]Piles{}, Figures: map[int64]Figures{}}
}

// Ledger posts entries, and keeps their sums.
type Ledger struct {
	archive   Archive
	lastEntry int64
	racks     map[Blank]Lots
	pieces    map[string]int // on the racks, by glass
	shift     int64
	figures   Figures // of that shift
	change    Change
	err       error
}

// Open returns a ledger that goes on from some balances.
func Open(from Balances, archive Archive) *Ledger {
	b := &Ledger{archive: archive, lastEntry: from.LastEntry, racks: map[Blank]Lots{}, shift: from.Shift, figures: from.Figures, change: newChange()}
	b.pieces = map[string]int{}
	for blank, lots := range from.Racks {
		b.racks[blank] = lots
		b.pieces[blank.Glass] += lots.Count()
	}
	return b
}

// Clone returns a copy, whose entries are never stored.
func (b *Ledger) Clone() *Ledger {
	c := *b
	c.racks = maps.Clone(b.racks)
	c.pieces = maps.Clone(b.pieces)
	c.change = newChange()
	return &c
}

// Begin starts the figures of a new shift.
func (b *Ledger) Begin(shift int64) {
	b.shift = shift
	b.figures = nil
}

// Figures returns those of the latest shift.
func (b *Ledger) Figures() Figures { return b.figures }

// Post adds an entry to the ledger, unless it moves nothing, and returns it with its ID.
func (b *Ledger) Post(e Entry) Entry {
	if len(e.Moves) == 0 {
		return e
	}
	b.lastEntry++
	e.ID = b.lastEntry
	b.change.Entries = append(b.change.Entries, e)
	figures := b.figuresOf(e.Shift)
	for _, move := range e.Moves {
		figures = figures.Plus(Flow{move.From, move.To, move.Amount})
		if move.From == Rack || move.To == Rack {
			b.postToRack(e.Glass, move)
		}
		if move.Order != "" {
			b.postToPiles(e, move)
		}
	}
	b.change.Figures[e.Shift] = figures
	if e.Shift == b.shift {
		b.figures = figures
	}
	return e
}

func (b *Ledger) figuresOf(shift int64) Figures {
	if shift == b.shift {
		return b.figures
	}
	if figures, changed := b.change.Figures[shift]; changed {
		return figures
	}
	figures, err := b.archive.Figures(shift)
	b.err = cmp.Or(b.err, err)
	return figures
}

// Lacks returns a move of an entry that takes more from a rack or an order than it holds.
func (b *Ledger) Lacks(e Entry) (Move, bool) {
	for _, move := range e.Moves {
		var lot, panes int
		for _, other := range e.Moves {
			if other.Size == move.Size && other.Racked == move.Racked && other.Order == move.Order {
				lot += other.into(Rack).Count
				panes += other.into(Good).Count
			}
		}
		overdrawn := func(l Lot) bool { return l.Count < 0 }
		if slices.ContainsFunc(b.racks[Blank{e.Glass, move.Size}].Plus(Lot{move.Racked, lot}), overdrawn) {
			return move, true
		}
		if move.Order != "" && panes < 0 && b.Piles(move.Order).Of(e.Glass, move.Size)+panes < 0 {
			return move, true
		}
	}
	return Move{}, false
}

// Flush returns what has changed since the last call; nil if nothing has. After an
// error from the archive the sums may be wrong, and the ledger must be opened afresh.
func (b *Ledger) Flush() (*Change, error) {
	if b.err != nil || len(b.change.Entries)+len(b.change.Piles) == 0 {
		return nil, b.err
	}
	change := b.change
	b.change = newChange()
	return &change, nil
}
