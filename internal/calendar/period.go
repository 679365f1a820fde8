package calendar

import (
	"fmt"
	"math"
	"time"
)

// Period is whole days, from one midnight at the plant until another.
type Period struct{ From, Until time.Time }

// PeriodNames returns those that NamedPeriod knows.
func PeriodNames() []string {
	return []string{"today", "yesterday", "this-week", "last-week", "this-month", "last-month"}
}

// NamedPeriod returns a period as seen from some time, in its zone. Weeks begin on Monday.
func NamedPeriod(name string, now time.Time) (Period, error) {
	year, month, day := now.Date()
	monday := day - (int(now.Weekday())+6)%7
	at := func(month time.Month, day int) time.Time {
		return time.Date(year, month, day, 0, 0, 0, 0, now.Location())
	}
	period, known := map[string]Period{
		"today":      {at(month, day), at(month, day+1)},
		"yesterday":  {at(month, day-1), at(month, day)},
		"this-week":  {at(month, monday), at(month, monday+7)},
		"last-week":  {at(month, monday-7), at(month, monday)},
		"this-month": {at(month, 1), at(month+1, 1)},
		"last-month": {at(month-1, 1), at(month, 1)},
	}[name]
	if !known {
		return period, fmt.Errorf("period: %.40q is none of %q", name, PeriodNames())
	}
	return period, nil
}

// Last returns the beginning of its last day.
func (p Period) Last() time.Time { return p.Until.AddDate(0, 0, -1) }

// Before returns the period that ends where this one begins: as many months, if it is whole months, or else as many days.
func (p Period) Before() Period {
	if p.From.Day() == 1 && p.Until.Day() == 1 {
		months := 12*(p.Until.Year()-p.From.Year()) + int(p.Until.Month()-p.From.Month())
		return Period{p.From.AddDate(0, -months, 0), p.From}
	}
	days := int(math.Round(p.Until.Sub(p.From).Hours() / 24)) // A day may have 23 hours, or 25.
	return Period{p.From.AddDate(0, 0, -days), p.From}
}
