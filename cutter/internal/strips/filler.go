package strips

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

// filler fills one sheet with three-stage strips: a strip is a stack of rows, and a
// row is panes of about one height, side by side.
type filler struct {
	*layout.Job
	values []float64
	random *rand.Rand
	budget lp.Budget
	ways   [2][]way // by the axis of the strips' width: tallest first
	left   []int    // by item: the demand, less what is on the sheet in hand
	taken  []int    // by item: scratch
	rows   []row
	order  []int // the items, largest first
}

// way is a pane as it lies in a strip.
type way struct {
	item          int
	width, height layout.Length
	value         float64
}

const mostInRow = 6

type row struct {
	panes        [mostInRow]int32 // among the ways
	count        int
	height       layout.Length
	value, yield float64
}

func newFiller(job *layout.Job, values []float64, random *rand.Rand, budget lp.Budget) *filler {
	f := &filler{Job: job, values: values, random: random, budget: budget, left: make([]int, len(values)), taken: make([]int, len(values))}
	for axis := range f.ways {
		for i, item := range job.Items {
			for _, size := range item.Ways() {
				f.ways[axis] = append(f.ways[axis], way{i, size[axis], size[1-axis], values[i]})
			}
		}
		slices.SortStableFunc(f.ways[axis], func(a, b way) int { return cmp.Compare(b.height, a.height) })
	}
	for i := range job.Items {
		f.order = append(f.order, i)
	}
	slices.SortStableFunc(f.order, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	f.dropSpent()
	return f
}

func (f *filler) dropSpent() {
	for axis := range f.ways {
		f.ways[axis] = slices.DeleteFunc(f.ways[axis], func(w way) bool { return f.Items[w.item].Demand == 0 })
	}
	f.order = slices.DeleteFunc(f.order, func(i int) bool { return f.Items[i].Demand == 0 })
}

// sheet lays strips along axis. For each it tries some widths, and takes the strip
// that is worth most for the glass it uses up.
func (f *filler) sheet(room layout.Size, axis layout.Axis) *layout.Block {
	for i, item := range f.Items {
		f.left[i] = item.Demand
	}
	ways := f.ways[axis]
	length := room[axis.Other()]
	var block *layout.Block
	for rest := room[axis]; len(ways) > 0 && f.budget(0); {
		var best []row
		var used layout.Length
		most := 0.0
		for _, width := range f.widths(ways, rest, length) {
			rows, value := f.strip(ways, width, length)
			if yield := value / f.charge(width, rest, ways); yield > most {
				best = rows
				used = width
				most = yield
			}
		}
		if best == nil {
			break
		}
		block = f.Join(axis, block, f.commit(best, ways, axis))
		rest -= used
	}
	if block != nil && !f.Fits(block.Shape, room) {
		return nil
	}
	f.budget(15 * len(f.order))
	return f.Fill(block, room, f.order)
}

// charge counts against a strip the part of the sheet beyond it that is likely lost:
// all of it if hardly any pane is so narrow, and next to none if many are.
func (f *filler) charge(width, rest layout.Length, ways []way) float64 {
	rest -= width
	widest := layout.Length(0)
	narrow := 0
	for _, w := range ways {
		if w.width <= rest && f.left[w.item] > 0 {
			widest = max(widest, w.width)
			if narrow > 20 {
				return float64(width)
			}
			narrow++
		}
	}
	return float64(width) + float64(rest-widest)*0.5 + float64(rest)/float64(1+narrow*narrow)*0.5
}

// widths draws the widths of panes that still fit, more often the valuable ones,
// and adds all that is left of the sheet.
func (f *filler) widths(ways []way, rest, length layout.Length) []layout.Length {
	widths := []layout.Length{rest}
	for tries := 0; tries < 200 && len(widths) <= widthsEach; tries++ {
		w := ways[f.random.IntN(len(ways))]
		other := ways[f.random.IntN(len(ways))]
		if other.value > w.value && other.width <= rest {
			w = other
		}
		if w.width < rest && w.height <= length && f.left[w.item] > 0 && f.Breakable(rest-w.width) && !slices.Contains(widths, w.width) {
			widths = append(widths, w.width)
		}
	}
	return widths
}

// strip returns the best stack of rows that it finds for one width, and its value.
func (f *filler) strip(ways []way, width, length layout.Length) ([]row, float64) {
	f.rows = f.rows[:0]
	for i, w := range ways {
		if w.width <= width && w.height <= length && f.left[w.item] > 0 {
			if r := f.row(ways, i, width); r.count > 0 {
				f.rows = append(f.rows, r)
			}
		}
	}
	f.budget(5*len(ways) + 110*len(f.rows) + 20_000)
	// Sorting only the better rows saves most of the time.
	if keep := 4 * rowsEach; len(f.rows) > 2*keep {
		var sample [32]float64
		for i := range sample {
			sample[i] = f.rows[i*len(f.rows)/len(sample)].yield
		}
		slices.Sort(sample[:])
		floor := sample[len(sample)-2-len(sample)*keep/len(f.rows)]
		f.rows = slices.DeleteFunc(f.rows, func(r row) bool { return r.yield < floor })
	}
	slices.SortFunc(f.rows, func(a, b row) int { return cmp.Or(cmp.Compare(b.yield, a.yield), int(a.panes[0]-b.panes[0])) })
	return stack(f.disjoint(ways, length), length, f.Rules)
}

// row starts a row with the i-th way, and adds the best of the next lower ones while any fits.
func (f *filler) row(ways []way, i int, width layout.Length) row {
	lead := ways[i]
	r := row{panes: [mostInRow]int32{int32(i)}, count: 1, height: lead.height, value: lead.value}
	rest := width - lead.width
	f.taken[lead.item]++
	for near := ways[i:min(i+partners, len(ways))]; f.Stages != 2 && r.count < mostInRow && rest > 0; {
		best := -1
		for j, w := range near {
			if w.width <= rest && (best < 0 || w.value > near[best].value) && f.taken[w.item] < f.left[w.item] &&
				f.Breakable(rest-w.width) && f.Breakable(r.height-w.height) {
				best = j
			}
		}
		if best < 0 {
			break
		}
		w := near[best]
		r.panes[r.count] = int32(i + best)
		r.count++
		r.value += w.value
		rest -= w.width
		f.taken[w.item]++
	}
	for _, p := range r.panes[:r.count] {
		f.taken[ways[p].item] = 0
	}
	r.yield = r.value / float64(r.height)
	if !f.Breakable(rest) {
		r.count = 0
	}
	return r
}

// disjoint returns the best rows that can all be cut together, as often as they can.
func (f *filler) disjoint(ways []way, length layout.Length) []row {
	var rows []row
	var total layout.Length
	for _, r := range f.rows {
		for copies := length / r.height; copies > 0 && (len(rows) < rowsEach || total < 2*length); copies-- {
			short := false
			for _, p := range r.panes[:r.count] {
				f.taken[ways[p].item]++
				short = short || f.taken[ways[p].item] > f.left[ways[p].item]
			}
			if short {
				for _, p := range r.panes[:r.count] {
					f.taken[ways[p].item]--
				}
				break
			}
			rows = append(rows, r)
			total += r.height
		}
	}
	for _, r := range rows {
		for _, p := range r.panes[:r.count] {
			f.taken[ways[p].item] = 0
		}
	}
	return rows
}

// stack solves the knapsack of rows, given by falling yield, by a branch and bound
// that gives up after some steps.
func stack(rows []row, length layout.Length, rules layout.Rules) (best []row, most float64) {
	var chosen, kept []int
	steps := 3000
	var try func(from int, rest layout.Length, value float64)
	try = func(from int, rest layout.Length, value float64) {
		if value > most && rules.Breakable(rest) {
			kept = append(kept[:0], chosen...)
			most = value
		}
		for i := from; i < len(rows) && steps > 0 && value+rows[i].yield*float64(rest) > most; i++ {
			steps--
			if rows[i].height <= rest && (i == from || rows[i].panes != rows[i-1].panes) {
				chosen = append(chosen, i)
				try(i+1, rest-rows[i].height, value+rows[i].value)
				chosen = chosen[:len(chosen)-1]
			}
		}
	}
	try(0, length, 0)
	for _, i := range kept {
		best = append(best, rows[i])
	}
	return best, most
}

func (f *filler) commit(rows []row, ways []way, axis layout.Axis) (strip *layout.Block) {
	for _, r := range rows {
		var block *layout.Block
		for _, p := range r.panes[:r.count] {
			var size layout.Size
			size[axis], size[axis.Other()] = ways[p].width, ways[p].height
			block = f.Join(axis, block, layout.Pane(ways[p].item, size))
			f.left[ways[p].item]--
		}
		strip = f.Join(axis.Other(), strip, block)
	}
	return strip
}
