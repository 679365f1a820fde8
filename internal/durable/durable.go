// Package durable changes files so that a crash or a power cut leaves them as they were, or as they should be.
package durable

import (
	"cmp"
	"os"
	"path/filepath"
)

// Write replaces a file.
func Write(path string, data []byte) error {
	draft := filepath.Join(filepath.Dir(path), ".draft")
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o644)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err := cmp.Or(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return Move(draft, path)
}

// Move renames a file.
func Move(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	settle(filepath.Dir(to))
	settle(filepath.Dir(from))
	return nil
}

// settle writes a folder out, where it can be: some network shares refuse.
func settle(folder string) {
	if dir, err := os.Open(folder); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
}
