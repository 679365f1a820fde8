package line_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
)

func eight() orders.Submitted { return order("A", 1000, 1000, 8) }

// halfCut returns a floor with both of A's sheets started at table 1, and one done.
func halfCut(t *testing.T) *rig {
	t.Helper()
	r := floor(t)
	r.send(orders.Accepted, eight())
	r.make()
	r.begin("1", "A", 0)
	r.do("1", "done", 1)
	return r
}

func TestAPaneThatBreaksDuringAHoldIsOwedAfterIt(t *testing.T) {
	r := halfCut(t)
	r.do("1", "put-back", 0)
	r.send(orders.Accepted, revised(eight(), 2, 0))
	r.do("1", "pane-broken", 0)
	r.send(orders.Accepted, revised(eight(), 3, 8))
	r.want("more panes", r.drain()["A"], 5)
	r.wantShift(0, map[string]string{"panes_m2": "8.00", "broken_m2": "1.00", "obsolete_m2": "0.00"})
}

func TestASheetCutDuringAHoldCountsAfterIt(t *testing.T) {
	r := halfCut(t)
	r.send(orders.Accepted, revised(eight(), 2, 0))
	r.do("1", "done", 1)
	r.wantShift(0, map[string]string{"panes_m2": "0.00", "obsolete_m2": "8.00", "actual_waste_percent": "100.00"})
	r.nextShift()
	r.send(orders.Accepted, revised(eight(), 3, 8))
	r.want("more panes", r.drain()["A"], 0)
	r.wantShift(1, map[string]string{"panes_m2": "8.00", "obsolete_m2": "0.00", "actual_waste_percent": "0.00"})
}

func TestATypoThatIsPutRightLosesNothing(t *testing.T) {
	r := halfCut(t)
	r.send(orders.Accepted, revised(order("A", 100, 1000, 0), 2, 8))
	r.want("panes of the typo's size", r.Orders.Get("A").Cut, 0)
	r.do("1", "done", 1)
	r.restart()
	r.send(orders.Accepted, revised(eight(), 3, 8))
	r.want("panes", r.stored("A").Cut, 8)
	r.want("open orders", r.Orders.Len(), 0)
}

func TestPanesBeyondALoweredQuantityAreSurplus(t *testing.T) {
	r := halfCut(t)
	r.send(orders.Accepted, revised(eight(), 2, 5))
	r.do("1", "done", 1)
	r.wantShift(0, map[string]string{"surplus_m2": "3.00", "actual_waste_percent": "37.50"})
	r.do("1", "pane-broken", 0)
	r.wantShift(0, map[string]string{"surplus_m2": "2.00", "broken_m2": "1.00"})
	r.want("open orders", r.Orders.Len(), 0)
}

func TestABrokenBlankTakesBackThePanesThatBrokeOnIt(t *testing.T) {
	for done := range 2 {
		r := halfCut(t)
		if done == 0 {
			r.do("1", "undo", 0)
		}
		r.do("1", "pane-broken", 0)
		r.want("good panes while the sheet is in hand", r.Orders.Get("A").Cut, 4*done)
		r.do("1", "blank-broken", 0)
		r.want("more panes", r.drain()["A"], 8-4*done)
		r.want("blanks", r.plc.Made(1, squareBlank().Size), 3)
		r.wantShift(0, map[string]string{"broken_m2": "4.00", "panes_broken": "0", "blanks_broken": "1"})
	}
}

func TestAPaneOfAFinishedSheetStaysBroken(t *testing.T) {
	for _, actions := range [][]tables.Action{
		{{Kind: "pane-broken", Pane: 1, Finished: true, Reason: "dropped"}, {Kind: "blank-broken", Reason: "flaw"}},
		{{Kind: "pane-broken", Pane: 1, Reason: "dropped"}, {Kind: "put-back"}},
	} {
		r := halfCut(t)
		for _, action := range actions {
			r.must(r.act("1", action))
		}
		r.want("more panes", r.drain()["A"], 5)
	}
}

