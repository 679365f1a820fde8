package line

import (
	"fmt"

	"linectl/glass"
	"linectl/internal/plant"
	"linectl/internal/words"
)

// DoubtsOf says, in sentences, what may be a slip in an order that a person has entered.
func (s *State) DoubtsOf(order glass.Order) (doubts []string) {
	g := s.Glass[order.Glass]
	if g == nil || order.Quantity == 0 {
		return nil
	}
	if deadline := s.Orders.Deadline(order); deadline.Before(s.Now) {
		doubts = append(doubts, fmt.Sprintf("The due date of %s passed %s ago.", order.ID, words.Span(s.Now.Sub(deadline.Time()))))
	}
	if _, misfit := s.sheetFor(g, order); order.Uncut && misfit != "" {
		doubts = append(doubts, fmt.Sprintf("%s cannot be made: %s.", order.ID, misfit))
	}
	if largest := s.Settings.LargestCut(); !order.Uncut && !g.Settings.Holds(order, largest) {
		doubts = append(doubts, fmt.Sprintf("No blank holds a pane of %s, so %s cannot be made. The largest blank is %s.", s.size(order.Size), order.ID, s.size(largest)))
	}
	return doubts
}

// DoubtOfCount says in a sentence why a count of a rack may be a slip, or returns "".
func (s *State) DoubtOfCount(blank Blank, count int) string {
	const times, leastMore = 10, 50
	blank.Glass, _ = s.rackedGlass(blank.Glass) // Correct refuses one that is unknown.
	booked, capacity := s.Racked(blank), s.Settings.RackCapacity
	switch {
	case count <= booked:
		return ""
	case capacity > 0 && plant.AreaOf(blank.Size, count) > capacity:
		return fmt.Sprintf("%s of %s are %s, and all the racks hold %s.", words.Count(count), s.size(blank.Size), plant.AreaOf(blank.Size, count), capacity)
	case count >= times*booked && count >= booked+leastMore:
		return fmt.Sprintf("The ledger has %s of %s, and you have entered %s.", words.Count(booked), s.size(blank.Size), words.Count(count))
	}
	return ""
}
