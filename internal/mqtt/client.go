// Package mqtt is the link to the broker. It acknowledges a message only once the
// daemon has committed it, so an order is at all times with one or the other.
package mqtt

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"maps"
	"sync"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"

	"linectl/internal/config"
)

// Topics, under the line's prefix.
const (
	Orders          = "orders"
	Snapshot        = "orders/snapshot"
	SnapshotRequest = "orders/snapshot/request"
	Results         = "orders/result"
	Progress        = "orders/progress"
	Plan            = "plan"
	Status          = "status"
)

const (
	qos      = 1
	patience = 5 * time.Second // for any one answer from the broker
	retry    = time.Second
	offline  = `{"state":"offline"}`
)

// Message is a message to or from the broker.
type Message struct {
	Topic   string
	Payload []byte
}

// Handler is the daemon's side of the link.
type Handler struct {
	// Commit stores messages, and returns the answers to publish. After an error it
	// is called again with the same messages.
	Commit func(ctx context.Context, messages []Message) ([]Message, error)
	// Connected reports a connection, and whether the broker still had our session.
	// It comes before any Commit, and like it is repeated after an error.
	Connected func(ctx context.Context, resumed bool) error
	// Subscribed reports that orders can now arrive.
	Subscribed func(ctx context.Context)
	// Overflowed reports a backlog so long that the broker may have dropped its end.
	Overflowed func(ctx context.Context) error
	// Outbox returns messages that wait to be published, and what to call once the broker has
	// them. It is asked at each connection, and after Nudge.
	Outbox func() (messages []Message, sent func())
	// Lost reports why there is no connection.
	Lost func(ctx context.Context, cause error)
}

// Client keeps a connection to the broker.
type Client struct {
	config   config.MQTT
	password string
	tls      *tls.Config

	lock    sync.Mutex
	current map[string][]byte // the latest of each topic that Show was given
	unsent  map[string][]byte
	wake    chan struct{}
}

// New returns a client that is not yet connected.
func New(c config.MQTT) (*Client, error) {
	password, secure, err := c.Secrets()
	return &Client{
		config: c, password: password, tls: secure,
		current: map[string][]byte{}, unsent: map[string][]byte{}, wake: make(chan struct{}, 1),
	}, err
}

// Show retains a payload on a topic, now and after every reconnection. An empty
// one clears the topic. Show never blocks.
func (c *Client) Show(topic string, payload []byte) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if old, shown := c.current[topic]; shown && string(old) == string(payload) {
		return
	}
	c.current[topic], c.unsent[topic] = payload, payload
	c.Nudge()
}

// Nudge says that there may be something to publish. It never blocks.
func (c *Client) Nudge() {
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

func (c *Client) takeUnsent(all bool) map[string][]byte {
	c.lock.Lock()
	defer c.lock.Unlock()
	unsent := c.unsent
	c.unsent = map[string][]byte{}
	if all {
		return maps.Clone(c.current)
	}
	return unsent
}

// Run connects, again and again, until ctx ends. It does not leave that to paho,
// whose own reconnection hides whether the session survived.
func (c *Client) Run(ctx context.Context, handler Handler) {
	for {
		err := c.session(ctx, handler)
		if ctx.Err() != nil {
			return
		}
		handler.Lost(ctx, err)
		if !pause(ctx) {
			return
		}
	}
}

func (c *Client) options() *paho.ClientOptions {
	return paho.NewClientOptions().AddBroker(c.config.URL).SetTLSConfig(c.tls).
		SetUsername(c.config.Username).SetPassword(c.password).SetProtocolVersion(4).
		SetAutoReconnect(false).SetConnectTimeout(patience).SetWriteTimeout(patience).
		SetKeepAlive(2 * patience).SetPingTimeout(patience)
}

func (c *Client) topic(name string) string { return c.config.Prefix + "/" + name }

func (c *Client) subscribe(ctx context.Context, client paho.Client) error {
	token := client.SubscribeMultiple(map[string]byte{c.topic(Orders): qos, c.topic(Snapshot): qos}, nil)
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

// Probe connects and subscribes under another client id with no session, so that
// it disturbs no daemon and takes no order.
func (c *Client) Probe(ctx context.Context) error {
	client := paho.NewClient(c.options().SetClientID(c.config.ClientID + "-check"))
	defer client.Disconnect(250)
	if err := await(ctx, client.Connect()); err != nil {
		return err
	}
	return c.subscribe(ctx, client)
}

func await(ctx context.Context, token paho.Token) error {
	select {
	case <-token.Done():
		return token.Error()
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(patience + retry):
		return errors.New("the broker does not answer")
	}
}

func pause(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(retry):
		return true
	}
}
