package sizes_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"linectl/glass"
	"linectl/internal/curve"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/line/sizes"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/internal/testkit/bare"
	"linectl/planner"
	"linectl/store"
)

func wasting(waste float64, side int) sizes.Candidate {
	return sizes.Candidate{Result: planner.Result{Sizes: []glass.Size{sample.MM(side, side)}}, Panes: 1000, Waste: waste}
}

// active has one size, which wastes 100 m².
func active(t *testing.T) (*bare.Line, *sizes.Choice, sizes.Candidate) {
	l, present := bare.New(t), wasting(100, 2000)
	return l, sizes.Open(l.Settings, l.Journal, store.Glass{Name: "clear", Sizes: present.Sizes}), present
}

func TestOnlyASavingIsProposedAndOnlyApprovalChangesTheSizes(t *testing.T) {
	l, c, present := active(t)
	c.Propose(wasting(99.5, 2100), present, sizes.Candidate{})
	if c.Proposal != nil {
		t.Errorf("half a square metre is proposed: %+v", c.Proposal)
	}
	better := wasting(60, 2100)
	c.Propose(better, present, sizes.Candidate{})
	if merit := sizes.Merit(c.Proposal); merit != "saves 40.00 m²" || !slices.Equal(c.Sizes, present.Sizes) {
		t.Errorf("it %s, and the sizes are %v", merit, c.Sizes)
	}
	l.WantHeard(t)
	c.Approve("planner")
	l.WantHeard(t, journal.SizesAdopted)
	var change store.Change
	c.TakeChange(&change)
	c.TakeChange(&change)
	if len(change.Plans) != 1 || len(change.Glass) != 1 || !slices.Equal(change.Glass[0].Sizes, better.Sizes) {
		t.Errorf("%+v", change)
	}
}

func TestRejectedSizesComeAgainOnlyIfAnOrderNeedsThem(t *testing.T) {
	_, c, present := active(t)
	c.Propose(wasting(60, 2100), present, sizes.Candidate{})
	c.Reject("planner")
	c.Propose(wasting(60, 2100), present, sizes.Candidate{})
	if c.Proposal != nil {
		t.Errorf("%+v", c.Proposal)
	}
	present.Unplaced = 1
	c.Propose(wasting(60, 2100), present, sizes.Candidate{})
	if c.Proposal == nil || !c.Proposal.Needed {
		t.Errorf("%+v", c.Proposal)
	}
}

func TestTheCurveNeverRisesAndMeetsTheProposal(t *testing.T) {
	const rounding = 0.001
	l, c, _ := active(t)
	testkit.Property(t, func(t *rapid.T) {
		g := c.Clone(l.Journal)
		waste := rapid.Float64Range(0, 300)
		for n := 1; n <= 5; n++ {
			g.Curve = append(g.Curve, curve.Point{Blanks: n, Waste: ledger.SquareMetres(waste.Draw(t, "waste")), Panes: ledger.SquareMetres(1000)})
		}
		g.Proposal = &store.Proposal{Waste: waste.Draw(t, "proposed"), Panes: 800}
		last := 100.0
		for _, p := range g.WasteCurve() {
			percent := p.Percent(p.Waste)
			if percent > last+rounding {
				t.Fatalf("it rises from %f to %f at %d sizes", last, percent, p.Blanks)
			}
			if want := 100 * g.Proposal.Waste / (g.Proposal.Waste + 800); p.Blanks == g.Count() && math.Abs(percent-want) > rounding {
				t.Fatalf("%f%% at the proposal's %f%%", percent, want)
			}
			last = percent
		}
	})
}
