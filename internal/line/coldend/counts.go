package coldend

import (
	"cmp"
	"maps"
	"slices"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/store"
)

const (
	// uncutStep is the millimetres of uncut ribbon that are worth an entry. It is above any
	// blank's length, since the blank at the cutter looks uncut too.
	uncutStep = 25_000
	// wildTravel is more millimetres than the ribbon moves in a month.
	wildTravel = 1 << 30
)

// Odometer follows the ribbon's travel, to find what went by uncut.
type Odometer struct {
	Known   bool    `json:"Known"`
	Reading uint32  `json:"Reading"`
	Unused  float64 `json:"Unused"` // millimetres that no blank explains, and that are not yet booked
}

// RunNote is what is known of a run beyond its good blanks.
type RunNote struct {
	Rejected int `json:"Rejected"`
	Purpose
	OnStacker int `json:"OnStacker,omitzero"` // good blanks in a pack that is not yet whole, and so not booked
}

// Purpose is what a run is for. The zero Purpose is the racks.
type Purpose struct {
	Filler bool   `json:"Filler"`         // it is cut while nothing is wanted
	Order  string `json:"Order,omitzero"` // that is sold uncut
}

func (e *ColdEnd) purposeOf(run store.Run) Purpose { return e.record.RunNotes[run.ID].Purpose }

func (e *ColdEnd) isFiller(run store.Run) bool { return e.purposeOf(run).Filler }

// countRejects books the blanks that a run has lost since the last reading, and returns how many.
func (e *ColdEnd) countRejects(run store.Run, reading uint16) int {
	note := e.record.RunNotes[run.ID]
	// The count wraps, so one that goes back looks like a jump.
	more := int(reading - uint16(note.Rejected))
	if !e.Status.Features.Has(floatline.Rejects) || run.Suspect || more == 0 || more > wildCount {
		return 0
	}
	note.Rejected += more
	e.record.RunNotes[run.ID] = note
	e.bookBlanks(run, ledger.Rejected, more)
	return more
}

// stack adds good blanks to a run's open pack, and books the packs that are whole.
func (e *ColdEnd) stack(run store.Run, count int) {
	note := e.record.RunNotes[run.ID]
	note.OnStacker += count
	whole := note.OnStacker
	if pack := e.packing(run).Pack; pack > 1 && run.Closed.IsZero() {
		whole -= whole % pack
	}
	note.OnStacker -= whole
	if note != e.record.RunNotes[run.ID] {
		e.record.RunNotes[run.ID] = note
	}
	if whole > 0 {
		e.bookBlanks(run, ledger.Rack, whole)
	}
}

// packing returns how a run's blanks are stacked.
func (e *ColdEnd) packing(run store.Run) plant.Supply {
	supply := plant.Supply{Ribbon: e.settings.Line.Ribbon}
	if g := e.settings.GlassNamed(run.Glass); g != nil {
		supply.Pack = g.Pack
	}
	return supply
}

// forgetClosedRuns drops them, and their notes. A pack that one has left open is booked as it is.
func (e *ColdEnd) forgetClosedRuns() {
	for _, run := range e.runs {
		if !run.Closed.IsZero() && e.record.RunNotes[run.ID].OnStacker > 0 {
			e.stack(run, 0)
			e.journal.Happened(journal.Happening{What: journal.RunOvershot, Glass: run.Glass, Size: run.Size})
		}
	}
	e.runs = slices.DeleteFunc(e.runs, func(run store.Run) bool { return !run.Closed.IsZero() })
	maps.DeleteFunc(e.record.RunNotes, func(id int64, _ RunNote) bool {
		return !slices.ContainsFunc(e.runs, func(run store.Run) bool { return run.ID == id })
	})
}

// bookBlanks books new blanks to the racks or as rejected, each with its share of the strip that its row
// leaves. All that a run for another purpose takes goes to that purpose.
func (e *ColdEnd) bookBlanks(run store.Run, to ledger.Place, count int) {
	blanks := ledger.Move{From: ledger.Ribbon, To: to, Size: run.Size, Amount: ledger.Pieces(run.Size, count)}
	strip := ledger.Move{From: ledger.Ribbon, To: ledger.Strip}
	if e.settings.Line.Ribbon.Width > 0 {
		lanes := e.lanes(run.Size)
		beside := glass.Size{Width: max(e.netWidth()-glass.Length(lanes)*run.Size.Width, 0), Length: run.Size.Length}
		strip.Amount.Area = beside.Area().Times(int64(count)).Over(int64(lanes))
	}
	entry, purpose := e.journal.Stamp(ledger.Made, run.Glass, "plc", ""), e.purposeOf(run)
	switch {
	case purpose.Filler:
		blanks.To, strip.To = ledger.Filler, ledger.Filler
	case purpose.Order != "":
		blanks.To, strip.To = ledger.Sold, ledger.Sold
	}
	if purpose != (Purpose{}) && to == ledger.Rejected { // Only good ones count as pieces.
		blanks.Size = glass.Size{}
		blanks.Amount.Count = 0
	}
	entry = entry.With(blanks, strip)
	if purpose.Order == "" || to == ledger.Rejected {
		e.ledger.Post(entry)
		return
	}
	e.ledger.Post(entry.With(ledger.Move{From: ledger.Sold, To: ledger.Good, Order: purpose.Order, Size: run.Size, Amount: blanks.Amount}))
	e.journal.Happened(journal.Happening{What: journal.SheetsStacked, Glass: run.Glass, Order: store.Order{Order: glass.Order{ID: purpose.Order}}})
}

func (e *ColdEnd) netWidth() glass.Length {
	live := e.Status.Limits.NetWidth
	if live > glass.MaxLength { // As under the wrong word order.
		live = 0
	}
	return cmp.Or(live, e.settings.Line.Ribbon.Width, e.settings.Line.Max.Width)
}

// followTravel books the ribbon that has gone by beyond some metres of new blanks. The
// reading is stored with every count, so that the two agree after a restart.
func (e *ColdEnd) followTravel(metres float64) {
	was, g := e.odometer, e.OnRibbon()
	now := Odometer{Known: e.Status.Features.Has(floatline.Travel) && g != nil && e.Status.Judged != 0, Reading: e.Status.Travel}
	moved := int32(now.Reading - was.Reading)
	// With no verdict the PLC has restarted, and its travel may have too.
	steady := was.Known && now.Known && moved > -uncutStep && moved < wildTravel
	if steady {
		now.Unused = max(was.Unused+float64(moved)-1000*metres, -uncutStep)
	}
	due := now.Unused >= uncutStep
	if due {
		uncut := glass.Size{Width: e.netWidth(), Length: glass.Length(now.Unused) * glass.Millimetre}
		e.ledger.Post(e.journal.Stamp(ledger.Passed, g.Name, "plc", "").With(ledger.Move{From: ledger.Ribbon, To: ledger.Uncut, Amount: ledger.Amount{Area: uncut.Area()}}))
		now.Unused = 0
	}
	e.odometer = now
	if now.Known != was.Known || now.Known && (!steady || due || metres > 0) {
		e.record.Odometer = now
	}
}
