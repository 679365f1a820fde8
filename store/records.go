package store

import (
	"time"

	"linectl/cutter"
	"linectl/floatline"
	"linectl/glass"
)

// Line is what there is only one of.
type Line struct {
	LastID       int64     `json:"LastID"` // of runs, recipes, plans, proposals and shifts
	LastRun      uint16    `json:"LastRun"`
	Snapshot     int64     `json:"Snapshot"`     // the sequence number of the last snapshot applied
	HadSession   bool      `json:"HadSession"`   // a broker has kept a session for us before
	Restored     bool      `json:"Restored"`     // it comes from a backup, and the daemon has yet to say so
	Secret       string    `json:"Secret"`       // signs the panel's cookies
	OrdersLostAt time.Time `json:"OrdersLostAt"` // only a snapshot taken since then makes up for it
	// Alarms are those that stay until someone clears them, by code.
	Alarms map[string]string `json:"Alarms"`
}

// Order is an order and its progress.
type Order struct {
	glass.Order
	Revision int64
	Cut      int  // unbroken panes of its present size, even beyond Quantity
	Local    bool // it never came by MQTT, so no snapshot cancels it
	Changed  time.Time
	Came     time.Time // when its first revision did; zero if that is not known
}

// Open reports whether panes are still owed.
func (o Order) Open() bool { return o.Owed() > 0 }

// Owed returns how many panes are still to be cut; less than 0 if too many have been.
func (o Order) Owed() int { return o.Quantity - o.Cut }

// Glass is the choice of blanks for one glass type.
type Glass struct {
	Name     string       `json:"Name"`
	Sizes    []glass.Size `json:"Sizes"` // active
	Previous []glass.Size `json:"Previous"`
	Pinned   []glass.Size `json:"Pinned"`
	Rejected []glass.Size `json:"Rejected"`
	Blanks   int          `json:"Blanks"`   // how many sizes; 0 as configured
	Trial    int          `json:"Trial"`    // another number that a planner is trying; 0 for none
	Handover bool         `json:"Handover"` // a shift has changed, and its policy is yet to be applied
	Proposal *Proposal    `json:"Proposal"`
}

// Proposal is a set of sizes that waits for approval.
type Proposal struct {
	ID    int64        `json:"ID"`
	Sizes []glass.Size `json:"Sizes"`
	// Square metres, for the blanks that are still to be made.
	Panes       float64 `json:"Panes"`
	Waste       float64 `json:"Waste"`
	Bound       float64 `json:"Bound"`
	ActiveWaste float64 `json:"ActiveWaste"`
	Proved      bool    `json:"Proved"`
	Needed      bool    `json:"Needed"` // it holds orders that the active sizes do not
	// Stock, if not 0, is the square metres that the racks lack of its new sizes. The others are then those of the whole stock.
	Stock float64 `json:"Stock,omitzero"`
}

// Queued is a pattern that waits for a table. Count 0 removes it.
type Queued struct {
	ID    string `json:"ID"`
	Glass string `json:"Glass"`
	cutter.Pattern
}

// Table is a cutting table and the batch that it has started.
type Table struct {
	Name    string `json:"Name"`
	Version int64  `json:"Version"` // counts its actions, so that none is applied twice
	Last    string `json:"Last"`    // the action that made this version
	Batch   Queued `json:"Batch"`   // Count is the sheets taken on; 0 if there is no batch
	Done    int    `json:"Done"`
	Cut     int    `json:"Cut"`   // the cut that is on the screen, from 1; 0 for none
	Steps   []Step `json:"Steps"` // the daemon moves them into its ledger when it starts
}

// Step is something done to a batch, kept so that it can be undone.
type Step struct {
	Sheets   int            `json:"Sheets"`   // finished
	Blanks   int            `json:"Blanks"`   // broken before cutting
	Pane     int            `json:"Pane"`     // broken, from 1
	Credited map[string]int `json:"Credited"` // panes counted toward each order; negative if broken
	Remnants []glass.Size   `json:"Remnants"` // racked from each sheet
	Tally    Tally          `json:"Tally"`
}

// Rack is the blanks or remnants of one size that are in stock. Count 0 removes it.
type Rack struct {
	Glass string
	Size  glass.Size
	Count int
}

// Run is one size of one glass in one slot of the PLC.
type Run struct {
	ID      int64
	Slot    int
	Number  uint16
	Glass   string
	Size    glass.Size
	Made    int
	Seen    bool      // the PLC has shown it
	Suspect bool      // its counter has misbehaved, and counts no more
	Closed  time.Time // zero while it is open
}

// Recipe is a recipe that was sent, or is about to be.
type Recipe struct {
	ID int64
	At time.Time
	floatline.Recipe
	Verdict floatline.Verdict
	Why     string
}

// Plan is a set of sizes that was adopted.
type Plan struct {
	ID       int64
	At       time.Time
	Glass    string
	Sizes    []glass.Size
	Why, Who string
}

// Event is a line of the history.
type Event struct {
	ID              int64 // given by the store
	At              time.Time
	Kind, Who, Text string
}

// Shift is a stretch of work and what came of it.
type Shift struct {
	ID          int64
	Began, Ends time.Time
	Tally
}

// Tally is where the blanks went. Over all shifts, made and corrected glass equals
// panes, planned waste, losses and what is on the racks.
type Tally struct {
	BlanksMade   int `json:"BlanksMade"`
	SheetsCut    int `json:"SheetsCut"`
	PanesCut     int `json:"PanesCut"`
	PanesBroken  int `json:"PanesBroken"`
	BlanksBroken int `json:"BlanksBroken"`
	// Square metres.
	Made      float64 `json:"Made"`
	Corrected float64 `json:"Corrected"` // onto the racks: from the line, and by hand
	Panes     float64 `json:"Panes"`
	Planned   float64 `json:"Planned"`
	Lost      float64 `json:"Lost"` // off them: in good panes, offcuts, and all other cullet
}

// State is all that the daemon needs to carry on. Orders and Runs hold only the
// open ones; Recipes and Shifts only the last.
type State struct {
	Line    *Line
	Orders  []Order
	Glass   []Glass
	Queue   []Queued
	Tables  []Table
	Racks   []Rack
	Runs    []Run
	Recipes []Recipe
	Shifts  []Shift
}

// Change is records to write, each replacing any with its key.
type Change struct {
	State
	Plans  []Plan
	Events []Event
}
