package line_test

import (
	"slices"
	"testing"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/ledger"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
)

func remnant() glass.Size { return sample.MM(1000, 2000) }

// withRemnant returns a floor on which table 1 has just cut half of a blank, and racked the rest.
func withRemnant(t *testing.T, edits ...func(*plant.Settings)) *rig {
	t.Helper()
	r := floor(t, append(edits, keepRemnants)...)
	r.send(orders.Accepted, order("A", 1000, 2000, 1))
	r.drain()
	r.want("remnants", r.racked(remnant()), 1)
	return r
}

func TestUndoIsRefusedOnceItsRemnantIsGone(t *testing.T) {
	r := withRemnant(t)
	r.send(orders.Accepted, order("B", 1000, 1000, 2))
	r.begin("2", "B", 0)
	r.refused(r.act("1", tables.Action{Kind: "undo"}), "another table has started")
	r.do("2", "done", 1)
	r.refused(r.act("1", tables.Action{Kind: "undo"}), "has been used")
	r.want("remnants", r.racked(remnant()), 0)
	r.do("2", "undo", 0)
	r.do("2", "put-back", 0)
	r.do("1", "undo", 0)
	r.want("remnants", r.racked(remnant()), 0)
	r.want("blanks", r.Racked(squareBlank()), 1)
}

func TestUndoIsBookedToTheShiftOfItsSheet(t *testing.T) {
	r := halfCut(t)
	r.send(orders.Accepted, order("B", 900, 900, 4))
	r.make()
	r.nextShift()
	r.do("1", "undo", 0)
	r.begin("2", "B", 0)
	r.do("2", "done", 1)
	r.wantShift(0, map[string]string{"sheets_cut": "1", "panes_cut": "4", "actual_waste_percent": "19.00"})
	r.wantShift(1, map[string]string{"sheets_cut": "0", "panes_cut": "0"})
}

func TestWasteCountsTheRibbonsStrip(t *testing.T) {
	r := floor(t, func(c *plant.Settings) { c.Line.Ribbon.Width = 3210 * glass.Millimetre })
	r.send(orders.Accepted, order("A", 1000, 1000, 40))
	r.make()
	want := map[string]string{"strip_m2": "24.20", "planned_waste_percent": "37.69", "actual_waste_percent": "37.69"}
	r.wantShift(0, want)
	if planned := api.GlassOf(r.State, r.clear()); planned.WastePercent != 37.6947 || planned.Status != "feasible" {
		t.Errorf("the status has %v%%, %s", planned.WastePercent, planned.Status)
	}
	r.drain()
	r.wantShift(0, want)
}

func TestWasteCountsWhatIsMissingFromTheRacks(t *testing.T) {
	r := withRemnant(t)
	r.count(remnant(), 0, false)
	r.wantShift(0, map[string]string{"scrapped_m2": "2.00", "actual_waste_percent": "50.00", "planned_waste_percent": "0.00"})
}

func TestAWrongCountThatIsPutRightLeavesNoWaste(t *testing.T) {
	for _, typo := range []int{0, 100} {
		r := withRemnant(t)
		r.count(remnant(), typo, false)
		r.restart()
		r.count(remnant(), 1, false)
		r.wantShift(0, map[string]string{"scrapped_m2": "0.00", "corrected_m2": "0.00"})
		r.count(remnant(), 0, true)
		r.wantShift(0, map[string]string{"scrapped_m2": "0.00", "corrected_m2": "-2.00"})
	}
}

func TestScrappingByHandSparesWhatATableHasStarted(t *testing.T) {
	r := withRemnant(t)
	r.count(remnant(), 3, false)
	r.send(orders.Accepted, order("B", 1000, 1000, 2))
	r.begin("2", "B", 0)
	blank := line.Blank{Glass: "clear", Size: remnant()}
	_, err := r.Scrap(blank, 0, "scratched", "planner")
	r.refused(err, "a table has started 1")
	for _, want := range []int{1, 0} { // The same request again does no more.
		scrapped, err := r.Scrap(blank, 2, "scratched", "planner")
		r.must(err)
		r.want("scrapped", scrapped, want)
	}
	for days, want := range []int{0, 1} {
		scrapped, err := r.ScrapRemnants("", 1-days, "clean-up", "planner")
		r.must(err)
		r.want("scrapped", scrapped, want)
	}
	r.do("2", "done", 1)
	r.wantShift(0, map[string]string{"scrapped_m2": "4.00", "corrected_m2": "4.00"})
}

func TestRemnantsAreScrappedAtTheirAgeAndBlanksAreNot(t *testing.T) {
	r := withRemnant(t, func(c *plant.Settings) { c.Glass[0].RemnantDays = 3 })
	r.count(squareBlank().Size, 1, false)
	r.setClock("2027-03-24T08:00:00Z")
	r.count(remnant(), 2, false)
	r.restart()
	r.want("after two days", r.racked(remnant()), 2)
	r.setClock("2027-03-25T08:00:00Z")
	r.want("after three", r.racked(remnant()), 1)
	r.reconfigure(func(c *plant.Settings) { c.Glass[0].RemnantDays = 1 })
	r.want("with a lower age", r.racked(remnant()), 0)
	r.want("blanks", r.Racked(squareBlank()), 1)
	r.want("lines in the history", r.logged("scrapped 1 of 1000 × 2000"), 2)
}

func TestACountTakesBackTheLatestFirst(t *testing.T) {
	r := withRemnant(t)
	r.count(squareBlank().Size, 10, false)
	r.nextShift()
	for i, count := range []int{8, 80, 8} {
		r.count(squareBlank().Size, count, i == 0)
	}
	r.wantShift(0, map[string]string{"scrapped_m2": "0.00", "corrected_m2": "-8.00"})
	r.nextShift()
	for _, count := range []int{6, 0, 6} {
		r.count(squareBlank().Size, count, count == 0)
	}
	r.wantShift(0, map[string]string{"scrapped_m2": "8.00", "corrected_m2": "0.00"})
}

func TestBlanksThatACountMissedAndATableCutsAreNoWaste(t *testing.T) {
	r := halfCut(t)
	r.count(squareBlank().Size, 0, false)
	r.do("1", "done", 1)
	r.wantShift(0, map[string]string{"scrapped_m2": "0.00", "corrected_m2": "0.00"})
}

func TestAWrongCountThatIsPutRightKeepsARemnantsAge(t *testing.T) {
	r := withRemnant(t)
	before := r.Ledger.Rack(line.Blank{Glass: "clear", Size: remnant()})
	r.setClock("2027-03-30T08:00:00Z")
	for _, count := range []int{11, 1, 0, 1} {
		r.count(remnant(), count, false)
	}
	if after := r.Ledger.Rack(line.Blank{Glass: "clear", Size: remnant()}); !slices.Equal(after, before) {
		t.Errorf("%v, want %v", after, before)
	}
}

func TestBlanksThatTurnUpOneByOneAfterAWrongCountLeaveNoneOver(t *testing.T) {
	r := floor(t)
	r.send(orders.Accepted, order("A", 1000, 1000, 8))
	r.make()
	r.begin("1", "A", 2)
	r.count(squareBlank().Size, 0, false)
	r.do("1", "done", 1)
	r.do("1", "done", 1)
	r.want("blanks", r.Racked(squareBlank()), 0)
	r.wantCullet(ledger.Scrapped, glass.Area{})
}
