package panel

import (
	"cmp"
	"html/template"
	"slices"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/report"
	"linectl/store"
)

// sizesView is a glass's sizes, its proposal, and what that changes.
type sizesView struct {
	glassView
	Rows   []sizeRow
	Chart  template.HTML
	Scaled bool         // the chart is an estimate
	Effect *line.Effect // nil until it is worked out
	// Of the effect, what the page has room for.
	Moves    []line.FinishMove
	Drawings []report.Drawing
	// ActivePercent is the waste of the proposal's panes with the active sizes.
	ActivePercent float64
}

// sizeRow is a size that is active, proposed, or both.
type sizeRow struct {
	Size                           glass.Size
	Active, Proposed, Pinned, Kept bool
}

func (s *server) proposalPage(c *call) error {
	var views []sizesView
	for _, g := range c.state.Glasses() {
		view := sizesView{glassView: glassView{api.GlassOf(c.state, g), g}, Rows: sizeRows(g)}
		if points := g.WasteCurve(); len(points) > 0 {
			view.Chart = template.HTML(report.Curve(points).SVG())
			view.Scaled = g.Proposal != nil && !points[0].Proved
		}
		if g.Proposal != nil {
			s.describeProposal(c, &view)
		}
		views = append(views, view)
	}
	return render(s, c, "proposal", views)
}

func sizeRows(g *line.Glass) (rows []sizeRow) {
	proposed := cmp.Or(g.Proposal, &store.Proposal{}).Sizes
	sizes := slices.Concat(g.Sizes, proposed, g.Pinned)
	slices.SortFunc(sizes, glass.Size.Compare)
	for _, size := range slices.Compact(sizes) {
		rows = append(rows, sizeRow{
			size, slices.Contains(g.Sizes, size), slices.Contains(proposed, size), slices.Contains(g.Pinned, size), slices.Contains(g.Settings.Keep, size),
		})
	}
	return rows
}

func (s *server) describeProposal(c *call, view *sizesView) {
	const moves, drawings = 8, 3
	p := view.Type.Proposal
	if used := p.ActiveWaste + p.Panes; used > 0 {
		view.ActivePercent = 100 * p.ActiveWaste / used
	}
	// What a planner reads is not replaced as the page follows the line, so it is asked for once.
	if !c.following() {
		s.WorkOutProposal(c.Context(), view.Name)
	}
	effect, known := view.Type.Effect()
	if !known {
		return
	}
	view.Effect = &effect
	view.Moves = effect.Moves[:min(len(effect.Moves), moves)]
	for _, queued := range effect.New[:min(len(effect.New), drawings)] {
		view.Drawings = append(view.Drawings, s.drawing(c.state, queued, "", cardFont))
	}
}
