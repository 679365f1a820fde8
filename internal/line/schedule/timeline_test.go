package schedule_test

import (
	"slices"
	"testing"
	"time"

	"linectl/cutter"
	"linectl/internal/line/schedule"
	"linectl/internal/sample"
)

func TestTheTimelineHasEverySheetOnceAndEndsAtTheForeseenFinish(t *testing.T) {
	sheets := func(id string, count int) cutter.Pattern {
		return cutter.Pattern{Blank: sample.MM(2000, 2500), Count: count, Panes: []cutter.Pane{{Order: id}}}
	}
	floor := schedule.Floor{
		Now: now(), Pace: 50, Tables: []schedule.Table{{Name: "1"}, {Name: "2"}},
		Work: []schedule.Work{{Turn: schedule.Turn{Pattern: sheets("A", 20)}}, {Turn: schedule.Turn{Pattern: sheets("B", 40)}}},
	}
	got := schedule.Timeline(floor, 0, 0)
	want := []schedule.Spell{
		{Table: "1", Pattern: sheets("A", 10), From: now(), To: in(1)}, {Table: "2", Pattern: sheets("A", 10), From: now(), To: in(1)},
		{Table: "1", Pattern: sheets("B", 20), From: in(1), To: in(3)}, {Table: "2", Pattern: sheets("B", 20), From: in(1), To: in(3)},
	}
	same := func(a, b schedule.Spell) bool {
		return a.Table == b.Table && a.Count == b.Count && a.Panes[0] == b.Panes[0] && a.From.Sub(b.From).Abs() < time.Second && a.To.Sub(b.To).Abs() < time.Second
	}
	if !slices.EqualFunc(got, want, same) || !schedule.Foresee(floor)["B"].At.Equal(got[3].To) {
		t.Errorf("%+v", got)
	}
}
