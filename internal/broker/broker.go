// Package broker runs an MQTT broker inside the process, for the demo and for
// plants that have none.
package broker

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// Config says where the broker listens and keeps its queues.
type Config struct {
	Address            string // host:port; port 0 picks a free one
	Folder             string
	Username, Password string
	TLS                *tls.Config // nil for none
}

// instance is a broker from its start to its stop.
type instance struct {
	listening string
	failed    <-chan error
	stop      func()
}

func launch(config Config, log *slog.Logger) (*instance, error) {
	host, portText, err := net.SplitHostPort(config.Address)
	if err != nil {
		return nil, fmt.Errorf("embedded broker: %w", err)
	}
	const anyPort, handshakeSeconds = -1, 5
	// Left alone, it takes the room that is free at its start for its quota, and keeps that.
	const noQuota = 1 << 50
	port, _ := strconv.Atoi(portText)
	options := &server.Options{
		ServerName: "linectl", NoSigs: true, DontListen: true, MaxPayload: 8 << 20,
		JetStream: true, StoreDir: config.Folder, SyncAlways: true, JetStreamMaxStore: noQuota,
		MQTT: server.MQTTOpts{
			Host: host, Port: cmp.Or(port, anyPort), Username: config.Username, Password: config.Password,
			TLSConfig: config.TLS, TLSTimeout: handshakeSeconds,
			// With more than one message in flight, new ones overtake those sent again.
			MaxAckPending: 1, AckWait: 3 * time.Second,
		},
	}
	broker, err := server.NewServer(options)
	if err != nil {
		return nil, fmt.Errorf("embedded broker: %w", err)
	}
	logs := &logger{log, make(chan error, 1)}
	broker.SetLogger(logs, false, false)
	stop := func() {
		broker.Shutdown()
		broker.WaitForShutdown()
	}
	broker.Start()
	select {
	case err = <-logs.fatal:
	default:
		if !broker.ReadyForConnections(10 * time.Second) {
			err = errors.New("it did not start")
		}
	}
	if err != nil {
		stop()
		return nil, fmt.Errorf("embedded broker: %w", err)
	}
	return &instance{listening: net.JoinHostPort(host, strconv.Itoa(options.MQTT.Port)), failed: logs.fatal, stop: stop}, nil
}

// logger passes on errors, where the broker's own would end the process.
type logger struct {
	log   *slog.Logger
	fatal chan error
}

func (l *logger) Fatalf(format string, args ...any) { l.fail(fmt.Errorf(format, args...)) }

func (l *logger) fail(err error) {
	select {
	case l.fatal <- err:
	default: // The first says it all.
	}
}

// Errorf is the only place where the broker tells of every error of its disk.
func (l *logger) Errorf(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if isDiskError(format, args) {
		l.fail(errors.New(text))
		return
	}
	l.log.Warn("embedded broker", "error", text)
}

// isDiskError goes by the format and the errors alone, since the rest may be a client's words.
func isDiskError(format string, args []any) bool {
	return strings.Contains(strings.ToLower(format), "critical write error") || slices.ContainsFunc(args, func(arg any) bool {
		err, _ := arg.(error)
		return isFull(err)
	})
}

func isFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, syscall.EFBIG)
}

func (*logger) Noticef(string, ...any) {}
func (*logger) Warnf(string, ...any)   {}
func (*logger) Debugf(string, ...any)  {}
func (*logger) Tracef(string, ...any)  {}
