package beam

import (
	"cmp"
	"slices"

	"linectl/internal/solve/layout"
)

// length is a layout.Length in half the room.
type length int32

func area(width, height length) float64 { return float64(width) * float64(height) }

// box is a rectangle on a board. X strips follow each other from the left, and rows from the bottom.
type box struct {
	left, bottom, right, top length
}

func (b box) meets(c box) bool {
	return b.left < c.right && c.left < b.right && b.bottom < c.top && c.bottom < b.top
}

// rules are the job's, in the terms of strips, rows and pieces.
type rules struct {
	minBreak, trim                   length
	leastWidth, mostWidth, leastHigh length // of a strip, and of a row
	oneRow, onePiece, pairs          bool   // what the stages allow
	maxOrders, openOrders            int32
}

func rulesOf(job *Job) rules {
	const stagesForPairs = 4
	r := rules{
		minBreak: length(job.MinBreak), trim: length(job.Trim), mostWidth: Longest,
		maxOrders: int32(cmp.Or(min(job.MaxOrders, MostPanes), MostPanes)), openOrders: int32(cmp.Or(min(job.OpenOrders, MostPanes), MostPanes)),
	}
	if strips := job.XYZ; strips != nil {
		r.leastWidth = length(min(strips.LeastX, Longest))
		r.mostWidth = length(min(strips.MostX, Longest))
		r.leastHigh = length(min(strips.LeastY, Longest))
		r.pairs = true
		return r
	}
	r.oneRow = job.Stages == 1
	r.onePiece = job.Stages == 1 || job.Stages == 2
	r.pairs = job.Stages == 0 || job.Stages >= stagesForPairs
	return r
}

// board is a sheet as it lies on the table. A cutter may turn it, so that the first cuts run across.
type board struct {
	*rules
	stock         int
	turned        bool
	width, height length
	defects       []box // the lowest top first
}

// boardsOf returns each way to lay each stock that can have some defects.
func boardsOf(job *Job, r *rules, defects []layout.Rect) []*board {
	var boards []*board
	for stock, sheet := range job.Sheets {
		size := layout.Size{sheet.Room[layout.X] + 2*job.Trim, sheet.Room[layout.Y] + 2*job.Trim}
		beyond := func(d layout.Rect) bool {
			return d.At[layout.X]+d.Size[layout.X] > size[layout.X] || d.At[layout.Y]+d.Size[layout.Y] > size[layout.Y]
		}
		if slices.ContainsFunc(defects, beyond) {
			continue
		}
		for _, x := range []layout.Axis{layout.X, layout.Y} {
			if x == layout.Y && job.XYZ != nil {
				break
			}
			y := x.Other()
			b := &board{rules: r, stock: stock, turned: x == layout.Y, width: length(size[x]), height: length(size[y])}
			for _, d := range defects {
				b.defects = append(b.defects, box{length(d.At[x]), length(d.At[y]), length(d.At[x] + d.Size[x]), length(d.At[y] + d.Size[y])})
			}
			slices.SortStableFunc(b.defects, func(p, q box) int { return cmp.Compare(p.top, q.top) })
			boards = append(boards, b)
		}
	}
	return boards
}

// hit returns a defect that a pane would overlap, or that a cut would cross: a cut is a box with no breadth.
func (b *board) hit(by box) (box, bool) {
	for _, defect := range b.defects {
		if defect.meets(by) {
			return defect, true
		}
	}
	return box{}, false
}

func (b *board) clear(of box) bool {
	_, hit := b.hit(of)
	return !hit
}

// breaks reports whether waste can be as thin as a gap.
func (r *rules) breaks(gap length) bool { return gap == 0 || gap >= r.minBreak }

// ends are where the parts of a strip or a row end. The cut beyond them all must leave
// each part no waste, or enough to break off.
type ends struct {
	far    length
	ragged bool // some part ends a sliver short of far
}

func (r *rules) with(e ends, end length) ends {
	switch {
	case end > e.far:
		return ends{end, e.far > 0 && end-e.far < r.minBreak}
	case !r.breaks(e.far - end):
		e.ragged = true
	}
	return e
}

// cutFrom returns the first cut from least on that suits some ends, and leaves no
// sliver before the sheet's edge. If there is none, it is beyond that edge.
func (r *rules) cutFrom(least length, e ends, edge length) length {
	cut := e.far
	if least > e.far || e.ragged {
		cut = max(least, e.far+r.minBreak)
	}
	if cut < edge && edge-cut < r.minBreak {
		cut = max(edge, e.far+r.minBreak)
	}
	return cut
}

// strip is an X strip that may take more rows, and grow wider for them.
type strip struct {
	left, right length
	top         length // of its last row
	limit       length // right may go no further, or some cut between its rows would cross a defect
	ends        ends
}

// stripAt returns an empty strip.
func (b *board) stripAt(left length) strip {
	return strip{left: left, right: left, limit: min(left+b.mostWidth, b.width)}
}

// withRow returns a strip with one more row, whose last piece ends at end.
func (b *board) withRow(s strip, bottom, top, end length) (strip, bool) {
	least := s.left + b.leastWidth
	if bottom == 0 && top == b.height { // One pane is the strip, which is not cut further.
		least = s.left
		s.limit = b.width
	}
	for _, d := range b.defects {
		if d.right > s.left && (d.bottom < top && top < d.top || d.bottom < bottom && bottom < d.top) {
			s.limit = min(s.limit, d.left)
		}
	}
	s.top = top
	s.ends = b.with(s.ends, end)
	for {
		s.right = b.cutFrom(least, s.ends, b.width)
		defect, crossed := b.hit(box{s.right, 0, s.right, b.height})
		if !crossed {
			return s, s.right <= s.limit
		}
		least = defect.right
	}
}
