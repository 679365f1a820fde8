// Package simulate plays an order history through the line's own rules, from event to event on a
// clock of its own. The PLC is the simulator, the cutters take what their queue shows first, and a
// planner approves whatever is proposed at each shift change.
package simulate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"

	"linectl/floatline"
	"linectl/floatline/plcsim"
	"linectl/glass"
	"linectl/internal/archive"
	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/coldend"
	"linectl/internal/line/orders"
	"linectl/internal/orderfile"
	"linectl/internal/plant"
)

const (
	// Between events the PLC is read as often as a table cuts this many square metres, within limits.
	pollArea, leastPoll, mostPoll = 100, time.Minute, 10 * time.Minute
	// stillShifts is how long after the last order nothing may be cut before the run ends, unless a table is yet to open.
	stillShifts = 15
	who         = "simulate"
)

// UsualEffort finds sizes nearly as good as the daemon's, and plays a fortnight in some seconds.
const UsualEffort = 150 * time.Millisecond

// Options steer a run. The same options, settings and orders give the same report.
type Options struct {
	Effort time.Duration // of each search for sizes. That for a better plan follows it.
	Seed   uint64
	// The chances that a pane breaks, and that a blank does.
	BrokenPanes, BrokenBlanks float64
	// Campaigns, if any, say what is on the ribbon. Without them the planner chooses at each shift change.
	Campaigns []coldend.Campaign
	Past      []line.PastOrder // to learn demand from
	// Promising gives each order the earliest date that the line can promise it, in place of its own.
	Promising bool
	// Trace, if not nil, is told all that is made and cut.
	Trace io.Writer
	// Progress, if not nil, hears of each shift.
	Progress func(Shift)
}

