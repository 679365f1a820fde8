package daemon

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"time"

	"linectl/internal/contain"
	"linectl/internal/line/alarm"
	"linectl/internal/line/journal"
)

// restAfterFault keeps background work from running into the same fault again at once.
const restAfterFault = time.Second

// handle is one turn of the loop: it applies a rule and stores what it changed. If either
// fails, the state goes back to what is stored, so nothing is ever shown or sent that is half
// done, or that a crash could lose. An error means that it cannot go back.
func (d *Daemon) handle(r request) (err error) {
	shown := d.state.Unstored()
	var refusal, storeFault error
	var changed bool
	failure := contain.Run(func() {
		d.state.Advance(time.Now())
		refusal = r.rule(d.state)
		changed, storeFault = d.save()
	})
	switch {
	case failure != nil:
		refusal = fmt.Errorf("%w: %w", ErrUnavailable, failure)
		err = d.reload()
		d.noteFailure(cmp.Or(r.task, "a change to the line"), failure)
	case storeFault != nil:
		if d.state.StoreFault == "" {
			d.log.Error("cannot store", "error", storeFault)
		}
		d.state.StoreFault = storeFault.Error()
		refusal = fmt.Errorf("%w: the database fails: %w", ErrUnavailable, storeFault)
		err = d.reload()
	}
	if r.after != nil {
		r.after()
	}
	if failure := d.state.Outlook.Failure; failure != nil {
		d.logPanic("the forecast", failure)
	}
	if changed || !r.quiet || shown != d.state.Unstored() {
		d.view.Store(nil)
		d.changes.Add(1)
		close(*d.changed.Swap(new(make(chan struct{}))))
	}
	d.turned.Store(int64(time.Since(d.began)))
	r.reply <- refusal
	return err
}

// save stores what has changed, if anything has.
func (d *Daemon) save() (changed bool, err error) {
	d.state.Tidy()
	alarms := d.noteAlarms()
	change, err := d.state.Flush()
	if change == nil {
		return false, cmp.Or(err, d.Store.InPlace())
	}
	if err := d.Store.Save(*change); err != nil {
		return true, err
	}
	d.alarms = alarms
	d.state.StoreFault = ""
	d.announce(change.History)
	d.metrics.books.follow(*change)
	return true, nil
}

func (d *Daemon) reload() error {
	d.planning.restUntil = time.Now().Add(restAfterFault)
	old := d.state
	err := d.load()
	d.state.TakeOver(old)
	return err
}

// noteAlarms puts the coming and going of alarms into the history.
func (d *Daemon) noteAlarms() map[alarm.Key]string {
	now := map[alarm.Key]string{}
	since := map[alarm.Key]time.Time{}
	for _, a := range d.state.Alarms() {
		since[a.Key()] = a.Since
		if _, known := d.alarms[a.Key()]; !known {
			d.state.Log(journal.Alarm, journal.Daemon, "%s", a.Text)
		}
		now[a.Key()] = a.Text
	}
	for key := range d.alarms {
		if now[key] == "" {
			d.state.Log(journal.Cleared, journal.Daemon, "the alarm %s is over", key)
		}
	}
	d.state.AlarmsSince = since
	return now
}

func (d *Daemon) announce(events []journal.Event) {
	for _, event := range events {
		level := slog.LevelInfo
		switch journal.Kind(event.Kind) {
		case journal.Order, journal.Cutting: // Routine, and many enough to flood the journal.
			level = slog.LevelDebug
		case journal.Alarm, journal.Rejected, journal.Duplicate, journal.Settings:
			level = slog.LevelWarn
		}
		d.log.Log(context.Background(), level, event.Text, "kind", event.Kind, "who", event.Who)
		if d.OnEvent != nil {
			d.OnEvent(event.Event)
		}
	}
}
