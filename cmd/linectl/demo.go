package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
	"github.com/spf13/cobra"

	"linectl/configs"
	"linectl/floatline/plcsim"
	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/config"
	"linectl/internal/line"
	"linectl/internal/line/tables"
	"linectl/internal/mqtt"
	"linectl/internal/orderfile"
	"linectl/internal/sample"
	"linectl/internal/service"
	"linectl/store"
)

const (
	demoRobot = "robot" // the cutter at the last table
	// Orders are due from the first of these on, spread over the second.
	demoFirstDue, demoSpread = 2 * time.Hour, 30 * time.Hour
	demoMoreOrders           = 6 // than the first book's, that may be open
	demoTrickle              = 20 * time.Second
)

func demoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Run a whole line on this machine: broker, simulated PLC, orders and panel",
		Args:  cobra.NoArgs,
	}
	listen := cmd.Flags().String("listen", "", "loopback `address` of the panel (default 127.0.0.1:8080, or a free port)")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		folder, err := os.MkdirTemp("", "linectl-demo-")
		if err != nil {
			return err
		}
		return errors.Join(demo(cmd, folder, *listen), os.RemoveAll(folder))
	}
	return cmd
}

func demo(cmd *cobra.Command, folder, listen string) error {
	c, err := config.Parse(filepath.Join(folder, "demo.toml"), configs.Demo())
	if err != nil {
		return err
	}
	if host, _, _ := net.SplitHostPort(listen); listen != "" && !config.Loopback(host) {
		return usagef("--listen: the demo has no logins, so it takes only an address like 127.0.0.1:8080")
	} else if listen != "" {
		c.Panel.Listen = listen
	} else if usual, err := net.Listen("tcp", c.Panel.Listen); err != nil || usual.Close() != nil {
		c.Panel.Listen = "127.0.0.1:0"
	}
	ctx, cancel := context.WithCancel(cmd.Context())
	defer cancel()
	say := func(format string, args ...any) {
		_ = show(cmd, time.Now().Format("15:04:05  ")+fmt.Sprintf(format, args...)+"\n")
	}
	plc := plcsim.New(plcsim.Config{
		Min: c.Line.Min, Max: c.Line.Max, Speed: glass.Length(c.Glass[0].Speed) * 1000 * glass.Millimetre, Glass: c.Glass[0].Code,
		Log: func(sequence uint16, event string) {
			if event != "accepted" {
				say("PLC      recipe %d: %s", sequence, event)
			}
		},
	})
	address, stopPLC, err := plc.Listen("127.0.0.1:0")
	if err != nil {
		return err
	}
	defer stopPLC()
	go plc.Run(ctx)
	c.PLC.URL = "tcp://" + address
	running, err := service.Start(*c, slog.New(slog.DiscardHandler), func(e store.Event) {
		if e.Kind != "order" && e.Who != demoRobot {
			say("linectl  %s", e.Text)
		}
	})
	if err != nil {
		return err
	}
	err = show(cmd, fmt.Sprintf(`A float line is running on this machine. Ctrl-C stops it and removes its data.

  Planner's panel  %[1]s
  Your table       %[1]s/table/1
  A robot's table  %[1]s/table/2
  In a terminal    linectl orders --url %[1]s
  MQTT broker      %s, topic %s/orders
  Simulated PLC    %s, at ten times a real ribbon's speed

`, running.PanelURL, running.Config.MQTT.URL, c.MQTT.Prefix, c.PLC.URL))
	if err == nil {
		go robot(ctx, running, c.Tables[len(c.Tables)-1])
		err = orderSystem(ctx, running, say)
	}
	return errors.Join(err, running.Stop())
}

// robot works a table at the configured pace, a few sheets at a time.
func robot(ctx context.Context, running *service.Service, table string) {
	const batch, idle = 10, time.Second
	for pause := idle; ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		took := make(chan time.Duration, 1)
		// A refusal means that the user has been at this table too. The next round looks again.
		_ = running.Do(ctx, func(s *line.State) (err error) {
			action := tables.Action{Version: s.Tables.Get(table).Version, Kind: tables.Done}
			if s.Tables.Get(table).Left() == 0 {
				queue := s.Ready(table)
				if len(queue) == 0 || queue[0].Sheets == 0 {
					return nil
				}
				action.Kind, action.Pattern, action.Sheets = tables.Start, queue[0].ID, min(queue[0].Next, batch)
			}
			err = s.Act(table, action, demoRobot)
			if t := s.Tables.Get(table); t.Left() > 0 {
				took <- s.Tables.Pace().Time(t.Batch.Blank.Area().SquareMetres())
			}
			return err
		})
		select {
		case pause = <-took:
		default:
			pause = idle
		}
	}
}

// orderSystem plays the plant's order system: it sends the book, then a trickle of changes.
func orderSystem(ctx context.Context, running *service.Service, say func(string, ...any)) error {
	read, err := orderfile.Orders(orderfile.File{Name: "orders.csv", Data: configs.Orders()}, orderfile.Options{})
	if err != nil {
		return err
	}
	client := paho.NewClient(paho.NewClientOptions().AddBroker(running.Config.MQTT.URL).SetClientID("demo-order-system"))
	if token := client.Connect(); token.Wait() && token.Error() != nil {
		return token.Error()
	}
	defer client.Disconnect(100)
	var book []api.Order
	enter := func(order glass.Order) *api.Order {
		// A large order gets longer, as it would from a plant's own planning.
		takes := running.Config.TablePace.Time(order.Size.Area().SquareMetres() * float64(order.Quantity))
		order.Due = time.Now().UTC().Add(demoFirstDue + 4*takes + demoSpread*time.Duration(len(book)*7%19)/19).Truncate(time.Minute)
		book = append(book, api.OrderOf(store.Order{Order: order, Revision: 1}, glass.MM))
		return &book[len(book)-1]
	}
	for _, order := range read.Orders {
		enter(order.Order)
	}
	// A broker keeps orders only for a client that has subscribed once.
	for s, err := running.View(ctx); err == nil && !s.Broker.Up && ctx.Err() == nil; s, err = running.View(ctx) {
		time.Sleep(20 * time.Millisecond)
	}
	say("orders   sent %d orders", len(book))
	random := rand.New(rand.NewPCG(1, 1))
	for message := book; ; {
		payload, err := json.Marshal(message)
		if err != nil {
			return err
		}
		client.Publish(running.Config.MQTT.Prefix+"/"+mqtt.Orders, 1, false, payload)
		select {
		case <-ctx.Done():
			return nil
		case err := <-running.Failed:
			return err
		case <-time.After(demoTrickle):
		}
		order := &book[random.IntN(len(book))]
		if s, err := running.View(ctx); err == nil && s.Orders.Len() < len(read.Orders)+random.IntN(demoMoreOrders) {
			fresh := sample.Book(1, random.Uint64())[0]
			fresh.ID = fmt.Sprintf("SO-%d", 5001+len(book))
			order = enter(fresh)
			say("orders   %s is new: %d of %v", order.ID, order.Quantity, fresh.Size)
		} else {
			order.Revision++
			order.Quantity = order.Quantity*(60+random.IntN(90))/100 + 1
			say("orders   %s now wants %d", order.ID, order.Quantity)
		}
		message = []api.Order{*order}
	}
}
