// Package touch is the method of J. Touch's "Flat Glass Cutting": put the largest
// pane on the smallest stock that holds it, and fill each offcut with the largest
// pane that fits, recursively. It also gives the default method its first plan.
//
// It departs from the paper in obeying the table's rules, and in cutting a pattern
// as often as the quantities allow, which is what the paper's loop would come to.
package touch

import (
	"cmp"
	"slices"
	"sort"

	"linectl/internal/solve/layout"
)

// Sort is one of the paper's four meanings of "largest".
type Sort string

// The sorts.
const (
	Long        Sort = "long"        // by the longer side, then the shorter
	Area        Sort = "area"        // by area
	Four        Sort = "four"        // large and oblong, large, small and oblong, small
	Coefficient Sort = "coefficient" // the mean of oblongness and largeness
)

// Variant is one of the paper's 32 programs, or one with its suggestions added.
type Variant struct {
	First, Fill Sort
	// Backup is the yield, in percent, below which the next larger stock is tried.
	Backup int
	// EveryStock takes the stock with the best yield for its cost.
	EveryStock bool
	// EverySplit tries each pane both ways round and with either cut first, and
	// takes the way that the plain method then fills best.
	EverySplit bool
}

type planner struct {
	*layout.Job
	Variant
	proceed func() bool
	fill    []int // the items that are still wanted, in the order of Variant.Fill
	placed  []int // the items on the sheet in hand, a pane each
	held    []int // by item
	orders  int
}

// Plan cuts as much of job as the stock allows. Once proceed returns false, it
// stops looking ahead.
func Plan(job *layout.Job, v Variant, proceed func() bool) layout.Solution {
	rest, _ := job.Less(nil)
	p := planner{Job: rest, Variant: v, proceed: proceed, fill: sorted(job.Items, v.Fill), held: make([]int, len(job.Items))}
	stock := make([]int, len(job.Sheets))
	for s := range stock {
		stock[s] = s
	}
	slices.SortStableFunc(stock, func(a, b int) int { return longer(job.Sheets[a].Room, job.Sheets[b].Room) })
	var solution layout.Solution
	for _, first := range sorted(job.Items, v.First) {
		for p.Items[first].Demand > 0 && (job.Limit == 0 || p.Limit > 0) {
			use := p.choose(first, stock)
			if use.Block == nil {
				break
			}
			use.Count = p.Most(use.Sheet, use.Block.Contents())
			p.Take(use)
			solution = append(solution, use)
			p.fill = slices.DeleteFunc(p.fill, func(i int) bool { return p.Items[i].Demand == 0 })
		}
	}
	return solution
}

func sides(s layout.Size) (long, short layout.Length) { return max(s[0], s[1]), min(s[0], s[1]) }

func longer(a, b layout.Size) int {
	aLong, aShort := sides(a)
	bLong, bShort := sides(b)
	return cmp.Or(cmp.Compare(aLong, bLong), cmp.Compare(aShort, bShort))
}

// sorted returns the items that are wanted, largest first.
func sorted(items []layout.Item, by Sort) []int {
	var order []int
	var largest layout.Area
	for i, item := range items {
		if item.Demand > 0 {
			order = append(order, i)
			largest = max(largest, item.Size.Area())
		}
	}
	key := func(i int) float64 {
		long, short := sides(items[i].Size)
		squareness := float64(short) / float64(long)
		share := float64(items[i].Size.Area()) / float64(largest)
		switch by {
		case Area:
			return -share
		case Coefficient:
			return (squareness + 1 - share) / 2
		case Four:
			return float64(min(int(2*squareness), 1) - 2*min(int(2*share), 1))
		}
		return 0
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(key(a), key(b)), longer(items[b].Size, items[a].Size)) })
	return order
}

// choose cuts the next sheet, from the smallest stock that holds first. If its
// yield is out of line it backs up; if all are, it misuses the smallest.
func (p *planner) choose(first int, stock []int) layout.Use {
	var best layout.Use
	for _, s := range stock {
		sheet := p.Sheets[s]
		if sheet.Count == 0 {
			continue
		}
		open := p.Trim > 0
		block := p.place(first, piece{size: sheet.Room, open: [2]bool{open, open}}, p.EverySplit)
		p.takeBack(0)
		if block == nil {
			continue
		}
		if !p.EveryStock && 100*float64(block.Panes) >= float64(p.Backup)*float64(sheet.Room.Area()) {
			return layout.Use{Sheet: s, Block: block}
		}
		if best.Block == nil || p.EveryStock && float64(block.Panes)*float64(p.Sheets[best.Sheet].Cost) > float64(best.Block.Panes)*float64(sheet.Cost) {
			best = layout.Use{Sheet: s, Block: block}
		}
	}
	return best
}

// piece is glass that is yet to be filled.
type piece struct {
	size  layout.Size
	open  [2]bool // its far edge is the trim, which takes up any sliver
	axis  layout.Axis
	stage int // of the cuts along axis that freed it
}

