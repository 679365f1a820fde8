package store

import (
	"bytes"
	"database/sql"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"linectl/cutter"
	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func refused(t *testing.T, err error, why string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), why) {
		t.Fatalf("got %v, want an error with %q", err, why)
	}
}

// drawnAsReleased is the pattern in the dump. It is written out, since today's solver may draw another.
func drawnAsReleased(order glass.Order, blank glass.Size) cutter.Pattern {
	const mm = glass.Millimetre
	rect := func(x, y glass.Length, width, length int) cutter.Rect {
		return cutter.Rect{X: x * mm, Y: y * mm, Size: sample.MM(width, length)}
	}
	pattern := cutter.Pattern{
		Blank: blank, Count: 2,
		Cuts: []cutter.Cut{
			{Stage: 1, X1: 1800 * mm, X2: 1800 * mm, Y2: 1500 * mm, Piece: rect(0, 0, 2000, 1500)},
			{Stage: 1, Y1: 1400 * mm, X2: 1800 * mm, Y2: 1400 * mm, Piece: rect(0, 0, 1800, 1500)},
			{Stage: 1, X1: 900 * mm, X2: 900 * mm, Y2: 1400 * mm, Piece: rect(0, 0, 1800, 1400)},
			{Stage: 2, Y1: 700 * mm, X2: 900 * mm, Y2: 700 * mm, Piece: rect(0, 0, 900, 1400)},
			{Stage: 2, X1: 900 * mm, Y1: 700 * mm, X2: 1800 * mm, Y2: 700 * mm, Piece: rect(900, 0, 900, 1400)},
		},
		Offcuts: []cutter.Rect{rect(1800, 0, 200, 1500), rect(0, 1400, 1800, 100)},
	}
	for _, at := range [][2]glass.Length{{0, 0}, {0, 700}, {900, 0}, {900, 700}} {
		pattern.Panes = append(pattern.Panes, cutter.Pane{Order: order.ID, Rect: rect(at[0], at[1], 900, 700)})
	}
	return pattern
}

// everything has a value in every field that is stored.
func everything() State {
	at, size := time.UnixMilli(1_800_000_000_000).UTC(), sample.MM(2000, 1500)
	sizes := []glass.Size{size}
	order := glass.Order{ID: `Tür '1'`, Size: sample.MM(900, 700), Quantity: 8, Rotate: true, Glass: "g", Customer: "c", Due: at, Doubt: 250}
	queued := Queued{"ab12", "g", drawnAsReleased(order, size)}
	tally := Tally{1, 2, 3, 4, 5, 6.5, 7.5, 8.5, 9.5, 10.5}
	return State{
		Line:    &Line{LastID: 9, LastRun: 2, Snapshot: 3, HadSession: true, Secret: "s", OrdersLostAt: at, Alarms: map[string]string{"a": "b"}},
		Orders:  []Order{{order, 4, 1, true, at, at}},
		Glass:   []Glass{{"g", sizes, sizes, sizes, sizes, 3, 4, true, &Proposal{5, sizes, 1, 2, 3, 4, true, true, 6}}},
		Queue:   []Queued{queued},
		Tables:  []Table{{"1", 2, "done", queued, 1, 3, []Step{{1, 1, 1, map[string]int{"o": 2}, sizes, tally}}}},
		Racks:   []Rack{{"g", size, 7}},
		Runs:    []Run{{1, 2, 3, "g", size, 4, true, true, time.Time{}}},
		Recipes: []Recipe{{6, at, floatline.Recipe{Sequence: 7, Glass: 1, Slots: [12]floatline.Slot{{Run: 3, Lanes: 1, Size: size, Target: 9}}}, 1, "why"}},
		Shifts:  []Shift{{8, at, at.Add(time.Hour), tally}},
	}
}

func filled(t *testing.T) (path string, s *Store) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "a line?.db")
	s, err := Open(path)
	testkit.Must(t, err)
	testkit.Must(t, s.Save(Change{State: everything()}))
	return path, s
}