// Check says what the settings lack for a simulation.
func Check(c plant.Settings) error {
	var faults []error
	if slices.ContainsFunc(c.Tables, func(name string) bool { return c.Table(name).Pace == 0 }) {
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
	db       *archive.Archive
	plc      *plcsim.PLC
	client   floatline.Client
	events   []event
	jobs     map[string]job      // by table
	luck     *rand.Rand          // says what breaks
	made     map[line.Blank]bool // for the racks
	filled   map[string]bool     // by glass: it has a filler
	improved time.Time           // when the plan last was
	trace    trace
	books    books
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
	p := &works{
		Options: options, events: eventsOf(history), books: newBooks(),
		jobs: map[string]job{}, filled: map[string]bool{}, made: map[line.Blank]bool{}, luck: rand.New(rand.NewPCG(options.Seed, 0)), trace: trace{options.Trace, &settings, nil},
	}
	if p.db, err = archive.OpenScratch(filepath.Join(folder, "line.db")); err != nil {
		return r, err
	}
	defer func() { err = errors.Join(err, p.db.Close()) }()
	stored, err := p.db.Load()
	if err != nil {
		return r, err
	}
	settings.ByEffort, settings.DryRun, settings.Shifts.Auto = true, false, false
	settings.Reaction = pollOf(settings)
	settings.Glass = slices.Clone(settings.Glass)
	for i, g := range settings.Glass { // Filler would only take the time in which nothing is asked for, so that is booked to it.
		p.filled[g.Name] = g.Filler != glass.Size{}
		settings.Glass[i].Filler = glass.Size{}
	}
	if p.Campaigns, err = coldend.CheckCampaigns(&settings, options.Campaigns); err != nil {
		return r, err
	}
	p.State = line.New(&settings, stored, p.db, p.beginning())
	p.plc = plcsim.New(plcsim.Config{Min: settings.Line.Min, Max: settings.Line.Max, Speed: 1000 * glass.Millimetre, Glass: settings.Glass[0].Code})
	p.client = floatline.Client{Registers: p.plc}
	if err := p.prepare(); err != nil {
		return r, err
	}
	if err := p.play(ctx); err != nil {
		return r, err
	}
	return p.report(history)
}

// pollOf returns how often the PLC is read between events.
func pollOf(settings plant.Settings) time.Duration {
	return min(max(settings.Table(settings.Tables[0]).Pace.Time(pollArea), leastPoll), mostPoll)
}

// beginning returns the time of the first order, or of the first campaign if that is earlier.
func (p *works) beginning() time.Time {
	if len(p.Campaigns) > 0 {
		return calendar.Earlier(p.events[0].at, p.Campaigns[0].From)
	}
	return p.events[0].at
}

// prepare tells the line what a planner would before the first order.
func (p *works) prepare() error {
	if len(p.Past) > 0 {
		if _, err := p.ImportPast(p.Past, who); err != nil {
			return fmt.Errorf("the past orders: %w", err)
		}
	}
	return p.ColdEnd.SetCampaigns(p.Campaigns, who)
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
	p.books.began = p.Now
	for next := p.Now; ; next = p.nextEvent() {
		if err := p.step(ctx, next); err != nil {
			return err
		}
		if len(p.events) == 0 && (p.Orders.Len() == 0 && len(p.jobs) == 0 || p.stuck()) {
			p.endShift(p.Shift)
			return nil
		}
	}
}

// stuck reports that nothing has been cut for long, and that nothing is expected to be.
func (p *works) stuck() bool {
	return p.books.stillFor() >= stillShifts && len(p.jobs) == 0 && len(p.Outlook.Timeline()) == 0 && !p.awaitsRibbon()
}

// nextEvent returns when something next happens: an order, the end of a batch, a wait or a shift, a change of glass, a
// table's opening, or a look at the PLC.
func (p *works) nextEvent() time.Time {
	next := calendar.At(p.Shift.Ends)
	if len(p.events) > 0 {
		next = calendar.Sooner(next, calendar.At(p.events[0].at))
	}
	if p.Orders.Len() > 0 || p.Settings.MakesToStock() {
		next = calendar.Sooner(next, calendar.At(p.Now.Add(p.Settings.Reaction)))
	}
	next = calendar.Sooner(next, p.nextChangeOfGlass())
	next = calendar.Sooner(next, p.NextWaitEnds())
	for _, table := range p.Settings.Tables {
		if job, busy := p.jobs[table]; busy {
			next = calendar.Sooner(next, job.ends)
		} else if opens := p.Tables.Timed(table).Hours.Opens(p.Now); opens.After(p.Now) {
			next = calendar.Sooner(next, opens)
		}
	}
	return next.Time()
}

// step lets the plant run until some time, and then has everyone act.
func (p *works) step(ctx context.Context, until time.Time) error {
	shift := p.Shift
	p.noteIdleness(until)
	p.runRibbon(until.Sub(p.Now))
	p.Advance(until)
	changed := p.Shift.ID != shift.ID
	if changed {
		p.endShift(shift)
	}
	return errors.Join(
		p.countBlanks(), p.followCampaigns(), p.finishBatches(), p.takeOrders(ctx), p.save(),
		p.plan(ctx, changed), p.startBatches(), p.askPLC(), p.save(), p.trace.err, ctx.Err(),
	)
}

func (p *works) save() error {
	seated := map[string][]string{}
	for _, table := range p.Settings.Tables {
		seated[table] = p.Tables.OpenAt(table)
	}
	change, err := p.Flush()
	if change != nil && change.Ledger != nil {
		p.noteMade(change.Ledger.Entries)
	}
	p.noteAlarms()
	for _, table := range p.Settings.Tables {
		for _, id := range seated[table] {
			if !slices.Contains(p.Tables.OpenAt(table), id) {
				p.trace.parked(p.Now, table, id)
			}
		}
	}
	if failure := p.Outlook.Failure; failure != nil {
		return fmt.Errorf("the forecast fails: %w\n%s", failure, failure.Stack)
	}
	if change == nil || change.Ledger == nil && len(change.Orders)+len(change.Shifts) == 0 {
		return err
	}
	// The line never restarts, so only the books are read again.
	books := line.Change{Ledger: change.Ledger, Origins: change.Origins}
	books.Orders, books.Shifts = change.Orders, change.Shifts
	return p.db.Save(books)
}

func (p *works) takeOrders(ctx context.Context) error {
	for ; len(p.events) > 0 && !p.events[0].at.After(p.Now); p.events = p.events[1:] {
		order := p.events[0].order
		if order.Revision > 1 && !p.Orders.Get(order.ID).Open() {
			continue // It was finished before it was cancelled.
		}
		if p.Promising && order.Revision == 1 && order.Quantity > 0 {
			if err := p.promise(ctx, &order); err != nil {
				return err
			}
		}
		if result := p.Orders.Submit([]orders.Submitted{order}, orders.Sender{Name: who})[0]; result.Outcome != orders.Accepted {
			return fmt.Errorf("order %q is refused: %s", order.ID, result.Reason)
		}
		p.books.cancelled[order.ID] = order.Revision > 1
	}
	return nil
}
