package line_test

import (
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"linectl/internal/archive"
	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/plant"
	"linectl/internal/sample"
)

// A day of a busy line: each blank is one entry when it is made, and each sheet another.
const (
	sheetsADay = 4000
	ordersADay = 100
)

// aged returns a floor whose database has some days of history, and the file's path.
// The days are copies of one order's rows, as playing them through would take hours.
func aged(b *testing.B, days int) (*rig, string) {
	b.Helper()
	path := filepath.Join(b.TempDir(), "aged.db")
	r := openRig(b, square, path, time.Date(2027, 3, 22, 8, 0, 0, 0, time.UTC))
	r.send(orders.Accepted, order("past", 900, 900, 4))
	r.drain()
	db, err := sql.Open("sqlite", path)
	r.must(err)
	_, err = db.Exec(fmt.Sprintf(`
		CREATE TEMP TABLE copies AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %[1]d) SELECT i, printf('past-%%07d', i / %[2]d) AS name FROM n;
		CREATE TEMP TABLE names AS SELECT DISTINCT name FROM copies;
		INSERT INTO entries SELECT id + 2*i, at, shift, kind, who, why, glass, at_table, pattern, reverses FROM copies CROSS JOIN entries;
		INSERT INTO moves SELECT entry + 2*i, number, source, target, iif(order_id = '', '', name), width, length, racked, count, mm2, rest FROM copies CROSS JOIN moves;
		INSERT INTO events (at, kind, who, text) SELECT at, kind, who, text FROM copies CROSS JOIN events WHERE text LIKE '%%: cut %%';
		INSERT INTO events (at, kind, who, text) SELECT at, kind, who, replace(text, 'past', name) FROM names CROSS JOIN events WHERE kind = 'order';
		CREATE TEMP TABLE past AS SELECT orders.*, names.name AS copy FROM names CROSS JOIN orders;
		UPDATE past SET id = copy;
		ALTER TABLE past DROP COLUMN copy;
		INSERT INTO orders SELECT * FROM past;
		INSERT INTO piles SELECT name, moved, state FROM names CROSS JOIN piles;
		INSERT INTO origins SELECT name, 1, seen FROM names CROSS JOIN origins;
		PRAGMA wal_checkpoint(TRUNCATE);`, days*sheetsADay, sheetsADay/ordersADay))
	r.must(errors.Join(err, db.Close()))
	r.restart()
	r.send(orders.Accepted, order("A", 900, 900, 40_000_000))
	r.count(squareBlank().Size, 10_000_000, false)
	r.begin("1", "A", 0)
	return r, path
}

// BenchmarkHistory times the line's work, stored and all, after a day and after a year.
func BenchmarkHistory(b *testing.B) {
	for _, days := range []int{1, 365} {
		r, path := aged(b, days)
		sent := 0
		b.Run(fmt.Sprintf("order/%d-days", days), func(b *testing.B) {
			for b.Loop() {
				sent++
				r.send(orders.Accepted, order(fmt.Sprint("new-", sent), 900, 900, 4))
				r.send(orders.Accepted, revised(order(fmt.Sprint("new-", sent), 900, 900, 0), 2, 0))
			}
		})
		b.Run(fmt.Sprintf("sheet/%d-days", days), func(b *testing.B) {
			for b.Loop() {
				r.do("1", "done", 1)
			}
		})
		b.Run(fmt.Sprintf("start/%d-days", days), func(b *testing.B) {
			for b.Loop() {
				r.must(r.db.Close())
				var err error
				r.db, err = archive.Open(path)
				r.must(err)
				r.restart()
			}
			file, err := os.Stat(path)
			r.must(err)
			b.ReportMetric(float64(file.Size())/1e6, "MB")
		})
	}
}

// BenchmarkRemnants times a changed order among 30 until its queue is arranged.
func BenchmarkRemnants(b *testing.B) {
	for _, sizes := range []int{0, 3000} {
		b.Run(fmt.Sprint(sizes, "-sizes"), func(b *testing.B) {
			r := floor(b)
			var book []orders.Submitted
			for _, o := range sample.Book(30, 1) {
				book = append(book, orders.Submitted{Order: o, Revision: 1})
			}
			r.send(orders.Accepted, book...)
			for i := range sizes {
				r.count(sample.MM(300+7*(i%60), 300+11*(i/60)), 1, false)
			}
			r.plan()
			for revision := int64(2); b.Loop(); revision++ {
				r.send(orders.Accepted, revised(book[0], revision, 1000+int(revision%2)))
				r.Claim(line.Task{Kind: line.Searching, Glass: "clear"})
				r.plan()
			}
		})
	}
}

// BenchmarkFlaw lays a sheet out anew at a table that has eight orders open.
func BenchmarkFlaw(b *testing.B) {
	r := floor(b, func(c *plant.Settings) { c.Glass[0].Mixed = true })
	for i := range 8 {
		o := order(fmt.Sprint("O", i), 230+67*i, 610-41*i, 400)
		o.Rotate = true
		r.send(orders.Accepted, o)
	}
	r.count(squareBlank().Size, 1000, false)
	for len(r.Tables.OpenAt("1")) < 8 || r.Tables.Get("1").Left() == 0 {
		if r.Tables.Get("1").Left() > 0 {
			r.do("1", "done", 1)
		}
		open := r.Tables.OpenAt("1")
		for i := 7; i >= 0 && r.Tables.Get("1").Left() == 0; i-- {
			if id := fmt.Sprint("O", i); !slices.Contains(open, id) {
				r.begin("1", id, 1)
			}
		}
	}
	for b.Loop() {
		r.must(r.act("1", flawAt(700, 900)))
		r.do("1", "undo", 0)
	}
}
