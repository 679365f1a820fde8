package daemon

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"linectl/internal/api"
	"linectl/internal/contain"
	"linectl/internal/line"
	"linectl/internal/line/journal"
	"linectl/internal/line/orders"
	"linectl/internal/mqtt"
	"linectl/internal/plant"
)

// commit stores some messages, and returns their answers.
func (d *Daemon) commit(ctx context.Context, messages []mqtt.Message) ([]mqtt.Message, error) {
	results, err := d.takeAll(ctx, slices.DeleteFunc(slices.Clone(messages), isInquiry))
	if err != nil {
		return nil, err
	}
	d.queueInquiries(messages)
	answers := make([]mqtt.Message, len(results))
	for i, result := range results {
		if result.Campaigns != nil {
			answers[i] = mqtt.Message{Topic: mqtt.CampaignResults, Payload: encode(result)}
			continue
		}
		d.metrics.orders.WithLabelValues(string(result.Result)).Inc()
		answers[i] = mqtt.Message{Topic: mqtt.Results, Payload: encode(result)}
	}
	return answers, nil
}

// takeAll stores messages in one transaction, which is what lets one disk flush serve many
// orders. After a panic it takes them in halves, until it has the one to set aside.
func (d *Daemon) takeAll(ctx context.Context, messages []mqtt.Message) ([]api.Result, error) {
	results, err := d.take(ctx, messages)
	failure, panicked := errors.AsType[*contain.Panic](err)
	switch {
	case !panicked || len(messages) == 0:
		return results, err
	case len(messages) == 1:
		return d.setAside(ctx, messages[0], failure)
	}
	half := len(messages) / 2
	first, err := d.takeAll(ctx, messages[:half])
	if err != nil {
		return nil, err
	}
	second, err := d.takeAll(ctx, messages[half:])
	return append(first, second...), err
}

const takingAMessage = "a message from the order system"

func (d *Daemon) take(ctx context.Context, messages []mqtt.Message) ([]api.Result, error) {
	rules := make([]func(*line.State) []api.Result, len(messages))
	for i, message := range messages {
		if failure := contain.Run(func() { rules[i] = d.read(message) }); failure != nil {
			d.Failed(ctx, takingAMessage, failure)
			return nil, failure
		}
	}
	var results []api.Result
	if err := d.tell(ctx, takingAMessage, func(s *line.State) {
		for _, rule := range rules {
			results = append(results, rule(s)...)
		}
	}); err != nil {
		return nil, err
	}
	return results, nil
}

// setAside refuses a message that linectl fails on, or it would come again for ever. If the
// line fails without the message too, so does this, and the message stays with the broker.
func (d *Daemon) setAside(ctx context.Context, message mqtt.Message, failure *contain.Panic) ([]api.Result, error) {
	const kept = 10_000 // characters
	err := d.tell(ctx, takingAMessage, func(s *line.State) {
		s.Log(journal.Rejected, "mqtt", "a message on %.100q is set aside, as linectl fails on it (%v): %.*q", message.Topic, failure, kept, message.Payload)
	})
	reason := fmt.Sprintf("linectl fails on this message, and has set it aside: %v", failure)
	results := []api.Result{{Result: orders.Rejected, Reason: reason}}
	// It may be the reading that fails, and then the one answer has to do. That panic is logged already.
	_ = contain.Run(func() { results = d.refusals(message, results[0]) })
	return results, err
}

// refusals returns a refusal for each order of a message, or for the snapshot.
func (d *Daemon) refusals(message mqtt.Message, refusal api.Result) (results []api.Result) {
	if message.Topic == mqtt.Campaigns {
		refusal.Campaigns = new(0)
		return []api.Result{refusal}
	}
	if message.Topic == mqtt.Snapshot {
		snapshot, _ := api.DecodeSnapshot(message.Payload, d.Config.Unit) // What cannot be read has no sequence.
		refusal.Snapshot = snapshot.Sequence
		return []api.Result{refusal}
	}
	list, err := api.DecodeOrders(message.Payload, api.Habits{Unit: d.Config.Unit})
	if err != nil {
		return []api.Result{refusal}
	}
	for _, order := range list {
		results = append(results, api.ResultOf(orders.Result{ID: order.ID, Revision: order.Revision, Outcome: orders.Rejected, Reason: refusal.Reason}))
	}
	return results
}

// decode reads a message here, off the state's loop, and returns what it does to the line.
func (d *Daemon) decode(message mqtt.Message) func(*line.State) []api.Result {
	from := orders.Sender{Name: "mqtt"}
	if message.Topic == mqtt.Campaigns {
		return d.decodeCampaigns(message)
	}
	if message.Oversize {
		return func(s *line.State) []api.Result { return []api.Result{judge(s, message, api.TooLarge{})} }
	}
	if message.Topic == mqtt.Snapshot {
		snapshot, err := api.DecodeSnapshot(message.Payload, d.Config.Unit)
		return func(s *line.State) []api.Result {
			if message.Replayed {
				return api.Results(s.Orders.ReplaySnapshot(snapshot, from))
			}
			var results []orders.Result
			if err == nil {
				results, err = s.Orders.ApplySnapshot(snapshot, from)
			}
			verdict := judge(s, message, err)
			verdict.Snapshot = snapshot.Sequence
			return append(api.Results(results), verdict)
		}
	}
	list, err := api.DecodeOrders(message.Payload, api.Habits{Unit: d.Config.Unit})
	if message.Topic != mqtt.Orders {
		err = errors.New("this line takes no messages on that topic")
	}
	return func(s *line.State) []api.Result {
		if err != nil {
			return []api.Result{judge(s, message, err)}
		}
		if message.Replayed {
			return api.Results(s.Orders.Submit(s.Orders.News(list), from))
		}
		return api.Results(s.Orders.Submit(list, from))
	}
}

// decodeCampaigns takes a retained plan only while the line has none, or each connection would undo a planner's changes.
func (d *Daemon) decodeCampaigns(message mqtt.Message) func(*line.State) []api.Result {
	plan, unreadable := api.DecodeCampaigns(message.Payload, time.UTC)
	return func(s *line.State) []api.Result {
		var err error
		switch {
		case message.Oversize:
			err = api.TooLarge{}
		case unreadable != nil:
			err = unreadable
		case message.Replayed && len(s.ColdEnd.Campaigns()) > 0:
			err = fmt.Errorf("a retained plan is %w, as the line has one", plant.ErrStale)
		default:
			err = s.ColdEnd.SetCampaigns(plan, "mqtt")
		}
		verdict := judge(s, message, err)
		verdict.Campaigns = new(len(plan))
		return []api.Result{verdict}
	}
}

// judge answers a message as a whole, and records one that is refused.
func judge(s *line.State, message mqtt.Message, err error) api.Result {
	switch {
	case err == nil:
		return api.Result{Result: orders.Accepted}
	case errors.Is(err, plant.ErrStale):
		return api.ResultOf(orders.Result{Outcome: orders.Duplicate, Reason: err.Error()})
	}
	s.Log(journal.Rejected, "mqtt", "a message on %.100q: %.400s; it begins %.300q", message.Topic, err, message.Payload)
	return api.ResultOf(orders.Result{Outcome: orders.Rejected, Reason: err.Error()})
}
