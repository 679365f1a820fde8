package master

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"linectl/glass"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/pricing"
	"linectl/internal/testkit"
)

func always(int) bool { return true }

func solved(job *layout.Job) *Master {
	m := New(job, rand.New(rand.NewPCG(1, 1)), &pricing.Pricer{})
	m.Generate(math.MaxInt, always)
	return m
}

// bars is a job in one dimension, whose patterns can all be listed.
func bars(t *rapid.T) *layout.Job {
	n := func(label string, low, high int) int { return rapid.IntRange(low, high).Draw(t, label) }
	job := &layout.Job{Rules: layout.Rules{Stages: 2}}
	for range n("items", 1, 4) {
		job.Items = append(job.Items, layout.Item{Size: layout.Size{layout.Length(n("width", 4, 15)), 1}, Demand: n("demand", 10, 500)})
	}
	for range n("sheets", 1, 2) {
		job.Sheets = append(job.Sheets, layout.Sheet{Room: layout.Size{layout.Length(n("room", 15, 30)), 1}, Cost: layout.Cost(n("cost", 15, 30)), Count: glass.Unlimited})
	}
	return job
}

// overAllPatterns solves the relaxation with every pattern listed.
func overAllPatterns(job *layout.Job) float64 {
	var rows []lp.Range
	for _, item := range job.Items {
		rows = append(rows, lp.AtLeast(float64(item.Demand)))
	}
	program := lp.New(rows)
	var list func(sheet layout.Sheet, item int, room layout.Length, entries []lp.Entry)
	list = func(sheet layout.Sheet, item int, room layout.Length, entries []lp.Entry) {
		if item == len(job.Items) {
			program.Add(float64(sheet.Cost), lp.AtLeast(0), entries)
			return
		}
		for panes := range room/job.Items[item].Size[0] + 1 {
			list(sheet, item+1, room-panes*job.Items[item].Size[0], append(slices.Clip(entries), lp.Entry{Index: item, Value: float64(panes)}))
		}
	}
	for _, sheet := range job.Sheets {
		list(sheet, 0, sheet.Room[0], nil)
	}
	program.Solve(always)
	return program.Objective()
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-5*b }

func TestGenerationReachesTheRelaxationOverAllPatterns(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		job := bars(t)
		m, want := solved(job), overAllPatterns(job)
		prices := m.Prices()
		ceilings, _ := m.Ceilings(prices, always)
		if bound, _ := m.Bound(prices.Values, ceilings); !near(m.Value(), want) || !near(bound, want) || bound > want {
			t.Fatalf("value %v and bound %v, want %v", m.Value(), bound, want)
		}
	})
}

func TestTheBoundHoldsAtAnyPrices(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		job := bars(t)
		m := solved(job)
		prices := m.Prices()
		for i := range prices.Values {
			prices.Values[i] = rapid.Float64Range(0, 1).Draw(t, "value")
		}
		ceilings, _ := m.Ceilings(prices, always)
		if bound, _ := m.Bound(prices.Values, ceilings); bound > overAllPatterns(job) {
			t.Fatalf("the bound %v is above %v", bound, overAllPatterns(job))
		}
	})
}

func TestACopyForOtherSheetsIsAsGoodAsAFreshStart(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		job := bars(t)
		m := solved(job)
		before := m.Value()
		other, _ := job.Less(nil)
		other.Sheets[0].Room[0] = layout.Length(rapid.IntRange(15, 30).Draw(t, "new room"))
		warm := m.WithSheets(other.Sheets)
		warm.Generate(math.MaxInt, always)
		if !near(warm.Value(), overAllPatterns(other)) || m.Value() != before {
			t.Fatalf("%v, want %v", warm.Value(), overAllPatterns(other))
		}
	})
}

func TestBarredPatternsAreNotCut(t *testing.T) {
	m := solved(&layout.Job{
		Rules:  layout.Rules{Stages: 2},
		Items:  []layout.Item{{Size: layout.Size{6, 1}, Demand: 100}, {Size: layout.Size{4, 1}, Demand: 100}},
		Sheets: []layout.Sheet{{Room: layout.Size{10, 1}, Cost: 1, Count: glass.Unlimited}},
	})
	apart := m.Allowing(func(c layout.Contents) bool { return len(c) == 1 })
	apart.LP.Solve(always)
	if !near(m.Value(), 100) || !near(apart.Value(), 150) {
		t.Errorf("%v sheets together and %v apart, want 100 and 150", m.Value(), apart.Value())
	}
}
