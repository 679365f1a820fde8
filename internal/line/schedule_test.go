package line_test

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/line/coldend"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/store"
)

// offering is a line that chooses some blanks from a catalogue.
func offering(t *testing.T, blanks int, sizes []glass.Size, edits ...func(*plant.Settings)) *rig {
	t.Helper()
	return newRig(t, append(edits, func(c *plant.Settings) { c.Glass[0].Blanks, c.Glass[0].Catalogue = blanks, sizes })...)
}

func oneSize() []glass.Size { return []glass.Size{sample.MM(2000, 2000)} }

func paced(c *plant.Settings) { c.TablePace, c.Glass[0].Speed = 40, 12 }

// everyWay runs a test with single and mixed patterns, with a schedule and without.
func everyWay(t *testing.T, test func(*testing.T, func(*plant.Settings))) {
	for _, mixed := range []bool{false, true} {
		for _, scheduled := range []bool{false, true} {
			t.Run(fmt.Sprint("mixed ", mixed, ", scheduled ", scheduled), func(t *testing.T) {
				test(t, func(c *plant.Settings) {
					c.Glass[0].Mixed, c.ByEffort = mixed, mixed
					if scheduled {
						paced(c)
					}
				})
			})
		}
	}
}

func (r *rig) due(o orders.Submitted, in time.Duration) orders.Submitted {
	o.Due = r.Now.Add(in + time.Second)
	return o
}

func (r *rig) asked() (blanks int) {
	for run := range r.ColdEnd.Runs() {
		blanks += max(int(r.ColdEnd.Recipe.Slots[run.Slot].Target)-run.Made, 0)
	}
	return blanks
}

func (r *rig) readyFor(table, id string) (sheets int) {
	for _, ready := range r.Ready(table) {
		if slices.ContainsFunc(ready.Panes, func(p cutter.Pane) bool { return p.Order == id }) {
			sheets += ready.Sheets
		}
	}
	return sheets
}

// cutNext has a table cut up to so many sheets of its first pattern, and reports whether it had any.
func (r *rig) cutNext(table string, most int) bool {
	queue := r.Ready(table)
	if len(queue) == 0 || queue[0].Sheets == 0 {
		return false
	}
	r.must(r.act(table, tables.Action{Kind: "start", Pattern: queue[0].ID, Sheets: min(most, queue[0].Sheets)}))
	r.must(r.act(table, tables.Action{Kind: "done", Sheets: r.Tables.Get(table).Left()}))
	return true
}

func (r *rig) alarm(code alarm.Code) string {
	for _, standing := range r.Alarms() {
		if standing.Code == code {
			return standing.Text
		}
	}
	return ""
}

const day = 24 * time.Hour

func TestAnApprovalStrandsNoRackedOrder(t *testing.T) {
	everyWay(t, func(t *testing.T, way func(*plant.Settings)) {
		r := offering(t, 1, append(oneSize(), sample.MM(3000, 3000)), way)
		r.send(orders.Accepted, r.due(order("BIG", 2100, 2100, 5), day))
		r.run(10 * time.Minute)
		r.send(orders.Accepted, order("SMALL", 2000, 1000, 600))
		r.plan()
		r.must(r.approveID(r.clear().Proposal.ID))
		r.plan()
		r.want("unplaced", len(r.clear().Unplaced), 0)
		r.want("sheets ready for BIG", r.readyFor("1", "BIG"), 5)
	})
}

func TestAChangeThatNeedsNoGlassAsksForNoneAndMovesNothing(t *testing.T) {
	everyWay(t, func(t *testing.T, way func(*plant.Settings)) {
		sizes := []glass.Size{sample.MM(2000, 3000), sample.MM(3000, 2000)}
		r := offering(t, 2, sizes, way, func(c *plant.Settings) { c.Glass[0].Keep = sizes })
		b := order("B", 500, 1500, 8)
		r.send(orders.Accepted, order("A", 1500, 2000, 3), b)
		r.run(10 * time.Minute)
		r.cutNext("1", 1)
		before := r.Ready("1")
		b.Customer = "Smith"
		r.send(orders.Accepted, revised(b, 2, 8))
		r.run(0)
		r.want("blanks asked for", r.asked(), 0)
		if !reflect.DeepEqual(r.Ready("1"), before) {
			t.Errorf("the queue is %v, and was %v", r.Ready("1"), before)
		}
	})
}

