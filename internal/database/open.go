// Package database is the SQLite file under the line's records: its lock, its
// checks, its migrations and its transactions.
package database

import (
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

// The files are applied in name order, and the schema version is how many have been.
//
//go:embed migrations/*.sql
var migrations embed.FS

// applicationID marks a database as ours: "LCTL".
const applicationID = 0x4C43544C

// DB is an open database. It is safe for concurrent use.
type DB struct {
	writer, readers *sql.DB
	lock            *flock.Flock
	joined          *Tx // see Tx.Join
}

// Open opens the database at path, creating or upgrading it as needed. One that
// is in use, damaged, or from a newer linectl is refused and left as it is.
func Open(path string) (*DB, error) {
	lock, err := lockFile(path)
	if err != nil {
		return nil, err
	}
	d := &DB{lock: lock}
	if err := d.open(path); err != nil {
		return nil, errors.Join(fmt.Errorf("database %s: %w", path, err), d.Close())
	}
	return d, nil
}

// lockFile locks a file beside the database, since closing any descriptor of the
// database itself would drop SQLite's own locks.
func lockFile(path string) (*flock.Flock, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	lock := flock.New(path + ".lock")
	switch locked, err := lock.TryLock(); {
	case err != nil:
		return nil, fmt.Errorf("database %s: %w", path, err)
	case !locked:
		return nil, fmt.Errorf("database %s is in use by another linectl", path)
	}
	return lock, nil
}

func connect(path, options string, connections int) (*sql.DB, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	db, err := sql.Open("sqlite", (&url.URL{Scheme: "file", Path: path, RawQuery: "_busy_timeout=5000&" + options}).String())
	if err == nil {
		db.SetMaxOpenConns(connections)
	}
	return db, err
}

func (d *DB) open(path string) (err error) {
	version := 0
	if _, missing := os.Stat(path); missing == nil {
		if version, err = inspect(path); err != nil {
			return err
		}
	}
	if d.writer, err = connect(path, "_journal_mode=WAL&_synchronous=FULL&_txlock=immediate", 1); err != nil {
		return err
	}
	// The driver ignores a setting that it does not know.
	const full = 2
	var journal string
	var synchronous int
	if err := d.writer.QueryRow("SELECT * FROM pragma_journal_mode, pragma_synchronous").Scan(&journal, &synchronous); err != nil {
		return err
	}
	if journal != "wal" || synchronous != full {
		return fmt.Errorf("it runs with journal %s and synchronous %d, which could lose orders: is it on a network drive?", journal, synchronous)
	}
	if err := migrate(d.writer, migrations, version); err != nil {
		return err
	}
	d.readers, err = connect(path, "mode=ro", 2)
	return err
}

// inspect returns the schema version of a sound database of ours, without writing to it.
func inspect(path string) (version int, err error) {
	db, err := connect(path, "mode=ro", 1)
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	var application, tables int
	var verdict string
	err = db.QueryRow("SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_user_version, pragma_application_id, pragma_quick_check LIMIT 1").
		Scan(&version, &application, &verdict, &tables)
	if failure, ok := errors.AsType[*sqlite.Error](err); ok && (failure.Code()&0xFF == codes.SQLITE_CORRUPT || failure.Code() == codes.SQLITE_NOTADB) {
		verdict = err.Error()
		err = nil
	}
	known, _ := fs.Glob(migrations, "migrations/*.sql")
	switch {
	case err != nil:
		return 0, err
	case verdict != "ok":
		return 0, fmt.Errorf("it is damaged (%q); 'linectl restore BACKUP' puts a backup in its place and keeps the damaged file", verdict)
	case application != applicationID && tables > 0:
		return 0, errors.New("it belongs to some other program")
	case version > len(known):
		return 0, fmt.Errorf("a newer linectl wrote it (schema %d, and this one knows %d): upgrade linectl", version, len(known))
	}
	return version, nil
}

// migrate applies the steps after the first done, all or none.
func migrate(db *sql.DB, files fs.FS, done int) error {
	steps, _ := fs.Glob(files, "migrations/*.sql")
	if done == len(steps) {
		return nil
	}
	return transact(db, func(tx *Tx) {
		for _, name := range steps[done:] {
			script, err := fs.ReadFile(files, name)
			tx.Fail(err)
			tx.Exec(string(script))
		}
		tx.Exec(fmt.Sprintf("PRAGMA user_version = %d; PRAGMA application_id = %d", len(steps), applicationID))
	})
}

// Close closes the database and lets another linectl open it.
func (d *DB) Close() error {
	var errs []error
	for _, db := range []*sql.DB{d.readers, d.writer} { // The last one out folds the log in.
		if db != nil {
			errs = append(errs, db.Close())
		}
	}
	return errors.Join(append(errs, d.lock.Unlock())...)
}
