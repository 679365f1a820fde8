package mqtt

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	paho "github.com/eclipse/paho.mqtt.golang"
)

// errLost begins the cause of a connection that was made, and has ended.
var errLost = errors.New("connection lost")

// session serves one connection, and returns why it ended.
func (c *Client) session(parent context.Context, handler Handler) error {
	w := c.newWitness(handler)
	defer w.close()
	w.examine(parent)
	if c.dryRun && w.refusal != nil && !refusesID(w.refusal) { // Its connection is a clean one too.
		return w.refusal
	}
	s := &connection{Client: c, handler: handler, witness: w, inbox: newInbox(inboxRoom)}
	err := s.run(parent)
	if s.inbox.loses() || slices.ContainsFunc(s.batch, comesOnce) {
		s.reportDropped(parent, "Messages at QoS 0 were dropped with the connection: have the order system send at QoS 1.")
	}
	switch {
	case errors.Is(err, errSwallowed):
		c.deaf.Add(1)
		s.reportDropped(parent, "The embedded broker has taken messages without delivering them, as when its files are damaged.")
	case errors.Is(err, errLost) && isHangUp(err) && w.answers(parent):
		// A broker that hangs up on us and not on the witness has something against us alone.
		return s.explainHangUp(parent, err)
	}
	return err
}

// reportDropped tries at least once, even while linectl stops.
func (s *connection) reportDropped(ctx context.Context, why string) {
	insist(ctx, func() error { return s.handler.Dropped(context.WithoutCancel(ctx), why) })
}

func (s *connection) explainHangUp(ctx context.Context, cause error) error {
	if s.shrink(s.publishing) {
		return fmt.Errorf("%w, on a message of %d bytes; trying smaller ones", cause, s.publishing)
	}
	insist(ctx, func() error { return s.handler.Evicted(ctx) })
	return fmt.Errorf("%w, as when another client connects as %s", cause, s.config.ClientID)
}

func (s *connection) run(parent context.Context) error {
	ctx, end := context.WithCancelCause(parent)
	defer end(nil)
	if !s.dryRun && (s.deaf.Load() >= deafConnections || s.handler.StartAfresh(ctx)) {
		if err := s.dropSession(ctx, s.config.ClientID); err != nil {
			return err
		}
	}
	// A resumed session delivers before Subscribe returns, so the default handler takes everything.
	options := s.options(func() { s.progress.Add(1) }).SetClientID(s.config.ClientID).SetCleanSession(s.dryRun).SetAutoAckDisabled(true).
		SetConnectionLostHandler(func(_ paho.Client, cause error) { end(fmt.Errorf("%w: %w", errLost, cause)) }).
		SetDefaultPublishHandler(func(_ paho.Client, message paho.Message) { s.receive(message) })
	if !s.dryRun {
		options.SetWill(s.topic(Status), offline, qos, s.witness.retains())
	}
	s.paho = paho.NewClient(options)
	var watchers sync.WaitGroup
	defer func() {
		end(nil)
		watchers.Wait()
		// Saying goodbye withdraws the will.
		if s.paho.IsConnectionOpen() && !s.witness.muted() {
			s.paho.Publish(s.topic(Status), qos, s.witness.retains(), offline).WaitTimeout(retry)
		}
		s.paho.Disconnect(goodbye)
	}()
	connect := s.paho.Connect()
	if err := await(ctx, connect); err != nil {
		return err
	}
	// A lost session is stored before anything else can fail: the next
	// connection would find a session again, and not know.
	resumed := connect.(*paho.ConnectToken).SessionPresent()
	if !s.dryRun && !insist(parent, func() error { return s.handler.Connected(parent, resumed) }) {
		return parent.Err()
	}
	watchers.Go(func() { s.witness.watch(ctx) })
	err := s.subscribe(ctx, s.paho, s.await)
	if err == nil {
		s.handler.Subscribed(ctx)
		if s.config.Embedded {
			watchers.Go(func() { s.watchEmbedded(ctx, end) })
		}
		err = s.serve(ctx)
	}
	// A request fails a moment before paho says why.
	if !s.paho.IsConnectionOpen() {
		pause(ctx, retry)
	}
	if cause := context.Cause(ctx); errors.Is(cause, errLost) {
		return cause
	}
	return err
}

func (s *connection) receive(message paho.Message) {
	if message.Qos() > 0 && !message.Retained() {
		s.delivered.Add(1)
	}
	// From the embedded broker comes all that is under the prefix, our own messages too.
	if name := strings.TrimPrefix(message.Topic(), s.topic("")); s.config.Embedded && !slices.Contains(append(extraTopics(), Orders, Snapshot), name) {
		message.Ack()
		return
	}
	s.inbox.put(message)
}

// extraTopics returns those that a broker's access rules may leave out, without stopping the orders.
func extraTopics() []string { return []string{Campaigns, Inquiries} }

func (c *Client) subscribe(ctx context.Context, client paho.Client, await func(context.Context, paho.Token) error) error {
	filters := map[string]byte{c.topic(Orders): qos, c.topic(Snapshot): qos}
	for _, name := range extraTopics() {
		filters[c.topic(name)] = qos
	}
	if c.config.Embedded { // It keeps messages in order only within one subscription.
		filters = map[string]byte{c.topic("#"): qos}
	}
	token := client.SubscribeMultiple(filters, nil)
	if err := await(ctx, token); err != nil {
		return fmt.Errorf("subscribing: %w", err)
	}
	// A refusal is no error to paho.
	for topic, granted := range token.(*paho.SubscribeToken).Result() {
		if granted != qos && !slices.Contains(extraTopics(), strings.TrimPrefix(topic, c.topic(""))) {
			return fmt.Errorf("the broker does not let us subscribe to %s at QoS 1 (it answers %#x): check its access rules", topic, granted)
		}
	}
	return nil
}

// insist repeats a step until it succeeds, or ctx ends.
func insist(ctx context.Context, step func() error) bool {
	for step() != nil {
		if !pause(ctx, retry) {
			return false
		}
	}
	return true
}
