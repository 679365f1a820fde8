package line_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"linectl/internal/curve"
	"linectl/internal/line/ledger"
	"linectl/internal/line/orders"
	"linectl/internal/testkit"
	"linectl/store"
)

func TestTheCurveNeverRisesAndMeetsTheProposal(t *testing.T) {
	const rounding = 0.001
	r := newRig(t)
	testkit.Property(t, func(t *rapid.T) {
		g := *r.clear()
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

func TestTryingAProposalShowsItsPatternsAndChangesNothing(t *testing.T) {
	r := started(t)
	r.send(orders.Accepted, order("wide", 3100, 3100, 50))
	r.plan()
	queued := len(r.clear().Queue)
	effect, err := r.TryProposal(t.Context(), "clear")
	r.must(err)
	panes := 0
	for _, pattern := range effect.New {
		if pattern.Panes[0].Order == "wide" {
			panes += pattern.Count
		}
	}
	r.want("new sheets for the wide order", panes, 50)
	r.want("patterns kept or dropped", effect.Kept+effect.Dropped, queued)
	r.wantSizes(r.clear().Sizes[:1], sizeA())
	if r.clear().Proposal == nil {
		t.Error("the proposal was adopted")
	}
}
