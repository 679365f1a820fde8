// Package systemd is the daemon's side of its unit file: readiness, reloading,
// the watchdog and the journal. Outside systemd it does nothing.
package systemd

import (
	"context"
	"fmt"
	"time"

	"github.com/coreos/go-systemd/v22/daemon"
)

// A notification that cannot be sent shows up at the other end, as a timeout.
func notify(state string) { _, _ = daemon.SdNotify(false, state) }

// Starting keeps asking for more time until ctx ends, for a start that may have a long database to migrate.
func Starting(ctx context.Context) {
	const more = time.Minute
	for {
		notify(fmt.Sprintf("EXTEND_TIMEOUT_USEC=%d", more.Microseconds()))
		select {
		case <-ctx.Done():
			return
		case <-time.After(more / 6):
		}
	}
}

// Ready says that the daemon has started, or has finished reloading.
func Ready() { notify(daemon.SdNotifyReady) }

// Reloading says that the daemon reads its configuration again. Ready must follow.
func Reloading() { notify(daemon.SdNotifyReloading + "\n" + daemon.SdNotifyMonotonicUsec()) }

// Stopping says that the daemon shuts down.
func Stopping() { notify(daemon.SdNotifyStopping) }

// Watchdog feeds systemd's watchdog until ctx ends, but only while alive says
// that the daemon makes progress.
func Watchdog(ctx context.Context, alive func(ctx context.Context) bool) {
	timeout, _ := daemon.SdWatchdogEnabled(false)
	if timeout == 0 {
		return
	}
	for {
		check, cancel := context.WithTimeout(ctx, timeout/3)
		if alive(check) {
			notify(daemon.SdNotifyWatchdog)
		}
		cancel()
		select {
		case <-ctx.Done():
			return
		case <-time.After(timeout / 3):
		}
	}
}
