// Package sliver finds the strips in a plan that are too narrow to snap off by hand.
// It is for plans that were made with no minimum break.
package sliver

import (
	"cmp"
	"fmt"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/words"
)

const (
	// Limit is the width below which a strip has to be nibbled off, even in thin glass.
	Limit = 10 * glass.Millimetre
	// usual is a minimum break that suits glass of up to about 6 mm.
	usual, usualInches = 20 * glass.Millimetre, 3 * glass.Inch / 4
)

// Finding is the slivers of some patterns. The zero value is none.
type Finding struct {
	Narrowest glass.Length
	Sheets    int
}

// In looks for slivers.
func In(patterns ...cutter.Pattern) (f Finding) {
	for _, pattern := range patterns {
		narrowest := Limit
		for _, cut := range pattern.Cuts {
			whole := cut.Piece.Size.Length
			if cut.X1 == cut.X2 {
				whole = cut.Piece.Size.Width
			}
			narrowest = min(narrowest, cut.Distance(), whole-cut.Distance())
		}
		if narrowest < Limit && pattern.Count > 0 {
			f.Narrowest = min(cmp.Or(f.Narrowest, Limit), narrowest)
			f.Sheets += pattern.Count
		}
	}
	return f
}

// Warning says what was found and what to do, or returns "" if nothing was. setting is
// the format of the flag or key, with a %s for its value.
func (f Finding) Warning(unit glass.Unit, setting string) string {
	if f.Sheets == 0 {
		return ""
	}
	advised := usual
	if unit == glass.In {
		advised = usualInches
	}
	return fmt.Sprintf("On %s a strip as narrow as %s has to come off, which cannot be snapped by hand. Give the table's minimum break, as in %s, or 0 if it has none.",
		words.Counted(f.Sheets, "sheet"), words.Length(f.Narrowest, unit), fmt.Sprintf(setting, advised.Decimal(unit)))
}
