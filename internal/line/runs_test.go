package line_test

import (
	"maps"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/line/alarm"
	"linectl/internal/line/orders"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/store"
)

// finish lets the line make all that is missing, and expects exactly A's and B's blanks.
func (r *rig) finish() {
	r.t.Helper()
	r.run(time.Hour)
	r.run(time.Hour)
	for size, want := range map[glass.Size]int{sizeA(): 50, sample.MM(2400, 1300): 40} {
		r.want("racked", r.racked(size), want)
		r.want("really made", r.plc.Made(1, size), want)
	}
	r.balance()
}

func TestFaultsOfThePLCLoseAndDoubleNothing(t *testing.T) {
	for name, fault := range map[string]func(*rig){
		"none":                                 func(*rig) {},
		"daemon restart":                       func(r *rig) { r.plc.Scan(2 * time.Minute); r.restart() },
		"PLC restart":                          func(r *rig) { r.plc.Restart() },
		"PLC restart that keeps the registers": func(r *rig) { r.plc.RestartKeepingRegisters() },
		"and that before the commit is seen": func(r *rig) {
			r.plc.Restart()
			r.poll(0)
			r.plc.RestartKeepingRegisters()
		},
		"both restart": func(r *rig) { r.plc.Restart(); r.restart() },
		"silence":      func(r *rig) { r.plc.Scan(5 * time.Hour) },
		"zeroed":       func(r *rig) { r.must(r.plc.Write(0, make([]uint16, 200))) },
		"restart with a recipe in flight": func(r *rig) {
			r.send(orders.Accepted, revised(orderA(), 2, 120))
			r.plan()
			r.poll(0)
			r.plc.Restart()
			r.send(orders.Accepted, revised(orderA(), 3, 100))
		},
		"local control": func(r *rig) {
			r.plc.SetState(floatline.Local)
			r.send(orders.Accepted, revised(orderA(), 2, 500))
			r.run(time.Minute)
			if !r.alarmed("plc-local") || r.ColdEnd.Recipe.Slots[0].Target != 50 {
				r.t.Fatalf("alarms %v, recipe %+v", r.Alarms(), r.ColdEnd.Recipe)
			}
			r.send(orders.Accepted, revised(orderA(), 3, 100))
			r.plc.SetState(floatline.Running)
		},
		"zeroed before the commit is seen": func(r *rig) {
			r.plc.Restart()
			r.poll(0)
			r.must(r.plc.Write(40, []uint16{7}))
			r.poll(0)
			if r.ColdEnd.Recipe.Verdict != floatline.BadCRC || r.ColdEnd.Status.Cutting != 0 {
				r.t.Fatalf("verdict %v, cutting %d", r.ColdEnd.Recipe.Verdict, r.ColdEnd.Status.Cutting)
			}
		},
		"cut off in mid-recipe": func(r *rig) {
			r.plc.Restart()
			r.writes = 1
			r.poll(0)
			r.plc.Scan(time.Hour)
			if status, _ := r.client.Status(); status.Cutting != 0 || status.Judged != 0 {
				r.t.Fatalf("the PLC took up half a recipe: %+v", status)
			}
		},
		"clock set back": func(r *rig) { r.Advance(r.Now.Add(-3 * time.Hour)) },
	} {
		t.Run(name, func(t *testing.T) {
			r := started(t)
			r.run(3 * time.Minute)
			if r.racked(sizeA()) == 0 {
				t.Fatal("the line has not started")
			}
			fault(r)
			r.finish()
		})
	}
}

func TestARefusedSizeIsNamedAndTheOthersGoOn(t *testing.T) {
	r := started(t, func(c *plant.Settings) { c.Line.Max.Length *= 2 })
	r.send(orders.Accepted, order("long", 2000, 5000, 1))
	r.plan()
	r.must(r.approveID(r.clear().Proposal.ID))
	r.run(2 * time.Minute)
	r.wantAlarm("plc-refused", "will not cut 2400 × 5200")
	r.send(orders.Accepted, revised(order("long", 2000, 5000, 0), 2, 0))
	r.must(r.clear().RollBack(r.clear().Previous, "planner"))
	r.run(time.Hour)
	r.want("racked for B", r.racked(sizeB()), 40)
	if r.alarmed("plc-refused") || slices.Max(slices.Collect(maps.Values(r.Missing(r.clear())))) > 0 {
		t.Error(r.Alarms())
	}
}

func TestACounterThatJumpsIsNotBelieved(t *testing.T) {
	for _, count := range []uint32{0, 1 << 20} {
		r := started(t)
		r.run(3 * time.Minute)
		status, before := r.ColdEnd.Status, r.racked(sizeA())
		status.Counters[0].Count = count
		r.Observe(status)
		if r.racked(sizeA()) != before || !r.alarmed(alarm.CountsLost) || r.ColdEnd.Recipe.Slots[0].Run == status.Counters[0].Run {
			t.Errorf("count %d: %d racked, alarms %v", count, r.racked(sizeA()), r.Alarms())
		}
	}
}

