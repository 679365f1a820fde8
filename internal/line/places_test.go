package line_test

import (
	"slices"
	"testing"

	"linectl/internal/line"
	"linectl/internal/line/tables"
)

func (r *rig) wantPieces(table string, sheet int, want ...int) {
	r.t.Helper()
	if got := r.Tables.PieceNumbers(r.Tables.Get(table), sheet); !slices.Equal(got, want) {
		r.t.Fatalf("pieces at table %s: %v, want %v", table, got, want)
	}
}

// startOrder starts some sheets of the pattern that has an order.
func (r *rig) startOrder(table, id string, sheets int) {
	r.t.Helper()
	queue := r.Ready(table)
	i := slices.IndexFunc(queue, func(q line.Ready) bool { return q.Panes[0].Order == id })
	r.must(r.act(table, tables.Action{Kind: "start", Pattern: queue[i].ID, Sheets: sheets}))
}

func TestAPlaceIsKeptUntilItsOrderIsFinishedAndCleared(t *testing.T) {
	r := cutting(t)
	r.must(r.act("1", tables.Action{Kind: "done", Sheets: 10}))
	r.startOrder("1", "B", 1)
	r.must(r.act("1", tables.Action{Kind: "done"}))
	r.restart()
	r.want("A's place", r.Tables.PlaceOf("1", "A").Number, 1)
	r.want("B's place", r.Tables.PlaceOf("1", "B").Number, 2)
	if r.act("1", tables.Action{Kind: "cleared", Place: 1}) == nil {
		t.Error("the place of an open order was cleared")
	}
	r.startOrder("1", "A", 40)
	r.must(r.act("1", tables.Action{Kind: "done", Sheets: 40}))
	r.want("A's place, once it is finished", r.Tables.PlaceOf("1", "A").Number, 1)
	r.must(r.act("1", tables.Action{Kind: "cleared", Place: 1}))
	r.want("A's place, once it is cleared", r.Tables.PlaceOf("1", "A").Number, 0)
	r.want("B's place", r.Tables.PlaceOf("1", "B").Number, 2)
}

func TestNoTwoPanesOfAnOrderHaveOnePieceNumber(t *testing.T) {
	r := cutting(t)
	r.wantPieces("1", 9, 19, 20)
	r.startOrder("2", "A", 5)
	r.wantPieces("2", 0, 21, 22)
	r.must(r.act("2", tables.Action{Kind: "done"}))
	r.must(r.act("2", tables.Action{Kind: "put-back"}))
	r.restart()
	r.plan()
	r.startOrder("2", "A", 1)
	r.wantPieces("2", 0, 23, 24)
}

func TestAHalfCutBlankIsNeverRackedAsWhole(t *testing.T) {
	for inHand, want := range map[string]struct{ left, racked int }{"": {0, 50}, "keep": {1, 50}, "scrap": {0, 49}} {
		r := cutting(t)
		r.must(r.act("1", tables.Action{Kind: "put-back", InHand: inHand}))
		r.want("sheets left after "+inHand, r.Tables.Get("1").Left(), want.left)
		r.want("racked after "+inHand, r.racked(sizeA()), want.racked)
		r.balance()
	}
}
