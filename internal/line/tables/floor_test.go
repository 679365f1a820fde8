package tables_test

import (
	"errors"
	"testing"

	"linectl/cutter"
	"linectl/internal/line/ledger"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/internal/testkit/bare"
	"linectl/store"
)

type shop struct {
	*bare.Line
	*tables.Floor
	t *testing.T
}

func blank() ledger.Blank { return ledger.Blank{Glass: "clear", Size: sample.MM(2000, 2000)} }

func sheetsOf(id string, count int) store.Queued {
	pattern := cutter.Grid(bare.Order(id, 1, 4*count).Order, blank().Size, cutter.Rules{})[0]
	return store.Queued{ID: plant.PatternID("clear", pattern), Glass: "clear", Pattern: pattern}
}

// started has five blanks racked, and three of them started at table 1 for an order of 20 panes.
func started(t *testing.T) shop {
	l := bare.New(t)
	s := shop{l, tables.Open(l.Settings, l.Journal, l.Ledger, l.Orders, nil, tables.Stored{}), t}
	l.Orders.Submit([]orders.Submitted{bare.Order("A", 1, 20), bare.Order("B", 1, 4)}, orders.Sender{})
	l.Ledger.CountRack(l.Journal.Stamp(ledger.Count, "clear", "planner", "found"), blank().Size, 5, 0, false)
	if outcome := s.do(tables.Action{Kind: tables.Start}); outcome.Started.Count != 3 {
		t.Fatalf("%+v", outcome)
	}
	return s
}

func (s shop) do(action tables.Action) tables.Outcome {
	s.t.Helper()
	action.Version = s.Get("1").Version
	outcome, err := s.Act("1", action, tables.Work{Offer: sheetsOf("A", 3)}, "cutter")
	testkit.Must(s.t, err)
	return outcome
}

func (s shop) want(good, wanted, racked, free int) {
	s.t.Helper()
	got := [4]int{s.Orders.Get("A").Cut, s.Wanted("clear")["A"], s.Ledger.Rack(blank()).Count(), s.Free("clear")[blank().Size]}
	if want := [4]int{good, wanted, racked, free}; got != want {
		s.t.Errorf("good, wanted, racked and free are %v, want %v", got, want)
	}
}

func TestASheetWithABrokenPaneIsBookedAndTakenBack(t *testing.T) {
	s := started(t)
	s.want(0, 8, 5, 2)
	s.do(tables.Action{Kind: tables.BreakPane, Pane: 1, Reason: "dropped"})
	s.want(0, 9, 5, 2)
	s.do(tables.Action{Kind: tables.Done})
	s.want(3, 9, 4, 2)
	s.do(tables.Action{Kind: tables.Undo})
	s.do(tables.Action{Kind: tables.Undo})
	s.want(0, 8, 5, 2)
}

func TestSheetsThatArePutBackAreReturned(t *testing.T) {
	s := started(t)
	outcome := s.do(tables.Action{Kind: tables.PutBack, InHand: "keep"})
	if len(outcome.Returned) != 1 || outcome.Returned[0].Count != 2 {
		t.Errorf("%+v", outcome)
	}
	s.want(0, 16, 5, 4)
}

func TestARepeatedActionCountsOnce(t *testing.T) {
	s := started(t)
	done := tables.Action{Kind: tables.Done, Version: s.Get("1").Version}
	for range 2 {
		_, err := s.Act("1", done, tables.Work{}, "cutter")
		testkit.Must(t, err)
	}
	s.want(4, 8, 4, 2)
	done.Sheets = 2
	if _, err := s.Act("1", done, tables.Work{}, "cutter"); !errors.Is(err, plant.ErrStale) {
		t.Error(err)
	}
}

func TestATableTakesOnlyWhatItHasPlacesFor(t *testing.T) {
	s := started(t)
	a, b := sheetsOf("A", 1).Pattern, sheetsOf("B", 1).Pattern
	if !s.RoomAt("1").Takes(a) || s.RoomAt("1").Takes(b) || !s.RoomAt("2").Takes(b) {
		t.Errorf("open at the tables: %v and %v", s.OpenAt("1"), s.OpenAt("2"))
	}
}
