package sequence

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"linectl/internal/testkit"
)

func mostOpen(patterns [][]int, order []int) (most int) {
	for at := range order {
		var before, after []int
		for i, p := range order {
			if i <= at {
				before = append(before, patterns[p]...)
			}
			if i >= at {
				after = append(after, patterns[p]...)
			}
		}
		slices.Sort(before)
		most = max(most, len(slices.DeleteFunc(slices.Compact(before), func(o int) bool { return !slices.Contains(after, o) })))
	}
	return most
}

func fewestOpen(patterns [][]int, begun []int) int {
	if len(begun) == len(patterns) {
		return mostOpen(patterns, begun)
	}
	fewest := math.MaxInt
	for p := range patterns {
		if !slices.Contains(begun, p) {
			fewest = min(fewest, fewestOpen(patterns, append(begun, p)))
		}
	}
	return fewest
}

func TestTheOrderIsWithinOneOfTheBest(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		patterns := rapid.SliceOfN(rapid.SliceOfNDistinct(rapid.IntRange(0, 7), 1, 3, rapid.ID), 1, 6).Draw(t, "patterns")
		order := Order(patterns, -1)
		if got, want := mostOpen(patterns, order), fewestOpen(patterns, nil); got > want+1 || len(order) != len(patterns) {
			t.Fatalf("%v has %d open, and the best %d", order, got, want)
		}
		if ended := Order(patterns, 0); len(ended) != len(patterns) || ended[len(ended)-1] != 0 {
			t.Fatalf("%v does not end in 0", ended)
		}
	})
}

func TestAChainIsCutFromOneEnd(t *testing.T) {
	var patterns [][]int
	for _, link := range rand.New(rand.NewPCG(1, 1)).Perm(40) {
		patterns = append(patterns, []int{link, link + 1})
	}
	if got := mostOpen(patterns, Order(patterns, -1)); got != 2 {
		t.Errorf("%d are open at once", got)
	}
}
