package cutter_test

import (
	"fmt"
	"maps"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

// naive tries every cut at every millimetre, with the rules as the manual states
// them. Sets of panes are bit masks.
type naive struct {
	cutter.Job
	panes []glass.Order
	sheet [2]int
	known map[naivePiece]bool
}

type naivePiece struct {
	from, to    [2]int
	set         uint
	stage, axis int
}

func (n *naive) frees(p naivePiece) bool {
	result, known := n.known[p]
	if !known {
		result = n.try(p)
		n.known[p] = result
	}
	return result
}

func (n *naive) try(p naivePiece) bool {
	size, trim, least := sample.MM(p.to[0]-p.from[0], p.to[1]-p.from[1]), int(n.Rules.Trim/mm), max(int(n.Rules.MinBreak/mm), 1)
	if p.set == 0 || n.area(p.set) > int(size.Width/mm*size.Length/mm) {
		return p.set == 0
	}
	if order := n.panes[bits.TrailingZeros(p.set)]; bits.OnesCount(p.set) == 1 && (size == order.Size || order.Rotate && size == order.Size.Turned()) {
		return min(p.from[0], p.from[1], n.sheet[0]-p.to[0], n.sheet[1]-p.to[1]) >= trim
	}
	for axis := range 2 {
		for at := p.from[axis] + least; at <= p.to[axis]-least; at++ {
			for part := range p.set + 1 {
				near := p
				if part&^p.set != 0 {
					continue
				} else if part != 0 && part != p.set && (p.stage == 0 || p.axis != axis) && n.Rules.Stages > 0 {
					near.stage, near.axis = p.stage+1, axis
				}
				far := near
				near.to[axis], near.set, far.from[axis], far.set = at, part, at, p.set&^part
				if near.stage <= n.Rules.Stages && n.frees(near) && n.frees(far) {
					return true
				}
			}
		}
	}
	return false
}

func (n *naive) area(set uint) (area int) {
	for i, pane := range n.panes {
		area += int(set>>i&1) * int(pane.Size.Width/mm*pane.Size.Length/mm)
	}
	return area
}

// never is the waste of what cannot be done.
const never = math.MaxInt

// holds returns the waste of each set of panes that one sheet of some stock holds.
func (n *naive) holds(stock glass.Stock) map[uint]int {
	n.sheet, n.known = [2]int{int(stock.Size.Width / mm), int(stock.Size.Length / mm)}, map[naivePiece]bool{}
	waste := map[uint]int{}
	for set := uint(1); set < 1<<len(n.panes); set++ {
		orders := map[string]bool{}
		for i, pane := range n.panes {
			if set>>i&1 == 1 {
				orders[pane.ID] = true
			}
		}
		if (n.Rules.MaxOrders == 0 || len(orders) <= n.Rules.MaxOrders) && n.frees(naivePiece{to: n.sheet, set: set}) {
			waste[set] = n.sheet[0]*n.sheet[1] - n.area(set)
		}
	}
	return waste
}

// leastWaste returns the least waste of the job in mm², and whether all of it can be cut.
func leastWaste(job cutter.Job) (least int, complete bool) {
	n := &naive{Job: job}
	for _, order := range job.Orders {
		n.panes = append(n.panes, slices.Repeat([]glass.Order{order}, order.Quantity)...)
	}
	type progress struct {
		done   uint
		sheets int
	}
	reached := map[progress]int{{}: 0}
	for _, stock := range job.Stock {
		holds := n.holds(stock)
		for range min(stock.Quantity, len(n.panes)) {
			for p, sum := range maps.Clone(reached) {
				for set, more := range holds {
					next := progress{p.done | set, p.sheets + 1}
					if old, seen := reached[next]; p.done&set == 0 && (!seen || sum+more < old) {
						reached[next] = sum + more
					}
				}
			}
		}
	}
	whole, filled := never, never
	for p, sum := range reached {
		all := p.done == 1<<len(n.panes)-1
		complete = complete || all
		if all && (job.Sheets == 0 || p.sheets < job.Sheets) {
			whole = min(whole, sum)
		} else if p.sheets == job.Sheets && job.Sheets > 0 {
			filled = min(filled, sum)
		}
	}
	if whole < never {
		return whole, complete
	}
	return filled, complete
}

func tinyJob(t *rapid.T) cutter.Job {
	n := func(label string, low, high int) int { return rapid.IntRange(low, high).Draw(t, label) }
	job := cutter.Job{Sheets: n("sheets", 0, 3), Rules: cutter.Rules{
		Stages: n("stages", 0, 3), MaxOrders: n("orders", 0, 2), MinBreak: glass.Length(2*n("break", 0, 1)) * mm, Trim: glass.Length(n("trim", 0, 3)/3) * mm,
	}}
	edges := 2 * int(max(job.Rules.Trim, job.Rules.MinBreak*job.Rules.Trim/mm)/mm)
	for range 1 + n("more stock", 0, 2)/2 {
		job.Stock = append(job.Stock, glass.Stock{Size: sample.MM(edges+n("width", 5, 9), edges+n("length", 5, 8)), Quantity: glass.Unlimited})
	}
	for left := 6; left > 0; {
		order := glass.Order{ID: fmt.Sprint("o", left), Size: sample.MM(n("w", 2, 5), n("l", 2, 5)), Quantity: n("quantity", 1, min(left, 3)), Rotate: n("turns", 0, 1) == 1}
		left -= order.Quantity
		if cutter.PerBlank(order, job.Stock[0].Size, job.Rules) > 0 {
			job.Orders = append(job.Orders, order)
		}
	}
	return job
}

func TestExactMethodsAgreeWithExhaustiveSearch(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		job := tinyJob(t)
		if len(job.Orders) == 0 {
			return
		}
		least, _ := leastWaste(job)
		want := sample.MM(1, 1).Area().Times(int64(least))
		methods := []cutter.Options{{}}
		if len(job.Stock) == 1 {
			methods = append(methods, cutter.Options{Method: cutter.Steyn})
			if job.Sheets == 1 {
				methods = append(methods, cutter.Options{Method: cutter.Wang}, cutter.Options{Method: cutter.WAM},
					cutter.Options{Method: cutter.PSSP}, cutter.Options{Method: cutter.PSSP, Knapsack: true})
			}
		}
		// No proof is promised with both a trim and a minimum break, nor for some sheets of several sizes.
		provable := (job.Rules.Trim == 0 || job.Rules.MinBreak == 0) && (job.Sheets < 2 || len(job.Stock) == 1)
		for _, options := range methods {
			options.Effort = 5 * time.Millisecond
			if provable {
				options.Effort = time.Second
			}
			plan := solve(t, job, options).Plan
			if plan.WasteBound.Compare(want) > 0 || plan.WasteArea().Compare(want) < 0 || provable && !plan.Optimal {
				t.Fatalf("%q wastes %s with bound %s; the least is %s", options.Method,
					plan.WasteArea().Decimal(glass.MM), plan.WasteBound.Decimal(glass.MM), want.Decimal(glass.MM))
			}
		}
	})
}

