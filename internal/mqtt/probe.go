package mqtt

import (
	"context"
	"errors"
	"fmt"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
)

// evictionWait is how long a client that we have pushed out gets to push back.
const evictionWait = 3 * time.Second

// Probe examines the broker as the daemon does, takes no order, and says what it has found.
// running says that this machine's daemon is up, and so must not be disturbed.
func (c *Client) Probe(ctx context.Context, running bool) (string, error) {
	err := c.probe(ctx, running)
	if errors.Is(err, errOneID) {
		return fmt.Sprintf("it lets us connect. Nothing more is tried, as %v", err), nil
	}
	return "it lets us subscribe to " + c.topic(Orders), err
}

func (c *Client) probe(ctx context.Context, running bool) error {
	c.readsStatus = true
	var found Findings
	w := c.newWitness(Handler{Examined: func(_ context.Context, f Findings) { found = f }})
	defer w.close()
	if err := w.open(ctx); err != nil {
		return err
	}
	w.examine(ctx)
	switch {
	case found.Silent:
		return fmt.Errorf("it delivers nothing of what we publish on %s: let this user read and write %s", c.topic(Check), c.topic("#"))
	case found.Forgets:
		return errors.New("it keeps no retained messages, which status, plan and the request for a snapshot need")
	case w.paho == nil:
		return errors.New("it has hung up")
	}
	if err := c.subscribe(ctx, w.paho, await); err != nil {
		return err
	}
	w.lock.Lock()
	status := w.status
	w.lock.Unlock()
	switch {
	case running && status.alarm("broker-id") != "":
		return errors.New(status.alarm("broker-id"))
	case running || c.config.Embedded || c.dryRun:
		return nil
	case status.live():
		return fmt.Errorf("none runs here, but another linectl is online under %s: stop it, or give this line its own name", c.config.Prefix)
	}
	return c.probeID(ctx)
}

// probeID connects under the daemon's own id, and waits whether another client takes it
// back. It acknowledges nothing, so whatever the session holds stays there.
func (c *Client) probeID(ctx context.Context) error {
	lost := make(chan struct{})
	client := paho.NewClient(c.looking(c.config.ClientID).SetConnectionLostHandler(func(paho.Client, error) { close(lost) }))
	connect := client.Connect()
	if err := await(ctx, connect); err != nil {
		return fmt.Errorf("as %s: %w", c.config.ClientID, err)
	}
	select {
	case <-lost:
		return fmt.Errorf("another client uses the id %s, and would take orders: stop it, or set client_id", c.config.ClientID)
	case <-time.After(evictionWait):
	case <-ctx.Done():
	}
	client.Disconnect(goodbye)
	if connect.(*paho.ConnectToken).SessionPresent() {
		return nil
	}
	// The daemon must not take a session that we have made for one that has lasted.
	return c.dropSession(context.WithoutCancel(ctx), c.config.ClientID)
}
