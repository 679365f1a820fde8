package line_test

import (
	"reflect"
	"slices"
	"testing"
	"time"

	"linectl/cutter"
	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/line/alarm"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/store"
)

func squares(sides ...int) (sizes []glass.Size) {
	for _, side := range sides {
		sizes = append(sizes, sample.MM(side, side))
	}
	return sizes
}

// threeOrders returns a floor with two of three sizes active, and an order for each of the three.
func threeOrders(t *testing.T) *rig {
	t.Helper()
	r := floor(t, func(c *plant.Settings) { c.Glass[0].Blanks, c.Glass[0].Catalogue = 2, squares(2000, 2400, 3000) })
	r.send(orders.Accepted, order("A", 2000, 2000, 5000), order("B", 2400, 2400, 5000), order("C", 3000, 3000, 5000))
	r.run(0)
	r.wantSizes(r.clear().Sizes, squares(2400, 3000)...)
	return r
}

func (r *rig) approve() {
	r.t.Helper()
	r.plan()
	if r.clear().Proposal == nil {
		r.t.Fatal("nothing is proposed")
	}
	r.must(r.approveID(r.clear().Proposal.ID))
	r.run(0)
}

func TestABatchDoesNotComeBackWithItsTable(t *testing.T) {
	r := floor(t)
	r.send(orders.Accepted, order("A", 1000, 1000, 20))
	r.make()
	r.begin("2", "A", 0)
	r.do("2", "pane-broken", 0)
	r.reconfigure(func(c *plant.Settings) { c.Tables = []string{"1"} })
	r.want("panes at table 1", r.drain()["A"], 20)
	r.reconfigure(func(c *plant.Settings) { c.Tables = []string{"1", "2"} })
	r.make()
	r.want("sheets at table 2", r.Tables.Get("2").Left(), 0)
	r.want("blanks", r.plc.Made(1, squareBlank().Size), 5)
	r.want("lines in the history", r.logged("5 started sheets"), 1)
}

func TestANewBlanksSettingReplacesAnApprovedNumber(t *testing.T) {
	r := threeOrders(t)
	r.must(r.clear().Try(3, "planner"))
	r.approve()
	r.restart()
	r.want("under the same setting", r.clear().Count(), 3)
	r.reconfigure(func(c *plant.Settings) { c.Glass[0].Blanks = 1 })
	r.plan()
	r.must(r.rejectID(r.clear().Proposal.ID))
	if !r.alarmed("sizes") || r.logged("in place of the 3") != 1 {
		t.Errorf("alarms %v", r.Alarms())
	}
	r.restart()
	r.approve()
	r.wantSizes(r.clear().Sizes, squares(3000)...)
	if r.alarmed("sizes") {
		t.Error("the alarm outlives its cause")
	}
}

func TestASizeDoesNotOutliveTheSettingThatAllowedIt(t *testing.T) {
	for name, edit := range map[string]func(*plant.Settings){
		"catalogue": func(c *plant.Settings) { c.Glass[0].Catalogue = squares(2000, 3000) },
		"limits":    func(c *plant.Settings) { c.Line.Min, c.Glass[0].Catalogue = sample.MM(2500, 2500), nil },
	} {
		r := threeOrders(t)
		r.must(r.clear().Pin(squares(2400)[0], true, "planner"))
		r.save()
		r.reconfigure(edit)
		r.run(0)
		r.wantSizes(r.clear().Sizes, squares(3000)...)
		r.wantSizes(r.clear().Pinned)
		r.want(name+": lines in the history", r.logged("do not allow it: 2400 × 2400"), 2)
		if slices.ContainsFunc(r.ColdEnd.Recipe.Slots[:], func(s floatline.Slot) bool { return s.Size == squares(2400)[0] }) {
			t.Errorf("%s: the PLC has %+v", name, r.ColdEnd.Recipe.Slots)
		}
		r.reconfigure(func(c *plant.Settings) { c.Line.Min, c.Glass[0].Catalogue = sample.MM(1000, 1000), nil })
		r.wantSizes(r.clear().Pinned)
	}
}

