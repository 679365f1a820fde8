package beam

import "slices"

// piece is the glass between two Z cuts: a pane, or two of one width.
type piece struct {
	width, height length
	pair          bool
	moves         [2]move
	// follows says that it has a stack in common with a piece before it, so that it cannot go first.
	follows bool
}

// spot is where a piece's panes lie.
type spot struct {
	left, bottom length
}

// lay puts each piece of a row as far left as the defects allow. A pane that is lower than
// the row lies at its bottom, or above a defect at its top. It returns where the row ends.
func (b *board) lay(pieces []piece, s *strip, bottom, top length, spots []spot) (end length, fits bool) {
	if bottom == 0 && top == b.height && (len(pieces) > 1 || pieces[0].pair || pieces[0].height < top) {
		return 0, false // With no Y cut, these would be X strips.
	}
	end = s.left
	for i, p := range pieces {
		if p.pair && p.height != top-bottom {
			return 0, false
		}
		spots[i] = b.spotFor(p, end, bottom, top)
		end = spots[i].left + p.width
	}
	return end, end <= b.width-b.trim
}

func (b *board) spotFor(p piece, from, bottom, top length) spot {
	for left := from; ; {
		right := left + p.width
		next := left
		if defect, crossed := b.hit(box{left, bottom, left, top}); crossed {
			next = defect.right
		} else if defect, crossed := b.hit(box{right, bottom, right, top}); crossed {
			next = defect.right - p.width
		} else if defect, covered := b.hit(box{left, bottom, right, bottom + p.height}); covered {
			next = defect.right
			if above, covered := b.hit(box{left, top - p.height, right, top}); covered {
				next = min(next, above.right)
			} else if top <= b.height-b.trim {
				return spot{left, top - p.height}
			}
		}
		if next == left {
			return spot{left, bottom}
		}
		left = max(next, from+b.minBreak)
	}
}

// rowTop returns the first top from least on for a row whose pieces end at heights above its bottom.
func (b *board) rowTop(heights ends, bottom, least length) length {
	heights.far += bottom
	return b.cutFrom(max(least, bottom+b.leastHigh), heights, b.height)
}

// dodge offers a row that meets a defect in each way that avoids it: with waste before a
// piece, under or over its panes, or under the whole row, and with another piece first.
func (w *worker) dodge(pieces []piece, heights ends) {
	b := w.board
	if w.tryTops(pieces, heights, w.bottom) && !w.thorough {
		return
	}
	// try reports that there is no need to go higher.
	try := func(bottom length) bool {
		bottom = max(bottom, w.strip.top+b.minBreak)
		if bottom+heights.far > b.height-b.trim || w.hopeless(bottom-w.bottom) {
			return true
		}
		return bottom > w.bottom && w.tryTops(pieces, heights, bottom) && !w.thorough
	}
	for _, defect := range b.defects {
		if !w.isAhead(defect, w.bottom) {
			continue
		}
		if under := defect.top - heights.far; under > w.bottom && (defect.bottom < w.bottom+heights.far || w.thorough) {
			try(under) // The cut above the row then clears it.
		}
		if try(defect.top) {
			break
		}
	}
	try(b.height - b.trim - heights.far)
}

func (w *worker) isAhead(defect box, bottom length) bool {
	return defect.top > bottom && defect.right > w.strip.left && defect.left < w.strip.limit
}

// tryTops reports whether the row fits from a bottom with no waste for defects.
func (w *worker) tryTops(pieces []piece, heights ends, bottom length) bool {
	b := w.board
	lowest := b.rowTop(heights, bottom, 0)
	if w.tryOrders(pieces, bottom, lowest) && !w.thorough {
		return true
	}
	for _, defect := range b.defects {
		if !w.isAhead(defect, bottom) || defect.bottom >= lowest && !w.thorough {
			continue
		}
		if defect.top > lowest {
			w.tryOrders(pieces, bottom, b.rowTop(heights, bottom, defect.top))
		}
		for _, p := range pieces {
			if raised := defect.top + p.height; raised > lowest && !w.hopeless(raised-lowest) {
				w.tryOrders(pieces, bottom, b.rowTop(heights, bottom, raised))
			}
		}
	}
	return false
}

// tryOrders offers the row between two cuts, begun at whichever piece makes it shortest.
// It reports whether there is no waste between its pieces then.
func (w *worker) tryOrders(pieces []piece, bottom, top length) bool {
	if top > w.board.height {
		return false
	}
	tight := w.strip.left
	for _, p := range pieces {
		tight += p.width
	}
	twice := append(append(w.twice[:0], pieces...), pieces...)
	var best []piece
	shortest := length(Longest + 1)
	firsts := len(pieces)
	if slices.ContainsFunc(pieces, w.waited) {
		firsts = 1
	}
	for first := 0; first < firsts && shortest > tight; first++ {
		if pieces[first].follows {
			continue
		}
		w.work += layWork
		order := twice[first : first+len(pieces)]
		if end, fits := w.board.lay(order, &w.strip, bottom, top, w.spots[:]); fits && end < shortest {
			best, shortest = order, end
		}
	}
	return best != nil && w.offerRow(best, bottom, top, shortest) && shortest == tight
}

// waited reports whether a piece may have had to wait for any piece before it, in another lane.
func (w *worker) waited(p piece) bool {
	tied := w.lanes[p.moves[0].stack()].tied() || p.pair && w.lanes[p.moves[1].stack()].tied()
	return tied && (p.follows || p.pair)
}
