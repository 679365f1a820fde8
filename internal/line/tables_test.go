package line_test

import (
	"errors"
	"reflect"
	"testing"
	"time"

	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
)

// cutting returns a rig with all blanks made, and table 1 started on ten sheets of A.
func cutting(t *testing.T, edits ...func(*plant.Settings)) *rig {
	t.Helper()
	r := started(t, edits...)
	r.finish()
	r.must(r.act("1", tables.Action{Kind: "start", Pattern: r.Ready("1")[0].ID, Sheets: 10}))
	return r
}

func TestARepeatedActionCountsOnce(t *testing.T) {
	r := cutting(t)
	done := tables.Action{Version: r.Tables.Get("1").Version, Kind: "done"}
	r.must(r.Act("1", done, ""))
	r.save()
	r.restart()
	r.must(r.Act("1", done, ""))
	done.Sheets = 2
	if !errors.Is(r.Act("1", done, ""), plant.ErrStale) {
		t.Error("another action from the old screen was taken")
	}
	r.want("cut", r.Orders.Get("A").Cut, 2)
	r.want("racked", r.racked(sizeA()), 49)
}

func TestTwoTablesNeverGetTheSameSheet(t *testing.T) {
	r := cutting(t)
	pattern := r.Tables.Get("1").Batch.ID
	r.must(r.act("2", tables.Action{Kind: "start", Pattern: pattern}))
	r.want("table 2", r.Tables.Get("2").Batch.Count, 40)
	r.must(r.act("1", tables.Action{Kind: "done", Sheets: 10}))
	if err := r.act("1", tables.Action{Kind: "start", Pattern: pattern}); !errors.Is(err, plant.ErrStale) {
		t.Errorf("starting what table 2 has: %v", err)
	}
}

func TestBreakageIsMadeUpForAndCanBeUndone(t *testing.T) {
	r := cutting(t)
	steps := []tables.Action{{Kind: "pane-broken", Pane: 1, Reason: "dropped"}, {Kind: "done", Sheets: 3}, {Kind: "blank-broken", Reason: "flaw"}}
	for _, step := range steps {
		r.must(r.act("1", step))
	}
	r.plan()
	r.want("cut", r.Orders.Get("A").Cut, 5)
	r.want("blanks to make", r.Missing(r.clear())[sizeA()], 2)
	r.balance()
	for range steps {
		r.must(r.act("1", tables.Action{Kind: "undo"}))
	}
	r.plan()
	r.want("cut", r.Orders.Get("A").Cut, 0)
	r.want("blanks to make", r.Missing(r.clear())[sizeA()], 0)
	r.must(r.act("1", steps[0]))
	r.must(r.act("1", tables.Action{Kind: "put-back"}))
	r.want("cut, as that sheet was never finished", r.Orders.Get("A").Cut, 0)
	r.finish()
}

func TestAPaneThatBreaksLateReopensItsOrder(t *testing.T) {
	r := cutting(t)
	r.must(r.act("1", tables.Action{Kind: "put-back"}))
	r.must(r.act("1", tables.Action{Kind: "start", Pattern: r.Ready("1")[0].ID}))
	r.must(r.act("1", tables.Action{Kind: "done", Sheets: 50}))
	r.want("open orders", r.Orders.Len(), 1)
	r.must(r.act("1", tables.Action{Kind: "pane-broken", Pane: 2, Reason: "dropped"}))
	r.plan()
	r.want("cut", r.Orders.Get("A").Cut, 99)
	r.want("blanks to make", r.Missing(r.clear())[sizeA()], 1)
}

func TestAStartedPatternNeverChanges(t *testing.T) {
	r := cutting(t)
	before := r.Tables.Get("1").Batch
	r.send(orders.Accepted, revised(order("A", 990, 1500, 0), 2, 100))
	r.restart()
	r.plan()
	if !reflect.DeepEqual(r.Tables.Get("1").Batch, before) || !reflect.DeepEqual(r.Tables.Unwanted(r.Tables.Get("1")), []string{"A"}) {
		t.Fatalf("batch %+v, unwanted %v", r.Tables.Get("1").Batch, r.Tables.Unwanted(r.Tables.Get("1")))
	}
	r.must(r.act("1", tables.Action{Kind: "done"}))
	r.want("panes of the old size that count", r.Orders.Get("A").Cut, 0)
	r.balance()
}

