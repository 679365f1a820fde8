package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"linectl/configs"
	"linectl/floatline/plcsim"
	"linectl/glass"
	"linectl/internal/config"
	"linectl/internal/demo"
	"linectl/internal/service"
	"linectl/store"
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
		return errors.Join(runDemo(cmd, folder, *listen), os.RemoveAll(folder))
	}
	return cmd
}

func runDemo(cmd *cobra.Command, folder, listen string) error {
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
	})
	address, stopPLC, err := plc.Listen("127.0.0.1:0")
	if err != nil {
		return err
	}
	defer stopPLC()
	go plc.Run(ctx)
	c.PLC.URL = "tcp://" + address
	running, err := service.Start(*c, slog.New(slog.DiscardHandler), func(e store.Event) {
		if e.Kind != "order" && e.Who != demo.Robot {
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
  The stock        %[1]s/stock
  In a terminal    linectl orders --url %[1]s
  MQTT broker      %s, topic %s/orders
  Simulated PLC    %s, with campaigns of a few minutes

`, running.PanelURL, running.Config.MQTT.URL, c.MQTT.Prefix, c.PLC.URL))
	if err == nil {
		err = demo.Play(ctx, running, plc, say)
	}
	return errors.Join(err, running.Stop())
}
