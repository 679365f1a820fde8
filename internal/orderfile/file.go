// Package orderfile reads order lists, stock lists and cost matrices as people
// save them. Whatever could change which panes are cut, from what, or how many,
// is understood, or else refused with a way out.
//
// A file becomes cells (package cells), the cells tables (tables.go, choose.go),
// their headers fields (header.go, fields.go, unused.go), their rows records
// (rows.go, titles.go), and those orders or stock (the other files).
package orderfile

import (
	"fmt"
	"io"
	"os"
)

// MaxBytes is the largest file that is read, well above real use.
const MaxBytes = 32 << 20

// File is the content of a file, and its name for messages.
type File struct {
	Name string
	Data []byte
}

// Open reads the file at path.
func Open(path string) (File, error) {
	f, err := os.Open(path)
	if err != nil {
		return File{}, err
	}
	defer func() { _ = f.Close() }()
	return Load(path, f)
}

// Load reads a file from r.
func Load(name string, r io.Reader) (File, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", name, err)
	}
	if len(data) > MaxBytes {
		return File{}, fmt.Errorf("%s is larger than the limit of %d MB", name, MaxBytes>>20)
	}
	return File{name, data}, nil
}
