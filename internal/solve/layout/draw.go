package layout

import (
	"cmp"
	"slices"
)

// Rect is a piece of a sheet.
type Rect struct {
	At, Size Size
}

// Placed is a pane where it lies.
type Placed struct {
	Rect
	Item int
}

// Cut splits a piece in two, Distance along Axis from the piece's near edge.
type Cut struct {
	Piece    Rect
	Axis     Axis
	Distance Length
	Stage    int
}

// Drawing is a block laid on a sheet, with its cuts in working order.
type Drawing struct {
	Panes   []Placed
	Cuts    []Cut
	Offcuts []Rect
}

// Draw lays b on a sheet that it fits, with this much room inside the trim.
//
// The cutter breaks the piece in hand into all of its strips, then takes up each
// strip in turn. Strips go from deepest to shallowest, and neighbours of equal
// depth lose their waste in one cut, which gathers it in one corner.
func (r Rules) Draw(b *Block, room Size) Drawing {
	d := drafter{Rules: r}
	sheet := Rect{Size: Size{room[X] + 2*r.Trim, room[Y] + 2*r.Trim}}
	if r.Trim > 0 {
		for _, axis := range []Axis{X, Y} {
			var trim Rect
			trim, sheet = d.cut(sheet, axis, r.Trim, 1)
			d.Offcuts = append(d.Offcuts, trim)
		}
	}
	d.lay(b, sheet, 0)
	return d.Drawing
}

type drafter struct {
	Rules
	Drawing
}

func (d *drafter) cut(piece Rect, axis Axis, distance Length, stage int) (near, far Rect) {
	d.Cuts = append(d.Cuts, Cut{piece, axis, distance, max(stage, 1)})
	near, far = piece, piece
	near.Size[axis] = distance
	far.At[axis] += distance
	far.Size[axis] -= distance
	return near, far
}

// spare returns how much of piece can come off beyond s as waste.
func (d *drafter) spare(s Shape, piece Rect, axis Axis) Length {
	if rest := piece.Size[axis] - d.Padded(s, axis); d.Breakable(rest) {
		return rest
	}
	return 0
}

func (d *drafter) shed(s Shape, piece Rect, axis Axis, stage int) Rect {
	spare := d.spare(s, piece, axis)
	if spare == 0 {
		return piece
	}
	piece, waste := d.cut(piece, axis, piece.Size[axis]-spare, stage)
	d.Offcuts = append(d.Offcuts, waste)
	return piece
}

// square takes the waste off both sides of b, the larger offcut first. Waste
// that only follows the last strip is left for that strip's own cut.
func (d *drafter) square(b *Block, piece Rect, stage int) Rect {
	along := b.Axis
	across := b.Axis.Other()
	beyond := Size{d.spare(b.Shape, piece, along), piece.Size[across]}.Area()
	beside := Size{d.spare(b.Shape, piece, across), piece.Size[along]}.Area()
	if beside > 0 && beyond > beside {
		piece = d.shed(b.Shape, piece, along, stage)
	}
	return d.shed(b.Shape, piece, across, stage)
}

func (d *drafter) lay(b *Block, piece Rect, stage int) {
	piece = d.square(b, piece, stage)
	if b.A == nil {
		d.Panes = append(d.Panes, Placed{d.shed(b.Shape, piece, b.Axis, stage), b.Item})
		return
	}
	d.strips(b.Axis, d.groups(b), piece, stage+1)
}

// groups returns b's strips in cutting order, those of one depth joined.
func (d *drafter) groups(b *Block) []*Block {
	across := b.Axis.Other()
	parts := b.Parts(b.Axis, nil)
	slices.SortStableFunc(parts, func(p, q *Block) int {
		return cmp.Or(cmp.Compare(q.Size[across], p.Size[across]), cmp.Compare(q.Size[b.Axis], p.Size[b.Axis]))
	})
	// Only a loose strip can take up a rest that is too thin to break off.
	if i := slices.IndexFunc(parts, func(p *Block) bool { return p.Loose[b.Axis] }); i >= 0 {
		loose := parts[i]
		return append(slices.Delete(parts, i, i+1), loose)
	}
	groups := parts[:0]
	for _, part := range parts {
		last := len(groups) - 1
		if last >= 0 && part.Size[across] < b.Size[across] && part.Size[across] == groups[last].Size[across] {
			groups[last] = d.Join(b.Axis, groups[last], part)
		} else {
			groups = append(groups, part)
		}
	}
	return groups
}

func (d *drafter) strips(axis Axis, parts []*Block, rest Rect, stage int) {
	pieces := make([]Rect, len(parts))
	last := len(parts) - 1
	for i, part := range parts[:last] {
		pieces[i], rest = d.cut(rest, axis, d.Padded(part.Shape, axis), stage)
	}
	pieces[last] = d.shed(parts[last].Shape, rest, axis, stage)
	for i, part := range parts {
		if part.A != nil && part.Axis == axis { // A group is still of this stage.
			d.strips(axis, part.Parts(axis, nil), d.square(part, pieces[i], stage), stage)
		} else {
			d.lay(part, pieces[i], stage)
		}
	}
}
