package line_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line"
	"linectl/internal/line/ledger"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
)

func flawAt(x, y int) tables.Action {
	return tables.Action{Kind: "flaw", X: json.Number(fmt.Sprint(x)), Y: json.Number(fmt.Sprint(y))}
}

// cuttingA returns a rig whose table 1 has started three 2000 × 1500 sheets, each two panes of A.
func cuttingA(t *testing.T, edits ...func(*plant.Settings)) *rig {
	t.Helper()
	r := started(t, edits...)
	r.run(10 * time.Minute)
	i := slices.IndexFunc(r.Ready("1"), func(ready line.Ready) bool { return ready.Blank == sizeA() })
	r.must(r.act("1", tables.Action{Kind: "start", Pattern: r.Ready("1")[i].ID, Sheets: 3}))
	return r
}

func (r *rig) planned(id string) (panes int) {
	for _, pattern := range r.Plan(r.clear()).Patterns {
		for _, pane := range pattern.Panes {
			if pane.Order == id {
				panes += pattern.Count
			}
		}
	}
	return panes
}

func (r *rig) wantCullet(cause ledger.Place, want glass.Area) {
	r.t.Helper()
	if got := r.Ledger.Figures().Gain(cause).Area; got != want {
		r.t.Fatalf("%s: %v m², want %v", cause, got.SquareMetres(), want.SquareMetres())
	}
}

func TestASheetIsLaidOutAroundAFlawAndTheLossIsBookedToFlaws(t *testing.T) {
	r := cuttingA(t)
	r.must(r.act("1", flawAt(700, 700)))
	r.restart()
	table := r.Tables.Get("1")
	flaw := cutter.Rect{X: 650 * glass.Millimetre, Y: 650 * glass.Millimetre, Size: sample.MM(100, 100)}
	if table.Left() != 1 || len(table.Batch.Panes) != 1 || table.Batch.Panes[0].Overlaps(flaw) || !slices.Equal(r.Tables.Flaws("1"), []cutter.Rect{flaw}) {
		t.Fatalf("%+v around %v", table.Batch, r.Tables.Flaws("1"))
	}
	r.plan()
	r.want("panes of A that are planned", r.planned("A"), 100)
	r.do("1", "done", 1)
	r.want("panes of A", r.Orders.Get("A").Cut, 1)
	r.wantCullet(ledger.Flawed, sample.MM(1000, 1500).Area())
	r.wantCullet(ledger.Offcut, glass.Area{})
	r.balance()
	r.do("1", "undo", 0)
	r.wantCullet(ledger.Flawed, glass.Area{})
}

func TestAFlawedSheetTakesPanesOfOtherOrdersOnlyIfTheyAreOpenAtTheTable(t *testing.T) {
	for _, open := range []bool{false, true} {
		r := started(t)
		r.run(30 * time.Minute)
		start := func(blank glass.Size) {
			i := slices.IndexFunc(r.Ready("1"), func(ready line.Ready) bool { return ready.Blank == blank })
			r.must(r.act("1", tables.Action{Kind: "start", Pattern: r.Ready("1")[i].ID, Sheets: 1}))
		}
		if open {
			start(sample.MM(2400, 1300))
			r.do("1", "done", 1)
		}
		start(sizeA())
		r.must(r.act("1", flawAt(1000, 1450))) // It spoils both places for A, which is as long as the blank.
		panes := r.Tables.Get("1").Batch.Panes
		if open != (len(panes) == 1 && panes[0].Order == "B") || !open && len(panes) > 0 {
			t.Errorf("with B open: %t, the sheet has %+v", open, panes)
		}
	}
}

func TestAFlawKeepsTheCutsUnlessOthersSaveGlass(t *testing.T) {
	r := floor(t)
	r.send(orders.Accepted, order("A", 900, 900, 4))
	r.make()
	r.begin("1", "A", 1)
	cuts := r.Tables.Get("1").Batch.Cuts
	r.must(r.act("1", flawAt(450, 450)))
	if batch := r.Tables.Get("1").Batch; len(batch.Panes) != 3 || !slices.Equal(batch.Cuts, cuts) {
		t.Errorf("in the middle of a pane: %+v", batch)
	}
	r.do("1", "undo", 0)
	r.must(r.act("1", flawAt(60, 450)))
	r.want("panes beside a flaw at the edge", len(r.Tables.Get("1").Batch.Panes), 4)
}

func TestABlankWithNoRoomBesideItsFlawsIsAllLostToThem(t *testing.T) {
	r := cuttingA(t, func(c *plant.Settings) { c.Glass[0].Remnant = sample.MM(1000, 1000) })
	r.must(r.act("1", flawAt(1000, 700)))
	r.restart()
	r.plan()
	r.want("sheets in hand", r.Tables.Get("1").Left(), 1)
	r.do("1", "done", 1)
	r.wantCullet(ledger.Flawed, sizeA().Area())
	r.balance()
}