func holds(t *testing.T, path string, want State) {
	t.Helper()
	s, err := Open(path)
	testkit.Must(t, err)
	got, err := s.Load()
	testkit.Must(t, err)
	testkit.Must(t, s.Close())
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestWhatIsSavedIsLoaded(t *testing.T) {
	path, s := filled(t)
	testkit.Must(t, s.Close())
	holds(t, path, everything())
}

// The dump is of a database as released. It must never be made again: a change of
// schema or of a stored field's name needs a migration that passes this test.
func TestADatabaseOfSchema1OpensWhole(t *testing.T) {
	dump, err := os.ReadFile("testdata/schema1.sql")
	testkit.Must(t, err)
	path := filepath.Join(t.TempDir(), "old.db")
	db, err := sql.Open("sqlite", path)
	testkit.Must(t, err)
	_, err = db.Exec(string(dump))
	testkit.Must(t, err)
	testkit.Must(t, db.Close())
	want := everything()
	want.Glass[0].Proposal.Stock = 0 // That release made no stock.
	holds(t, path, want)
}

func TestWhatCannotBeTrustedIsRefusedUntouched(t *testing.T) {
	for why, spoil := range map[string]func(data []byte) []byte{
		"a newer linectl":    func(data []byte) []byte { data[63] = 99; return data },
		"some other program": func(data []byte) []byte { data[71]++; return data },
		"linectl restore":    func(data []byte) []byte { clear(data[4096 : 3*4096]); return data },
		"is damaged":         func(data []byte) []byte { return data[:len(data)/2] },
		"not a database":     func([]byte) []byte { return bytes.Repeat([]byte("orders "), 99) },
	} {
		path, s := filled(t)
		testkit.Must(t, s.Close())
		data, err := os.ReadFile(path)
		testkit.Must(t, err)
		data = spoil(data)
		testkit.Must(t, os.WriteFile(path, data, 0o600))
		_, err = Open(path)
		refused(t, err, why)
		if after, _ := os.ReadFile(path); !bytes.Equal(after, data) {
			t.Errorf("%s: the file was changed", why)
		}
	}
}

func TestASecondDaemonIsRefused(t *testing.T) {
	path, s := filled(t)
	testkit.Must(t, os.Symlink(path, path+".link"))
	for _, name := range []string{path, path + ".link"} {
		_, err := Open(name)
		refused(t, err, "in use")
	}
	testkit.Must(t, s.Close())
}

func TestBackupAndRestore(t *testing.T) {
	path, s := filled(t)
	backup := path + ".backup"
	testkit.Must(t, Backup(path, backup))
	refused(t, Backup(path, backup), "exists")
	testkit.Must(t, s.Save(Change{State: State{Racks: []Rack{{"later", sample.MM(1, 1), 1}}}}))
	_, err := Restore(backup, path)
	refused(t, err, "in use")
	testkit.Must(t, s.Close())
	testkit.Must(t, os.WriteFile(path, []byte("damaged"), 0o600))
	_, err = Restore(path, backup)
	refused(t, err, "damaged")
	kept, err := Restore(backup, path)
	testkit.Must(t, err)
	if old, _ := os.ReadFile(kept); string(old) != "damaged" {
		t.Errorf("the old file holds %q", old)
	}
	want := everything()
	want.Line.Restored = true
	holds(t, path, want)
}

func TestPruneKeepsWhatIsRecentOrStillNeeded(t *testing.T) {
	path, s := filled(t)
	later := everything().Shifts[0].Ends
	testkit.Must(t, s.Save(Change{Events: []Event{{At: later.Add(-time.Minute), Text: "old"}, {At: later, Text: "new"}}}))
	testkit.Must(t, s.Prune(later))
	if events, err := s.Events("", 9); err != nil || len(events) != 1 || events[0].Text != "new" {
		t.Errorf("%+v, %v", events, err)
	}
	testkit.Must(t, s.Close())
	holds(t, path, everything())
}
