package line_test

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"linectl/floatline"
	"linectl/floatline/plcsim"
	"linectl/glass"
	"linectl/internal/archive"
	"linectl/internal/config"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/line/journal"
	"linectl/internal/line/orders"
	"linectl/internal/line/sizes"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/store"
)

const twoGlasses = `
[line]
name = "test"
blanks = 2
width = [1800, 3210]
length = [1200, 3210]
tables = ["1", "2"]
[shifts]
zone = "Europe/Berlin"
[[glass]]
name = "clear"
code = 1
[[glass]]
name = "green"
code = 2
trim = 10
`

// rig is a line with a real store and a simulated PLC, on a clock of its own. It
// does by hand, in order, what the daemon does with goroutines.
type rig struct {
	*line.State
	t      testing.TB
	db     *archive.Archive
	plc    *plcsim.PLC
	client floatline.Client
	writes int // the link fails at the write that brings this to 0
}

func newRig(t testing.TB, edits ...func(*plant.Settings)) *rig {
	t.Helper()
	return openRig(t, twoGlasses, filepath.Join(t.TempDir(), "test.db"), time.Date(2027, 3, 22, 8, 0, 0, 0, time.UTC), edits...)
}

func openRig(t testing.TB, configuration, database string, now time.Time, edits ...func(*plant.Settings)) *rig {
	t.Helper()
	c, err := config.Parse("test.toml", []byte(configuration))
	testkit.Must(t, err)
	for _, edit := range edits {
		edit(&c.Settings)
	}
	r := &rig{t: t, State: &line.State{Settings: &c.Settings, Journal: &journal.Journal{Now: now}}}
	r.db, err = archive.OpenScratch(database)
	r.must(err)
	t.Cleanup(func() { r.must(r.db.Close()) })
	r.plc = plcsim.New(plcsim.Config{Min: c.Line.Min, Max: sample.MM(3210, 3210), Speed: 12_000 * glass.Millimetre, Glass: 1})
	r.client = floatline.Client{Registers: r}
	r.restart()
	return r
}

// withPLC replaces the PLC, before anything is sent, by one with a 3210 mm ribbon and some changes.
func (r *rig) withPLC(edit func(*plcsim.Config)) *rig {
	c := plcsim.Config{Min: r.Settings.Line.Min, Max: sample.MM(3210, 3210), Ribbon: 3210 * glass.Millimetre, Speed: 12_000 * glass.Millimetre, Glass: 1}
	edit(&c)
	r.plc = plcsim.New(c)
	return r
}

func (r *rig) Read(address, count uint16) ([]uint16, error) { return r.plc.Read(address, count) }

// Write can be cut off halfway.
func (r *rig) Write(address uint16, values []uint16) error {
	r.writes--
	if r.writes == 0 {
		return errors.Join(errors.New("cut off"), r.plc.Write(address, values[:len(values)/2]))
	}
	return r.plc.Write(address, values)
}

