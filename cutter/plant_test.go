package cutter_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func plantRules() cutter.Rules { return cutter.Rules{Stages: 3, MinBreak: 20 * mm, MaxOrders: 3} }

func TestFewOpenOrdersCostLittleGlass(t *testing.T) {
	small := sample.Singles(40, 2)
	for i := range small {
		small[i].Quantity = 2 + i%7
	}
	for _, c := range []struct {
		orders []glass.Order
		points float64
	}{{sample.Book(20, 1), 2}, {small, 6}} {
		job := cutter.Job{Orders: c.orders, Stock: []glass.Stock{anyNumber(3210, 2550)}, Rules: plantRules()}
		free := solve(t, job, cutter.Options{Effort: 150 * time.Millisecond})
		job.OpenOrders = 4
		limited := solve(t, job, cutter.Options{Effort: 150 * time.Millisecond})
		if free.MostOpen() <= 4 || limited.MostOpen() > 4 || limited.WastePercent() > free.WastePercent()+c.points {
			t.Errorf("%.2f%% with %d open, %.2f%% with %d", free.WastePercent(), free.MostOpen(), limited.WastePercent(), limited.MostOpen())
		}
	}
}

func TestAnOrderIsOpenFromItsFirstPaneToItsLast(t *testing.T) {
	on := func(ids ...string) (p cutter.Pattern) {
		for _, id := range ids {
			p.Panes = append(p.Panes, cutter.Pane{Order: id})
		}
		return p
	}
	plan := cutter.Plan{Patterns: []cutter.Pattern{on("a", "b"), on("c"), on("a", "d"), on("d", "e")}}
	before := plan.MostOpen()
	plan.Unplaced = []cutter.Unplaced{{Order: "b"}}
	if before != 2 || plan.MostOpen() != 3 {
		t.Errorf("%d, and %d with an order that is never finished", before, plan.MostOpen())
	}
}

func TestThePlantsRulesHaveATightBound(t *testing.T) {
	for _, orders := range []int{0, 2, 3} {
		job := cutter.Job{Orders: sample.Book(9, 3), Stock: []glass.Stock{anyNumber(3210, 2550), anyNumber(2400, 2000)}, Rules: plantRules()}
		job.Rules.MaxOrders = orders
		plan := solve(t, job, cutter.Options{Effort: 400 * time.Millisecond})
		if gap := plan.WasteArea().Minus(plan.WasteBound).Percent(plan.BlankArea()); gap > 0.1 {
			t.Errorf("%d orders a sheet: a gap of %.2f points", orders, gap)
		}
	}
}

func TestTheOnlyLargeSheetIsKeptForThePaneThatNeedsIt(t *testing.T) {
	orders := append(sample.Singles(80, 1), glass.Order{ID: "long", Size: sample.MM(3300, 300), Quantity: 1})
	job := cutter.Job{Orders: orders, Stock: []glass.Stock{anyNumber(2550, 2250), {Size: sample.MM(6000, 3210), Quantity: 1}}, Rules: cutter.Rules{Stages: 3}}
	if plan := solve(t, job, cutter.Options{Effort: 20 * time.Millisecond}); len(plan.Unplaced) > 0 {
		t.Errorf("%v", plan.Unplaced)
	}
}

func TestASliverComesOffWithEitherTrim(t *testing.T) {
	job := cutter.Job{Stock: []glass.Stock{{Size: sample.MM(1230, 930), Quantity: 1}}, Rules: cutter.Rules{Trim: 15 * mm, MinBreak: 15 * mm}}
	for i, size := range [][2]int{{700, 500}, {696, 400}, {500, 610}, {493, 290}} {
		job.Orders = append(job.Orders, glass.Order{ID: fmt.Sprint(i), Size: sample.MM(size[0], size[1]), Quantity: 1})
	}
	if plan := solve(t, job, cutter.Options{Effort: 100 * time.Millisecond}); len(plan.Unplaced) > 0 {
		t.Errorf("%v", plan.Unplaced)
	}
}

