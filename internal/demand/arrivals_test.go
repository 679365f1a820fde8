package demand_test

import (
	"math"
	"testing"
	"time"

	"linectl/internal/demand"
)

func hour(n int) time.Time { return time.Date(2027, 3, 1, n, 0, 0, 0, time.UTC) }

// hourly has an order of 100 m² come each hour, due ten hours later.
func hourly(count int) (list demand.Arrivals) {
	for i := range count {
		list = list.With(demand.Arrival{At: hour(i), Glass: "clear", Orders: 1, Dated: 100, Lead: 10 * time.Hour})
	}
	return list
}

func TestOrdersAreExpectedOnlyWhileTheyKeepComing(t *testing.T) {
	var atOnce demand.Arrivals
	for range 50 {
		atOnce = atOnce.With(demand.Arrival{At: hour(0), Glass: "clear", Orders: 1})
	}
	for name, c := range map[string]struct {
		flow demand.Flow
		now  int
		want float64 // in the next five hours
	}{
		"one an hour":    {hourly(5).Of("clear"), 5, 5},
		"a long history": {hourly(500).Of("clear"), 500, 5},
		"too few":        {hourly(3).Of("clear"), 3, 0},
		"another glass":  {hourly(5).Of("green"), 5, 0},
		"long ago":       {hourly(5).Of("clear"), 16, 0},
		"a book at once": {atOnce.Of("clear"), 0, 0},
	} {
		if got := c.flow.Orders(hour(c.now), hour(c.now+5)); got != c.want {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestABusySpellCountsOnlyWhatWouldBeDue(t *testing.T) {
	list := hourly(11)
	// Four orders are expected in time to be due, and their standard deviation is two.
	if soon, later := list.Coming(hour(10), hour(20)), list.Coming(hour(10), hour(24)); soon != 0 || math.Abs(float64(later)-900) > 1e-6 {
		t.Errorf("%v and %v, want 0 and 900", soon, later)
	}
}

func TestABacklogIsNotExpectedAgain(t *testing.T) {
	list := hourly(11).With(demand.Arrival{At: hour(10).Add(time.Second), Glass: "clear", Orders: 500, Dated: 50_000, Lead: 10 * time.Hour})
	if coming := list.Coming(hour(10), hour(24)); math.Abs(float64(coming)-900) > 1e-6 {
		t.Errorf("%v, want 900", coming)
	}
	if orders := list.Of("clear").Orders(hour(11), hour(16)); orders != 5 {
		t.Errorf("%v orders, want 5", orders)
	}
}
