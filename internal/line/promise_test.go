package line_test

import (
	"slices"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/sample"
	"linectl/internal/schedule"
)

func (r *rig) promise(o orders.Submitted) line.Promise {
	r.t.Helper()
	p, err := r.Promise(r.t.Context(), o)
	r.must(err)
	return p
}

// wantPromise expects a date that leaves a finish, so many hours from now, up to a tenth of its time to spare.
func (r *rig) wantPromise(p line.Promise, hours float64) {
	r.t.Helper()
	const firstBlank = 0.02 // hours
	if finish, due := p.Finish.At.Sub(r.Now).Hours(), p.Earliest.Sub(r.Now).Hours(); finish < hours || finish > hours+firstBlank || due < 1.05*finish || 0.9*due > finish {
		r.t.Errorf("it is expected after %.3f hours and promised after %.3f; want %v", finish, due, hours)
	}
}

// booked has one table, which needs ten hours for order A.
func booked(t *testing.T, due time.Duration) *rig {
	r := offering(t, 1, oneSize(), paced, oneTable)
	r.send(orders.Accepted, r.due(order("A", 2000, 2000, 100), due))
	r.run(0)
	return r
}

func TestAPromiseGoesAheadOfOrdersThatHaveTimeAndBehindThoseThatHaveNone(t *testing.T) {
	asked := order("", 2000, 2000, 20)
	r := booked(t, 20*time.Hour)
	r.wantPromise(r.promise(asked), 2)
	r = booked(t, 11*time.Hour)
	p := r.promise(asked)
	r.wantPromise(p, 12)
	if p.Glass != 80 || p.NewSizes || r.Orders.Len() != 1 {
		t.Errorf("%+v, with %d orders", p, r.Orders.Len())
	}
	asked.ID, asked.Due = "B", p.Earliest
	r.send(orders.Accepted, asked)
	r.run(0)
	if len(r.Outlook.Late) > 0 {
		t.Errorf("once it is booked, %v are late", r.Outlook.Late)
	}
}

func TestADateThatIsNotPossibleSaysWhatStandsInTheWay(t *testing.T) {
	r, asked := booked(t, 11*time.Hour), order("B", 2000, 2000, 20)
	if p := r.promise(r.due(asked, 5*time.Hour)); p.Possible || !slices.Equal(p.InTheWay, []string{"A"}) {
		t.Errorf("in five hours: %+v", p)
	}
	if p := r.promise(r.due(asked, time.Hour)); p.Possible || p.InTheWay != nil || p.Soonest.At.Sub(r.Now).Round(time.Hour) != 2*time.Hour {
		t.Errorf("in one: %+v", p)
	}
	if p := r.promise(r.due(asked, 13*time.Hour)); !p.Possible {
		t.Errorf("in 13: %+v", p)
	}
}

func TestAPromiseWaitsForTheCampaignAndTheTable(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, oneTable, hours(t, "1", "Mon-Fri 06:00-14:00"))
	r.planCampaigns()
	r.endCampaign()
	// The glass is back on Tuesday at 20:00, 25 hours from now, and the table ten hours later.
	r.wantPromise(r.promise(order("", 2000, 2000, 10)), 36)
}

func TestAPromiseHasItsTimeToSpareWhileTheTableWorks(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, oneTable, hours(t, "1", "Mon-Fri 06:00-14:00"))
	// It is 09:00, and the table is done six minutes before it closes for 16 hours. The order should have 33 minutes to spare.
	p := r.promise(order("", 2000, 2000, 49))
	if finish, due := p.Finish.At.Sub(r.Now).Hours(), p.Earliest.Sub(r.Now).Hours(); finish > 5 || due < 21.3 || due > 21.5 {
		t.Errorf("it is expected after %.2f hours, and promised after %.2f", finish, due)
	}
}

func TestAPromiseCountsOnNewSizesWhereItNeedsThem(t *testing.T) {
	r := offering(t, 2, []glass.Size{sample.MM(2000, 2000), sample.MM(2500, 2000)}, paced, oneTable)
	first := r.promise(order("", 2000, 2000, 10))
	r.wantPromise(first, 1)
	r.send(orders.Accepted, order("A", 2000, 2000, 1))
	r.run(0)
	if p := r.promise(order("", 2500, 2000, 8)); first.NewSizes || !p.NewSizes || p.Earliest.IsZero() || r.clear().Proposal != nil {
		t.Errorf("%+v", p)
	}
	if p := r.promise(order("", 4000, 4000, 1)); !p.Earliest.IsZero() || p.Possible || p.Finish.Cause != schedule.MissingSize {
		t.Errorf("for a pane that no blank holds: %+v", p)
	}
}

func TestNoDateIsPromisedUntilThePaceIsKnown(t *testing.T) {
	if p := started(t).promise(order("", 1000, 1500, 10)); !p.Earliest.IsZero() || p.Possible {
		t.Errorf("%+v", p)
	}
}

func TestAnUncutOrderIsPromisedByTheRibbon(t *testing.T) {
	r := booked(t, 20*time.Hour)
	if p := r.promise(sale("", 240)); p.Finish.At.Sub(r.Now) > 80*time.Minute || p.Finish.At.Sub(r.Now) < time.Hour || p.Glass != 240*9 {
		t.Errorf("%+v", p)
	}
}
