// Package daemon runs a line. One goroutine owns the line's state; the broker, the
// PLC, the panel and the searches all reach it through Do.
package daemon

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"linectl/internal/api"
	"linectl/internal/archive"
	"linectl/internal/config"
	"linectl/internal/contain"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/line/orders"
	"linectl/internal/mqtt"
	"linectl/store"
)

// ErrUnavailable is the cause of every failure of Do that is not the rule's own.
var ErrUnavailable = errors.New("nothing was changed")

// idleTurn is how often the loop goes round when nothing asks it to, for the clock's sake.
const idleTurn = 100 * time.Millisecond

// Daemon is a running line.
type Daemon struct {
	Config *config.Config
	Store  *archive.Archive
	// OnEvent, if set before Run, hears each line of the history once it is stored.
	OnEvent func(store.Event)

	log       *slog.Logger
	own       *archive.Archive // for the line's own look-ups
	broker    *mqtt.Client
	metrics   *metrics
	read      func(mqtt.Message) func(*line.State) []api.Result // decode, but for tests
	requests  chan request
	inquiries chan orders.Submitted // that came by MQTT
	promising chan struct{}         // has a value while a promise is worked out
	stopped   chan struct{}
	view      atomic.Pointer[line.State] // nil when it is out of date
	changed   atomic.Pointer[chan struct{}]
	began     time.Time
	changes   atomic.Int64
	turned    atomic.Int64 // when the state's loop last went round, in nanoseconds since it began
	polled    atomic.Int64 // counts the PLC loop's rounds
	panics    sync.Map     // when each task's was last logged

	// These belong to the goroutine of Run.
	state    *line.State
	alarms   map[alarm.Key]string
	planning planning
}

type request struct {
	rule  func(*line.State) error
	task  string // what the rule does, for the alarm if it fails
	quiet bool   // it changes nothing that a panel shows, unless it stores something
	after func() // if not nil, the loop calls it however the turn has ended
	reply chan error
}

// New returns a daemon that is ready to Run.
func New(c *config.Config, db *archive.Archive, log *slog.Logger) (*Daemon, error) {
	broker, err := mqtt.New(c.MQTT, c.DryRun)
	if err != nil {
		return nil, err
	}
	d := &Daemon{Config: c, Store: db, own: db.Reserved(), log: log, broker: broker, began: time.Now(), requests: make(chan request), stopped: make(chan struct{})}
	d.changed.Store(new(make(chan struct{})))
	d.inquiries, d.promising = make(chan orders.Submitted, mostInquiries), make(chan struct{}, 1)
	d.read = d.decode
	d.metrics, d.planning = newMetrics(d), newPlanning(d)
	return d, d.load()
}

func (d *Daemon) load() error {
	stored, err := d.own.Load()
	if err != nil {
		return fmt.Errorf("reading the database: %w", err)
	}
	if failure := contain.Run(func() { d.state = line.New(&d.Config.Settings, stored, d.own, time.Now()) }); failure != nil {
		d.logPanic("loading the line", failure)
		return fmt.Errorf("the stored line cannot be loaded; report this, and restore a backup: %w", failure)
	}
	return nil
}

// Run runs the line until ctx ends, or the database can no longer be read.
func (d *Daemon) Run(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	var links sync.WaitGroup
	links.Go(func() { d.keepUp(ctx, "the link to the PLC", d.pollPLC) })
	links.Go(func() { d.keepUp(ctx, "the link to the broker", d.linkBroker) })
	links.Go(func() { d.keepUp(ctx, "publishing the plan", d.publish) })
	links.Go(func() { d.keepUp(ctx, "answering inquiries", d.answerInquiries) })
	links.Go(func() { d.keepUp(ctx, "housekeeping", d.keepHouse) })
	if d.Config.Files.Inbox != "" {
		links.Go(func() { d.keepUp(ctx, "watching the inbox", d.watchInbox) })
	}
	// The loop outlasts the links, which may have a last loss to tell of.
	unlinked := make(chan struct{})
	go func() {
		links.Wait()
		close(unlinked)
	}()
	defer func() {
		cancel()
		close(d.stopped)
		<-unlinked
		d.planning.running.Wait()
	}()
	tick := time.NewTicker(idleTurn)
	defer tick.Stop()
	for {
		r := request{rule: func(*line.State) error { return nil }, quiet: true, reply: make(chan error, 1)}
		select {
		case <-unlinked:
			return nil
		case r = <-d.requests:
		case <-tick.C:
		}
		if err := d.handle(r); err != nil {
			return err
		}
		if failure := contain.Run(func() { d.planning.schedule(ctx, d.state) }); failure != nil {
			d.planning.restUntil = time.Now().Add(restAfterFault)
			d.noteFailure("starting a search", failure)
		}
	}
}

// Do applies a rule to the line, and returns once its change is stored. If ctx
// ends first, the rule may still be applied.
func (d *Daemon) Do(ctx context.Context, rule func(*line.State) error) error {
	return d.ask(ctx, request{rule: rule})
}

func (d *Daemon) ask(ctx context.Context, r request) error {
	r.reply = make(chan error, 1)
	select {
	case d.requests <- r:
	case <-d.stopped:
		return fmt.Errorf("%w: linectl is stopping", ErrUnavailable)
	case <-ctx.Done():
		return ctx.Err()
	}
	select {
	case err := <-r.reply:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// View returns the line as it is now, for reading only.
func (d *Daemon) View(ctx context.Context) (*line.State, error) {
	if view := d.view.Load(); view != nil {
		return view, nil
	}
	views := make(chan *line.State, 1)
	err := d.ask(ctx, request{quiet: true, rule: func(s *line.State) error {
		view := s.Clone()
		d.view.Store(view)
		views <- view
		return nil
	}})
	select {
	case view := <-views: // Even if nothing can be stored, everything can be seen.
		return view, nil
	default:
		return nil, err
	}
}

// Changed returns a channel that is closed at the next change of the line.
func (d *Daemon) Changed() <-chan struct{} { return *d.changed.Load() }

// Version returns a text that changes whenever the line does, and how long ago the state's loop last went round.
func (d *Daemon) Version() (string, time.Duration) {
	return fmt.Sprintf("%d-%d", d.began.UnixMilli(), d.changes.Load()), time.Since(d.began) - time.Duration(d.turned.Load())
}

// Alive reports whether the state's loop and the PLC's both go round before ctx
// ends. It does not ask that the PLC or the broker answer.
func (d *Daemon) Alive(ctx context.Context) bool {
	for rounds := d.polled.Load(); d.polled.Load() == rounds; {
		if !sleep(ctx, 10*time.Millisecond) {
			return false
		}
	}
	return d.Ping(ctx) == nil
}

// Ping returns once the state's loop has gone round, whether or not it can store.
func (d *Daemon) Ping(ctx context.Context) error {
	if err := d.ask(ctx, request{quiet: true, rule: func(*line.State) error { return nil }}); !errors.Is(err, ErrUnavailable) {
		return err
	}
	return nil
}

func sleep(ctx context.Context, pause time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(pause):
		return true
	}
}
