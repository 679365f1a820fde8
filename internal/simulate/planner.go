package simulate

import (
	"context"
	"slices"

	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/journal"
)

const (
	// mostRepairs is how often at one moment the plan is repaired.
	mostRepairs = 3
	// improvementsInAShift is how often it is searched on, at most. The daemon does that after every change.
	improvementsInAShift = 2
	// improveShare is the share of the effort, as a divisor, that each of those gets.
	improveShare = 5
)

// plan does the background work. Sizes are searched for only when a planner would look.
func (p *works) plan(ctx context.Context, shiftChange bool) error {
	if shiftChange {
		if err := p.chooseGlass(); err != nil {
			return err
		}
	}
	for _, g := range p.Glasses() {
		if (shiftChange || len(g.Sizes) == 0) && p.due(line.Task{Kind: line.Searching, Glass: g.Name}) {
			if err := p.chooseSizes(ctx, g); err != nil {
				return err
			}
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
	if err := p.perform(ctx, line.Task{Kind: line.Searching, Glass: g.Name}); err != nil {
		return err
	}
	if g.Proposal != nil {
		p.books.changes++
		g.Approve(who)
		p.HappenedTo(g.Name, journal.SearchNeeded) // A proposal changes few sizes, so another may follow.
	}
	return nil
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
