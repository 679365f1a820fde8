// Package ledger records where glass has moved.
//
//	ribbon ─► rack ─► table ─► good panes
//	  │       │ ▲      │ │       │
//	  │       │ └──────┘ │       │      a count by hand adds to
//	  │       │ remnants │       │      the racks or the good panes
//	  ▼       ▼          ▼       ▼
//	cullet, by cause
//
// An entry is never changed: a mistake is taken back by another, with negative
// amounts. Racks, orders' piles and shifts' figures are sums of entries. They
// are kept up with each entry, so reading one never walks the ledger, and old
// entries can be dropped without changing any.
package ledger

import (
	"slices"
	"time"

	"linectl/glass"
)

// Place is where glass can be.
type Place string

// The places where glass is of use, or comes from.
const (
	Ribbon  Place = "ribbon"
	Counted Place = "counted" // glass that a count by hand has found, or found never to have been
	Rack    Place = "rack"
	Table   Place = "table" // it holds glass only while a sheet with a broken pane is in hand
	Good    Place = "good"
	Filler  Place = "filler" // all the ribbon that is cut while nothing is wanted; it is no waste
	Sold    Place = "sold"   // the same for uncut orders. Their sheets go on to Good, and the strip and the rejects stay.
)

// The places that are cullet, by cause.
const (
	Strip    Place = "strip"    // of the ribbon, beside a row of blanks
	Rejected Place = "rejected" // blanks, between the cutter and the stacker
	Uncut    Place = "uncut"    // ribbon that went by with no blank cut from it
	Offcut   Place = "offcut"
	Broken   Place = "broken"
	Flawed   Place = "flawed"   // the offcuts of cutting around flaws
	Scrapped Place = "scrapped" // on purpose, or missing at a count
	Surplus  Place = "surplus"  // more panes than their order asks for
	Obsolete Place = "obsolete" // panes whose order is cancelled, or asks for another size
)

// Causes returns the places that are cullet.
func Causes() []Place {
	return []Place{Strip, Rejected, Uncut, Offcut, Broken, Flawed, Scrapped, Surplus, Obsolete}
}

// Kind says what an entry records.
type Kind string

// The kinds of entry.
const (
	Made     Kind = "made"
	Passed   Kind = "passed"
	Cut      Kind = "cut"
	Breakage Kind = "broken"
	Count    Kind = "counted"
	Scrap    Kind = "scrapped"
	WriteOff Kind = "written-off"
	WriteOn  Kind = "wanted-again"
	Reversal Kind = "undone"
)

// Move is some pieces of one size going from place to place. Offcuts and the strip
// have an area only.
type Move struct {
	From   Place      `json:"From"`
	To     Place      `json:"To"`
	Order  string     `json:"Order,omitzero"`  // for panes
	Size   glass.Size `json:"Size,omitzero"`   // of a pane, as ordered
	Racked Day        `json:"Racked,omitzero"` // for remnants
	Amount Amount     `json:"Amount"`
}

// into returns the pieces that the move adds to a place, or takes from it if negative.
func (m Move) into(place Place) Amount {
	switch place {
	case m.To:
		return m.Amount
	case m.From:
		return m.Amount.Negated()
	}
	return Amount{}
}

// Entry is one event, and all the glass of one type that it moved.
type Entry struct {
	ID       int64     `json:"ID"`
	At       time.Time `json:"At"`
	Shift    int64     `json:"Shift"` // whose figures it counts in
	Kind     Kind      `json:"Kind"`
	Who      string    `json:"Who"`
	Why      string    `json:"Why,omitzero"`
	Glass    string    `json:"Glass"`
	Table    string    `json:"Table,omitzero"`
	Pattern  string    `json:"Pattern,omitzero"`
	Reverses int64     `json:"Reverses,omitzero"`
	Moves    []Move    `json:"Moves"`
}

// With returns the entry with more moves, but for those that move nothing.
func (e Entry) With(moves ...Move) Entry {
	e.Moves = slices.DeleteFunc(slices.Concat(e.Moves, moves), func(m Move) bool { return m.Amount == Amount{} })
	return e
}

// Reversed returns the entry that takes e back, in e's own shift.
func (e Entry) Reversed(at time.Time, who, why string) Entry {
	back := Entry{At: at, Shift: e.Shift, Kind: Reversal, Who: who, Why: why, Glass: e.Glass, Table: e.Table, Pattern: e.Pattern, Reverses: e.ID}
	for _, move := range e.Moves {
		move.Amount = move.Amount.Negated()
		back.Moves = append(back.Moves, move)
	}
	return back
}

// Gain returns what the entry adds to a place, counting only the moves of one
// order's panes, or with "" only the others.
func (e Entry) Gain(place Place, order string) (sum Amount) {
	for _, move := range e.Moves {
		if move.Order == order {
			sum = sum.Plus(move.into(place))
		}
	}
	return sum
}
