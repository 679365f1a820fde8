package line_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/floatline"
	"linectl/internal/line/alarm"
	"linectl/internal/line/coldend"
	"linectl/internal/line/orders"
	"linectl/internal/plant"
	"linectl/internal/sample"
)

func inPacks(blanks int) func(*plant.Settings) {
	return func(c *plant.Settings) { c.Glass[0].Pack = blanks }
}

// sale is for sheets of which the rig's line makes four a minute.
func sale(id string, sheets int) orders.Submitted {
	o := order(id, 3000, 3000, sheets)
	o.Uncut = true
	return o
}

func TestThePLCIsAskedForWholePacksWhichAreRackedWhole(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, inPacks(12))
	r.send(orders.Accepted, order("A", 2000, 2000, 13))
	r.run(0)
	r.want("asked for", r.asked(), 24)
	r.poll(3*time.Minute + time.Second)
	r.restart()
	r.want("racked, of 18 that are made", r.racked(oneSize()[0]), 12)
	r.run(10 * time.Minute)
	r.want("racked in the end", r.racked(oneSize()[0]), 24)
	r.balance()
}

func TestNoPackIsBegunThatTheCampaignCannotFinish(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, inPacks(12))
	r.must(r.ColdEnd.SetDates("clear", coldend.Dates{Until: r.Now.Add(5 * time.Minute)}, "planner"))
	r.send(orders.Accepted, order("A", 2000, 2000, 100))
	r.run(5 * time.Minute)
	r.want("made, in the time for 30", r.plc.Made(1, oneSize()[0]), 24)
}

func TestAnUncutOrderTakesTheRibbonButNoTableAndNoRack(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	r.send(orders.Accepted, r.due(sale("S", 40), time.Hour), r.due(sale("T", 40), 2*time.Hour))
	r.run(0)
	r.wantFinish("S", r.Now.Add(10*time.Minute))
	r.wantFinish("T", r.Now.Add(20*time.Minute))
	r.run(5*time.Minute + time.Second)
	r.restart()
	r.want("sheets stacked", r.Orders.Get("S").Cut, 20)
	for range 20 {
		r.run(time.Minute)
	}
	r.want("open orders", r.Orders.Len(), 0)
	r.want("sheets made", r.plc.Made(1, sample.MM(3000, 3000)), 80)
	if d := r.Ledger.Figures().Destinies(); d.Sold.SquareMetres() != 720 || d.All() != d.Sold || r.Stocked() != 0 || len(r.Ready("1")) > 0 {
		t.Errorf("%+v, %v racked, %v", d, r.Stocked(), r.Ready("1"))
	}
}

func TestBlanksThatAreDueSoonerGoBeforeASale(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	r.send(orders.Accepted, r.due(sale("S", 4000), day), r.due(order("A", 2000, 2000, 6), time.Hour))
	r.run(3 * time.Minute)
	r.want("blanks", r.racked(oneSize()[0]), 6)
	if len(r.Outlook.Late) > 0 || r.Orders.Get("S").Cut == 0 {
		t.Errorf("late %v, and %d sheets are stacked", r.Outlook.Late, r.Orders.Get("S").Cut)
	}
}

func TestMoreUncutOrdersThanSlotsAreAllMade(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	for i := range 2 * floatline.Slots {
		o := sale(string(rune('a'+i)), 1)
		o.Size = sample.MM(3000, 2000+10*i)
		r.send(orders.Accepted, o)
	}
	for range 20 {
		r.run(time.Minute)
	}
	r.want("open orders", r.Orders.Len(), 0)
}

func TestAnUncutOrderThatTheLineCannotMakeIsNamed(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	tiny := sale("tiny", 5)
	tiny.Size = sample.MM(500, 500)
	r.send(orders.Accepted, tiny)
	r.run(time.Minute)
	if finish := r.Outlook.Finishes["tiny"]; finish.Misfit == "" || r.asked() > 0 || !slices.ContainsFunc(r.Alarms(), func(a alarm.Alarm) bool { return strings.Contains(a.Text, "tiny") }) {
		t.Errorf("%+v, %v", finish, r.Alarms())
	}
}