func TestFewerSheetsAreTakenThoughTheyWasteMore(t *testing.T) {
	job := cutter.Job{Orders: []glass.Order{{ID: "a", Size: sample.MM(500, 800), Quantity: 4}}, Stock: []glass.Stock{anyNumber(500, 800), anyNumber(2100, 800), anyNumber(3000, 800)}, Sheets: 3}
	if plan := solve(t, job, cutter.Options{Effort: 100 * time.Millisecond}); !slices.Equal(plan.Blanks(), []glass.Stock{{Size: sample.MM(2100, 800), Quantity: 1}}) {
		t.Errorf("%v, leaving %v", plan.Blanks(), plan.Unplaced)
	}
}

func TestTheLastSheetIsAsEmptyAsCanBe(t *testing.T) {
	// The first six fill a sheet in one way only, and the last two are a strip of 400.
	job := cutter.Job{Stock: []glass.Stock{anyNumber(2000, 1000)}, Rules: cutter.Rules{Stages: 3}}
	for i, size := range [][2]int{{900, 550}, {900, 450}, {620, 700}, {620, 300}, {480, 640}, {480, 360}, {400, 580}, {390, 420}} {
		job.Orders = append(job.Orders, glass.Order{ID: fmt.Sprint(i), Size: sample.MM(size[0], size[1]), Quantity: 1})
	}
	plan := solve(t, job, cutter.Options{})
	if kept := plan.Patterns[1].Remnants(sample.MM(500, 500)); len(kept) != 1 || kept[0].Size != sample.MM(1600, 1000) {
		t.Errorf("%v", kept)
	}
}

func TestALongListIsPlannedInBatches(t *testing.T) {
	job := cutter.Job{Orders: sample.Book(1300, 1), Stock: []glass.Stock{anyNumber(3210, 3000), anyNumber(3210, 2600)}, Rules: plantRules()}
	if plan := solve(t, job, cutter.Options{Effort: 600 * time.Millisecond}); len(plan.Unplaced) > 0 || plan.WastePercent() > 8 {
		t.Errorf("%.2f%%, leaving out %d orders", plan.WastePercent(), len(plan.Unplaced))
	}
}

func TestAJobBeyondTheLimitsIsRefusedWithAWayOut(t *testing.T) {
	crowded := make([]glass.Order, 3)
	for i := range crowded {
		crowded[i] = glass.Order{ID: fmt.Sprint(i), Size: sample.MM(2, 2), Quantity: 20_000}
	}
	fine := glass.Size{Width: 23*glass.Inch + glass.Inch/64, Length: 30*glass.Inch + glass.Inch/1000}
	measured := func(quantity int) []glass.Order {
		return []glass.Order{{ID: "a", Size: sample.MM(901, 700), Quantity: quantity}, {ID: "b", Size: fine, Quantity: 1}}
	}
	for want, orders := range map[string][]glass.Order{"60,000 would go on one blank": crowded, "split the job into": measured(90_000), "<nil>": measured(300)} {
		_, err := cutter.Solve(t.Context(), cutter.Job{Orders: orders, Stock: []glass.Stock{anyNumber(3210, 6000)}}, cutter.Options{Effort: time.Millisecond})
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func BenchmarkLongList(b *testing.B) {
	for _, panes := range []int{5000, 50_000} {
		job := cutter.Job{Orders: sample.Singles(panes, 1), Stock: []glass.Stock{anyNumber(3210, 2250)}, Rules: cutter.Rules{Stages: 3}}
		b.Run(fmt.Sprint(panes), func(b *testing.B) {
			for b.Loop() {
				ctx, cancel := context.WithTimeout(b.Context(), time.Second)
				plan, err := cutter.Solve(ctx, job, cutter.Options{})
				cancel()
				testkit.Must(b, err)
				b.ReportMetric(plan.WastePercent(), "%waste")
			}
		})
	}
}
