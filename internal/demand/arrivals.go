// Package demand says what orders to expect, from those that have come. It counts its
// history in orders and not in days, so that it holds at any pace.
package demand

import (
	"math"
	"slices"
	"time"

	"linectl/internal/plant"
)

const (
	// remembered is how many arrivals are kept.
	remembered = 64
	// leastArrivals is how many must have come, each at its own time, before more are expected.
	leastArrivals = 4
	// patientGaps is for how many of the usual gaps after the last arrival another is expected.
	patientGaps = 12
	// deviations is how many standard deviations above the mean a busy spell is.
	deviations = 2.5
)

// Arrival is the new orders of one glass that came at one time.
type Arrival struct {
	At     time.Time `json:"At"`
	Glass  string    `json:"Glass"`
	Orders int       `json:"Orders"`
	// Dated is the panes of those with a due date, and Lead the time that they gave, as a mean by area.
	Dated plant.Area    `json:"Dated"`
	Lead  time.Duration `json:"Lead"`
}

// Arrivals is the latest arrivals, oldest first. It is never changed in place.
type Arrivals []Arrival

// With returns the arrivals with one more.
func (list Arrivals) With(a Arrival) Arrivals {
	i := slices.IndexFunc(list, func(old Arrival) bool { return old.Glass == a.Glass && old.At.Equal(a.At) })
	if i < 0 {
		return append(slices.Clone(list[max(len(list)-remembered+1, 0):]), a)
	}
	list = slices.Clone(list)
	sum := &list[i]
	sum.Orders += a.Orders
	sum.Dated += a.Dated
	if a.Dated > 0 {
		sum.Lead += time.Duration(float64(a.Lead-sum.Lead) * float64(a.Dated/sum.Dated))
	}
	return list
}

// ArrivalsOf returns the latest arrivals of some orders.
func ArrivalsOf(orders []Past) (list Arrivals) {
	for _, order := range slices.SortedStableFunc(slices.Values(orders), func(a, b Past) int { return a.Came.Compare(b.Came) }) {
		list = list.With(order.Arrival())
	}
	return list
}

// Arrival returns that of one order.
func (p Past) Arrival() Arrival {
	arrival := Arrival{At: p.Came, Glass: p.Glass, Orders: 1}
	if !p.Deadline.IsZero() {
		arrival.Dated, arrival.Lead = p.area(), p.lead()
	}
	return arrival
}

// regular returns the arrivals less any backlog, which says nothing of the rate.
func (list Arrivals) regular() Arrivals {
	return withoutBacklogs(list, func(a Arrival) int { return a.Orders })
}

// Flow is how the orders of a glass come. The zero Flow brings none.
type Flow struct {
	Gap   time.Duration // between two orders
	Until time.Time     // if none has come by then, none is expected
}

// Of returns how the orders of a glass have come.
func (list Arrivals) Of(glass string) Flow {
	own := slices.DeleteFunc(slices.Clone(list), func(a Arrival) bool { return a.Glass != glass }).regular()
	if len(own) < leastArrivals {
		return Flow{}
	}
	orders := 0
	for _, a := range own[1:] { // The first only opens the span.
		orders += a.Orders
	}
	last := own[len(own)-1].At
	span := last.Sub(own[0].At)
	return Flow{Gap: span / time.Duration(orders), Until: last.Add(span / time.Duration(len(own)-1) * patientGaps)}
}

// Orders returns how many orders are expected between now and a later time.
func (f Flow) Orders(now, later time.Time) float64 {
	if f.Gap <= 0 || !now.Before(f.Until) {
		return 0
	}
	return max(float64(later.Sub(now))/float64(f.Gap), 0)
}

// Coming returns the panes that a busy spell would bring from now on, and that would be due by some
// time. It takes arrivals to be a compound Poisson process, with the past ones as its sample.
func (list Arrivals) Coming(now, by time.Time) plant.Area {
	list = list.regular()
	if len(list) < leastArrivals || !now.After(list[0].At) {
		return 0
	}
	span := float64(now.Sub(list[0].At))
	var mean, variance float64
	for _, a := range list {
		if a.At.After(list[0].At) {
			times := max(float64(by.Sub(now))-float64(a.Lead), 0) / span
			mean += times * float64(a.Dated)
			variance += times * float64(a.Dated*a.Dated)
		}
	}
	return plant.Area(mean + deviations*math.Sqrt(variance))
}
