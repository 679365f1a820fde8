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
	Turns    int // how often the direction has changed on the way to this cut, waste cuts included
}

// Line returns the score, as a rectangle with no breadth.
func (c Cut) Line() Rect {
	line := c.Piece
	line.At[c.Axis] += c.Distance
	line.Size[c.Axis] = 0
	return line
}

// Drawing is a block laid on a sheet, with its cuts in working order.
type Drawing struct {
	Panes   []Placed
	Cuts    []Cut
	Offcuts []Rect
}

// worthATurn is the share of a sheet's side, as a divisor, from which the waste beside
// all strips is worth turning the glass for, so as to keep it in one piece.
const worthATurn = 8

// Draw lays b on a sheet that it fits, with this much room inside the trim.
//
// The cutter breaks the piece in hand into all of its strips, then takes up each
// strip in turn. Strips go from deepest to shallowest, which gathers the waste in one
// corner. Waste comes off along with the strips beside it, so that it costs no turn
// of the glass; only a pane's last edge needs one of its own. A table of one or two
// stages makes all cuts of a stage before it turns the glass.
func (r Rules) Draw(b *Block, room Size) Drawing {
	d := drafter{Rules: r}
	sheet := piece{Rect: Rect{Size: Size{room[X] + 2*r.Trim, room[Y] + 2*r.Trim}}, lead: Size{r.Trim, r.Trim}}
	along := b.Axis
	below, beside := Size{room[X], room[Y] - b.Size[Y]}, Size{room[X] - b.Size[X], room[Y]}
	if b.A == nil && below.Area() > beside.Area() {
		along = Y
	}
	across := along.Other()
	fewStages := r.Stages == 1 || r.Stages == 2
	large := d.spare(b.Shape, sheet, across) >= room[across]/worthATurn
	if r.Trim > 0 || b.A != nil && large && (!fewStages || int(b.Stages) < r.Stages) {
		sheet = d.shed(b.Shape, d.trim(b.Shape, sheet, across), across)
	} else {
		sheet.axis = along
	}
	d.lay(b, sheet)
	if fewStages {
		slices.SortStableFunc(d.Cuts, func(a, b Cut) int { return a.Turns - b.Turns })
	}
	return d.Drawing
}

type drafter struct {
	Rules
	Drawing
}

// piece is glass on the table.
type piece struct {
	Rect
	lead         Size // the near trims that are still on it
	axis         Axis // of the last cut
	stage, turns int
}

func (d *drafter) cut(p piece, axis Axis, distance Length) (near, far piece) {
	if axis != p.axis && len(d.Cuts) > 0 {
		p.turns++
	}
	p.axis = axis
	d.Cuts = append(d.Cuts, Cut{p.Rect, axis, distance, max(p.stage, 1), p.turns})
	near, far = p, p
	near.Size[axis] = distance
	far.At[axis] += distance
	far.Size[axis] -= distance
	far.lead[axis] = 0
	return near, far
}

// trim takes off a near trim, unless s needs it to take up a sliver.
func (d *drafter) trim(s Shape, p piece, axis Axis) piece {
	if p.lead[axis] == 0 || s.Size[axis] > p.Size[axis]-2*d.Trim {
		return p
	}
	waste, p := d.cut(p, axis, p.lead[axis])
	d.Offcuts = append(d.Offcuts, waste.Rect)
	return p
}

// spare returns how much of a piece can come off beyond s as waste.
func (d *drafter) spare(s Shape, p piece, axis Axis) Length {
	if rest := p.Size[axis] - d.Padded(s, axis); p.lead[axis] == 0 && d.Breakable(rest) {
		return rest
	}
	return 0
}

func (d *drafter) shed(s Shape, p piece, axis Axis) piece {
	spare := d.spare(s, p, axis)
	if spare == 0 {
		return p
	}
	p, waste := d.cut(p, axis, p.Size[axis]-spare)
	d.Offcuts = append(d.Offcuts, waste.Rect)
	return p
}

func (d *drafter) lay(b *Block, p piece) {
	if b.A == nil {
		for _, axis := range []Axis{p.axis, p.axis.Other()} {
			p = d.shed(b.Shape, d.trim(b.Shape, p, axis), axis)
		}
		d.Panes = append(d.Panes, Placed{p.Rect, b.Item})
		return
	}
	axis := b.Axis
	rest := d.trim(b.Shape, d.trim(b.Shape, p, axis.Other()), axis)
	rest.stage++
	leans := rest.lead[axis] > 0
	parts := strips(b, leans)
	pieces := make([]piece, len(parts))
	last := len(parts) - 1
	for i, part := range parts[:last] {
		distance := d.Padded(part.Shape, axis)
		if i == 0 && leans {
			distance = rest.lead[axis] + part.Size[axis]
		}
		pieces[i], rest = d.cut(rest, axis, distance)
	}
	pieces[last] = d.shed(parts[last].Shape, rest, axis)
	for i, part := range parts {
		if i == 0 && leans {
			d.layMirrored(part, pieces[i], axis)
		} else {
			d.lay(part, pieces[i])
		}
	}
}

// strips returns b's strips in cutting order. Only a loose strip can take up a rest that
// is too thin to break off, so one goes last, and with leans another goes first.
func strips(b *Block, leans bool) []*Block {
	across := b.Axis.Other()
	parts := b.Parts(b.Axis, nil)
	slices.SortStableFunc(parts, func(p, q *Block) int {
		return cmp.Or(cmp.Compare(q.Size[across], p.Size[across]), cmp.Compare(q.Size[b.Axis], p.Size[b.Axis]))
	})
	takeLoose := func() []*Block {
		i := slices.IndexFunc(parts, func(p *Block) bool { return p.Loose[b.Axis] })
		if i < 0 {
			return nil
		}
		loose := parts[i]
		parts = slices.Delete(parts, i, i+1)
		return []*Block{loose}
	}
	var first []*Block
	last := takeLoose()
	if leans {
		first = takeLoose()
	}
	return slices.Concat(first, parts, last)
}

// layMirrored lays b against the far side of a piece, so that its slivers come off with the near trim.
func (d *drafter) layMirrored(b *Block, p piece, axis Axis) {
	panes, cuts, offcuts := len(d.Panes), len(d.Cuts), len(d.Offcuts)
	p.lead[axis] = 0
	d.lay(b, p)
	mirror := func(r *Rect) { r.At[axis] = 2*p.At[axis] + p.Size[axis] - r.At[axis] - r.Size[axis] }
	for i := range d.Panes[panes:] {
		mirror(&d.Panes[panes+i].Rect)
	}
	for i := range d.Offcuts[offcuts:] {
		mirror(&d.Offcuts[offcuts+i])
	}
	for i := range d.Cuts[cuts:] {
		cut := &d.Cuts[cuts+i]
		mirror(&cut.Piece)
		if cut.Axis == axis {
			cut.Distance = cut.Piece.Size[axis] - cut.Distance
		}
	}
}
