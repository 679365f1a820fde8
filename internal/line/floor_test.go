package line_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/store"
)

// square is a line that makes only 2000 × 2000, so that every figure is plain to see.
const square = `
[line]
name = "test"
blanks = 1
width = [1000, 3210]
length = [1000, 3210]
tables = ["1", "2"]
[shifts]
zone = "UTC"
[[glass]]
name = "clear"
code = 1
catalogue = ["2000x2000"]
`

func squareBlank() line.Blank { return line.Blank{Glass: "clear", Size: sample.MM(2000, 2000)} }

// floor returns a rig on the square line at 08:00, two hours into a shift.
func floor(t testing.TB, edits ...func(*plant.Settings)) *rig {
	t.Helper()
	return openRig(t, square, filepath.Join(t.TempDir(), "test.db"), time.Date(2027, 3, 22, 8, 0, 0, 0, time.UTC), edits...)
}

func keepRemnants(c *plant.Settings) { c.Glass[0].Remnant = sample.MM(500, 500) }

// reconfigure restarts with other settings.
func (r *rig) reconfigure(edit func(*plant.Settings)) {
	settings := *r.Settings
	settings.Glass = slices.Clone(settings.Glass)
	edit(&settings)
	r.Settings = &settings
	r.restart()
}

// make has the line make all that is asked of it.
func (r *rig) make() { r.run(20 * time.Minute) }

// do is act for an action that must succeed.
func (r *rig) do(table string, kind tables.Kind, sheets int) {
	r.t.Helper()
	r.must(r.act(table, tables.Action{Kind: kind, Sheets: sheets, Pane: 1, Reason: "a reason"}))
}

// begin starts the first pattern that is ready with panes of an order.
func (r *rig) begin(table, id string, sheets int) {
	r.t.Helper()
	r.plan()
	for _, ready := range r.Ready("1") {
		if ready.Sheets > 0 && slices.ContainsFunc(ready.Panes, func(p cutter.Pane) bool { return p.Order == id }) {
			r.must(r.act(table, tables.Action{Kind: "start", Pattern: ready.ID, Sheets: sheets}))
			return
		}
	}
	r.t.Fatalf("no pattern of %s is ready", id)
}

// drain makes and cuts all that linectl asks for at table 1, and returns the panes by order.
func (r *rig) drain() map[string]int {
	r.t.Helper()
	panes := map[string]int{}
	for range 50 {
		r.make()
		if queue := r.Ready("1"); r.Tables.Get("1").Left() == 0 {
			if len(queue) == 0 {
				return panes
			}
			_ = r.act("1", tables.Action{Kind: "start", Pattern: queue[0].ID}) // Its blanks may take another round.
		}
		if t := r.Tables.Get("1"); t.Left() > 0 {
			r.do("1", "done", t.Left())
			for _, pane := range t.Batch.Panes {
				panes[pane.Order] += t.Left()
			}
		}
	}
	r.t.Fatalf("the queue never ends: %+v", r.Ready("1"))
	return nil
}

// stored returns an order, open or not.
func (r *rig) stored(id string) store.Order {
	r.t.Helper()
	order, err := r.db.Order(id)
	r.must(err)
	return *order
}

func (r *rig) nextShift() {
	r.Advance(r.Shift.Ends)
	r.save()
}

// wantShift compares some columns of a shift's record. Shift 0 is the latest.
func (r *rig) wantShift(ago int, want map[string]string) {
	r.t.Helper()
	h, err := api.HistoryOf(r.db, r.Settings, "shifts", ago+1)
	r.must(err)
	for column, value := range want {
		if got := h.Rows[ago][slices.Index(h.Columns, column)]; got != value {
			r.t.Errorf("%s: %s, want %s", column, got, value)
		}
	}
}

// logged counts the lines of the history that hold some text.
func (r *rig) logged(text string) int {
	events, err := r.db.Events("", 10_000)
	r.must(err)
	return len(slices.DeleteFunc(events, func(e store.Event) bool { return !strings.Contains(e.Text, text) }))
}

func (r *rig) refused(err error, why string) {
	r.t.Helper()
	if err == nil || !strings.Contains(err.Error(), why) {
		r.t.Fatalf("got %v, want a refusal with %q", err, why)
	}
}

func (r *rig) count(size glass.Size, count int, miscount bool) {
	r.t.Helper()
	r.must(r.Correct(line.Correction{Blank: line.Blank{Glass: "clear", Size: size}, Count: count, Reason: "counted", Miscount: miscount}, "planner"))
	r.save()
}
