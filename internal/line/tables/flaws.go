package tables

import (
	"encoding/json"
	"fmt"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/internal/words"
	"linectl/store"
)

const (
	// usualFlaw is the side of the square that is kept clear. A gloved tap is no more exact.
	usualFlaw = 100 * glass.Millimetre
	mostFlaws = 12
)

// Flaw is glass that the sheet in hand must be cut around. A sheet with flaws is a batch of its own.
type Flaw struct {
	At cutter.Rect `json:"At"`
	// The table as it was, for undoing.
	Before cutter.Pattern `json:"Before"`
	Done   int            `json:"Done"`
	Undo   []Step         `json:"Undo"`
}

// Flaws returns those of a table's batch.
func (f *Floor) Flaws(table string) (flaws []cutter.Rect) {
	for _, flaw := range f.record.Flaws[table] {
		flaws = append(flaws, flaw.At)
	}
	return flaws
}

// Defects returns some flaws as those of a job's first sheet.
func Defects(flaws []cutter.Rect) (defects []cutter.Defect) {
	for _, flaw := range flaws {
		defects = append(defects, cutter.Defect{Sheet: 1, Rect: flaw})
	}
	return defects
}

func (f *Floor) setFlaws(table string, flaws []Flaw) {
	if len(flaws) > 0 {
		f.record.Flaws[table] = flaws
	} else if f.record.Flaws[table] != nil {
		delete(f.record.Flaws, table)
	}
}

func (a atTable) flawed() bool { return len(a.record.Flaws[a.table.Name]) > 0 }

// markFlaw lays the sheet in hand out anew around a square, and returns the batch's other sheets to the queue.
func (a atTable) markFlaw(x, y, side json.Number) error {
	t := a.table
	switch {
	case t.Left() == 0:
		return words.Say("no blank is in hand: start a pattern first")
	case len(t.broken()) > 0:
		return words.Say("this sheet has been cut into: finish it, and report the flawed pane as broken")
	case len(a.Flaws(t.Name)) == mostFlaws:
		return words.Say("a blank takes at most %d flaws: report it as broken", mostFlaws)
	}
	flaw, err := a.square(x, y, side)
	if err != nil {
		return err
	}
	flaws := append(a.Flaws(t.Name), flaw)
	pattern, err := a.around(flaws)
	if err != nil {
		return err
	}
	pattern = salvaged(pattern, flaws, a.settings.GlassNamed(t.Batch.Glass))
	a.log(journal.Cutting, "a flaw at %s, %s leaves %s of %d on a sheet of pattern %s", flaw.X.Text(a.settings.Unit), flaw.Y.Text(a.settings.Unit),
		words.Counted(len(pattern.Panes), "pane"), len(t.Batch.Panes), t.Batch.ID)
	if t.Left() > 1 {
		a.requeue(t.Left() - 1)
	}
	a.setFlaws(t.Name, append(slices.Clip(a.record.Flaws[t.Name]), Flaw{flaw, t.Batch.Pattern, t.Done, t.Undo}))
	a.relay(pattern)
	return nil
}

// unmarkFlaw takes back the last flaw.
func (a atTable) unmarkFlaw() {
	flaws := a.record.Flaws[a.table.Name]
	last := len(flaws) - 1
	a.setFlaws(a.table.Name, flaws[:last])
	a.relay(flaws[last].Before)
	a.resume(flaws[last])
	a.log(journal.Cutting, "took back a flaw, and has pattern %s again", a.table.Batch.ID)
}

// resume puts back the sheets that a batch had finished before its last one was found flawed.
func (a atTable) resume(flaw Flaw) {
	t := a.table
	t.Batch.Count += flaw.Done
	t.Done = flaw.Done
	t.Undo = flaw.Undo
	places := slices.Clone(a.Places(t.Name))
	counts := plant.PanesByOrder(t.Batch.Pattern)
	for i, place := range places {
		places[i].FirstPiece -= flaw.Done * counts[place.Order]
	}
	a.setPlaces(t.Name, places)
}

// square returns the glass around a place on the blank, in measures that a rule shows.
func (a atTable) square(x, y, side json.Number) (cutter.Rect, error) {
	unit := a.settings.Unit
	blank := a.table.Batch.Blank
	across, badX := glass.ParseLength(x.String(), unit)
	down, badY := glass.ParseLength(y.String(), unit)
	if badX != nil || badY != nil || across > blank.Width || down > blank.Length {
		return cutter.Rect{}, fmt.Errorf("a flaw needs an x and a y on the blank of %s, from its left and its top", blank.Text(a.settings.Unit))
	}
	size := usualFlaw
	if side != "" {
		var err error
		size, err = glass.ParseLength(side.String(), unit)
		if err != nil || size == 0 {
			return cutter.Rect{}, fmt.Errorf("a flaw's size is a length above 0, not %.40s", side)
		}
	}
	step := glass.Millimetre
	if unit == glass.In {
		step = glass.Inch / 8
	}
	span := func(middle, edge glass.Length) (from, length glass.Length) {
		reach := (size + 1) / 2
		from = max(middle-reach, 0) / step * step
		to := min((middle+reach+step-1)/step*step, edge)
		return from, to - from
	}
	var square cutter.Rect
	square.X, square.Size.Width = span(across, blank.Width)
	square.Y, square.Size.Length = span(down, blank.Length)
	return square, nil
}

// relay makes the batch's last sheet a batch of its own, with some pattern.
func (a atTable) relay(pattern cutter.Pattern) {
	t := a.table
	a.returnPieces(*t, 1)
	pattern.Count = 1
	batch := store.Queued{ID: plant.PatternID(t.Batch.Glass, pattern), Glass: t.Batch.Glass, Pattern: pattern}
	*t = Table{Table: store.Table{Name: t.Name, Version: t.Version, Batch: batch}}
	a.placeBatch(*t)
	a.replan()
}

// soundRemnants returns the offcuts that are worth keeping and have no flaw.
func soundRemnants(offcuts, flaws []cutter.Rect, settings *plant.GlassSettings) []cutter.Rect {
	remnants := cutter.Pattern{Offcuts: offcuts}.Remnants(settings.Remnant)
	return slices.DeleteFunc(remnants, func(r cutter.Rect) bool { return slices.ContainsFunc(flaws, r.Overlaps) })
}

// lostToFlaws returns how much of a sheet's offcuts its flaws have caused: all but what
// its first pattern would have left for as much useful glass.
func (a atTable) lostToFlaws(offcuts glass.Area) glass.Area {
	if !a.flawed() {
		return glass.Area{}
	}
	first := a.record.Flaws[a.table.Name][0].Before
	planned := offcutsOf(first, first.Remnants(a.settings.GlassNamed(a.table.Batch.Glass).Remnant))
	if offcuts.Compare(planned) <= 0 {
		return glass.Area{}
	}
	whole := first.Blank.Area()
	share := whole.Minus(offcuts).SquareMetres() / whole.Minus(planned).SquareMetres()
	usual := ledger.SquareMetres(planned.SquareMetres() * share)
	return offcuts.Minus(usual)
}
