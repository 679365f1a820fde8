package mqtt

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"syscall"
	"time"

	"golang.org/x/net/proxy"
)

// silence is how long the broker may send no byte at all, though it is pinged.
const silence = 15 * time.Second

// socket is a connection that lives for as long as bytes arrive, however slowly. paho's own
// test wants a whole answer in time, which a backlog holds up.
type socket struct{ net.Conn }

func (s socket) Read(into []byte) (int, error) {
	if err := s.SetReadDeadline(time.Now().Add(silence)); err != nil {
		return 0, err
	}
	n, err := s.Conn.Read(into)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return n, fmt.Errorf("the broker has been silent for %v", silence)
	}
	// Mosquitto holds small writes back until the last is acknowledged, so a delayed
	// acknowledgement would cost every batch of orders 40 ms.
	if direct, ok := s.Conn.(*net.TCPConn); ok {
		acknowledgeNow(direct)
	}
	return n, err
}

func (c *Client) dial(address *url.URL) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	open := new(net.Dialer).DialContext
	if os.Getenv("all_proxy") != "" {
		open = proxy.Dial
	}
	plain, err := open(ctx, "tcp", address.Host)
	if err != nil {
		return nil, err
	}
	conn := socket{plain}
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
