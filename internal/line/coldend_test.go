package line_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/floatline"
	"linectl/floatline/plcsim"
	"linectl/glass"
	"linectl/internal/line/alarm"
	"linectl/internal/line/ledger"
	"linectl/internal/line/orders"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

const metre = 1000 * glass.Millimetre

func sizeB() glass.Size { return sample.MM(2400, 1300) }

// follow polls every few seconds, as the daemon would.
func (r *rig) follow(total time.Duration) {
	const poll = 5 * time.Second
	for range total / poll {
		r.plan()
		r.poll(poll)
	}
}

func (r *rig) wantAlarm(code alarm.Code, text string) {
	r.t.Helper()
	if !slices.ContainsFunc(r.Alarms(), func(a alarm.Alarm) bool { return a.Code == code && strings.Contains(a.Text, text) }) {
		r.t.Fatalf("no alarm %s with %q in %v", code, text, r.Alarms())
	}
}

// eitherPLC runs a test with a plain layout 1, and with every optional register.
func eitherPLC(t *testing.T, test func(t *testing.T, features floatline.Features)) {
	t.Run("plain", func(t *testing.T) { test(t, 0) })
	t.Run("announcing", func(t *testing.T) { test(t, floatline.AllFeatures) })
}

func TestBlanksCountWhenStackedAndRejectsAreMadeAgain(t *testing.T) {
	eitherPLC(t, func(t *testing.T, features floatline.Features) {
		r := newRig(t).withPLC(func(c *plcsim.Config) { c.Transit, c.RejectEvery, c.Announce = 30*metre, 5, features })
		r.send(orders.Accepted, order("A", 1000, 1500, 40))
		r.follow(3 * time.Minute)
		r.restart()
		r.follow(10 * time.Minute)
		r.want("racked", r.racked(sizeA()), 20)
		r.want("really stacked", r.plc.Made(1, sizeA()), 20)
		if features != 0 {
			r.want("rejected", r.Ledger.Figures().Gain(ledger.Rejected).Count, 4)
		}
	})
}

func TestBlanksOnTheirWayKeepTheirSizeThroughEveryChange(t *testing.T) {
	eitherPLC(t, func(t *testing.T, features floatline.Features) {
		testkit.Property(t, func(rt *rapid.T) {
			r := newRig(t, func(c *plant.Settings) { c.Glass[0].Blanks = 1 })
			r.withPLC(func(c *plcsim.Config) { c.Transit, c.RejectEvery, c.Announce = 30*metre, 7, features })
			r.t = quiet{t, rt}
			var sizes []glass.Size
			for i, seconds := range rapid.SliceOfN(rapid.IntRange(10, 200), 3, 5).Draw(rt, "seconds") {
				r.send(orders.Accepted, revised(order("A", 1900+100*i, 1500+10*i, 1), int64(i+1), 500))
				r.plan()
				if p := r.clear().Proposal; p != nil {
					r.must(r.approveID(p.ID))
				}
				sizes = append(sizes, r.clear().Sizes...)
				r.follow(time.Duration(seconds) * time.Second)
				if seconds%3 == 0 {
					r.restart()
				}
			}
			r.plc.SetState(floatline.Stopped)
			r.run(10 * time.Minute)
			for _, size := range sizes {
				r.want(size.String(), r.racked(size), r.plc.Made(1, size))
			}
			if r.alarmed(alarm.CountsLost) {
				rt.Fatal(r.Alarms())
			}
		})
	})
}

func TestAllTheRibbonThatTravelsIsBooked(t *testing.T) {
	r := newRig(t, func(c *plant.Settings) { c.Line.Ribbon.Width = 3210 * glass.Millimetre })
	r.withPLC(func(c *plcsim.Config) { c.Transit, c.RejectEvery, c.Announce = 30*metre, 5, floatline.AllFeatures })
	r.send(orders.Accepted, order("A", 3000, 1500, 20))
	r.run(0)
	r.follow(2 * time.Minute)
	r.want("uncut while the line is busy", int(r.Ledger.Figures().Gain(ledger.Uncut).Area.SquareMetres()), 0)
	r.restart()
	r.follow(28 * time.Minute)
	// 360 m went by, of which 24 blanks took 36. The last few metres wait for the next entry.
	f := r.Ledger.Figures()
	if uncut := f.Gain(ledger.Uncut).Area.SquareMetres() / 3.21; uncut <= 324-25 || uncut > 324.001 {
		t.Errorf("%.1f m are uncut", uncut)
	}
	ribbon := f.Gain(ledger.Ribbon).Negated().Area.SquareMetres()
	if math.Abs(f.Waste()-100*(1-20*4.5/ribbon)) > 1e-6 || math.Abs(f.Planned()-100*0.21/3.21) > 1e-6 {
		t.Errorf("waste %f, planned %f, of %f m²", f.Waste(), f.Planned(), ribbon)
	}
}

