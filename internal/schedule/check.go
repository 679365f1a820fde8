package schedule

import (
	"fmt"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/calendar"
)

// Check reports the first rule that a plan breaks. It shares no logic with the search or the clock.
func Check(p *Problem, plan Plan) error {
	orders := ordersByID(p)
	for _, g := range p.Glasses {
		if err := checkGlass(p, orders, g, plan); err != nil {
			return fmt.Errorf("%s: %w", g.Name, err)
		}
	}
	return CheckFloor(p, plan)
}

func ordersByID(p *Problem) map[string]Order {
	orders := make(map[string]Order, len(p.Orders))
	for _, order := range p.Orders {
		orders[order.ID] = order
	}
	return orders
}

// CheckFloor is the quick part of Check: the tables, their places and the waits.
func CheckFloor(p *Problem, plan Plan) error {
	orders := ordersByID(p)
	for i, batch := range plan.Batches {
		if err := checkBatch(p, orders, batch); err != nil {
			return fmt.Errorf("batch %d: %w", i+1, err)
		}
	}
	return checkPlaces(p, orders, plan)
}

func checkBatch(p *Problem, orders map[string]Order, batch Batch) error {
	takes := func(t Table) bool {
		short, long := min(t.Largest.Width, t.Largest.Length), max(t.Largest.Width, t.Largest.Length)
		fits := long == 0 || min(batch.Blank.Width, batch.Blank.Length) <= short && max(batch.Blank.Width, batch.Blank.Length) <= long
		return fits && (batch.Table == "" || batch.Table == t.Name && !t.Away)
	}
	if !slices.ContainsFunc(p.Tables, takes) {
		return fmt.Errorf("table %q is not at work, or does not take %v", batch.Table, batch.Blank)
	}
	for _, pane := range batch.Panes {
		order := orders[pane.Order]
		if order.Glass != batch.Glass {
			return fmt.Errorf("order %q is not open for %s", pane.Order, batch.Glass)
		}
		if batch.From.After(p.Now) && (order.Eager || order.Rush > 0 || order.Deadline.Never() || order.Deadline.Before(batch.From)) {
			return fmt.Errorf("order %q may not wait until %v", pane.Order, batch.From)
		}
	}
	return nil
}

// checkGlass has the cutter's check replay every cut, and count the panes and the blanks.
func checkGlass(p *Problem, orders map[string]Order, g Glass, plan Plan) error {
	job := cutter.Job{Rules: g.Rules}
	if !g.Mixed {
		job.Rules.MaxOrders = 1
	}
	for _, order := range p.Orders {
		if order.Glass == g.Name && order.Quantity > 0 {
			job.Orders = append(job.Orders, order.Order)
		}
	}
	for _, size := range g.Sizes {
		job.Stock = append(job.Stock, glass.Stock{Size: size, Quantity: glass.Unlimited})
	}
	for size, count := range g.Racked {
		job.Stock = append(job.Stock, glass.Stock{Size: size, Quantity: max(count, 0)})
	}
	var own cutter.Plan
	for _, batch := range plan.Batches {
		if batch.Glass == g.Name {
			own.Patterns = append(own.Patterns, batch.Pattern)
		}
	}
	for _, panes := range plan.LeftOut {
		if orders[panes.Order].Glass == g.Name {
			own.Unplaced = append(own.Unplaced, panes)
		}
	}
	return cutter.Check(job, own)
}

// checkPlaces counts the orders at each table that later batches still hold. It leaves out those of
// a glass that will leave the ribbon, since they may be parked.
func checkPlaces(p *Problem, orders map[string]Order, plan Plan) error {
	last := map[string]int{}
	for i, batch := range plan.Batches {
		for _, pane := range batch.Panes {
			last[pane.Order] = i
		}
	}
	stays := map[string]bool{}
	for _, g := range p.Glasses {
		stays[g.Name] = slices.ContainsFunc(g.Supply.Campaigns, func(c calendar.Span) bool { return !c.From.After(p.Now) && c.Until.Never() })
	}
	for _, t := range p.Tables {
		open := slices.Clone(t.Open)
		for i, batch := range plan.Batches {
			if p.Places == 0 || batch.Table != t.Name {
				continue
			}
			open = slices.DeleteFunc(open, func(id string) bool {
				end, planned := last[id]
				return !planned || end < i
			})
			before := len(open)
			for _, pane := range batch.Panes {
				if !slices.Contains(open, pane.Order) {
					open = append(open, pane.Order)
				}
			}
			staying := slices.DeleteFunc(slices.Clone(open), func(id string) bool { return !stays[orders[id].Glass] })
			if len(open) > before && len(staying) > p.Places {
				return fmt.Errorf("batch %d: table %s has %d orders open", i+1, t.Name, len(staying))
			}
		}
	}
	return nil
}
