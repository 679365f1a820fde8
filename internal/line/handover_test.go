package line_test

import (
	"errors"
	"testing"
	"time"

	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
)

func TestAHandoverKeepsHowTheFloorStoodAndTakesNotesForOneMoreShift(t *testing.T) {
	r := cutting(t)
	overdue := order("overdue", 1000, 1500, 2)
	overdue.Due = r.Now.Add(-time.Hour)
	r.send(orders.Accepted, overdue)
	r.must(r.act("1", tables.Action{Kind: "done", Sheets: 3}))
	shift := r.Shift.ID
	for range 2 { // The second is a retry.
		r.must(r.AddNote(0, "The wheel is blunt.", "cutter"))
	}
	nextShift := func() {
		r.Advance(r.Shift.Ends.Add(time.Minute))
		r.save()
	}
	nextShift()
	r.must(r.AddNote(shift, "And the lamp is out.", "cutter"))
	r.save()
	h, err := r.db.Handover(shift)
	r.must(err)
	batch := line.OpenBatch{Table: "1", Glass: "clear", Blank: sizeA(), Done: 3, Count: 10}
	if len(h.Notes) != 2 || len(h.Late) != 1 || h.Late[0].ID != "overdue" || len(h.Batches) != 1 || h.Batches[0] != batch {
		t.Errorf("%+v", h)
	}
	nextShift()
	if err := r.AddNote(shift, "Too late.", "cutter"); !errors.Is(err, plant.ErrStale) {
		t.Errorf("a note two shifts on: %v", err)
	}
}
