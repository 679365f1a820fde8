package cutter_test

import (
	"context"
	"fmt"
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
)

func solve(t rapid.TB, job cutter.Job, options cutter.Options) cutter.Result {
	t.Helper()
	result, err := cutter.Solve(context.Background(), job, options)
	if err == nil {
		err = cutter.Check(job, result.Plan)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func anyNumber(width, length int) glass.Stock {
	return glass.Stock{Size: sample.MM(width, length), Quantity: glass.Unlimited}
}

func randomJob(t *rapid.T) cutter.Job {
	n := func(label string, low, high int) int { return rapid.IntRange(low, high).Draw(t, label) }
	some := func(label string, low, high int) int { return n(label+"?", 0, 1) * n(label, low, high) }
	job := cutter.Job{Sheets: some("sheets", 0, 4), Rules: cutter.Rules{
		Trim: glass.Length(some("trim", 1, 4)) * mm, MinBreak: glass.Length(some("break", 1, 6)) * mm, Grind: glass.Length(some("grind", 1, 4)) * mm / 4,
		Stages: n("stages", 0, 4), MaxOrders: some("most orders", 1, 3),
	}}
	job.OpenOrders = some("open orders", 1, 4)
	priced := n("priced", 0, 1)
	for range n("stock", 1, 3) {
		stock := anyNumber(n("width", 40, 130), n("length", 40, 130))
		stock.Cost = glass.Price(priced * n("cost", 0, 50))
		if n("limited", 0, 2) == 2 {
			stock.Quantity = n("count", 0, 9)
		}
		job.Stock = append(job.Stock, stock)
	}
	for i := range n("orders", 1, 14) {
		quantity := rapid.SampledFrom([]int{1, 1, 1, 2, 3, 9, 70, 1_000_000}).Draw(t, "quantity")
		job.Orders = append(job.Orders, glass.Order{ID: fmt.Sprint("o", i), Size: sample.MM(n("w", 5, 70), n("l", 5, 70)), Quantity: quantity, Rotate: n("turns", 0, 1) == 1})
	}
	return job
}

func TestEveryMethodObeysEveryRuleInAnyRowOrder(t *testing.T) {
	sorts := rapid.SampledFrom([]string{"long", "area", "four", "coefficient"})
	testkit.Property(t, func(t *rapid.T) {
		job := randomJob(t)
		shuffled := job
		shuffled.Orders, shuffled.Stock = rapid.Permutation(job.Orders).Draw(t, "orders"), rapid.Permutation(job.Stock).Draw(t, "stock")
		variant := cutter.TouchVariant{
			First: sorts.Draw(t, "first"), Fill: sorts.Draw(t, "fill"), Backup: 80 * rapid.IntRange(0, 1).Draw(t, "backup"),
			EverySplit: rapid.Bool().Draw(t, "splits"), EveryStock: rapid.Bool().Draw(t, "stocks"),
		}
		limit := job.OpenOrders
		ours, again := solve(t, job, cutter.Options{Effort: 15 * time.Millisecond}), solve(t, shuffled, cutter.Options{Effort: 15 * time.Millisecond})
		job.OpenOrders, shuffled.OpenOrders = 0, 0
		his := solve(t, job, cutter.Options{Method: cutter.Touch, Touch: variant})
		if !reflect.DeepEqual(ours.Patterns, again.Patterns) || !reflect.DeepEqual(his, solve(t, shuffled, cutter.Options{Method: cutter.Touch, Touch: variant})) {
			t.Fatal("the order of the rows changed the plan")
		}
		if limit == 0 && len(his.Unplaced) == 0 && (his.WasteArea().Compare(ours.WasteBound) < 0 || his.Cost < ours.CostBound) {
			t.Fatal("a plan is below the bound")
		}
		for _, missing := range ours.Unplaced {
			order := job.Orders[slices.IndexFunc(job.Orders, func(o glass.Order) bool { return o.ID == missing.Order })]
			if job.Sheets == 0 && slices.ContainsFunc(job.Stock, func(s glass.Stock) bool {
				return s.Quantity == glass.Unlimited && cutter.PerBlank(order, s.Size, job.Rules) > 0
			}) {
				t.Fatalf("%+v is left out, though there is stock for it", missing)
			}
		}
	})
}

func TestMissingPanesHaveTheirReasons(t *testing.T) {
	for want, c := range map[string]struct {
		width, length, quantity int
		rules                   cutter.Rules
	}{
		"does not fit":           {3000, 3000, 1, cutter.Rules{}},
		"only when turned":       {900, 1900, 1, cutter.Rules{}},
		"trim of 10 mm":          {1995, 900, 1, cutter.Rules{Trim: 10 * mm}},
		"minimum break of 15 mm": {1990, 900, 1, cutter.Rules{MinBreak: 15 * mm}},
		"grinding allowance":     {2000, 900, 1, cutter.Rules{Grind: mm}},
		"has run out":            {1900, 900, 3, cutter.Rules{}},
	} {
		plan := solve(t, cutter.Job{
			Orders: []glass.Order{{ID: "a", Size: sample.MM(c.width, c.length), Quantity: c.quantity}}, Rules: c.rules,
			Stock: []glass.Stock{{Size: sample.MM(2000, 1000), Quantity: 2}},
		}, cutter.Options{Effort: time.Millisecond}).Plan
		if len(plan.Unplaced) != 1 || plan.Unplaced[0].Quantity != 1 || !strings.Contains(plan.Unplaced[0].Reason, want) || plan.Optimal {
			t.Errorf("%+v, want %q", plan.Unplaced, want)
		}
	}
}

func TestSheetsThatTheStockCannotFillClaimNoWaste(t *testing.T) {
	large, small := glass.Order{ID: "large", Size: sample.MM(1000, 1000), Quantity: 5}, glass.Order{ID: "small", Size: sample.MM(500, 500), Quantity: 1}
	for _, orders := range [][]glass.Order{{large}, {large, small}} {
		job := cutter.Job{Orders: orders, Sheets: 4, Stock: []glass.Stock{{Size: large.Size, Quantity: 1}, {Size: small.Size, Quantity: 5}}}
		if plan := solve(t, job, cutter.Options{Effort: 50 * time.Millisecond}).Plan; len(plan.Patterns) != len(orders) || plan.WasteBound != (glass.Area{}) {
			t.Errorf("%d patterns, bound %v", len(plan.Patterns), plan.WasteBound)
		}
	}
}

func TestAGenerousLimitOnOrdersCostsNoGlass(t *testing.T) {
	job := cutter.Job{Orders: sample.Book(3, 2), Stock: []glass.Stock{anyNumber(3210, 6000)}, Rules: cutter.Rules{Stages: 2}}
	free := solve(t, job, cutter.Options{Effort: 20 * time.Millisecond})
	job.Rules.MaxOrders = 3
	if limited := solve(t, job, cutter.Options{Effort: 20 * time.Millisecond}); limited.WasteArea() != free.WasteArea() {
		t.Errorf("%.3f%% with the limit, %.3f%% without", limited.WastePercent(), free.WastePercent())
	}
}

func TestPricesOutweighWaste(t *testing.T) {
	snug, cheap := anyNumber(1000, 1000), anyNumber(1500, 1500)
	snug.Cost, cheap.Cost = 50, 30
	result := solve(t, cutter.Job{Orders: []glass.Order{{ID: "a", Size: snug.Size, Quantity: 4}}, Stock: []glass.Stock{snug, cheap}}, cutter.Options{})
	if result.Cost != 120 || result.CostBound != 120 || result.Optimal {
		t.Errorf("cost %d, bound %d, least waste %v", result.Cost, result.CostBound, result.Optimal)
	}
}

func TestTouchBacksUpOnlyWhenTheYieldIsOutOfLine(t *testing.T) {
	job := cutter.Job{Orders: []glass.Order{{ID: "a", Size: sample.MM(70, 100), Quantity: 2}}, Stock: []glass.Stock{anyNumber(150, 100), anyNumber(100, 100)}}
	for backup, want := range map[int]glass.Size{0: sample.MM(100, 100), 80: sample.MM(150, 100), 99: sample.MM(100, 100)} {
		if got := solve(t, job, cutter.Options{Method: cutter.Touch, Touch: cutter.TouchVariant{Backup: backup}}).Patterns[0].Blank; got != want {
			t.Errorf("backup %d: %v, want %v", backup, got, want)
		}
	}
}

func TestTheFirstPlanFillsASheetWithinTheStageLimit(t *testing.T) {
	for stages := 2; stages <= 4; stages++ {
		job := cutter.Job{Orders: []glass.Order{{ID: "a", Size: sample.MM(25, 18), Quantity: 1200}}, Stock: []glass.Stock{anyNumber(1010, 560)}, Rules: cutter.Rules{Stages: stages}}
		if got := solve(t, job, cutter.Options{Method: cutter.Touch}).Blanks()[0].Quantity; got != 1 {
			t.Errorf("%d stages: %d sheets, where a plain grid needs 1", stages, got)
		}
	}
}

func TestPatternsAreMadeForPeople(t *testing.T) {
	plan := solve(t, cutter.Job{
		Orders: []glass.Order{{ID: "a", Size: sample.MM(500, 400), Quantity: 3}, {ID: "b", Size: sample.MM(500, 600), Quantity: 1}},
		Stock:  []glass.Stock{anyNumber(3000, 1000)},
	}, cutter.Options{}).Plan
	if kept := plan.Patterns[0].Remnants(sample.MM(1000, 500)); len(kept) != 1 || kept[0].Size != sample.MM(2000, 1000) || len(plan.Patterns[0].Cuts) != 5 {
		t.Errorf("remnants %v after %d cuts", kept, len(plan.Patterns[0].Cuts))
	}
	plan = solve(t, cutter.Job{
		Orders: []glass.Order{{ID: "a", Size: sample.MM(490, 1000), Quantity: 10}, {ID: "b", Size: sample.MM(480, 1000), Quantity: 10}},
		Stock:  []glass.Stock{anyNumber(1000, 1000)},
	}, cutter.Options{}).Plan
	if len(plan.Patterns) != 1 || plan.Patterns[0].Count != 10 {
		t.Errorf("%d patterns, where one will do", len(plan.Patterns))
	}
}

func TestTheDefaultBeatsTouchAndStartsFromALikelyPlan(t *testing.T) {
	for _, orders := range [][]glass.Order{sample.Singles(60, 1), sample.Book(12, 1)} {
		job := cutter.Job{Orders: orders, Stock: []glass.Stock{anyNumber(3210, 2250), anyNumber(2400, 2000)}, Rules: cutter.Rules{Stages: 3, MinBreak: 15 * mm}}
		his, ours := solve(t, job, cutter.Options{Method: cutter.Touch}), solve(t, job, cutter.Options{Effort: 300 * time.Millisecond})
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		again, err := cutter.Solve(ctx, job, cutter.Options{Start: ours.Patterns})
		if err != nil || ours.WastePercent() > 0.7*his.WastePercent() || again.WasteArea() != ours.WasteArea() {
			t.Errorf("Touch %.2f%%, ours %.2f%%, and with no time %.2f%% (%v)", his.WastePercent(), ours.WastePercent(), again.WastePercent(), err)
		}
	}
}

func BenchmarkFirstPlan(b *testing.B) {
	huge := sample.Book(33, 1)
	for i := range huge {
		huge[i].Quantity *= 1000
	}
	for name, orders := range map[string][]glass.Order{
		"500 singles": sample.Singles(500, 1), "5000 singles": sample.Singles(5000, 1), "33 orders": sample.Book(33, 1), "33 orders times 1000": huge,
	} {
		b.Run(name, func(b *testing.B) {
			ctx, cancel := context.WithCancel(b.Context())
			cancel()
			job := cutter.Job{Orders: orders, Stock: []glass.Stock{anyNumber(3210, 2000), anyNumber(3210, 2550), anyNumber(3210, 6000)}, Rules: cutter.Rules{Stages: 3}}
			for b.Loop() {
				_, err := cutter.Solve(ctx, job, cutter.Options{})
				testkit.Must(b, err)
			}
		})
	}
}
