// Package beam lays panes out in the order in which they come off the table, around
// defects and with each stack in its order.
//
// A sheet is cut into X strips, a strip into rows, and a row into pieces, each with one
// pane or two. A partial plan is a front: the panes so far, and the glass that they have
// used up. A pass sweeps over the glass, keeps the most promising fronts at each place on
// it, and extends each by every row that is worth trying.
//
// The idea is from Libralesso and Fontan, "An anytime tree search algorithm for the 2018
// ROADEF/EURO challenge glass cutting problem" (2021). It departs from theirs in four ways.
// A step is a whole row, not a pane, so half-made rows take no room in the beam, and
// defects are dealt with once, for the few rows that are good without them. Fronts compete
// with those that have used as much glass, not as many panes. The guide adds the waste
// that a front has ahead of it. And a pass sets its width by the time that is left.
package beam

import "linectl/internal/solve/layout"

// Limits that keep a front small.
const (
	MostPanes  = 100_000
	MostStacks = 1 << stackBits
	// Longest is the limit of a sheet's side, so that sums of a few lengths cannot overflow.
	Longest = 1 << 29
)

// Job is panes to cut, and what from.
type Job struct {
	// Job has the items, the sheets and the rules. An item is one order.
	layout.Job
	// Stacks has every item once, each stack's by rising Sequence. Equals may come off in any order.
	Stacks   [][]int
	Sequence []int // by item
	// Defects are by a sheet's place in the order of use, from 0.
	Defects map[int][]layout.Rect
	// XYZ, if not nil, asks for the cuts of an automatic table.
	XYZ *Strips
	// OpenOrders, if not 0, is the most items that are begun and unfinished on any sheet.
	OpenOrders int
	// More says that the panes which Limit leaves over are cut later, so that the awkward ones should go first.
	More bool
}

// Strips limits the strips that are cut further.
type Strips struct {
	LeastX, MostX, LeastY layout.Length
}

// Sheet is one sheet of a plan. It has no panes if its defects left room for none.
type Sheet struct {
	Stock int // its index in Job.Sheets
	layout.Drawing
}

// Fits reports whether an item comes out of some sheet that has no defects.
func (j *Job) Fits(item int) bool {
	if j.XYZ == nil {
		return true // As layout.Job promises.
	}
	r := rulesOf(j)
	for _, b := range boardsOf(j, &r, nil) {
		for _, way := range j.Items[item].Ways() {
			p := piece{width: length(way[layout.X]), height: length(way[layout.Y])}
			s := b.stripAt(b.trim)
			top := b.rowTop(ends{far: p.height}, b.trim, 0)
			end, laid := b.lay([]piece{p}, &s, b.trim, top, make([]spot, 1))
			if _, fits := b.withRow(s, b.trim, top, end); laid && fits && top <= b.height && b.trim+p.height <= b.height-b.trim {
				return true
			}
		}
	}
	return false
}
