package line

import (
	"time"

	"linectl/internal/line/journal"
	"linectl/store"
)

// Event is something that the order system is told of an order.
type Event string

// The events.
const (
	Started  Event = "started"
	PanesCut Event = "cut"
	Finished Event = "finished"
	Late     Event = "late"
	OnTime   Event = "on-time"
)

// Subject returns what an event is about. Of the notices on one subject of an order that
// are not yet sent, only the last is kept.
func (e Event) Subject() string {
	switch e {
	case PanesCut, Finished:
		return "progress"
	case Late, OnTime:
		return "lateness"
	}
	return string(e)
}

// Notice is an event that waits to be sent. It is stored with the change that it tells of.
type Notice struct {
	Number   int64     `json:"Number"` // rises with each
	Event    Event     `json:"Event"`
	At       time.Time `json:"At"`
	Order    string    `json:"Order"`
	Revision int64     `json:"Revision"`
	Cut      int       `json:"Cut"`
	Quantity int       `json:"Quantity"`
	Expected time.Time `json:"Expected"` // zero if unknown
	Why      string    `json:"Why"`      // it is late
}

func (s *State) notify(event Event, order store.Order) {
	n := Notice{Number: s.NextNotice(), Event: event, At: s.Now, Order: order.ID, Revision: order.Revision, Cut: order.Cut, Quantity: order.Quantity}
	finish := s.Outlook.Finishes[order.ID]
	if event != Finished {
		n.Expected = finish.At
	}
	if event == Late {
		n.Why = finish.Explain(s.Settings.Shifts.Location)
	}
	s.change.Notices = append(s.change.Notices, n)
}

// notifyOf tells the order system of a happening, if it is one that it hears of.
func (s *State) notifyOf(h journal.Happening) {
	switch h.What {
	case journal.OrderStarted:
		s.notify(Started, h.Order)
	case journal.OrderCut:
		s.notify(PanesCut, h.Order)
	case journal.OrderFinished:
		s.notify(Finished, h.Order)
	}
}
