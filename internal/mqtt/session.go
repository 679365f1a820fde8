package mqtt

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
)

const (
	// inboxSize is far above any broker's window of messages in flight. A full
	// inbox would block paho's reader, and with it the broker's answers.
	inboxSize = 1 << 14
	batchSize = 256
)

// session serves one connection, and returns why it ended.
func (c *Client) session(parent context.Context, handler Handler) error {
	ctx, end := context.WithCancelCause(parent)
	inbox := make(chan paho.Message, inboxSize)
	// A resumed session delivers before Subscribe returns, so the default handler
	// takes everything.
	client := paho.NewClient(c.options().SetClientID(c.config.ClientID).SetCleanSession(false).SetAutoAckDisabled(true).
		SetWill(c.topic(Status), offline, qos, true).
		SetConnectionLostHandler(func(_ paho.Client, cause error) { end(fmt.Errorf("connection lost: %w", cause)) }).
		SetDefaultPublishHandler(func(_ paho.Client, message paho.Message) {
			select {
			case inbox <- message:
			case <-ctx.Done():
			}
		}))
	defer func() {
		// Saying goodbye withdraws the will.
		end(nil)
		if client.IsConnectionOpen() {
			client.Publish(c.topic(Status), qos, true, offline).WaitTimeout(retry)
		}
		client.Disconnect(250)
	}()
	connect := client.Connect()
	if err := await(ctx, connect); err != nil {
		return err
	}
	resumed := connect.(*paho.ConnectToken).SessionPresent()
	// A lost session is stored before anything else can fail: the next
	// connection would find a session again, and not know.
	if !insist(parent, func() error { return handler.Connected(parent, resumed) }) {
		return parent.Err()
	}
	if err := c.subscribe(ctx, client); err != nil {
		return err
	}
	handler.Subscribed(ctx)
	s := &connection{Client: c, paho: client, handler: handler, inbox: inbox, backlog: resumed}
	return s.serve(ctx)
}

// insist repeats a step until it succeeds, or ctx ends.
func insist(ctx context.Context, step func() error) bool {
	for step() != nil {
		if !pause(ctx) {
			return false
		}
	}
	return true
}

type connection struct {
	*Client
	paho     paho.Client
	handler  Handler
	inbox    chan paho.Message
	backlog  bool // every message so far may have waited in the broker's queue
	received int
}

func (s *connection) serve(ctx context.Context) error {
	var batch []paho.Message
	again := time.NewTimer(retry)
	defer again.Stop()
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
		case <-again.C:
			s.backlog = s.backlog && len(batch) > 0
		case first := <-inbox:
			for batch = append(batch, first); len(batch) < batchSize && len(inbox) > 0; {
				batch = append(batch, <-inbox)
			}
		}
		if len(batch) > 0 {
			batch, err = s.commit(ctx, batch)
			again.Reset(retry)
		}
	}
}

func (s *connection) show(ctx context.Context, all bool) error {
	for topic, payload := range s.takeUnsent(all) {
		if err := await(ctx, s.paho.Publish(s.topic(topic), qos, true, payload)); err != nil {
			return fmt.Errorf("publishing %s: %w", topic, err)
		}
	}
	messages, sent := s.handler.Outbox()
	if err := s.send(ctx, messages); err != nil {
		return err
	}
	sent()
	return nil
}

// commit hands a batch to the daemon, answers it, and only then acknowledges it,
// in the order it came. It returns the batch again if the store refused it.
func (s *connection) commit(ctx context.Context, batch []paho.Message) ([]paho.Message, error) {
	messages := make([]Message, len(batch))
	for i, message := range batch {
		messages[i] = Message{strings.TrimPrefix(message.Topic(), s.topic("")), message.Payload()}
	}
	answers, refusal := s.handler.Commit(ctx, messages)
	if refusal != nil && !s.backlog { // The broker's queue fills meanwhile, as if we were away.
		s.backlog = true
		s.received = 0
	}
	if refusal == nil && s.backlog && s.config.QueueLimit > 0 && s.received+len(batch) >= s.config.QueueLimit {
		refusal = s.handler.Overflowed(ctx)
		s.backlog = refusal != nil
	}
	if refusal != nil {
		return batch, nil
	}
	s.received += len(batch)
	if err := s.send(ctx, answers); err != nil {
		return nil, err
	}
	for _, message := range batch {
		message.Ack()
	}
	return nil, nil
}

// send returns once the broker has some messages. Packet ids have 16 bits, so it sends them in parts.
func (s *connection) send(ctx context.Context, messages []Message) error {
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
