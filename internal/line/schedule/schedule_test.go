package schedule_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/schedule"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/planner"
)

func now() time.Time { return time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC) }

func in(hours float64) time.Time { return now().Add(time.Duration(hours * float64(time.Hour))) }

func order(id string, width, length, quantity int, due time.Time) schedule.Order {
	return schedule.Order{Order: glass.Order{ID: id, Size: sample.MM(width, length), Quantity: quantity}, Deadline: due, Aim: due}
}

func job(orders ...schedule.Order) schedule.Job {
	return schedule.Job{
		Now: now(), Orders: orders, Mixed: true, Rules: cutter.Rules{Stages: 3}, Sizes: []glass.Size{sample.MM(3000, 2000)},
		Supply: schedule.Supply{On: true}, Tables: []schedule.Table{{Name: "1"}}, Pace: 60,
	}
}

func plan(turns []schedule.Turn) (p cutter.Plan) {
	for _, turn := range turns {
		p.Patterns = append(p.Patterns, turn.Pattern)
	}
	return p
}

func finishes(j schedule.Job, turns []schedule.Turn) map[string]schedule.Finish {
	floor := schedule.Floor{Now: j.Now, Tables: j.Tables, Pace: j.Pace}
	for _, turn := range turns {
		floor.Work = append(floor.Work, schedule.Work{Turn: turn})
	}
	return schedule.Foresee(floor)
}

func anyJob(t *rapid.T) schedule.Job {
	between := func(name string, low, high int) int { return rapid.IntRange(low, high).Draw(t, name) }
	j := job()
	for i := range between("orders", 1, 7) {
		o := order(fmt.Sprint(i), 50*between("width", 6, 30), 50*between("length", 6, 36), between("quantity", 1, 300), time.Time{})
		if hours := between("due", -2, 60); hours != 0 {
			o.Deadline, o.Aim, o.Patient = in(float64(hours)), in(0.9*float64(hours)), in(0.5*float64(hours))
		}
		o.Rotate = rapid.Bool().Draw(t, "rotate")
		j.Orders = append(j.Orders, o)
	}
	j.Sizes = append(j.Sizes, sample.MM(1600, 2400))
	j.Racked = map[glass.Size]int{j.Sizes[0]: between("racked", 0, 9), sample.MM(1200, 1900): between("old", 0, 9)}
	j.Mixed = rapid.Bool().Draw(t, "mixed")
	j.Rules = cutter.Rules{
		Stages: between("stages", 0, 3), MaxOrders: between("most", 0, 3),
		MinBreak: glass.Length(20*between("break", 0, 1)) * glass.Millimetre, Trim: glass.Length(20*between("trim", 0, 1)) * glass.Millimetre,
	}
	j.Places, j.Pace, j.Capacity = between("places", 0, 3), plant.Pace(60*between("pace", 0, 2)), float64(50*between("racks", 0, 2))
	j.Supply.Speed = plant.Speed(between("speed", 0, 2))
	j.Tables = append(j.Tables, schedule.Table{Name: "2"})[:between("tables", 1, 2)]
	return j
}

func TestAnyScheduleCutsEveryPaneByTheRules(t *testing.T) {
	testkit.Property(t, func(rt *rapid.T) {
		j := anyJob(rt)
		whole := cutter.Job{Rules: j.Rules}
		for _, o := range j.Orders {
			whole.Orders = append(whole.Orders, o.Order)
		}
		for _, size := range j.Sizes {
			whole.Stock = append(whole.Stock, glass.Stock{Size: size, Quantity: glass.Unlimited})
		}
		for size, count := range j.Racked {
			whole.Stock = append(whole.Stock, glass.Stock{Size: size, Quantity: count})
		}
		if !j.Mixed {
			whole.Rules.MaxOrders = 1
		}
		turns := schedule.Plan(t.Context(), j)
		if err := cutter.Check(whole, plan(turns)); err != nil {
			rt.Fatal(err)
		}
		if j.Places > 0 {
			checkPlaces(rt, j, turns)
		}
	})
}

func checkPlaces(t *rapid.T, j schedule.Job, turns []schedule.Turn) {
	left, open := map[string]int{}, map[string]map[string]bool{"1": {}, "2": {}}
	for _, o := range j.Orders {
		left[o.ID] = o.Quantity
	}
	if turns[0].Loose {
		t.Fatal("no table has a turn")
	}
	for _, turn := range slices.DeleteFunc(turns, func(turn schedule.Turn) bool { return turn.Loose }) {
		maps.DeleteFunc(open[turn.Table], func(id string, _ bool) bool { return left[id] == 0 })
		for _, pane := range turn.Panes {
			open[turn.Table][pane.Order] = true
			left[pane.Order] -= turn.Count
		}
		if len(open[turn.Table]) > j.Places {
			t.Fatalf("table %s has %v open", turn.Table, open[turn.Table])
		}
	}
}

