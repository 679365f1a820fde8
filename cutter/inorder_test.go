package cutter_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

const millimetre = glass.Millimetre

func rect(x, y, width, length int) cutter.Rect {
	return cutter.Rect{X: glass.Length(x) * millimetre, Y: glass.Length(y) * millimetre, Size: sample.MM(width, length)}
}

func between(t *rapid.T, least, most int) int { return rapid.IntRange(least, most).Draw(t, "") }

// orderedJob draws orders, some in stacks, and defects for the first sheets of some stock.
func orderedJob(t *rapid.T, sheet [2]int, orders, least, most, quantity int) cutter.Job {
	job := cutter.Job{Stock: []glass.Stock{{Size: sample.MM(sheet[0], sheet[1]), Quantity: glass.Unlimited}}, Stacks: map[string]cutter.Stacking{}}
	for i := range orders {
		order := glass.Order{ID: fmt.Sprint("o", i), Size: sample.MM(between(t, least, most), between(t, least, most))}
		order.Quantity = between(t, 1, quantity)
		order.Rotate = between(t, 0, 2) > 0
		job.Orders = append(job.Orders, order)
		if stack := between(t, 0, 2); stack > 0 {
			job.Stacks[order.ID] = cutter.Stacking{Stack: fmt.Sprint(stack), Sequence: between(t, 1, orders)}
		}
	}
	for range between(t, 1, 5) {
		side := max(sheet[1]/20, 2)
		width, length := between(t, 1, side), between(t, 1, side)
		at := rect(between(t, 0, sheet[0]-width), between(t, 0, sheet[1]-length), width, length)
		job.Defects = append(job.Defects, cutter.Defect{Sheet: between(t, 1, max(3, orders*quantity/8)), Rect: at})
	}
	return job
}

func TestAnyJobWithDefectsAndStacksIsCutWholeAndRepeatably(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		job := orderedJob(t, [2]int{600, 320}, between(t, 1, 12), 12, 250, 9)
		job.Rules = cutter.Rules{
			Trim: glass.Length(between(t, 0, 1)*7) * millimetre, MinBreak: glass.Length(between(t, 0, 2)*6) * millimetre,
			Grind: glass.Length(between(t, 0, 1)) * millimetre, Stages: between(t, 0, 4), MaxOrders: between(t, 0, 3),
		}
		job.OpenOrders = between(t, 0, 3)
		switch between(t, 0, 5) {
		case 0, 1:
			job.XYZ = &cutter.XYZ{LeastX: 40 * millimetre, MostX: 350 * millimetre, LeastY: 30 * millimetre}
		case 2:
			job.Stock = append(job.Stock, glass.Stock{Size: sample.MM(300, 290), Quantity: 2})
		case 3:
			job.Stacks = nil
		case 4:
			job.Sheets = between(t, 1, 3)
		}
		options := cutter.Options{Effort: 2 * time.Millisecond}
		result, err := cutter.Solve(t.Context(), job, options) // It has passed Check.
		if err != nil {
			t.Fatal(err)
		}
		for _, missing := range result.Unplaced {
			if missing.Reason != cutter.LeftOver {
				t.Fatalf("%+v", missing)
			}
		}
		if again, _ := cutter.Solve(t.Context(), job, options); !reflect.DeepEqual(again, result) {
			t.Fatal("the same effort gave another plan")
		}
	})
}

// everyCut tries every cut of an automatic table, at every millimetre. A set of panes has a bit for each order.
type everyCut struct {
	cutter.Job
	sheet int
	known map[cutState][]int
}

type cutState struct {
	cutter.Rect
	stage, before int
}

// sets returns each set of panes that can have come off once a piece is cut up.
func (e everyCut) sets(at cutState) []int {
	if sets, known := e.known[at]; known {
		return sets
	}
	found := map[int]bool{at.before: true}
	for i, order := range e.Orders {
		if fits := order.Size == at.Size || order.Rotate && order.Size.Turned() == at.Size; fits && e.isNext(i, at.before) && !e.flawed(at.Rect, at.Rect) {
			found[at.before|1<<i] = true
		}
	}
	for _, cut := range e.cuts(at) {
		near, far := cut.Parts()
		for _, first := range e.sets(cutState{near, cut.Stage, at.before}) {
			for _, both := range e.sets(cutState{far, cut.Stage, first}) {
				found[both] = true
			}
		}
	}
	for set := range found {
		e.known[at] = append(e.known[at], set)
	}
	return e.known[at]
}