func TestUndoTakesBackEachFlaw(t *testing.T) {
	r := cuttingA(t)
	first := r.Tables.Get("1").Batch.Panes
	r.must(r.act("1", flawAt(300, 300)))
	second := r.Tables.Get("1").Batch.Panes
	r.must(r.act("1", flawAt(1700, 300)))
	for _, want := range [][]cutter.Pane{second, first} {
		r.do("1", "undo", 0)
		if got := r.Tables.Get("1").Batch.Panes; !reflect.DeepEqual(got, want) {
			t.Fatalf("%+v, want %+v", got, want)
		}
	}
	if got := r.Tables.PieceNumbers(r.Tables.Get("1"), 0); len(r.Tables.Flaws("1")) > 0 || !slices.Equal(got, []int{1, 2}) {
		t.Errorf("flaws %v, pieces %v", r.Tables.Flaws("1"), got)
	}
}

func TestAPatternForAFlawIsNeverCutFromAnotherBlank(t *testing.T) {
	for _, action := range []tables.Action{{Kind: tables.PutBack, InHand: "scrap"}, {Kind: tables.BreakBlank, Reason: "dropped"}} {
		r := cuttingA(t)
		r.must(r.act("1", flawAt(300, 300)))
		id := r.Tables.Get("1").Batch.ID
		r.must(r.act("1", action))
		if r.Tables.Get("1").Left() > 0 || slices.ContainsFunc(r.Ready("1"), func(ready line.Ready) bool { return ready.ID == id }) {
			t.Errorf("it is still there after %s", action.Kind)
		}
		r.plan()
		r.want("panes of A that are planned", r.planned("A"), 100)
	}
}

func TestAFlawIsRefusedOffTheBlankAndOnASheetThatIsCutInto(t *testing.T) {
	r := cuttingA(t)
	refused := func(a tables.Action, want string) {
		t.Helper()
		if err := r.act("1", a); err == nil || !strings.Contains(err.Error(), want) || r.Tables.Get("1").Left() != 3 {
			t.Errorf("%+v: %v", a, err)
		}
	}
	refused(flawAt(2001, 0), "on the blank of 2000 × 1500")
	refused(flawAt(5, -1), "on the blank")
	refused(tables.Action{Kind: "flaw"}, "needs an x and a y")
	refused(tables.Action{Kind: "flaw", X: "1", Y: "1", Size: "0"}, "above 0")
	r.send(orders.Accepted, revised(orderA(), 2, 0))
	refused(flawAt(5, 5), "put the sheet back")
	r.must(r.act("1", tables.Action{Kind: "pane-broken", Pane: 1, Reason: "dropped"}))
	refused(flawAt(5, 5), "has been cut into")
}

func TestUndoingAFlawBringsBackTheSheetsBeforeIt(t *testing.T) {
	r := cuttingA(t)
	r.do("1", "done", 1)
	r.must(r.act("1", flawAt(700, 700)))
	r.restart()
	r.do("1", "undo", 0)
	if got := r.Tables.PieceNumbers(r.Tables.Get("1"), 1); !slices.Equal(got, []int{3, 4}) {
		t.Errorf("pieces %v", got)
	}
	r.do("1", "undo", 0)
	r.want("panes of A", r.Orders.Get("A").Cut, 0)
	r.want("sheets at the table", r.Tables.Get("1").Left(), 2)
}

func TestAFlawIsCutOffARemnant(t *testing.T) {
	r := floor(t, keepRemnants, func(c *plant.Settings) { c.Glass[0].Rules.MinBreak = 80 * glass.Millimetre })
	r.send(orders.Accepted, order("A", 1000, 2000, 1))
	r.make()
	r.begin("1", "A", 1)
	r.must(r.act("1", flawAt(2000, 2000)))
	r.restart()
	r.do("1", "done", 1)
	r.want("remnants", r.racked(sample.MM(1000, 1920)), 1)
	r.wantCullet(ledger.Flawed, sample.MM(1000, 80).Area())
	r.balance()
}

func TestAFlawedBlankNeverGoesBackOnTheRackAsSound(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	r.send(orders.Accepted, order("A", 1000, 1000, 8))
	r.run(time.Minute)
	r.start("1", 2)
	r.must(r.act("1", tables.Action{Kind: tables.MarkFlaw, X: "300", Y: "300"}))
	if r.act("1", tables.Action{Kind: tables.PutBack}) == nil {
		t.Error("it is put back")
	}
	r.must(r.act("1", tables.Action{Kind: tables.Leave}))
	r.want("sheets that stay when its cutter leaves", r.Tables.Get("1").Left(), 1)
	r.must(r.act("1", tables.Action{Kind: tables.PutBack, InHand: "scrap"}))
	r.want("blanks on the rack", r.racked(oneSize()[0]), 1)
	r.want("blanks lost to flaws", r.Ledger.Figures().Gain(ledger.Flawed).Count, 1)
}
