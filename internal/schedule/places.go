package schedule

import (
	"slices"
	"time"

	"linectl/internal/calendar"
)

// Seated returns the orders that have a place at a table at some time, after the batches so far.
func (c *Clock) Seated(table int, at time.Time) []int {
	return slices.DeleteFunc(slices.Clone(c.tables[table].open), func(order int) bool { return !c.leaves(order).After(at) })
}

// seats reports whether a table with some orders has places for some loads. One that is over a
// lowered limit may still finish what it has.
func (p *Problem) seats(seated []int, loads []Load) bool {
	opened := Opened(seated, loads)
	return p.Places == 0 || opened == 0 || len(seated)+opened <= p.Places
}

// Opened returns how many orders some loads would add to those at a table.
func Opened(seated []int, loads []Load) (opened int) {
	for _, load := range loads {
		if !slices.Contains(seated, load.Order) {
			opened++
		}
	}
	return opened
}

// leaves returns when an order gives up its places: when it is finished, or else parked.
func (c *Clock) leaves(order int) calendar.When {
	finish := c.finishes[order]
	lastCut := calendar.Later(finish.At, c.Now)
	if c.left[order] <= 0 && finish.Obstacle == "" && finish.IdleTable == "" {
		return calendar.At(lastCut)
	}
	g := c.GlassOf(order)
	campaigns := c.Glasses[g].Supply.Campaigns
	off := campaigns.Closes(lastCut)
	if !campaigns.IsOpen(lastCut) {
		off = calendar.At(lastCut)
	}
	if off.Never() || finish.IdleTable != "" {
		return calendar.When{}
	}
	for size, count := range c.ribbons[g].racked {
		if count > 0 && c.Glasses[g].Holds(c.Orders[order].Order, size) {
			return calendar.When{}
		}
	}
	return off
}

// PlacesFree returns when a table has places for some loads.
func (c *Clock) PlacesFree(table int, loads []Load) calendar.When {
	open := c.tables[table].open
	if c.seats(open, loads) {
		return calendar.At(c.Now)
	}
	var times []calendar.When
	for _, order := range open {
		if !Holds(loads, order) {
			times = append(times, c.leaves(order))
		}
	}
	slices.SortFunc(times, calendar.When.Compare)
	lacking := len(open) + Opened(open, loads) - c.Places
	if lacking > len(times) {
		return calendar.When{}
	}
	return times[lacking-1]
}

// seat gives some loads their places at a table.
func (c *Clock) seat(table int, loads []Load, at time.Time) {
	if c.Places == 0 {
		return
	}
	open := slices.DeleteFunc(c.tables[table].open, func(order int) bool { return !c.leaves(order).After(at) })
	for _, load := range loads {
		if !slices.Contains(open, load.Order) {
			open = append(open, load.Order)
		}
	}
	c.tables[table].open = open
}