func (e everyCut) isNext(i, before int) bool {
	own := e.Stacks[e.Orders[i].ID]
	for j, order := range e.Orders {
		if other := e.Stacks[order.ID]; other.Stack == own.Stack && other.Sequence < own.Sequence && before&(1<<j) == 0 {
			return false
		}
	}
	return before&(1<<i) == 0
}

func (e everyCut) flawed(a, b cutter.Rect) bool {
	for _, d := range e.Defects {
		if d.Sheet == e.sheet && d.Overlaps(a) && d.Overlaps(b) {
			return true
		}
	}
	return false
}

func (e everyCut) cuts(at cutState) (cuts []cutter.Cut) {
	turns := at.stage == 3 || at.stage == 2 && at.Size.Length >= e.XYZ.LeastY ||
		at.stage == 1 && at.Size.Width >= e.XYZ.LeastX && at.Size.Width <= e.XYZ.MostX
	for stage := at.stage; at.stage < 4 && (stage == at.stage || stage == at.stage+1 && turns); stage++ {
		side := [2]glass.Length{at.Size.Length, at.Size.Width}[stage%2]
		least := max(e.Rules.MinBreak, millimetre)
		for distance := least; distance <= side-least; distance += millimetre {
			cut := cutter.Cut{Stage: stage, Piece: at.Rect, X1: at.X, X2: at.X + at.Size.Width, Y1: at.Y + distance}
			if stage%2 == 1 {
				cut.X1, cut.X2 = at.X+distance, at.X+distance
			}
			if !e.flawed(cut.Parts()) {
				cuts = append(cuts, cut)
			}
		}
	}
	return cuts
}

// leastUsed returns the least width of glass up to the last X cut, or 0 if some pane cannot be cut.
func leastUsed(job cutter.Job) glass.Length {
	whole := cutter.Rect{Size: job.Stock[0].Size}
	reached := map[int]bool{0: true}
	for sheet := 1; sheet <= len(job.Orders)+3; sheet++ {
		e := everyCut{job, sheet, map[cutState][]int{}}
		var pieces []cutter.Rect
		for _, cut := range e.cuts(cutState{whole, 1, 0}) {
			if near, _ := cut.Parts(); cut.Stage == 1 {
				pieces = append(pieces, near)
			}
		}
		after := map[int]bool{}
		for _, piece := range append(pieces, whole) {
			for before := range reached {
				for _, set := range e.sets(cutState{piece, 1, before}) {
					after[set] = true
				}
			}
			if after[1<<len(job.Orders)-1] {
				return glass.Length(sheet-1)*whole.Size.Width + piece.Size.Width
			}
		}
		reached = after
	}
	return 0
}

// usedBy returns the width of glass up to the last X cut of a tiny job's plan, or 0 if that leaves a pane out.
func usedBy(t *rapid.T, job cutter.Job) (used glass.Length) {
	result, err := cutter.Solve(t.Context(), job, cutter.Options{Effort: time.Second})
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Unplaced) > 0 {
		return 0
	}
	for _, pattern := range result.Patterns {
		used += pattern.Blank.Width * glass.Length(pattern.Count)
	}
	last := result.Patterns[len(result.Patterns)-1]
	for _, offcut := range last.Offcuts {
		if offcut.Size.Length == last.Blank.Length && offcut.X+offcut.Size.Width == last.Blank.Width {
			used -= offcut.Size.Width
		}
	}
	return used
}

func TestTinyJobsWithDefectsAndStacksAgreeWithBruteForce(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		job := orderedJob(t, [2]int{10, 7}, between(t, 1, 5), 2, 5, 1)
		job.XYZ = &cutter.XYZ{MostX: 10 * millimetre}
		if used, want := usedBy(t, job), leastUsed(job); used != want {
			t.Fatalf("%v of glass, and brute force %v: %+v", used, want, job)
		}
	})
}

