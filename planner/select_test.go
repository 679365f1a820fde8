package planner_test

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/planner"
)

const mm = glass.Millimetre

func floatLine(orders []glass.Order, blanks int) planner.Problem {
	return planner.Problem{Orders: orders, Blanks: blanks, Line: planner.Line{Min: sample.MM(1800, 1200), Max: sample.MM(3210, 3210)}}
}

func mustSelect(t rapid.TB, p planner.Problem, options planner.Options) planner.Result {
	t.Helper()
	result, err := planner.Select(context.Background(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// across counts panes along one side by trying every number, as the rules state it.
func across(side, pane glass.Length, r cutter.Rules) (most int) {
	edge := r.Trim
	if edge > 0 {
		edge = max(edge, r.MinBreak)
	}
	for n := glass.Length(1); n*pane+2*edge <= side && pane >= r.MinBreak; n++ {
		if rest := side - edge - n*pane; rest == 0 || rest >= r.MinBreak {
			most = int(n)
		}
	}
	return most
}

// naiveWaste is an order's weighted waste on a blank in mm², +Inf if it does not fit.
func naiveWaste(p planner.Problem, order glass.Order, blank glass.Size) float64 {
	pane, each := p.Rules.AsCut(order), 0
	for _, way := range []glass.Size{pane, pane.Turned()} {
		a, b := across(blank.Width, way.Width, p.Rules), across(blank.Length, way.Length, p.Rules)
		if way == pane || order.Rotate {
			if p.Rules.Stages == 1 && a > 0 && b > 0 {
				a, b = max(a, b), 1
			}
			each = max(each, a*b)
		}
	}
	if each == 0 {
		return math.Inf(1)
	}
	width := float64(blank.Width / mm)
	if ribbon := p.Line.Ribbon; ribbon.Width > 0 {
		lanes := float64(min(glass.Length(ribbon.Lanes), ribbon.Width/blank.Width))
		width += (float64(ribbon.Width/mm)/lanes - width) * float64(100-ribbon.Credit) / 100
	}
	used := math.Ceil(float64(order.Quantity)/float64(each)) * width * float64(blank.Length/mm)
	return (used - float64(order.Quantity)*float64(pane.Width/mm*pane.Length/mm)) * float64(1000-order.Doubt) / 1000
}

func everySize(line planner.Line) (sizes []glass.Size) {
	for w := line.Min.Width; w <= line.Max.Width; w += mm {
		for l := line.Min.Length; l <= line.Max.Length; l += mm {
			if (line.Step == 0 || w%line.Step == 0 && l%line.Step == 0) && (line.Ribbon.Width == 0 || w <= line.Ribbon.Width) {
				sizes = append(sizes, glass.Size{Width: w, Length: l})
			}
		}
	}
	return sizes
}

// bruteForce tries every allowed set of sizes. Orders that fit none at all are left out.
func bruteForce(p planner.Problem) float64 {
	var try func(chosen, open []glass.Size, changes int) [][]glass.Size
	try = func(chosen, open []glass.Size, changes int) [][]glass.Size {
		sets := [][]glass.Size{chosen}
		for i := 0; i < len(open) && len(chosen) < p.Blanks; i++ {
			switch with := append(slices.Clone(chosen), open[i]); {
			case slices.Contains(p.Present, open[i]):
				sets = append(sets, try(with, open[i+1:], changes)...)
			case (len(p.Present) == 0 || changes < p.MaxChanges) && (p.Catalogue == nil || slices.Contains(p.Catalogue, open[i])):
				sets = append(sets, try(with, open[i+1:], changes+1)...)
			}
		}
		return sets
	}
	sets := try(p.Keep, everySize(p.Line), 0)
	totals := make([]float64, len(sets))
	for _, order := range p.Orders {
		wastes, least := map[glass.Size]float64{}, make([]float64, len(sets))
		for _, size := range everySize(p.Line) {
			wastes[size] = naiveWaste(p, order, size)
		}
		for i, set := range sets {
			least[i] = math.Inf(1)
			for _, size := range set {
				least[i] = min(least[i], wastes[size])
			}
		}
		if !math.IsInf(slices.Min(least), 1) {
			for i := range totals {
				totals[i] += least[i]
			}
		}
	}
	return slices.Min(totals)
}

func smallProblem(t *rapid.T, constrained bool) planner.Problem {
	n := func(label string, low, high int) int { return rapid.IntRange(low, high).Draw(t, label) }
	length := func(label string, low, high int) glass.Length { return glass.Length(n(label, low, high)) * mm }
	p := planner.Problem{Blanks: n("blanks", 1, 3)}
	p.Line = planner.Line{Min: sample.MM(n("min width", 8, 14), n("min length", 8, 14)), Step: length("step", 0, 3)}
	reach := 18/p.Blanks - 1
	p.Line.Max = glass.Size{Width: p.Line.Min.Width + length("widths", 2, reach), Length: p.Line.Min.Length + length("lengths", 2, reach)}
	p.Rules = cutter.Rules{Trim: length("trim", 0, 1), MinBreak: length("break", 0, 3), Grind: length("grind", 0, 1), Stages: n("stages", 0, 2)}
	if n("ribbon", 0, 2) == 1 {
		p.Line.Ribbon = planner.Ribbon{Width: p.Line.Min.Width + length("net", 2, 24), Lanes: n("lanes", 1, 2), Credit: 10 * n("credit", 0, 10)}
	}
	doubts := rapid.SampledFrom([]int{0, 0, 0, 250, 900, 1000})
	for i := range n("orders", 1, 9) {
		p.Orders = append(p.Orders, glass.Order{
			ID: fmt.Sprint("o", i), Size: sample.MM(n("w", 2, 12), n("l", 2, 12)), Quantity: n("quantity", 1, 60),
			Rotate: rapid.Bool().Draw(t, "rotate"), Doubt: doubts.Draw(t, "doubt"),
		})
	}
	some := func(label string, most int) []glass.Size {
		if n(label+"?", 0, 2) != 1 {
			return nil
		}
		return rapid.SliceOfNDistinct(rapid.SampledFrom(everySize(p.Line)), 1, most, rapid.ID).Draw(t, label)
	}
	p.Catalogue = some("catalogue", 8)
	if constrained {
		p.Keep, p.Present, p.MaxChanges = some("keep", p.Blanks), some("present", 4), n("changes", 0, 2)
	}
	return p
}

func agrees(t *rapid.T, p planner.Problem, method planner.Method, exact bool) {
	want, result := bruteForce(p), mustSelect(t, p, planner.Options{Method: method})
	if math.IsInf(want, 1) {
		if len(result.Plan.Unplaced) == 0 {
			t.Fatal("no set of sizes holds every order, yet none is unplaced")
		}
		return
	}
	got, bound := result.Objective.SquareMetres()*1e6, result.Bound.SquareMetres()*1e6
	if exact && (!result.Proved || math.Abs(got-want) > 1e-6) || len(result.Sizes) > p.Blanks {
		t.Fatalf("%s: %v waste %v (proved: %v); brute force finds %v", method, result.Sizes, got, result.Proved, want)
	}
	if bound > want+1e-6 || len(result.Plan.Unplaced) == 0 && got < want-1e-6 {
		t.Fatalf("%s: waste %v and bound %v do not enclose %v", method, got, bound, want)
	}
}

func TestAgreesWithBruteForceOverEverySize(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) { agrees(t, smallProblem(t, true), planner.Lagrange, true) })
}

func TestThePapersMethodsAgreeWithBruteForce(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		p := smallProblem(t, false)
		agrees(t, p, planner.DFS, true)
		agrees(t, p, planner.BnB, true)
		agrees(t, p, planner.Greedy, false)
		agrees(t, p, planner.MADS, false)
	})
}