func TestBlanksOnTheRacksAreUsedFirst(t *testing.T) {
	for _, mixed := range []bool{false, true} {
		r, old := started(t), sample.MM(3000, 3000)
		r.Settings.Glass[0].Mixed = mixed
		r.must(r.Correct(line.Correction{Blank: line.Blank{Glass: "clear", Size: old}, Count: 5, Reason: "found in the yard"}, "planner"))
		r.run(0)
		r.want("target", int(r.ColdEnd.Recipe.Slots[0].Target), (100-5*6)/2)
		r.run(time.Hour)
		r.want("made", r.plc.Made(1, sizeA()), 35)
		r.balance()
	}
}

func TestRemnantsGoBackOnTheRacksAndAreUsed(t *testing.T) {
	r := cutting(t, func(c *plant.Settings) { c.Glass[0].Remnant = sample.MM(500, 500) })
	r.send(orders.Accepted, revised(orderA(), 2, 21))
	r.must(r.act("1", tables.Action{Kind: "done", Sheets: 10}))
	r.plan()
	r.must(r.act("1", tables.Action{Kind: "start", Pattern: r.Ready("1")[0].ID}))
	r.must(r.act("1", tables.Action{Kind: "done"}))
	remnant := sample.MM(1000, 1500)
	r.want("remnants", r.racked(remnant), 1)
	r.send(orders.Accepted, order("C", 900, 1400, 501))
	r.plan()
	used := 0
	for _, blank := range r.Plan(r.clear()).Blanks() {
		if blank.Size == remnant {
			used = blank.Quantity
		}
	}
	r.want("remnants in the plan", used, 1)
	r.balance()
}

func TestOrdersDueSoonerComeFirst(t *testing.T) {
	r, urgent := started(t), order("B", 1200, 1300, 80)
	urgent.Due = r.Now
	r.send(orders.Accepted, revised(urgent, 2, 80))
	r.finish()
	if r.Ready("1")[0].Panes[0].Order != "B" {
		t.Errorf("%s is first", r.Ready("1")[0].Panes[0].Order)
	}
}

func TestAStartDuringAnArrangementLosesNoPane(t *testing.T) {
	r := cutting(t)
	r.send(orders.Accepted, revised(orderA(), 2, 103))
	r.run(time.Hour)
	odd := r.Ready("1")[1]
	r.want("panes on the odd sheet", len(odd.Panes), 1)
	r.send(orders.Accepted, revised(orderA(), 3, 104))
	for _, task := range r.DueWork() {
		r.Claim(task)
	}
	late := r.perform(line.Arranging, "clear")
	r.must(r.act("2", tables.Action{Kind: "start", Pattern: odd.ID}))
	late(r.State)
	r.plan()
	if r.Plan(r.clear()).PaneArea() != orderA().Size.Area().Times(104).Plus(sample.MM(1200, 1300).Area().Times(80)) {
		t.Errorf("the plan holds %.2f m² of panes", r.Plan(r.clear()).PaneArea().SquareMetres())
	}
}

func TestOneTableDoesNotForgiveAnothersBreakage(t *testing.T) {
	r := cutting(t)
	r.must(r.act("2", tables.Action{Kind: "start", Pattern: r.Tables.Get("1").Batch.ID}))
	r.must(r.act("1", tables.Action{Kind: "pane-broken", Pane: 1, Reason: "dropped"}))
	r.must(r.act("2", tables.Action{Kind: "put-back"}))
	r.must(r.act("1", tables.Action{Kind: "done"}))
	r.want("good panes", r.Orders.Get("A").Cut, 1)
}