// Where the minimum break and the strips' limits are as large as the panes, a plan may
// gain by waste that no defect calls for. The search does not try all of that.
func TestTinyJobsUnderTightLimitsNearlyAlwaysAgreeWithBruteForce(t *testing.T) {
	jobs, missed := 0, 0
	testkit.Property(t, func(t *rapid.T) {
		job := orderedJob(t, [2]int{10, 7}, between(t, 1, 4), 2, 5, 1)
		job.Rules.MinBreak = glass.Length(between(t, 0, 2)) * millimetre
		job.XYZ = &cutter.XYZ{LeastX: glass.Length(between(t, 1, 3)) * millimetre, MostX: glass.Length(between(t, 4, 10)) * millimetre, LeastY: 2 * millimetre}
		used, want := usedBy(t, job), leastUsed(job)
		if used < want || want == 0 && used > 0 {
			t.Fatalf("%v of glass, and brute force %v: %+v", used, want, job)
		}
		jobs++
		if used > want {
			missed++
		}
	})
	t.Logf("%d of %d plans take more glass than brute force", missed, jobs)
	if missed*50 > jobs {
		t.Error("that is more than 1 in 50")
	}
}

// twoInARow is a sound plan with the panes A and B side by side, and its job.
func twoInARow(t *testing.T) (cutter.Job, cutter.Plan) {
	t.Helper()
	job := cutter.Job{
		Orders: []glass.Order{{ID: "A", Size: sample.MM(400, 300), Quantity: 1}, {ID: "B", Size: sample.MM(500, 300), Quantity: 1}},
		Stock:  []glass.Stock{{Size: sample.MM(1000, 400), Quantity: 1}},
		Stacks: map[string]cutter.Stacking{"A": {Stack: "S", Sequence: 1}, "B": {Stack: "S", Sequence: 2}},
		XYZ:    &cutter.XYZ{},
	}
	cut := func(piece cutter.Rect, x1, y1, x2, y2 glass.Length) cutter.Cut {
		return cutter.Cut{Piece: piece, X1: x1 * millimetre, Y1: y1 * millimetre, X2: x2 * millimetre, Y2: y2 * millimetre}
	}
	plan := cutter.Plan{Patterns: []cutter.Pattern{{
		Blank: sample.MM(1000, 400), Count: 1,
		Panes:   []cutter.Pane{{Order: "A", Rect: rect(0, 0, 400, 300)}, {Order: "B", Rect: rect(400, 0, 500, 300)}},
		Cuts:    []cutter.Cut{cut(rect(0, 0, 1000, 400), 900, 0, 900, 400), cut(rect(0, 0, 900, 400), 0, 300, 900, 300), cut(rect(0, 0, 900, 300), 400, 0, 400, 300)},
		Offcuts: []cutter.Rect{rect(900, 0, 100, 400), rect(0, 300, 900, 100)},
	}}}
	testkit.Must(t, cutter.Check(job, plan))
	return job, plan
}

func TestCheckEnforcesDefectsStacksAndStrips(t *testing.T) {
	flaw := func(sheet int, at cutter.Rect) func(*cutter.Job) {
		return func(j *cutter.Job) { j.Defects = []cutter.Defect{{Sheet: sheet, Rect: at}} }
	}
	for _, c := range []struct {
		want string
		edit func(*cutter.Job)
	}{
		{`"B" lies on a defect`, flaw(1, rect(899, 299, 1, 1))},
		{"cut 1 crosses a defect", flaw(1, rect(899, 350, 2, 2))},
		{"", flaw(1, rect(900, 300, 5, 5))},
		{"", flaw(2, rect(10, 10, 5, 5))},
		{`"B" comes off too late`, func(j *cutter.Job) { j.Stacks["A"] = cutter.Stacking{Stack: "S", Sequence: 3} }},
		{"X strip of 900 mm", func(j *cutter.Job) { j.XYZ.MostX = 899 * millimetre }},
		{"X strip of 900 mm", func(j *cutter.Job) { j.XYZ.LeastX = 901 * millimetre }},
		{"Y strip of 300 mm", func(j *cutter.Job) { j.XYZ.LeastY = 301 * millimetre }},
	} {
		job, plan := twoInARow(t)
		c.edit(&job)
		if err := cutter.Check(job, plan); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v, want %q", err, c.want)
		}
	}
}

