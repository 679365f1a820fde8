package orders_test

import (
	"errors"
	"slices"
	"testing"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/line/journal"
	"linectl/internal/line/orders"
	"linectl/internal/plant"
	"linectl/internal/testkit"
	"linectl/internal/testkit/bare"
)

func submit(l *bare.Line, list ...orders.Submitted) orders.Outcome {
	return l.Orders.Submit(list, orders.Sender{Name: "mqtt"})[0].Outcome
}

func TestWhatIsOwedFollowsRevisionsAndCounts(t *testing.T) {
	l := bare.New(t)
	submit(l, bare.Order("A", 1, 10))
	l.WantHeard(t, journal.OrderArrived, journal.DemandGrew)
	testkit.Must(t, l.Orders.SetProgress(orders.Progress{Order: "A", Panes: 4, Reason: "counted"}, "planner"))
	l.WantHeard(t, journal.OrderCut, journal.DemandShrank)
	if outcome := submit(l, bare.Order("A", 1, 10)); outcome != orders.Duplicate || l.Orders.Owed("clear")["A"] != 6 {
		t.Errorf("%s, and owed %v", outcome, l.Orders.Owed("clear"))
	}
	submit(l, bare.Order("A", 2, 4))
	l.WantHeard(t, journal.DemandShrank, journal.OrderFinished, journal.OrderRevised, journal.DemandGrew)
	if closed := l.Orders.DropClosed(); !slices.Equal(closed, []string{"A"}) || l.Orders.Len() > 0 {
		t.Errorf("closed %v, and %d open", closed, l.Orders.Len())
	}
}

func TestAMessageIsAppliedWhole(t *testing.T) {
	l := bare.New(t)
	blue := bare.Order("B", 1, 10)
	blue.Glass = "blue"
	if outcome := submit(l, bare.Order("A", 1, 10), blue); outcome != orders.Rejected || len(l.Orders.TakeChange().Orders) > 0 {
		t.Error(outcome, l.Orders.Sorted())
	}
	l.WantHeard(t)
}

func TestRushesKeepTheOrderOfAskingAndTheirDeadlines(t *testing.T) {
	l := bare.New(t)
	dated := bare.Order("A", 1, 10)
	dated.Due = time.Date(2027, 4, 3, 0, 0, 0, 0, time.UTC)
	submit(l, dated, bare.Order("B", 1, 10))
	testkit.Must(t, errors.Join(l.Orders.Rush("B", true, "planner"), l.Orders.Rush("A", true, "planner")))
	if got, want := l.Orders.Urgency(dated.Order), (orders.Urgency{Rush: 2, Deadline: calendar.At(dated.Due.AddDate(0, 0, 1))}); got != want {
		t.Errorf("%v, want %v", got, want)
	}
}

func TestASnapshotCancelsWhatItLacks(t *testing.T) {
	l := bare.New(t)
	submit(l, bare.Order("A", 1, 10), bare.Order("B", 1, 10))
	l.Journal.Now = l.Journal.Now.Add(time.Hour)
	snapshot := orders.Snapshot{Sequence: 3, Orders: []orders.Submitted{bare.Order("A", 1, 10)}}
	_, err := l.Orders.ApplySnapshot(snapshot, orders.Sender{})
	testkit.Must(t, err)
	_, again := l.Orders.ApplySnapshot(snapshot, orders.Sender{})
	if closed := l.Orders.DropClosed(); !slices.Equal(closed, []string{"B"}) || !errors.Is(again, plant.ErrStale) {
		t.Errorf("closed %v; a second time: %v", closed, again)
	}
}

func TestARevisionDoesNotRestartAnOrdersClock(t *testing.T) {
	l := bare.New(t)
	came := l.Journal.Now
	submit(l, bare.Order("A", 1, 10))
	l.Journal.Now = came.Add(time.Hour)
	submit(l, bare.Order("A", 2, 12))
	if order := l.Orders.Get("A"); !order.Came.Equal(came) || !order.Changed.Equal(l.Journal.Now) {
		t.Errorf("it came at %v, and changed at %v", order.Came, order.Changed)
	}
}
