// Package planner chooses the few blank sizes that waste the least glass.
package planner

import (
	"errors"
	"fmt"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/words"
	"linectl/planner/internal/sizes"
)

// Line is what the float line can cut.
type Line struct {
	Min    glass.Size   `json:"Min"`
	Max    glass.Size   `json:"Max"`
	Step   glass.Length `json:"Step"` // if not 0, every side is a multiple of it
	Ribbon Ribbon       `json:"Ribbon"`
}

// Ribbon makes the strip that a row of blanks leaves over count as waste.
type Ribbon struct {
	Width  glass.Length `json:"Width"`  // net; 0 leaves the ribbon out of account
	Lanes  int          `json:"Lanes"`  // the most blanks side by side; 0 means 1
	Credit int          `json:"Credit"` // the percentage of the strip that cullet is worth
}

// LanesFor returns how many blanks of this width are cut side by side.
func (r Ribbon) LanesFor(width glass.Length) int {
	return int(max(min(glass.Length(r.Lanes), r.Width/width), 1))
}

// charged returns a blank's width with its share of the strip, less the credit,
// rounded up to 0.01 mm. It never falls as the width grows, which is what keeps
// the candidates complete.
func (r Ribbon) charged(width glass.Length) glass.Length {
	if r.Width == 0 {
		return width
	}
	const grain = glass.Millimetre / 100
	lanes := glass.Length(r.LanesFor(width))
	credit := glass.Length(r.Credit)
	over := 100 * lanes * grain
	return (credit*width*lanes + (100-credit)*r.Width + over - 1) / over * grain
}

// Taken returns the glass that one blank is charged for.
func (r Ribbon) Taken(blank glass.Size) glass.Area {
	return glass.Size{Width: r.charged(blank.Width), Length: blank.Length}.Area()
}

// Used returns the ribbon that a plan's blanks take, with all of the strip whatever the
// credit. With no ribbon, that is the blanks themselves.
func (r Ribbon) Used(plan cutter.Plan) (used glass.Area) {
	r.Credit = 0
	for _, blank := range plan.Blanks() {
		used = used.Plus(r.Taken(blank.Size).Times(int64(blank.Quantity)))
	}
	return used
}

// Price returns what Taken does as a price, a ten-thousandth to the square centimetre.
func (r Ribbon) Price(blank glass.Size) glass.Price {
	return glass.Price(r.Taken(blank).Holds(glass.Size{Width: 10 * glass.Millimetre, Length: 10 * glass.Millimetre})) + 1
}

func (l Line) limits() sizes.Line {
	limits := sizes.Line{
		Width:  sizes.Range{Min: l.Min.Width, Max: l.Max.Width},
		Length: sizes.Range{Min: l.Min.Length, Max: l.Max.Length},
		Step:   max(l.Step, 1),
	}
	if l.Ribbon.Width > 0 {
		limits.Width.Max = min(limits.Width.Max, l.Ribbon.Width)
	}
	limits.Width.Max -= limits.Width.Max % limits.Step
	limits.Length.Max -= limits.Length.Max % limits.Step
	return limits
}

// Cuts reports whether the line can cut a size.
func (l Line) Cuts(size glass.Size) bool { return l.limits().Holds(size) }

// Problem asks for the best blank sizes for some orders.
type Problem struct {
	Orders []glass.Order
	Blanks int // how many sizes
	Line   Line
	Rules  cutter.Rules
	// Mixed lets a blank hold several orders, and any pattern that the rules allow.
	// Without it, a blank holds a grid of one order.
	Mixed bool
	// OpenOrders, if positive, is as in cutter.Job. One order a blank never has two open.
	OpenOrders int
	// Own limits the candidates to each order's own multiples.
	Own bool
	// Catalogue, if not empty, lists the only new sizes that may be chosen.
	Catalogue []glass.Size
	// Keep lists sizes that must be among those chosen.
	Keep []glass.Size
	// Present, if not empty, is the set in use: at most MaxChanges of the sizes
	// chosen are neither in it nor kept.
	Present    []glass.Size
	MaxChanges int
}

// MaxBlanks is the most sizes that can be asked for.
const MaxBlanks = 100

// Validate reports the first thing that makes p no problem.
func (p Problem) Validate() error {
	line := p.Line.limits()
	ribbon := p.Line.Ribbon
	text := func(size glass.Size) string { return words.Size(size, p.Rules.Unit) }
	switch {
	case p.Blanks < 1 || p.Blanks > MaxBlanks:
		return fmt.Errorf("the number of blanks must be between 1 and %d, not %d", MaxBlanks, p.Blanks)
	case p.Line.Min.Validate() != nil || p.Line.Max.Validate() != nil || p.Line.Step < 0:
		return fmt.Errorf("the line's widths and lengths must be above 0 and at most %v", glass.MaxLength)
	case p.Line.Min.Width > p.Line.Max.Width || p.Line.Min.Length > p.Line.Max.Length:
		return fmt.Errorf("the line can cut no size: its least, %v, is above its most, %v", text(p.Line.Min), text(p.Line.Max))
	case line.Width.Min > line.Width.Max || line.Length.Min > line.Length.Max:
		return fmt.Errorf("the line can cut no size: from %v to %v, given its step and ribbon", text(p.Line.Min), text(p.Line.Max))
	case ribbon.Width < 0 || ribbon.Width > glass.MaxLength || ribbon.Lanes < 0 || ribbon.Credit < 0 || ribbon.Credit > 100:
		return errors.New("the ribbon needs a positive width and lanes, and a cullet credit from 0 to 100 percent")
	case ribbon.Width == 0 && (ribbon.Lanes > 1 || ribbon.Credit > 0):
		return errors.New("lanes and a cullet credit need the ribbon's width")
	case len(distinct(p.Keep)) > p.Blanks:
		return fmt.Errorf("%d sizes are to be kept, but there are only %d blanks", len(distinct(p.Keep)), p.Blanks)
	case p.MaxChanges < 0 || p.OpenOrders < 0:
		return errors.New("the most changes and open orders cannot be negative")
	case p.Own && len(p.Catalogue) > 0:
		return errors.New("choose from the orders' own multiples or from a catalogue, not both")
	}
	for _, size := range slices.Concat(p.Keep, p.Present, p.Catalogue) {
		if !line.Holds(size) {
			return fmt.Errorf("the line cannot cut %v: it cuts from %v to %v, given its step and ribbon", text(size), text(p.Line.Min), text(p.Line.Max))
		}
	}
	if err := p.job([]glass.Size{p.Line.Max}).Validate(); err != nil {
		return err
	}
	// Each multiple of a pane makes candidates, whatever its quantity.
	const mostAcross, mostOnBlank = 4000, 200_000
	for _, order := range p.Orders {
		pane := p.Rules.AsCut(order)
		most := p.Line.Max
		if min(pane.Width, pane.Length)*mostAcross < max(most.Width, most.Length) || most.Area().Holds(pane) > mostOnBlank {
			return fmt.Errorf("order %q: %v is too small to choose blanks for; is the unit right?", order.ID, text(order.Size))
		}
	}
	return nil
}

// job returns the cutting job of making the orders from some sizes.
func (p Problem) job(blanks []glass.Size) cutter.Job {
	job := cutter.Job{Orders: p.Orders, Rules: p.Rules}
	for _, size := range blanks {
		job.Stock = append(job.Stock, glass.Stock{Size: size, Quantity: glass.Unlimited})
	}
	return job
}

func distinct(blanks []glass.Size) []glass.Size {
	return slices.Compact(slices.SortedFunc(slices.Values(blanks), glass.Size.Compare))
}
