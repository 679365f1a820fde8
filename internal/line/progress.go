package line

import (
	"fmt"
	"maps"
	"slices"

	"linectl/internal/line/ledger"
	"linectl/store"
)

// stamp begins an entry of the ledger, here and now.
func (s *State) stamp(kind ledger.Kind, name, who, why string) ledger.Entry {
	return ledger.Entry{At: s.Now, Shift: s.Shift.ID, Kind: kind, Glass: name, Who: who, Why: why}
}

// post puts entries into the ledger, and has the progress of their orders follow.
func (s *State) post(entries ...ledger.Entry) []ledger.Entry {
	posted := make([]ledger.Entry, len(entries))
	who := map[string]string{}
	for i, entry := range entries {
		posted[i] = s.Book.Post(entry)
		for _, move := range entry.Moves {
			if move.Order != "" {
				who[move.Order] = entry.Who
			}
		}
	}
	for _, id := range slices.Sorted(maps.Keys(who)) {
		order, _ := s.order(id)
		s.settle(order, who[id])
	}
	return posted
}

// settle stores an order with the progress that the ledger gives it.
func (s *State) settle(order store.Order, who string) {
	// A closed order has missed any change of its glass's setting.
	if g := s.Glass[order.Glass]; g != nil && order.Rotate != g.Settings.Rotate && !s.Orders[order.ID].Open() && s.origin(order.ID).RotateUnset {
		order.Rotate = g.Settings.Rotate
	}
	was := s.Orders[order.ID]
	was.Cut = order.Cut
	order.Cut = s.Book.Settle(order.Order, s.stamp("", order.Glass, who, ""))
	s.saveOrder(order)
	s.notifyProgress(was, order)
}

// revise changes an order that is stored.
func (s *State) revise(order store.Order, change func(*store.Order), who string) {
	s.touch(order.Glass, order.Open())
	change(&order)
	s.settle(order, who)
	s.touch(order.Glass, false)
}

// Progress is a planner's count of an order's good panes.
type Progress struct {
	Order  string
	Panes  int
	Reason string
	// Miscount says that panes which are missing were never cut, and so are no waste.
	Miscount bool
}

// SetProgress makes an order's progress what a planner has counted. The order may
// be closed, and may close or open by it.
func (s *State) SetProgress(count Progress, who string) error {
	order, known := s.order(count.Order)
	if !known {
		return fmt.Errorf("order %.200q is %w", count.Order, ErrUnknown)
	}
	if err := checkReason(count.Reason); err != nil {
		return err
	}
	if most := max(order.Quantity, order.Cut); count.Panes < 0 || count.Panes > most {
		return fmt.Errorf("the good panes of %s must be between 0 and %d", order.ID, most)
	}
	if count.Panes == order.Cut {
		return nil
	}
	asCut := order.Size
	if g := s.Glass[order.Glass]; g != nil {
		asCut = g.Settings.Rules.AsCut(order.Order)
	}
	s.logOrder("order", who, order.ID, order.Revision, fmt.Sprintf("progress set from %d to %d: %s", order.Cut, count.Panes, count.Reason))
	s.Book.CountPanes(s.stamp(ledger.Count, order.Glass, who, count.Reason), order.Order, asCut, count.Panes, count.Miscount)
	s.settle(order, who)
	s.touch(order.Glass, true)
	return nil
}
