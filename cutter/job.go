package cutter

import (
	"errors"
	"fmt"
	"slices"

	"linectl/glass"
	"linectl/internal/solve/layout"
	"linectl/internal/words"
)

// Rules are what the glass and the cutting table allow.
type Rules struct {
	Trim      glass.Length `json:"Trim"`      // panes keep this far from each edge of the blank
	MinBreak  glass.Length `json:"MinBreak"`  // a cut leaves at least this much on both sides
	Grind     glass.Length `json:"Grind"`     // added to each edge of every pane
	Stages    int          `json:"Stages"`    // changes of cutting direction; 0 for any number
	MaxOrders int          `json:"MaxOrders"` // different orders on one blank; 0 for any number
	Unit      glass.Unit   `json:"Unit"`      // in which reasons give lengths; it changes no plan
}

// Job is a list of orders and what they may be cut from.
type Job struct {
	Orders []glass.Order
	Stock  []glass.Stock
	Rules  Rules
	// Sheets, if positive, asks to fill that many blanks with the least waste and
	// leave the other panes over.
	Sheets int
	// OpenOrders, if positive, is the most that Plan.MostOpen may be.
	OpenOrders int

	// With any of these three, a plan's patterns are in the order of its sheets.
	Defects []Defect
	Stacks  map[string]Stacking // by order
	XYZ     *XYZ                // nil for a manual table; it takes the place of Rules.Stages
}

// Defect is a flaw in a sheet. No pane overlaps it and no cut crosses it, but both may touch it.
type Defect struct {
	Sheet int // from 1, in the order of use
	Rect
}

// Stacking is an order's place in a stack, whose panes come off in rising sequence.
// Of the two pieces that a cut leaves, the one nearer the origin comes off first.
type Stacking struct {
	Stack    string
	Sequence int
}

// XYZ is an automatic table. Its X cuts run along the sheet's length, its Y cuts part
// the strips, its Z cuts part those, and one W cut may part each piece. Cuts that take
// off waste count like any other. Of plans with equally few sheets, the best leaves most
// beyond its last X cut.
type XYZ struct {
	// The sizes of the X and the Y strips that are cut further. A MostX of 0 is no limit.
	LeastX, MostX, LeastY glass.Length
}

// hasSequence reports whether some pane must come off before another.
func (j Job) hasSequence() bool {
	sequences := map[string]int{}
	for _, order := range j.Orders {
		own := j.Stacks[order.ID]
		if other, known := sequences[own.Stack]; known && other != own.Sequence {
			return true
		}
		sequences[own.Stack] = own.Sequence
	}
	return false
}

// orderedBy names what makes the order of a job's panes matter, or returns "".
func (j Job) orderedBy() string {
	switch {
	case j.XYZ != nil:
		return "plan for an automatic table"
	case len(j.Defects) > 0:
		return "cut around defects"
	case j.hasSequence():
		return "keep stacks in their order"
	}
	return ""
}

func (j Job) validateOrdering() error {
	if x := j.XYZ; x != nil && (min(x.LeastX, x.MostX, x.LeastY) < 0 || x.MostX > 0 && x.MostX < x.LeastX) {
		return errors.New("a strip's limits cannot be negative, nor its least above its most")
	}
	for _, order := range j.Orders {
		if own := j.Stacks[order.ID]; own.Stack == "" && own.Sequence != 0 {
			return fmt.Errorf("order %q has a sequence and no stack", order.ID)
		}
	}
	for i, d := range j.Defects {
		on := func(s glass.Stock) bool { return Rect{Size: s.Size}.holds(d.Rect) }
		if d.Sheet < 1 || d.Size.Validate() != nil || max(d.X, d.Y) > glass.MaxLength || !slices.ContainsFunc(j.Stock, on) {
			return fmt.Errorf("defect %d needs a sheet from 1, a size, and a place on the stock", i+1)
		}
	}
	return nil
}

// Limits that keep a job's counts and patterns within any machine.
const (
	mostPanes        = 1_000_000_000
	mostPanesOnBlank = 20_000 // of one order
	mostOnBlank      = 40_000 // of all orders together
)

// Validate reports the first thing that makes j no job.
func (j Job) Validate() error {
	r := j.Rules
	if min(r.Trim, r.MinBreak, r.Grind) < 0 || max(r.Trim, r.MinBreak, r.Grind) > glass.MaxLength/10 {
		return fmt.Errorf("trim, minimum break and grinding allowance must be between 0 and %v", glass.MaxLength/10)
	}
	if min(r.Stages, r.MaxOrders, j.Sheets, j.OpenOrders) < 0 {
		return errors.New("stages, most orders, open orders and sheets cannot be negative")
	}
	var largest glass.Area
	for _, stock := range j.Stock {
		if err := stock.Size.Validate(); err != nil {
			return fmt.Errorf("stock: %w", err)
		}
		if stock.Quantity < 0 || stock.Cost < 0 {
			return fmt.Errorf("stock %v: quantity and cost cannot be negative", stock.Size)
		}
		if stock.Size.Area().Compare(largest) > 0 {
			largest = stock.Size.Area()
		}
	}
	seen := make(map[string]bool, len(j.Orders))
	panes := 0
	for _, order := range j.Orders {
		if err := order.Validate(); err != nil {
			return fmt.Errorf("order %q: %w", order.ID, err)
		}
		if seen[order.ID] {
			return fmt.Errorf("order %q is listed twice", order.ID)
		}
		seen[order.ID] = true
		panes += order.Quantity
		if panes > mostPanes {
			return fmt.Errorf("the orders come to more than %d panes", mostPanes)
		}
		if order.Quantity > mostPanesOnBlank && r.AsCut(order).Area().Times(mostPanesOnBlank).Compare(largest) < 0 {
			return fmt.Errorf("order %q: %v is so small that over %d go on one blank; is the unit right?", order.ID, words.Size(order.Size, r.Unit), mostPanesOnBlank)
		}
	}
	return j.validateOrdering()
}

// AsCut returns the size of an order's pane before it is ground.
func (r Rules) AsCut(order glass.Order) glass.Size {
	return glass.Size{Width: order.Size.Width + 2*r.Grind, Length: order.Size.Length + 2*r.Grind}
}

func (r Rules) table() layout.Table {
	return layout.NewTable(r.Trim, r.MinBreak, r.Grind, r.Stages, r.MaxOrders)
}

// Misfit says why no pane of order comes out of blank, or returns "" if one does.
func (r Rules) Misfit(order glass.Order, blank glass.Size) string {
	fits := func(r Rules) bool { return PerBlank(order, blank, r) > 0 }
	size := func(s glass.Size) string { return words.Size(s, r.Unit) }
	turned := order
	turned.Rotate = true
	switch {
	case fits(r):
		return ""
	case PerBlank(turned, blank, r) > 0:
		return fmt.Sprintf("fits a %v blank only when turned, and the order does not allow turning", size(blank))
	case !fits(Rules{}):
		return fmt.Sprintf("%v does not fit a %v blank", size(order.Size), size(blank))
	case !fits(Rules{Grind: r.Grind}):
		return fmt.Sprintf("with the grinding allowance it is %v, which does not fit a %v blank", size(r.AsCut(order)), size(blank))
	case !fits(Rules{Grind: r.Grind, Trim: r.Trim}):
		return fmt.Sprintf("fits a %v blank only without the trim of %v on each edge", size(blank), words.Length(r.Trim, r.Unit))
	}
	return fmt.Sprintf("cutting it from a %v blank leaves a strip narrower than the minimum break of %v", size(blank), words.Length(r.MinBreak, r.Unit))
}
