// Package simulate plays an order history through the line's own rules, on a clock of its
// own. The PLC is the simulator, the cutters take what their queue shows first, and a planner
// approves whatever is proposed at each shift change. Nothing breaks.
package simulate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"

	"linectl/floatline"
	"linectl/floatline/plcsim"
	"linectl/glass"
	"linectl/internal/archive"
	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/line/schedule"
	"linectl/internal/line/tables"
	"linectl/internal/orderfile"
	"linectl/internal/plant"
)

const (
	// A step of the clock is the time in which a table cuts this many square metres, within limits.
	stepArea, leastStep, mostStep = 100, time.Minute, 30 * time.Minute
	// stillShifts is how long after the last order nothing may be cut before the run ends.
	stillShifts = 15
	// mostArrangements is how often in one step the queue is arranged.
	mostArrangements = 3
	who              = "simulate"
)

// UsualEffort finds sizes nearly as good as the daemon's, and plays a fortnight in some seconds.
const UsualEffort = 150 * time.Millisecond

// Options steer a run. The same options, settings and orders give the same report.
type Options struct {
	Effort time.Duration // of each search for sizes
	Seed   uint64
	// Progress, if not nil, hears of each shift.
	Progress func(Shift)
}

// Check says what the settings lack for a simulation.
func Check(c plant.Settings) error {
	var faults []error
	if c.TablePace == 0 {
		faults = append(faults, errors.New("line.table_pace: give the square metres that a table cuts in an hour, as there is no table to measure"))
	}
	for _, g := range c.Glass {
		if g.Speed == 0 {
			faults = append(faults, fmt.Errorf("glass %s: speed: give the ribbon's metres a minute, as there is no line to measure", g.Name))
		}
	}
	return errors.Join(faults...)
}

// event is an order's arrival or its cancellation.
type event struct {
	at    time.Time
	order orders.Submitted
}

// works is a line and all that surrounds it.
type works struct {
	*line.State
	Options
	db     *archive.Archive
	plc    *plcsim.PLC
	client floatline.Client
	events []event
	credit map[string]float64 // by table: m² that it has had time for, and not cut
	books  books
}