func TestFillerIsCutOnlyWhileNothingIsWantedAndIsNoWaste(t *testing.T) {
	eitherPLC(t, func(t *testing.T, features floatline.Features) {
		filler := sample.MM(3210, 2000)
		r := newRig(t, func(c *plant.Settings) { c.Glass[0].Filler = filler }).withPLC(func(c *plcsim.Config) { c.Announce = features })
		r.follow(2 * time.Minute)
		r.send(orders.Accepted, orderA())
		r.follow(30 * time.Second)
		before := r.plc.Made(1, filler)
		r.restart()
		r.follow(5 * time.Minute)
		r.want("filler while blanks are wanted", r.plc.Made(1, filler), before)
		r.follow(5 * time.Minute)
		f := r.Ledger.Figures()
		r.want("racked", r.racked(sizeA())+r.racked(filler), 50)
		r.want("filler", f.Gain(ledger.Filler).Count, r.plc.Made(1, filler))
		if before == 0 || r.plc.Made(1, filler) < before+20 || f.Waste() != 0 {
			t.Errorf("filler %d and then %d, waste %v", before, r.plc.Made(1, filler), f.Waste())
		}
	})
}

func TestAStopGetsThroughWhenTheRibbonNarrows(t *testing.T) {
	for _, features := range []floatline.Features{0, floatline.LiveLimits, floatline.SlotVerdicts, floatline.AllFeatures} {
		for _, cancelled := range []orders.Submitted{orderA(), order("B", 1200, 1300, 80)} {
			r := newRig(t).withPLC(func(c *plcsim.Config) { c.Announce = features })
			r.send(orders.Accepted, orderA(), order("B", 1200, 1300, 80))
			r.follow(time.Minute)
			r.plc.SetRibbon(2200 * glass.Millimetre)
			r.send(orders.Accepted, revised(cancelled, 2, 0))
			size := map[string]glass.Size{"A": sizeA(), "B": sizeB()}[cancelled.ID]
			before := r.plc.Made(1, size)
			r.follow(10 * time.Minute)
			if more := r.plc.Made(1, size) - before; more > 2 {
				t.Errorf("features %b: %d more of %v after the cancellation", features, more, size)
			}
			r.wantAlarm("plc-refused", "will not cut 2400 × 1300:")
			r.plc.SetRibbon(3210 * glass.Millimetre)
			r.send(orders.Accepted, revised(cancelled, 3, cancelled.Quantity))
			r.follow(time.Minute)
			r.finish()
			if r.alarmed(alarm.PLCRefused) {
				t.Error(r.Alarms())
			}
		}
	}
}

func TestARecipeThatNeverTakesForceRaisesAnAlarm(t *testing.T) {
	r := newRig(t).withPLC(func(c *plcsim.Config) { c.Speed = 0 }) // So the first blank never ends.
	r.send(orders.Accepted, orderA())
	r.follow(time.Minute)
	r.send(orders.Accepted, revised(orderA(), 2, 0))
	r.follow(20 * time.Second)
	if r.alarmed("plc-stalled") {
		t.Error("a blank may take that long")
	}
	r.follow(time.Minute)
	r.wantAlarm("plc-stalled", "accepted recipe 2")
}

func TestNoGlassBetweenCampaignsIsNoAlarm(t *testing.T) {
	r := started(t)
	r.plc.SetGlass(0)
	r.follow(time.Minute)
	if len(r.Alarms()) > 0 {
		t.Error(r.Alarms())
	}
}

func TestADryRunsRecipesCanBeReadAndItsOrdersAreNotCutAtGoLive(t *testing.T) {
	r := newRig(t, func(c *plant.Settings) { c.DryRun = true })
	r.send(orders.Accepted, orderA(), order("B", 1200, 1300, 80))
	r.run(time.Minute)
	r.restart()
	r.run(time.Minute)
	recipes, err := r.db.Recipes(10)
	if err != nil || len(recipes) != 1 || recipes[0].Slots[0].Size != sizeA() || recipes[0].Slots[0].Target != 50 || r.ColdEnd.Status.Judged != 0 {
		t.Fatalf("%+v, %v", recipes, err)
	}
	r.Settings.DryRun = false
	r.restart()
	r.run(time.Hour)
	r.want("made of the dry run's", r.plc.Made(1, sizeA())+r.plc.Made(1, sizeB()), 0)
	r.wantAlarm(alarm.OrdersLost, "2 orders will not be cut")
	r.send(orders.Accepted, orderA(), order("B", 1200, 1300, 80))
	r.restart()
	r.finish()
}

func TestAReplayedOrderIsNoNews(t *testing.T) {
	r := newRig(t)
	r.send(orders.Accepted, orderA(), order("B", 1200, 1300, 80))
	_, err := r.Orders.ApplySnapshot(orders.Snapshot{Sequence: 1, Confirm: true, Orders: []orders.Submitted{orderA()}}, orders.Sender{})
	r.must(err)
	r.save()
	news := r.Orders.News([]orders.Submitted{orderA(), order("B", 1200, 1300, 80), revised(orderA(), 2, 7), order("C", 900, 900, 1)})
	if len(news) != 2 || news[0].Revision != 2 || news[1].ID != "C" {
		t.Errorf("%+v", news)
	}
}
