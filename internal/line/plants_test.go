package line_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

// shopFloor is a random plant, whose cutters take as long as their tables' paces say.
type shopFloor struct {
	*rig
	rt       *rapid.T
	ends     map[string]time.Time // of each table's batch
	finished map[string]time.Time
}

func anyPlant(t *testing.T, rt *rapid.T) *shopFloor {
	sizes := []glass.Size{sample.MM(2000, 2000), sample.MM(3000, 2400)}
	r := newRig(t, func(c *plant.Settings) {
		c.ByEffort, c.Tables, c.UnlikeTables = true, []string{"1", "2", "3"}[:rapid.IntRange(1, 3).Draw(rt, "tables")], map[string]plant.TableSettings{}
		c.OpenOrders, c.RackCapacity = pick(rt, "places", 0, 1, 2, 4), pick[plant.Area](rt, "racks", 0, 60, 300)
		for i := range c.Glass {
			g := &c.Glass[i]
			g.Blanks, g.Catalogue, g.Keep, g.Speed, g.Mixed = 2, sizes, sizes, 12, rapid.Bool().Draw(rt, "mixed")
		}
		for i, name := range c.Tables {
			table := plant.TableSettings{Pace: pick[plant.Pace](rt, "pace", 20, 30, 50), SetUp: pick(rt, "set-up", 0, 5*time.Minute)}
			if i > 0 {
				table.Largest = pick(rt, "largest", glass.Size{}, sizes[0])
			}
			if text := pick(rt, "hours", "", "Mon-Fri 06:00-14:00", "Mon-Sat 20:00-11:00"); text != "" {
				span, err := calendar.ParseHours(text)
				testkit.Must(t, err)
				table.Week = calendar.Week{span}
			}
			c.UnlikeTables[name] = table
		}
	})
	r.t = quiet{t, rt}
	return &shopFloor{r, rt, map[string]time.Time{}, map[string]time.Time{}}
}

func (f *shopFloor) anyOrder(id int, name string) orders.Submitted {
	side := rapid.IntRange(5, 22)
	o := order(fmt.Sprint("O", id), 100*side.Draw(f.rt, "width"), 100*side.Draw(f.rt, "length"), rapid.IntRange(1, 30).Draw(f.rt, "quantity"))
	o.Glass, o.Priority = name, pick(f.rt, "priority", 0, 0, 1)
	if hours := pick(f.rt, "due", 0, -1, 5, 20, 100); hours != 0 {
		o = f.due(o, time.Duration(hours)*time.Hour)
	}
	return o
}

// pass lets time go by until a batch ends, or for no longer than some time. Then the line is served.
func (f *shopFloor) pass(most time.Duration) {
	for _, name := range f.Settings.Tables {
		if end, busy := f.ends[name]; busy {
			most = min(most, end.Sub(f.Now))
		} else if opens := f.Tables.Timed(name).Hours.Opens(f.Now); opens.After(f.Now) {
			most = min(most, opens.Time().Sub(f.Now))
		}
	}
	f.poll(most)
	for _, name := range f.Settings.Tables {
		if end, busy := f.ends[name]; busy && !end.After(f.Now) {
			delete(f.ends, name)
			f.must(f.act(name, tables.Action{Kind: tables.Done, Sheets: f.Tables.Get(name).Left()}))
			for _, id := range plant.OrdersOn(f.Tables.Get(name).Batch.Pattern) {
				f.finished[id] = f.Now
			}
		}
	}
	f.plan()
	f.poll(0)
}

// ready returns what a table's cutter can start now.
func (f *shopFloor) ready(table string) []line.Ready {
	if _, busy := f.ends[table]; busy || !f.Tables.Timed(table).Hours.IsOpen(f.Now) {
		return nil
	}
	return slices.DeleteFunc(f.Ready(table), func(r line.Ready) bool { return r.Sheets == 0 })
}

func (f *shopFloor) begin(table string, batch line.Ready) {
	f.must(f.act(table, tables.Action{Kind: tables.Start, Pattern: batch.ID, Sheets: batch.Next}))
	f.rt.Logf("%s: table %s starts %d of %s", f.Now.Format(time.Stamp), table, batch.Next, batch.ID[:4])
	f.ends[table] = f.Tables.Timed(table).Finish(f.Now, plant.AreaOf(batch.Blank, batch.Next), f.Tables.Stint(table).SettingUp).Time()
	if places := f.Settings.OpenOrders; places > 0 && len(f.Tables.OpenAt(table)) > places {
		f.rt.Fatalf("table %s has %v open", table, f.Tables.OpenAt(table))
	}
}

