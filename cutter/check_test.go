package cutter_test

import (
	"slices"
	"strings"
	"testing"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/sample"
)

const mm = glass.Millimetre

func TestMinimumBreakMakesMoreGlassHoldFewerPanes(t *testing.T) {
	order := glass.Order{ID: "a", Size: sample.MM(1220, 1000), Quantity: 9}
	for width, want := range map[int]int{2440: 2, 2450: 1, 2460: 2, 1230: 0} {
		if got := cutter.PerBlank(order, sample.MM(width, 1000), cutter.Rules{MinBreak: 20 * mm}); got != want {
			t.Errorf("%d wide holds %d, want %d", width, got, want)
		}
	}
}

func TestTheLastBlankHasItsOwnPattern(t *testing.T) {
	patterns := cutter.Grid(glass.Order{ID: "a", Size: sample.MM(900, 700), Quantity: 11}, sample.MM(2000, 1500), cutter.Rules{})
	if len(patterns) != 2 || patterns[0].Count != 2 || len(patterns[0].Panes) != 4 || patterns[1].Count != 1 || len(patterns[1].Panes) != 3 {
		t.Errorf("%+v", patterns)
	}
}

func TestCheckCatchesBrokenPlans(t *testing.T) {
	type (
		job  = cutter.Job
		plan = cutter.Plan
	)
	for _, c := range []struct {
		want  string
		spoil func(*job, *plan, *cutter.Pattern)
	}{
		{"", func(*job, *plan, *cutter.Pattern) {}},
		{"accounts for 12", func(_ *job, _ *plan, p *cutter.Pattern) { p.Count++ }},
		{"accounts for 8", func(j *job, _ *plan, _ *cutter.Pattern) { j.Orders[0].Quantity++ }},
		{"cuts nothing", func(_ *job, _ *plan, p *cutter.Pattern) { p.Count = 0 }},
		{"is unknown", func(_ *job, _ *plan, p *cutter.Pattern) { p.Panes[0].Order = "z" }},
		{"comes out", func(j *job, _ *plan, _ *cutter.Pattern) { j.Orders[0].Size = j.Orders[0].Size.Turned() }},
		{"comes out", func(j *job, _ *plan, _ *cutter.Pattern) { j.Rules.Grind = mm }},
		{"in the trim", func(j *job, _ *plan, _ *cutter.Pattern) { j.Rules.Trim = mm }},
		{"too narrow", func(j *job, _ *plan, _ *cutter.Pattern) { j.Rules.MinBreak = 101 * mm }},
		{"needs stage 2", func(j *job, _ *plan, _ *cutter.Pattern) { j.Rules.Stages = 1 }},
		{"mixes 2 orders", func(j *job, _ *plan, p *cutter.Pattern) {
			j.Orders, p.Panes[0].Order = append(j.Orders, glass.Order{ID: "b", Size: j.Orders[0].Size}), "b"
			j.Rules.MaxOrders = 1
		}},
		{"through a pane", func(_ *job, _ *plan, p *cutter.Pattern) { p.Panes[0].X += mm }},
		{"neither one pane", func(_ *job, _ *plan, p *cutter.Pattern) { p.Panes[0] = p.Panes[1] }},
		{"neither one pane", func(_ *job, _ *plan, p *cutter.Pattern) { p.Cuts, p.Offcuts = p.Cuts[:len(p.Cuts)-1], nil }},
		{"edge to edge", func(_ *job, _ *plan, p *cutter.Pattern) { slices.Reverse(p.Cuts) }},
		{"edge to edge", func(_ *job, _ *plan, p *cutter.Pattern) { p.Cuts[0].Y2 -= mm }},
		{"no offcut", func(_ *job, _ *plan, p *cutter.Pattern) { p.Offcuts[0].Size.Width += mm }},
		{"the stock has 1", func(j *job, _ *plan, _ *cutter.Pattern) { j.Stock[0].Quantity = 1 }},
		{"the stock has 0", func(j *job, _ *plan, _ *cutter.Pattern) { j.Stock[0].Size.Width += mm }},
		{"2 sheets, not 1", func(j *job, _ *plan, _ *cutter.Pattern) { j.Sheets = 1 }},
		{"contradicts", func(_ *job, p *plan, _ *cutter.Pattern) { p.Optimal = true }},
		{"contradicts", func(_ *job, p *plan, _ *cutter.Pattern) { p.WasteBound = p.BlankArea() }},
		{"a reason", func(_ *job, p *plan, _ *cutter.Pattern) { p.Unplaced = []cutter.Unplaced{{Order: "a", Quantity: 1}} }},
	} {
		j := job{
			Orders: []glass.Order{{ID: "a", Size: sample.MM(900, 700), Quantity: 8}},
			Stock:  []glass.Stock{{Size: sample.MM(2000, 1500), Quantity: 5}},
		}
		p := plan{Patterns: cutter.Grid(j.Orders[0], j.Stock[0].Size, j.Rules)}
		c.spoil(&j, &p, &p.Patterns[0])
		if err := cutter.Check(j, p); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