func (r *rig) must(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

// restart forgets all that is not stored.
func (r *rig) restart() {
	stored, err := r.db.Load()
	r.must(err)
	r.State = line.New(r.Settings, stored, r.db, r.Now)
	r.Advance(r.Now)
	r.save()
}

func (r *rig) save() {
	change, err := r.Flush()
	r.must(err)
	if failure := r.Outlook.Failure; failure != nil && r.Foresee == nil {
		r.t.Fatal(failure, failure.Stack)
	}
	if change != nil {
		r.must(r.db.Save(*change))
	}
}

// plan does all the background work that is due, but for the curves.
func (r *rig) plan() {
	r.save()
	for {
		tasks := slices.DeleteFunc(r.DueWork(), func(task line.Task) bool { return task.Kind == line.Charting })
		if len(tasks) == 0 {
			return
		}
		r.Claim(tasks[0])
		r.perform(tasks[0].Kind, tasks[0].Glass)(r.State)
		r.save()
	}
}

// perform does a task on a copy of the line, and returns what takes its result on.
func (r *rig) perform(kind line.TaskKind, name string) func(*line.State) {
	takeOn, err := r.Clone().Perform(context.Background(), line.Task{Kind: kind, Glass: name}, r.searchLimit(name), 0)
	r.must(err)
	return takeOn
}

// searchLimit lets a search that can end by proof do so on any machine.
func (r *rig) searchLimit(name string) time.Duration {
	if name == "" {
		return 2 * time.Millisecond
	}
	if r.Glass[name].Settings.Mixed {
		return 60 * time.Millisecond
	}
	return time.Minute
}

// poll lets time pass on the ribbon, then has one exchange with the PLC.
func (r *rig) poll(elapsed time.Duration) {
	r.plc.Scan(elapsed)
	r.Advance(r.Now.Add(elapsed))
	status, err := r.client.Status()
	r.must(err)
	recipe := r.Observe(status)
	r.save()
	if recipe != nil {
		_ = r.client.Send(*recipe) // A later poll sends it again.
	}
}

// run plans, and polls a few times over a stretch of time.
func (r *rig) run(total time.Duration) {
	for range 6 {
		r.plan()
		r.poll(total / 6)
	}
}

func order(id string, width, length, quantity int) orders.Submitted {
	return orders.Submitted{Order: glass.Order{ID: id, Glass: "clear", Size: sample.MM(width, length), Quantity: quantity}, Revision: 1}
}

func revised(o orders.Submitted, revision int64, quantity int) orders.Submitted {
	o.Revision, o.Quantity = revision, quantity
	return o
}

// send submits orders as by MQTT, and expects one outcome for all.
func (r *rig) send(want orders.Outcome, list ...orders.Submitted) {
	r.t.Helper()
	for _, result := range r.Orders.Submit(list, orders.Sender{Name: "mqtt"}) {
		if result.Outcome != want {
			r.t.Fatalf("%s: %s (%s), want %s", result.ID, result.Outcome, result.Reason, want)
		}
	}
	r.save()
}

// started returns a rig whose PLC cuts 2000 × 1500 for A and 2400 × 1300 for B.
func started(t testing.TB, edits ...func(*plant.Settings)) *rig {
	t.Helper()
	r := newRig(t, edits...)
	r.send(orders.Accepted, orderA(), order("B", 1200, 1300, 80))
	r.run(0)
	r.wantSizes(r.clear().Sizes, sizeA(), sample.MM(2400, 1300))
	return r
}

func orderA() orders.Submitted { return order("A", 1000, 1500, 100) }

func sizeA() glass.Size { return sample.MM(2000, 1500) }

func (r *rig) clear() *line.Glass { return r.Glass["clear"] }

func (r *rig) racked(size glass.Size) int { return r.Racked(line.Blank{Glass: "clear", Size: size}) }

func (r *rig) wantSizes(got []glass.Size, want ...glass.Size) {
	r.t.Helper()
	if !slices.Equal(got, want) {
		r.t.Fatalf("sizes %v, want %v", got, want)
	}
}

func (r *rig) want(what string, got, want int) {
	r.t.Helper()
	if got != want {
		r.t.Fatalf("%s: %d, want %d", what, got, want)
	}
}

func (r *rig) alarmed(code alarm.Code) bool {
	return slices.ContainsFunc(r.Alarms(), func(a alarm.Alarm) bool { return a.Code == code })
}

// act does something at a table, from a current screen.
func (r *rig) act(table string, a tables.Action) error {
	a.Version = r.Tables.Get(table).Version
	defer r.save()
	return r.Act(table, a, "cutter")
}

// balance checks that no glass has come from nowhere or vanished, and returns the totals.
func (r *rig) balance() (sum store.Tally) {
	r.t.Helper()
	shifts, err := r.db.Shifts(1000)
	r.must(err)
	for _, s := range shifts {
		sum.Made, sum.Corrected, sum.BlanksMade = sum.Made+s.Made, sum.Corrected+s.Corrected, sum.BlanksMade+s.BlanksMade
		sum.Panes, sum.Planned, sum.Lost = sum.Panes+s.Panes, sum.Planned+s.Planned, sum.Lost+s.Lost
	}
	racks := 0.0
	for blank, lots := range r.Ledger.Racks() {
		racks += float64(lots.Count()) * blank.Size.Area().SquareMetres()
	}
	if math.Abs(sum.Made+sum.Corrected-sum.Panes-sum.Planned-sum.Lost-racks) > 1e-6 || sum.Lost < -1e-6 {
		r.t.Fatalf("the glass does not add up: %+v, and %f m² on the racks", sum, racks)
	}
	return sum
}

func (r *rig) approveID(id int64) error { return r.decide(id, (*sizes.Choice).Approve) }

func (r *rig) rejectID(id int64) error { return r.decide(id, (*sizes.Choice).Reject) }

func (r *rig) decide(id int64, decision func(*sizes.Choice, string)) error {
	g, err := r.Proposed(id)
	if err == nil {
		decision(g.Choice, "planner")
	}
	return err
}
