package sqlfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"linectl/internal/testkit"
)

func TestMigrationsApplyAllOrNone(t *testing.T) {
	d, err := Open(filepath.Join(t.TempDir(), "a.db"), Whole)
	testkit.Must(t, err)
	defer func() { testkit.Must(t, d.Close()) }()
	known, _ := fs.Glob(migrations, "migrations/*.sql")
	later := fstest.MapFS{"migrations/900.sql": {Data: []byte("CREATE TABLE more (a)")}, "migrations/901.sql": {Data: []byte("nonsense")}}
	for _, name := range known {
		later[name] = &fstest.MapFile{Data: []byte("already applied")}
	}
	if err := migrate(d.writer, later, len(known)); err == nil || !strings.Contains(err.Error(), "syntax") {
		t.Fatalf("got %v, want a syntax error", err)
	}
	later["migrations/901.sql"].Data = []byte("INSERT INTO more VALUES (1)")
	testkit.Must(t, migrate(d.writer, later, len(known)))
	var version, rows int
	testkit.Must(t, d.writer.QueryRow("SELECT *, (SELECT count(*) FROM more) FROM pragma_user_version").Scan(&version, &rows))
	if version != len(known)+2 || rows != 1 {
		t.Errorf("version %d, %d rows", version, rows)
	}
}

func TestAFailedUpgradeLeavesTheFileAsItWas(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.db")
	first, err := migrations.ReadFile("migrations/001_start.sql")
	testkit.Must(t, err)
	old, err := connect(path, "", 1)
	testkit.Must(t, err)
	testkit.Must(t, migrate(old, fstest.MapFS{"migrations/001.sql": {Data: append(first, "CREATE TABLE settings (taken);"...)}}, 0))
	if _, err := Open(path, Working); err == nil || !strings.Contains(err.Error(), "stays as it was") {
		t.Fatalf("got %v", err)
	}
	var version, added int
	testkit.Must(t, old.QueryRow("SELECT *, (SELECT count(*) FROM sqlite_schema WHERE name = 'entries') FROM pragma_user_version").Scan(&version, &added))
	testkit.Must(t, old.Close())
	if copies, _ := filepath.Glob(path + ".schema*"); version != 1 || added != 0 || len(copies) != 0 {
		t.Errorf("version %d, %d new tables, copies %q", version, added, copies)
	}
}

// damaged returns a large database in which the first page of one table is zeros.
func damaged(t *testing.T, table string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a.db")
	d, err := Open(path, Whole)
	testkit.Must(t, err)
	_, err = d.writer.Exec("INSERT INTO events (at, kind, who, text) VALUES (1, '', '', hex(zeroblob(?)))", smallFile)
	testkit.Must(t, err)
	var page, size int
	testkit.Must(t, d.writer.QueryRow("SELECT rootpage, page_size FROM sqlite_schema, pragma_page_size WHERE name = ?", table).Scan(&page, &size))
	testkit.Must(t, d.Close())
	data, err := os.ReadFile(path)
	testkit.Must(t, err)
	clear(data[(page-1)*size:][:size])
	testkit.Must(t, os.WriteFile(path, data, 0o600))
	return path
}

func TestDamageIsFoundAtTheStartOrByTheCheck(t *testing.T) {
	if _, err := Open(damaged(t, "racks"), Working); !errors.Is(err, ErrDamaged) {
		t.Errorf("in the racks: %v", err)
	}
	path := damaged(t, "moves")
	if _, err := Open(path, Whole); !errors.Is(err, ErrDamaged) {
		t.Errorf("in the ledger, checked whole: %v", err)
	}
	d, err := Open(path, Working)
	testkit.Must(t, err)
	if err := d.Check(t.Context()); !errors.Is(err, ErrDamaged) {
		t.Errorf("in the ledger, checked later: %v", err)
	}
	testkit.Must(t, d.Close())
}

func TestTheLogShrinksAfterALargeTransaction(t *testing.T) {
	path := filepath.Join(t.TempDir(), "line.db")
	db, err := Open(path, Whole)
	testkit.Must(t, err)
	defer func() { testkit.Must(t, db.Close()) }()
	logAfter := func(bytes int) int64 {
		testkit.Must(t, db.Write(func(tx *Tx) {
			tx.Exec("INSERT INTO events (at, kind, who, text) VALUES (0, '', '', ?)", strings.Repeat("x", bytes))
		}))
		log, err := os.Stat(path + "-wal")
		testkit.Must(t, err)
		return log.Size()
	}
	if large, then := logAfter(3*logSize), logAfter(1); large < 3*logSize || then > logSize {
		t.Errorf("the log has %d bytes, and then %d", large, then)
	}
}

func TestTheReservedReaderWaitsForNoOther(t *testing.T) {
	db, err := Open(filepath.Join(t.TempDir(), "line.db"), Whole)
	testkit.Must(t, err)
	defer func() { testkit.Must(t, db.Close()) }()
	var read func(others int) error
	read = func(others int) error {
		if others == 0 {
			return db.Reserved().Read(func(tx *Tx) { tx.Exec("SELECT 1") })
		}
		return db.Read(func(tx *Tx) { tx.Fail(read(others - 1)) })
	}
	testkit.Must(t, read(db.readers.Stats().MaxOpenConnections))
}
