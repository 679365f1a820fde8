// Package sqlfile is the SQLite file under the line's records: its lock, its
// checks, its migrations and its transactions.
package sqlfile

import (
	"cmp"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// The files are applied in name order, and the schema version is how many have been.
//
//go:embed migrations/*.sql
var migrations embed.FS

// applicationID marks a database as ours: "LCTL".
const applicationID = 0x4C43544C

// logSize is the bytes that the write-ahead log shrinks back to after a large transaction. It is
// twice what SQLite lets it reach in everyday work.
const logSize = 8 << 20

// DB is an open database. It is safe for concurrent use.
type DB struct {
	writer, readers  *sql.DB
	writing, reading *statements // pointers, since store.Store is promised to be comparable
	lock             *flock.Flock
	joined           *Tx // see Tx.Join
	files            *files
	reserved         *DB // see Reserved
}

// Open opens the database at path, creating or upgrading it as needed. One that
// is in use, damaged, or from a newer linectl is refused and left as it is. Before an
// upgrade it is copied to path.schema-N.
func Open(path string, depth Depth) (*DB, error) {
	lock, err := lockFile(path)
	if err != nil {
		return nil, err
	}
	d := &DB{writing: new(statements), reading: new(statements), lock: lock}
	if err := d.open(path, depth); err != nil {
		return nil, errors.Join(fmt.Errorf("database %s: %w", path, err), d.Close())
	}
	return d, nil
}

// target follows symbolic links to the file itself, which may be missing.
func target(path string) string {
	const mostLinks = 40
	for range mostLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil && !filepath.IsAbs(next) {
			next = filepath.Join(folder, next)
		}
		path = next
	}
	return path
}

// lockFile locks a file beside the database, since closing any descriptor of the
// database itself would drop SQLite's own locks.
func lockFile(path string) (*flock.Flock, error) {
	path = target(path)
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

func (d *DB) open(path string, depth Depth) (err error) {
	version := 0
	if _, missing := os.Stat(path); missing == nil {
		if version, err = inspect(path, depth); err != nil {
			return err
		}
	}
	if d.writer, err = connect(path, fmt.Sprintf("_journal_mode=WAL&_synchronous=FULL&_txlock=immediate&_pragma=journal_size_limit(%d)", logSize), 1); err != nil {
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
	if err := d.upgrade(path, version); err != nil {
		return err
	}
	if d.files, err = filesAt(path); err != nil {
		return err
	}
	// Enough that a check and a search leave some for the pages.
	const readers = 4
	if d.readers, err = connect(path, "mode=ro", readers); err != nil {
		return err
	}
	reserved := *d
	reserved.reading = new(statements)
	reserved.readers, err = connect(path, "mode=ro", 1)
	d.reserved = &reserved
	return err
}

// Reserved returns the database with a reading connection of its own, for the one user who must
// never wait for another's search. It is closed with d.
func (d *DB) Reserved() *DB { return d.reserved }

// upgrade migrates a database of an older version, and keeps a copy of it as it was.
func (d *DB) upgrade(path string, version int) error {
	if version == 0 || version == latestVersion() {
		return migrate(d.writer, migrations, version)
	}
	kept := fmt.Sprintf("%s.schema-%d", path, version)
	if _, err := os.Lstat(kept); err == nil {
		kept += "-" + timestamp()
	}
	if err := Backup(path, kept); err != nil {
		return fmt.Errorf("it needs an upgrade, and the copy before that fails: %w", err)
	}
	if err := migrate(d.writer, migrations, version); err != nil {
		return errors.Join(fmt.Errorf("its upgrade fails, so it stays as it was: %w", err), os.Remove(kept))
	}
	_, err := d.writer.Exec("PRAGMA wal_checkpoint(TRUNCATE)") // The log may be as large as the database.
	return err
}

func latestVersion() int {
	steps, _ := fs.Glob(migrations, "migrations/*.sql")
	return len(steps)
}

// migrate applies the steps after the first done, all or none.
func migrate(db *sql.DB, files fs.FS, done int) error {
	steps, _ := fs.Glob(files, "migrations/*.sql")
	if done == len(steps) {
		return nil
	}
	return transact(db, nil, func(tx *Tx) {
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
	for _, db := range []*sql.DB{cmp.Or(d.reserved, d).readers, d.readers, d.writer} { // The last one out folds the log in.
		if db != nil {
			errs = append(errs, db.Close())
		}
	}
	return errors.Join(append(errs, d.lock.Unlock())...)
}

// Hurry stops commits from waiting for the disk. It is only for a file that is thrown away.
func (d *DB) Hurry() error {
	_, err := d.writer.Exec("PRAGMA synchronous = OFF")
	return err
}
