package orderfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"linectl/glass"
	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// measure is a unit that a file may state, by its meaning in the vocabulary.
type measure vocabulary.Meaning

const (
	millimetres measure = "mm"
	centimetres measure = "cm"
	metres      measure = "m"
	inches      measure = "in"
	feet        measure = "ft"
)

// Compiled once and never changed.
var (
	clauses   = regexp.MustCompile(`;|[,.]\s|\s[-–]\s`)
	sizeTimes = regexp.MustCompile(`\s*(?:[xX×*хХ]|\bby\b)\s*`)
)

func (m measure) one() glass.Length {
	if m == feet {
		return 12 * glass.Inch
	}
	return glass.Unit(m).One()
}

// unitNamed returns the unit that is all of some words, or "".
func (r *reader) unitNamed(words vocabulary.Words) measure {
	for _, unit := range []measure{millimetres, centimetres, metres, inches, feet} {
		if r.words.Is(words, vocabulary.Meaning(unit)) {
			return unit
		}
	}
	return ""
}

// cutUnit takes the unit out of "Width in mm". One after a number is that number's own.
func (r *reader) cutUnit(words vocabulary.Words) (vocabulary.Words, measure) {
	const longest = 2 // Chinese characters
	for end := len(words); end > 0; end-- {
		for start := max(end-longest, 0); start < end; start++ {
			phrase := words[start:end]
			unit := r.unitNamed(phrase)
			if unit == "" || len(phrase) == len(words) || start > 0 && (isNumber(words[start-1]) || isDatePart(words[start-1])) {
				continue
			}
			// The short "in" and "m" are units only at the end, and "m 2" is none.
			if end < len(words) && (unit == inches && len(phrase[0]) <= len("in") || unit == metres && len([]rune(phrase[0])) <= 2 || isNumber(words[end]) || isDatePart(words[end])) {
				continue
			}
			if r.words.Is(words[max(start-1, 0):end], "per_square_metre", "per_square_foot") {
				continue
			}
			if start > 0 && r.words.Is(words[start-1:start], "preposition") && (start > 1 || words[0] == "in") {
				start--
			}
			return slices.Concat(words[:start], words[end:]), unit
		}
	}
	return words, ""
}

func isDatePart(word string) bool {
	return slices.Contains(strings.Fields("dd tt yy yyyy jj jjjj aaaa"), word)
}

// statedUnit returns the unit that the file gives for a bare number in a cell, or "".
func (r *record) statedUnit(f Field) (measure, error) {
	if c := r.cell(f); c.Kind == cells.Number && c.Format != nil {
		if unit := r.unitNamed(vocabulary.Fold(c.Format.Literal)); unit != "" {
			return unit, nil
		}
		if c.Format.Fraction {
			return inches, nil
		}
	}
	if named := r.text(unitField); named != "" {
		unit := r.unitNamed(vocabulary.Fold(named))
		if unit == "" {
			return "", fmt.Errorf("unit %q is unknown: use mm, cm, m or in, or %s unit=none", named, r.flag("column"))
		}
		return unit, nil
	}
	return cmp.Or(r.fields[f].unit, r.fields[widthField].unit, r.fields[lengthField].unit, measure(r.FileUnit), r.section.unit), nil
}

func (r *reader) defaultUnit() measure { return measure(cmp.Or(r.Unit, glass.MM)) }

// ownUnit parts "110 см" into its number and its unit. The marks of inches and feet stay in the number.
func (r *reader) ownUnit(text string) (string, measure) {
	if strings.ContainsAny(text, `'"′″’”`) || strings.Contains(text, "ft") {
		return text, inches
	}
	number := strings.TrimRightFunc(text, func(r rune) bool { return !isDigit(r) })
	if number == text {
		return text, ""
	}
	if unit := r.unitNamed(vocabulary.Fold(text[len(number):])); unit != "" {
		return number, unit
	}
	return text, ""
}

// size reads a record's size, and notes whether its unit was stated.
func (r *record) size() glass.Size {
	if !slices.ContainsFunc(r.table.sizeCells(r.row), func(c cells.Cell) bool { return c.Text != "" }) {
		r.fail("", fmt.Errorf("it has no size: write one or, if the row is no order, %s", r.leaveOut(r.table, r.row)))
		return glass.Size{}
	}
	if !r.has(sizeField) {
		return glass.Size{Width: r.side(widthField), Length: r.side(lengthField)}
	}
	text, err := r.plain(r.cell(sizeField))
	parts, _ := splitSize(text)
	if err == nil && len(parts) != 2 {
		err = fmt.Errorf("%.40q is not a size: write width x length, such as 3210x2250", text)
	}
	if err != nil {
		r.fail(sizeField, err)
		return glass.Size{}
	}
	// A unit after the length holds for a bare width too, as in 48x96 in.
	_, shared := r.ownUnit(parts[1])
	if strings.Contains(text, "'") {
		shared = ""
	}
	size := glass.Size{Width: r.measure(sizeField, parts[0], shared), Length: r.measure(sizeField, parts[1], "")}
	if r.fields[sizeField].turned {
		return size.Turned()
	}
	return size
}

// splitSize returns the sides of a size, and the thickness of one like 1100x750x4 or 4x1100x750.
func splitSize(text string) (sides []string, thickness string) {
	sides = sizeTimes.Split(text, -1)
	least := slices.Index(sides, slices.MinFunc(sides, func(a, b string) int { return cmp.Compare(leadingNumber(a), leadingNumber(b)) }))
	if thickness = sides[least]; len(sides) != 3 || ParseGlass(thickness).Thickness == 0 {
		return sides, ""
	}
	return slices.Delete(sides, least, least+1), thickness
}