func TestSequenceAndRunNumbersWrap(t *testing.T) {
	r := newRig(t)
	r.must(r.db.Store.Save(store.Change{State: store.State{
		Line:    &store.Line{LastID: 9, LastRun: 65534},
		Recipes: []store.Recipe{{ID: 9, Recipe: floatline.Recipe{Sequence: 65535}, Verdict: floatline.Accepted}},
	}}))
	r.restart()
	r.send(orders.Accepted, orderA(), order("B", 1200, 1300, 80))
	r.run(0)
	if r.ColdEnd.Status.Cutting != 1 || r.ColdEnd.Recipe.Slots[0].Run != 65535 || r.ColdEnd.Recipe.Slots[1].Run != 1 {
		t.Fatalf("%+v", r.ColdEnd.Recipe)
	}
	r.finish()
}

func TestThePLCGetsOnlyTheGlassOnTheRibbon(t *testing.T) {
	r, green := started(t), order("G", 1000, 1000, 30)
	green.Glass = "green"
	r.send(orders.Accepted, green)
	r.run(3 * time.Minute)
	r.plc.SetGlass(2)
	r.run(time.Hour)
	size := r.Glass["green"].Sizes[0]
	if r.ColdEnd.Recipe.Glass != 2 || r.ColdEnd.Recipe.Slots[0].Size != size || r.ColdEnd.Recipe.Slots[1].Run != 0 || r.plc.Made(2, size) == 0 || r.plc.Made(2, sizeA()) > 0 {
		t.Fatalf("%+v", r.ColdEnd.Recipe)
	}
	r.plc.SetGlass(9)
	r.run(time.Minute)
	if !r.alarmed("ribbon") || r.ColdEnd.Recipe.Slots[0].Run != 0 {
		t.Fatalf("alarms %v, %+v", r.Alarms(), r.ColdEnd.Recipe)
	}
	r.plc.SetGlass(1)
	r.finish()
}

func TestThePLCIsToldTheLanes(t *testing.T) {
	r := newRig(t, func(c *plant.Settings) {
		c.Line.Min.Width, c.Line.Ribbon.Width, c.Line.Ribbon.Lanes = 1000*glass.Millimetre, 3210*glass.Millimetre, 2
	})
	r.send(orders.Accepted, order("A", 1600, 1300, 8))
	r.plan()
	r.poll(0)
	if slot := r.ColdEnd.Recipe.Slots[0]; slot.Lanes != 2 || slot.Size.Width != 1600*glass.Millimetre {
		t.Errorf("%+v", slot)
	}
}

func TestEveryBlankIsCountedOnceWhateverHappens(t *testing.T) {
	testkit.Property(t, func(rt *rapid.T) {
		r, revision, sizes := started(t), int64(1), map[glass.Size]bool{}
		r.t = quiet{t, rt}
		for _, event := range rapid.SliceOfN(rapid.IntRange(0, 9), 5, 25).Draw(rt, "events") {
			revision++
			switch event {
			case 0:
				r.restart()
			case 1: // What is cut between the last reading and a restart cannot be known.
				r.poll(0)
				r.plc.Restart()
			case 2:
				r.writes = 1 + int(revision%2)
			case 3:
				r.plc.SetState(floatline.State(revision % 3))
			case 4, 5:
				r.send(orders.Accepted, revised(order("C", 600+37*int(revision), 1250, 1), revision, 300*int(revision%4)))
			case 6:
				r.plan()
				if r.clear().Proposal != nil {
					r.must(r.approveID(r.clear().Proposal.ID))
				}
			}
			r.plan()
			r.poll(time.Duration(event*3) * time.Second)
			for _, size := range r.clear().Sizes {
				sizes[size] = true
			}
		}
		r.plc.SetState(floatline.Stopped)
		r.run(time.Minute)
		for size := range sizes {
			r.want(size.String(), r.racked(size), r.plc.Made(1, size))
		}
	})
}

// quiet sends failures to rapid, so that it can shrink the case.
type quiet struct {
	testing.TB
	rapid *rapid.T
}

func (q quiet) Fatal(args ...any)                 { q.rapid.Fatal(args...) }
func (q quiet) Fatalf(format string, args ...any) { q.rapid.Fatalf(format, args...) }

func TestARestartThatNobodySawRaisesTheAlarm(t *testing.T) {
	r := newRig(t)
	r.send(orders.Accepted, orderA())
	r.plan()
	r.poll(0)
	r.plc.Scan(time.Hour)
	r.plc.Restart()
	r.restart()
	r.poll(0)
	if !r.alarmed(alarm.CountsLost) {
		t.Errorf("%d blanks are uncounted, and the alarms are %v", r.plc.Made(1, sizeA()), r.Alarms())
	}
}

func TestACancellationReachesThePLCWhilePlanningFails(t *testing.T) {
	r := started(t)
	r.restart()
	r.SearchFault = "it fails"
	r.send(orders.Accepted, revised(orderA(), 2, 0))
	r.poll(0)
	r.want("target", int(r.ColdEnd.Recipe.Slots[0].Target), 0)
}
