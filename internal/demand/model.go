package demand

import (
	"cmp"
	"math"
	"slices"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/plant"
)

const (
	// LeastOrders is how many a model needs, each at its own time.
	LeastOrders = 20
	// recentOrders is how many of the latest show whether demand has changed.
	recentOrders = 40
	// changed is by how many standard deviations those must differ from the whole history, to be believed before it.
	changed = 2
	// mostTrend is how many times faster or slower than the history they are believed to come.
	mostTrend = 3
	// Orders came at one time if less than this share of the usual notice, as a divisor, lies between them.
	together = 1000
	// A bunch is a backlog, as when an order system first sends its book, if it has so many times the usual number of orders.
	backlogTimes = 10
	// breakShare is the share of a history's time beyond which one gap is a break in the record, and no lull.
	breakShare = 1.0 / 3
)

// Model is the orders to expect of one glass. They come at random, at the rate of the history, and each
// is like one of its orders: a compound Poisson process. The zero Model expects none.
type Model struct {
	Orders      int // that it rests on
	From, Until time.Time
	// Trend is what the history's rate is multiplied by, since the latest orders clearly differ from it; else 1.
	Trend float64
	Scale float64 // the same, as a planner has said

	bunches []bunch
	span    time.Duration // in which those came
}

// bunch is the orders that came at one time.
type bunch struct {
	at     time.Time
	orders int
	area   plant.Area
	lead   time.Duration // a mean, by area
}

// Model returns what a history says, times a planner's scale.
func (h History) Model(scale float64) Model {
	firm := h.firm()
	m := Model{Orders: len(firm), Trend: 1, Scale: scale}
	if len(firm) == 0 {
		return m
	}
	m.From, m.Until = firm[0].Came, firm[len(firm)-1].Came
	all := bunchesOf(firm)
	if len(all) < LeastOrders {
		return m
	}
	m.bunches, m.span = measure(all)
	recent, span := measure(all[max(len(all)-recentOrders-1, 0):])
	var came plant.Area
	for _, b := range recent {
		came += b.area
	}
	if usual := m.expect(func(bunch) time.Duration { return span }, 1); math.Abs(float64(came-usual.Mean)) > changed*float64(usual.Deviation) {
		m.Trend = min(max(float64(came/usual.Mean), 1.0/mostTrend), mostTrend)
	}
	return m
}

func median[T any, N cmp.Ordered](list []T, of func(T) N) N {
	return of(slices.SortedFunc(slices.Values(list), func(a, b T) int { return cmp.Compare(of(a), of(b)) })[len(list)/2])
}

// bunchesOf leaves out backlogs, which say nothing of the rate.
func bunchesOf(h History) (all []bunch) {
	moment := median(h, Past.lead) / together
	for i, order := range h {
		if i == 0 || order.Came.Sub(h[i-1].Came) > moment {
			all = append(all, bunch{at: order.Came})
		}
		last := &all[len(all)-1]
		last.orders++
		last.area += order.area()
		last.lead += time.Duration(float64(order.lead()-last.lead) * float64(order.area()/last.area))
	}
	return withoutBacklogs(all, func(b bunch) int { return b.orders })
}

// withoutBacklogs returns a list less those with far more orders than is usual. It may be the same list.
func withoutBacklogs[T any](list []T, orders func(T) int) []T {
	if !slices.ContainsFunc(list, func(one T) bool { return orders(one) >= backlogTimes }) {
		return list
	}
	usual := median(list, orders)
	return slices.DeleteFunc(slices.Clone(list), func(one T) bool { return orders(one) >= backlogTimes*usual })
}

// measure returns the bunches that came in a known time, and that time. The first only opens it, and
// so does the first after a break.
func measure(all []bunch) (counted []bunch, span time.Duration) {
	gap := func(i int) time.Duration { return all[i].at.Sub(all[i-1].at) }
	longest := 1
	for i := 1; i < len(all); i++ {
		span += gap(i)
		if gap(i) > gap(longest) {
			longest = i
		}
	}
	if float64(gap(longest)) > breakShare*float64(span) {
		return slices.Concat(all[1:longest], all[longest+1:]), span - gap(longest)
	}
	return all[1:], span
}

// Known reports that there is enough history to expect anything.
func (m Model) Known() bool { return m.span > 0 }

// Amount is the panes that are expected.
type Amount struct{ Mean, Deviation plant.Area }

// expect adds up the bunches, each as often as its like would come in some time.
func (m Model) expect(during func(bunch) time.Duration, factor float64) Amount {
	var mean, variance float64
	for _, b := range m.bunches {
		times := factor * float64(max(during(b), 0)) / float64(m.span)
		mean += times * float64(b.area)
		variance += times * float64(b.area*b.area)
	}
	return Amount{plant.Area(mean), plant.Area(math.Sqrt(variance))}
}

// In returns the panes that come in some time.
func (m Model) In(span time.Duration) Amount {
	return m.expect(func(bunch) time.Duration { return span }, m.Trend*m.Scale)
}

// ShortNotice returns those of them that give less than that time, and so cannot all wait for its end.
func (m Model) ShortNotice(span time.Duration) Amount {
	return m.expect(func(b bunch) time.Duration {
		if b.lead > span {
			return 0
		}
		return span
	}, m.Trend*m.Scale)
}

// DueIn returns those of them that are also due in that time.
func (m Model) DueIn(span time.Duration) Amount {
	return m.expect(func(b bunch) time.Duration { return span - b.lead }, m.Trend*m.Scale)
}

// Lasts returns how long it takes for some panes to be ordered. It never ends where none are expected.
func (m Model) Lasts(from time.Time, panes plant.Area) calendar.When {
	hourly := m.In(time.Hour).Mean
	if hourly == 0 {
		return calendar.When{}
	}
	return calendar.At(from.Add(plant.Pace(hourly).Time(float64(max(panes, 0)))))
}
