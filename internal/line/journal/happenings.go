package journal

import (
	"linectl/glass"
	"linectl/store"
)

// What is a kind of happening.
type What int

// The happenings. A part of the line says these, and the line decides what each makes stale.
const (
	OrderArrived What = iota + 1
	OrderRevised      // or cancelled
	OrderStarted      // a table has started an order that has no pane yet
	OrderCut          // its good panes have changed, and it is open
	OrderFinished
	OrderClosed // it has left the book
	DemandGrew
	DemandShrank // panes that are planned may no longer be wanted
	UrgencyChanged

	BatchStarted
	SheetsCut
	BatchChanged    // by a breakage, a flaw, an undo or sheets put back
	TableCameOrWent // or its hours have changed
	PlaceFreed      // by an order that is parked

	RemnantsRacked
	RacksCounted  // or scrapped
	RunOvershot   // it has made blanks that it was not asked for
	SheetsStacked // for an uncut order, of which only the id is given
	CampaignChanged
	ExpectationChanged // of the orders to come

	SizesAdopted
	SizesRolledBack
	SearchAwaited // by a person, or by an order that fits no size
	SearchNeeded

	ShiftEnding
)

// Happening is something that the plans may have to follow.
type Happening struct {
	What  What
	Glass string      // "" for all
	Order store.Order // for those of an order
	Size  glass.Size  // for those of a run
}

// Happened tells the listener of a happening.
func (j *Journal) Happened(h Happening) { j.listener(h) }

// HappenedTo tells of a happening to one glass. A cancellation that has overtaken its order has none.
func (j *Journal) HappenedTo(name string, what What) {
	if name != "" {
		j.listener(Happening{What: what, Glass: name})
	}
}
