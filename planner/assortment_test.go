package planner_test

import (
	"context"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/glass"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/planner"
)

// selectAcross returns the choice, and the square metres that it wastes.
func selectAcross(t rapid.TB, p planner.Problem, books ...[]glass.Order) (planner.Assortment, float64) {
	t.Helper()
	found, err := planner.SelectAcross(context.Background(), p, books, planner.Options{Effort: 20 * time.Millisecond})
	if err != nil {
		t.Fatal(err)
	}
	var ribbon glass.Area
	for _, area := range found.Ribbon {
		ribbon = ribbon.Plus(area)
	}
	return found, ribbon.Minus(found.Panes).SquareMetres()
}

func TestOnlyOrdersOfOneBookShareABlank(t *testing.T) {
	wide := glass.Order{ID: "wide", Size: sample.MM(2000, 2000), Quantity: 100}
	narrow := glass.Order{ID: "narrow", Size: sample.MM(1100, 2000), Quantity: 100}
	p := floatLine(nil, 1)
	p.Mixed, p.Catalogue = true, []glass.Size{sample.MM(2200, 2000), sample.MM(3100, 2000)}
	if found, waste := selectAcross(t, p, []glass.Order{wide, narrow}); found.Sizes[0] != p.Catalogue[1] || math.Abs(waste) > 0.01 {
		t.Errorf("together: %v waste %v m²", found.Sizes, waste)
	}
	if found, waste := selectAcross(t, p, []glass.Order{wide}, []glass.Order{narrow}); found.Sizes[0] != p.Catalogue[0] || math.Abs(waste-40) > 0.01 {
		t.Errorf("apart: %v waste %v m²", found.Sizes, waste)
	}
}

func TestWithOneOrderABlankTheBooksDoNotMatter(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		p := smallProblem(t, true)
		first := rapid.IntRange(0, len(p.Orders)).Draw(t, "orders in the first book")
		found, _ := selectAcross(t, p, p.Orders[:first], p.Orders[first:])
		proved := mustSelect(t, p, planner.Options{})
		if len(found.Sizes) == 0 && len(proved.Plan.Patterns) == 0 { // With no order to make, not even a kept size has a share.
			proved.Sizes = nil
		}
		if !slices.Equal(found.Sizes, proved.Sizes) || len(found.Unplaced) != len(proved.Plan.Unplaced) {
			t.Fatalf("%v, and for one book %v", found.Sizes, proved.Sizes)
		}
	})
}

func TestSizesForSeveralBooksAgreeWithTryingEachPair(t *testing.T) {
	for seed := range uint64(8) {
		books := slices.Collect(slices.Chunk(sample.Book(9, seed), 3))
		p := floatLine(nil, 2)
		p.Mixed, p.Rules.Stages, p.Catalogue = true, 3, []glass.Size{sample.MM(2400, 1900), sample.MM(2800, 2100), sample.MM(3000, 2600), sample.MM(3210, 2250)}
		least := math.Inf(1)
		for i, a := range p.Catalogue {
			for _, b := range p.Catalogue[:i] {
				given := p
				given.Keep = []glass.Size{a, b}
				_, waste := selectAcross(t, given, books...)
				least = min(least, waste)
			}
		}
		const estimate = 1.02 // The relaxations are not solved to the end.
		if found, waste := selectAcross(t, p, books...); waste > estimate*least {
			t.Errorf("book %d: %v waste %.0f m², and the best pair %.0f", seed, found.Sizes, waste, least)
		}
	}
}
