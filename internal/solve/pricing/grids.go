package pricing

import (
	"cmp"
	"math"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

const (
	// mostGrids is how many grids a pattern has where the orders on a sheet are not
	// limited. More gain little that the staged recursion does not find sooner.
	mostGrids = 4
	// mostCounts is how many numbers of columns, and of rows, are tried for one item.
	mostCounts = 12
	// usualSteps is the room that a stair begins with.
	usualSteps = 64
)

// grid is panes of one item in columns and rows. Its width runs along the axis on
// which the strips follow one another.
type grid struct {
	width, length       int32
	item, columns, rows int32
	pane                layout.Size
	value               float64
}

// strip runs from edge to edge of a sheet, and holds a grid and maybe a narrower one.
type strip struct {
	step
	lead, filler int32 // grids; the filler is -1 for none
}

// step is something that takes up some room, and is worth more than any that takes less.
type step struct {
	size  int32
	id    int32
	value float64
	loose bool // its size has a minimum break to spare, so it takes up any rest
}

// stair is steps by rising size and value.
type stair []step

// above returns the index of the first step that is larger than size.
func (s stair) above(size int32) int {
	low, high := 0, len(s)
	for low < high {
		if middle := int(uint(low+high) / 2); s[middle].size > size {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// add adds a step unless one that is no larger is worth as much.
func (s *stair) add(more step) { s.addAt(s.above(more.size), more) }

// addAt is add, given the index of the first step that is larger. It reports whether it added.
func (s *stair) addAt(from int, more step) bool {
	steps := *s
	if from > 0 && steps[from-1].value >= more.value {
		return false
	}
	to := from
	for to < len(steps) && steps[to].value <= more.value {
		to++
	}
	if from > 0 && steps[from-1].size == more.size {
		from--
	}
	// This is slices.Replace, whose generality took a tenth of a schedule's time.
	end := len(steps)
	if to == from {
		steps = append(steps, more)
	}
	if to != from+1 {
		steps = steps[:from+1+copy(steps[from+1:], steps[to:end])]
	}
	steps[from] = more
	*s = steps
	return true
}

// best returns the best step that leaves of room nothing, or at least gap.
func (s stair) best(room, gap int32) (step, bool) {
	for i := s.above(room) - 1; i >= 0; i-- {
		if rest := room - s[i].size; rest == 0 || rest >= gap || s[i].loose {
			return s[i], true
		}
	}
	return step{}, false
}

// gridder is the memory of Grids.
type gridder struct {
	Request
	axis   layout.Axis
	gap    int32 // the least rest that can be left at a sheet's far edge
	grids  []grid
	strips [][]strip // by sheet
	rows   []row
	best   []Pattern // by item
	work   int
}

// row is a strip, and the row of strips before it; -1 for none.
type row struct{ strip, before int32 }

// Grids returns, for each item, the pattern led by it that pays best, if any pays.
// Such a pattern is strips side by side, each a grid of one item
// with perhaps a grid of another at its end, and it has no more grids than the job allows
// orders on a sheet.
//
// Those are most of the patterns that pay when orders are few on a sheet. They are found
// in time about linear in the items, by keeping only the grids, strips and rows of strips
// that no smaller one is worth as much as. One for each item fills a whole basis, so the
// relaxation needs tens of rounds where it would take thousands with the best pattern alone.
func (p *Pricer) Grids(r Request, budget lp.Budget) []Pattern {
	g := &p.gridder
	g.Request = r
	g.gap = 0
	if r.Trim == 0 {
		g.gap = int32(r.MinBreak)
	}
	g.best = make([]Pattern, len(r.Items))
	g.strips = slices.Grow(g.strips[:0], len(r.Sheets))[:len(r.Sheets)]
	for _, g.axis = range []layout.Axis{layout.X, layout.Y} {
		g.work = 0
		g.listGrids()
		g.listStrips()
		for sheet := range r.Sheets {
			g.fillSheet(sheet)
		}
		if !budget(g.work) {
			break
		}
	}
	return slices.DeleteFunc(g.best, func(found Pattern) bool { return found.Block == nil })
}

func (g *gridder) listGrids() {
	var room layout.Size
	for sheet, cost := range g.Costs {
		if own := g.Sheets[sheet].Room; !math.IsInf(cost, 1) {
			room = layout.Size{max(room[0], own[0]), max(room[1], own[1])}
		}
	}
	g.grids = g.grids[:0]
	along, across := g.axis, g.axis.Other()
	for i := range g.items() {
		item := g.Items[i]
		for _, pane := range item.Ways() {
			if g.Values[i] <= 0 || !pane.Within(room) || min(pane[0], pane[1]) < g.MinBreak {
				continue
			}
			// Of a small pane's many grids, an even sample is enough.
			mostColumns := min(int(room[along]/pane[along]), item.Demand)
			for columns := mostColumns; columns > 0; columns -= 1 + (mostColumns-1)/mostCounts {
				mostRows := min(int(room[across]/pane[across]), item.Demand/columns)
				for rows := mostRows; rows > 0; rows -= 1 + (mostRows-1)/mostCounts {
					g.grids = append(g.grids, grid{
						int32(columns) * int32(pane[along]), int32(rows) * int32(pane[across]),
						int32(i), int32(columns), int32(rows), pane, g.Values[i] * float64(columns*rows),
					})
				}
			}
		}
	}
	slices.SortFunc(g.grids, func(a, b grid) int { return int(a.width - b.width) })
	g.work += 150 * len(g.grids)
}

// listStrips gives each grid its best filler, on each sheet. A filler that is a sliver
// narrower than the grid makes a loose strip.
func (g *gridder) listStrips() {
	for sheet := range g.strips {
		g.strips[sheet] = g.strips[sheet][:0]
	}
	narrower, equal, near := make(stair, 0, usualSteps), make(stair, 0, usualSteps), make(stair, 0, usualSteps)
	sliver := max(int32(g.MinBreak), 1)
	add := func(s *stair, id int) {
		if filler := &g.grids[id]; g.Rules.Stages != 2 || filler.columns == 1 {
			s.add(step{size: filler.length, id: int32(id), value: filler.value})
		}
	}
	next := 0 // the first grid that is not among the narrower
	for from, to := 0, 0; from < len(g.grids); from = to {
		width := g.grids[from].width
		for ; g.grids[next].width <= width-sliver; next++ {
			add(&narrower, next)
		}
		equal = equal[:0]
		for ; to < len(g.grids) && g.grids[to].width == width; to++ {
			add(&equal, to)
			if sliver > 1 {
				add(&near, to)
			}
		}
		for lead := from; lead < to; lead++ {
			g.lead(int32(lead), narrower, equal, near)
		}
	}
}

func (g *gridder) lead(id int32, narrower, equal, near stair) {
	lead := &g.grids[id]
	pairs := g.MaxOrders != 1 && (g.Rules.Stages != 2 || lead.columns == 1)
	var filler, looser step
	filled := int32(-1) // the rest that those are for; sheets often have one side alike
	for sheet, cost := range g.Costs {
		room := g.Sheets[sheet].Room
		rest := int32(room[g.axis.Other()]) - lead.length
		if rest < 0 || int32(room[g.axis]) < lead.width || math.IsInf(cost, 1) {
			continue
		}
		g.work += 60
		add := func(width int32, filler step, loose bool) {
			g.strips[sheet] = append(g.strips[sheet], strip{step{size: width, value: lead.value + filler.value, loose: loose}, id, filler.id})
		}
		full := rest < int32(lead.pane[g.axis.Other()])+g.gap || int(lead.columns*(lead.rows+1)) > g.Items[lead.item].Demand
		if full && (rest == 0 || rest >= g.gap) {
			add(lead.width, step{id: -1}, false)
		}
		if !pairs {
			continue
		}
		if rest != filled {
			filled = rest
			filler, _ = narrower.best(rest, g.gap)
			looser, _ = near.best(rest, g.gap)
			if other, _ := equal.best(rest, g.gap); other.value > filler.value {
				filler = other
			}
		}
		if filler.value > 0 {
			add(lead.width, filler, false)
		}
		if looser.value > filler.value {
			add(lead.width+int32(g.MinBreak), looser, true)
		}
	}
}

// fillSheet completes each strip with the best row of others, and keeps each item's best pattern.
func (g *gridder) fillSheet(sheet int) {
	strips, width := g.strips[sheet], int32(g.Sheets[sheet].Room[g.axis])
	most := min(cmp.Or(g.MaxOrders, mostGrids), mostGrids+1)
	// No pattern pays that has lost more, against the best strip all across, than that one gains.
	rate := 0.0
	for _, s := range strips {
		rate = max(rate, s.value/float64(s.size))
	}
	slack := rate*float64(width) - g.Costs[sheet]
	hopeless := func(s step) bool { return rate*float64(s.size)-s.value > slack }
	g.work += 10 * len(strips)
	strips = slices.DeleteFunc(strips, func(s strip) bool { return hopeless(s.step) })
	for i := range strips {
		strips[i].id = int32(i)
	}
	rows := g.listRows(strips, width, most-1, hopeless)
	type choice struct {
		strip, row int32
		value      float64
	}
	chosen := make([]choice, len(g.Items))
	for _, s := range strips {
		gap := g.gap
		if s.loose {
			gap = 0
		}
		others, fits := rows[most-s.grids()].best(width-s.size, gap)
		if c := &chosen[g.grids[s.lead].item]; fits && s.value+others.value > c.value {
			*c = choice{s.id, others.id, s.value + others.value}
		}
	}
	g.work += 30*len(strips) + 2*len(chosen)
	for item, c := range chosen {
		// A racked sheet can cost less than nothing, and a value of 0 is no pattern.
		if old := g.best[item]; c.value <= max(g.Costs[sheet], 0) || old.Block != nil && c.value*g.Costs[old.Sheet] <= old.Value*g.Costs[sheet] {
			continue
		}
		block := g.block(strips[c.strip])
		for at := c.row; at >= 0; at = g.rows[at].before {
			block = g.Join(g.axis, block, g.block(strips[g.rows[at].strip]))
		}
		g.work += 800
		if g.Fits(block.Shape, g.Sheets[sheet].Room) {
			g.best[item] = Pattern{sheet, block, c.value}
		}
	}
}

func (s strip) grids() int {
	if s.filler < 0 {
		return 1
	}
	return 2
}

// listRows returns the best rows of strips with up to 0, 1 and so on to most grids.
func (g *gridder) listRows(strips []strip, width int32, most int, hopeless func(step) bool) []stair {
	kinds := [3]stair{nil, make(stair, 0, usualSteps), make(stair, 0, usualSteps)} // by grids
	for _, s := range strips {
		kinds[s.grids()].add(s.step)
	}
	g.work += 20 * len(strips)
	g.rows = g.rows[:0]
	rows := []stair{{{id: -1}}}
	for grids := 1; grids <= most; grids++ {
		next := append(make(stair, 0, len(rows[grids-1])+usualSteps), rows[grids-1]...)
		for own := 1; own <= min(grids, 2); own++ {
			for _, before := range rows[grids-own] {
				larger := next.above(before.size) // The strips rise in size, so this only moves on.
				for _, s := range kinds[own][:kinds[own].above(width-before.size)] {
					longer := step{before.size + s.size, int32(len(g.rows)), before.value + s.value, before.loose || s.loose}
					g.work += 10
					if hopeless(longer) {
						continue
					}
					for larger < len(next) && next[larger].size <= longer.size {
						larger++
					}
					if next.addAt(larger, longer) {
						g.rows = append(g.rows, row{s.id, before.id})
						larger = max(larger-1, 0)
					}
				}
			}
		}
		rows = append(rows, next)
	}
	return rows
}

func (g *gridder) block(s strip) *layout.Block {
	along, across := g.axis, g.axis.Other()
	lead := g.grids[s.lead]
	if s.filler < 0 {
		return g.Repeat(along, g.Repeat(across, layout.Pane(int(lead.item), lead.pane), int(lead.rows)), int(lead.columns))
	}
	rows := func(of grid) *layout.Block {
		return g.Repeat(across, g.Repeat(along, layout.Pane(int(of.item), of.pane), int(of.columns)), int(of.rows))
	}
	return g.Join(across, rows(lead), rows(g.grids[s.filler]))
}
