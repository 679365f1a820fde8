package line_test

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/line/coldend"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/schedule"
	"linectl/internal/testkit"
)

// The rig's clock begins on a Monday, at 09:00 at the plant. A paced table cuts a blank of oneSize in six minutes.

func hours(t *testing.T, table string, spans ...string) func(*plant.Settings) {
	var week calendar.Week
	for _, span := range spans {
		parsed, err := calendar.ParseHours(span)
		testkit.Must(t, err)
		week = append(week, parsed)
	}
	return func(c *plant.Settings) { c.UnlikeTables = map[string]plant.TableSettings{table: {Week: week}} }
}

func (r *rig) start(table string, sheets int) {
	r.t.Helper()
	r.must(r.act(table, tables.Action{Kind: tables.Start, Pattern: r.Ready(table)[0].ID, Sheets: sheets}))
}

func (r *rig) firstAt(table string) []string {
	if queue := r.Ready(table); len(queue) > 0 && queue[0].Sheets > 0 {
		return plant.OrdersOn(queue[0].Pattern)
	}
	return nil
}

func (r *rig) wantFinish(id string, want time.Time) {
	r.t.Helper()
	if got := r.Outlook.Finishes[id].At; got.Sub(want).Abs() > time.Second {
		r.t.Errorf("%s is expected at %v, want %v", id, got, want)
	}
}

func TestAClosedTableIsNotIdleKeepsItsBatchAndMayBeWorked(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, hours(t, "2", "Mon-Fri 06:00-10:00"))
	r.send(orders.Accepted, order("A", 2000, 2000, 30))
	r.run(30 * time.Minute)
	r.want("sheets that it can finish today", r.Ready("2")[0].Next, 5)
	r.start("2", 10)
	for range 15 {
		r.run(time.Hour)
		r.cutNext("1", 10)
	}
	if r.Tables.Away("2") || r.Tables.Get("2").Left() != 10 || r.alarmed(alarm.Standstill) || !strings.Contains(r.Pause("2").String(), "closed until") {
		t.Errorf("away %t, %d sheets, %v, %q", r.Tables.Away("2"), r.Tables.Get("2").Left(), r.Alarms(), r.Pause("2").String())
	}
	r.wantFinish("A", time.Date(2027, 3, 23, 5, 30, 0, 0, time.UTC)) // Half of its hour was left when it closed.
	r.must(r.act("2", tables.Action{Kind: tables.Done, Sheets: 10}))
	r.want("open orders", r.Orders.Len(), 0)
}

func TestAMeasuredPaceLeavesOutClosedHoursAndWaits(t *testing.T) {
	r := offering(t, 1, oneSize(), oneTable, hours(t, "1", "Mon-Fri 06:00-10:00"))
	r.must(r.Correct(line.Correction{Blank: line.Blank{Glass: "clear", Size: sample.MM(500, 500)}, Count: 1, Reason: "found"}, "planner"))
	for _, id := range []string{"A", "B", "C", "D", "E"} {
		r.send(orders.Accepted, order(id, 2000, 2000, 1))
		r.run(11 * time.Minute)
		r.start("1", 1)
		r.poll(r.Tables.Timed("1").Hours.After(r.Now, 10*time.Minute).Time().Sub(r.Now))
		r.must(r.act("1", tables.Action{Kind: tables.Done}))
	}
	if pace := r.Tables.Pace(); pace < 23.99 || pace > 24.01 {
		t.Errorf("%v m² an hour, want 24", pace)
	}
}

