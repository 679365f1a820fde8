package report

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/curve"
	"linectl/internal/words"
	"linectl/planner"
)

// Selection is a choice of blanks, with what it was chosen for.
type Selection struct {
	planner.Result
	Problem      planner.Problem
	Method       planner.Method
	Unit         glass.Unit
	BreakSetting string // see Caveats
}

// objective names what was minimised, or returns "" for the plan's waste.
func (s Selection) objective() string {
	name := "waste"
	if slices.ContainsFunc(s.Problem.Orders, func(o glass.Order) bool { return o.Doubt > 0 }) {
		name = "expected waste"
	}
	if s.Problem.Line.Ribbon.Width > 0 {
		name += " with the ribbon's strip"
	}
	if name == "waste" {
		return ""
	}
	return name
}

// JSON returns the plan, with every size chosen among its blanks.
func (s Selection) JSON() PlanJSON {
	out := s.caveats(s.Plan).Plan(s.Plan, s.Unit)
	out.Search = &SearchJSON{string(s.Method), s.Candidates, s.Nodes, s.Pruned}
	if name := s.objective(); name != "" {
		out.Objective = &ObjectiveJSON{name, Status(s.Proved && len(s.Plan.Unplaced) == 0), json.Number(s.Objective.Decimal(s.Unit)), json.Number(s.Bound.Decimal(s.Unit))}
	}
	if s.Single != nil {
		out.Comparison = map[string]StageJSON{}
		for i, stage := range s.stages() {
			name := []string{"single", "mixed_on_single", "mixed"}[i]
			entry := StageJSON{WasteArea: json.Number(stage.Waste.Decimal(s.Unit)), WastePercent: Round(stage.Waste.Percent(stage.Blanks)), Blanks: Sizes(stage.Sizes, s.Unit)}
			if out.Ribbon != nil {
				entry.RibbonPercent = new(Round(stageWaste(stage).Percent(stage.Ribbon)))
			}
			out.Comparison[name] = entry
		}
	}
	out.Blanks = out.Blanks[:0]
	for _, size := range s.Sizes {
		blank := BlankJSON{SizeJSON: Size(size, s.Unit), Count: Sheets(on(s.Plan, size))}
		if ribbon := s.Problem.Line.Ribbon; ribbon.Width > 0 {
			blank.Lanes = ribbon.LanesFor(size.Width)
		}
		out.Blanks = append(out.Blanks, blank)
	}
	return out
}

func (s Selection) stages() []planner.Stage {
	return []planner.Stage{*s.Single, *s.MixedOnSingle, {Sizes: s.Sizes, Waste: s.Plan.WasteArea(), Blanks: s.Plan.BlankArea(), Ribbon: s.Problem.Line.Ribbon.Used(s.Plan)}}
}

// stageWaste counts the ribbon's strip, where there is one.
func stageWaste(stage planner.Stage) glass.Area {
	return stage.Waste.Plus(stage.Ribbon).Minus(stage.Blanks)
}

func (s Selection) caveats(plan cutter.Plan) Caveats {
	c := Caveats{BreakSetting: s.BreakSetting}
	if ribbon := s.Problem.Line.Ribbon; ribbon.Width > 0 {
		c.Ribbon = ribbon.Used(plan)
	}
	return c
}

// on returns the part of a plan that is cut from one size.
func on(plan cutter.Plan, size glass.Size) cutter.Plan {
	return cutter.Plan{Patterns: slices.DeleteFunc(slices.Clone(plan.Patterns), func(p cutter.Pattern) bool { return p.Blank != size })}
}

// Sheets returns how many blanks a plan cuts up.
func Sheets(plan cutter.Plan) int {
	sheets := 0
	for _, pattern := range plan.Patterns {
		sheets += pattern.Count
	}
	return sheets
}

// Text returns a table of the sizes, and the waste.
func (s Selection) Text() string {
	const listed = 8
	var t Text
	rows := [][]string{{fmt.Sprintf("BLANK (%s)", s.Unit), "COUNT", "WASTE", "ORDERS"}}
	for _, size := range s.Sizes {
		part := on(s.Plan, size)
		used := s.Problem.Line.Ribbon.Used(part)
		var ids []string
		for _, pattern := range part.Patterns {
			for _, pane := range pattern.Panes {
				if len(ids) <= listed && !slices.Contains(ids, pane.Order) {
					ids = append(ids, pane.Order)
				}
			}
		}
		if len(ids) > listed {
			ids[listed] = "…"
		}
		name := size.Text(s.Unit)
		if ribbon := s.Problem.Line.Ribbon; ribbon.Width > 0 {
			name += ", " + words.Counted(ribbon.LanesFor(size.Width), "lane")
		}
		rows = append(rows, []string{name, words.Count(Sheets(part)), fmt.Sprintf("%.2f%%", used.Minus(part.PaneArea()).Percent(used)), strings.Join(ids, ", ")})
	}
	t.Table(rows)
	if s.Single != nil {
		rows = [][]string{{"", "ONE ORDER A BLANK", "MIXED ON THOSE BLANKS", "MIXED ON ITS OWN BLANKS"}, {"Waste"}, {""}}
		for _, stage := range s.stages() {
			rows[1] = append(rows[1], fmt.Sprintf("%.2f%%", stageWaste(stage).Percent(stage.Ribbon)))
			rows[2] = append(rows[2], words.Metres(stageWaste(stage)))
		}
		t.Table(rows)
	}
	s.waste(&t)
	if s.Single != nil {
		t.Line("Patterns: %d; --json lists them.", len(s.Plan.Patterns))
	} else {
		t.Line("Search: %s over %s; %s, %s pruned.", s.Method, words.Counted(s.Candidates, "candidate size"), words.Counted(int(s.Nodes), "node"), words.Count(s.Pruned))
	}
	t.closing(s.Plan, s.caveats(s.Plan), s.Unit)
	t.Unplaced(s.Plan)
	return t.String()
}

// waste adds the waste, and what was minimised where that is something else.
func (s Selection) waste(t *Text) {
	waste := s.caveats(s.Plan).Waste(s.Plan)
	point := curve.PointOf(s.Problem, s.Result)
	proof := words.Proof(s.Proved, s.Objective, s.Bound, s.Objective.Plus(point.Panes))
	if s.Proved && len(s.Plan.Unplaced) > 0 {
		proof += " for the orders that are planned"
	}
	ribbon := s.Problem.Line.Ribbon
	if ribbon.Credit == 0 && point.Panes == s.Plan.PaneArea() {
		t.Line("Waste: %s, %s.", waste, proof)
	} else {
		t.Line("Waste: %s.\nThe %s, as it is charged: %s, %s.", waste, s.objective(), words.Metres(s.Objective), proof)
	}
	if ribbon.Width > 0 {
		t.Line("Of that, the ribbon's strip: %s.", words.Metres(ribbon.Used(s.Plan).Minus(s.Plan.BlankArea())))
	}
}
