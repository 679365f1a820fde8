package sqlfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
)

// files is the database and its log, as they were opened. SQLite goes on writing to a file that
// has been deleted, and all of that is gone at the next start.
type files struct {
	path   string
	opened map[string]fs.FileInfo

	lock  sync.Mutex
	fault error // since one of them has gone
}

func filesAt(path string) (*files, error) {
	f := &files{path: target(path), opened: map[string]fs.FileInfo{}}
	for _, name := range []string{f.path, f.path + "-wal"} {
		info, err := os.Stat(name)
		if err != nil {
			return nil, err
		}
		f.opened[name] = info
	}
	return f, nil
}

// gone returns the name of one that has been deleted, replaced or emptied, or "".
func (f *files) gone() string {
	for _, name := range []string{f.path, f.path + "-wal"} {
		now, err := os.Stat(name)
		if errors.Is(err, fs.ErrNotExist) || err == nil && (!os.SameFile(now, f.opened[name]) || name == f.path && now.Size() == 0) {
			return name
		}
	}
	return ""
}

// InPlace reports a database that has been deleted or replaced since it was opened. It then
// takes no more writes, and is copied for as long as it can still be read.
func (d *DB) InPlace() error {
	f := d.files
	f.lock.Lock()
	defer f.lock.Unlock()
	switch name := f.gone(); {
	case name == "":
		f.fault = nil
	case f.fault == nil:
		f.fault = fmt.Errorf("%s has been deleted or replaced: stop linectl, and %s", name, d.rescue())
	}
	return f.fault
}

// rescue copies what the open connection can still read, and says how to go on.
func (d *DB) rescue() string {
	copied := d.files.path + ".rescued-" + timestamp()
	if _, err := d.writer.Exec("VACUUM INTO ?", copied); err != nil {
		_ = os.Remove(copied) // There may be none.
		return "restore a backup"
	}
	return fmt.Sprintf("run 'linectl restore %s', which has all that it held", copied)
}
