// Package demo plays all that surrounds the line of configs/demo.toml: its order system, its furnace and two of its cutters.
package demo

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"

	"linectl/floatline/plcsim"
	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/tables"
	"linectl/internal/mqtt"
	"linectl/internal/sample"
	"linectl/internal/service"
	"linectl/store"
)

const (
	who = "demo"
	// past is how long a history the line begins with, and backlog for how long orders have been coming to it.
	past, backlog = 2 * time.Hour, 3 * time.Minute
	// openingStock is the blanks of each glass that are on the racks at the start.
	openingStock = 160
)

// Say tells the user what happens.
type Say func(format string, args ...any)

type demo struct {
	*service.Service
	plant  sample.Plant
	plc    *plcsim.PLC
	client paho.Client
	say    Say
}

// Play runs until ctx ends, or the line fails.
func Play(ctx context.Context, running *service.Service, plc *plcsim.PLC, say Say) error {
	d := demo{Service: running, plc: plc, say: say, plant: sample.Plant{
		Glasses: []sample.Glass{
			{Name: "clear-4", Share: 0.45, Campaign: 5 * time.Minute, Sheets: 60},
			{Name: "clear-6", Share: 0.35, Campaign: 4 * time.Minute, Sheets: 50},
			{Name: "green-5", Share: 0.2, Campaign: 3 * time.Minute, Sheets: 40},
		},
		Changeover: 10 * time.Second, Between: 18 * time.Second, LeastPanes: 20, MostPanes: 150, LeastNotice: 6 * time.Minute, MostNotice: 12 * time.Minute,
	}}
	d.client = paho.NewClient(paho.NewClientOptions().AddBroker(running.Config.MQTT.URL).SetClientID("demo-order-system"))
	if token := d.client.Connect(); token.Wait() && token.Error() != nil {
		return token.Error()
	}
	defer d.client.Disconnect(100)
	// A broker keeps orders only for a client that has subscribed once.
	for s, err := d.View(ctx); err == nil && !s.Broker.Up; s, err = d.View(ctx) {
		sleep(ctx, 20*time.Millisecond)
	}
	playing, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if err := d.Do(playing, d.prepare); err != nil {
		stop(err)
	}
	for _, table := range running.Config.Tables[1:] {
		go work(playing, running, table)
	}
	go func() { stop(d.melt(playing)) }()
	go func() { stop(d.order(playing)) }()
	select {
	case err := <-running.Failed:
		return err
	case <-playing.Done():
	}
	if ctx.Err() != nil {
		return nil
	}
	return context.Cause(playing)
}

// prepare gives the line a past: orders to learn from, and some stock.
func (d demo) prepare(s *line.State) error {
	var history []line.PastOrder
	for order := range d.plant.Orders("OLD", s.Now.Add(-past), 1) {
		if order.Arrives.After(s.Now.Add(-backlog)) {
			break
		}
		history = append(history, line.PastOrder{Order: order.Order, Came: order.Arrives})
	}
	_, err := s.ImportPast(history, who)
	// The first table is the user's, and no order must wait for them.
	own := s.Settings.Tables[0]
	err = errors.Join(err, s.Act(own, tables.Action{Version: s.Tables.Get(own).Version, Kind: tables.Leave}, who))
	for _, g := range d.plant.Glasses[1:] {
		err = errors.Join(err, s.Correct(line.Correction{Blank: line.Blank{Glass: g.Name, Size: sample.MM(3210, 2250)}, Count: openingStock, Reason: "opening stock"}, who))
	}
	return err
}

// order plays the order system.
func (d demo) order(ctx context.Context) error {
	for order := range d.plant.Orders("SO", time.Now().Add(-backlog), 2) {
		if !sleep(ctx, time.Until(order.Arrives)) {
			break
		}
		d.say("orders   %s is new: %d of %v, %s", order.ID, order.Quantity, order.Size, order.Glass)
		if err := d.send(order.Order); err != nil {
			return err
		}
	}
	return nil
}

func (d demo) send(order glass.Order) error {
	order.Due = order.Due.UTC().Truncate(time.Second)
	payload, err := json.Marshal(api.OrderOf(store.Order{Order: order, Revision: 1}, glass.MM))
	if err == nil {
		d.client.Publish(d.Config.MQTT.Prefix+"/"+mqtt.Orders, 1, false, payload)
	}
	return err
}

// sleep reports whether ctx has lasted.
func sleep(ctx context.Context, span time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(span):
		return true
	}
}