func TestAnOutageMovesTheWorkAndTheDates(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	r.send(orders.Accepted, order("A", 2000, 2000, 20))
	r.run(10 * time.Minute)
	r.start("2", 5)
	_, err := r.Tables.AddOutage(tables.Outage{Table: "2", Span: calendar.Span{Until: calendar.At(r.Now.Add(3 * day))}}, "planner")
	r.must(err)
	r.plan()
	r.restart()
	r.want("sheets at the table that is down", r.Tables.Get("2").Left(), 0)
	r.wantFinish("A", r.Now.Add(2*time.Hour))
	r.must(r.Tables.EndOutage("2", time.Time{}, "planner"))
	r.plan()
	r.wantFinish("A", r.Now.Add(time.Hour))
	for _, bad := range []tables.Outage{{Table: "9"}, {Table: "1", Span: calendar.Span{Until: calendar.At(r.Now.Add(-time.Hour))}}} {
		if _, err := r.Tables.AddOutage(bad, "planner"); err == nil {
			t.Errorf("%v is taken", bad)
		}
	}
}

func TestACutterWhoIsAwayHoldsUpNothingAndFindsWorkOnReturning(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, func(c *plant.Settings) { c.OpenOrders, c.RackCapacity = 1, 100 })
	r.send(orders.Accepted, r.due(order("B", 2000, 2000, 50), 9*day))
	r.run(10 * time.Minute)
	r.cutNext("2", 1)
	r.start("2", 3)
	r.must(r.act("2", tables.Action{Kind: tables.Leave}))
	r.send(orders.Accepted, r.due(order("A", 1000, 2000, 400), day))
	r.run(10 * time.Minute)
	r.restart()
	if !r.Tables.Away("2") || r.Tables.Get("2").Left() > 0 || !slices.Equal(r.firstAt("1"), []string{"A"}) || !slices.Equal(r.firstAt("2"), []string{"B"}) {
		t.Errorf("away %t with %d sheets; table 1 has %v and table 2 %v", r.Tables.Away("2"), r.Tables.Get("2").Left(), r.firstAt("1"), r.firstAt("2"))
	}
	r.must(r.act("2", tables.Action{Kind: tables.Return}))
	r.run(10 * time.Minute)
	if r.Tables.Away("2") || r.firstAt("2") == nil {
		t.Errorf("it is back, and has %v", r.Ready("2"))
	}
}

func TestAFloorThatNobodyWorksRaisesAnAlarm(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	r.send(orders.Accepted, order("A", 2000, 2000, 20))
	r.run(time.Hour)
	if r.alarmed(alarm.Standstill) {
		t.Error("an hour is no standstill")
	}
	r.run(2 * time.Hour)
	r.wantAlarm(alarm.Standstill, "no table has cut")
	r.cutNext("1", 1)
	if r.alarmed(alarm.Standstill) || !r.Tables.Away("2") {
		t.Error(r.Alarms())
	}
}

func TestAStoppedLineThatStarvesTheTablesRaisesAnAlarm(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	r.plc.SetState(floatline.Stopped)
	r.send(orders.Accepted, order("A", 2000, 2000, 20))
	r.run(10 * time.Minute)
	r.wantAlarm(alarm.Standstill, "The line is stopped")
	r.plc.SetState(floatline.Running)
	r.run(10 * time.Minute)
	if r.alarmed(alarm.Standstill) {
		t.Error(r.Alarms())
	}
}

func TestAnOrderWhoseGlassHasLeftIsParked(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, oneTable, func(c *plant.Settings) { c.OpenOrders = 1 })
	r.send(orders.Accepted, order("A", 2000, 2000, 100))
	r.run(time.Minute)
	r.plc.SetGlass(2)
	green := order("GREEN", 2000, 2000, 3)
	green.Glass = "green"
	r.send(orders.Accepted, green)
	r.run(10 * time.Minute)
	r.cutNext("1", 1)
	if open := r.Tables.OpenAt("1"); !slices.Equal(open, []string{"A"}) {
		t.Fatalf("%v are open, though A has racked blanks", open)
	}
	for r.cutNext("1", 100) && r.Tables.Get("1").Batch.Glass == "clear" {
		r.plan()
	}
	place := r.Tables.Places("1")[0]
	if r.Orders.Get("GREEN").Open() || place.Order != "GREEN" || len(r.Tables.OpenAt("1")) > 0 {
		t.Errorf("GREEN has %d panes, and the place is %+v", r.Orders.Get("GREEN").Cut, place)
	}
	r.run(time.Minute)
	r.wantAlarm(alarm.Standstill, "Order A cannot go on")
}

