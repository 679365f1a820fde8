package orders

import (
	"fmt"
	"maps"
	"slices"

	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/store"
)

// Post puts entries into the ledger, and has the progress of their orders follow.
func (b *Book) Post(entries ...ledger.Entry) []ledger.Entry {
	posted := make([]ledger.Entry, len(entries))
	who := map[string]string{}
	for i, entry := range entries {
		posted[i] = b.ledger.Post(entry)
		for _, move := range entry.Moves {
			if move.Order != "" {
				who[move.Order] = entry.Who
			}
		}
	}
	for _, id := range slices.Sorted(maps.Keys(who)) {
		order, _ := b.Find(id)
		b.settle(order, who[id])
	}
	return posted
}

// FollowStacker has an uncut order's progress follow the sheets that the line has booked for it.
func (b *Book) FollowStacker(id string) {
	order, _ := b.Find(id)
	if order.Open() && order.Cut == 0 {
		b.journal.Happened(journal.Happening{What: journal.OrderStarted, Glass: order.Glass, Order: order})
	}
	b.settle(order, journal.Daemon)
}

// settle stores an order with the progress that the ledger gives it.
func (b *Book) settle(order store.Order, who string) {
	// A closed order has missed any change of its glass's setting.
	if g := b.settings.GlassNamed(order.Glass); g != nil && order.Rotate != g.Rotate && !b.open[order.ID].Open() && b.origin(order.ID).RotateUnset {
		order.Rotate = g.Rotate
	}
	was := b.open[order.ID]
	was.Cut = order.Cut
	order.Cut = b.ledger.Settle(order.Order, b.journal.Stamp("", order.Glass, who, ""))
	b.saveOrder(order)
	switch {
	case order.Quantity == 0:
	case was.Open() && !order.Open():
		b.journal.Happened(journal.Happening{What: journal.OrderFinished, Glass: order.Glass, Order: order})
	case was.Cut != order.Cut && order.Open():
		b.journal.Happened(journal.Happening{What: journal.OrderCut, Glass: order.Glass, Order: order})
	}
}

// revise changes an order that is stored.
func (b *Book) revise(order store.Order, change func(*store.Order), who string) {
	if order.Open() {
		b.journal.HappenedTo(order.Glass, journal.DemandShrank)
	} else {
		b.journal.HappenedTo(order.Glass, journal.DemandGrew)
	}
	change(&order)
	b.settle(order, who)
	b.journal.Happened(journal.Happening{What: journal.OrderRevised, Glass: order.Glass, Order: order})
	b.journal.HappenedTo(order.Glass, journal.DemandGrew)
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
func (b *Book) SetProgress(count Progress, who string) error {
	order, known := b.Find(count.Order)
	if !known {
		return fmt.Errorf("order %.200q is %w", count.Order, plant.ErrUnknown)
	}
	if err := plant.CheckReason(count.Reason); err != nil {
		return err
	}
	if most := max(order.Quantity, order.Cut); count.Panes < 0 || count.Panes > most {
		return fmt.Errorf("the good panes of %s must be between 0 and %d", order.ID, most)
	}
	if count.Panes == order.Cut {
		return nil
	}
	asCut := order.Size
	if g := b.settings.GlassNamed(order.Glass); g != nil && !order.Uncut {
		asCut = g.Rules.AsCut(order.Order)
	}
	b.journal.LogOrder(journal.Order, who, order.ID, order.Revision, fmt.Sprintf("progress set from %d to %d: %s", order.Cut, count.Panes, count.Reason))
	b.ledger.CountPanes(b.journal.Stamp(ledger.Count, order.Glass, who, count.Reason), order.Order, asCut, count.Panes, count.Miscount)
	b.settle(order, who)
	b.journal.HappenedTo(order.Glass, journal.DemandShrank)
	return nil
}
