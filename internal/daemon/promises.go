package daemon

import (
	"context"
	"errors"
	"fmt"
	"time"

	"linectl/internal/api"
	"linectl/internal/contain"
	"linectl/internal/line/orders"
	"linectl/internal/mqtt"
)

// mostInquiries is how many may wait for their answer by MQTT.
const mostInquiries = 100

// Promise works out what date an order could be given. Callers take turns, so that the line's own planning keeps a core.
func (d *Daemon) Promise(ctx context.Context, order orders.Submitted) (api.Promise, error) {
	select {
	case d.promising <- struct{}{}:
		defer func() { <-d.promising }()
	case <-ctx.Done():
		return api.Promise{}, ctx.Err()
	}
	s, err := d.View(ctx)
	if err != nil {
		return api.Promise{}, err
	}
	now := s.Clone()
	now.Advance(time.Now()) // A view is kept for as long as nothing changes.
	promise, err := now.Promise(ctx, order)
	if err != nil {
		return api.Promise{}, err
	}
	return api.PromiseOf(order.ID, promise, s.Settings), nil
}

func isInquiry(message mqtt.Message) bool { return message.Topic == mqtt.Inquiries }

// queueInquiries queues those among some messages, so that no order waits behind one. A retained one is not answered at each connection.
func (d *Daemon) queueInquiries(messages []mqtt.Message) {
	for _, message := range messages {
		if isInquiry(message) && !message.Replayed {
			d.queueInquiry(message)
		}
	}
}

func (d *Daemon) queueInquiry(message mqtt.Message) {
	order, err := api.DecodeInquiry(message.Payload, api.Habits{Unit: d.Config.Unit})
	if message.Oversize {
		err = api.TooLarge{}
	}
	if err != nil {
		d.refuseInquiry(order.ID, err)
		return
	}
	select {
	case d.inquiries <- order:
	default:
		d.refuseInquiry(order.ID, fmt.Errorf("%d others wait for an answer: ask again later", mostInquiries))
	}
}

func (d *Daemon) refuseInquiry(id string, cause error) {
	d.broker.Tell(mqtt.Message{Topic: mqtt.Promises, Payload: encode(api.ResultOf(orders.Result{ID: id, Outcome: orders.Rejected, Reason: cause.Error()}))})
}

// answerInquiries answers those that came by MQTT, in their order.
func (d *Daemon) answerInquiries(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case order := <-d.inquiries:
			d.answerInquiry(ctx, order)
		}
	}
}

func (d *Daemon) answerInquiry(ctx context.Context, order orders.Submitted) {
	var promise api.Promise
	var err error
	if failure := contain.Run(func() { promise, err = d.Promise(ctx, order) }); failure != nil {
		err = failure
	}
	if failure, panicked := errors.AsType[*contain.Panic](err); panicked {
		d.Failed(ctx, "a promise", failure)
	}
	if err != nil {
		d.refuseInquiry(order.ID, err)
		return
	}
	d.broker.Tell(mqtt.Message{Topic: mqtt.Promises, Payload: encode(promise)})
}
