// Package orderfile reads order lists, stock lists and cost matrices as people
// save them. What a file leaves ambiguous is settled from the rest of it, or
// refused; it is never guessed at.
package orderfile

import (
	"fmt"
	"io"
	"os"
	"strings"

	"linectl/glass"
)

// Limits on a file, well above real use.
const (
	MaxBytes   = 32 << 20
	maxRows    = 100_000
	maxColumns = 16_384
	maxListed  = 50 // errors shown in full
)

// Options say what a file does not. The zero value works for most.
type Options struct {
	Unit     glass.Unit        // of bare numbers
	Rotate   bool              // for orders that do not say
	Columns  map[string]string // field → its header, its number from 1, or "none"
	Encoding string            // of text that is not Unicode
	Decimal  string            // "comma" or "point"
	Dates    string            // "dmy" or "mdy"
	Sheet    string            // of a workbook
	// NumberRepeats makes rows with one id separate orders: A, A/2, A/3.
	NumberRepeats bool
	// IDPrefix goes before the ids that are made up for rows without one.
	IDPrefix string
	// Note, if not nil, hears what the reader assumed or left out.
	Note func(text string)

	history bool // the orders say when they came
}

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

func (o Options) validate() error {
	if o.Decimal != "" && o.Decimal != "comma" && o.Decimal != "point" {
		return fmt.Errorf("--decimal is comma or point, not %q", o.Decimal)
	}
	if o.Dates != "" && o.Dates != "dmy" && o.Dates != "mdy" {
		return fmt.Errorf("--dates is dmy or mdy, not %q", o.Dates)
	}
	return nil
}

// reader is one reading of one file.
type reader struct {
	File
	Options
	faults []string
}

func (r *reader) note(format string, args ...any) {
	if r.Note != nil {
		r.Note(r.Name + ": " + fmt.Sprintf(format, args...))
	}
}

func (r *reader) fault(place string, err error) {
	r.faults = append(r.faults, fmt.Sprintf("%s, %s: %v", r.Name, place, err))
}

// err returns all of the file's faults as one error, a line each.
func (r *reader) err() error {
	switch n := len(r.faults); {
	case n == 0:
		return nil
	case n == 1:
		return fmt.Errorf("%s", r.faults[0])
	case n > maxListed:
		return fmt.Errorf("%d errors:\n%s\nand %d more", n, strings.Join(r.faults[:maxListed], "\n"), n-maxListed)
	default:
		return fmt.Errorf("%d errors:\n%s", n, strings.Join(r.faults, "\n"))
	}
}
