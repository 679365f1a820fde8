package mqtt

import (
	"context"
	"errors"
	"time"
)

const (
	// A message of our own is sent through the embedded broker so often, and has so long to come back.
	echoEvery, echoPatience = time.Minute, 10 * time.Second
	// deafConnections is how many in a row must hear nothing before the session is given up.
	deafConnections = 2
)

var errSwallowed = errors.New("the embedded broker takes messages and delivers none")

// watchEmbedded ends a connection on which nothing comes back. With its files damaged, that
// broker can keep our session without the queue behind it. Any message counts as an answer, since
// ours may wait behind a backlog, and one that we have not acknowledged comes again and again.
func (s *connection) watchEmbedded(ctx context.Context, end context.CancelCauseFunc) {
	for {
		before := s.delivered.Load()
		s.paho.Publish(s.topic(Check), qos, false, "{}")
		if !pause(ctx, echoPatience) {
			return
		}
		if s.delivered.Load() == before {
			end(errSwallowed)
			return
		}
		s.deaf.Store(0)
		if !pause(ctx, echoEvery-echoPatience) {
			return
		}
	}
}
