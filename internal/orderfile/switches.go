package orderfile

import (
	"fmt"
	"slices"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// switchedOff reports whether a row is not to be cut, and says so.
func (s *sieve) switchedOff(rec *record) bool {
	for _, f := range []Field{enabledField, disabledField, statusField, cancelledField} {
		if s.has(f) && s.offBy(rec, f) {
			why := fmt.Sprintf("switched off by column %v, and left out", s.fields[f])
			s.remark(rec.place(), "is "+why, "are "+why)
			return true
		}
	}
	mark := s.markOf(rec)
	switch {
	case mark == "":
	case s.Marked == "":
		rec.fail("", fmt.Errorf("it is %s: give --marked-rows skip to leave such rows out, or --marked-rows keep to cut them", mark))
	case s.Marked == "skip":
		s.remark(rec.place(), "is "+mark+", and left out", "are "+mark+", and left out")
		return true
	}
	return false
}

func (s *sieve) offBy(rec *record, f Field) bool {
	words := vocabulary.Fold(rec.text(f))
	switch f {
	case statusField:
		return !s.words.Has(words, "not") && s.words.Has(words, "cancelled") || s.words.Is(words, "done", "disabled")
	case cancelledField:
		return !s.history && len(words) > 0 && !s.words.Is(words, "no")
	case disabledField:
		return len(words) > 0 && rec.yes(f)
	}
	if len(words) > 0 {
		return !rec.yes(f)
	}
	// Where rows are ticked, no tick means no. Beside a written no it could mean either.
	if s.ticked == nil {
		s.ticked = new(!slices.ContainsFunc(s.rows, func(row cells.Row) bool { return s.words.Is(vocabulary.Fold(s.cell(row, f).Text), "no") }))
	}
	if !*s.ticked {
		rec.fail(f, fmt.Errorf("it is empty: write yes or no, or give %s enabled=none", s.flag("column")))
	}
	return *s.ticked
}

// markOf says how a row is marked in a way that may mean that it is not wanted, and may not.
func (s *sieve) markOf(rec *record) string {
	if rec.row.Hidden {
		return "hidden or filtered out"
	}
	for _, f := range []Field{idField, widthField, lengthField, sizeField, quantityField} {
		if rec.cell(f).Struck {
			return "struck through"
		}
	}
	for _, remark := range rec.remarks() {
		cancels, known := s.cancelling[remark]
		if !known {
			cancels = !s.history && s.words.Has(vocabulary.Fold(remark), "cancelled")
			s.cancelling[remark] = cancels
		}
		if cancels {
			return "remarked on as cancelled"
		}
	}
	return ""
}
