// Package sample makes up orders, for the demo, the tests and the benchmarks.
package sample

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"linectl/glass"
)

// MM returns a size given in millimetres.
func MM(width, length int) glass.Size {
	return glass.Size{Width: glass.Length(width) * glass.Millimetre, Length: glass.Length(length) * glass.Millimetre}
}

// pane returns one of a window or a door.
func pane(random *rand.Rand) glass.Size { return MM(300+random.IntN(1100), 400+random.IntN(1400)) }

// Book returns an order book like a float plant's: window and door panes, each
// wanted between 150 and 20,000 times.
func Book(orders int, seed uint64) []glass.Order {
	random := rand.New(rand.NewPCG(seed, 1))
	book := make([]glass.Order, orders)
	for i := range book {
		book[i] = glass.Order{
			ID:       fmt.Sprintf("SO-%d", 1001+i),
			Size:     pane(random),
			Quantity: int(150 * math.Pow(20_000.0/150, random.Float64())),
		}
	}
	return book
}

// Singles returns a glazier's list: one pane of each size, free to turn.
func Singles(panes int, seed uint64) []glass.Order {
	random := rand.New(rand.NewPCG(seed, 2))
	list := make([]glass.Order, panes)
	for i := range list {
		list[i] = glass.Order{ID: fmt.Sprintf("P%d", i+1), Size: MM(200+random.IntN(1200), 250+random.IntN(1700)), Quantity: 1, Rotate: true}
	}
	return list
}

// Fortnight returns the orders of a plant with one glass that cuts some 24,000 m² a day, as CSV. It has a
// backlog at the start, takes orders in office hours, and promises large ones later.
func Fortnight(seed uint64) string {
	const (
		backlog, days, ordersADay = 18, 12, 4
		cancelledShare            = 0.06
		cutInADay                 = 24_000.0
	)
	random := rand.New(rand.NewPCG(seed, 3))
	some := func(span time.Duration) time.Duration { return time.Duration(random.Int64N(int64(span))) }
	start := time.Date(2027, time.March, 1, 6, 0, 0, 0, time.UTC)
	arrivals := slices.Repeat([]time.Time{start}, backlog)
	for i := range days * ordersADay {
		arrivals = append(arrivals, start.Add(time.Duration(i/ordersADay)*day+2*time.Hour+some(9*time.Hour)))
	}
	slices.SortFunc(arrivals, time.Time.Compare)
	var text strings.Builder
	text.WriteString("id,width,length,quantity,arrives,due,cancelled\n")
	for i, order := range Book(len(arrivals), seed) {
		work := time.Duration(order.Size.Area().SquareMetres() * float64(order.Quantity) / cutInADay * float64(day))
		due := arrivals[i].Add(2*day + 2*work + some(5*day))
		cancelled := ""
		if random.Float64() < cancelledShare {
			cancelled = arrivals[i].Add(some(2 * day)).Format(minute)
		}
		fmt.Fprintf(&text, "%s,%s,%s,%d,%s,%s,%s\n", order.ID, order.Size.Width.Decimal(glass.MM), order.Size.Length.Decimal(glass.MM),
			order.Quantity, arrivals[i].Format(minute), due.Format(time.DateOnly), cancelled)
	}
	return text.String()
}