// Books of this size need branching, which the small lines above seldom do.
func TestAgreesWithThePapersBranchAndBoundOnRealSizes(t *testing.T) {
	for seed := range uint64(8) {
		p := floatLine(sample.Book(24, seed), 2+int(seed)%3)
		p.Own = true
		ours, theirs := mustSelect(t, p, planner.Options{}), mustSelect(t, p, planner.Options{Method: planner.BnB})
		if !ours.Proved || !theirs.Proved || ours.Objective != theirs.Objective || theirs.Pruned == 0 {
			t.Errorf("seed %d: ours %v, the paper's %v with %d pruned", seed, ours.Sizes, theirs.Sizes, theirs.Pruned)
		}
	}
}

func TestRowOrderChangesNothing(t *testing.T) {
	orders := sample.Book(60, 3)
	first := mustSelect(t, floatLine(orders, 5), planner.Options{})
	slices.Reverse(orders)
	if second := mustSelect(t, floatLine(orders, 5), planner.Options{}); !first.Plan.Optimal || !reflect.DeepEqual(first, second) {
		t.Errorf("%v, then %v", first.Sizes, second.Sizes)
	}
}

func TestACancelledSearchReturnsAWholePlanAndATrueBound(t *testing.T) {
	p := floatLine(sample.Book(80, 1), 6)
	least := mustSelect(t, p, planner.Options{}).Objective
	for _, method := range []planner.Method{planner.Lagrange, planner.DFS, planner.BnB, planner.MADS, planner.Greedy} {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		result, err := planner.Select(ctx, p, planner.Options{Method: method})
		if err != nil || result.Plan.Optimal || len(result.Plan.Unplaced) > 0 || result.Bound.Compare(least) > 0 {
			t.Errorf("%s: optimal %v, %d unplaced, %v", method, result.Plan.Optimal, len(result.Plan.Unplaced), err)
		}
	}
}

