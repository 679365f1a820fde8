// Package cutter lays panes out on blanks for cutting by hand, and holds the one
// check that every plan passes before anybody sees it.
package cutter

import (
	"maps"
	"slices"

	"linectl/glass"
)

// Rect is a piece of a blank. X runs along the blank's width.
type Rect struct {
	X    glass.Length `json:"X"`
	Y    glass.Length `json:"Y"`
	Size glass.Size   `json:"Size"`
}

// Overlaps reports whether two pieces have glass in common.
func (r Rect) Overlaps(s Rect) bool {
	return r.X < s.X+s.Size.Width && s.X < r.X+r.Size.Width && r.Y < s.Y+s.Size.Length && s.Y < r.Y+r.Size.Length
}

// Pane is one pane of an order, at its size as cut.
type Pane struct {
	Order string `json:"Order"`
	Rect
}

// Cut is one score and snap, from edge to edge of the piece in hand.
type Cut struct {
	Stage int          `json:"Stage"`
	X1    glass.Length `json:"X1"`
	Y1    glass.Length `json:"Y1"`
	X2    glass.Length `json:"X2"`
	Y2    glass.Length `json:"Y2"`
	Piece Rect         `json:"Piece"`
}

// Distance returns how far the cut is from the piece's edge nearest the origin.
func (c Cut) Distance() glass.Length { return c.X1 - c.Piece.X + c.Y1 - c.Piece.Y }

// Parts returns the two pieces that the cut leaves, the one nearer the origin first.
func (c Cut) Parts() (near, far Rect) {
	near, far = c.Piece, c.Piece
	if c.X1 == c.X2 {
		near.Size.Width = c.X1 - near.X
		far.X = c.X1
		far.Size.Width -= near.Size.Width
	} else {
		near.Size.Length = c.Y1 - near.Y
		far.Y = c.Y1
		far.Size.Length -= near.Size.Length
	}
	return near, far
}

// Pattern says how to cut up Count blanks of one size. It has no panes only where
// a sheet's defects leave room for none.
type Pattern struct {
	Blank   glass.Size `json:"Blank"`
	Count   int        `json:"Count"`
	Panes   []Pane     `json:"Panes"`
	Cuts    []Cut      `json:"Cuts"`    // in working order
	Offcuts []Rect     `json:"Offcuts"` // every piece that is no pane
}

// PaneArea returns the glass in the panes of one blank.
func (p Pattern) PaneArea() glass.Area {
	var area glass.Area
	for _, pane := range p.Panes {
		area = area.Plus(pane.Size.Area())
	}
	return area
}

// Remnants returns the offcuts worth keeping: those that hold least, either way
// round. The zero Size keeps none.
func (p Pattern) Remnants(least glass.Size) []Rect {
	return slices.DeleteFunc(slices.Clone(p.Offcuts), func(offcut Rect) bool {
		at := Rect{Size: offcut.Size}
		return least == glass.Size{} || !at.holds(Rect{Size: least}) && !at.holds(Rect{Size: least.Turned()})
	})
}

// Unplaced is the part of an order that a plan leaves out.
type Unplaced struct {
	Order    string
	Quantity int
	Reason   string
}

// LeftOver is the Reason of panes that are unplaced only because Job.Sheets are full.
const LeftOver = "it is left over when the sheets are filled"

// Plan is a way to cut a list of orders.
type Plan struct {
	Patterns []Pattern
	Unplaced []Unplaced
	// WasteBound is proved: no plan for the same job wastes less.
	WasteBound glass.Area
	// Optimal says that the waste is proved least, and so equals WasteBound.
	Optimal bool
}

// Blanks returns how many blanks of each size the plan cuts up, smallest first.
func (p Plan) Blanks() []glass.Stock {
	counts := map[glass.Size]int{}
	for _, pattern := range p.Patterns {
		counts[pattern.Blank] += pattern.Count
	}
	var blanks []glass.Stock
	for _, size := range slices.SortedFunc(maps.Keys(counts), glass.Size.Compare) {
		blanks = append(blanks, glass.Stock{Size: size, Quantity: counts[size]})
	}
	return blanks
}

// MostOpen returns the most orders that are begun and unfinished at once, when the
// patterns are cut as listed. Those on the sheet in hand count.
func (p Plan) MostOpen() (most int) {
	last := map[string]int{}
	for i, pattern := range p.Patterns {
		for _, pane := range pattern.Panes {
			last[pane.Order] = i
		}
	}
	for _, missing := range p.Unplaced {
		last[missing.Order] = len(p.Patterns)
	}
	open := map[string]bool{}
	for i, pattern := range p.Patterns {
		for _, pane := range pattern.Panes {
			open[pane.Order] = true
		}
		most = max(most, len(open))
		for _, pane := range pattern.Panes {
			if last[pane.Order] == i {
				delete(open, pane.Order)
			}
		}
	}
	return most
}

// BlankArea returns the glass that the plan cuts up.
func (p Plan) BlankArea() glass.Area {
	return p.sum(func(pattern Pattern) glass.Area { return pattern.Blank.Area() })
}

// PaneArea returns the glass that ends up in panes.
func (p Plan) PaneArea() glass.Area { return p.sum(Pattern.PaneArea) }

// WasteArea returns the glass that ends up in offcuts, remnants included.
func (p Plan) WasteArea() glass.Area { return p.BlankArea().Minus(p.PaneArea()) }

// WastePercent returns the waste as a share of the blanks.
func (p Plan) WastePercent() float64 { return p.WasteArea().Percent(p.BlankArea()) }

func (p Plan) sum(each func(Pattern) glass.Area) glass.Area {
	var area glass.Area
	for _, pattern := range p.Patterns {
		area = area.Plus(each(pattern).Times(int64(pattern.Count)))
	}
	return area
}