func TestOneOrderABlankIsWithinASheetOfBruteForce(t *testing.T) {
	testkit.Property(t, func(rt *rapid.T) {
		j := anyJob(rt)
		j.Mixed, j.Racked, j.Orders = false, nil, j.Orders[:1]
		j.Orders[0].Deadline = time.Time{}
		o, least := j.Orders[0].Order, math.Inf(1)
		large, small := cutter.PerBlank(o, j.Sizes[0], j.Rules), cutter.PerBlank(o, j.Sizes[1], j.Rules)
		for a := range o.Quantity + 1 {
			for b := range o.Quantity + 1 {
				if a*large+b*small >= o.Quantity {
					least = min(least, 6*float64(a)+3.84*float64(b))
				}
			}
		}
		if got := plan(schedule.Plan(t.Context(), j)).BlankArea().SquareMetres(); got < least-1e-9 || got > least+6 {
			rt.Fatalf("%v m², and the least is %v", got, least)
		}
	})
}

func TestWhatPlainGridsHaveOnTimeIsOnTime(t *testing.T) {
	testkit.Property(t, func(rt *rapid.T) {
		j := anyJob(rt)
		j.Pace, j.Supply.Speed, j.Racked, j.Sizes = 60, 0, nil, j.Sizes[:1]
		hours := 0.0
		for i := range j.Orders {
			o := &j.Orders[i]
			hours += float64(o.Quantity/cutter.PerBlank(o.Order, j.Sizes[0], j.Rules)+len(j.Tables)+1) * 6 / 60 / float64(len(j.Tables))
			o.Deadline, o.Aim, o.Patient = in(1.25*hours), in(1.1*hours), in(hours)
		}
		got := finishes(j, schedule.Plan(t.Context(), j))
		for _, o := range j.Orders {
			if got[o.ID].At.After(o.Deadline) {
				rt.Fatalf("%s ends at %v, after %v", o.ID, got[o.ID].At, o.Deadline)
			}
		}
	})
}

func TestALaterOrderIsAPartnerOnlyWhileThereIsTime(t *testing.T) {
	// Alone, two of the first leave 800 of the width. With two of the second, one leaves none.
	for hours, wantWaste := range map[float64]bool{500: false, 13: true} {
		j := job(order("soon", 1100, 2000, 200, in(hours)), order("later", 950, 2000, 6000, in(2000)))
		turns := schedule.Plan(t.Context(), j)
		waste := plan(turns).WasteArea().SquareMetres()
		if at := finishes(j, turns)["soon"].At; at.After(in(hours)) || waste > 650 != wantWaste {
			t.Errorf("due in %v h: done at %v, wasting %v m²", hours, at, waste)
		}
	}
}

func TestAThinBookWaitsForNewOrdersButNotTooLong(t *testing.T) {
	j := job(order("a", 1100, 2000, 200, in(100)))
	j.Orders[0].Patient = in(50)
	turns := schedule.Plan(t.Context(), j)
	if finish := finishes(j, turns)["a"]; !turns[0].From.Equal(in(50)) || !finish.At.Equal(in(60)) || finish.Cause != schedule.Partner {
		t.Errorf("from %v: %+v", turns[0].From, finish)
	}
}

func TestRackedBlanksGoToWhatIsDueBeforeTheGlassReturns(t *testing.T) {
	j := job(order("urgent", 1400, 1900, 8, in(5)), order("later", 1000, 1000, 60, in(500)))
	j.Sizes, j.Racked = []glass.Size{sample.MM(2800, 1900), sample.MM(3000, 2000)}, map[glass.Size]int{sample.MM(3000, 2000): 10}
	j.Supply = schedule.Supply{Returns: in(100)}
	for _, turn := range schedule.Plan(t.Context(), j) {
		if turn.Panes[0].Order == "urgent" && turn.Blank != j.Sizes[1] {
			t.Errorf("%d sheets of %v", turn.Count, turn.Blank)
		}
	}
}

