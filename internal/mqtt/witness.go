package mqtt

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
)

const (
	echoWait = 2 * time.Second
	// A broker is examined again after this while it has a fault, and every so many times otherwise.
	examineEvery, soundTurns = 10 * time.Second, 30
)

// Findings is what a broker does wrong without saying so.
type Findings struct {
	Silent  bool // it grants subscriptions and acknowledges messages, and delivers none
	Forgets bool // it keeps no retained messages
}

// witness is a second connection, with no session. It examines the broker by round trips
// that no backlog holds up, and shows whether a lost connection was everybody's.
type witness struct {
	*Client
	report func(context.Context, Findings)
	paho   paho.Client // nil while the broker does not take it
	echoes chan paho.Message
	// refusal is why the broker is not known to keep connections apart, if it is not.
	refusal error

	refusesRetained atomic.Bool // the broker hangs up on a retained message
	arrived         atomic.Bool // an order has come since the last echo
	blind           atomic.Bool // it cannot see the status topic

	lock     sync.Mutex
	findings Findings
	status   lineStatus
	sawLive  bool
}

// lineStatus is what the status topic says of whoever runs this line.
type lineStatus struct {
	State  string `json:"state"`
	Alarms []struct {
		Code string `json:"code"`
		Text string `json:"text"`
	} `json:"alarms"`
}

func (s lineStatus) alarm(code string) string {
	for _, alarm := range s.Alarms {
		if alarm.Code == code {
			return alarm.Text
		}
	}
	return ""
}

func (s lineStatus) live() bool { return s.State == "online" && s.alarm("dry-run") == "" }

func (c *Client) newWitness(handler Handler) *witness {
	const backedUp = 64
	return &witness{Client: c, report: handler.Examined, echoes: make(chan paho.Message, backedUp)}
}

func (w *witness) open(ctx context.Context) error {
	if w.paho != nil && w.paho.IsConnectionOpen() {
		return nil
	}
	w.close()
	w.refusal = w.keepsApart(ctx)
	if w.refusal != nil {
		return w.refusal
	}
	client := paho.NewClient(w.options(func() {}).SetClientID(w.spareID()).SetDefaultPublishHandler(w.hear))
	if err := await(ctx, client.Connect()); err != nil {
		client.Disconnect(0)
		return err
	}
	w.paho = client
	return nil
}

func (w *witness) close() {
	if w.paho != nil {
		w.paho.Disconnect(goodbye)
		w.paho = nil
	}
}

func (w *witness) hear(_ paho.Client, message paho.Message) {
	if message.Topic() == w.topic(Status) {
		var status lineStatus
		_ = json.Unmarshal(message.Payload(), &status) // What is unreadable is no running line.
		w.lock.Lock()
		defer w.lock.Unlock()
		w.status = status
		w.sawLive = w.sawLive || status.live()
		return
	}
	select {
	case w.echoes <- message:
	default:
	}
}

// muted reports a dry run that may have a live linectl beside it, for whom it must not speak.
func (w *witness) muted() bool {
	w.lock.Lock()
	defer w.lock.Unlock()
	return w.dryRun && (w.sawLive || w.blind.Load())
}

func (w *witness) retains() bool { return !w.refusesRetained.Load() }

// noteArrival takes an order as proof that access rules which stop the echo let orders through.
func (w *witness) noteArrival() { w.arrived.Store(true) }

// answers reports whether the witness's connection has lasted.
func (w *witness) answers(ctx context.Context) bool {
	return w.paho != nil && w.paho.IsConnectionOpen() && await(ctx, w.paho.Unsubscribe(w.topic(Check))) == nil
}

// watch examines the broker now and then, beside the line's own connection. If that has pushed
// the witness out, the two have one id, and each would go on pushing out the other.
func (w *witness) watch(ctx context.Context) {
	if errors.Is(w.refusal, errOneID) || w.paho != nil && !w.answers(ctx) {
		return
	}
	tick := time.NewTicker(examineEvery)
	defer tick.Stop()
	for turn := 1; ; turn++ {
		select {
		case <-ctx.Done():
			return
		case <-tick.C:
		}
		if w.findings != (Findings{}) || turn%soundTurns == 0 || w.paho == nil || !w.paho.IsConnectionOpen() {
			w.examine(ctx)
		}
	}
}

// examine reports what round trips show. A broker that does not take the witness shows nothing.
func (w *witness) examine(ctx context.Context) {
	if w.open(ctx) != nil {
		w.blind.Store(!w.config.Embedded)
		return
	}
	if w.config.Embedded {
		return
	}
	found := w.roundTrips(ctx)
	w.blind.Store(found.Silent)
	if !found.Silent {
		w.arrived.Store(false)
	}
	w.findings = found
	found.Silent = found.Silent && !w.arrived.Load()
	if ctx.Err() == nil {
		w.report(ctx, found)
	}
	_ = w.open(ctx) // The broker may have hung up on a retained message.
}

func (w *witness) roundTrips(ctx context.Context) (found Findings) {
	topic, token := w.topic(Check), rand.Text()
	filters := map[string]byte{topic: 0}
	if w.readsStatus {
		filters[w.topic(Status)] = 0
	}
	subscribe := func() bool { return await(ctx, w.paho.SubscribeMultiple(filters, nil)) == nil }
	publish := func(retained bool, payload string) bool {
		return await(ctx, w.paho.Publish(topic, qos, retained, payload)) == nil
	}
	found.Silent = !subscribe() || !publish(false, token) || !w.echoed(ctx, func(m paho.Message) bool { return string(m.Payload()) == token })
	if !w.paho.IsConnectionOpen() {
		// It hangs up on what it does not allow, or else it has just gone away.
		return Findings{Silent: w.open(ctx) == nil}
	}
	if !publish(true, retainedCheck) {
		refuses := w.open(ctx) == nil
		w.refusesRetained.Store(refuses)
		found.Forgets = refuses
		return found
	}
	w.refusesRetained.Store(false)
	found.Forgets = !found.Silent && subscribe() && !w.echoed(ctx, paho.Message.Retained)
	return found
}

// retainedCheck stays at the broker, so that two who examine it at once do not clear each other's.
const retainedCheck = `{"note":"linectl checks the broker on this topic"}`

func (w *witness) echoed(ctx context.Context, awaited func(paho.Message) bool) bool {
	limit := time.After(echoWait)
	for {
		select {
		case message := <-w.echoes:
			if awaited(message) {
				return true
			}
		case <-limit:
			return false
		case <-ctx.Done():
			return false
		}
	}
}
