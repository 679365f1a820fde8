package calendar

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A spreadsheet counts days. These are in 1982 and 2118.
const firstDay, lastDay = 30_000, 80_000

// dayAndMonth matches a date that starts with those two, in either order.
var dayAndMonth = regexp.MustCompile(`^(\d{1,2})([/.-]) ?(\d{1,2})[/.-] ?(\d{4}|\d{2})( .*)?$`)

// DateOrder returns "dmy" or "mdy" if some dates can be read only one way, and else "".
func DateOrder(dates ...string) string {
	var dayFirst, monthFirst bool
	for _, date := range dates {
		parts := dayAndMonth.FindStringSubmatch(date)
		if parts == nil {
			continue
		}
		a, _ := strconv.Atoi(parts[1])
		b, _ := strconv.Atoi(parts[3])
		// Nobody who writes dates with dots puts the month first.
		dayFirst = dayFirst || a > 12 || parts[2] == "."
		monthFirst = monthFirst || b > 12
	}
	switch {
	case dayFirst == monthFirst:
		return ""
	case dayFirst:
		return "dmy"
	}
	return "mdy"
}

// ParseDate reads a date, with or without a time. A time that names no zone is in the one given.
// order is "dmy", "mdy", or "" to refuse a date that could be either.
func ParseDate(text, order string, zone *time.Location) (Due, error) {
	if text == "" {
		return Due{}, nil
	}
	if days, err := strconv.ParseFloat(text, 64); err == nil && days > firstDay && days < lastDay {
		const day = 24 * 60 * 60
		seconds := int(math.Round(days * day))
		if seconds%day == 0 {
			zone = time.UTC
		}
		at := time.Date(1899, time.December, 30+seconds/day, 0, 0, seconds%day, 0, zone)
		return Due{When: At(at.UTC()), IsDate: seconds%day == 0}, nil
	}
	written := text
	if parts := dayAndMonth.FindStringSubmatch(text); parts != nil {
		day := strings.TrimPrefix(parts[1], "0")
		month := strings.TrimPrefix(parts[3], "0")
		year := parts[4]
		if order == "" && day != month {
			return Due{}, fmt.Errorf("%q could have the day or the month first: say which with --dates dmy or --dates mdy", text)
		}
		if order == "mdy" {
			day, month = month, day
		}
		text = "20"[:4-len(year)] + year + "-" + month + "-" + day + parts[5]
	}
	for _, date := range []string{"2006-1-2", "2006/1/2", "2006.1.2", "20060102", "2 Jan 2006", "2-Jan-2006", "2-Jan-06", "2 January 2006", "Jan 2, 2006", "January 2, 2006"} {
		if day, err := time.Parse(date, text); err == nil {
			return DueOf(day, false), nil
		}
		for _, clock := range []string{"T15:04:05Z07:00", " 15:04:05Z07:00", "T15:04:05", " 15:04:05", "T15:04", " 15:04", " 3:04 PM", " 3:04:05 PM"} {
			if at, err := time.ParseInLocation(date+clock, text, zone); err == nil {
				return DueOf(at.UTC(), true), nil
			}
		}
	}
	return Due{}, fmt.Errorf("%.40q is not a date: write it like 2027-04-03", written)
}
