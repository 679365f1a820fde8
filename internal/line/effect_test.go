package line_test

import (
	"testing"

	"linectl/internal/line/orders"
)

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