func TestKeptSizesPushOutPins(t *testing.T) {
	r := floor(t, func(c *plant.Settings) { c.Glass[0].Blanks, c.Glass[0].Catalogue = floatline.Slots, nil })
	r.send(orders.Accepted, order("A", 1000, 1000, 40))
	r.run(0)
	r.must(r.clear().Pin(squares(3000)[0], true, "planner"))
	r.save()
	kept := squares(1100, 1200, 1300, 1400, 1500, 1600, 1700, 1800, 1900, 2000, 2100, 2200)
	r.reconfigure(func(c *plant.Settings) { c.Glass[0].Keep = kept })
	r.send(orders.Accepted, order("B", 1000, 1000, 4))
	r.approve()
	r.wantSizes(r.clear().Sizes, kept...)
	r.want("lines in the history", r.logged("dropped from the pins"), 1)
}

func TestMoreStoredSizesThanSlotsDoNotStopTheLine(t *testing.T) {
	r := floor(t, func(c *plant.Settings) { c.Glass[0].Blanks, c.Glass[0].Catalogue = floatline.Slots, nil })
	many := squares(1100, 1200, 1300, 1400, 1500, 1600, 1700, 1800, 1900, 2000, 2100, 2200, 3000)
	r.must(r.db.Store.Save(store.Change{State: store.State{Glass: []store.Glass{{Name: "clear", Sizes: many, Previous: many, Proposal: &store.Proposal{ID: 1, Sizes: many}}}}}))
	r.restart()
	r.send(orders.Accepted, eight())
	r.want("panes", r.drain()["A"], 8)
	r.want("previous sizes", len(r.clear().Previous), floatline.Slots)
}

func TestNewRulesTakeBackAllButASheetThatIsBegun(t *testing.T) {
	for name, edit := range map[string]func(*cutter.Rules){
		"trim":  func(rules *cutter.Rules) { rules.Trim = 10 * glass.Millimetre },
		"grind": func(rules *cutter.Rules) { rules.Grind = 2 * glass.Millimetre },
	} {
		r := floor(t)
		r.send(orders.Accepted, order("A", 1000, 1000, 24))
		r.make()
		r.begin("1", "A", 2)
		r.begin("2", "A", 2)
		r.must(r.act("2", tables.Action{Kind: "show-cut", Cut: 1}))
		r.reconfigure(func(c *plant.Settings) { edit(&c.Glass[0].Rules) })
		r.want(name+": sheets at table 1", r.Tables.Get("1").Left(), 0)
		r.want(name+": sheets at table 2", r.Tables.Get("2").Left(), 1)
		r.want(name+": patterns before any planning", len(r.Ready("1")), 0)
		r.want(name+": lines in the history", r.logged("new rules"), 3)
	}
}

func TestOrdersThatDidNotSayFollowTheRotateSetting(t *testing.T) {
	r := floor(t, func(c *plant.Settings) { c.Glass[0].Rotate = true })
	silent, turning := order("silent", 900, 500, 1), order("turning", 900, 500, 1)
	silent.RotateUnset, turning.Rotate = true, true
	r.send(orders.Accepted, silent, turning)
	r.reconfigure(func(c *plant.Settings) { c.Glass[0].Rotate = false })
	r.send(orders.Duplicate, silent)
	if r.Orders.Get("silent").Rotate || !r.Orders.Get("turning").Rotate || r.alarmed(alarm.OrderDropped) {
		t.Errorf("%+v, alarms %v", r.Orders, r.Alarms())
	}
}

func TestARecipeInFlightIsNotSentUnderAnOldCode(t *testing.T) {
	r := floor(t)
	r.send(orders.Accepted, eight())
	r.plan()
	r.writes = 1
	r.poll(0)
	r.reconfigure(func(c *plant.Settings) { c.Glass[0].Code = 2 })
	r.make()
	r.want("blanks of the glass that now has code 1", r.plc.Made(1, squareBlank().Size), 0)
	r.plc.SetGlass(2)
	r.want("panes", r.drain()["A"], 8)
}

func TestARemovedGlassLeavesOnlyItsOrdersAndRacks(t *testing.T) {
	r := halfCut(t)
	r.reconfigure(func(c *plant.Settings) { c.Glass[0].Name = "bronze" })
	if racks := api.Racks(r.State); !r.alarmed("glass") || len(racks) != 1 || r.Tables.Get("1").Left() != 0 {
		t.Errorf("racks %+v, alarms %v", racks, r.Alarms())
	}
	_, err := r.Scrap(squareBlank(), 0, "sold", "planner")
	r.must(err)
	r.save()
	r.reconfigure(func(c *plant.Settings) { c.Glass[0].Name = "clear" })
	r.want("sizes and patterns", len(r.clear().Sizes)+len(r.Ready("1")), 0)
	r.want("more panes", r.drain()["A"], 4)
}

