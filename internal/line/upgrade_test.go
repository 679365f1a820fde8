package line_test

import (
	"database/sql"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

// midShift is the configuration under which release 027323b wrote testdata/midshift.sql.
const midShift = `
[line]
name = "float1"
blanks = 2
width = [1000, 3210]
length = [1000, 3210]
tables = ["1", "2"]
ribbon = 3210
[[glass]]
name = "clear-4"
code = 1
catalogue = ["2000x2000", "3000x2400"]
keep = ["3000x2400"]
remnant = "500x500"
[shifts]
zone = "UTC"
times = ["06:17", "12:16"]
`

// upgraded returns a rig on the released build's database, changed by some SQL, and the file's path.
func upgraded(t *testing.T, changes string) (*rig, string) {
	t.Helper()
	dump, err := os.ReadFile("testdata/midshift.sql")
	testkit.Must(t, err)
	path := filepath.Join(t.TempDir(), "released.db")
	old, err := sql.Open("sqlite", path)
	testkit.Must(t, err)
	_, err = old.Exec(string(dump) + changes)
	testkit.Must(t, errors.Join(err, old.Close()))
	return openRig(t, midShift, path, time.Date(2026, 12, 20, 7, 0, 0, 0, time.UTC)), path
}

// answered returns what the released build's API answered on a route, just before it stopped.
func answered[T any](t *testing.T, route string) (answer T) {
	t.Helper()
	text, err := os.ReadFile("testdata/midshift.json")
	testkit.Must(t, err)
	var routes map[string]json.RawMessage
	testkit.Must(t, json.Unmarshal(text, &routes))
	testkit.Must(t, json.Unmarshal(routes[route], &answer))
	return answer
}

func TestADatabaseFromMidShiftOpensWhole(t *testing.T) {
	r, _ := upgraded(t, "")
	r.restart()
	if got, want := api.Orders(r.State), answered[[]api.Order](t, "orders"); !reflect.DeepEqual(got, want) {
		t.Errorf("orders %+v, want %+v", got, want)
	}
	sameCount := func(a, b api.Rack) bool { return a.SizeJSON == b.SizeJSON && a.Count == b.Count }
	if got, want := api.Racks(r.State), answered[[]api.Rack](t, "racks"); !slices.EqualFunc(got, want, sameCount) {
		t.Errorf("racks %+v, want %+v", got, want)
	}
	for _, name := range r.Settings.Tables {
		got := api.TableOf(r.State, name)
		got.Queue = nil
		if want := answered[api.Table](t, "tables/"+name); !reflect.DeepEqual(got, want) {
			t.Errorf("table %+v, want %+v", got, want)
		}
	}
	for _, kind := range []string{"events", "plans", "recipes", "shifts"} {
		got, err := api.HistoryOf(r.db, r.Settings, kind, 1000)
		r.must(err)
		want := answered[api.History](t, "history/"+kind)
		begins := func(row, old []string) bool { return slices.Equal(row[:len(old)], old) }
		if !begins(got.Columns, want.Columns) || !slices.EqualFunc(got.Rows, want.Rows, begins) {
			t.Errorf("%s: %q, want %q", kind, got, want)
		}
	}
	r.wantSizes(r.Glass["clear-4"].Pinned, sample.MM(2000, 2000))
	finished := order("finished", 1000, 2000, 1)
	finished.Glass, finished.Customer = "clear-4", "Glaserei"
	r.send(line.Duplicate, finished)
}

func TestStepsFromBeforeTheUpgradeCanBeUndone(t *testing.T) {
	r, _ := upgraded(t, "")
	blanks, remnants := line.Blank{Glass: "clear-4", Size: sample.MM(3000, 2400)}, line.Blank{Glass: "clear-4", Size: sample.MM(3000, 500)}
	// Newest first: a broken pane, a sheet, a broken blank, a sheet, a broken pane.
	for _, want := range [][2]int{{5, 2}, {6, 1}, {7, 1}, {8, 0}, {8, 0}} {
		r.must(r.act("1", line.Action{Kind: "undo"}))
		r.want("blanks", r.Racks[blanks], want[0])
		r.want("remnants", r.Racks[remnants], want[1])
		r.restart()
	}
	r.want("good panes", r.Orders["shelf"].Cut, 0)
	r.balance()
}
