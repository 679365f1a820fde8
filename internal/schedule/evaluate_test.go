package schedule_test

import (
	"maps"
	"strings"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/sample"
	"linectl/internal/schedule"
)

func TestAFinishAndWhatItWaitsFor(t *testing.T) {
	a, b := whole("A", 10, 50), whole("B", 20, 60)
	for name, c := range map[string]struct {
		edit     func(*schedule.Problem, []schedule.Batch)
		hours    float64 // until B is done; 0 if that is unknown
		cause    schedule.Cause
		obstacle schedule.Obstacle
	}{
		"the work ahead": {func(*schedule.Problem, []schedule.Batch) {}, 3, schedule.Tables, ""},
		"two set-ups":    {func(p *schedule.Problem, _ []schedule.Batch) { p.Tables[0].SetUp = 15 * time.Minute }, 3.5, schedule.Tables, ""},
		"a second table": {func(p *schedule.Problem, _ []schedule.Batch) { p.Tables = append(p.Tables, table("2")) }, 2, schedule.Tables, ""},
		"a night": {func(p *schedule.Problem, _ []schedule.Batch) {
			p.Tables[0].Hours = calendar.Joined(span(0, 2), span(24, 32))
		}, 25, schedule.Tables, ""},
		"a slow line": {func(p *schedule.Problem, _ []schedule.Batch) {
			p.Glasses[0].Racked[blank()], p.Glasses[0].Supply.Speed = 10, 1.0/6 // Five blanks an hour.
		}, 4.1, schedule.Line, ""},
		"the next campaign": {func(p *schedule.Problem, _ []schedule.Batch) {
			p.Glasses[0].Racked[blank()], p.Glasses[0].Supply.Campaigns = 10, calendar.Joined(span(30, 40))
		}, 32 + 1.0/300, schedule.Line, ""},
		"a campaign after its date, with work ahead": {func(p *schedule.Problem, _ []schedule.Batch) {
			p.Glasses[0].Racked[blank()], p.Glasses[0].Supply.Campaigns = 0, calendar.Joined(span(70, 80))
		}, 73 + 1.0/300, schedule.Line, ""},
		"partners": {func(_ *schedule.Problem, plan []schedule.Batch) { plan[1].From = in(7) }, 9, schedule.Partner, ""},
		"no campaign": {func(p *schedule.Problem, _ []schedule.Batch) {
			p.Glasses[0].Racked[blank()], p.Glasses[0].Supply.Campaigns = 10, nil
		}, 0, schedule.Line, schedule.NoCampaign},
		"a refused size": {func(p *schedule.Problem, _ []schedule.Batch) {
			p.Glasses[0].Racked[blank()], p.Glasses[0].Refused = 10, p.Glasses[0].Sizes
		}, 0, schedule.Line, schedule.NoSize},
		"a place that is never free": {func(p *schedule.Problem, plan []schedule.Batch) { p.Places, plan[0].Count = 1, 9 }, 0, schedule.Tables, schedule.NoPlace},
		"nobody at the table":        {func(p *schedule.Problem, _ []schedule.Batch) { p.Tables[0].Away = true }, 0, schedule.Tables, schedule.NoTable},
	} {
		p, plan := problem(a, b), planOf(batch(a, 10, ""), batch(b, 20, ""))
		rack(p, blank(), 30)
		c.edit(p, plan.Batches)
		got := finishOf(p, plan, "B")
		wrongTime := got.At.IsZero() != (c.hours == 0) || c.hours > 0 && got.At.Sub(in(c.hours)).Abs() > time.Second
		if wrongTime || got.Cause != c.cause || got.Obstacle != c.obstacle {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestTheScoreCountsLateOrdersByPriorityBeforeHours(t *testing.T) {
	score := func(first, second schedule.Order) schedule.Score {
		p := problem(first, second)
		rack(p, blank(), 200)
		return schedule.Evaluate(p, planOf(batch(first, first.Quantity, ""), batch(second, second.Quantity, ""))).Score
	}
	hopeless, small := whole("HOPELESS", 100, -1), whole("SMALL", 10, 2)
	if score(small, hopeless).Compare(score(hopeless, small)) >= 0 {
		t.Error("a hopeless order makes another late")
	}
	if easy := whole("EASY", 10, 500); score(hopeless, easy).Compare(score(easy, hopeless)) >= 0 {
		t.Error("an overdue order waits for one that has time")
	}
	prized := whole("PRIZED", 20, 2.5)
	prized.Priority = 1
	if score(prized, small).Compare(score(small, prized)) >= 0 {
		t.Error("the lower priority is on time")
	}
}

func TestCheckFindsEachKindOfFault(t *testing.T) {
	a, b := whole("A", 10, 50), whole("B", 20, 0)
	for want, edit := range map[string]func(*schedule.Problem, []schedule.Batch){
		"":              func(*schedule.Problem, []schedule.Batch) {},
		"clear: ":       func(_ *schedule.Problem, plan []schedule.Batch) { plan[0].Count++ },
		"clear:":        func(p *schedule.Problem, _ []schedule.Batch) { p.Glasses[0].Sizes = nil },
		"not at work":   func(p *schedule.Problem, _ []schedule.Batch) { p.Tables[0].Away = true },
		"does not take": func(p *schedule.Problem, _ []schedule.Batch) { p.Tables[0].Largest = sample.MM(3000, 1900) },
		"may not wait":  func(_ *schedule.Problem, plan []schedule.Batch) { plan[1].From = in(1) },
		"wait until":    func(_ *schedule.Problem, plan []schedule.Batch) { plan[0].From = in(51) },
		"2 orders open": func(p *schedule.Problem, _ []schedule.Batch) { p.Places = 1 },
	} {
		p, plan := problem(a, b), planOf(batch(a, 5, "1"), batch(b, 20, "1"), batch(a, 5, "1"))
		edit(p, plan.Batches)
		if err := schedule.Check(p, plan); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRelease(t *testing.T) {
	large := sample.MM(3000, 3000)
	type blanks = map[glass.Size]int
	for name, c := range map[string]struct {
		due  float64 // of the first order
		edit func(*schedule.Problem, []schedule.Batch)
		want blanks
	}{
		"all that is planned":           {50, func(p *schedule.Problem, _ []schedule.Batch) { p.Tables[0].Pace = 0 }, blanks{blank(): 20, large: 30}},
		"less what is racked":           {50, func(p *schedule.Problem, _ []schedule.Batch) { rack(p, blank(), 25) }, blanks{large: 30}},
		"overdue blanks alone":          {-1, func(*schedule.Problem, []schedule.Batch) {}, blanks{blank(): 20}},
		"nothing of what waits":         {50, func(_ *schedule.Problem, plan []schedule.Batch) { plan[1].From = in(9) }, blanks{blank(): 20}},
		"as much as the racks take":     {50, func(p *schedule.Problem, _ []schedule.Batch) { p.Capacity, p.Tables[0].Pace = 100, 0 }, blanks{blank(): 20, large: 2}},
		"a window ahead of slow tables": {50, func(p *schedule.Problem, _ []schedule.Batch) { p.Capacity = 300 }, blanks{blank(): 15}},
		"a refused size takes no room": {50, func(p *schedule.Problem, _ []schedule.Batch) {
			p.Capacity, p.Tables[0].Pace, p.Glasses[0].Refused = 100, 0, []glass.Size{blank()}
		}, blanks{blank(): 20, large: 11}},
	} {
		first, second := whole("A", 20, c.due), order("B", 3000, 3000, 30, 500)
		p, plan := problem(first, second), planOf(batch(first, 20, ""), batch(second, 30, ""))
		p.Glasses[0].Sizes = append(p.Glasses[0].Sizes, large)
		c.edit(p, plan.Batches)
		if got := schedule.Release(p, plan, new(schedule.Evaluate(p, plan)), "clear", 0).Blanks; !maps.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestTheTimelineLeavesOutClosedHours(t *testing.T) {
	a := whole("A", 30, 0)
	p, plan := problem(a), planOf(batch(a, 30, ""))
	p.Tables[0].Hours = calendar.Joined(span(0, 2), span(24, 32))
	rack(p, blank(), 30)
	got := schedule.Timeline(p, plan, schedule.Evaluate(p, plan))
	if len(got) != 2 || got[0].Count != 20 || !got[0].To.Equal(in(2)) || got[1].Count != 10 || !got[1].From.Equal(in(24)) || !got[1].To.Equal(in(25)) {
		t.Errorf("%+v", got)
	}
}