func TestASheetWhoseDefectLeavesNoRoomIsSetAside(t *testing.T) {
	job := cutter.Job{
		Orders:  []glass.Order{{ID: "A", Size: sample.MM(900, 900), Quantity: 40}},
		Stock:   []glass.Stock{{Size: sample.MM(1000, 1000), Quantity: glass.Unlimited}},
		Defects: []cutter.Defect{{Sheet: 3, Rect: rect(500, 500, 1, 1)}, {Sheet: 4, Rect: rect(50, 50, 1, 1)}},
	}
	result, err := cutter.Solve(t.Context(), job, cutter.Options{Effort: 5 * time.Millisecond})
	testkit.Must(t, err)
	var got [][2]int
	for _, pattern := range result.Patterns {
		got = append(got, [2]int{pattern.Count, len(pattern.Panes)})
	}
	if want := [][2]int{{2, 1}, {1, 0}, {1, 1}, {37, 1}}; !reflect.DeepEqual(got, want) {
		t.Errorf("sheets and panes %v, want %v", got, want)
	}
}

func TestALongRunKeepsFewPatterns(t *testing.T) {
	job := cutter.Job{Stock: []glass.Stock{{Size: sample.MM(3210, 2250), Quantity: glass.Unlimited}}, Rules: cutter.Rules{MinBreak: 20 * millimetre, MaxOrders: 3}}
	for i := range 8 {
		job.Orders = append(job.Orders, glass.Order{ID: fmt.Sprint("o", i), Size: sample.MM(530+97*i, 1210-83*i), Quantity: 30_011 + 1000*i, Rotate: true})
	}
	defects := []cutter.Defect{{Sheet: 2, Rect: rect(900, 700, 5, 5)}}
	var scattered []cutter.Defect
	for _, sheet := range []int{7, 8, 9000, 29_900, 999_999} { // The panes' area needs some 29,000 sheets.
		scattered = append(scattered, cutter.Defect{Sheet: sheet, Rect: rect(900, 700, 5, 5)})
	}
	for name, edit := range map[string]func(*cutter.Job){
		"automatic":                       func(j *cutter.Job) { j.XYZ = &cutter.XYZ{} },
		"automatic, flawed":               func(j *cutter.Job) { j.XYZ, j.Defects = &cutter.XYZ{}, defects },
		"flawed":                          func(j *cutter.Job) { j.Defects = defects },
		"flawed here and there":           func(j *cutter.Job) { j.Defects = scattered },
		"flawed here and there, few open": func(j *cutter.Job) { j.Defects, j.OpenOrders = scattered, 3 },
		"flawed, few open":                func(j *cutter.Job) { j.Defects, j.OpenOrders = defects, 3 },
	} {
		edited := job
		edit(&edited)
		result, err := cutter.Solve(t.Context(), edited, cutter.Options{Effort: 20 * time.Millisecond})
		if err != nil || len(result.Unplaced) > 0 || len(result.Patterns) > 100 {
			t.Errorf("%s: %d patterns, without %v: %v", name, len(result.Patterns), result.Unplaced, err)
		}
	}
}

func TestPanesWithOneSequenceShareSheets(t *testing.T) {
	job := cutter.Job{
		Orders: []glass.Order{{ID: "a", Size: sample.MM(2000, 2000), Quantity: 10}, {ID: "b", Size: sample.MM(1000, 2000), Quantity: 10}, {ID: "c", Size: sample.MM(100, 100), Quantity: 1}},
		Stock:  []glass.Stock{{Size: sample.MM(3100, 2000), Quantity: glass.Unlimited}},
		Stacks: map[string]cutter.Stacking{"a": {Stack: "S", Sequence: 1}, "b": {Stack: "S", Sequence: 1}, "c": {Stack: "S", Sequence: 2}},
	}
	result, err := cutter.Solve(t.Context(), job, cutter.Options{Effort: 50 * time.Millisecond})
	if err != nil || result.Blanks()[0].Quantity != 10 {
		t.Errorf("%v: %v", result.Blanks(), err)
	}
}

func TestAFlawedSheetIsFilledWithTheLeastWasteOfAnySize(t *testing.T) {
	job := cutter.Job{
		Orders:  []glass.Order{{ID: "a", Size: sample.MM(1000, 1000), Quantity: 3}},
		Stock:   []glass.Stock{{Size: sample.MM(3000, 3000), Quantity: 1}, {Size: sample.MM(1010, 1000), Quantity: 1}},
		Defects: []cutter.Defect{{Sheet: 1, Rect: rect(0, 0, 1, 1)}},
		Sheets:  1,
	}
	result, err := cutter.Solve(t.Context(), job, cutter.Options{Effort: 10 * time.Millisecond})
	if err != nil || result.WasteArea() != sample.MM(10, 1000).Area() {
		t.Errorf("%v: %v", result.Blanks(), err)
	}
}
