package beam

import (
	"math"
	"slices"
	"time"
)

// worker extends fronts. It shares nothing that it writes, so that a pass can be repeated.
type worker struct {
	*pass
	buckets []bucket
	best    plan
	work    time.Duration
	sieve   sieve

	// The front in hand.
	front   *front
	node    *node
	sheet   *sheet
	board   *board
	orders  tally
	next    []int32 // as in node, with the row in hand
	sure    bool    // it must get some successor, however poor
	premium float64 // what a new sheet costs beyond its glass
	// The slope of the imbalance, by a stack's area and by a pane's.
	perRest, perPane float64

	// The row in hand.
	strip   strip
	bottom  length
	base    float64 // the guess, but for the strip and the row
	pieces  []piece
	partial partial
	slack   float64
	tries   int

	// Room to work in.
	heads             []int
	choices, unsorted []choice
	ranks             []uint64
	before, latest    []int32
	twice             [2 * longestRow]piece
	spots             [longestRow]spot
}

// expand offers all that can follow a front. With sure, that is at least one front, if there is any.
func (w *worker) expand(f *front, sure bool) {
	w.sure = sure
	w.work += frontWork
	w.keep(f)
	if w.node.count == 0 {
		return
	}
	if w.best.end != finished {
		w.giveUp()
	}
	switch f.phase {
	case inStrip:
		w.addRows(f.strip)
		w.close(afterStrip)
	case afterStrip:
		w.addStrips(f.strip.right)
		w.close(afterSheet)
	case afterSheet:
		w.addSheets()
	}
}

// keep makes a front the node in hand.
func (w *worker) keep(f *front) {
	n := &node{step: f.from.step, next: f.from.next, left: f.from.left}
	if f.row.count > 0 || n.step == nil || n.step.sheet != f.sheet {
		n.step = &step{n.step, f.sheet, f.strip, f.row}
		n.next = slices.Clone(n.next)
	}
	for _, m := range f.row.moves[:f.row.count] {
		n.left = n.without(&w.panes[n.next[m.stack()]])
		n.next[m.stack()]++
	}
	w.front = f
	w.node = n
	w.sheet = f.sheet
	w.board = f.sheet.board
	w.orders = f.orders
	w.next = append(w.next[:0], n.next...)
	w.perRest = w.balance / n.area
	w.perPane = w.perRest * n.squares / n.area
}

// giveUp notes the node as a plan that leaves panes out.
func (w *worker) giveUp() {
	f := w.front
	s := score{end: outOfStock, loss: w.node.area, cost: f.sheet.cost}
	if f.sheet.number == w.job.Limit && w.job.Limit > 0 {
		s.end = atLimit
		s.loss = f.sheet.before + area(w.board.width, w.board.height) - f.gained()
		s.loss = math.Round(s.loss) // Or the order of adding would decide between equals.
	}
	s.used = f.sheet.before + area(f.strip.right, w.board.height)
	if s.less(w.best.score) {
		w.best = plan{s, w.node.step}
	}
}

// addStrips begins a strip at a cut, or beyond a defect.
func (w *worker) addStrips(cut length) {
	b := w.board
	first := max(cut, b.trim)
	if b.clear(box{first, 0, first, b.height}) {
		w.addRows(b.stripAt(first))
	}
	skipTo := func(left length) {
		if left <= first {
			return
		}
		left = max(left, cut+b.minBreak)
		skipped := area(left-cut, b.height)
		worthIt := (skipped < w.mostSkipped || w.sure) && w.front.guess-w.front.ahead+skipped < w.barAt(w.sheet.before+area(left, b.height))
		if worthIt && left+w.shortest <= b.width && b.clear(box{left, 0, left, b.height}) {
			w.addRows(b.stripAt(left))
		}
	}
	for _, defect := range b.defects {
		skipTo(defect.right)
		if w.thorough { // The widest strip then ends beyond it.
			skipTo(defect.right - b.mostWidth)
		}
	}
}

