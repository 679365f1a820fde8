// Package broker runs an MQTT broker inside the process, for the demo and for
// plants that have none.
package broker

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// Config says where the broker listens and keeps its queues.
type Config struct {
	Address            string // host:port; port 0 picks a free one
	Folder             string
	Username, Password string
}

// Start starts a broker, and returns the address at which this machine reaches it.
func Start(config Config, log *slog.Logger) (address string, stop func(), err error) {
	host, portText, err := net.SplitHostPort(config.Address)
	if err != nil {
		return "", nil, fmt.Errorf("embedded broker: %w", err)
	}
	const anyPort = -1
	port, _ := strconv.Atoi(portText)
	options := &server.Options{
		ServerName: "linectl", NoSigs: true, DontListen: true, MaxPayload: 8 << 20,
		JetStream: true, StoreDir: config.Folder, SyncAlways: true,
		MQTT: server.MQTTOpts{
			Host: host, Port: cmp.Or(port, anyPort), Username: config.Username, Password: config.Password,
			// With more than one message in flight, new ones overtake those sent again.
			MaxAckPending: 1, AckWait: 3 * time.Second,
		},
	}
	broker, err := server.NewServer(options)
	if err != nil {
		return "", nil, fmt.Errorf("embedded broker: %w", err)
	}
	logs := &logger{log, make(chan error, 1)}
	broker.SetLogger(logs, false, false)
	stop = func() {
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
		return "", nil, fmt.Errorf("embedded broker: %w", err)
	}
	if net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	return net.JoinHostPort(host, strconv.Itoa(options.MQTT.Port)), stop, nil
}

// logger passes on errors, where the broker's own would end the process.
type logger struct {
	log   *slog.Logger
	fatal chan error
}

func (l *logger) Fatalf(format string, args ...any) {
	select {
	case l.fatal <- fmt.Errorf(format, args...):
	default:
		l.Errorf(format, args...)
	}
}

func (l *logger) Errorf(format string, args ...any) {
	l.log.Warn("embedded broker", "error", fmt.Sprintf(format, args...))
}

func (*logger) Noticef(string, ...any) {}
func (*logger) Warnf(string, ...any)   {}
func (*logger) Debugf(string, ...any)  {}
func (*logger) Tracef(string, ...any)  {}
