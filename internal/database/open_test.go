package database

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"linectl/internal/testkit"
)

func TestMigrationsApplyAllOrNone(t *testing.T) {
	d, err := Open(filepath.Join(t.TempDir(), "a.db"))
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
