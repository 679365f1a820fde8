package mqtt

import (
	"context"
	"crypto/rand"
	"errors"

	paho "github.com/eclipse/paho.mqtt.golang"
	"github.com/eclipse/paho.mqtt.golang/packets"
)

// errOneID says that a second connection would be the first one's session, and a clean one discard it.
var errOneID = errors.New("the broker gives every connection of this user the same client id, as with use_username_as_clientid")

// spareID returns a client id that nobody has had.
func (c *Client) spareID() string {
	const letters = 6
	return c.config.ClientID + "-check-" + rand.Text()[:letters]
}

// keepsApart finds out whether a clean connection is safe. It asks for the session of an id that
// nobody has had: if there is one, the broker has put another id in its place. It acknowledges
// nothing, so that session stays as it was.
func (c *Client) keepsApart(ctx context.Context) error {
	if c.config.Embedded {
		return nil
	}
	id := c.spareID()
	client := paho.NewClient(c.looking(id))
	connect := client.Connect()
	err := await(ctx, connect)
	client.Disconnect(goodbye)
	switch {
	case err != nil:
		return err
	case connect.(*paho.ConnectToken).SessionPresent():
		return errOneID
	}
	return c.dropSession(context.WithoutCancel(ctx), id)
}

// looking returns the options of a connection that has a session, and takes nothing from it.
func (c *Client) looking(id string) *paho.ClientOptions {
	return c.options(func() {}).SetClientID(id).SetCleanSession(false).SetAutoAckDisabled(true).
		SetDefaultPublishHandler(func(paho.Client, paho.Message) {})
}

// dropSession makes the broker forget what it has kept for an id.
func (c *Client) dropSession(ctx context.Context, id string) error {
	client := paho.NewClient(c.options(func() {}).SetClientID(id))
	defer client.Disconnect(goodbye)
	return await(ctx, client.Connect())
}

// refusesID reports a broker that may take only the ids that it knows, and so does not replace them.
func refusesID(err error) bool {
	return isHangUp(err) || errors.Is(err, packets.ErrorRefusedIDRejected) || errors.Is(err, packets.ErrorRefusedNotAuthorised)
}
