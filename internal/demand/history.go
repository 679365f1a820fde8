package demand

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/plant"
)

// Remembered is how many orders of one glass a history keeps.
const Remembered = 1000

// Past is an order that has come.
type Past struct {
	ID, Glass string
	Size      glass.Size
	Quantity  int
	Rotate    bool
	Came      time.Time
	Deadline  time.Time // zero for none
	Cancelled bool
}

func (p Past) area() plant.Area { return plant.AreaOf(p.Size, p.Quantity) }

// lead returns the time that the order gave. One without a date is wanted at once.
func (p Past) lead() time.Duration {
	if p.Deadline.IsZero() {
		return 0
	}
	return max(p.Deadline.Sub(p.Came), 0)
}

// History is the latest orders of one glass, oldest first. It is never changed in place.
type History []Past

// With returns the history of a glass with those of some orders that are of it. Each takes the place of any that has its id.
func (h History) With(name string, orders ...Past) History {
	latest := make(map[string]Past, len(orders))
	for _, order := range orders {
		latest[order.ID] = order
	}
	next := slices.DeleteFunc(slices.Clone(h), func(old Past) bool {
		_, replaced := latest[old.ID]
		return replaced
	})
	for _, order := range latest {
		if order.Glass == name {
			next = append(next, order)
		}
	}
	slices.SortFunc(next, func(a, b Past) int { return cmp.Or(a.Came.Compare(b.Came), cmp.Compare(a.ID, b.ID)) })
	return next[max(len(next)-Remembered, 0):]
}

// firm returns the orders that were not cancelled.
func (h History) firm() History {
	return slices.DeleteFunc(slices.Clone(h), func(p Past) bool { return p.Cancelled })
}

// Since returns the share of the history's panes that came after some time.
func (h History) Since(at time.Time) float64 {
	var all, later plant.Area
	for _, order := range h {
		all += order.area()
		if order.Came.After(at) {
			later += order.area()
		}
	}
	return float64(later / max(all, math.SmallestNonzeroFloat32))
}

// Books parts the orders that were not cancelled into books, oldest first. The orders of a book were all
// open at one moment: each came before any of them was due.
func (h History) Books() (books [][]glass.Order) {
	var due calendar.When
	for _, past := range h.firm() {
		if len(books) == 0 || !due.After(past.Came) {
			books, due = append(books, nil), calendar.When{}
		}
		due = calendar.Sooner(due, calendar.At(past.Deadline))
		books[len(books)-1] = append(books[len(books)-1], glass.Order{ID: past.ID, Glass: past.Glass, Size: past.Size, Quantity: past.Quantity, Rotate: past.Rotate})
	}
	return books
}

// Evened returns some books as the like of them may come again. A size that was once ordered in
// bulk is little more likely to be so again, so each quantity is drawn halfway to the mean, as a
// ratio. That of a firm order stays.
func Evened(books [][]glass.Order, firm func(id string) bool) [][]glass.Order {
	var panes, orders float64
	for _, order := range slices.Concat(books...) {
		panes += float64(order.Quantity)
		orders++
	}
	evened := make([][]glass.Order, len(books))
	for i, book := range books {
		for _, order := range book {
			if !firm(order.ID) {
				order.Quantity = int(math.Ceil(math.Sqrt(float64(order.Quantity) * panes / orders)))
			}
			evened[i] = append(evened[i], order)
		}
	}
	return evened
}

// Usual is a size of pane, and how much of it was ordered.
type Usual struct {
	Size   glass.Size
	Orders int
	Share  float64 // of the area
}

// Usual returns the sizes that took the most glass, at most so many.
func (h History) Usual(most int) []Usual {
	bySize := map[glass.Size]Usual{}
	var all float64
	for _, order := range h.firm() {
		own := bySize[order.Size]
		bySize[order.Size] = Usual{order.Size, own.Orders + 1, own.Share + float64(order.area())}
		all += float64(order.area())
	}
	sizes := slices.SortedFunc(maps.Values(bySize), func(a, b Usual) int { return cmp.Or(cmp.Compare(b.Share, a.Share), a.Size.Compare(b.Size)) })
	sizes = sizes[:min(len(sizes), most)]
	for i := range sizes {
		sizes[i].Share /= all
	}
	return sizes
}

// Fickleness returns the chance that a new order is cancelled before it is due. A short history says
// little, so it is weighed against so many orders of a plant that has the usual chance.
func (h History) Fickleness() float64 {
	const usual, weight = 0.06, 20
	const most = 0.15 // Beyond that it is a book that was cleared, and no habit of the customers.
	cancelled, seen := usual*weight, float64(weight)
	for _, order := range h {
		switch now := h[len(h)-1].Came; {
		case order.Cancelled:
			cancelled++
			seen++
		case order.lead() > 0: // It counts for the part of its time that has passed.
			seen += min(float64(now.Sub(order.Came))/float64(order.lead()), 1)
		}
	}
	return min(cancelled/seen, most)
}
