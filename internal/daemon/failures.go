package daemon

import (
	"context"
	"time"

	"linectl/internal/contain"
	"linectl/internal/line"
)

// PanicMessage is the journal's line for a panic that was contained. Tests look for it.
const PanicMessage = "contained a panic"

// logPanicEvery keeps a panic that comes at every turn from flooding the journal.
const logPanicEvery = time.Minute

func (d *Daemon) logPanic(task string, failure *contain.Panic) {
	if last, logged := d.panics.Load(task); logged && time.Since(last.(time.Time)) < logPanicEvery {
		return
	}
	d.panics.Store(task, time.Now())
	d.log.Error(PanicMessage, "task", task, "cause", failure.Cause, "stack", failure.Stack)
}

// noteFailure is Failed for the state's own loop.
func (d *Daemon) noteFailure(task string, failure *contain.Panic) {
	d.logPanic(task, failure)
	d.state.Failed(task, failure)
}

// Failed logs a panic that was contained at some task, and raises the alarm.
func (d *Daemon) Failed(ctx context.Context, task string, failure *contain.Panic) {
	d.logPanic(task, failure)
	// It is quiet, or a page that fails would have every other load itself again. If the alarm
	// cannot be stored, the database has one of its own.
	_ = d.ask(ctx, request{quiet: true, rule: func(s *line.State) error {
		s.Failed(task, failure)
		return nil
	}})
}

// keepUp runs a loop until ctx ends, and starts it again after a panic.
func (d *Daemon) keepUp(ctx context.Context, task string, loop func(context.Context)) {
	for {
		if failure := contain.Run(func() { loop(ctx) }); failure != nil {
			d.Failed(ctx, task, failure)
		}
		if !sleep(ctx, restAfterFault) {
			return
		}
	}
}