func TestAnUrgentOrderTakesBlanksThatWereHeldForALaterOne(t *testing.T) {
	everyWay(t, func(t *testing.T, way func(*plant.Settings)) {
		sizes := append(oneSize(), sample.MM(1900, 1900))
		r := offering(t, 2, sizes, way, func(c *plant.Settings) { c.Glass[0].Keep = sizes })
		r.send(orders.Accepted, r.due(order("LATER", 1000, 1000, 40), 300*day))
		r.run(10 * time.Minute)
		r.plc.SetGlass(2)
		r.send(orders.Accepted, r.due(order("URGENT", 1900, 1900, 1), time.Hour), r.due(order("OVERDUE", 1900, 1900, 1), -day))
		r.run(0)
		r.want("sheets ready for the urgent one", r.readyFor("1", "URGENT"), 1)
		r.want("sheets ready for the overdue one", r.readyFor("1", "OVERDUE"), 1)
	})
}

func TestUrgentBlanksAreHeldForTheirOrder(t *testing.T) {
	everyWay(t, func(t *testing.T, way func(*plant.Settings)) {
		r := offering(t, 1, oneSize(), way)
		r.send(orders.Accepted, r.due(order("URGENT", 1000, 1000, 80), -day), r.due(order("LATER", 1000, 2000, 200), 300*day))
		r.run(0)
		r.poll(200 * time.Second)
		r.poll(0)
		r.poll(30 * time.Second)
		queue := r.Ready("2")
		r.must(r.act("2", tables.Action{Kind: "start", Pattern: queue[1].ID}))
		r.want("sheets started for the later order", r.Tables.Get("2").Left(), 3)
		r.want("blanks left for the urgent one", r.Tables.Free("clear")[oneSize()[0]], 20)
	})
}

func TestUrgentBlanksAreAskedForAlone(t *testing.T) {
	everyWay(t, func(t *testing.T, way func(*plant.Settings)) {
		sizes := append(oneSize(), sample.MM(3000, 3000))
		r := offering(t, 2, sizes, way, func(c *plant.Settings) { c.Glass[0].Keep = sizes })
		r.send(orders.Accepted, r.due(order("URGENT", 2000, 2000, 20), -day), r.due(order("LATER", 3000, 3000, 200), 300*day))
		r.run(0)
		r.want("blanks asked for", r.asked(), 20)
	})
}

func TestARackedBlankThatSavesNoNewOneIsKept(t *testing.T) {
	everyWay(t, func(t *testing.T, way func(*plant.Settings)) {
		r := offering(t, 1, oneSize(), way)
		r.must(r.Correct(line.Correction{Blank: line.Blank{Glass: "clear", Size: sample.MM(3000, 1900)}, Count: 1, Reason: "found"}, "planner"))
		r.send(orders.Accepted, order("A", 1000, 1000, 4))
		r.plan()
		if got := r.Plan(r.clear()).BlankArea().SquareMetres(); got != 4 {
			t.Errorf("the plan cuts up %v m², want 4", got)
		}
	})
}

func TestWithOneOrderABlankThePlanIsTheOneThatWasProved(t *testing.T) {
	r := newRig(t)
	for _, o := range sample.Book(12, 5) {
		o.Glass = "clear"
		r.send(orders.Accepted, orders.Submitted{Order: o, Revision: 1})
	}
	r.plan()
	if plan := r.Plan(r.clear()); !plan.Optimal {
		t.Errorf("it wastes %v, and the bound is %v", plan.WasteArea(), plan.WasteBound)
	}
}

func TestTheRacksAndTheTablesKeepTheirLimitsThroughARestart(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, func(c *plant.Settings) {
		c.Glass[0].Mixed, c.ByEffort, c.RackCapacity, c.OpenOrders = true, true, 60, 2
	})
	for i := range 6 {
		r.send(orders.Accepted, r.due(order(fmt.Sprint(i), 450+130*i, 1000, 40), time.Duration(10+i)*time.Hour))
	}
	open := map[string]map[string]bool{"1": {}, "2": {}}
	for round := 0; r.Orders.Len() > 0; round++ {
		if round%5 == 4 {
			r.restart()
		}
		r.run(6 * time.Minute)
		if held := float64(r.Stocked()) + 4*float64(r.asked()); held > 60 || round > 60 {
			t.Fatalf("round %d: %v m² are racked or asked for", round, held)
		}
		for table, ids := range map[string]map[string]bool{"1": open["1"], "2": open["2"]} {
			maps.DeleteFunc(ids, func(id string, _ bool) bool { return !r.Orders.Get(id).Open() })
			if r.cutNext(table, 1) {
				for _, pane := range r.Tables.Get(table).Batch.Panes {
					ids[pane.Order] = true
				}
			}
			if len(ids) > 2 {
				t.Fatalf("table %s has %v open", table, ids)
			}
		}
	}
	r.balance()
}

