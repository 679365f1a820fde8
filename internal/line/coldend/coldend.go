// Package coldend is the line's side of the PLC: the recipes that it is sent, the runs that it
// cuts, what they count, and which glass is on the ribbon.
package coldend

import (
	"iter"
	"maps"
	"slices"
	"time"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/line/alarm"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/store"
)

// Record is what is stored of the cold end, beside its runs and recipes.
type Record struct {
	Plan     []Campaign             `json:"Plan"`               // never changed in place
	Dates    map[string]Dates       `json:"Campaigns,omitzero"` // by glass; see planOf
	Speeds   map[string]plant.Gauge `json:"Speeds"`             // by glass, in metres
	Odometer Odometer               `json:"Odometer"`
	RunNotes map[int64]RunNote      `json:"RunNotes"`        // by the id of an open run
	MetPLC   bool                   `json:"MetPLC"`          // a PLC has been read, other than in a dry run
	Glass    *uint16                `json:"Glass,omitempty"` // the code that it last reported
}

func (r Record) clone() Record {
	r.Speeds = journal.Copied(r.Speeds)
	r.RunNotes = journal.Copied(r.RunNotes)
	return r
}

// Stored is what a cold end opens with.
type Stored struct {
	Runs    []store.Run // the open ones
	Recipe  store.Recipe
	LastRun uint16
	Record  Record
}

// Change is the runs and recipes that are to be stored.
type Change struct {
	Runs    []store.Run
	Recipes []store.Recipe
}

// ColdEnd is what linectl knows of the PLC.
type ColdEnd struct {
	Status floatline.Status // the last that it gave
	Recipe store.Recipe     // the last that it was sent

	settings *plant.Settings
	journal  *journal.Journal
	ledger   *ledger.Ledger

	runs     []store.Run
	lastRun  uint16
	record   Record
	odometer Odometer // as last read; the record has it as last worth storing
	vetting  vetting
	numbered time.Time // when the recipe in flight last got a sequence number
	lastMade time.Time
	madeAt   time.Time // when the line last made a blank, if it has been busy since
	change   Change
}

// Open returns the cold end as it was stored, less what it knew of glass that is no longer configured.
func Open(settings *plant.Settings, j *journal.Journal, l *ledger.Ledger, stored Stored) *ColdEnd {
	record := stored.Record.clone()
	record.Plan, record.Dates = planOf(record, settings), nil
	maps.DeleteFunc(record.Speeds, func(name string, _ plant.Gauge) bool { return settings.GlassNamed(name) == nil })
	return &ColdEnd{Recipe: stored.Recipe, settings: settings, journal: j, ledger: l, runs: stored.Runs, lastRun: stored.LastRun, record: record, odometer: record.Odometer}
}

// Clone returns a copy that writes to another journal and ledger.
func (e *ColdEnd) Clone(j *journal.Journal, l *ledger.Ledger) *ColdEnd {
	c := *e
	c.journal, c.ledger = j, l
	c.runs = slices.Clone(e.runs)
	c.record = e.record.clone()
	c.vetting.barred = maps.Clone(e.vetting.barred)
	c.change = Change{}
	return &c
}

// Record returns a copy of what is stored of the cold end.
func (e *ColdEnd) Record() Record { return e.record.clone() }

// LastRun returns the number of the last run.
func (e *ColdEnd) LastRun() uint16 { return e.lastRun }

// Runs returns the open runs.
func (e *ColdEnd) Runs() iter.Seq[store.Run] { return slices.Values(e.runs) }

// TakeChange returns what has changed since the last call.
func (e *ColdEnd) TakeChange() Change {
	change := e.change
	e.change = Change{}
	return change
}

// Alarms returns what is wrong with a PLC that answers. active is the sizes of the glass on the ribbon.
func (e *ColdEnd) Alarms(active []glass.Size) (alarms alarm.List) {
	status, r := e.Status, e.Recipe
	const patience = 10 * time.Second
	alarms.If(status.State == floatline.Local, alarm.PLCLocal, "The PLC is in local control, and takes no recipe. Switch it back to remote control when you are done.")
	alarms.If(status.State >= floatline.Fault, alarm.PLCFault, "The PLC reports a fault. Look at its own display, and clear the fault there.")
	alarms.If(e.OnRibbon() == nil && status.Glass != 0, alarm.Ribbon, "Glass code %d is on the ribbon, and no [[glass]] has that code. Add it to the configuration, or correct the code in the PLC.", status.Glass)
	refusal := e.refusal(active)
	alarms.If(refusal != "", alarm.PLCRefused, "%s", refusal)
	alarms.If(e.stalled(), alarm.PLCStalled, "The PLC has accepted recipe %d and does not put it in force, so no change gets through, not even a stop. Stop the old sizes by hand, and check its cross-cut signal.", r.Sequence)
	alarms.If(r.Sequence != 0 && r.Verdict == 0 && e.journal.Now.Sub(r.At) > patience && !e.settings.DryRun, alarm.PLCVerdict, "The PLC gives no verdict on the recipe. Check that its program runs, and that it answers in registers 203 and 204.")
	return alarms
}
