package line

import (
	"cmp"
	"slices"
	"time"

	"linectl/internal/schedule"
	"linectl/store"
)

// problem returns the plant as the schedule sees it now.
func (s *State) problem() *schedule.Problem {
	c := s.Settings
	p := &schedule.Problem{
		Now: s.Now, Soon: s.soon(), Arrivals: s.arrivals, InForce: s.plan, Orders: make([]schedule.Order, 0, s.Orders.Len()),
		Largest: c.Line.Max, Places: c.OpenOrders, Capacity: c.RackCapacity, Stocked: s.Stocked(), Reaction: c.Reaction,
	}
	stockings := s.stockings()
	for _, g := range s.Glasses() {
		own := schedule.Glass{GlassSettings: g.Settings, Sizes: g.Sizes, Racked: s.Tables.Free(g.Name), Supply: s.ColdEnd.Supply(g.Settings), Flow: s.arrivals.Of(g.Name)}
		if g == s.OnRibbon() {
			own.Refused, own.Begun = s.refused, s.begun(g)
		}
		own.Sales, own.Stock, own.Fickleness = s.sales(g), s.stockFor(g, own.Supply, stockings[g]), g.fickleness
		p.Glasses = append(p.Glasses, own)
		for id, panes := range s.wanted(g.Name) {
			if order := s.Orders.Get(id); order.Open() {
				order.Quantity = max(panes, 0)
				p.Orders = append(p.Orders, s.timed(order))
			}
		}
	}
	slices.SortFunc(p.Orders, func(a, b schedule.Order) int { return cmp.Or(a.Deadline.Compare(b.Deadline), cmp.Compare(a.ID, b.ID)) })
	for _, name := range c.Tables {
		t, stint := s.Tables.Get(name), s.Tables.Stint(name)
		t.Batch.Count = t.Left()
		p.Tables = append(p.Tables, schedule.Table{
			Table: s.Tables.Timed(name), Away: s.Tables.Away(name), Open: s.Tables.OpenAt(name),
			Started: t.Batch.Pattern, Since: stint.Since, SettingUp: stint.SettingUp, Last: t.Batch.ID,
		})
	}
	working := p.Working()
	for i, order := range p.Orders {
		if last := working.Before(order.Deadline.Time(), 0); last.After(s.Now) {
			p.Orders[i].Closed = order.Deadline.Time().Sub(last)
		}
	}
	return p
}

// wanted returns, by order, the panes of a glass that are to be planned: neither cut, nor started, nor parked.
func (s *State) wanted(name string) map[string]int {
	wanted := s.Tables.Wanted(name)
	for _, id := range s.Orders.Record().Parked {
		delete(wanted, id)
	}
	return wanted
}

// timed returns an order with what it is scheduled by.
func (s *State) timed(order store.Order) schedule.Order {
	urgency := s.Orders.Urgency(order.Order)
	return schedule.Order{
		Order: order.Order, Deadline: urgency.Deadline, Came: order.Came, Rush: urgency.Rush,
		Eager: s.Settings.NeverWait || s.Orders.Eager(order.ID),
	}
}

// soon is how far to look where nothing better is known: to the end of the next shift.
func (s *State) soon() time.Time { return s.Shift.Ends.Add(s.ShiftLength()) }