func TestAPlannerParksAnyOrder(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, oneTable, func(c *plant.Settings) { c.OpenOrders = 1 })
	r.send(orders.Accepted, r.due(order("A", 2000, 2000, 10), day), order("B", 1000, 2000, 10))
	r.run(10 * time.Minute)
	r.cutNext("1", 1)
	r.must(r.Orders.Park("A", true, "planner"))
	r.plan()
	r.restart()
	if !r.Tables.PlaceOf("1", "A").Parked || !slices.Equal(r.firstAt("1"), []string{"B"}) || r.Outlook.Finishes["A"].Cause != schedule.Parked {
		t.Errorf("its place is %+v, and the table has %v", r.Tables.PlaceOf("1", "A"), r.firstAt("1"))
	}
	r.must(r.Orders.Park("A", false, "planner"))
	r.plan()
	r.start("1", 1)
	if place := r.Tables.PlaceOf("1", "A"); place.Parked || place.Number != 1 {
		t.Errorf("it goes on at %+v", place)
	}
}

func TestAnUndoneSheetFreesItsPlace(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, oneTable, func(c *plant.Settings) { c.OpenOrders = 1 })
	r.send(orders.Accepted, order("A", 2000, 2000, 10))
	r.run(10 * time.Minute)
	r.cutNext("1", 1)
	r.must(r.act("1", tables.Action{Kind: tables.Undo}))
	r.must(r.act("1", tables.Action{Kind: tables.PutBack}))
	r.want("open orders and places", len(r.Tables.OpenAt("1"))+len(r.Tables.Places("1")), 0)
}

func TestTheRecutOfARushedOrderIsRushed(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, oneTable)
	r.send(orders.Accepted, r.due(order("A", 1000, 1000, 400), day), r.due(order("RUSHED", 900, 900, 4), 60*day))
	r.must(r.Orders.Rush("RUSHED", true, "planner"))
	r.run(10 * time.Minute)
	r.cutNext("1", 1)
	r.must(r.act("1", tables.Action{Kind: tables.BreakPane, Pane: 1, Reason: "dropped"}))
	r.run(time.Minute)
	if first := r.firstAt("1"); !slices.Equal(first, []string{"RUSHED"}) {
		t.Errorf("%v comes first", first)
	}
}

func TestARestartMovesNoDateAndLosesNoNews(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, oneTable, func(c *plant.Settings) { c.Glass[0].Mixed, c.ByEffort, c.OpenOrders = true, true, 2 })
	r.send(orders.Accepted, r.due(order("LATE", 1000, 1000, 80), 90*time.Minute))
	for i, id := range []string{"A", "B", "C", "D"} {
		r.send(orders.Accepted, r.due(order(id, 430+170*i, 900, 50), 2*day))
	}
	r.run(time.Minute)
	before := r.Outlook.Finishes
	r.restart()
	r.plan()
	if !maps.Equal(before, r.Outlook.Finishes) {
		t.Errorf("%v became %v", before, r.Outlook.Finishes)
	}
	r.Settings.Tables = []string{"1", "2", "3"}
	r.restart()
	r.plan()
	notices, err := r.db.Notices(10)
	r.must(err)
	if len(notices) != 1 || notices[0].Event != line.OnTime {
		t.Errorf("the order system is told %+v", notices)
	}
}

func TestAnEndOfCampaignThatPassedDuringARestartIsForgotten(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	r.poll(0)
	r.must(r.ColdEnd.SetDates("clear", coldend.Dates{Until: r.Now.Add(time.Minute)}, "planner"))
	r.save()
	r.plc.SetGlass(2)
	r.Now = r.Now.Add(time.Hour)
	r.restart()
	r.poll(0)
	r.plc.SetGlass(1)
	r.poll(0)
	if c := r.ColdEnd.Dates(r.clear().Settings); c != (coldend.Dates{}) {
		t.Error(c)
	}
}

