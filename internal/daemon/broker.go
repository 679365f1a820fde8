package daemon

import (
	"context"
	"encoding/json"
	"time"

	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/mqtt"
)

// tell applies a rule that cannot refuse.
func (d *Daemon) tell(ctx context.Context, task string, rule func(*line.State)) error {
	return d.ask(ctx, request{task: task, rule: func(s *line.State) error {
		rule(s)
		return nil
	}})
}

func (d *Daemon) linkBroker(ctx context.Context) { d.broker.Run(ctx, d.brokerHandler()) }

func (d *Daemon) brokerHandler() mqtt.Handler {
	tell := func(ctx context.Context, rule func(*line.State)) error {
		return d.tell(ctx, "the link to the broker", rule)
	}
	link := func(ctx context.Context, link line.Link) {
		_ = tell(ctx, func(s *line.State) { s.Broker = link }) // It is not stored, so it holds even if this fails.
	}
	return mqtt.Handler{
		Commit: d.commit,
		Outbox: d.outbox,
		Connected: func(ctx context.Context, resumed bool) error {
			return tell(ctx, func(s *line.State) { s.Connected(resumed) })
		},
		Dropped: func(ctx context.Context, why string) error {
			return tell(ctx, func(s *line.State) { s.MayLackOrders(why) })
		},
		Evicted: func(ctx context.Context) error { return tell(ctx, (*line.State).Evicted) },
		Examined: func(ctx context.Context, found mqtt.Findings) {
			_ = tell(ctx, func(s *line.State) { s.BrokerSilent, s.BrokerForgets = found.Silent, found.Forgets }) // As with the link.
		},
		StartAfresh: func(ctx context.Context) bool {
			s, err := d.View(ctx)
			return err == nil && s.Orders.SessionIsStale()
		},
		Subscribed: func(ctx context.Context) { link(ctx, line.Link{Up: true}) },
		Lost:       func(ctx context.Context, cause error) { link(ctx, line.Link{Fault: cause.Error()}) },
	}
}

// outbox returns the oldest notices. They stay stored until the broker has them, so a crash
// may repeat one, but loses none.
func (d *Daemon) outbox() (messages []mqtt.Message, sent func()) {
	const most = 200
	notices, err := d.own.Notices(most)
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
		sleep(ctx, calm+calmEach*time.Duration(s.Orders.Len()))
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
