package mqtt

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	paho "github.com/eclipse/paho.mqtt.golang"
)

// inboxSize is far above any broker's window of messages in flight. A full
// inbox would block paho's reader, and with it the broker's answers.
const inboxSize = 1 << 14

// errLost begins the cause of a connection that was made, and has ended.
var errLost = errors.New("connection lost")

// session serves one connection, and returns why it ended.
func (c *Client) session(parent context.Context, handler Handler) error {
	w := c.newWitness(handler)
	defer w.close()
	w.examine(parent)
	watching, stopWatching := context.WithCancel(parent)
	var watcher sync.WaitGroup
	watcher.Go(func() { w.watch(watching) })
	s := &connection{Client: c, handler: handler, witness: w, inbox: make(chan paho.Message, inboxSize)}
	err := s.run(parent)
	stopWatching()
	watcher.Wait()
	// A broker that hangs up on us and not on the witness has something against us alone.
	if errors.Is(err, errLost) && isHangUp(err) && w.answers(parent) {
		return s.explainHangUp(parent, err)
	}
	return err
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
	if !s.dryRun && s.handler.StartAfresh(ctx) {
		if err := s.dropSession(ctx); err != nil {
			return err
		}
	}
	// A resumed session delivers before Subscribe returns, so the default handler takes everything.
	options := s.options().SetClientID(s.config.ClientID).SetCleanSession(s.dryRun).SetAutoAckDisabled(true).
		SetConnectionLostHandler(func(_ paho.Client, cause error) { end(fmt.Errorf("%w: %w", errLost, cause)) }).
		SetDefaultPublishHandler(func(_ paho.Client, message paho.Message) { s.receive(ctx, message) })
	if !s.dryRun {
		options.SetWill(s.topic(Status), offline, qos, s.witness.retains())
	}
	s.paho = paho.NewClient(options)
	defer func() {
		// Saying goodbye withdraws the will.
		end(nil)
		if s.paho.IsConnectionOpen() && !s.witness.muted() {
			s.paho.Publish(s.topic(Status), qos, s.witness.retains(), offline).WaitTimeout(retry)
		}
		s.paho.Disconnect(250)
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
	err := s.subscribe(ctx, s.paho)
	if err == nil {
		s.handler.Subscribed(ctx)
		err = s.serve(ctx)
	}
	// A request fails a moment before paho says why.
	if !s.paho.IsConnectionOpen() {
		pause(ctx)
	}
	if cause := context.Cause(ctx); errors.Is(cause, errLost) {
		return cause
	}
	return err
}

func (s *connection) receive(ctx context.Context, message paho.Message) {
	// From the embedded broker comes all that is under the prefix, our own messages too.
	if name := strings.TrimPrefix(message.Topic(), s.topic("")); s.config.Embedded && name != Orders && name != Snapshot {
		message.Ack()
		return
	}
	select {
	case s.inbox <- message:
	case <-ctx.Done():
	}
}

// dropSession makes the broker forget what it has kept for us.
func (c *Client) dropSession(ctx context.Context) error {
	client := paho.NewClient(c.options().SetClientID(c.config.ClientID))
	defer client.Disconnect(250)
	return await(ctx, client.Connect())
}

func (c *Client) subscribe(ctx context.Context, client paho.Client) error {
	filters := map[string]byte{c.topic(Orders): qos, c.topic(Snapshot): qos}
	if c.config.Embedded { // It keeps messages in order only within one subscription.
		filters = map[string]byte{c.topic("#"): qos}
	}
	token := client.SubscribeMultiple(filters, nil)
	if err := await(ctx, token); err != nil {
		return fmt.Errorf("subscribing: %w", err)
	}
	// A refusal is no error to paho.
	for topic, granted := range token.(*paho.SubscribeToken).Result() {
		if granted != qos {
			return fmt.Errorf("the broker does not let us subscribe to %s at QoS 1 (it answers %#x): check its access rules", topic, granted)
		}
	}
	return nil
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
