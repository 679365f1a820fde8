package orderfile

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// dayAndMonth matches a date that starts with those two, in either order.
var dayAndMonth = regexp.MustCompile(`^(\d{1,2})([/.-]) ?(\d{1,2})[/.-] ?(\d{4}|\d{2})( .*)?$`)

// settleDates looks for a date that can be read only one way.
func (l *list) settleDates() {
	var dayFirst, monthFirst bool
	for _, r := range l.rows {
		for _, f := range []field{dueField, arrivesField, cancelledField} {
			parts := dayAndMonth.FindStringSubmatch(l.cell(r, f).text)
			if parts == nil {
				continue
			}
			a, _ := strconv.Atoi(parts[1])
			b, _ := strconv.Atoi(parts[3])
			// Nobody who writes dates with dots puts the month first.
			dayFirst = dayFirst || a > 12 || parts[2] == "."
			monthFirst = monthFirst || b > 12
		}
	}
	if l.Dates == "" && dayFirst != monthFirst {
		l.Dates = "mdy"
		if dayFirst {
			l.Dates = "dmy"
		}
	}
}

func (r *record) date(f field) time.Time {
	date, err := ParseDate(r.text(f), r.Dates)
	r.fail(f, err)
	return date
}

// ParseDate reads a date, with or without a time. One without a zone is in UTC.
// order is "dmy", "mdy", or "" to refuse a date that could be either.
func ParseDate(text, order string) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	// A spreadsheet counts days; this range is 1982 to 2118.
	if days, err := strconv.ParseFloat(text, 64); err == nil && days > 30_000 && days < 80_000 {
		return excelize.ExcelDateToTime(days, false)
	}
	written := text
	if parts := dayAndMonth.FindStringSubmatch(text); parts != nil {
		day := strings.TrimPrefix(parts[1], "0")
		month := strings.TrimPrefix(parts[3], "0")
		year := parts[4]
		if order == "" && day != month {
			return time.Time{}, fmt.Errorf("%q could have the day or the month first: say which with --dates dmy or --dates mdy", text)
		}
		if order == "mdy" {
			day, month = month, day
		}
		text = "20"[:4-len(year)] + year + "-" + month + "-" + day + parts[5]
	}
	for _, date := range []string{"2006-1-2", "2006/1/2", "2006.1.2", "20060102", "2 Jan 2006", "2-Jan-2006", "2-Jan-06", "2 January 2006", "Jan 2, 2006", "January 2, 2006"} {
		for _, clock := range []string{"", "T15:04:05Z07:00", " 15:04:05Z07:00", "T15:04:05", " 15:04:05", "T15:04", " 15:04", " 3:04 PM", " 3:04:05 PM"} {
			if due, err := time.Parse(date+clock, text); err == nil {
				return due.UTC(), nil
			}
		}
	}
	return time.Time{}, fmt.Errorf("%.40q is not a date: write it like 2027-04-03", written)
}
