// Package words writes counts, areas and sizes as they stand in a sentence.
package words

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"linectl/glass"
)

// Count writes a whole number with its thousands apart.
func Count[T ~int | ~int64](n T) string {
	return message.NewPrinter(language.English).Sprintf("%d", int64(n))
}

// Counted writes a number of things, such as "1 blank" or "2 blanks".
func Counted(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return Count(n) + " " + thing + "s"
}

// Metres writes an area in square metres.
func Metres(area glass.Area) string { return SquareMetres(area.SquareMetres()) }

// SquareMetres writes a number of square metres, as finely as its size calls for.
func SquareMetres(metres float64) string {
	format := "%.2f m²"
	if metres >= 1000 {
		format = "%.0f m²"
	} else if metres > 1e-9 && metres < 0.1 {
		format = fmt.Sprintf("%%.%df m²", 1-int(math.Floor(math.Log10(metres))))
	}
	return message.NewPrinter(language.English).Sprintf(format, metres)
}

// Waste writes some waste as a share of the blanks, and in square metres.
func Waste(waste, blanks glass.Area) string {
	return fmt.Sprintf("%.2f%% (%s)", waste.Percent(blanks), Metres(waste))
}

// Proof says how far from the least some waste can be, in points of the glass that it is a share of.
func Proof(proved bool, waste, bound, whole glass.Area) string {
	switch {
	case proved:
		return "proved least"
	case bound == glass.Area{}:
		return "not proved least"
	}
	panes := whole.Minus(waste)
	least := bound.Percent(bound.Plus(panes))
	return fmt.Sprintf("at most %.2f points above the least, which is %.2f%% or more", math.Ceil(100*(waste.Percent(whole)-least))/100, math.Floor(100*least)/100)
}

// SizeList writes some sizes on one line.
func SizeList(sizes []glass.Size, unit glass.Unit) string {
	texts := make([]string, len(sizes))
	for i, size := range sizes {
		texts[i] = size.Text(unit)
	}
	return strings.Join(texts, ", ")
}

// Length writes a length with its unit.
func Length(length glass.Length, unit glass.Unit) string {
	return length.Text(unit) + " " + string(cmp.Or(unit, glass.MM))
}

// Size writes a size with its unit.
func Size(size glass.Size, unit glass.Unit) string {
	return size.Width.Text(unit) + " × " + Length(size.Length, unit)
}

// Date writes a day in the one form that people are shown.
func Date(day time.Time) string { return day.Format("Mon 2006-01-02") }

// Moment writes that with the time, by the clock of a zone.
func Moment(at time.Time, zone *time.Location) string {
	return Date(at.In(zone)) + at.In(zone).Format(" 15:04")
}

// Span writes a length of time roughly, as "40 min", "5 h" or "19 days".
func Span(span time.Duration) string {
	const day = 24 * time.Hour
	switch {
	case span < 90*time.Minute:
		return fmt.Sprintf("%.0f min", max(span.Minutes(), 1))
	case span < 2*day:
		return fmt.Sprintf("%.0f h", span.Hours())
	}
	return Counted(int(span/day), "day")
}

// FirstOf lists at most so many names, and counts the rest.
func FirstOf(names []string, most int) string {
	if more := len(names) - most; more > 0 {
		return fmt.Sprintf("%s and %s more", strings.Join(names[:most], ", "), Count(more))
	}
	return strings.Join(names, ", ")
}

// Money writes an amount to the nearest whole unit of a currency, which may be "".
func Money(amount float64, currency string) string {
	return strings.TrimSpace(Count(int64(math.Round(amount))) + " " + currency)
}

// Phrase writes a name such as last-week as a heading.
func Phrase(name string) string { return Capital(strings.ReplaceAll(name, "-", " ")) }

// Capital starts some of linectl's own words with a capital.
func Capital(text string) string {
	first := min(len(text), 1)
	return strings.ToUpper(text[:first]) + text[first:]
}
