package api

import (
	"errors"
	"fmt"
	"time"

	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/plant"
	"linectl/internal/report"
	"linectl/internal/words"
)

// mostInTheWay is how many orders a promise names.
const mostInTheWay = 20

// Promise answers the question when an order could be done.
type Promise struct {
	ID       string `json:"id,omitempty"`
	Earliest string `json:"earliest,omitempty"` // none if no date is known
	Expected string `json:"expected,omitempty"` // the finish, with that date
	Possible *bool  `json:"possible,omitempty"` // of the due date, if it has one
	// MakesLate has the first of the orders that would be late, or nearly so, if that date were met.
	MakesLate    []string `json:"makes_late,omitempty"`
	Glass        float64  `json:"more_glass_m2"`
	WastePercent float64  `json:"waste_percent"`  // of that
	Cost         float64  `json:"cost,omitempty"` // of that, if the glass has a price
	NewSizes     bool     `json:"needs_proposal,omitempty"`
	Why          string   `json:"why"`  // what stands in the way of a sooner date, as a sentence
	Says         []string `json:"text"` // all of this for people: the answer, and then the details
}

// DecodeInquiry reads one order, which needs no id.
func DecodeInquiry(payload []byte, from Habits) (orders.Submitted, error) {
	list, err := DecodeOrders(payload, from)
	switch {
	case err != nil:
		return orders.Submitted{}, err
	case len(list) > 1:
		return orders.Submitted{}, errors.New("ask for one order at a time")
	}
	return list[0], nil
}

// PromiseOf returns the JSON form of a promise. id is the one that was asked with.
func PromiseOf(id string, p line.Promise, c *plant.Settings) Promise {
	out := Promise{
		ID: id, Expected: moment(p.Finish.At, c), MakesLate: p.InTheWay[:min(len(p.InTheWay), mostInTheWay)],
		Glass: report.Round(float64(p.Glass)), NewSizes: p.NewSizes, Why: whyNotSooner(p, c),
	}
	if !p.Earliest.IsZero() {
		out.Earliest = p.Earliest.In(c.Shifts.Location).Format(time.RFC3339Nano)
	}
	if !p.Order.Due.IsZero() {
		out.Possible = &p.Possible
	}
	if panes := plant.AreaOf(p.Order.Size, p.Order.Quantity); p.Glass > panes {
		out.WastePercent = report.Round(float64(100 * (p.Glass - panes) / p.Glass))
	}
	if g, err := c.ChooseGlass(p.Order.Glass); err == nil {
		out.Cost = report.Round(float64(g.Price) * float64(p.Glass))
	}
	out.Says = append([]string{out.verdict()}, out.details(c.Currency)...)
	return out
}

func whyNotSooner(p line.Promise, c *plant.Settings) string {
	zone := c.Shifts.Location
	switch {
	case p.Finish.At.IsZero() && p.Finish.Obstacle == "" && p.Finish.Misfit == "" && !p.Finish.Unplanned:
		return "No date is known until the pace of the tables and the line is: set table_pace and speed, or let them be measured."
	case p.Finish.At.IsZero():
		return fmt.Sprintf("No date is known, as %s.", p.Finish.Explain(zone))
	case p.Earliest.IsZero():
		return "No date was found that leaves all other orders on time. If the plan has just changed, ask again in a moment."
	case len(p.InTheWay) > 0:
		return fmt.Sprintf("To meet that date, %s would be late or nearly so: %s.", words.Counted(len(p.InTheWay), "other order"), words.FirstOf(p.InTheWay, mostInTheWay))
	case !p.Possible && p.Soonest.At.Before(p.Finish.At):
		return fmt.Sprintf("Even ahead of all other orders it would take until %s, as %s.", words.Moment(p.Soonest.At, zone), p.Soonest.Explain(zone))
	}
	return fmt.Sprintf("It takes until %s, as %s.", words.Moment(p.Finish.At, zone), p.Finish.Explain(zone))
}

func (p Promise) verdict() string {
	earliest := "No date can be promised."
	if p.Earliest != "" {
		earliest = "The earliest date to promise is " + Minute(p.Earliest) + "."
	}
	switch {
	case p.Possible == nil:
		return earliest
	case *p.Possible:
		return "Yes, that date is possible. " + earliest
	}
	return "No, not by that date. " + earliest
}

func (p Promise) details(currency string) []string {
	lines := []string{p.Why}
	if p.Earliest != "" {
		lines = append(lines, fmt.Sprintf("It takes %s of glass, of which %.1f%% is waste.", words.SquareMetres(p.Glass), p.WastePercent))
		if p.Cost > 0 {
			lines = append(lines, "That glass is worth "+words.Money(p.Cost, currency)+".")
		}
	}
	if p.NewSizes {
		lines = append(lines, "No active blank holds it. The date holds only if you approve the proposal that follows the order.")
	}
	return lines
}
