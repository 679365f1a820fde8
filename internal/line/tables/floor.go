// Package tables is the cutting tables: their batches, what can be undone, flaws and rack places.
package tables

import (
	"maps"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/store"
)

// Orders is what the tables need of the order book.
type Orders interface {
	Get(id string) store.Order
	Find(id string) (order store.Order, known bool)
	Owed(glass string) map[string]int
	Demand(panes map[string]int) []glass.Order
	Post(entries ...ledger.Entry) []ledger.Entry
}

// Table is a cutting table and the batch that it has started.
type Table struct {
	store.Table
	Undo []Step // oldest first; never changed in place
}

// Left returns the sheets of the batch that are still to be cut.
func (t Table) Left() int { return t.Batch.Count - t.Done }

// Record is what is stored of the floor, beside each table.
type Record struct {
	// Open lists by table the orders that it has cut panes for, and that are still open.
	Open      map[string][]string    `json:"Open"`
	Places    map[string][]RackPlace `json:"Places"`    // by table
	Flaws     map[string][]Flaw      `json:"Flaws"`     // of each table's batch
	Pieces    map[string]int         `json:"Pieces"`    // the last piece number that each order has been given
	TablePace plant.Gauge            `json:"TablePace"` // of all tables, in m²
	Paces     map[string]plant.Gauge `json:"Paces"`     // of each
	Stints    map[string]Stint       `json:"Stints"`    // by table
	Absent    map[string]Absence     `json:"Absent"`    // by table
	Outages   []Outage               `json:"Outages"`
}

// clone returns a copy with maps of its own. The slices are never changed in place.
func (r Record) clone() Record {
	r.Open = journal.Copied(r.Open)
	r.Places = journal.Copied(r.Places)
	r.Flaws = journal.Copied(r.Flaws)
	r.Pieces = journal.Copied(r.Pieces)
	r.Paces = journal.Copied(r.Paces)
	r.Stints = journal.Copied(r.Stints)
	r.Absent = journal.Copied(r.Absent)
	return r
}

// Stored is what a floor opens with.
type Stored struct {
	Tables []store.Table
	Steps  map[string][]Step // by table
	Record Record
}

// Change is the tables that are to be stored, and what they can undo.
type Change struct {
	Tables []store.Table
	Steps  map[string][]Step
}

// Floor is all the tables.
type Floor struct {
	settings *plant.Settings
	journal  *journal.Journal
	ledger   *ledger.Ledger
	orders   Orders

	tables     map[string]Table
	record     Record
	attendance map[string]attendance         // by table
	hours      map[string]calendar.Timetable // by table; never changed in place
	outcome    Outcome                       // of the rule that is being applied
	change     Change
}

// Open returns the tables as they were stored. FollowSettings must come next.
func Open(settings *plant.Settings, j *journal.Journal, l *ledger.Ledger, orders Orders, history History, stored Stored) *Floor {
	f := &Floor{settings: settings, journal: j, ledger: l, orders: orders, tables: map[string]Table{}, record: stored.Record.clone(), attendance: map[string]attendance{}}
	for _, name := range settings.Tables {
		f.tables[name] = Table{Table: store.Table{Name: name}}
		f.attendance[name] = attendance{acted: j.Now}
	}
	for _, table := range stored.Tables {
		f.tables[table.Name] = Table{table, stored.Steps[table.Name]}
		if len(table.Steps) > 0 {
			f.adoptSteps(f.tables[table.Name], history)
		}
	}
	f.RenewHours()
	return f
}

// Clone returns a copy that writes to another journal, ledger and book.
func (f *Floor) Clone(j *journal.Journal, l *ledger.Ledger, orders Orders) *Floor {
	return &Floor{settings: f.settings, journal: j, ledger: l, orders: orders, tables: maps.Clone(f.tables), record: f.record.clone(), attendance: maps.Clone(f.attendance), hours: f.hours}
}

// Record returns a copy of what is stored of the floor.
func (f *Floor) Record() Record { return f.record.clone() }

// TakeChange returns what has changed since the last call.
func (f *Floor) TakeChange() Change {
	change := f.change
	f.change = Change{}
	return change
}

// Get returns a table; the zero Table if there is no such.
func (f *Floor) Get(name string) Table { return f.tables[name] }

// Started returns what the tables have taken on of a glass, and not yet cut.
func (f *Floor) Started(name string) []cutter.Pattern {
	var list []cutter.Pattern
	for _, table := range f.settings.Tables {
		if t := f.tables[table]; t.Batch.Glass == name && t.Left() > 0 {
			t.Batch.Count -= t.Done
			list = append(list, t.Batch.Pattern)
		}
	}
	return list
}

// Wanted returns, by order, the panes of a glass that are neither cut nor started.
func (f *Floor) Wanted(name string) map[string]int {
	wanted := f.orders.Owed(name)
	for _, pattern := range f.Started(name) {
		for _, pane := range pattern.Panes {
			if f.settings.Serves(name, pane, f.orders.Get(pane.Order).Order) {
				wanted[pane.Order] -= pattern.Count
			}
		}
	}
	for _, t := range f.tables {
		for _, pane := range t.broken() {
			if t.Batch.Glass == name && f.settings.Serves(name, pane, f.orders.Get(pane.Order).Order) {
				wanted[pane.Order]++
			}
		}
	}
	return wanted
}

// Free returns the blanks of a glass that are on the racks and not taken by a table.
func (f *Floor) Free(name string) map[glass.Size]int {
	free := map[glass.Size]int{}
	for blank, lots := range f.ledger.Racks() {
		if blank.Glass == name {
			free[blank.Size] = lots.Count()
		}
	}
	for _, pattern := range f.Started(name) {
		free[pattern.Blank] -= pattern.Count
	}
	return free
}

// Unwanted returns the orders that no longer want all that a table has started
// for them. The pattern stays as it is; the cutter decides.
func (f *Floor) Unwanted(t Table) []string {
	wanted := f.Wanted(t.Batch.Glass)
	var ids []string
	for _, pane := range t.Batch.Panes {
		stale := wanted[pane.Order] < 0 || !f.settings.Serves(t.Batch.Glass, pane, f.orders.Get(pane.Order).Order)
		if stale && t.Left() > 0 && !slices.Contains(ids, pane.Order) {
			ids = append(ids, pane.Order)
		}
	}
	return ids
}

func (f *Floor) saveTable(t Table) {
	f.tables[t.Name] = t
	f.change.Tables = append(f.change.Tables, t.Table)
}

// saveSteps saves a table with what it can undo.
func (f *Floor) saveSteps(t Table) {
	f.saveTable(t)
	if f.change.Steps == nil {
		f.change.Steps = map[string][]Step{}
	}
	f.change.Steps[t.Name] = t.Undo
}
