package line

import (
	"time"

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
	n := Notice{Number: s.floor.NoticeOffset + s.nextID(), Event: event, At: s.Now, Order: order.ID, Revision: order.Revision, Cut: order.Cut, Quantity: order.Quantity}
	finish := s.Outlook.Finishes[order.ID]
	if event != Finished {
		n.Expected = finish.At
	}
	if event == Late {
		n.Why = finish.Explain(s.Settings.Shifts.Location)
	}
	s.change.Notices = append(s.change.Notices, n)
}

// notifyProgress tells of an order that has changed, unless it is cancelled.
func (s *State) notifyProgress(was, now store.Order) {
	switch {
	case now.Quantity == 0:
	case was.Open() && !now.Open():
		s.notify(Finished, now)
	case was.Cut != now.Cut && now.Open():
		s.notify(PanesCut, now)
	}
}
