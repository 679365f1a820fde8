package orderfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"linectl/glass"
)

// Options say what a file does not. The zero value works for most.
type Options struct {
	Unit      glass.Unit // of bare numbers, where the file states none
	UnitGiven bool       // Unit is somebody's word for this job, and no default
	FileUnit  glass.Unit // as Unit, but it also overrules the file's titles
	Blank     glass.Size // the largest that the panes are for, if known

	// Zone, if not nil, says that the orders are for a line: a time that names no zone is in this one, and priorities are read.
	Zone *time.Location

	Rotate    bool              // for orders that do not say
	Columns   map[string]string // field → its header, its number from 1, or "none"
	Encoding  string            // of text that is not Unicode
	Decimal   string            // "comma" or "point"
	Dates     string            // "dmy" or "mdy"
	Sheets    []string          // of a workbook, or keys of JSON
	AllSheets bool
	Ranges    []string // of rows, columns or cells. Titles and headers outside them still count.
	OneList   bool     // a range ends where its first rows of figures do
	AllLists  bool     // are to be cut, though some look like stock or repeat others
	// Marked is "keep" or "skip", for rows that are hidden, struck through, or remarked on as cancelled.
	Marked string
	// Titles says which section titles name the glass: "glass" for all, "some" or "none".
	Titles string
	// EmptyGlass is what an empty cell of glass means: the one "above", or "none".
	EmptyGlass string
	// NumberRepeats makes rows with one id separate orders: A, A/2, A/3.
	NumberRepeats bool
	// Stacks reads the stack and the sequence, for a job that can keep them.
	Stacks bool
	// IDPrefix goes before the ids that are not order numbers, so that two files share none.
	IDPrefix string
	// Unattended says that nobody reads the notes. So names such as "Door" get the prefix too, and tiny panes are refused.
	Unattended bool

	// For stock: the sheets that were named for the orders, and whether those are in this very file.
	OrderSheets      []string
	SharedWithOrders bool

	// Note, if not nil, hears what the reader assumed or left out.
	Note func(text string)
}

func (o Options) validate() error {
	oneOf := func(flag, value string, allowed ...string) error {
		if value == "" || slices.Contains(allowed, value) {
			return nil
		}
		return fmt.Errorf("--%s is %s, not %q", flag, strings.Join(allowed, " or "), value)
	}
	return cmp.Or(
		oneOf("decimal", o.Decimal, "comma", "point"), oneOf("dates", o.Dates, "dmy", "mdy"), oneOf("marked-rows", o.Marked, "keep", "skip"),
		oneOf("titles", o.Titles, "glass", "some", "none"), oneOf("empty-glass", o.EmptyGlass, "above", "none"),
	)
}
