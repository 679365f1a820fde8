package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/spf13/cobra"

	"linectl/floatline"
	"linectl/internal/config"
	"linectl/internal/mqtt"
	"linectl/internal/service"
	"linectl/internal/words"
)

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check --config FILE",
		Short: "Check a configuration, and with --probe the broker and the PLC",
		Args:  cobra.NoArgs,
	}
	path := configFlag(cmd)
	probe := cmd.Flags().Bool("probe", false, "also try the broker, and read the PLC; no order is taken, and no register written")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		c, err := config.Load(*path)
		if err != nil {
			return err
		}
		if len(c.Sealed) > 0 {
			cmd.PrintErrf("linectl: note: only the running service can read the credentials %q, so no password or certificate is checked\n", c.Sealed)
		} else if err := service.Check(c); err != nil {
			return err
		}
		err = show(cmd, fmt.Sprintf("Config  ok: line %s, %s\n", c.Name, words.Counted(len(c.Glass), "glass type")))
		if !*probe {
			return err
		}
		verdict := func(what, found string, err error) error {
			if err != nil {
				return fmt.Errorf("%s: %w", what, err)
			}
			return show(cmd, fmt.Sprintf("%-7s ok: %s\n", what, found))
		}
		found, err := probeBroker(cmd.Context(), c)
		broker := verdict("Broker", found, err)
		found, err = probePLC(c)
		return errors.Join(broker, verdict("PLC", found, err))
	}
	return cmd
}

func probeBroker(ctx context.Context, c *config.Config) (string, error) {
	client, err := mqtt.New(c.MQTT, c.DryRun)
	if err != nil {
		return "", err
	}
	running := runsHere(ctx, c)
	found, err := client.Probe(ctx, running)
	if err != nil && c.MQTT.Embedded && !running {
		return "", fmt.Errorf("%w; the embedded broker runs only while linectl does", err)
	}
	return found, err
}

// runsHere reports whether something listens at the panel's address.
func runsHere(ctx context.Context, c *config.Config) bool {
	conn, err := (&net.Dialer{Timeout: time.Second}).DialContext(ctx, "tcp", c.Panel.Listen)
	if err == nil {
		_ = conn.Close()
	}
	return err == nil
}

func probePLC(c *config.Config) (string, error) {
	connection := &floatline.Connection{Address: c.PLC.Address()}
	defer connection.Close()
	client := c.PLC.Client(connection)
	first, err := client.Probe()
	status := first
	for tries := 0; err == nil && status.Heartbeat == first.Heartbeat; tries++ {
		if tries == 30 {
			return "", errors.New("it answers, but its heartbeat stands still: is its program running?")
		}
		time.Sleep(100 * time.Millisecond)
		status, err = client.Status()
	}
	if err != nil {
		return "", err
	}
	if status.Glass == 0 {
		return fmt.Sprintf("%v, between campaigns", status.State), nil
	}
	g := c.GlassCoded(status.Glass)
	if g == nil {
		return "", fmt.Errorf("glass code %d is on the ribbon, and no [[glass]] has that code", status.Glass)
	}
	return fmt.Sprintf("%v, with %s on the ribbon", status.State, g.Name), nil
}
