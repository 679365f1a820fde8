package daemon

import (
	"context"
	"fmt"
	"log/slog"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"linectl/internal/config"
	"linectl/internal/line"
	"linectl/internal/sample"
	"linectl/internal/storage"
	"linectl/internal/testkit"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// alone runs a daemon with neither a broker nor a PLC. Each search first calls before.
func alone(t *testing.T, before func(context.Context)) *Daemon {
	t.Helper()
	c, err := config.Parse(filepath.Join(t.TempDir(), "c.toml"), fmt.Appendf(nil, `
line = {name = "t", blanks = 2, width = [1800, 3210], length = [1200, 3210]}
glass = [{name = "clear", code = 1}]
mqtt.url = "tcp://%s"
plc.url = "tcp://%[1]s"`, testkit.FreeAddress(t)))
	testkit.Must(t, err)
	db, err := storage.Open(c.Store.Path)
	testkit.Must(t, err)
	d, err := New(c, db, slog.New(slog.DiscardHandler))
	testkit.Must(t, err)
	d.planning.find = func(s *line.State, ctx context.Context, glass string, limit time.Duration, seed uint64) (line.Finding, error) {
		if len(s.Orders) > 0 {
			before(ctx)
		}
		return s.Search(ctx, glass, limit, seed)
	}
	stopped := make(chan error)
	go func() { stopped <- d.Run(t.Context()) }()
	t.Cleanup(func() {
		testkit.Must(t, <-stopped)
		testkit.Must(t, db.Close())
	})
	return d
}

func submit(t *testing.T, d *Daemon, revision int64) {
	t.Helper()
	order := line.Submitted{Order: sample.Book(1, 1)[0], Revision: revision}
	order.Quantity += int(revision)
	testkit.Must(t, d.tell(t.Context(), func(s *line.State) { s.Submit([]line.Submitted{order}, line.Sender{}) }))
}

func view(t *testing.T, d *Daemon) *line.State {
	t.Helper()
	s, err := d.View(t.Context())
	testkit.Must(t, err)
	return s
}

func TestNewerOrdersCancelASearchYetAStreamOfThemYieldsAPlan(t *testing.T) {
	began := make(chan struct{})
	var searches, cancelled atomic.Int32
	d := alone(t, func(ctx context.Context) {
		if searches.Add(1) == 1 {
			close(began)
		}
		if !sleep(ctx, time.Second) {
			cancelled.Add(1)
		}
	})
	revision := int64(1)
	submit(t, d, revision)
	<-began
	testkit.Eventually(t, "there is a plan", func() bool {
		revision++
		submit(t, d, revision)
		return len(view(t, d).Glass["clear"].Queue) > 0
	})
	if cancelled.Load() == 0 {
		t.Error("the stale search ran on")
	}
}

func TestAPanicInASearchLeavesThePlan(t *testing.T) {
	var broken atomic.Bool
	d := alone(t, func(context.Context) {
		if broken.Load() {
			panic("out of range")
		}
	})
	submit(t, d, 1)
	testkit.Eventually(t, "there is a plan", func() bool { return len(view(t, d).Glass["clear"].Queue) > 0 })
	broken.Store(true)
	submit(t, d, 2)
	testkit.Eventually(t, "the alarm is raised", func() bool { return view(t, d).SearchFault == "panic: out of range" })
	if g := view(t, d).Glass["clear"]; len(g.Sizes) == 0 || len(g.Queue) == 0 || !d.Alive(t.Context()) {
		t.Errorf("sizes %v, %d patterns", g.Sizes, len(g.Queue))
	}
	broken.Store(false)
	submit(t, d, 3)
	testkit.Eventually(t, "the alarm clears", func() bool { return view(t, d).SearchFault == "" })
}

func TestAStuckLoopIsNotAlive(t *testing.T) {
	d, stuck, free := alone(t, func(context.Context) {}), make(chan struct{}), make(chan struct{})
	defer close(free)
	go func() { _ = d.tell(t.Context(), func(*line.State) { close(stuck); <-free }) }()
	<-stuck
	ctx, cancel := context.WithTimeout(t.Context(), 1500*time.Millisecond)
	defer cancel()
	if d.Alive(ctx) {
		t.Error("the watchdog would be fed")
	}
}
