package orderfile

import (
	"fmt"
	"slices"
	"strings"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// switchedOff reports whether a row is not to be cut, and says so.
func (s *sieve) switchedOff(rec *record) bool {
	for _, f := range []Field{enabledField, disabledField, statusField, cancelledField} {
		if s.has(f) && s.offBy(rec, f) {
			why := fmt.Sprintf("switched off by column %v, and left out; %s %s=none passes over that column", s.fields[f], s.flag("column"), f)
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
		spent := vocabulary.Meaning("done")
		if s.reader.role == stockRole {
			spent = "unavailable"
		}
		return s.cancels(words) || s.words.Is(words, spent, "disabled")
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
	if commentedOut(rec.row) && s.plain || isComment(rec.row) && strings.HasPrefix(rec.row.Cells[0].Text, "# ") {
		return "commented out"
	}
	if s.marksStock != nil && s.marksStock(rec.row) {
		return "set apart like a sheet of stock"
	}
	if id := rec.text(idField); !hasDigit(id) && s.words.Is(vocabulary.Fold(id), "example") {
		return "an example"
	}
	remarks := append(rec.remarks(), brackets.FindString(rec.text(idField)))
	if slices.ContainsFunc(remarks, func(text string) bool { return s.withdraws(text, false) }) {
		return "remarked on as cancelled or done"
	}
	titles := []string{s.sheet.Name}
	if len(s.Sheets) > 0 || !s.severalSheets { // The user has asked for this sheet.
		titles = nil
	}
	if all := rec.section.titles; len(all) > 0 {
		titles = append(titles, strings.Join(all[len(all)-1].Texts(), " "))
	}
	if slices.ContainsFunc(titles, func(text string) bool { return s.withdraws(text, true) }) {
		return "under a title that calls it cancelled or done"
	}
	return ""
}

// commentedOut reports a row that starts as a comment does, or as an order's number may.
func commentedOut(row cells.Row) bool {
	return strings.HasPrefix(row.Cells[0].Text, "#") && row.Cells[0].Kind == cells.Text || strings.HasPrefix(row.Cells[0].Text, "//")
}

// withdraws reports a remark or a title that says that its rows are not to be cut.
func (s *sieve) withdraws(text string, title bool) bool {
	withdraws, known := s.cancelling[text]
	if !known {
		words := vocabulary.Fold(text)
		// A lone "cut" or "complete" beside a row may be an instruction.
		done := s.words.Is(words, "done") && (len(words) > 1 || title && words[0] != "cut")
		withdraws = !s.history && (s.cancels(words) || done && s.reader.role == ordersRole)
		s.cancelling[text] = withdraws
	}
	return withdraws
}

// cancels reports "cancelled by phone" and "order cancelled", but not "replaces cancelled order 17".
func (s *sieve) cancels(words vocabulary.Words) bool {
	start, end := s.words.Find(words, "cancelled")
	return start == 0 || end == len(words) && !s.words.Has(words[:start], "not")
}
