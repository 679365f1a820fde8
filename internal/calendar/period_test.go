package calendar_test

import (
	"testing"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/testkit"
)

func TestPeriodsAreWholeDaysAtThePlant(t *testing.T) {
	zone, err := time.LoadLocation("Europe/Berlin")
	testkit.Must(t, err)
	sunday := time.Date(2027, 4, 4, 23, 30, 0, 0, zone) // The clocks went forward a week before.
	for name, want := range map[string]string{
		"today": "04-03 04-04 04-05", "yesterday": "04-02 04-03 04-04", "this-week": "03-22 03-29 04-05", "last-week": "03-15 03-22 03-29",
		"this-month": "03-01 04-01 05-01", "last-month": "02-01 03-01 04-01",
	} {
		period, err := calendar.NamedPeriod(name, sunday)
		testkit.Must(t, err)
		before := period.Before()
		if got := before.From.Format("01-02 ") + period.From.Format("01-02 ") + period.Until.Format("01-02"); got != want || before.From.Hour() != 0 || before.Until != period.From {
			t.Errorf("%s: %s from %v, want %s", name, got, before.From, want)
		}
	}
}
