package pricing

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"linectl/glass"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/testkit"
)

func always(int) bool { return true }

// naive tries every cut at every step, with the rules as the manual states them.
type naive struct {
	Request
	known map[naivePiece]float64
}

type naivePiece struct {
	size  layout.Size
	stage int
	axis  layout.Axis
}

func (n *naive) best(p naivePiece) (most float64) {
	if value, known := n.known[p]; known {
		return value
	}
	for i, item := range n.Items {
		if slices.Contains(item.Ways(), p.size) {
			most = max(most, n.Values[i])
		}
	}
	least := max(n.MinBreak, 1)
	for _, axis := range []layout.Axis{layout.X, layout.Y} {
		for at := least; at <= p.size[axis]-least; at++ {
			near, far := p, p
			near.size[axis], far.size[axis] = at, p.size[axis]-at
			most = max(most, n.best(near)) // The far side is waste, which starts no stage.
			if p.stage == 0 || p.axis != axis {
				near.stage, near.axis = p.stage+1, axis
				far.stage, far.axis = p.stage+1, axis
			}
			if near.stage <= n.Rules.Stages {
				most = max(most, n.best(near)+n.best(far))
			}
		}
	}
	n.known[p] = most
	return most
}

func bestOn(r Request, sheet int) float64 {
	return (&naive{r, map[naivePiece]float64{}}).best(naivePiece{size: r.Sheets[sheet].Room})
}

func randomRequest(t *rapid.T, mostBreak int) Request {
	n := func(label string, low, high int) int { return rapid.IntRange(low, high).Draw(t, label) }
	size := func(low, high int) layout.Size {
		return layout.Size{layout.Length(n("width", low, high)), layout.Length(n("length", low, high))}
	}
	r := Request{Job: &layout.Job{Rules: layout.Rules{MinBreak: layout.Length(n("break", 0, mostBreak)), Stages: n("stages", 1, 3)}}}
	for range n("items", 1, 5) {
		item := layout.Item{Size: size(3, 11), Demand: 1000, Turn: n("turns", 0, 1) == 1}
		r.Items = append(r.Items, item)
		r.Values = append(r.Values, float64(item.Size.Area())*float64(n("value", 80, 130)))
	}
	for range n("sheets", 1, 3) {
		r.Sheets = append(r.Sheets, layout.Sheet{Room: size(12, 26), Count: glass.Unlimited})
		r.Costs = append(r.Costs, 1)
	}
	return r
}

// values checks some patterns, and returns the best value on each sheet.
func values(t *rapid.T, r Request, found []Pattern) []float64 {
	best := make([]float64, len(r.Sheets))
	for _, p := range found {
		contents := p.Block.Contents()
		if !r.Fits(p.Block.Shape, r.Sheets[p.Sheet].Room) || contents.Value(r.Values) != p.Value {
			t.Fatalf("%+v is no pattern of value %v for %v", p.Block.Shape, p.Value, r.Sheets[p.Sheet].Room)
		}
		best[p.Sheet] = max(best[p.Sheet], p.Value)
	}
	return best
}

func TestTheRecursionsFindTheBestPattern(t *testing.T) {
	var p Pricer
	for name, c := range map[string]struct {
		price     func(Request, lp.Budget) ([]Pattern, bool)
		mostBreak int
	}{"Price": {p.Price, 0}, "Exactly": {p.Exactly, 3}} {
		testkit.Property(t, func(t *rapid.T) {
			for range 4 {
				r := randomRequest(t, c.mostBreak)
				found, complete := c.price(r, always)
				for sheet, got := range values(t, r, found) {
					if want := bestOn(r, sheet); got != want || !complete {
						t.Fatalf("%s: %v on sheet %d, and the best is %v", name, got, sheet, want)
					}
				}
			}
		})
	}
}

func TestGridsKeepToTheRulesAndBeatAnyOneGrid(t *testing.T) {
	var p Pricer
	testkit.Property(t, func(t *rapid.T) {
		r := randomRequest(t, 3)
		r.Rules.Stages = max(r.Rules.Stages, 2)
		r.MaxOrders = rapid.IntRange(0, 3).Draw(t, "most orders")
		r.Sheets, r.Costs = r.Sheets[:1], r.Costs[:1]
		found := p.Grids(r, always)
		got := values(t, r, found)[0]
		for i, item := range r.Items {
			if alone := r.Values[i] * float64(r.BestGrid(item, r.Sheets[0].Room).Panes()); got < alone {
				t.Fatalf("%v, where item %d alone gives %v", got, i, alone)
			}
		}
		if slices.ContainsFunc(found, func(p Pattern) bool { return r.MaxOrders > 0 && len(p.Block.Contents()) > r.MaxOrders }) {
			t.Fatal("a pattern has too many orders")
		}
	})
}

func TestGridsFindThreeOrdersThatFillASheet(t *testing.T) {
	r := Request{Values: []float64{35, 12, 18}, Costs: []float64{99}, Job: &layout.Job{
		Rules:  layout.Rules{MinBreak: 2, Stages: 3, MaxOrders: 3},
		Items:  []layout.Item{{Size: layout.Size{7, 5}, Demand: 9}, {Size: layout.Size{3, 4}, Demand: 9}, {Size: layout.Size{3, 6}, Demand: 9}},
		Sheets: []layout.Sheet{{Room: layout.Size{10, 10}}},
	}}
	found := new(Pricer).Grids(r, always)
	if len(found) == 0 || !slices.Equal(found[0].Block.Contents(), layout.Contents{{Item: 0, Panes: 2}, {Item: 1, Panes: 1}, {Item: 2, Panes: 1}}) {
		t.Errorf("%+v", found)
	}
}

func TestGridsOfferNoEmptyPatternOnASheetThatCostsLessThanNothing(t *testing.T) {
	r := Request{Job: &layout.Job{Rules: layout.Rules{Stages: 3}}, Values: []float64{5, 5}, Costs: []float64{-1, -1}}
	r.Items = []layout.Item{{Size: layout.Size{10, 10}, Demand: 9}, {Size: layout.Size{20, 20}, Demand: 9}}
	r.Sheets = []layout.Sheet{{Room: layout.Size{5, 5}, Count: 1}, {Room: layout.Size{10, 10}, Count: 1}}
	var p Pricer
	if found := p.Grids(r, always); len(found) != 1 || found[0].Sheet != 1 || found[0].Value != 5 {
		t.Errorf("%+v", found)
	}
}