// Run plays a history, which must not be empty, until every order is finished or none can be.
func Run(ctx context.Context, settings plant.Settings, history []orderfile.Order, options Options) (r Report, err error) {
	if err := Check(settings); err != nil {
		return r, err
	}
	folder, err := os.MkdirTemp("", "linectl-simulate-")
	if err != nil {
		return r, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	p := &works{Options: options, events: eventsOf(history), credit: map[string]float64{}, books: newBooks()}
	if p.db, err = archive.OpenScratch(filepath.Join(folder, "line.db")); err != nil {
		return r, err
	}
	defer func() { err = errors.Join(err, p.db.Close()) }()
	stored, err := p.db.Load()
	if err != nil {
		return r, err
	}
	settings.ByEffort, settings.DryRun, settings.Shifts.Auto = true, false, false
	settings.Glass = slices.Clone(settings.Glass)
	for i := range settings.Glass {
		settings.Glass[i].Filler = glass.Size{} // It serves no order, and is no waste.
	}
	p.State = line.New(&settings, stored, p.db, p.events[0].at)
	// The simulator moves a metre a minute, and is run for as many minutes as the glass has metres.
	p.plc = plcsim.New(plcsim.Config{Min: settings.Line.Min, Max: settings.Line.Max, Speed: 1000 * glass.Millimetre, Glass: settings.Glass[0].Code})
	p.client = floatline.Client{Registers: p.plc}
	if err := p.play(ctx); err != nil {
		return r, err
	}
	return p.report(history)
}

func eventsOf(history []orderfile.Order) (events []event) {
	for _, past := range history {
		events = append(events, event{past.Arrives, orders.Submitted{Order: past.Order, Revision: 1, RotateUnset: past.RotateUnset}})
		if !past.Cancelled.IsZero() {
			events = append(events, event{past.Cancelled, orders.Submitted{Order: glass.Order{ID: past.ID}, Revision: 2}})
		}
	}
	slices.SortStableFunc(events, func(a, b event) int { return a.at.Compare(b.at) })
	return events
}

func (p *works) play(ctx context.Context) error {
	step := min(max(p.Settings.TablePace.Time(stepArea), leastStep), mostStep)
	p.books.began = p.Now
	for len(p.events) > 0 || p.Orders.Len() > 0 && p.books.stillFor() < stillShifts {
		shift := p.Shift
		p.Advance(p.Now.Add(step))
		if p.Orders.Len() == 0 && p.events[0].at.After(p.Shift.Ends) {
			p.Advance(p.Shift.Ends)
		}
		changed := p.Shift.ID != shift.ID
		if changed {
			p.endShift(shift)
		}
		if err := errors.Join(p.takeOrders(), p.plan(ctx, changed), p.runLine(step), p.runTables(step), p.save(), ctx.Err()); err != nil {
			return err
		}
	}
	p.endShift(p.Shift)
	return nil
}

func (p *works) save() error {
	change, err := p.Flush()
	if failure := p.Outlook.Failure; failure != nil {
		return fmt.Errorf("the forecast fails: %w\n%s", failure, failure.Stack)
	}
	if change == nil {
		return err
	}
	change.Notices, change.History, change.Recipes = nil, nil, nil // Nobody reads them.
	return p.db.Save(*change)
}

func (p *works) takeOrders() error {
	for ; len(p.events) > 0 && !p.events[0].at.After(p.Now); p.events = p.events[1:] {
		order := p.events[0].order
		if order.Revision > 1 && !p.Orders.Get(order.ID).Open() {
			continue // It was finished before it was cancelled.
		}
		if result := p.Orders.Submit([]orders.Submitted{order}, orders.Sender{Name: who})[0]; result.Outcome != orders.Accepted {
			return fmt.Errorf("order %q is refused: %s", order.ID, result.Reason)
		}
		p.books.cancelled[order.ID] = order.Revision > 1
	}
	return nil
}

// plan does the background work. Sizes are searched for only when a planner would look.
func (p *works) plan(ctx context.Context, shiftChange bool) error {
	for _, g := range p.Glasses() {
		if p.due(line.Searching, g) && (shiftChange || len(g.Sizes) == 0) {
			if err := errors.Join(p.arrange(ctx, g), p.search(ctx, g)); err != nil {
				return err
			}
		}
		if err := p.arrange(ctx, g); err != nil {
			return err
		}
	}
	if shiftChange {
		p.chooseGlass()
	}
	return nil
}

func (p *works) due(kind line.TaskKind, g *line.Glass) bool {
	return slices.ContainsFunc(p.DueWork(), func(task line.Task) bool { return task.Kind == kind && task.Glass == g.Name })
}

func (p *works) perform(ctx context.Context, kind line.TaskKind, g *line.Glass) error {
	task := line.Task{Kind: kind, Glass: g.Name}
	p.Claim(task)
	takeOn, err := p.Perform(ctx, task, p.Effort, p.Seed+uint64(len(p.books.shifts)))
	if err == nil {
		takeOn(p.State)
	}
	return err
}

func (p *works) arrange(ctx context.Context, g *line.Glass) error {
	for i := 0; p.due(line.Arranging, g) && i < mostArrangements; i++ {
		if err := p.perform(ctx, line.Arranging, g); err != nil {
			return err
		}
	}
	return nil
}

func (p *works) search(ctx context.Context, g *line.Glass) error {
	if err := p.perform(ctx, line.Searching, g); err != nil {
		return err
	}
	if g.Proposal == nil {
		return nil
	}
	p.books.changes++
	g.Approve(who)
	return nil
}

// chooseGlass puts on the ribbon the glass whose unmade blanks are needed soonest.
func (p *works) chooseGlass() {
	var chosen *line.Glass
	var soonest time.Time
	for _, g := range p.Glasses() {
		if need, lacking := p.Lacking(g); lacking && (chosen == nil || schedule.Compare(need, soonest) < 0) {
			chosen, soonest = g, need
		}
	}
	if chosen != nil {
		p.plc.SetGlass(chosen.Settings.Code)
	}
}

// runLine sends the PLC its recipe, lets the ribbon run, and reads what it has made.
func (p *works) runLine(step time.Duration) error {
	if err := p.exchange(); err != nil {
		return err
	}
	if g := p.OnRibbon(); g != nil {
		p.plc.Scan(time.Duration(float64(step) * float64(g.Settings.Speed)))
	}
	err := p.exchange()
	p.books.racked(float64(p.Stocked()))
	return err
}

func (p *works) exchange() error {
	p.plc.Scan(0)
	status, err := p.client.Status()
	if err != nil {
		return err
	}
	if recipe := p.Observe(status); recipe != nil {
		return p.client.Send(*recipe)
	}
	return nil
}

func (p *works) runTables(step time.Duration) error {
	for _, table := range p.Settings.Tables {
		p.credit[table] += float64(p.Settings.TablePace) * step.Hours()
		for p.credit[table] > 0 {
			if err := p.cut(table); err != nil {
				return err
			}
		}
	}
	return nil
}

// cut has a table cut the first pattern that is ready, for as many sheets as it has time for.
func (p *works) cut(table string) error {
	queue := p.Ready(table)
	if len(queue) == 0 || queue[0].Sheets == 0 {
		p.books.idle += p.credit[table] / float64(p.Settings.TablePace)
		p.credit[table] = 0
		return nil
	}
	next := queue[0]
	each := next.Blank.Area().SquareMetres()
	sheets := min(next.Sheets, int(math.Ceil(p.credit[table]/each)))
	if err := p.Act(table, tables.Action{Version: p.Tables.Get(table).Version, Kind: tables.Start, Pattern: next.ID, Sheets: sheets}, who); err != nil {
		return err
	}
	p.books.start(table, next.ID, len(p.Tables.OpenAt(table)))
	if err := p.Act(table, tables.Action{Version: p.Tables.Get(table).Version, Kind: tables.Done, Sheets: sheets}, who); err != nil {
		return err
	}
	p.credit[table] -= each * float64(sheets)
	p.books.sizes[line.Blank{Glass: next.Glass, Size: next.Blank}] = p.plc.Made(p.Glass[next.Glass].Settings.Code, next.Blank) > 0
	for _, pane := range next.Panes {
		if order := p.Orders.Get(pane.Order); !order.Open() {
			p.books.finished[pane.Order] = p.Now
		}
	}
	return nil
}
