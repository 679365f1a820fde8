package sqlfile

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

// Depth is how much of a database is checked for damage when it is opened.
type Depth int

const (
	// Whole reads every page, which takes time in step with the history.
	Whole Depth = iota
	// Working reads only the tables that do not grow with time, unless the file is small.
	Working
)

// smallFile is a size that is checked whole in some milliseconds.
const smallFile = 2 << 20

// ErrDamaged is the cause of a failed check.
var ErrDamaged = errors.New("it is damaged")

func workingTables() []string {
	return []string{"line", "glass", "queue", "tables", "racks", "remnants", "steps", "settings", "floor"}
}

// inspect returns the schema version of a sound database of ours, without writing to it.
func inspect(path string, depth Depth) (version int, err error) {
	file, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	db, err := connect(path, "mode=ro", 1)
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	var application, tables int
	err = db.QueryRow("SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_user_version, pragma_application_id").Scan(&version, &application, &tables)
	switch {
	case err != nil:
		return 0, diagnose("ok", err)
	case application != applicationID && tables > 0:
		return 0, errors.New("it belongs to some other program")
	case version > latestVersion():
		return 0, fmt.Errorf("a newer linectl wrote it (schema %d, and this one knows %d): upgrade linectl", version, latestVersion())
	case depth == Whole || version < latestVersion() || file.Size() <= smallFile:
		return version, quickCheck(context.Background(), db, "")
	}
	for _, table := range workingTables() {
		if err := quickCheck(context.Background(), db, "("+table+")"); err != nil {
			return 0, err
		}
	}
	return version, nil
}

// Check reads the whole database beside any writer, and reports damage.
func (d *DB) Check(ctx context.Context) error { return quickCheck(ctx, d.readers, "") }

func quickCheck(ctx context.Context, db *sql.DB, argument string) error {
	var verdict string
	err := db.QueryRowContext(ctx, "PRAGMA quick_check"+argument).Scan(&verdict)
	return diagnose(verdict, err)
}

// diagnose tells damage, in a check's verdict or in its error, from other failures.
func diagnose(verdict string, err error) error {
	failure, known := errors.AsType[*sqlite.Error](err)
	switch {
	case known && (failure.Code()&0xFF == codes.SQLITE_CORRUPT || failure.Code() == codes.SQLITE_NOTADB):
		verdict = err.Error()
	case err != nil || verdict == "ok":
		return err
	}
	return fmt.Errorf("%w (%.200q); 'linectl restore BACKUP' puts a backup in its place and keeps the damaged file", ErrDamaged, verdict)
}
