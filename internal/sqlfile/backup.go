package sqlfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// Backup copies the database at path to a new file. A daemon may be running.
func Backup(path, to string) error {
	if _, err := os.Lstat(to); err == nil {
		return fmt.Errorf("%s exists already: a backup replaces nothing", to)
	}
	return copyChecked(path, to, func(string) error { return nil })
}

// Restore puts a backup in the place of the database at path, which no daemon
// may have open. It returns where the old database was moved, if there was one.
func Restore(backup, path string) (kept string, err error) {
	path = target(path)
	lock, err := lockFile(path)
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, lock.Unlock()) }()
	aside := path + ".before-" + timestamp()
	err = copyChecked(backup, path, func(part string) error {
		if err := markRestored(part); err != nil {
			return err
		}
		for _, suffix := range []string{"", "-wal", "-shm"} {
			if err := os.Rename(path+suffix, aside+suffix); err == nil {
				kept = aside
			} else if !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
		return nil
	})
	return kept, err
}

func timestamp() string { return time.Now().UTC().Format("20060102-150405.000") }

func markRestored(path string) error {
	db, err := connect(path, "", 1)
	if err != nil {
		return err
	}
	_, err = db.Exec(`UPDATE line SET state = json_set(state, '$.Restored', json('true'))`)
	return errors.Join(err, db.Close())
}

// copyChecked copies a sound database, and calls ready just before the copy
// takes its name.
func copyChecked(from, to string, ready func(part string) error) error {
	if version, err := inspect(from, Whole); err != nil {
		return fmt.Errorf("database %s: %w", from, err)
	} else if version == 0 {
		return fmt.Errorf("database %s is empty", from)
	}
	folder, err := os.Open(filepath.Dir(to))
	if err != nil {
		return err
	}
	defer func() { _ = folder.Close() }()
	part, err := os.CreateTemp(folder.Name(), ".linectl-copy-*")
	if err != nil {
		return err
	}
	defer func() { _, _ = part.Close(), os.Remove(part.Name()) }()
	db, err := connect(from, "mode=ro", 1)
	if err != nil {
		return err
	}
	_, err = db.Exec("VACUUM INTO ?", part.Name())
	if err = errors.Join(err, db.Close(), part.Sync()); err != nil {
		return fmt.Errorf("copying %s: %w", from, err)
	}
	if err := ready(part.Name()); err != nil {
		return err
	}
	return errors.Join(os.Rename(part.Name(), to), folder.Sync())
}