func TestATableMayNotOpenOneOrderTooMany(t *testing.T) {
	r := offering(t, 1, oneSize(), func(c *plant.Settings) { c.OpenOrders = 1 })
	r.send(orders.Accepted, order("A", 1000, 1000, 8), order("B", 1000, 2000, 4))
	r.run(10 * time.Minute)
	r.cutNext("1", 1)
	other := slices.IndexFunc(r.clear().Queue, func(q store.Queued) bool { return q.Panes[0].Order != r.Tables.OpenAt("1")[0] })
	if err := r.act("1", tables.Action{Kind: "start", Pattern: r.clear().Queue[other].ID, Sheets: 1}); err == nil || !strings.Contains(err.Error(), "more orders than this table has places") {
		t.Errorf("got %v", err)
	}
}

func TestAnIdleTableHoldsUpNothingButTheSheetInItsHand(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, func(c *plant.Settings) { c.RackCapacity, c.OpenOrders = 200, 2 })
	r.send(orders.Accepted, r.due(order("A", 1000, 1000, 200), 2*day), r.due(order("B", 1000, 2000, 100), 3*day))
	r.run(10 * time.Minute)
	r.must(r.act("2", tables.Action{Kind: "start", Pattern: r.Ready("2")[0].ID, Sheets: 5}))
	for range 40 {
		r.run(30 * time.Minute)
		r.cutNext("1", 5)
	}
	if len(r.clear().Queue) > 0 || r.Tables.Get("2").Left() != 1 || !r.Tables.Away("2") {
		t.Errorf("%d patterns are queued, and table 2 has %d sheets", len(r.clear().Queue), r.Tables.Get("2").Left())
	}
	if why := r.Outlook.Finishes[r.Tables.OpenAt("2")[0]].Explain(time.UTC); !strings.Contains(why, "table 2") {
		t.Error(why)
	}
}

func oneTable(c *plant.Settings) { c.Tables = c.Tables[:1] }

func TestPacesAreMeasuredAndKept(t *testing.T) {
	r := offering(t, 1, oneSize(), oneTable)
	r.send(orders.Accepted, order("A", 1000, 1000, 4000))
	r.run(0)
	for range 10 {
		r.poll(time.Minute)
	}
	r.must(r.act("1", tables.Action{Kind: "start", Pattern: r.Ready("1")[0].ID}))
	for range 10 {
		r.poll(2 * time.Minute)
		r.must(r.act("1", tables.Action{Kind: "done"}))
	}
	r.restart()
	if pace, speed := r.Tables.Pace(), r.ColdEnd.Speed(r.clear().Settings); math.Abs(float64(pace)-120) > 0.01 || math.Abs(float64(speed)-12) > 0.01 {
		t.Errorf("%v m² an hour and %v m a minute, want 120 and 12", pace, speed)
	}
	// 990 sheets, two minutes each.
	if left := r.Outlook.Finishes["A"].At.Sub(r.Now).Round(time.Minute); left != 1980*time.Minute {
		t.Errorf("it ends in %v", left)
	}
}

func TestTheLateAlarmSaysWhy(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	green := r.due(order("GREEN", 1000, 1000, 4), time.Hour)
	green.Glass = "green"
	r.send(orders.Accepted, r.due(order("SLOW", 1000, 1000, 400), 2*time.Hour), r.due(order("FINE", 1000, 1000, 4), day), r.due(order("WIDE", 2500, 1000, 4), day), green)
	r.run(0)
	if got, want := r.alarm("late"), regexp.MustCompile(`^3 orders will be late. No active size holds WIDE: .* The line cannot make the blanks for GREEN in time: .* The tables cannot finish SLOW in time: `); !want.MatchString(got) {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestADateLastsToTheEndOfThePlantsDay(t *testing.T) {
	got := newRig(t).Orders.Deadline(glass.Order{Due: time.Date(2027, 7, 1, 0, 0, 0, 0, time.UTC)})
	if want := time.Date(2027, 7, 1, 22, 0, 0, 0, time.UTC); !got.Time().Equal(want) {
		t.Errorf("%v, want %v", got, want)
	}
}

func TestARushIsPricedBeforeItIsDone(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, oneTable)
	r.send(orders.Accepted, r.due(order("A", 1000, 1000, 80), 3*time.Hour), r.due(order("B", 1000, 2000, 40), day))
	r.run(10 * time.Minute)
	cost, err := r.TryRush(t.Context(), "B")
	r.must(err)
	if cost.Before.At.Sub(cost.After.At) != 2*time.Hour || !slices.Equal(cost.Late, []string{"A"}) || cost.Glass != 0 || r.Orders.Rushed("B") {
		t.Errorf("%+v", cost)
	}
	r.must(r.Orders.Rush("B", true, "planner"))
	r.plan()
	r.restart()
	if first := r.Ready("1")[0].Panes[0].Order; first != "B" {
		t.Errorf("%s comes first", first)
	}
}

func TestWhatIsDueBeforeTheNextCampaignOutranksTheRacks(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, func(c *plant.Settings) { c.RackCapacity = 40 })
	r.send(orders.Accepted, r.due(order("A", 1000, 1000, 400), 3*day), r.due(order("B", 1000, 2000, 400), 30*day))
	r.run(time.Hour)
	r.want("blanks made", r.racked(oneSize()[0]), 5)
	r.must(r.ColdEnd.SetDates("clear", coldend.Dates{Until: r.Now.Add(30 * time.Minute), Returns: r.Now.Add(10 * day)}, "planner"))
	r.run(30 * time.Minute)
	r.want("blanks made", r.racked(oneSize()[0]), 100)
	if r.alarm("racks") == "" || r.alarm("late") != "" || !r.Outlook.Finishes["B"].At.After(r.Now.Add(9*day)) {
		t.Errorf("%v; B ends at %v", r.Alarms(), r.Outlook.Finishes["B"].At)
	}
}

