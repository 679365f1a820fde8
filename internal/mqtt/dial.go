package mqtt

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/url"
	"syscall"

	paho "github.com/eclipse/paho.mqtt.golang"
)

// promptConn acknowledges each packet at once. Mosquitto holds small writes back until the
// last is acknowledged, so a delayed acknowledgement costs every batch of orders 40 ms.
type promptConn struct{ *net.TCPConn }

func (c promptConn) Read(into []byte) (int, error) {
	n, err := c.TCPConn.Read(into)
	acknowledgeNow(c.TCPConn)
	return n, err
}

func (c *Client) dial(address *url.URL, _ paho.ClientOptions) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	plain, err := (&net.Dialer{}).DialContext(ctx, "tcp", address.Host)
	if err != nil {
		return nil, err
	}
	conn := promptConn{plain.(*net.TCPConn)}
	if !c.config.Secure() {
		return conn, nil
	}
	settings := c.tls.Clone()
	settings.ServerName = address.Hostname()
	secure := tls.Client(conn, settings)
	if err := secure.HandshakeContext(ctx); err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return secure, nil
}

func isHangUp(err error) bool {
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, syscall.ECONNRESET) || errors.Is(err, syscall.EPIPE)
}
