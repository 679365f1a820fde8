package mqtt

import (
	"context"
	"time"
)

// backlog counts the messages since the broker's queue for us was last seen to be empty.
// MQTT says nothing when a full queue drops messages. But a queue that was full must
// deliver that many without running empty.
type backlog struct {
	received int
	window   int // the most that the broker has had in flight at once
}

// note adds a batch, with how many messages were in flight just before it was acknowledged.
// After a round trip the broker has sent all that it may, so room in the window means an empty queue.
func (b *backlog) note(batch, inFlight int, roundTrip bool) {
	// Mosquitto at times sends far more than its window, so only a few count as room.
	const few = 10
	b.received += batch
	if roundTrip && inFlight < min(b.window, few) {
		b.received = 0
	}
	b.window = max(b.window, inFlight)
}

func (c *Client) queueLimit() int {
	if c.config.Embedded { // It drops nothing.
		return 0
	}
	return c.config.QueueLimit
}

// checkBacklog finds an empty queue behind a window that is always full, as a window of one
// is: after the acknowledgements and a round trip, nothing has come.
func (s *connection) checkBacklog(ctx context.Context) error {
	const (
		share    = 4 // of the limit, from which it is worth a round trip
		handOver = 5 * time.Millisecond
	)
	if s.queueLimit() == 0 || s.backlog.received < s.queueLimit()/share || !s.idle() {
		return nil
	}
	if err := s.await(ctx, s.paho.Unsubscribe(s.topic(Check))); err != nil {
		return err
	}
	if s.idle() { // paho may not yet have passed on what it has read.
		time.Sleep(handOver)
	}
	if s.idle() {
		s.backlog.received = 0
	}
	return nil
}

// idle reports that no message is known to wait.
func (s *connection) idle() bool {
	waiting, full := s.inbox.waiting()
	return waiting == 0 && !full
}
