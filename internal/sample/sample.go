// Package sample makes up orders, for the demo, the tests and the benchmarks.
package sample

import (
	"fmt"
	"math"
	"math/rand/v2"

	"linectl/glass"
)

// MM returns a size given in millimetres.
func MM(width, length int) glass.Size {
	return glass.Size{Width: glass.Length(width) * glass.Millimetre, Length: glass.Length(length) * glass.Millimetre}
}

// Book returns an order book like a float plant's: window and door panes, each
// wanted between 150 and 20,000 times.
func Book(orders int, seed uint64) []glass.Order {
	random := rand.New(rand.NewPCG(seed, 1))
	book := make([]glass.Order, orders)
	for i := range book {
		book[i] = glass.Order{
			ID:       fmt.Sprintf("SO-%d", 1001+i),
			Size:     MM(300+random.IntN(1100), 400+random.IntN(1400)),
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