func TestNewShiftTimesLeaveNoOverlap(t *testing.T) {
	at := func(hours ...int) func(*plant.Settings) {
		return func(c *plant.Settings) {
			c.Shifts.Starts = nil
			for _, hour := range hours {
				c.Shifts.Starts = append(c.Shifts.Starts, time.Date(0, 1, 1, hour, 0, 0, 0, time.UTC))
			}
		}
	}
	r := floor(t)
	r.reconfigure(at(7, 15))
	r.Now = r.Now.Add(8 * time.Hour)
	r.reconfigure(at(12, 20))
	r.wantShift(1, map[string]string{"began": "2027-03-22T06:00:00Z", "ends": "2027-03-22T15:00:00Z"})
	r.wantShift(0, map[string]string{"began": "2027-03-22T15:00:00Z", "ends": "2027-03-22T20:00:00Z"})
}

func TestATrialDoesNotSwitchOffThePolicy(t *testing.T) {
	for _, tried := range []int{1, 2, 3} {
		r := floor(t, func(c *plant.Settings) { c.Shifts.Auto, c.Glass[0].Catalogue = true, squares(2000, 3000) })
		r.send(orders.Accepted, order("A", 1000, 1000, 4))
		r.plan()
		r.must(r.clear().Try(tried, "planner"))
		if tried == 2 { // This one ends for want of a proposal, and the next stands with one.
			r.plan()
		}
		r.send(orders.Accepted, order("big", 2500, 2500, 4))
		r.plan()
		r.nextShift()
		r.plan()
		r.wantSizes(r.clear().Sizes, squares(3000)...)
	}
}

func TestARestartUnderTheSameSettingsDropsNothing(t *testing.T) {
	r := threeOrders(t)
	r.must(r.clear().Try(3, "planner"))
	r.must(r.clear().Pin(squares(2100)[0], true, "planner"))
	r.make()
	r.must(r.act("1", tables.Action{Kind: "start", Pattern: r.Ready("1")[0].ID}))
	before := r.Clone()
	r.restart()
	events, err := r.db.Events("settings", 9)
	r.must(err)
	if len(events) > 0 || !reflect.DeepEqual(r.clear().Glass, before.Glass["clear"].Glass) || r.Tables.Get("1").Left() != before.Tables.Get("1").Left() {
		t.Errorf("%+v, history %+v", r.clear().Glass, events)
	}
}

func TestTheOrderOfTheCatalogueChangesNothing(t *testing.T) {
	r := threeOrders(t)
	r.must(r.clear().Pin(squares(3100)[0], true, "planner"))
	r.save()
	r.reconfigure(func(c *plant.Settings) { c.Glass[0].Catalogue = squares(3000, 2400, 2000) })
	r.wantSizes(r.clear().Pinned, squares(3100)...)
}

func TestARollBackDoesNotQuietlyOverrideBlanks(t *testing.T) {
	r := threeOrders(t)
	r.reconfigure(func(c *plant.Settings) { c.Glass[0].Blanks = 1 })
	r.approve()
	r.must(r.clear().RollBack(r.clear().Previous, "planner"))
	r.run(0)
	if !r.alarmed("sizes") || r.clear().Count() != 1 {
		t.Errorf("%d sizes are asked for; alarms %v", r.clear().Count(), r.Alarms())
	}
}

func TestTurnedPanesDoNotOutliveTheRotateSetting(t *testing.T) {
	r := floor(t, func(c *plant.Settings) {
		c.Glass[0].Rotate, c.Glass[0].Catalogue = true, []glass.Size{sample.MM(3000, 2000)}
	})
	open, closed := order("open", 2000, 1500, 10), order("closed", 2000, 1500, 2)
	open.RotateUnset, closed.RotateUnset = true, true
	r.send(orders.Accepted, closed)
	r.drain()
	r.send(orders.Accepted, open)
	r.make()
	r.begin("1", "open", 0)
	r.reconfigure(func(c *plant.Settings) { c.Glass[0].Rotate = false })
	r.want("sheets at the table", r.Tables.Get("1").Left(), 0)
	r.must(r.Orders.SetProgress(orders.Progress{Order: "closed", Panes: 1, Reason: "counted"}, "planner"))
	if order := r.Orders.Get("closed"); order.Rotate || order.Cut != 1 {
		t.Errorf("%+v", order)
	}
}