func (pc piece) stageAlong(axis layout.Axis) int {
	if pc.stage > 0 && axis == pc.axis {
		return pc.stage
	}
	return pc.stage + 1
}

// split returns what is left beyond a pane after a first cut along axis, and what
// is left beside it after the second.
func (pc piece) split(pane layout.Size, axis layout.Axis) (beyond, beside piece) {
	across := axis.Other()
	beyond = piece{pc.size, pc.open, axis, pc.stageAlong(axis)}
	beside = piece{pc.size, pc.open, across, beyond.stage + 1}
	beyond.size[axis] -= pane[axis]
	beside.size[axis] = pane[axis]
	beside.size[across] = pc.size[across] - pane[across]
	beside.open[axis] = false
	return beyond, beside
}

// usable returns how much of an offcut the stage limit leaves within reach of panes
// like this one: all of it, a single row, or none.
func (p *planner) usable(pc piece, pane layout.Size) layout.Area {
	switch across := pc.axis.Other(); {
	case p.Stages == 0 || pc.stage < p.Stages:
	case pc.stage == p.Stages:
		pc.size[across] = min(pc.size[across], pane[across])
	default:
		return 0
	}
	return pc.size.Area()
}

func (p *planner) holds(pc piece, pane layout.Size) bool {
	return pane.Within(pc.size) && (pc.open[0] || p.Breakable(pc.size[0]-pane[0])) && (pc.open[1] || p.Breakable(pc.size[1]-pane[1]))
}

// fillUp puts into a piece the largest pane that fits, and so on.
func (p *planner) fillUp(pc piece, lookAhead bool) *layout.Block {
	if p.usable(pc, pc.size) == 0 {
		return nil
	}
	first := 0
	if p.Variant.Fill == Area { // Those too large need not be looked at.
		first = sort.Search(len(p.fill), func(n int) bool { return p.Items[p.fill[n]].Size.Area() <= pc.size.Area() })
	}
	for _, i := range p.fill[first:] {
		item := &p.Items[i]
		if !item.Size.Within(pc.size) && (!item.Turn || !item.Size.Turned().Within(pc.size)) {
			continue
		}
		if p.held[i] < item.Demand && (p.MaxOrders == 0 || p.held[i] > 0 || p.orders < p.MaxOrders) {
			if block := p.place(i, pc, lookAhead); block != nil {
				return block
			}
		}
	}
	return nil
}

// way is how a pane lies in a piece, and which cut comes first.
type way struct {
	pane layout.Size
	axis layout.Axis
}

// place puts a pane in the corner of a piece, and fills what is left. Plainly, the
// pane's long side follows the piece's, and the first cut is the one that leaves
// the most within the stage limit, and then the largest offcut: the paper's cut type A.
func (p *planner) place(item int, pc piece, lookAhead bool) *layout.Block {
	var best way
	most := layout.Area(-1)
	lookAhead = lookAhead && p.proceed()
	for _, pane := range p.Items[item].Ways() {
		for _, axis := range []layout.Axis{layout.X, layout.Y} {
			if !p.holds(pc, pane) {
				continue
			}
			beyond, beside := pc.split(pane, axis)
			first, second := p.usable(beyond, pane), p.usable(beside, pane)
			merit := 2*(first+second) + max(first, second)
			if (pane[0] >= pane[1]) == (pc.size[0] >= pc.size[1]) {
				merit += 3 * pc.size.Area()
			}
			if before := len(p.placed); lookAhead {
				merit = p.cut(item, pc, way{pane, axis}, false).Panes
				p.takeBack(before)
			}
			if merit > most {
				best = way{pane, axis}
				most = merit
			}
		}
	}
	if most < 0 {
		return nil
	}
	return p.cut(item, pc, best, lookAhead)
}

func (p *planner) cut(item int, pc piece, w way, lookAhead bool) *layout.Block {
	p.held[item]++
	if p.held[item] == 1 {
		p.orders++
	}
	p.placed = append(p.placed, item)
	beyond, beside := pc.split(w.pane, w.axis)
	strip := p.Join(w.axis.Other(), layout.Pane(item, w.pane), p.fillUp(beside, lookAhead))
	return p.Join(w.axis, strip, p.fillUp(beyond, lookAhead))
}

// takeBack takes panes off the sheet in hand until so many are left.
func (p *planner) takeBack(left int) {
	for _, item := range p.placed[left:] {
		p.held[item]--
		if p.held[item] == 0 {
			p.orders--
		}
	}
	p.placed = p.placed[:left]
}

// Complete returns a partial solution with the rest of job cut greedily.
func Complete(job *layout.Job, partial layout.Solution) layout.Solution {
	rest, open := job.Less(partial)
	if !open {
		return partial
	}
	return slices.Concat(partial, Plan(rest, Variant{First: Area, Fill: Area, EveryStock: true}, nil))
}
