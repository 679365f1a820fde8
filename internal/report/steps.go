package report

import (
	"fmt"
	"slices"

	"linectl/cutter"
	"linectl/glass"
)

// Step is a cut in words.
type Step struct {
	Number                int
	Piece, Distance, Edge string
	Frees                 []Kind // the panes that come off with it
	// The piece in hand and the cut, as paths in the drawing.
	PiecePath, CutPath string
}

// Steps returns the cuts in working order.
func (d Drawing) Steps() []Step {
	kinds := d.Kinds()
	_, index := kindsOf(d.Pattern)
	panes := make(map[cutter.Rect]string, len(d.Panes))
	for _, pane := range d.Panes {
		panes[pane.Rect] = pane.Order
	}
	steps := make([]Step, len(d.Cuts))
	for i, cut := range d.Cuts {
		step := Step{Number: i + 1, Piece: d.SizeText(cut.Piece.Size), Distance: d.lengthText(cut.Distance()), Edge: "top"}
		step.PiecePath = d.box(cut.Piece).outline()
		step.CutPath = d.line(cut).diagonal()
		if cut.X1 == cut.X2 {
			step.Edge = "left"
		}
		near, far := cut.Parts()
		for _, part := range []cutter.Rect{near, far} {
			order, isPane := panes[part]
			if !isPane {
				continue
			}
			if slices.ContainsFunc(step.Frees, func(k Kind) bool { return k.Order == order }) {
				step.Frees[0].Count++
				continue
			}
			kind := kinds[index[order]]
			kind.Count = 1
			step.Frees = append(step.Frees, kind)
		}
		steps[i] = step
	}
	return steps
}

// Outline returns the blank's edge, as a path in the drawing.
func (d Drawing) Outline() string { return d.box(cutter.Rect{Size: d.Blank}).outline() }

func (d Drawing) line(cut cutter.Cut) box {
	return d.box(cutter.Rect{X: cut.X1, Y: cut.Y1, Size: glass.Size{Width: cut.X2 - cut.X1, Length: cut.Y2 - cut.Y1}})
}

func (b box) outline() string {
	return fmt.Sprintf("M%.1f %.1fh%.1fv%.1fh%.1fz", b.x, b.y, b.w, b.h, -b.w)
}

func (b box) diagonal() string { return fmt.Sprintf("M%.1f %.1fl%.1f %.1f", b.x, b.y, b.w, b.h) }

func (c *canvas) cuts() {
	for _, cut := range c.Cuts {
		c.Line(`<path d="%s" stroke="#111" stroke-width="2"/>`, c.line(cut).diagonal())
	}
	for i := 0; i < len(c.Cuts) && c.Numbered; i++ {
		c.number(c.line(c.Cuts[i]), i+1)
	}
}
