// Package schedule is the line's one clock. A Problem is all that is to be cut and the means, and
// a Plan says what each table cuts, in which order. Evaluate plays a plan, and gives every time and
// a Score. Check vouches for a plan, and Release says what the PLC is asked for now. All are
// functions of their arguments alone. Package search makes the plans.
package schedule

import (
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/demand"
	"linectl/internal/plant"
)

// spareShare is the share of an order's lead time that it should have to spare.
const spareShare = 0.1

// Problem is the plant at one moment. Once it is used, it must not be changed, nor shared between goroutines.
type Problem struct {
	Now time.Time
	// Soon is how far to look where no time is known: what waits for a glass with no date of
	// return is late if it is due by then.
	Soon time.Time

	Orders   []Order // those due soonest first
	Glasses  []Glass
	Tables   []Table
	Arrivals demand.Arrivals

	Largest  glass.Size // that the line can make
	Places   int        // open orders at one table; 0 for any number
	Capacity plant.Area // of the racks; 0 for any
	Stocked  plant.Area // on them, started or not
	// Reaction is how long the PLC may have to wait for its next recipe.
	Reaction time.Duration

	InForce Plan

	facts *facts
}

// Order is an open order. Its Quantity is the panes that are neither cut nor started, and may be 0.
type Order struct {
	glass.Order
	Deadline calendar.When
	Came     time.Time
	Closed   time.Duration // for which no table works just before the deadline; it makes up for no delay
	Rush     int           // its place among the rushed orders, from 1; 0 if it is not rushed
	Eager    bool          // it may not wait for partners
}

// Lead returns the time that the order gave; 0 without a due date.
func (o Order) Lead() time.Duration {
	if o.Deadline.Never() || o.Came.IsZero() {
		return 0
	}
	return max(o.Deadline.Time().Sub(o.Came), 0)
}

// Aim returns when the order should be done, so as to have time to spare.
func (o Order) Aim() calendar.When {
	spare := time.Duration(spareShare * float64(o.Lead()))
	return calendar.Sooner(calendar.At(o.Deadline.Time().Add(-spare)), o.Brink())
}

// Brink returns when the order has only half of that time left before the tables close for the last time.
// From then on, a little drift on the floor may make it late.
func (o Order) Brink() calendar.When {
	spare := time.Duration(spareShare / 2 * float64(max(o.Lead()-o.Closed, 0)))
	return calendar.At(o.Deadline.Time().Add(-o.Closed - spare))
}

// Harmed reports an order that was on time by one finish, and by another is late, or later and past its brink.
func (o Order) Harmed(before, after Finish) bool {
	if before.Delay > 0 || o.Deadline.Never() {
		return false
	}
	if after.Delay > 0 || before.At.IsZero() {
		return after.Delay > 0
	}
	return after.At.IsZero() || after.At.After(before.At) && o.Brink().Before(after.At)
}

// AimFor returns the aim of an order that comes at one time and is due at another.
func AimFor(came, due time.Time) time.Time {
	return Order{Came: came, Deadline: calendar.At(due)}.Aim().Time()
}

// DueFor undoes AimFor.
func DueFor(came, aim time.Time) time.Time {
	return came.Add(time.Duration(float64(aim.Sub(came)) / (1 - spareShare)))
}

// Area returns the panes that are to be planned.
func (o Order) Area() plant.Area { return plant.AreaOf(o.Size, o.Quantity) }

// Glass is a glass type and the blanks that can be had of it.
type Glass struct {
	*plant.GlassSettings
	Sizes      []glass.Size       // that the line makes
	Refused    []glass.Size       // those of them that the PLC will not cut now
	Racked     map[glass.Size]int // blanks and remnants that no table has started; less than 0 after a wrong count
	Supply     plant.Supply
	Flow       demand.Flow
	Sales      []Sale // in the order in which they are made
	Stock      Stock
	Fickleness float64 // the chance that a new order is cancelled before it is due
	// Begun has, by size, the blanks that the line's open packs still lack.
	Begun map[glass.Size]int
}

// Makes reports whether the line can make a size now, whenever the glass is on the ribbon.
func (g Glass) Makes(size glass.Size) bool {
	return slices.Contains(g.Sizes, size) && !slices.Contains(g.Refused, size)
}

// Table is a cutting table and what it has in hand.
type Table struct {
	plant.Table
	Away bool // nobody is there, so it is given no work

	Started   cutter.Pattern // the sheets of its batch that are not yet reported
	Since     time.Time      // when it began on those
	SettingUp bool           // the set-up was still to be done then
	Last      string         // the id of its last pattern
	Open      []string       // the orders that have a place at it
}

// Paced reports whether the tables' pace is known. Without it, cutting takes no time on the clock.
func (p *Problem) Paced() bool {
	return !slices.ContainsFunc(p.Tables, func(t Table) bool { return t.Pace == 0 })
}

// pace returns that of all the tables together.
func (p *Problem) pace() (pace plant.Pace) {
	for _, t := range p.Tables {
		pace += t.Pace
	}
	return pace
}

// WithSales returns the orders for the tables, and then those that are sold uncut.
func (p *Problem) WithSales() []Order {
	all := slices.Clone(p.Orders)
	for _, g := range p.Glasses {
		for _, sale := range g.Sales {
			all = append(all, sale.Order)
		}
	}
	return all
}

// Output returns the blanks that the tables at work can cut between two times.
func (p *Problem) Output(from, to time.Time) (area plant.Area) {
	for _, t := range p.Tables {
		if !t.Away {
			area += t.Output(from, to)
		}
	}
	return area
}
