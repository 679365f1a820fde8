package mqtt

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
)

const (
	batchSize = 256
	// drainedAfter is longer than the embedded broker waits before it sends a message again.
	drainedAfter = 5 * time.Second
	// wedgedAfter is how long a broker that owes an answer may send nothing but answers to pings.
	wedgedAfter = time.Minute
)

// errMoreToCome ends a connection whose inbox was full and is now stored, so that the rest comes again.
var errMoreToCome = errors.New("the backlog is longer than the inbox")

// connection takes in what one connection brings, and publishes on it.
type connection struct {
	*Client
	paho    paho.Client
	handler Handler
	witness *witness
	inbox   *inbox

	progress  atomic.Int64 // counts the reads that brought more than an answer to a ping
	delivered atomic.Int64 // counts the messages from the session's queue

	batch      []paho.Message // taken from the inbox, and not yet stored
	committed  []paho.Message // the last batch
	publishing int            // the bytes of a retained message that the broker has not yet taken
}

func (s *connection) serve(ctx context.Context) error {
	again := time.NewTimer(retry)
	defer again.Stop()
	drained := time.NewTimer(drainedAfter)
	defer drained.Stop()
	idle := drained.C
	if !s.config.Embedded {
		idle = nil
	}
	for err := s.show(ctx, true); ; {
		if err != nil {
			return err
		}
		ready := s.inbox.ready
		if waiting, full := s.inbox.waiting(); len(s.batch) > 0 { // The store refused it. Status still has to go out meanwhile.
			ready = nil
		} else if full && waiting == 0 {
			return errMoreToCome
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-s.wake:
			err = s.show(ctx, false)
			continue
		case <-idle:
			// A session from an older linectl has a subscription for each topic, which may hold orders.
			idle = nil
			err = s.await(ctx, s.paho.Unsubscribe(s.topic(Orders), s.topic(Snapshot)))
			continue
		case <-again.C:
		case <-ready:
			s.batch = s.inbox.take(batchSize)
		}
		if len(s.batch) > 0 {
			err = s.commit(ctx)
			again.Reset(retry)
			drained.Reset(drainedAfter)
		}
	}
}

// await waits for an answer, which may come behind any backlog, for as long as that keeps arriving.
func (s *connection) await(ctx context.Context, token paho.Token) error {
	for {
		before := s.progress.Load()
		select {
		case <-token.Done():
			return token.Error()
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(wedgedAfter):
		}
		if s.progress.Load() == before {
			return errNoAnswer
		}
	}
}

// repeats reports a message that a broker has sent again, having tired of waiting. It is not answered twice.
func (s *connection) repeats(message paho.Message, earlier []paho.Message) bool {
	same := func(other paho.Message) bool {
		return other.MessageID() == message.MessageID() && bytes.Equal(other.Payload(), message.Payload())
	}
	return message.Duplicate() && (slices.ContainsFunc(s.committed, same) || slices.ContainsFunc(earlier, same))
}

// commit hands the batch to the daemon, answers it, and only then acknowledges it,
// in the order it came. The batch stays if the store refuses it.
func (s *connection) commit(ctx context.Context) error {
	batch := s.batch
	var messages []Message
	for i, message := range batch {
		if !s.repeats(message, batch[:i]) {
			payload, oversize := bytes.CutPrefix(message.Payload(), []byte(oversizeMark))
			messages = append(messages, Message{strings.TrimPrefix(message.Topic(), s.topic("")), payload, message.Retained(), oversize})
		}
	}
	s.witness.noteArrival()
	if limit := s.queueLimit(); limit > 0 && s.backlog.received+len(batch) >= limit {
		if s.handler.Dropped(ctx, "The broker's queue for us was full, so it may have dropped orders.") != nil {
			return nil
		}
		s.backlog.received = 0
	}
	answers, refusal := s.handler.Commit(ctx, messages)
	if refusal != nil {
		return nil
	}
	s.batch = nil
	if err := s.send(ctx, answers); err != nil {
		return err
	}
	waiting, full := s.inbox.waiting()
	s.backlog.note(len(batch), len(batch)+waiting, len(answers) > 0 && !full)
	for _, message := range batch {
		message.Ack()
	}
	s.committed = batch
	return s.checkBacklog(ctx)
}

func (s *connection) show(ctx context.Context, all bool) error {
	for topic, payload := range s.takeUnsent(all) {
		if s.witness.muted() {
			break
		}
		s.publishing = len(payload)
		if err := s.await(ctx, s.paho.Publish(s.topic(topic), qos, s.witness.retains(), payload)); err != nil {
			return fmt.Errorf("publishing %s: %w", topic, err)
		}
		s.publishing = 0
	}
	messages, sent := s.handler.Outbox()
	if err := s.send(ctx, append(messages, s.takeTold()...)); err != nil {
		return err
	}
	sent()
	return nil
}

// send returns once the broker has some messages. Packet ids have 16 bits, so it sends them in parts.
func (s *connection) send(ctx context.Context, messages []Message) error {
	if s.witness.muted() {
		return nil
	}
	for part := range slices.Chunk(messages, batchSize) {
		tokens := make([]paho.Token, len(part))
		for i, message := range part {
			tokens[i] = s.paho.Publish(s.topic(message.Topic), qos, false, message.Payload)
		}
		for i, token := range tokens {
			if err := s.await(ctx, token); err != nil {
				return fmt.Errorf("publishing %s: %w", part[i].Topic, err)
			}
		}
	}
	return nil
}
