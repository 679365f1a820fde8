package mqtt

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
)

const (
	batchSize = 256
	// drainedAfter is longer than the embedded broker waits before it sends a message again.
	drainedAfter = 5 * time.Second
)

// connection takes in what one connection brings, and publishes on it.
type connection struct {
	*Client
	paho    paho.Client
	handler Handler
	witness *witness
	inbox   chan paho.Message

	backlog    backlog
	committed  []paho.Message // the last batch
	publishing int            // the bytes of a retained message that the broker has not yet taken
}

func (s *connection) serve(ctx context.Context) error {
	var batch []paho.Message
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
		inbox := s.inbox
		if len(batch) > 0 { // The store refused it. Status still has to go out meanwhile.
			inbox = nil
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
			err = await(ctx, s.paho.Unsubscribe(s.topic(Orders), s.topic(Snapshot)))
			continue
		case <-again.C:
		case first := <-inbox:
			batch = s.collect(first)
		}
		if len(batch) > 0 {
			batch, err = s.commit(ctx, batch)
			again.Reset(retry)
			drained.Reset(drainedAfter)
		}
	}
}

// collect returns what waits in the inbox.
func (s *connection) collect(first paho.Message) []paho.Message {
	batch := []paho.Message{first}
	for len(batch) < batchSize && len(s.inbox) > 0 {
		batch = append(batch, <-s.inbox)
	}
	return batch
}

// repeats reports a message that a broker has sent again, having tired of waiting. It is not answered twice.
func (s *connection) repeats(message paho.Message, earlier []paho.Message) bool {
	same := func(other paho.Message) bool {
		return other.MessageID() == message.MessageID() && bytes.Equal(other.Payload(), message.Payload())
	}
	return message.Duplicate() && (slices.ContainsFunc(s.committed, same) || slices.ContainsFunc(earlier, same))
}

// commit hands a batch to the daemon, answers it, and only then acknowledges it,
// in the order it came. It returns the batch again if the store refused it.
func (s *connection) commit(ctx context.Context, batch []paho.Message) ([]paho.Message, error) {
	var messages []Message
	for i, message := range batch {
		if !s.repeats(message, batch[:i]) {
			messages = append(messages, Message{strings.TrimPrefix(message.Topic(), s.topic("")), message.Payload(), message.Retained()})
		}
	}
	s.witness.noteArrival()
	if limit := s.queueLimit(); limit > 0 && s.backlog.received+len(batch) >= limit {
		if s.handler.Overflowed(ctx) != nil {
			return batch, nil
		}
		s.backlog.received = 0
	}
	answers, refusal := s.handler.Commit(ctx, messages)
	if refusal != nil {
		return batch, nil
	}
	if err := s.send(ctx, answers); err != nil {
		return nil, err
	}
	s.backlog.note(len(batch), len(batch)+len(s.inbox), len(answers) > 0)
	for _, message := range batch {
		message.Ack()
	}
	s.committed = batch
	return nil, s.checkBacklog(ctx)
}

func (s *connection) show(ctx context.Context, all bool) error {
	for topic, payload := range s.takeUnsent(all) {
		if s.witness.muted() {
			break
		}
		s.publishing = len(payload)
		if err := await(ctx, s.paho.Publish(s.topic(topic), qos, s.witness.retains(), payload)); err != nil {
			return fmt.Errorf("publishing %s: %w", topic, err)
		}
		s.publishing = 0
	}
	messages, sent := s.handler.Outbox()
	if err := s.send(ctx, messages); err != nil {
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
			if err := await(ctx, token); err != nil {
				return fmt.Errorf("publishing %s: %w", part[i].Topic, err)
			}
		}
	}
	return nil
}
