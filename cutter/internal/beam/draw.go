package beam

import (
	"slices"

	"linectl/internal/solve/layout"
)

// part is a piece of glass: a pane, waste, or parts side by side.
type part struct {
	box
	item    int32 // of a pane
	isPane  bool
	parts   []part // those that hold panes, in their order; the gaps are waste
	stacked bool   // they lie one above the other
}

// sheets returns a plan's sheets.
func (s *search) sheets(p plan) []Sheet {
	var steps []*step
	for at := p.last; at != nil && at.sheet.number > 0; at = at.before {
		steps = append(steps, at)
	}
	slices.Reverse(steps)
	next := slices.Clone(s.starts)
	var sheets []Sheet
	for len(steps) > 0 {
		on := steps[0].sheet
		whole := part{box: box{right: on.width, top: on.height}}
		for ; len(steps) > 0 && steps[0].sheet == on; steps = steps[1:] {
			if steps[0].row.count > 0 {
				whole.addRow(steps[0].strip, s.rowOf(steps[0], next))
			}
		}
		d := drafter{turned: on.turned, automatic: s.job.XYZ != nil}
		d.cutUp(whole, 0, false)
		sheets = append(sheets, Sheet{on.stock, d.Drawing})
	}
	return sheets
}

// rowOf lays a step's row again, and takes its panes off the stacks.
func (s *search) rowOf(st *step, next []int32) part {
	var pieces []piece
	var panes [][]part
	for _, m := range st.row.moves[:st.row.count] {
		p := s.panes[next[m.stack()]]
		next[m.stack()]++
		if m&onTop == 0 {
			pieces = append(pieces, piece{width: p.sides[m.way()]})
			panes = append(panes, nil)
		}
		last := len(pieces) - 1
		under := pieces[last].height
		pieces[last].height += p.sides[1-m.way()]
		panes[last] = append(panes[last], part{box: box{bottom: under, top: pieces[last].height}, item: p.item, isPane: true})
	}
	spots := make([]spot, len(pieces))
	st.sheet.lay(pieces, &st.strip, st.row.bottom, st.row.top, spots)
	row := part{box: box{bottom: st.row.bottom, top: st.row.top}}
	for i, at := range spots {
		right := at.left + pieces[i].width
		for j, pane := range panes[i] {
			panes[i][j].box = box{at.left, at.bottom + pane.bottom, right, at.bottom + pane.top}
		}
		row.parts = append(row.parts, part{box: box{at.left, row.bottom, right, row.top}, parts: panes[i], stacked: true})
	}
	return row
}

// addRow puts a row into its strip, which it may begin or widen.
func (p *part) addRow(s strip, row part) {
	if len(p.parts) == 0 || p.parts[len(p.parts)-1].left != s.left {
		p.parts = append(p.parts, part{box: box{left: s.left, top: p.top}, stacked: true})
	}
	own := &p.parts[len(p.parts)-1]
	own.right = s.right
	own.parts = append(own.parts, row)
	for i := range own.parts {
		own.parts[i].left, own.parts[i].right = own.left, own.right
	}
}

// drafter lists cuts so that each part is cut up before the next comes off.
type drafter struct {
	layout.Drawing
	turned, automatic bool
}

// cutUp takes a part that a stage's cuts have freed, which ran across if it is stacked.
func (d *drafter) cutUp(p part, stage int, stacked bool) {
	if p.isPane {
		d.Panes = append(d.Panes, layout.Placed{Rect: d.rect(p.box), Item: int(p.item)})
		return
	}
	rest := p.box
	// snap takes off the glass up to a place, unless that is all of it. A cutter counts
	// no stage for a cut that only takes off waste; an automatic table does.
	snap := func(at length, partsPanes bool) box {
		near, far := rest, rest
		axis := layout.X
		if p.stacked {
			near.top, far.bottom, axis = at, at, layout.Y
		} else {
			near.right, far.left = at, at
		}
		if near != rest {
			if (partsPanes || d.automatic) && (stage == 0 || stacked != p.stacked) {
				stage, stacked = d.nextStage(stage, p.stacked), p.stacked
			}
			if d.turned {
				axis = axis.Other()
			}
			d.Cuts = append(d.Cuts, layout.Cut{Piece: d.rect(rest), Axis: axis, Distance: d.rect(near).Size[axis], Stage: max(stage, 1)})
		}
		rest = far
		return near
	}
	for i, inner := range p.parts {
		from, to, begins := inner.left, inner.right, rest.left
		if p.stacked {
			from, to, begins = inner.bottom, inner.top, rest.bottom
		}
		if from > begins {
			d.Offcuts = append(d.Offcuts, d.rect(snap(from, false)))
		}
		snap(to, i+1 < len(p.parts))
		d.cutUp(inner, stage, stacked)
	}
	if rest.left < rest.right && rest.bottom < rest.top {
		d.Offcuts = append(d.Offcuts, d.rect(rest))
	}
}

func (d *drafter) nextStage(stage int, stacked bool) int {
	if d.automatic && stage == 0 && stacked { // The sheet is one X strip.
		return 2
	}
	return stage + 1
}

func (d *drafter) rect(b box) layout.Rect {
	at := layout.Size{layout.Length(b.left), layout.Length(b.bottom)}
	size := layout.Size{layout.Length(b.right - b.left), layout.Length(b.top - b.bottom)}
	if d.turned {
		return layout.Rect{At: layout.Size{at[1], at[0]}, Size: layout.Size{size[1], size[0]}}
	}
	return layout.Rect{At: at, Size: size}
}
