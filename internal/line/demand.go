package line

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/demand"
	"linectl/internal/line/journal"
	"linectl/internal/words"
	"linectl/store"
)

// MostScale is how many times the past's demand a planner can expect.
const MostScale = 10

func (g *Glass) setHistory(history demand.History, scale float64) {
	g.History, g.Demand, g.fickleness = history, history.Model(scale), history.Fickleness()
}

// notePast notes an order of the line's own, to learn from. One that is cancelled when it is overdue was wanted all the same.
func (s *State) notePast(order store.Order, revised bool) {
	g := s.Glass[order.Glass]
	if g == nil {
		return
	}
	past := demand.Past{
		ID: order.ID, Glass: order.Glass, Size: order.Size, Quantity: order.Quantity, Rotate: order.Rotate,
		Came: cmp.Or(order.Came, order.Changed).UTC().Truncate(time.Millisecond), Deadline: s.Orders.Deadline(order.Order).Time().UTC(),
	}
	var old demand.Past
	known := false
	if revised {
		old, known = s.pastOrder(g, order.ID)
	}
	if known {
		past.Came = old.Came
	}
	if order.Quantity == 0 {
		past = old
		past.Cancelled = calendar.At(old.Deadline).After(s.Now)
	}
	if order.Uncut { // It needs no stock.
		past.Glass = ""
	}
	if known || order.Quantity > 0 && !order.Uncut {
		s.change.Past = append(s.change.Past, past)
	}
	if !revised && order.Quantity > 0 && !order.Uncut {
		s.arrivals = s.arrivals.With(past.Arrival())
	}
}

func (s *State) pastOrder(g *Glass, id string) (demand.Past, bool) {
	for _, list := range [][]demand.Past{s.change.Past, g.History} {
		for _, past := range slices.Backward(list) {
			if past.ID == id {
				return past, true
			}
		}
	}
	return demand.Past{}, false
}

// learn has the histories follow the orders that have been noted.
func (s *State) learn() {
	if len(s.change.Past) == 0 {
		return
	}
	for _, g := range s.Glasses() {
		g.setHistory(g.History.With(g.Name, s.change.Past...), g.Demand.Scale)
	}
}

// PastOrder is an order as a file of past ones gives it.
type PastOrder struct {
	glass.Order
	RotateUnset bool
	Came        time.Time
	Cancelled   bool
}

// ImportPast adds past orders to the histories, all of them or none. None of them is made. It returns how many
// it has learned from: those that were cut at the tables.
func (s *State) ImportPast(list []PastOrder, who string) (int, error) {
	var all []demand.Past
	for _, order := range list {
		g, err := s.Settings.ChooseGlass(order.Glass)
		if err == nil {
			order.Rotate = order.Rotate || order.RotateUnset && g.Rotate
			err = s.Settings.Problem(g, []glass.Order{order.Order}).Validate()
		}
		switch {
		case order.Quantity == 0 || order.Uncut:
		case err != nil:
			return 0, fmt.Errorf("order %.200q: %v", order.ID, err.Error()) // It is the file that is wrong, and no address.
		default:
			all = append(all, demand.Past{
				ID: order.ID, Glass: g.Name, Size: order.Size, Quantity: order.Quantity, Rotate: order.Rotate, Cancelled: order.Cancelled,
				Came: order.Came.UTC().Truncate(time.Millisecond), Deadline: s.Orders.Deadline(order.Order).Time().UTC().Truncate(time.Millisecond),
			})
		}
	}
	for _, g := range s.Glasses() {
		if own := (demand.History{}).With(g.Name, all...); len(own) > 0 {
			s.change.Past = append(s.change.Past, own...)
			g.Assortment.Chosen = time.Time{}
			s.HappenedTo(g.Name, journal.SearchAwaited)
		}
	}
	s.learn()
	s.recallArrivals()
	s.Happened(journal.Happening{What: journal.ExpectationChanged})
	s.Log(journal.Demand, who, "learned from %s", words.Counted(len(all), "past order"))
	return len(all), nil
}

// recallArrivals has the latest arrivals be those of the histories.
func (s *State) recallArrivals() {
	var all []demand.Past
	for _, g := range s.Glasses() {
		all = append(all, g.History...)
	}
	s.arrivals = demand.ArrivalsOf(slices.DeleteFunc(all, func(p demand.Past) bool { return p.Came.After(s.Now) }))
}

// ScaleDemand has a glass's demand taken to be so many times that of its history.
func (s *State) ScaleDemand(name string, scale float64, who string) error {
	g, err := s.ChooseGlass(name)
	if err != nil {
		return err
	}
	if !(scale >= 0 && scale <= MostScale) {
		return fmt.Errorf("give a percentage from 0 to %d", 100*MostScale)
	}
	if scale == g.Demand.Scale {
		return nil
	}
	g.setHistory(g.History, scale)
	s.Log(journal.Demand, who, "%s: demand is taken to be %.4g%% of the past's", g.Name, 100*scale)
	s.HappenedTo(g.Name, journal.ExpectationChanged)
	return nil
}
