package daemon

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/mqtt"
)

// tell applies a rule that cannot refuse.
func (d *Daemon) tell(ctx context.Context, rule func(*line.State)) error {
	return d.Do(ctx, func(s *line.State) error {
		rule(s)
		return nil
	})
}

func (d *Daemon) brokerHandler() mqtt.Handler {
	link := func(ctx context.Context, link line.Link) {
		_ = d.tell(ctx, func(s *line.State) { s.Broker = link }) // It is not stored, so it holds even if this fails.
	}
	return mqtt.Handler{
		Commit: d.commit,
		Outbox: d.outbox,
		Connected: func(ctx context.Context, resumed bool) error {
			return d.tell(ctx, func(s *line.State) { s.Connected(resumed) })
		},
		Overflowed: func(ctx context.Context) error { return d.tell(ctx, (*line.State).Overflowed) },
		Evicted:    func(ctx context.Context) error { return d.tell(ctx, (*line.State).Evicted) },
		Examined: func(ctx context.Context, found mqtt.Findings) {
			_ = d.tell(ctx, func(s *line.State) { s.BrokerSilent, s.BrokerForgets = found.Silent, found.Forgets }) // As with the link.
		},
		StartAfresh: func(ctx context.Context) bool {
			s, err := d.View(ctx)
			return err == nil && s.SessionIsStale()
		},
		Subscribed: func(ctx context.Context) { link(ctx, line.Link{Up: true}) },
		Lost:       func(ctx context.Context, cause error) { link(ctx, line.Link{Fault: cause.Error()}) },
	}
}

// commit stores a batch of messages in one transaction, which is what lets one
// disk flush serve many orders.
func (d *Daemon) commit(ctx context.Context, messages []mqtt.Message) ([]mqtt.Message, error) {
	rules := make([]func(*line.State) []api.Result, len(messages))
	for i, message := range messages {
		rules[i] = d.decode(message)
	}
	var results []api.Result
	if err := d.tell(ctx, func(s *line.State) {
		for _, rule := range rules {
			results = append(results, rule(s)...)
		}
	}); err != nil {
		return nil, err
	}
	answers := make([]mqtt.Message, len(results))
	for i, result := range results {
		d.metrics.orders.WithLabelValues(string(result.Result)).Inc()
		answers[i] = mqtt.Message{Topic: mqtt.Results, Payload: encode(result)}
	}
	return answers, nil
}

// outbox returns the oldest notices. They stay stored until the broker has them, so a crash
// may repeat one, but loses none.
func (d *Daemon) outbox() (messages []mqtt.Message, sent func()) {
	const most = 200
	notices, err := d.Store.Notices(most)
	if err != nil || len(notices) == 0 {
		return nil, func() {} // A store that fails has its own alarm, and the next change asks again.
	}
	for _, notice := range notices {
		messages = append(messages, mqtt.Message{Topic: mqtt.Progress, Payload: encode(api.NoticeOf(notice, &d.Config.Settings))})
	}
	return messages, func() {
		if d.Store.Sent(notices[len(notices)-1].Number) == nil && len(notices) == most {
			d.broker.Nudge()
		}
	}
}

// decode reads a message here, off the state's loop, and returns what it does to the line.
func (d *Daemon) decode(message mqtt.Message) func(*line.State) []api.Result {
	from := line.Sender{Name: "mqtt"}
	if message.Topic == mqtt.Snapshot {
		snapshot, err := api.DecodeSnapshot(message.Payload, d.Config.Unit)
		return func(s *line.State) []api.Result {
			if message.Replayed {
				return api.Results(s.ReplaySnapshot(snapshot, from))
			}
			var results []line.Result
			if err == nil {
				results, err = s.ApplySnapshot(snapshot, from)
			}
			verdict := judge(s, message, err)
			verdict.Snapshot = snapshot.Sequence
			return append(api.Results(results), verdict)
		}
	}
	orders, err := api.DecodeOrders(message.Payload, d.Config.Unit)
	if message.Topic != mqtt.Orders {
		err = errors.New("this line takes no messages on that topic")
	}
	return func(s *line.State) []api.Result {
		if err != nil {
			return []api.Result{judge(s, message, err)}
		}
		if message.Replayed {
			return api.Results(s.Submit(s.News(orders), from))
		}
		return api.Results(s.Submit(orders, from))
	}
}

// judge answers a message as a whole, and records one that is refused.
func judge(s *line.State, message mqtt.Message, err error) api.Result {
	switch {
	case err == nil:
		return api.Result{Result: line.Accepted}
	case errors.Is(err, line.ErrStale):
		return api.Result{Result: line.Duplicate, Reason: err.Error()}
	}
	s.Log("rejected", "mqtt", "a message on %.100q: %v; it begins %.300q", message.Topic, err, message.Payload)
	return api.Result{Result: line.Rejected, Reason: err.Error()}
}

// publish keeps the retained topics up to date.
func (d *Daemon) publish(ctx context.Context) {
	// A long book makes a large plan, which is then sent less often.
	const calm, calmEach = 250 * time.Millisecond, 200 * time.Microsecond
	for {
		changed := d.Changed()
		s, err := d.View(ctx)
		if err != nil {
			return
		}
		health := api.HealthOf(s)
		health.Broker = api.Link{Link: "up"} // Whoever reads this has it from the broker.
		d.broker.Show(mqtt.Status, whole(encode(health)))
		d.broker.Show(mqtt.Plan, shortened(api.SummaryOf(s)))
		var request []byte
		if why, last := s.SnapshotWanted(); why != "" {
			request = encode(struct {
				Reason string `json:"reason"`
				Last   int64  `json:"last_sequence"`
			}{why, last})
		}
		d.broker.Show(mqtt.SnapshotRequest, whole(request))
		d.broker.Nudge()
		sleep(ctx, calm+calmEach*time.Duration(len(s.Orders)))
		select {
		case <-ctx.Done():
			return
		case <-changed:
		}
	}
}

func whole(payload []byte) mqtt.Render { return func(int) []byte { return payload } }

// shortened cuts the plan's lists of orders until it fits.
func shortened(summary api.Summary) mqtt.Render {
	const leastEntry = 20 // bytes
	return func(most int) []byte {
		for listed := most / leastEntry; ; listed = listed * 2 / 3 {
			if payload := encode(summary.Listing(listed)); len(payload) <= most || listed == 0 {
				return payload
			}
		}
	}
}

func encode[T any](value T) []byte {
	text, _ := json.Marshal(value) // The api package's types always encode.
	return text
}
