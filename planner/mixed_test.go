package planner_test

import (
	"reflect"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/glass"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/planner"
)

func TestMixedObeysEveryOptionAndIsNeverWorse(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		p := smallProblem(t, true)
		p.Rules.MaxOrders = rapid.IntRange(0, 2).Draw(t, "most orders")
		single := mustSelect(t, p, planner.Options{})
		p.Mixed, p.OpenOrders = true, rapid.IntRange(0, 2).Draw(t, "open orders")
		mixed := mustSelect(t, p, planner.Options{Effort: 10 * time.Millisecond})
		changes := 0
		for _, size := range mixed.Sizes {
			isNew := !slices.Contains(p.Keep, size) && !slices.Contains(p.Present, size)
			if !p.Line.Cuts(size) || isNew && p.Catalogue != nil && !slices.Contains(p.Catalogue, size) {
				t.Fatalf("%v is not on offer", size)
			} else if isNew {
				changes++
			}
		}
		dropped := slices.ContainsFunc(p.Keep, func(kept glass.Size) bool { return !slices.Contains(mixed.Sizes, kept) })
		if len(mixed.Sizes) > p.Blanks || dropped || len(p.Present) > 0 && changes > p.MaxChanges {
			t.Fatalf("sizes %v", mixed.Sizes)
		}
		if len(mixed.Plan.Unplaced) == len(single.Plan.Unplaced) && mixed.Objective.Compare(single.Objective) > 0 || mixed.Bound.Compare(mixed.Objective) > 0 {
			t.Fatalf("mixed %v with bound %v, one order a blank %v", mixed.Objective, mixed.Bound, single.Objective)
		}
	})
}

func TestItsOwnSizesBeatMixingOnTheOneOrderSizes(t *testing.T) {
	p := floatLine(sample.Book(16, 2), 3)
	p.Mixed, p.Rules.Stages = true, 3
	options := planner.Options{Effort: 400 * time.Millisecond}
	result := mustSelect(t, p, options)
	single, onSingle := result.Single.Waste.SquareMetres(), result.MixedOnSingle.Waste.SquareMetres()
	if own := result.Plan.WasteArea().SquareMetres(); onSingle > 0.9*single || own > 0.8*onSingle || result.Plan.Optimal {
		t.Errorf("one order a blank %.0f m², mixed on those %.0f, on its own %.0f", single, onSingle, own)
	}
	slices.Reverse(p.Orders)
	if again := mustSelect(t, p, options); !reflect.DeepEqual(again.Plan.Patterns, result.Plan.Patterns) {
		t.Errorf("the same effort gave %v, then %v", result.Sizes, again.Sizes)
	}
}