// addSheets begins each sheet that can be next.
func (w *worker) addSheets() {
	last := w.front.sheet
	if last.number == w.job.Limit && w.job.Limit > 0 {
		return
	}
	w.orders = tally{}
	for _, i := range w.next {
		if !w.panes[i].first {
			w.orders.open++
		}
	}
	for _, b := range w.boards(last.number) {
		stock := w.job.Sheets[b.stock]
		s := &sheet{board: b, number: last.number + 1, before: w.front.used(), cost: last.cost + stock.Cost, used: slices.Clone(last.used), next: w.node.next}
		s.used[b.stock]++
		if s.used[b.stock] > stock.Count || w.bound.end == finished && s.cost > w.bound.cost {
			continue
		}
		s.likeness = w.likenessOf(s)
		w.sheet, w.board = s, b
		w.premium = w.premiumOf(b)
		w.addStrips(0)
		if len(b.defects) > 0 && !b.turned {
			w.close(afterSheet)
		}
	}
	w.premium = 0
}

// close offers the node with the rest of its strip or sheet as waste.
func (w *worker) close(to phase) {
	f := front{from: w.node, sheet: w.sheet, key: w.front.key, orders: w.orders, phase: to}
	if w.sheet == w.front.sheet {
		f.strip = w.front.strip
	}
	waste := f.used() - w.front.used()
	if waste < w.mostSkipped || w.sure {
		w.offer(&f, waste)
	}
}

// offerRow offers the node with the row in hand, and reports whether the strip takes it.
func (w *worker) offerRow(pieces []piece, bottom, top, end length) bool {
	w.work += offerWork
	b := w.board
	s, fits := b.withRow(w.strip, bottom, top, end)
	if !fits {
		return false
	}
	f := front{from: w.node, sheet: w.sheet, key: w.front.key, strip: s, row: row{bottom: bottom, top: top}, orders: w.partial.orders}
	rest := w.node.left
	worth := 0.0
	for _, p := range pieces {
		f.row.moves[f.row.count] = p.moves[0]
		f.row.count++
		if p.pair {
			f.row.moves[f.row.count] = p.moves[1]
			f.row.count++
		}
	}
	for _, m := range f.row.moves[:f.row.count] {
		w.next[m.stack()]--
		p := &w.panes[w.next[m.stack()]]
		f.key += p.key
		worth += w.worth[w.next[m.stack()]]
		rest = rest.without(p)
	}
	for _, m := range f.row.moves[:f.row.count] {
		w.next[m.stack()]++
	}
	if rest.count == 0 {
		done := score{cost: w.sheet.cost, used: w.sheet.before + area(s.right, b.height)}
		// On as many sheets of other sizes, fewer panes may waste less.
		if w.sheet.number == w.job.Limit && !w.job.More && len(w.job.Sheets) > 1 {
			done.end = atLimit
			done.loss = math.Round(w.sheet.before + area(b.width, b.height) - w.area)
		}
		if done.less(w.best.score) {
			w.best = plan{done, &step{w.node.step, w.sheet, s, f.row}}
		}
		return true
	}
	if b.oneRow || top+w.shortest > b.height-b.trim {
		f.phase = afterStrip
	}
	w.offer(&f, f.used()-w.front.used()-worth+w.imbalance(rest)-w.imbalance(w.node.left))
	return true
}

// offer puts a front into its bucket if it is good enough. It has cost so much more than the one in hand.
func (w *worker) offer(f *front, more float64) {
	b := f.sheet.board
	used := f.used()
	if f.phase == afterStrip && f.strip.right+w.shortest > b.width-b.trim {
		f.phase = afterSheet
		more += f.used() - used
		used = f.used()
	}
	f.ahead = w.wasteAhead(f)
	f.guess = w.front.guess - w.front.ahead + w.premium + more + f.ahead
	into := w.bucketAt(used)
	if f.guess < into.bar {
		w.work += offerWork
		into.add(f, w.width/len(w.workers)+1, &w.sieve)
	}
}

func (w *worker) bucketAt(used float64) *bucket {
	return &w.buckets[max(int(used*w.perArea), w.at+1)&(len(w.buckets)-1)]
}

// barAt returns the guess that a front must beat, if it has used so much glass.
func (w *worker) barAt(used float64) float64 {
	if w.sure {
		return w.bucketAt(used).bar - w.premium
	}
	return min(w.bucketAt(used).bar, w.ceiling) - w.premium
}
