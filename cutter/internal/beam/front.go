package beam

import "linectl/internal/solve/layout"

// phase is what a front may take next.
type phase uint8

const (
	inStrip phase = iota
	afterStrip
	afterSheet
)

// front is a partial plan: a node, and one more row or none.
type front struct {
	from   *node
	sheet  *sheet
	guess  float64 // the guide's figure: lower is better
	ahead  float64 // the part of guess that is for the waste still to come on this sheet
	key    uint64  // of its panes
	strip  strip
	row    row
	orders tally
	phase  phase
}

// used returns the glass behind a front.
func (f *front) used() float64 {
	b, s := f.sheet.board, &f.strip
	switch f.phase {
	case inStrip:
		return f.sheet.before + area(s.left, b.height) + area(s.right-s.left, s.top)
	case afterStrip:
		return f.sheet.before + area(s.right, b.height)
	}
	return f.sheet.before + area(b.width, b.height)
}

// gained returns what the guide credits a front with: its panes' worth, less its premiums
// and imbalance. A guess is always used − gained + ahead.
func (f *front) gained() float64 { return f.used() + f.ahead - f.guess }

// likeness is equal for fronts with the same panes and the same outline, of which only one need be kept.
func (f *front) likeness() uint64 {
	const mix = 0x9e3779b97f4a7c15
	like := f.key + f.sheet.likeness + uint64(f.phase)
	if f.phase != afterSheet {
		like = (like*mix+uint64(f.strip.right))*mix + uint64(f.orders.onSheet)
	}
	if f.phase == inStrip {
		like = ((like*mix+uint64(f.strip.left))*mix+uint64(f.strip.top))*mix + uint64(f.strip.limit)
		like = like*mix + uint64(f.strip.ends.far)
		if f.strip.ends.ragged {
			like++
		}
	}
	return like * mix
}

// node is a front that has been kept.
type node struct {
	step *step
	next []int32 // each stack's next pane
	left
}

// left is the panes that are still to be placed.
type left struct {
	count   int
	area    float64
	squares float64 // of each stack's area
}

func (l left) without(p *pane) left {
	return left{l.count - 1, l.area - p.area, l.squares - p.area*(2*p.rest-p.area)}
}

// step is what a plan needs of a node, once the search has moved on.
type step struct {
	before *step
	sheet  *sheet
	strip  strip
	row    row
}

// sheet is a board that some fronts have begun.
type sheet struct {
	*board
	number   int         // from 1
	before   float64     // the glass of earlier sheets
	cost     layout.Cost // theirs and its own
	used     []int       // of each stock, with itself
	next     []int32     // each stack's next pane when it was begun
	likeness uint64
}

// ending is why a plan has no more sheets, the best first.
type ending uint8

const (
	finished ending = iota
	atLimit
	outOfStock
	unplanned
)

// score ranks plans; lower is better.
type score struct {
	end  ending
	loss float64 // of an unfinished plan
	cost layout.Cost
	used float64 // glass, up to the last X cut
}

func (s score) less(t score) bool {
	switch {
	case s.end != t.end:
		return s.end < t.end
	case s.loss != t.loss:
		return s.loss < t.loss
	case s.cost != t.cost:
		return s.cost < t.cost
	}
	return s.used < t.used
}

// plan is the last step of a plan, and its score.
type plan struct {
	score
	last *step
}

// noPlan is worse than any.
func noPlan() plan { return plan{score: score{end: unplanned}} }