func (r *record) side(f Field) glass.Length {
	text, err := r.plain(r.cell(f))
	if err != nil {
		r.fail(f, err)
		return 0
	}
	if index := r.fields[f].inches; index > 0 && text != "" {
		return r.measure(f, text+"' "+r.row.At(index).Text, "")
	}
	index := r.fields[f].fractions
	fraction := r.row.At(index)
	if index == 0 || isBlank(fraction) {
		return r.measure(f, text, "")
	}
	if strings.HasPrefix(strings.TrimPrefix(fraction.Text, "0"), ".") {
		return r.measure(f, text+strings.TrimPrefix(fraction.Text, "0"), "")
	}
	return r.measure(f, text+" "+fraction.Text, "")
}

func (r *record) measure(f Field, text string, shared measure) glass.Length {
	// OpenCutList marks what it has rounded.
	number, unit := r.ownUnit(strings.TrimLeft(text, "~≈ "))
	unit = cmp.Or(unit, shared)
	var err error
	if unit == "" {
		unit, err = r.statedUnit(f)
	}
	if err == nil && number == "" {
		err = errors.New("it is empty")
	}
	if err != nil {
		r.fail(f, err)
		return 0
	}
	length, err := r.parseLength(number, unit)
	if err == nil && length == 0 {
		err = errors.New("it is zero")
	}
	r.fail(f, err)
	if unit == "" {
		r.bare = append(r.bare, length)
	} else {
		r.stated = unit
	}
	if unit = cmp.Or(unit, r.defaultUnit()); !slices.Contains(r.units, unit) {
		r.units = append(r.units, unit)
	}
	return length
}

// parseLength rounds what a division has left too fine to cut.
func (r *record) parseLength(number string, unit measure) (glass.Length, error) {
	text := number
	if unit != "" && !strings.ContainsAny(number, `'"′″’”t`) {
		text += " " + string(unit)
	}
	length, err := glass.ParseLength(text, r.Unit)
	value, notDecimal := strconv.ParseFloat(number, 64)
	if err == nil || notDecimal != nil {
		return length, err
	}
	unit = cmp.Or(unit, r.defaultUnit())
	step := glass.Millimetre / 10
	if unit == inches || unit == feet {
		step = glass.Inch / 1000
	}
	steps := value * float64(unit.one()) / float64(step)
	if !(steps >= 1 && steps*float64(step) <= float64(glass.MaxLength)) {
		return 0, err
	}
	const rounded = "finer than can be cut, and rounded to 0.1 mm or 0.001 in"
	r.remark(r.place(), "has a side "+rounded, "have sides "+rounded)
	return glass.Length(steps+0.5) * step, nil
}

// Bare numbers below these are doubted.
const (
	// No pane is so small, but metres are.
	leastPane = 7 * glass.Millimetre
	// Any pane's inches are below this, and most centimetres.
	smallPane = 300 * glass.Millimetre
	// Blanks below this are a benchmark's, in no unit at all.
	realBlank = 1000 * glass.Millimetre
)

// isSliver reports a bare size with a side that passes for metres, and one too long for that.
func (r *record) isSliver() bool {
	const millimetresInMetre = 1000
	return len(r.bare) == 2 && slices.Min(r.bare) < leastPane && slices.Max(r.bare)*millimetresInMetre > glass.MaxLength
}

// checkUnits refuses bare numbers that are read as millimetres for want of a unit, and may not be.
func (r *reader) checkUnits() {
	if r.UnitGiven || r.FileUnit != "" || r.defaultUnit() != millimetres || len(r.faults) > 0 {
		return
	}
	other := slices.IndexFunc(r.records, func(rec *record) bool { return rec.stated != "" && rec.stated != millimetres })
	realJob := max(r.Blank.Width, r.Blank.Length) >= realBlank
	slivers := slices.ContainsFunc(r.records, (*record).isSliver)
	allSmall := true
	for _, rec := range r.records {
		if len(rec.bare) == 0 {
			allSmall = false
			continue
		}
		longest := slices.Max(rec.bare)
		allSmall = allSmall && longest < smallPane
		fractional := slices.ContainsFunc(rec.bare, func(side glass.Length) bool { return side%glass.Millimetre != 0 })
		switch {
		case other >= 0 && longest < smallPane:
			rec.fail("", fmt.Errorf("%s has no unit, and other sizes have %q: give %[3]s %[2]s, or %[3]s mm", longest.Decimal(glass.MM), r.records[other].stated, r.flag("units")))
			return
		case len(rec.bare) == 2 && longest < leastPane && realJob && slivers && !fractional:
			r.note("some panes are under %v both ways; as others are that narrow, they are not taken for metres", leastPane)
		case len(rec.bare) == 2 && longest < leastPane && (fractional || realJob):
			rec.fail("", fmt.Errorf("no pane is %v: give its unit, as in %[2]s m, or %[2]s mm if it is so", glass.Size{Width: rec.bare[0], Length: rec.bare[1]}, r.flag("units")))
			return
		}
	}
	switch {
	case !allSmall || !realJob || r.role != ordersRole:
	case r.Unattended:
		r.records[0].fail("", fmt.Errorf("no side in the file is as long as %v: give their unit, as in --file-units cm, or --file-units mm", smallPane))
	default:
		r.note("no side is as long as %v; if they are centimetres or inches, give --file-units", smallPane)
	}
}