// actCarelessly has a cutter take any number of any pattern that is ready, or leave, or come back.
func (f *shopFloor) actCarelessly(table string, mayLeave bool) {
	_, busy := f.ends[table]
	switch ready := f.ready(table); {
	case f.Tables.Absence(table) == tables.SaidAway:
		if !mayLeave || pick(f.rt, "returns", true, false, false) {
			f.must(f.act(table, tables.Action{Kind: tables.Return}))
		}
	case mayLeave && !busy && rapid.IntRange(0, 7).Draw(f.rt, "leaves") == 7:
		f.must(f.act(table, tables.Action{Kind: tables.Leave}))
	case len(ready) > 0:
		batch := pick(f.rt, "pattern", ready...)
		batch.Next = batch.Sheets - rapid.IntRange(0, batch.Sheets-1).Draw(f.rt, "fewer sheets")
		f.begin(table, batch)
	}
}

func TestWithCarelessCuttersTheBookEmptiesOrAnAlarmSaysWhyNot(t *testing.T) {
	const eventful, patience = 25, 1500 // rounds
	testkit.Property(t, func(rt *rapid.T) {
		f := anyPlant(t, rt)
		for round := 0; round < eventful || f.Orders.Len() > 0; round++ {
			if round < eventful {
				switch rapid.IntRange(0, 11).Draw(rt, "event") {
				case 0, 1, 2:
					f.send(orders.Accepted, f.anyOrder(round, pick(rt, "glass", "clear", "clear", "green")))
				case 3:
					f.plc.SetGlass(pick[uint16](rt, "ribbon", 1, 2))
				case 4:
					f.restart()
				}
			}
			f.pass(time.Hour)
			for _, table := range f.Settings.Tables {
				f.actCarelessly(table, round < eventful)
			}
			if round >= eventful && len(f.ends) == 0 && len(f.Outlook.Timeline()) == 0 && f.Orders.Len() > 0 && f.stillAfterPlanning() {
				f.answerAlarm()
				return
			}
			if round > patience {
				rt.Fatalf("%d orders are still open, with the alarms %v and the finishes %+v", f.Orders.Len(), f.Alarms(), f.Outlook.Finishes)
			}
		}
	})
}

func (f *shopFloor) stillAfterPlanning() bool {
	f.pass(time.Minute)
	return len(f.Outlook.Timeline()) == 0
}

// answerAlarm checks that an alarm stands, and that its cause is one that only a person can remove.
func (f *shopFloor) answerAlarm() {
	if !f.alarmed(alarm.Standstill) && !f.alarmed(alarm.Racks) && !f.alarmed(alarm.Unplaced) {
		f.rt.Fatalf("the floor stands still with the alarms %v and the finishes %+v", f.Alarms(), f.Outlook.Finishes)
	}
	for order := range f.Orders.All() {
		if order.Glass == f.OnRibbon().Name && !f.alarmed(alarm.Racks) {
			f.rt.Fatalf("%s could be cut: %+v, %v", order.ID, f.Outlook.Finishes[order.ID], f.Alarms())
		}
	}
}

func TestWithNoNewOrdersEachExpectedFinishIsMet(t *testing.T) {
	const tolerance, polling = 0.02, 2 * time.Minute
	testkit.Property(t, func(rt *rapid.T) {
		f := anyPlant(t, rt)
		var book []orders.Submitted
		for i := range rapid.IntRange(1, 6).Draw(rt, "orders") {
			book = append(book, f.anyOrder(i, "clear"))
		}
		f.send(orders.Accepted, book...)
		f.pass(0)
		for _, spell := range f.Outlook.Timeline() {
			rt.Logf("%s to %s: table %q is to cut %d of %s", spell.From.UTC().Format(time.Stamp), spell.To.UTC().Format(time.Stamp), spell.Table, spell.Count, plant.PatternID("clear", spell.Pattern)[:4])
		}
		began, expected := f.Now, f.Outlook.Finishes
		for f.Orders.Len() > 0 && f.Now.Sub(began) < 30*day {
			for _, table := range f.Settings.Tables {
				if ready := f.ready(table); len(ready) > 0 && ready[0].Next > 0 {
					f.begin(table, ready[0])
				}
			}
			if f.asked() > 0 {
				f.pass(polling / 4)
			} else {
				f.pass(time.Hour)
			}
		}
		for id, finish := range expected {
			distance := finish.At.Sub(began)
			if miss := f.finished[id].Sub(finish.At); miss > time.Duration(tolerance*float64(distance))+polling || f.Orders.Get(id).Open() {
				rt.Fatalf("%s was expected after %v, and took %v longer", id, distance, miss)
			}
		}
	})
}
