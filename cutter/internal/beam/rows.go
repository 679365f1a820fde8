package beam

import "math"

// partial is a row so far.
type partial struct {
	end     length
	heights ends
	rigid   bool // it has a pair, so that it can be no higher
	worth   float64
	count   uint16
	orders  tally
}

// tally counts the orders on a sheet, and those that are open there.
type tally struct {
	onSheet, open int32
}

// addRows offers every row that is worth trying on top of a strip.
//
// Stacks are independent, so any row can be sorted to have each stack's panes together, and
// the highest first. Only those rows are made; dodge tries other orders where they matter.
func (w *worker) addRows(s strip) {
	b := w.board
	w.strip = s
	w.bottom = max(s.top, b.trim)
	w.listChoices(b.width-b.trim-s.left, b.height-b.trim-w.bottom)
	w.base = w.sheet.before + area(s.left, b.height) - w.front.gained()
	for i := range w.choices {
		w.tries = w.rowTries
		w.take(partial{end: s.left, orders: w.orders}, w.choices[i], i+1)
	}
}

// take adds a piece to a row, offers that, and goes on with the choices from one on.
func (w *worker) take(r partial, c choice, from int) {
	b := w.board
	w.work += pieceWork
	if !w.lengthen(&r, &c) {
		return
	}
	// The waste beside the row may yet be filled, but not that within it.
	right := max(r.end, w.strip.right)
	top := w.bottom + r.heights.far
	beside := area(right-r.end, r.heights.far)
	slack := w.slackOf(right, top, r.worth)
	if slack+beside < 0 {
		return
	}
	moves := c.moves[:1]
	if c.pair {
		moves = c.moves[:]
	}
	r.count += uint16(len(moves))
	for _, m := range moves {
		r.orders = w.counted(r.orders, m.stack())
		w.next[m.stack()]++
	}
	if r.count <= longestRow && r.orders.onSheet <= b.maxOrders && r.orders.open <= b.openOrders {
		w.pieces = append(w.pieces, c.piece)
		if slack >= 0 {
			risk := float64(b.height)*w.end.risk(b.width-right) + float64(right-w.strip.left)*w.top.risk(b.height-top)
			w.place(r, slack+w.caution-risk)
		}
		if !b.onePiece && r.end+w.shortest <= w.strip.limit {
			w.extend(r, moves, from, slack+beside)
		}
		w.pieces = w.pieces[:len(w.pieces)-1]
	}
	for _, m := range moves {
		w.next[m.stack()]--
	}
}

// lengthen adds a piece to a row's outline, and reports whether it fits.
func (w *worker) lengthen(r *partial, c *choice) bool {
	b := w.board
	r.end += c.width
	r.worth += c.worth
	wholeStrip := c.height == b.height && r.count == 0 // It is not cut further, so it has no limit.
	if r.end > b.width-b.trim || r.end > w.strip.limit && !wholeStrip {
		return false
	}
	// A pair has had its one cut, so it must be just as high as the row.
	if r.rigid && c.height > r.heights.far || c.pair && c.height < r.heights.far {
		return false
	}
	r.heights = b.with(r.heights, c.height)
	r.rigid = r.rigid || c.pair
	return !r.rigid || !r.heights.ragged
}

// slackOf returns how much more a row may waste and still be kept, if it takes the strip to a corner.
func (w *worker) slackOf(right, top length, worth float64) float64 {
	b := w.board
	width := right - w.strip.left
	ahead := float64(b.height)*w.end.sure(b.width-right) + float64(width)*w.top.sure(b.height-top)
	guess := w.base + area(width, top) - worth + ahead
	used := w.sheet.before + area(w.strip.left, b.height) + area(width, top)
	return w.barAt(used) - guess - w.caution
}

// counted returns a tally with the next pane of a stack.
func (w *worker) counted(t tally, stack int) tally {
	i := w.next[stack]
	if w.panes[i].first {
		t.open++
	}
	if w.panes[i].first || i == w.sheet.next[stack] {
		t.onSheet++
	}
	return t
}

// extend goes on with the stack of the last pane, or with one that the row does not have yet.
func (w *worker) extend(r partial, last []move, from int, slack float64) {
	room := min(w.strip.limit, w.board.width-w.board.trim) - r.end
	if w.thorough {
		w.extendByAny(r, room)
		return
	}
	var successors [4]choice
	for _, c := range w.successors(successors[:0], last[len(last)-1].stack(), room) {
		w.tries--
		c.follows = true
		if w.tries > -longestRow { // A row of one stack is always tried to its end.
			w.take(r, c, from)
		}
	}
	for i := from; i < len(w.choices) && w.tries > 0; i++ {
		c := &w.choices[i]
		under := r.heights.far - c.height
		if area(w.shortest, under) > slack {
			return
		}
		w.work += stackWork
		if c.width > room || area(c.width, under) > slack || w.taken(c.moves[0]) || c.pair && w.taken(c.moves[1]) {
			continue
		}
		w.tries--
		w.take(r, *c, i+1)
	}
}

// successors appends the pieces that a stack's last pane has made way for.
func (w *worker) successors(list []choice, stack int, room length) []choice {
	height := w.board.height - w.board.trim - w.bottom
	list = w.choicesOf(list, stack, room, height)
	for lane := w.lanes[stack].first; lane < w.lanes[stack].end; lane++ {
		// The other lanes at the row's first sequence are among its choices already.
		if lane != stack && w.panes[w.next[lane]].sequence > w.leastAtStart(lane) {
			list = w.choicesOf(list, lane, room, height)
		}
	}
	return list
}

// leastAtStart returns the sequence that a stack's lanes had reached when the row was begun.
func (w *worker) leastAtStart(stack int) int {
	least := math.MaxInt
	for _, i := range w.node.next[w.lanes[stack].first:w.lanes[stack].end] {
		least = min(least, w.panes[i].sequence)
	}
	return least
}

// extendByAny goes on with every piece that can come next, in any order.
func (w *worker) extendByAny(r partial, room length) {
	height := w.board.height - w.board.trim - w.bottom
	var list []choice
	for stack := range w.next {
		list = w.choicesOf(list, stack, room, height)
	}
	for _, c := range w.withPairs(list, height) {
		c.follows = true
		w.take(r, c, 0)
	}
}

func (w *worker) taken(m move) bool { return w.next[m.stack()] != w.node.next[m.stack()] }

// place offers the row in hand, which may waste as much as slack more.
func (w *worker) place(r partial, slack float64) {
	b, s := w.board, &w.strip
	w.partial = r
	w.slack = slack
	top := b.rowTop(r.heights, w.bottom, 0)
	if slack < 0 || top > b.height {
		return
	}
	whole := w.bottom == 0 && top == b.height
	if whole || !b.clear(box{s.left, w.bottom, max(r.end, s.right), top}) || w.thorough {
		w.dodge(w.pieces, r.heights)
	} else if !r.rigid || top == w.bottom+r.heights.far {
		w.offerRow(w.pieces, w.bottom, top, r.end)
	}
}

// hopeless reports whether the row in hand cannot afford to be some way higher.
func (w *worker) hopeless(higher length) bool {
	return area(max(w.partial.end, w.strip.right)-w.strip.left, higher) > w.slack
}
