package daemon

import (
	"context"
	"sync/atomic"
	"testing"
	"time"

	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

// searching runs a daemon whose every search first calls before.
func searching(t *testing.T, before func(context.Context)) *Daemon {
	t.Helper()
	return alone(t, func(d *Daemon) {
		d.planning.perform = func(s *line.State, ctx context.Context, task line.Task, limit time.Duration, seed uint64) (func(*line.State), error) {
			if task.Kind == line.Searching && s.Orders.Len() > 0 {
				before(ctx)
			}
			return s.Perform(ctx, task, limit, seed)
		}
	})
}

func submit(t *testing.T, d *Daemon, revision int64) {
	t.Helper()
	order := orders.Submitted{Order: sample.Book(1, 1)[0], Revision: revision}
	order.Quantity += int(revision)
	testkit.Must(t, d.tell(t.Context(), "a test", func(s *line.State) { s.Orders.Submit([]orders.Submitted{order}, orders.Sender{}) }))
}

func TestNewerOrdersCancelASearchYetAStreamOfThemYieldsAPlan(t *testing.T) {
	began := make(chan struct{})
	var searches, cancelled atomic.Int32
	d := searching(t, func(ctx context.Context) {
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
	d := searching(t, func(context.Context) {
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
	wantLogged(t, d, "out of range")
	broken.Store(false)
	submit(t, d, 3)
	testkit.Eventually(t, "the alarm clears", func() bool { return view(t, d).SearchFault == "" })
}

func TestAStuckLoopIsNotAlive(t *testing.T) {
	d, stuck, free := searching(t, func(context.Context) {}), make(chan struct{}), make(chan struct{})
	defer close(free)
	go func() { _ = d.tell(t.Context(), "a test", func(*line.State) { close(stuck); <-free }) }()
	<-stuck
	ctx, cancel := context.WithTimeout(t.Context(), 1500*time.Millisecond)
	defer cancel()
	if d.Alive(ctx) {
		t.Error("the watchdog would be fed")
	}
}
