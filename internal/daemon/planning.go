package daemon

import (
	"context"
	"errors"
	"maps"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"

	"linectl/internal/contain"
	"linectl/internal/line"
)

const (
	// settle is how long the orders must be still before sizes are searched for.
	settle = 400 * time.Millisecond
	// patience is how long a search may be put off or cancelled for newer orders.
	// After that one runs to its end, so that a steady stream still yields plans.
	patience = 3 * time.Second
	// leastRest is the shortest pause before searching an unchanged book again.
	leastRest = 20 * time.Second
	// effectLasts is how long a proposal's effect serves its readers before it is worked out again.
	effectLasts = 10 * time.Second
)

// planning runs the background work in two lanes. Arranging the queue is quick,
// and starts at once. Searches for sizes are slow, and take turns.
type planning struct {
	*Daemon
	running   *sync.WaitGroup
	glass     map[string]*agenda
	search    *search           // nil while that lane is free
	faults    map[string]string // of the last run of each task
	restUntil time.Time
	idleAt    time.Time
	turn      uint64
	// find is line.State.Search, but for tests.
	find func(s *line.State, ctx context.Context, glass string, limit time.Duration, seed uint64) (line.Finding, error)
}

// agenda is the work that one glass type waits for.
type agenda struct {
	arranging      bool
	arrangeAt      time.Time
	asked, changed time.Time // the first and the last call for a search; zero if none is open
	long           bool
	curveStale     bool
	// Somebody reads the proposal, and what it would change is being worked out.
	proposalRead, trying bool
}

type search struct {
	agenda *agenda
	asked  time.Time // zero if the search only fills idle time
	long   bool
	cancel context.CancelFunc
}

func newPlanning(d *Daemon) planning {
	p := planning{Daemon: d, running: &sync.WaitGroup{}, glass: map[string]*agenda{}, faults: map[string]string{}, find: (*line.State).Search}
	for _, g := range d.Config.Glass {
		p.glass[g.Name] = &agenda{}
	}
	return p
}

// schedule starts and stops background work, as the state wants it.
func (p *planning) schedule(ctx context.Context, s *line.State) {
	now := time.Now()
	if now.Before(p.restUntil) || ctx.Err() != nil {
		return
	}
	var next *line.Glass
	for _, g := range s.Types() {
		a := p.glass[g.Name]
		if g.Arrange && !a.arranging && !now.Before(a.arrangeAt) {
			g.Arrange = false
			p.arrange(ctx, s.Clone(), g.Name)
		}
		if a.proposalRead && !a.trying {
			p.tryProposal(ctx, s, g)
		}
		if g.Search {
			p.noteCall(a, g.Wants, now)
			g.Wants = line.Wants{Arrange: g.Arrange}
		}
		due := !a.asked.IsZero() && (now.Sub(a.changed) >= settle || now.Sub(a.asked) >= patience)
		if due && (next == nil || a.asked.Before(p.glass[next.Name].asked)) {
			next = g
		}
	}
	switch {
	case p.search != nil:
	case next != nil:
		p.startSearch(ctx, s.Clone(), next.Name)
	case now.After(p.idleAt):
		p.fillIdleTime(ctx, s)
	}
}

// noteCall notes a call for a search, and cancels the running one if it should give way.
func (p *planning) noteCall(a *agenda, wants line.Wants, now time.Time) {
	a.changed = now
	a.long = a.long || wants.LongSearch
	a.curveStale = true
	if a.asked.IsZero() {
		a.asked = now
	}
	running := p.search
	if running == nil {
		return
	}
	// Under a schedule the book is never still, so a search is not given up for that.
	stale := running.agenda == a && (wants.Urgent || now.Sub(running.asked) < patience && !p.Config.Scheduled())
	if stale || running.asked.IsZero() || wants.Urgent && running.long {
		running.cancel()
		if !running.asked.IsZero() {
			running.agenda.asked = running.asked
			running.agenda.long = running.long && !wants.Urgent
		}
	}
}

func (p *planning) arrange(ctx context.Context, view *line.State, name string) {
	a := p.glass[name]
	began := time.Now()
	a.arranging = true
	p.background(ctx, ctx, "queue "+name, func() (func(*line.State), error) {
		arrangement, err := view.Arrange(ctx, name)
		return func(s *line.State) { s.SetQueue(arrangement) }, err
	}, func() {
		// Under a flood of orders, leave half of the time to storing them.
		a.arranging, a.arrangeAt = false, time.Now().Add(min(max(time.Since(began), 50*time.Millisecond), 400*time.Millisecond))
	})
}

