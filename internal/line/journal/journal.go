// Package journal is what the parts of the line share: the clock, the history, the latched
// alarms, and a way to say what has happened without knowing who cares.
package journal

import (
	"cmp"
	"fmt"
	"maps"
	"time"

	"linectl/internal/line/alarm"
	"linectl/internal/line/ledger"
	"linectl/store"
)

// Daemon is who acts when nobody does.
const Daemon = "linectl"

// Kind says what a line of the history is about.
type Kind string

// The kinds.
const (
	Order     Kind = "order"
	Duplicate Kind = "duplicate"
	Rejected  Kind = "rejected"
	Snapshot  Kind = "snapshot"
	Cutting   Kind = "cutting"
	Broken    Kind = "broken"
	Rack      Kind = "rack"
	Proposal  Kind = "proposal"
	Sizes     Kind = "sizes"
	Campaign  Kind = "campaign"
	Demand    Kind = "demand"
	Settings  Kind = "settings"
	Handover  Kind = "handover"
	Note      Kind = "note"
	Alarm     Kind = "alarm"
	Cleared   Kind = "cleared"
)

// Event is a line of the history.
type Event struct {
	store.Event
	Order string // that it is about, if it is part of one's history
}

// Record is what is stored of a journal, beside its part of store.Line.
type Record struct {
	RaisedAt     map[alarm.Code]time.Time `json:"RaisedAt"`     // of each latched alarm
	NoticeOffset int64                    `json:"NoticeOffset"` // is added to each notice's number
}

// Journal collects what the rules have to say, until it is flushed.
type Journal struct {
	Now   time.Time
	Shift store.Shift // its figures are the ledger's

	listener func(Happening)
	line     store.Line
	record   Record
	events   []Event
	err      error
}

// Open returns a journal that goes on from what was stored. The listener hears of each happening at once.
func Open(line store.Line, record Record, now time.Time, listener func(Happening)) *Journal {
	line.Alarms = Copied(line.Alarms)
	record.RaisedAt = Copied(record.RaisedAt)
	return &Journal{Now: now, listener: listener, line: line, record: record}
}

// Copied is maps.Clone, but never returns nil.
func Copied[K comparable, V any](m map[K]V) map[K]V {
	c := make(map[K]V, len(m))
	maps.Copy(c, m)
	return c
}

// Clone returns a copy with another listener, whose events are never stored.
func (j *Journal) Clone(listener func(Happening)) *Journal {
	c := Open(j.line, j.record, j.Now, listener)
	c.Shift = j.Shift
	return c
}

// Stored returns copies of what Open takes.
func (j *Journal) Stored() (store.Line, Record) {
	c := j.Clone(nil)
	return c.line, c.record
}

// TakeEvents returns the history since the last call, or else the first failure.
func (j *Journal) TakeEvents() ([]Event, error) {
	events := j.events
	j.events = nil
	return events, j.err
}

// Fail notes that the archive could not be read, after which nothing may be stored.
func (j *Journal) Fail(err error) { j.err = cmp.Or(j.err, err) }

// Log adds a line to the history.
func (j *Journal) Log(kind Kind, who, format string, args ...any) {
	j.events = append(j.events, Event{Event: store.Event{At: j.Now, Kind: string(kind), Who: who, Text: fmt.Sprintf(format, args...)}})
}

// LogOrder adds a line to an order's history.
func (j *Journal) LogOrder(kind Kind, who, id string, revision int64, what string) {
	j.Log(kind, who, "%s, revision %d: %s", id, revision, what)
	j.events[len(j.events)-1].Order = id
}

// LogSettings says what new settings have changed.
func (j *Journal) LogSettings(format string, args ...any) { j.Log(Settings, Daemon, format, args...) }

// Stamp begins an entry of the ledger, here and now.
func (j *Journal) Stamp(kind ledger.Kind, name, who, why string) ledger.Entry {
	return ledger.Entry{At: j.Now, Shift: j.Shift.ID, Kind: kind, Glass: name, Who: who, Why: why}
}

// Today returns the date at a plant in some zone.
func (j *Journal) Today(zone *time.Location) ledger.Day { return ledger.DayOf(j.Now.In(zone)) }

// ShiftLength returns how long this shift is.
func (j *Journal) ShiftLength() time.Duration { return j.Shift.Ends.Sub(j.Shift.Began) }

// NextID numbers a run, a recipe, a plan, a proposal or a shift.
func (j *Journal) NextID() int64 {
	j.line.LastID++
	return j.line.LastID
}

// NextNotice numbers a notice.
func (j *Journal) NextNotice() int64 { return j.record.NoticeOffset + j.NextID() }
