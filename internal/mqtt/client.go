// Package mqtt is the link to the broker. It acknowledges a message only once the
// daemon has committed it, so an order is at all times with one or the other.
package mqtt

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"maps"
	"math"
	"net"
	"net/url"
	"sync"
	"sync/atomic"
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
	Inquiries       = "orders/promise"
	Promises        = "orders/promise/result"
	Campaigns       = "campaigns"
	CampaignResults = "campaigns/result"
	Plan            = "plan"
	Status          = "status"
	Check           = "orders/check"
)

const (
	qos       = 1
	patience  = 5 * time.Second // for an answer from the broker that no backlog holds up
	keepAlive = 10 * time.Second
	goodbye   = 250 // milliseconds for paho to disconnect in
	retry     = time.Second
	offline   = `{"state":"offline"}`
	// A retained message starts with this many bytes at most, which hosted brokers take too. Each time that a
	// broker hangs up on one that is larger than the least, it gets half.
	mostRetained, leastRetained = 64 << 10, 2 << 10
)

// Message is a message to or from the broker.
type Message struct {
	Topic    string
	Payload  []byte
	Replayed bool // it is retained, and comes at every subscription
	Oversize bool // it was too large to hold, and Payload is only its start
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
	// Dropped reports, in a sentence, why orders may be lost.
	Dropped func(ctx context.Context, why string) error
	// Evicted reports that the broker has hung up on us alone, as when another client takes our id.
	Evicted func(ctx context.Context) error
	// Examined reports what round trips through the broker have shown.
	Examined func(ctx context.Context, found Findings)
	// StartAfresh says whether what the broker has kept for us is no longer wanted.
	StartAfresh func(ctx context.Context) bool
	// Outbox returns messages that wait to be published, and what to call once the broker has
	// them. It is asked at each connection, and after Nudge.
	Outbox func() (messages []Message, sent func())
	// Lost reports why there is no connection.
	Lost func(ctx context.Context, cause error)
}

// Client keeps a connection to the broker.
type Client struct {
	config      config.MQTT
	password    string
	tls         *tls.Config
	dryRun      bool
	readsStatus bool // to see whether a live linectl runs this line

	backlog backlog      // it may take several connections to come
	deaf    atomic.Int32 // connections in a row on which the embedded broker has delivered nothing

	lock    sync.Mutex
	most    int               // bytes in a retained message
	renders map[string]Render // the latest of each topic that Show was given
	current map[string][]byte
	unsent  map[string][]byte
	told    []Message // that Tell was given
	wake    chan struct{}
}

// New returns a client that is not yet connected. A dry run has an id of its own and no
// session, and publishes nothing while a live linectl runs the line.
func New(c config.MQTT, dryRun bool) (*Client, error) {
	password, secure, err := c.Secrets()
	if dryRun {
		c.ClientID += "-dry-run"
	}
	return &Client{
		config: c, password: password, tls: secure, dryRun: dryRun, readsStatus: dryRun, most: mostRetained,
		renders: map[string]Render{}, current: map[string][]byte{}, unsent: map[string][]byte{}, wake: make(chan struct{}, 1),
	}, err
}

// Render returns a payload, within some bytes if it can.
type Render func(most int) []byte

// Show retains a payload on a topic, now and after every reconnection. An empty
// one clears the topic. Show never waits for the broker.
func (c *Client) Show(topic string, render Render) {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.renders[topic] = render
	payload := render(c.most)
	if old, shown := c.current[topic]; shown && string(old) == string(payload) {
		return
	}
	c.current[topic] = payload
	c.unsent[topic] = payload
	c.Nudge()
}

// Tell publishes a message once, as soon as there is a connection. It is lost if that breaks meanwhile.
func (c *Client) Tell(message Message) {
	const most = 1000 // that wait
	c.lock.Lock()
	defer c.lock.Unlock()
	c.told = append(c.told[max(len(c.told)-most+1, 0):], message)
	c.Nudge()
}

func (c *Client) takeTold() []Message {
	c.lock.Lock()
	defer c.lock.Unlock()
	told := c.told
	c.told = nil
	return told
}

// shrink halves the retained messages after the broker has hung up on one of some size, if that may be why.
func (c *Client) shrink(size int) bool {
	c.lock.Lock()
	defer c.lock.Unlock()
	if size <= leastRetained || c.most <= leastRetained {
		return false
	}
	c.most = max(min(size, c.most)/2, leastRetained)
	for topic, render := range c.renders {
		c.current[topic] = render(c.most)
	}
	return true
}

// Nudge says that there may be something to publish. It never blocks.
func (c *Client) Nudge() { signal(c.wake) }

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
		switch {
		case ctx.Err() != nil:
			return
		case errors.Is(err, errMoreToCome):
			continue
		case errors.Is(err, errOneID): // Each try would push the live line off the broker.
			handler.Lost(ctx, fmt.Errorf("%w: give the dry run a user of its own", err))
			<-ctx.Done()
			return
		}
		handler.Lost(ctx, err)
		if !pause(ctx, retry) {
			return
		}
	}
}

// options returns those of any connection. progress hears of all that arrives on it, but for answers to pings.
func (c *Client) options(progress func()) *paho.ClientOptions {
	const never = math.MaxInt64 // The socket knows better when the broker is gone.
	return paho.NewClientOptions().AddBroker(c.config.URL).
		SetUsername(c.config.Username).SetPassword(c.password).SetProtocolVersion(4).
		SetAutoReconnect(false).SetConnectTimeout(patience).SetWriteTimeout(silence).
		SetKeepAlive(keepAlive).SetPingTimeout(never).
		SetCustomOpenConnectionFn(func(address *url.URL, _ paho.ClientOptions) (net.Conn, error) {
			conn, err := c.dial(address)
			if err != nil {
				return nil, err
			}
			return newWire(conn, progress), nil
		})
}

func (c *Client) topic(name string) string { return c.config.Prefix + "/" + name }

var errNoAnswer = errors.New("the broker does not answer")

// await waits for an answer that no backlog holds up.
func await(ctx context.Context, token paho.Token) error {
	select {
	case <-token.Done():
		return token.Error()
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(patience + retry):
		return errNoAnswer
	}
}

func pause(ctx context.Context, span time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(span):
		return true
	}
}
