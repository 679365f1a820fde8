package calendar

import (
	"fmt"
	"strings"
	"time"
)

// daysAhead is how far a week is written out. What would end later has no expected finish.
const daysAhead = 3 * 366

// Hours is one span of the day, on some days of the week.
type Hours struct {
	days        [7]bool
	from, until int // minutes after the midnight that begins such a day
}

// Week is a week's working hours. A nil Week is round the clock.
type Week []Hours

// ParseHours reads hours like "Mon-Fri 06:00-22:00" or "Sat,Sun 22:00-06:00".
func ParseHours(text string) (h Hours, err error) {
	const day = 24 * 60
	days, times, spaced := strings.Cut(strings.Join(strings.Fields(strings.ReplaceAll(text, ", ", ",")), " "), " ")
	from, until, dashed := strings.Cut(times, "-")
	if !spaced || !dashed {
		return h, fmt.Errorf(`%q is not days and times like "Mon-Fri 06:00-22:00"`, text)
	}
	if h.days, err = parseDays(days); err != nil {
		return h, fmt.Errorf("%q: %w", text, err)
	}
	if h.from, err = parseClock(from); err != nil {
		return h, fmt.Errorf("%q: %w", text, err)
	}
	if h.until, err = parseClock(until); err != nil {
		return h, fmt.Errorf("%q: %w", text, err)
	}
	if h.from == h.until || h.from == day {
		return h, fmt.Errorf("%q holds no time: write a whole day as 00:00-24:00", text)
	}
	if h.until < h.from {
		h.until += day
	}
	return h, nil
}

func parseDays(text string) (days [7]bool, err error) {
	for part := range strings.SplitSeq(text, ",") {
		firstName, lastName, ranged := strings.Cut(part, "-")
		if !ranged {
			lastName = firstName
		}
		first, err := parseDay(firstName)
		if err != nil {
			return days, err
		}
		last, err := parseDay(lastName)
		if err != nil {
			return days, err
		}
		for day := first; day != last; day = (day + 1) % 7 {
			days[day] = true
		}
		days[last] = true
	}
	return days, nil
}

func parseDay(name string) (time.Weekday, error) {
	for day := range time.Weekday(7) {
		if strings.EqualFold(name, day.String()[:3]) {
			return day, nil
		}
	}
	return 0, fmt.Errorf("%q is none of Mon, Tue, Wed, Thu, Fri, Sat and Sun", name)
}

func parseClock(text string) (minutes int, err error) {
	text = strings.TrimSpace(text)
	if text == "24:00" {
		return 24 * 60, nil
	}
	at, err := time.Parse("15:04", text)
	if err != nil {
		return 0, fmt.Errorf("%q is not a time from 00:00 to 24:00", text)
	}
	return 60*at.Hour() + at.Minute(), nil
}

// Timetable writes the week out by the wall clock of a zone, from a week before some time. A holiday
// is closed from midnight to midnight.
func (w Week) Timetable(around time.Time, zone *time.Location, holidays []time.Time) Timetable {
	if w == nil {
		return Always()
	}
	year, month, today := around.In(zone).Date()
	var spans []Span
	for day := today - 7; day < today+daysAhead; day++ {
		weekday := time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Weekday()
		for _, h := range w {
			from := time.Date(year, month, day, 0, h.from, 0, 0, zone)
			until := time.Date(year, month, day, 0, h.until, 0, 0, zone)
			if h.days[weekday] && until.After(from) { // The clocks may skip all of it.
				spans = append(spans, Span{from, At(until)})
			}
		}
	}
	t := Joined(spans...)
	for _, holiday := range holidays {
		year, month, day := holiday.Date()
		t = t.Without(Span{time.Date(year, month, day, 0, 0, 0, 0, zone), At(time.Date(year, month, day+1, 0, 0, 0, 0, zone))})
	}
	return t
}