// thinBook has had four orders, one by one, that waste a third of the only blank unless they find partners.
func thinBook(t *testing.T, edits ...func(*plant.Settings)) *rig {
	r := offering(t, 1, []glass.Size{sample.MM(3210, 2000)}, append(edits, paced, func(c *plant.Settings) { c.Glass[0].Mixed, c.ByEffort = true, true })...)
	for _, id := range []string{"A", "B", "C", "D"} {
		r.Advance(r.Now.Add(time.Hour))
		r.send(orders.Accepted, r.due(order(id, 1100, 2000, 10), 10*day))
	}
	r.run(0)
	return r
}

func TestAWaitForPartnersIsShownAndEnds(t *testing.T) {
	for name, end := range map[string]func(*rig){
		"by a planner":        func(r *rig) { r.must(r.EndWaits("planner")) },
		"as no order comes":   func(r *rig) { r.run(13 * time.Hour) },
		"by a dateless order": func(r *rig) { r.send(orders.Accepted, order("NO-DATE", 2300, 1900, 1)) },
		"before the glass leaves": func(r *rig) {
			r.must(r.ColdEnd.SetDates("clear", coldend.Dates{Until: r.Now.Add(time.Hour)}, "planner"))
			r.run(50 * time.Minute)
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := thinBook(t)
			if r.asked() > 0 || len(r.Outlook.Waiting) != 4 || !strings.Contains(r.Pause("1").String(), "wait for new") {
				t.Fatalf("%d blanks are asked for, %v wait, and the table is told %q", r.asked(), r.Outlook.Waiting, r.Pause("1").String())
			}
			end(r)
			r.run(10 * time.Minute)
			if r.Stocked() == 0 {
				t.Errorf("nothing is made: %s", r.Pause("1").String())
			}
		})
	}
	r := thinBook(t, func(c *plant.Settings) { c.NeverWait = true })
	r.want("blanks asked for", r.asked(), 20)
}

func TestAProposalKeepsASizeForAnOrderFarBehind(t *testing.T) {
	r := offering(t, 1, append(oneSize(), sample.MM(3000, 3000)), paced)
	r.send(orders.Accepted, r.due(order("BIG", 2500, 2500, 200), 300*day))
	r.plan()
	var book []orders.Submitted
	for i := range 100 {
		book = append(book, r.due(order(strings.Repeat("I", i+1), 2000, 2000, 20), 100*day))
	}
	r.send(orders.Accepted, book...)
	r.plan()
	if p := r.clear().Proposal; p != nil {
		t.Errorf("%v is proposed", p.Sizes)
	}
}

func TestEachGlassHasItsOwnAlarms(t *testing.T) {
	r := newRig(t)
	green := order("GREEN", 9000, 500, 1)
	green.Glass = "green"
	r.send(orders.Accepted, order("CLEAR", 9000, 500, 1), green)
	r.plan()
	var keys []alarm.Key
	for _, a := range r.Alarms() {
		keys = append(keys, a.Key())
	}
	if want := []alarm.Key{{Code: alarm.Unplaced, Glass: "clear"}, {Code: alarm.Unplaced, Glass: "green"}}; !slices.Equal(keys, want) {
		t.Errorf("%v, want %v", keys, want)
	}
}

func TestAFinishSaysForHowLongNoTableWorks(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, oneTable)
	_, err := r.Tables.AddOutage(tables.Outage{Table: "1", Span: calendar.Span{From: r.Now, Until: calendar.At(r.Now.Add(5 * time.Hour))}}, "planner")
	r.must(err)
	r.send(orders.Accepted, order("A", 1000, 1000, 4))
	r.run(0)
	if why := r.Outlook.Finishes["A"].Explain(time.UTC); !strings.HasSuffix(why, "closed or down for 5 h before then") {
		t.Error(why)
	}
}
