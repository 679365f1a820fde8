package line_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/plant"
)

func (r *rig) setClock(text string) {
	now, err := time.Parse(time.RFC3339, text)
	r.must(err)
	r.Advance(now)
	r.save()
}

func (r *rig) handovers() int {
	events, err := r.db.Events("handover", 1000)
	r.must(err)
	return len(events)
}

func TestShiftsFollowTheWallClock(t *testing.T) {
	r := newRig(t)
	for _, c := range []struct {
		now, name string
		hours     int
	}{
		{"2027-03-23T00:30:00+01:00", "Mon 2027-03-22 22:00–06:00", 8},
		{"2027-03-23T06:00:00+01:00", "Tue 2027-03-23 06:00–14:00", 8},
		{"2027-03-28T03:30:00+02:00", "Sat 2027-03-27 22:00–06:00", 7},
		{"2027-10-31T02:30:00+01:00", "Sat 2027-10-30 22:00–06:00", 9},
	} {
		r.setClock(c.now)
		if r.ShiftName(r.Shift) != c.name || r.Shift.Ends.Sub(r.Shift.Began) != time.Duration(c.hours)*time.Hour {
			t.Errorf("at %s: %s, %v long", c.now, r.ShiftName(r.Shift), r.Shift.Ends.Sub(r.Shift.Began))
		}
	}
}

func TestAChangeInTheSkippedOrRepeatedHourHappensOnce(t *testing.T) {
	for _, midnight := range []string{"2027-03-28T00:00:00+01:00", "2027-10-31T00:00:00+02:00"} {
		r := newRig(t, func(c *plant.Settings) { c.Shifts.Starts = []time.Time{time.Date(0, 1, 1, 2, 30, 0, 0, time.UTC)} })
		r.setClock(midnight)
		before := r.handovers()
		for range 36 {
			r.poll(10 * time.Minute)
		}
		r.want("changes after "+midnight, r.handovers()-before, 1)
	}
}

func TestASteppingClockRepeatsNoChangeAndBlocksNone(t *testing.T) {
	r := newRig(t)
	for _, step := range []struct {
		now       string
		handovers int
	}{
		{"2027-03-22T14:01:00+01:00", 1}, {"2027-03-22T13:50:00+01:00", 1}, {"2027-03-22T14:02:00+01:00", 1},
		{"2037-01-01T00:00:00+01:00", 2}, {"2027-03-22T14:05:00+01:00", 3}, {"2027-03-22T22:00:00+01:00", 4},
	} {
		r.setClock(step.now)
		r.want("changes by "+step.now, r.handovers(), step.handovers)
	}
}

func TestALongerSearchRunsAheadOfTheChange(t *testing.T) {
	r := started(t)
	r.setClock("2027-03-22T13:50:00+01:00")
	if slices.Contains(r.DueWork(), line.Task{Kind: line.Searching, Glass: "clear", Long: true}) {
		t.Error("it is too early")
	}
	r.setClock("2027-03-22T13:56:00+01:00")
	if !slices.Contains(r.DueWork(), line.Task{Kind: line.Searching, Glass: "clear", Long: true}) {
		t.Error("it has not been asked for")
	}
}

func TestThePolicyDecidesAtAChangeThatPassedWhileDown(t *testing.T) {
	for _, c := range []struct {
		policy  string
		least   float64
		adopted bool
	}{{"approve", 0, false}, {"auto", 10, true}, {"auto", 1e6, false}} {
		r := started(t, func(cfg *plant.Settings) {
			cfg.Shifts.Auto, cfg.Shifts.MinSaving = c.policy == "auto", plant.Area(c.least)
		})
		r.send(orders.Accepted, order("C", 950, 1250, 4000))
		r.run(time.Minute)
		if r.clear().Proposal == nil {
			t.Fatalf("%s: nothing waits for the change", c.policy)
		}
		r.Now = r.Now.Add(20 * time.Hour)
		r.restart()
		r.plan()
		if (len(r.clear().Previous) > 0) != c.adopted {
			t.Errorf("%+v: sizes %v", c, r.clear().Sizes)
		}
		events, err := r.db.Events("handover", 9)
		r.must(err)
		if len(events) != 1 || !strings.Contains(events[0].Text, "Mon 2027-03-22 06:00–14:00. Made 8 blanks") {
			t.Errorf("handovers: %+v", events)
		}
	}
}