// WorkOutProposal has the effect of a glass's proposal worked out in the background.
func (d *Daemon) WorkOutProposal(ctx context.Context, name string) {
	// If the loop cannot be reached, the page goes without.
	_ = d.ask(ctx, request{quiet: true, rule: func(*line.State) error {
		d.planning.glass[name].proposalRead = true
		return nil
	}})
}

func (p *planning) tryProposal(ctx context.Context, s *line.State, g *line.Glass) {
	a := p.glass[g.Name]
	a.proposalRead = false
	if effect, known := g.Effect(); g.Proposal == nil || known && s.Now.Sub(effect.At) < effectLasts {
		return
	}
	a.trying = true
	view := s.Clone()
	p.background(ctx, ctx, "proposal "+g.Name, func() (func(*line.State), error) {
		effect, err := view.TryProposal(ctx, g.Name)
		return func(s *line.State) { s.SetEffect(g.Name, effect) }, err
	}, func() { a.trying = false })
}

func (p *planning) startSearch(ctx context.Context, view *line.State, name string) {
	limit := p.Config.Planning.TimeLimit.Duration
	seed := p.turn
	p.turn++
	if p.glass[name].long {
		limit = max(limit, p.Config.Shifts.Search)
	}
	p.occupy(ctx, p.glass[name], "sizes "+name, func(ctx context.Context) (func(*line.State), error) {
		finding, err := p.find(view, ctx, name, limit, seed)
		return func(s *line.State) { s.Consider(finding) }, err
	})
}

// fillIdleTime redraws a curve of waste against N, or else searches again: the
// line has made blanks meanwhile, and a search that proved nothing may do better.
func (p *planning) fillIdleTime(ctx context.Context, s *line.State) {
	types := s.Types()
	for _, g := range types {
		if !p.glass[g.Name].asked.IsZero() {
			return
		}
	}
	for _, g := range types {
		if a := p.glass[g.Name]; a.curveStale {
			view := s.Clone()
			p.occupy(ctx, a, "curve "+g.Name, func(ctx context.Context) (func(*line.State), error) {
				curve, err := view.Curve(ctx, g.Name, p.Config.Planning.TimeLimit.Duration)
				return func(s *line.State) { s.SetCurve(g.Name, curve); a.curveStale = false }, err
			})
			return
		}
	}
	if p.Config.Planning.CPUShare > 0 && len(s.Orders) > 0 {
		p.startSearch(ctx, s.Clone(), types[p.turn%uint64(len(types))].Name)
	}
}

// occupy runs work in the slow lane, then rests it to keep within the CPU share.
func (p *planning) occupy(ctx context.Context, a *agenda, task string, work func(context.Context) (func(*line.State), error)) {
	own, cancel := context.WithCancel(ctx)
	running := &search{a, a.asked, a.long, cancel}
	began := time.Now()
	p.search = running
	a.asked = time.Time{}
	a.long = false
	p.background(ctx, own, task, func() (func(*line.State), error) {
		defer debug.FreeOSMemory()
		return work(own)
	}, func() {
		took := time.Since(began)
		share := time.Duration(max(p.Config.Planning.CPUShare, 1))
		p.metrics.searches.Observe(took.Seconds())
		// The curve follows a search that was asked for at once.
		p.search = nil
		p.idleAt = time.Now()
		if (running.asked.IsZero() || p.faults[task] != "") && own.Err() == nil {
			p.idleAt = p.idleAt.Add(max(took*(100-share)/share, leastRest-took))
		}
		cancel()
	})
}

// background runs work, and has the state's loop apply its result unless own was
// cancelled. A panic in it raises an alarm and leaves the plan as it is.
func (p *planning) background(ctx, own context.Context, task string, work func() (func(*line.State), error), finish func()) {
	p.running.Go(func() {
		var apply func(*line.State)
		var err error
		if failure := contain.Run(func() { apply, err = work() }); failure != nil {
			err = failure
		}
		if failure, panicked := errors.AsType[*contain.Panic](err); panicked {
			p.logPanic(task, failure)
		}
		// If this cannot be stored, the state is loaded afresh and asks for the work again.
		_ = p.ask(ctx, request{task: "taking on a plan", after: finish, rule: func(s *line.State) error {
			switch {
			case own.Err() != nil:
			case err != nil:
				p.faults[task] = err.Error()
			default:
				delete(p.faults, task)
				apply(s)
			}
			s.SearchFault = strings.Join(slices.Sorted(maps.Values(p.faults)), "; ")
			return nil
		}})
	})
}
