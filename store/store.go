// Package store keeps the line's orders, plans and history in SQLite. What Save
// has returned from survives a power cut, on storage that honours fsync.
package store

import "linectl/internal/sqlfile"

// Store is an open database. It is safe for concurrent use.
type Store sqlfile.DB

func (s *Store) db() *sqlfile.DB { return (*sqlfile.DB)(s) }

// Open opens the database at path, creating or upgrading it as needed. One that
// is in use, damaged, or from a newer linectl is refused and left as it is.
func Open(path string) (*Store, error) {
	db, err := sqlfile.Open(path, sqlfile.Whole)
	return (*Store)(db), err
}

// Close closes the database and lets another linectl open it.
func (s *Store) Close() error { return s.db().Close() }

// Backup copies the database at path to a new file. A daemon may be running.
func Backup(path, to string) error { return sqlfile.Backup(path, to) }

// Restore puts a backup in the place of the database at path, which no daemon
// may have open. It returns where the old database was moved, if there was one.
func Restore(backup, path string) (kept string, err error) { return sqlfile.Restore(backup, path) }