func TestRacksFullOfUselessBlanksRaiseAnAlarm(t *testing.T) {
	r := offering(t, 1, oneSize(), func(c *plant.Settings) { c.RackCapacity = 40 })
	r.must(r.Correct(line.Correction{Blank: line.Blank{Glass: "clear", Size: sample.MM(1800, 1200)}, Count: 18, Reason: "found"}, "planner"))
	r.send(orders.Accepted, order("A", 2000, 2000, 4))
	r.run(time.Hour)
	if !strings.Contains(r.alarm("racks"), "stands still") {
		t.Errorf("%v", r.Alarms())
	}
}

func TestNoticesAreStoredWithWhatTheyTellOf(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	r.send(orders.Accepted, r.due(order("A", 1000, 1000, 8), -day))
	r.run(10 * time.Minute)
	unsent := func() (events []string) {
		notices, err := r.db.Notices(10)
		r.must(err)
		for _, n := range notices {
			events = append(events, fmt.Sprint(n.Event, " ", n.Cut))
			r.must(r.db.Sent(n.Number))
		}
		return events
	}
	r.cutNext("1", 1)
	first := unsent()
	r.cutNext("1", 1)
	r.restart()
	if second := unsent(); !slices.Equal(first, []string{"late 0", "started 0", "cut 4"}) || !slices.Equal(second, []string{"finished 8"}) {
		t.Errorf("%v, then %v", first, second)
	}
}

func TestALongBookIsSearchedByASampleAndStillHeldWhole(t *testing.T) {
	r := newRig(t, func(c *plant.Settings) {
		c.Glass[0].Catalogue = append(oneSize(), sample.MM(1800, 1200), sample.MM(3200, 3200))
	})
	var book []orders.Submitted
	for i := range 2000 {
		book = append(book, order(fmt.Sprint(i), 900-i%7, 600, 40))
	}
	r.send(orders.Accepted, append(book, order("1000a", 2100, 3100, 1))...)
	r.plan()
	r.wantSizes(r.clear().Sizes, sample.MM(1800, 1200), sample.MM(3200, 3200))
	if plan := r.Plan(r.clear()); len(plan.Unplaced) > 0 || plan.Optimal {
		t.Errorf("unplaced %v, called optimal: %v", plan.Unplaced, plan.Optimal)
	}
}

func TestAnOrderThatNoBlankCanHoldDoesNotWaitForAProposal(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	r.send(orders.Accepted, order("FINE", 1000, 1000, 4), order("HUGE", 9000, 500, 4))
	r.run(0)
	if why := r.Outlook.Finishes["HUGE"].Explain(time.UTC); !strings.HasPrefix(why, "the line cannot make it") {
		t.Error(why)
	}
}

func TestAnOrderIsAtRiskWhenItIsInTimeWithLittleInHand(t *testing.T) {
	for due, want := range map[time.Duration]bool{9 * time.Hour: false, 10*time.Hour + 30*time.Minute: true, 5 * day: false} {
		r := offering(t, 1, oneSize(), paced)
		r.send(orders.Accepted, r.due(order("A", 1000, 1000, 800), due)) // Ten hours at the two tables.
		r.run(0)
		if r.AtRisk("A") != want {
			t.Errorf("due in %v, and expected in %v: at risk %t", due, r.Outlook.Finishes["A"].At.Sub(r.Now), !want)
		}
	}
}

func TestHoursInWhichNoTableWorksAreNoTimeToSpare(t *testing.T) {
	// The table closes in five hours, cuts ten panes in one, and opens again after they are due.
	for panes, want := range map[int]bool{40: false, 49: true} {
		r := offering(t, 1, oneSize(), paced, oneTable, hours(t, "1", "Mon-Fri 06:00-14:00"))
		r.send(orders.Accepted, r.due(order("A", 2000, 2000, panes), 20*time.Hour))
		r.run(0)
		if r.AtRisk("A") != want || r.Outlook.IsLate("A") {
			t.Errorf("%d panes: %+v", panes, r.Outlook.Finishes["A"])
		}
	}
}