func TestAnOrderThatFitsNothingIsNamedAndTheRestPlanned(t *testing.T) {
	p := floatLine([]glass.Order{
		{ID: "fits", Size: sample.MM(900, 1500), Quantity: 6},
		{ID: "huge", Size: sample.MM(4000, 4000), Quantity: 2},
		{ID: "edge", Size: sample.MM(3205, 900), Quantity: 1},
	}, 2)
	p.Rules.Trim = 10 * mm
	plan := mustSelect(t, p, planner.Options{}).Plan
	if len(plan.Unplaced) != 2 || !strings.Contains(plan.Unplaced[0].Reason, "trim of 10 mm") || !strings.Contains(plan.Unplaced[1].Reason, "does not fit") {
		t.Errorf("unplaced: %+v", plan.Unplaced)
	}
	if want := sample.MM(900, 1500).Area().Times(6); plan.PaneArea() != want {
		t.Errorf("panes: %v m²", plan.PaneArea().SquareMetres())
	}
}

func TestMetresTypedAsMillimetresAreRefused(t *testing.T) {
	slip := glass.Order{ID: "slip", Size: glass.Size{Width: 9 * mm / 10, Length: 6 * mm / 10}, Quantity: 1}
	if _, err := planner.Select(t.Context(), floatLine([]glass.Order{slip}, 2), planner.Options{}); err == nil || !strings.Contains(err.Error(), "is the unit right") {
		t.Errorf("got %v", err)
	}
}

func TestColumnsAgreeWithBruteForce(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		columns, count := rapid.IntRange(1, 12).Draw(t, "columns"), rapid.IntRange(1, 5).Draw(t, "count")
		row := rapid.SliceOfN(rapid.Int64Range(-8, 30), columns, columns)
		costs := rapid.SliceOfN(row, 1, 25).Draw(t, "costs")
		const never = 1 << 40
		want := int64(never)
		for set := range 1 << columns {
			var total int64
			for _, row := range costs {
				least := int64(never)
				for j := range row {
					row[j] = max(row[j], planner.NoFit)
					if set>>j&1 == 1 && row[j] >= 0 {
						least = min(least, row[j])
					}
				}
				total += least
			}
			if strings.Count(fmt.Sprintf("%b", set), "1") <= count {
				want = min(want, total)
			}
		}
		for _, method := range []planner.Method{planner.Lagrange, planner.DFS, planner.BnB} {
			got, err := planner.SelectColumns(context.Background(), costs, count, method)
			if (err != nil) != (want == never) || err == nil && (got.Total != want || got.Bound != want) {
				t.Fatalf("%s: %+v, %v; want %d", method, got, err, want)
			}
		}
	})
}

func TestSizesThatCannotHoldAllLeaveOutTheLeastGlassAndClaimNothing(t *testing.T) {
	p := planner.Problem{Blanks: 1, Line: planner.Line{Min: sample.MM(900, 900), Max: sample.MM(2500, 2500)}, Catalogue: []glass.Size{sample.MM(2500, 920), sample.MM(900, 2500)}}
	p.Orders = []glass.Order{
		{ID: "many", Size: sample.MM(2500, 900), Quantity: 500}, {ID: "one", Size: sample.MM(900, 2500), Quantity: 1}, {ID: "two", Size: sample.MM(900, 2400), Quantity: 2},
	}
	for _, p.Mixed = range []bool{false, true} {
		result := mustSelect(t, p, planner.Options{Effort: 10 * time.Millisecond})
		if !slices.Equal(result.Sizes, p.Catalogue[:1]) || len(result.Plan.Unplaced) != 2 || result.Proved || result.Plan.Optimal {
			t.Errorf("sizes %v leave out %v; proved %t", result.Sizes, result.Plan.Unplaced, result.Proved)
		}
	}
}
