package demand_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/glass"
	"linectl/internal/demand"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func atHour(hours float64) time.Time {
	return time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(hours * float64(time.Hour)))
}

// steady returns orders of 100 m² that come so many hours apart, and are due 30 hours later.
func steady(first, apart float64, count int) (orders []demand.Past) {
	for i := range count {
		at := first + apart*float64(i)
		orders = append(orders, demand.Past{ID: fmt.Sprint(first, "/", i), Glass: "clear", Size: sample.MM(1000, 1000), Quantity: 100, Came: atHour(at), Deadline: atHour(at + 30)})
	}
	return orders
}

func historyOf(lists ...[]demand.Past) demand.History {
	return demand.History{}.With("clear", slices.Concat(lists...)...)
}

func wantArea(t *testing.T, what string, got plant.Area, want float64) {
	t.Helper()
	if math.Abs(float64(got)-want) > 1e-6 {
		t.Errorf("%s: %v, want %v", what, float64(got), want)
	}
}

func TestAModelExpectsWhatHasCome(t *testing.T) {
	m := historyOf(steady(0, 2, 51)).Model(1)
	wantArea(t, "in 50 hours", m.In(50*time.Hour).Mean, 2500)
	wantArea(t, "its deviation", m.In(50*time.Hour).Deviation, 500) // The root of 25 orders.
	wantArea(t, "also due in them", m.DueIn(50*time.Hour).Mean, 1000)
	wantArea(t, "with less notice than 29 hours", m.ShortNotice(29*time.Hour).Mean, 0)
	wantArea(t, "with less than 50", m.ShortNotice(50*time.Hour).Mean, 2500)
	wantArea(t, "scaled", historyOf(steady(0, 2, 51)).Model(1.5).In(50*time.Hour).Mean, 3750)
	if end := m.Lasts(atHour(0), 600); end.Time().Sub(atHour(12)).Abs() > time.Second {
		t.Errorf("600 m² last until %v", end)
	}
}

func TestTooLittleHistoryExpectsNothing(t *testing.T) {
	for name, h := range map[string]demand.History{"none": nil, "few": historyOf(steady(0, 2, demand.LeastOrders-1)), "all at once": historyOf(steady(0, 1e-6, 500))} {
		if m := h.Model(1); m.Known() || m.In(time.Hour).Mean != 0 || !m.Lasts(atHour(0), 1).Never() || m.Orders != len(h) {
			t.Errorf("%s: %+v", name, m)
		}
	}
}

func TestNeitherABacklogNorABreakInTheRecordChangesTheRate(t *testing.T) {
	wantArea(t, "after a backlog", historyOf(steady(0, 0, 200), steady(2, 2, 30)).Model(1).In(time.Hour).Mean, 50)
	wantArea(t, "before one that comes an order at a time", historyOf(steady(0, 2, 30), steady(59, 1e-6, 200)).Model(1).In(time.Hour).Mean, 50)
	wantArea(t, "across a break", historyOf(steady(0, 2, 30), steady(2000, 2, 30)).Model(1).In(time.Hour).Mean, 50)
}

func TestAClearChangeInDemandIsFollowed(t *testing.T) {
	wantArea(t, "doubled", historyOf(steady(0, 2, 300), steady(599, 1, 41)).Model(1).In(time.Hour).Mean, 100)
	if trend := historyOf(steady(0, 2, 300), steady(600, 1.8, 41)).Model(1).Trend; trend != 1 {
		t.Errorf("a tenth more is taken for a trend of %v", trend)
	}
}

func TestAHistoryKeepsTheLatestOrdersOfItsGlassOnce(t *testing.T) {
	orders := steady(0, 1, demand.Remembered+5)
	moved := orders[len(orders)-1]
	moved.Glass = "green"
	h := historyOf(orders).With("clear", orders[500], moved)
	if len(h) != demand.Remembered-1 || h[0] != orders[5] {
		t.Errorf("%d orders, from %+v", len(h), h[0])
	}
}

func TestTheOrdersOfABookWereAllOpenAtOneMoment(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		byID := map[string]demand.Past{}
		var h demand.History
		for i := range rapid.IntRange(0, 30).Draw(t, "orders") {
			came := float64(rapid.IntRange(0, 100).Draw(t, "came"))
			past := demand.Past{ID: fmt.Sprint(i), Glass: "clear", Came: atHour(came), Deadline: atHour(came + float64(rapid.IntRange(1, 30).Draw(t, "notice")))}
			past.Cancelled = rapid.IntRange(0, 5).Draw(t, "cancelled") == 5
			h = h.With("clear", past)
			if !past.Cancelled {
				byID[past.ID] = past
			}
		}
		for _, book := range h.Books() {
			last := byID[book[len(book)-1].ID].Came
			if slices.ContainsFunc(book, func(o glass.Order) bool { return !byID[o.ID].Deadline.After(last) }) {
				t.Fatalf("one of %v was due before the last came", book)
			}
		}
		if listed := len(slices.Concat(h.Books()...)); listed != len(byID) {
			t.Fatalf("%d orders are in books, of %d", listed, len(byID))
		}
	})
}

func TestTheChanceOfACancellationIsLearned(t *testing.T) {
	orders := steady(0, 30, 181)
	if got := historyOf(orders).Fickleness(); math.Abs(got-0.006) > 1e-9 {
		t.Errorf("with none in 180: %v", got)
	}
	for i := range 20 {
		orders[i].Cancelled = true
	}
	if got := historyOf(orders).Fickleness(); math.Abs(got-0.106) > 1e-9 {
		t.Errorf("with 20 in 180: %v", got)
	}
}
