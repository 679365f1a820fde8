package sample

import (
	"fmt"
	"strings"
	"time"

	"linectl/glass"
)

const (
	day    = 24 * time.Hour
	minute = "2006-01-02 15:04"
)

// Month is four weeks of the plant in configs/plant.toml, as the files that simulate reads.
type Month struct{ Orders, Past, Campaigns string }

// MonthOf makes one up. The racks begin empty, so the orders of each glass begin with its first campaign.
// demand is how many orders come, for each that came in the past.
func MonthOf(seed uint64, demand float64) Month {
	const played, past, planned, salesNotice = 28 * day, 56 * day, 49 * day, 3 * day
	start := time.Date(2027, time.March, 1, 6, 0, 0, 0, time.UTC)
	p := Plant{
		Glasses:    []Glass{{"clear-4", 0.45, 5 * day, 8000}, {"clear-6", 0.35, 4 * day, 4200}, {"green-5", 0.2, 3 * day, 3900}},
		Changeover: 8 * time.Hour, Between: 2 * time.Hour, LeastPanes: 60, MostPanes: 2500, LeastNotice: 3 * day, MostNotice: 8 * day, Seed: seed,
	}
	orders, history, plan := orderFile(), orderFile(), &strings.Builder{}
	for order := range p.Orders("OLD", start.Add(-past), seed) {
		if !order.Arrives.Before(start) {
			break
		}
		writeOrder(history, order)
	}
	plan.WriteString("glass,from,until\n")
	first, number := map[string]time.Time{}, 0
	for turn, next := p.Turn(start); turn[0].From.Before(start.Add(planned)); turn, next = p.Turn(next) {
		for _, c := range turn {
			number++
			fmt.Fprintf(plan, "%s,%s,%s\n", c.Name, c.From.Format(minute), c.Until.Format(minute))
			if first[c.Name].IsZero() {
				first[c.Name] = c.From
			}
			for _, sale := range p.Sales(c, number) {
				if c.From.Before(start.Add(played)) {
					writeOrder(orders, Dated{sale, start.Add(max(c.From.Sub(start)-salesNotice, 0))})
				}
			}
		}
	}
	p.Between = time.Duration(float64(p.Between) / demand)
	for order := range p.Orders("SO", start, ^seed) {
		if order.Arrives.After(start.Add(played)) {
			break
		}
		if !order.Arrives.Before(first[order.Glass]) {
			writeOrder(orders, order)
		}
	}
	return Month{orders.String(), history.String(), plan.String()}
}

func orderFile() *strings.Builder {
	var text strings.Builder
	text.WriteString("id,glass,width,length,quantity,arrives,due,uncut\n")
	return &text
}

// writeOrder has panes due by the end of a working day.
func writeOrder(text *strings.Builder, order Dated) {
	due, uncut := order.Due.Format(minute), "yes"
	if !order.Uncut {
		for order.Due.Weekday() == time.Saturday || order.Due.Weekday() == time.Sunday {
			order.Due = order.Due.Add(day)
		}
		due, uncut = order.Due.Format(time.DateOnly), "no"
	}
	fmt.Fprintf(text, "%s,%s,%s,%s,%d,%s,%s,%s\n", order.ID, order.Glass, order.Size.Width.Decimal(glass.MM), order.Size.Length.Decimal(glass.MM),
		order.Quantity, order.Arrives.Format(minute), due, uncut)
}
