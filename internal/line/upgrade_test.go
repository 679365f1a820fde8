package line_test

import (
	"database/sql"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/store"
)

// midShift is the configuration under which release 027323b wrote testdata/schema1.sql.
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
	path := released(t, "schema1", changes)
	return openRig(t, midShift, path, time.Date(2026, 12, 20, 7, 0, 0, 0, time.UTC)), path
}

// released returns the path of a database that a release wrote, changed by some SQL.
func released(t *testing.T, name, changes string) string {
	t.Helper()
	dump, err := os.ReadFile("testdata/" + name + ".sql")
	testkit.Must(t, err)
	path := filepath.Join(t.TempDir(), "released.db")
	old, err := sql.Open("sqlite", path)
	testkit.Must(t, err)
	_, err = old.Exec(string(dump) + changes)
	testkit.Must(t, errors.Join(err, old.Close()))
	return path
}

// answered returns what the released build's API answered on a route, just before it stopped.
func answered[T any](t *testing.T, name, route string) (answer T) {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name + ".json")
	testkit.Must(t, err)
	var routes map[string]json.RawMessage
	testkit.Must(t, json.Unmarshal(text, &routes))
	testkit.Must(t, json.Unmarshal(routes[route], &answer))
	return answer
}

func TestADatabaseFromMidShiftOpensWhole(t *testing.T) {
	r, _ := upgraded(t, "")
	r.restart()
	open := api.Orders(r.State)
	for i := range open {
		open[i].Outlook, open[i].DueLocal = api.Outlook{}, ""
	}
	if want := answered[[]api.Order](t, "schema1", "orders"); !reflect.DeepEqual(open, want) {
		t.Errorf("orders %+v, want %+v", open, want)
	}
	sameCount := func(a, b api.Rack) bool { return a.SizeJSON == b.SizeJSON && a.Count == b.Count }
	if got, want := api.Racks(r.State), answered[[]api.Rack](t, "schema1", "racks"); !slices.EqualFunc(got, want, sameCount) {
		t.Errorf("racks %+v, want %+v", got, want)
	}
	for _, name := range r.Settings.Tables {
		got := api.TableOf(r.State, name)
		if len(got.Places) != 1 || got.Places[0].Order != got.Batch.Panes[0].Order {
			t.Errorf("table %s has the places %+v", name, got.Places)
		}
		got.Queue, got.Open, got.Places = nil, nil, nil
		if want := answered[api.Table](t, "schema1", "tables/"+name); !reflect.DeepEqual(got, want) {
			t.Errorf("table %+v, want %+v", got, want)
		}
	}
	for _, kind := range []string{"events", "plans", "recipes", "shifts"} {
		got, err := api.HistoryOf(r.db, r.Settings, kind, 1000)
		r.must(err)
		want := answered[api.History](t, "schema1", "history/"+kind)
		begins := func(row, old []string) bool { return slices.Equal(row[:len(old)], old) }
		if !begins(got.Columns, want.Columns) || !slices.EqualFunc(got.Rows, want.Rows, begins) {
			t.Errorf("%s: %q, want %q", kind, got, want)
		}
	}
	r.wantSizes(r.Glass["clear-4"].Pinned, sample.MM(2000, 2000))
	finished := order("finished", 1000, 2000, 1)
	finished.Glass, finished.Customer = "clear-4", "Glaserei"
	r.send(orders.Duplicate, finished)
}

func TestStepsFromBeforeTheUpgradeCanBeUndone(t *testing.T) {
	r, _ := upgraded(t, "")
	blanks, remnants := line.Blank{Glass: "clear-4", Size: sample.MM(3000, 2400)}, line.Blank{Glass: "clear-4", Size: sample.MM(3000, 500)}
	// Newest first: a broken pane, a sheet, a broken blank, a sheet, a broken pane.
	for _, want := range [][2]int{{5, 2}, {6, 1}, {7, 1}, {8, 0}, {8, 0}} {
		r.must(r.act("1", tables.Action{Kind: "undo"}))
		r.want("blanks", r.Racked(blanks), want[0])
		r.want("remnants", r.Racked(remnants), want[1])
		r.restart()
	}
	r.want("good panes", r.Orders.Get("shelf").Cut, 0)
	r.balance()
}

func TestAStepFromBeforeTheUpgradeIsUndoneInItsOwnShift(t *testing.T) {
	r, _ := upgraded(t, "")
	r.do("2", "undo", 0)
	r.wantShift(1, map[string]string{"sheets_cut": "2", "panes_cut": "5", "panes_m2": "7.60"})
	for range 5 {
		r.do("1", "undo", 0)
	}
	r.wantShift(0, map[string]string{"sheets_cut": "0", "panes_cut": "0", "panes_broken": "0", "blanks_broken": "0", "panes_m2": "0.00", "lost_m2": "0.00"})
	r.do("2", "put-back", 0)
	if got, want := r.drain(), (map[string]int{"door": 12, "shelf": 22}); !maps.Equal(got, want) {
		t.Errorf("cut %v, want %v", got, want)
	}
}

// Schema 1 took a pane that broke on the sheet in hand off its order at once.
func TestAPaneBrokenInHandAtTheUpgradeIsOwedOnce(t *testing.T) {
	r, _ := upgraded(t, `UPDATE orders SET cut = -1 WHERE id = 'shelf';
		UPDATE tables SET state = json_set(state, '$.Done', 0, '$.Steps', json_array(state -> '$.Steps[0]')) WHERE name = '1';`)
	r.want("good panes", r.Orders.Get("shelf").Cut, 0)
	r.do("1", "done", 1)
	r.want("good panes", r.Orders.Get("shelf").Cut, 5)
}

func TestTheUpgradeKeepsTheOldFileAndDatesTheRemnants(t *testing.T) {
	r, path := upgraded(t, "")
	old, err := sql.Open("sqlite", path+".schema-1")
	r.must(err)
	var version, orders int
	r.must(errors.Join(old.QueryRow("SELECT *, (SELECT count(*) FROM orders) FROM pragma_user_version").Scan(&version, &orders), old.Close()))
	r.want("its schema", version, 1)
	r.want("its orders", orders, 4)
	var remnants []int
	for _, rack := range api.Racks(r.State) {
		remnants = append(remnants, rack.Remnants)
	}
	if !slices.Equal(remnants, []int{1, 0, 2, 0}) {
		t.Errorf("remnants by rack: %v", remnants)
	}
}

// What another program saves through package store holds, as it did under schema 1.
func TestCountsSavedThroughPackageStoreHold(t *testing.T) {
	r := halfCut(t)
	changed := r.stored("A")
	changed.Cut = 1
	r.must(r.db.Store.Save(store.Change{State: store.State{Orders: []store.Order{changed}, Racks: []store.Rack{{Glass: "clear", Size: squareBlank().Size, Count: 7}}}}))
	r.restart()
	r.do("1", "done", 1)
	stored, err := r.db.Store.Load()
	r.must(err)
	r.want("panes", stored.Orders[0].Cut, 5)
	r.want("blanks", stored.Racks[0].Count, 6)
	r.want("sheets", stored.Shifts[0].SheetsCut, 2)
}