func TestAPlannerSetsProgress(t *testing.T) {
	r := halfCut(t)
	r.do("1", "put-back", 0)
	set := func(panes int, miscount bool) error {
		defer r.save()
		return r.Orders.SetProgress(orders.Progress{Order: "A", Panes: panes, Reason: "counted", Miscount: miscount}, "planner")
	}
	r.refused(set(9, false), "between 0 and 8")
	r.refused(r.Orders.SetProgress(orders.Progress{Order: "A", Panes: 1}, "planner"), "give a reason")
	r.refused(r.Orders.SetProgress(orders.Progress{Order: "B", Reason: "counted"}, "planner"), "unknown")
	r.must(set(8, false))
	r.want("open orders and patterns", r.Orders.Len()+len(r.Ready("1")), 0)
	r.must(set(3, false))
	r.wantShift(0, map[string]string{"corrected_m2": "0.00", "scrapped_m2": "1.00"})
	r.refused(r.act("1", tables.Action{Kind: "undo"}), "no longer there")
	r.must(set(2, true))
	r.wantShift(0, map[string]string{"corrected_m2": "-1.00", "scrapped_m2": "1.00"})
	r.want("more panes", r.drain()["A"], 6)
}

func TestAClosedOrderCanBeLookedUp(t *testing.T) {
	r := halfCut(t)
	r.do("1", "put-back", 0)
	r.send(orders.Accepted, order("A, too", 1000, 1000, 4))
	r.Advance(r.Now.Add(time.Minute))
	r.begin("2", "A", 0)
	r.do("2", "done", 1)
	r.Advance(r.Now.Add(time.Minute))
	r.send(orders.Accepted, revised(order("A, too", 1000, 1000, 0), 2, 0))
	record, err := api.RecordOf(r.db, r.Settings, "A", 9)
	r.must(err)
	var got []string
	for _, h := range record.History {
		got = append(got, fmt.Sprintf("%s %s %s %d %s", h.At[11:16], h.Who, h.Table, h.Panes, h.Text))
	}
	want := []string{"08:00 mqtt  0 revision 1: 8 of 1000 × 1000, clear", "08:20 cutter 1 4 cut 1 sheet of 2000 × 2000", "08:21 cutter 2 4 cut 1 sheet of 2000 × 2000"}
	if !slices.Equal(got, want) || record.State != "finished" || record.Earlier != 0 {
		t.Errorf("%s, %d earlier: %q", record.State, record.Earlier, got)
	}
	closed, err := api.ClosedOrders(t.Context(), r.db, r.Settings, api.Matching("a", glass.MM), 9)
	r.must(err)
	if len(closed) != 2 || closed[0].State != "cancelled" || closed[1].Closed != "2027-03-22T08:21:00Z" {
		t.Errorf("%+v", closed)
	}
}

func TestOldEntriesFoldIntoTheSums(t *testing.T) {
	r := halfCut(t)
	r.do("1", "pane-broken", 0)
	r.must(r.db.Prune(r.Now.Add(time.Hour)))
	r.restart()
	entries, err := r.db.Entries(99)
	r.must(err)
	r.want("entries", len(entries), 1)
	record, err := api.RecordOf(r.db, r.Settings, "A", 9)
	r.must(err)
	r.want("earlier panes", record.Earlier, 4)
	r.do("1", "done", 1)
	r.want("more panes", r.drain()["A"], 1)
	r.wantShift(0, map[string]string{"sheets_cut": "3", "panes_m2": "8.00"})
}

func TestAPaneOfAnEarlierBatchStaysBroken(t *testing.T) {
	for _, finished := range []bool{false, true} {
		r := halfCut(t)
		r.do("1", "put-back", 0)
		r.begin("1", "A", 0)
		r.must(r.act("1", tables.Action{Kind: "pane-broken", Pane: 1, Finished: finished, Reason: "dropped"}))
		r.do("1", "put-back", 0)
		r.want("more panes", r.drain()["A"], 5)
	}
}

func TestAHoldThatEndsWithFewerPanesLeavesSurplus(t *testing.T) {
	r := halfCut(t)
	r.send(orders.Accepted, revised(eight(), 2, 0), revised(eight(), 3, 3))
	r.wantShift(0, map[string]string{"panes_cut": "3", "surplus_m2": "1.00", "obsolete_m2": "0.00"})
}