func TestRelease(t *testing.T) {
	a, b := sample.MM(2000, 2000), sample.MM(1000, 2000)
	needs := func(first, second time.Time) []schedule.Need {
		return []schedule.Need{{Blank: a, Count: 10, Deadline: first}, {Blank: b, Count: 100, Deadline: second}}
	}
	on, lanes := schedule.Supply{On: true}, planner.Ribbon{Width: 3000 * glass.Millimetre, Lanes: 2}
	leaving := schedule.Supply{On: true, Speed: 1, Until: in(2), Returns: in(100)}
	for name, c := range map[string]struct {
		schedule.Racks
		want     []int
		overfull bool
	}{
		"no limit":           {schedule.Racks{Needs: needs(in(90), in(99)), Supply: on}, []int{10, 100}, false},
		"in order of need":   {schedule.Racks{Needs: needs(in(90), in(99)), Supply: on, Capacity: 100, Stocked: 30}, []int{10, 15}, false},
		"a row may overrun":  {schedule.Racks{Needs: needs(in(90), in(99)), Supply: schedule.Supply{On: true, Ribbon: lanes}, Capacity: 70}, []int{10, 14}, false},
		"a quick line":       {schedule.Racks{Needs: needs(in(90), in(99)), Supply: schedule.Supply{On: true, Speed: 9}, Capacity: 100, Pace: 60}, []int{10, 5}, false},
		"overdue":            {schedule.Racks{Needs: needs(in(-1), in(99)), Supply: on}, []int{10, 0}, false},
		"at risk":            {schedule.Racks{Needs: needs(in(2), in(99)), Supply: schedule.Supply{On: true, Speed: 1}}, []int{10, 0}, false},
		"time for all":       {schedule.Racks{Needs: needs(in(9), in(99)), Supply: schedule.Supply{On: true, Speed: 1}}, []int{10, 100}, false},
		"a campaign ends":    {schedule.Racks{Needs: needs(in(50), in(99)), Supply: leaving, Capacity: 50}, []int{10, 100}, true},
		"it ends much later": {schedule.Racks{Needs: needs(in(50), in(99)), Supply: schedule.Supply{On: true, Until: in(40), Returns: in(100)}, Capacity: 50}, []int{10, 5}, false},
		"the next will do":   {schedule.Racks{Needs: needs(in(50), in(200)), Supply: leaving, Capacity: 50}, []int{10, 5}, false},
		"held for a partner": {schedule.Racks{Needs: []schedule.Need{{Blank: a, Count: 9, Held: true}, {Blank: b, Count: 3}}, Supply: on}, []int{0, 3}, false},
	} {
		c.Now, c.Soon = now(), in(16)
		if got, overfull := schedule.Release(c.Racks); !slices.Equal(got, c.want) || overfull != c.overfull {
			t.Errorf("%s: %v and %v, want %v and %v", name, got, overfull, c.want, c.overfull)
		}
	}
}

func TestAFinishNamesWhatItWaitsFor(t *testing.T) {
	// Twenty sheets take the two tables an hour, and are 40 m of ribbon.
	work := schedule.Work{Turn: schedule.Turn{Pattern: cutter.Pattern{Blank: sample.MM(3000, 2000), Count: 20, Panes: []cutter.Pane{{Order: "a"}}}}, Lacking: 20}
	for want, supply := range map[string]schedule.Supply{
		"07:00 the tables have 120.00 m² of blanks to cut until it is done":                                 {On: true, Speed: 10},
		"12:46 the line makes its last blank on Mon 1 Mar 12:40":                                            {On: true, Speed: 0.1},
		"17:00 the line makes its last blank on Mon 1 Mar 16:04":                                            {Speed: 10, Returns: in(10)},
		"00:00 the line has yet to make its blanks, and its glass is not known to be on the ribbon in time": {Speed: 10},
	} {
		floor := schedule.Floor{Now: now(), Tables: []schedule.Table{{Name: "1"}, {Name: "2"}}, Pace: 60, Supply: map[string]schedule.Supply{"": supply}, Work: []schedule.Work{work}}
		finish := schedule.Foresee(floor)["a"]
		if got := finish.At.Round(time.Second).Format("15:04 ") + finish.Explain(time.UTC); got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}

func TestTheLastPaneOfAnOverdueOrderComesFirstThoughItsBestPartnerHasNoPlace(t *testing.T) {
	j := job(order("last", 1900, 2000, 1, in(-1)), order("open", 1500, 2000, 900, in(45.08)), order("partner", 1100, 2000, 900, in(600)))
	j.Places, j.Tables[0].Open = 2, []string{"last", "open"}
	if at := finishes(j, schedule.Plan(t.Context(), j))["last"].At; !at.Equal(now().Add(6 * time.Minute)) {
		t.Errorf("it is done at %v", at)
	}
}
