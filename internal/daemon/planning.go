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
	// After a repair its lane rests for as long, within these limits.
	leastRepairRest, mostRepairRest = 50 * time.Millisecond, 150 * time.Millisecond
	// improveShare is the share of a search's time limit, as a divisor, that one improvement of the plan takes.
	improveShare = 4
	// effectLasts is how long a proposal's effect serves its readers before it is worked out again.
	effectLasts = 10 * time.Second
)

// planning runs the background work in three lanes. Repairing the plan is quick, and starts at
// once. Improving it follows. Searches for sizes are slow, and take turns.
type planning struct {
	*Daemon
	running              *sync.WaitGroup
	glass                map[string]*agenda
	arranging, improving lane
	search               *search           // nil while that lane is free
	faults               map[string]string // of the last run of each task
	restUntil            time.Time
	idleAt               time.Time
	turn                 uint64 // the next seed
	searches             int
	// perform is line.State.Perform, but for tests.
	perform func(s *line.State, ctx context.Context, task line.Task, limit time.Duration, seed uint64) (func(*line.State), error)
}

// lane is work on the plan, of which one runs at a time.
type lane struct {
	busy      bool
	restUntil time.Time
}

func (l lane) free(now time.Time) bool { return !l.busy && !now.Before(l.restUntil) }

// agenda is the work that one glass type waits for.
type agenda struct {
	asked, changed time.Time // the first and the last call for a search; zero if none is open
	long           bool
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
	p := planning{Daemon: d, running: &sync.WaitGroup{}, glass: map[string]*agenda{}, faults: map[string]string{}, perform: (*line.State).Perform}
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
	for _, task := range s.DueWork() {
		switch {
		case task.Kind == line.Arranging && p.arranging.free(now):
			s.Claim(task)
			p.arrange(ctx, s.Clone(), task)
		case task.Kind == line.Improving && p.improving.free(now) && !p.arranging.busy:
			s.Claim(task)
			p.improve(ctx, s.Clone(), task)
		case task.Kind == line.Searching:
			s.Claim(task)
			p.noteCall(p.glass[task.Glass], task, now)
		}
	}
	var next *line.Glass
	for _, g := range s.Glasses() {
		a := p.glass[g.Name]
		if a.proposalRead && !a.trying {
			p.tryProposal(ctx, s, g)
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
func (p *planning) noteCall(a *agenda, task line.Task, now time.Time) {
	a.changed = now
	a.long = a.long || task.Long
	if a.asked.IsZero() {
		a.asked = now
	}
	running := p.search
	if running == nil {
		return
	}
	// Under a schedule the book is never still, so a search is not given up for that.
	stale := running.agenda == a && (task.Awaited || now.Sub(running.asked) < patience && !p.Config.Scheduled())
	if stale || running.asked.IsZero() || task.Awaited && running.long {
		running.cancel()
		if !running.asked.IsZero() {
			running.agenda.asked = running.asked
			running.agenda.long = running.long && !task.Awaited
		}
	}
}

func (p *planning) arrange(ctx context.Context, view *line.State, task line.Task) {
	began := time.Now()
	p.arranging.busy = true
	p.background(ctx, ctx, "queue", func() (func(*line.State), error) {
		return p.perform(view, ctx, task, 0, 0)
	}, func() {
		// Under a flood of orders, leave some of the time to storing them.
		p.arranging = lane{restUntil: time.Now().Add(min(max(time.Since(began), leastRepairRest), mostRepairRest))}
	})
}

// improve searches for a better plan, and then rests for as long.
func (p *planning) improve(ctx context.Context, view *line.State, task line.Task) {
	began, seed := time.Now(), p.turn
	p.turn++
	p.improving.busy = true
	p.background(ctx, ctx, "plan", func() (func(*line.State), error) {
		return p.perform(view, ctx, task, p.Config.Planning.TimeLimit.Duration/improveShare, seed)
	}, func() { p.improving = lane{restUntil: time.Now().Add(time.Since(began))} })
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
	p.searches++
	if p.glass[name].long {
		limit = max(limit, p.Config.Shifts.Search)
	}
	p.occupy(ctx, view, line.Task{Kind: line.Searching, Glass: name}, limit, seed)
}

// fillIdleTime redraws a curve of waste against N, or else searches again: the
// line has made blanks meanwhile, and a search that proved nothing may do better.
func (p *planning) fillIdleTime(ctx context.Context, s *line.State) {
	types := s.Glasses()
	for _, g := range types {
		if !p.glass[g.Name].asked.IsZero() {
			return
		}
	}
	for _, task := range s.DueWork() {
		if task.Kind == line.Charting {
			p.occupy(ctx, s.Clone(), task, p.Config.Planning.TimeLimit.Duration, 0)
			return
		}
	}
	if p.Config.Planning.CPUShare > 0 && s.Orders.Len() > 0 {
		p.startSearch(ctx, s.Clone(), types[p.searches%len(types)].Name)
	}
}

// occupy runs work in the slow lane, then rests it to keep within the CPU share.
func (p *planning) occupy(ctx context.Context, view *line.State, task line.Task, limit time.Duration, seed uint64) {
	a := p.glass[task.Glass]
	name := string(task.Kind) + " " + task.Glass
	own, cancel := context.WithCancel(ctx)
	running := &search{a, a.asked, a.long, cancel}
	began := time.Now()
	p.search = running
	a.asked = time.Time{}
	a.long = false
	p.background(ctx, own, name, func() (func(*line.State), error) {
		defer debug.FreeOSMemory()
		return p.perform(view, own, task, limit, seed)
	}, func() {
		took := time.Since(began)
		share := time.Duration(max(p.Config.Planning.CPUShare, 1))
		p.metrics.searches.Observe(took.Seconds())
		// The curve follows a search that was asked for at once.
		p.search = nil
		p.idleAt = time.Now()
		if (running.asked.IsZero() || p.faults[name] != "") && own.Err() == nil {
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