func TestWhatLimitedStockCanCompleteIsCompleted(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		job := tinyJob(t)
		job.Sheets = 0
		for i := range job.Stock {
			job.Stock[i].Quantity = rapid.IntRange(1, 3).Draw(t, "count")
		}
		least, complete := leastWaste(job)
		plan := solve(t, job, cutter.Options{Effort: 40 * time.Millisecond}).Plan
		if complete != (len(plan.Unplaced) == 0) || complete && plan.WasteBound.Compare(sample.MM(1, 1).Area().Times(int64(least))) > 0 {
			t.Fatalf("it can be completed: %t, with a waste of %d; left out %v, bound %s", complete, least, plan.Unplaced, plan.WasteBound.Decimal(glass.MM))
		}
		// With no time to look, it may leave panes out, but must not blame the stock in vain.
		hasty := solve(t, job, cutter.Options{Effort: 1}).Plan
		if complete && slices.ContainsFunc(hasty.Unplaced, func(u cutter.Unplaced) bool { return strings.Contains(u.Reason, "run out") }) {
			t.Fatalf("%v", hasty.Unplaced)
		}
	})
}

// These are too large for the exhaustive search, so the methods check each other.
func TestExactMethodsAgreeWithEachOther(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		n := func(label string, low, high int) int { return rapid.IntRange(low, high).Draw(t, label) }
		job := cutter.Job{
			Stock:  []glass.Stock{{Size: sample.MM(n("width", 50, 80), n("length", 50, 80)), Quantity: glass.Unlimited}},
			Sheets: []int{0, 1, 1, 7}[n("kind", 0, 3)], Rules: cutter.Rules{Stages: n("stages", 0, 3)},
		}
		for i := range n("orders", 3, 6) {
			job.Orders = append(job.Orders, glass.Order{ID: fmt.Sprint(i), Size: sample.MM(n("w", 21, 48), n("l", 17, 48)), Quantity: n("quantity", 1, 25), Rotate: n("turns", 0, 1) == 1})
		}
		methods := []cutter.Method{cutter.Steyn, cutter.Wang, cutter.WAM, cutter.PSSP}
		if job.Sheets != 1 {
			methods = methods[:1]
		}
		ours := solve(t, job, cutter.Options{Effort: 5 * time.Second})
		for _, method := range methods {
			theirs := solve(t, job, cutter.Options{Method: method, Effort: 5 * time.Second})
			if !ours.Optimal || !theirs.Optimal || ours.WasteArea() != theirs.WasteArea() {
				t.Fatalf("ours %v (%v), %s %v (%v)", ours.WastePercent(), ours.Optimal, method, theirs.WastePercent(), theirs.Optimal)
			}
		}
	})
}

func TestSteynLeavesTheLastSheetAsEmptyAsItCan(t *testing.T) {
	plan := solve(t, cutter.Job{
		Orders: []glass.Order{{ID: "a", Size: sample.MM(6, 10), Quantity: 1}, {ID: "b", Size: sample.MM(5, 10), Quantity: 2}, {ID: "c", Size: sample.MM(3, 10), Quantity: 1}},
		Stock:  []glass.Stock{{Size: sample.MM(10, 10), Quantity: glass.Unlimited}},
	}, cutter.Options{Method: cutter.Steyn}).Plan
	if len(plan.Patterns) != 2 || plan.Patterns[1].PaneArea() != sample.MM(9, 10).Area() {
		t.Errorf("%+v", plan.Patterns)
	}
}

func TestAProofThatRunsOutOfMemoryLeavesAPlanAndATrueBound(t *testing.T) {
	job := cutter.Job{Orders: sample.Singles(11, 3), Stock: []glass.Stock{{Size: sample.MM(3210, 2250), Quantity: 1}}, Sheets: 1}
	best := solve(t, job, cutter.Options{})
	capped := solve(t, job, cutter.Options{Memory: 5000, Effort: 200 * time.Millisecond})
	if !best.Optimal || capped.Optimal || len(capped.Patterns) != 1 || capped.WasteBound.Compare(best.WasteArea()) > 0 {
		t.Errorf("best %v (%v), capped %v (%v)", best.WastePercent(), best.Optimal, capped.WastePercent(), capped.Optimal)
	}
}
