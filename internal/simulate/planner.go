package simulate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/line/journal"
	"linectl/internal/line/orders"
)

const (
	// mostRepairs is how often at one moment the plan is repaired.
	mostRepairs = 3
	// improvementsInAShift is how often it is searched on, at most. The daemon does that after every change.
	improvementsInAShift = 2
	// improveShare is the share of the effort, as a divisor, that each of those gets.
	improveShare = 5
	// stockFactor is how many times the effort the sizes of a stock get. They are chosen once in weeks.
	stockFactor = 6
)

// plan does the background work. Sizes are searched for only when a planner would look.
func (p *works) plan(ctx context.Context, shiftChange bool) error {
	if shiftChange && len(p.Campaigns) == 0 {
		if err := p.chooseGlass(); err != nil {
			return err
		}
	}
	for _, g := range p.Glasses() {
		offRibbon := len(p.Campaigns) > 0 && g != p.OnRibbon()
		if (shiftChange || len(g.Sizes) == 0) && p.due(line.Task{Kind: line.Searching, Glass: g.Name}) {
			if err := p.chooseSizes(ctx, g); err != nil {
				return err
			}
		}
		if g.Proposal != nil && (shiftChange || offRibbon && g.Proposal.Needed) {
			p.books.changes++
			g.Approve(who)
			p.HappenedTo(g.Name, journal.SearchNeeded) // A proposal changes few sizes, so another may follow.
		}
	}
	if err := p.repair(ctx); err != nil {
		return err
	}
	improve := line.Task{Kind: line.Improving}
	if !p.due(improve) || !shiftChange && p.Now.Sub(p.improved) < p.ShiftLength()/improvementsInAShift {
		return nil
	}
	p.improved = p.Now
	return p.perform(ctx, improve)
}

func (p *works) due(task line.Task) bool {
	return slices.ContainsFunc(p.DueWork(), func(due line.Task) bool { return due.Kind == task.Kind && due.Glass == task.Glass })
}

func (p *works) perform(ctx context.Context, task line.Task) error {
	p.Claim(task)
	effort := p.Effort
	if task.Kind == line.Improving {
		effort /= improveShare
	}
	if task.Kind == line.Searching && p.Stocks(p.Glass[task.Glass]) {
		effort *= stockFactor
	}
	takeOn, err := p.Perform(ctx, task, effort, p.Seed+uint64(len(p.books.shifts)))
	if err != nil {
		return err
	}
	takeOn(p.State)
	return p.save()
}

func (p *works) repair(ctx context.Context) error {
	task := line.Task{Kind: line.Arranging}
	for i := 0; p.due(task) && i < mostRepairs; i++ {
		if err := p.perform(ctx, task); err != nil {
			return err
		}
	}
	return nil
}

func (p *works) chooseSizes(ctx context.Context, g *line.Glass) error {
	if err := p.repair(ctx); err != nil {
		return err
	}
	return p.perform(ctx, line.Task{Kind: line.Searching, Glass: g.Name})
}

// chooseGlass puts on the ribbon the glass whose unmade blanks are needed soonest.
func (p *works) chooseGlass() error {
	var chosen *line.Glass
	var soonest calendar.When
	for _, g := range p.Glasses() {
		if need, lacking := p.Lacking(g); lacking && (chosen == nil || need.Compare(soonest) < 0) {
			chosen, soonest = g, need
		}
	}
	if chosen == nil {
		return nil
	}
	p.plc.SetGlass(chosen.Settings.Code)
	return p.countBlanks()
}

// noteAlarms traces those that have come up.
func (p *works) noteAlarms() {
	if p.Trace == nil {
		return
	}
	standing := map[alarm.Key]time.Time{}
	for _, a := range p.Alarms() {
		standing[a.Key()] = a.Since
		if _, old := p.AlarmsSince[a.Key()]; !old {
			p.trace.alarm(p.Now, a)
		}
	}
	p.AlarmsSince = standing
}

// promise gives an order the earliest date. If none is known, it has no date.
func (p *works) promise(ctx context.Context, order *orders.Submitted) error {
	if err := errors.Join(p.save(), p.repair(ctx)); err != nil {
		return err
	}
	order.Due, order.DueIsTime = time.Time{}, false
	promise, err := p.Promise(ctx, *order)
	if err != nil {
		return fmt.Errorf("order %q: %w", order.ID, err)
	}
	order.Due, order.DueIsTime = calendar.Due{When: calendar.At(promise.Earliest)}.Field()
	p.books.promised[order.ID] = calendar.At(promise.Earliest)
	return nil
}
