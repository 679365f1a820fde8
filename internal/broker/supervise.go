package broker

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"os"
	"sync"
	"time"
)

const (
	// lookEvery is how often a broker that cannot write tries the disk.
	lookEvery = time.Second
	// leastRoom is the bytes that must be free for it to start again.
	leastRoom = 16 << 20
)

// Start starts a broker, and returns the address at which this machine reaches it. After
// a write error the broker takes nothing more, but keeps its connections. So it is then
// stopped, which its clients see, and started again once the disk has room.
func Start(config Config, log *slog.Logger) (address string, stop func(), err error) {
	running, err := launch(config, log)
	switch {
	case err == nil:
		config.Address = running.listening
	case isFull(hasRoom(config.Folder)): // The line must start all the same, to serve the tables and raise the alarm.
		log.Error("the embedded broker cannot write, and starts once it can", "error", err)
	default:
		return "", nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	var supervisor sync.WaitGroup
	supervisor.Go(func() { supervise(ctx, running, config, log) })
	return fromHere(config.Address), func() {
		cancel()
		supervisor.Wait()
	}, nil
}

// fromHere returns the address at which this machine reaches one that is listened on.
func fromHere(listening string) string {
	if host, port, err := net.SplitHostPort(listening); err == nil && net.ParseIP(host).IsUnspecified() {
		return net.JoinHostPort("127.0.0.1", port)
	}
	return listening
}

func supervise(ctx context.Context, running *instance, config Config, log *slog.Logger) {
	if running == nil {
		running = relaunch(ctx, config, log)
	}
	for running != nil {
		select {
		case <-ctx.Done():
		case cause := <-running.failed:
			log.Error("the embedded broker cannot write, and stops until it can", "error", cause)
		}
		running.stop()
		running = relaunch(ctx, config, log)
	}
}

// relaunch returns nil once ctx has ended.
func relaunch(ctx context.Context, config Config, log *slog.Logger) *instance {
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(lookEvery):
		}
		if hasRoom(config.Folder) != nil {
			continue
		}
		running, err := launch(config, log)
		if err == nil {
			log.Info("the embedded broker runs again")
			return running
		}
		log.Warn("the embedded broker does not start", "error", err)
	}
}

func hasRoom(folder string) error {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(folder, "room-*")
	if err != nil {
		return err
	}
	_, err = file.Write(make([]byte, leastRoom))
	return errors.Join(err, file.Close(), os.Remove(file.Name()))
}
