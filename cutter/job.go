package cutter

import (
	"errors"
	"fmt"

	"linectl/glass"
	"linectl/internal/solve/layout"
	"linectl/internal/words"
)

// Rules are what the glass and the cutting table allow.
type Rules struct {
	Trim      glass.Length // panes keep this far from each edge of the blank
	MinBreak  glass.Length // a cut leaves at least this much on both sides
	Grind     glass.Length // added to each edge of every pane
	Stages    int          // changes of cutting direction; 0 for any number
	MaxOrders int          // different orders on one blank; 0 for any number
	Unit      glass.Unit   // in which reasons give lengths; it changes no plan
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
	return nil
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
