package calendar_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"linectl/internal/calendar"
)

func berlin(t *testing.T, text string) time.Time {
	t.Helper()
	zone, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	at, err := time.ParseInLocation("2006-01-02 15:04", text, zone)
	if err != nil {
		t.Fatal(err)
	}
	return at
}

func timetable(t *testing.T, holiday string, hours ...string) calendar.Timetable {
	t.Helper()
	var week calendar.Week
	for _, text := range hours {
		h, err := calendar.ParseHours(text)
		if err != nil {
			t.Fatal(err)
		}
		week = append(week, h)
	}
	now := berlin(t, "2027-03-22 08:00")
	return week.Timetable(now, now.Location(), []time.Time{berlin(t, holiday+" 00:00")})
}

func TestWorkGoesOnAfterNightsWeekendsAndHolidays(t *testing.T) {
	for _, c := range []struct {
		hours      []string
		from, want string
		work       time.Duration
	}{
		{[]string{"Mon-Fri 06:00-22:00"}, "2027-03-22 21:00", "2027-03-23 08:00", 3 * time.Hour},
		{[]string{"Mon-Fri 06:00-22:00"}, "2027-03-25 21:00", "2027-03-29 08:00", 3 * time.Hour}, // Friday is a holiday.
		{[]string{"Mon-Fri 06:00-22:00", "Sat 06:00-14:00"}, "2027-03-25 21:00", "2027-03-27 08:00", 3 * time.Hour},
		{[]string{"Sat-Mon 22:00-06:00"}, "2027-03-27 12:00", "2027-03-28 23:00", 8 * time.Hour}, // That night lacks an hour.
		{[]string{"thu, fri 22:00-06:00"}, "2027-03-25 12:00", "2027-03-27 01:00", 3 * time.Hour},
		{[]string{"Mon-Sun 00:00-24:00"}, "2027-03-22 12:00", "2027-03-25 12:00", 72 * time.Hour},
	} {
		got := timetable(t, "2027-03-26", c.hours...).After(berlin(t, c.from), c.work).Time()
		if !got.Equal(berlin(t, c.want)) {
			t.Errorf("%v: %v from %s end at %v, want %s", c.hours, c.work, c.from, got, c.want)
		}
	}
}

func TestAfterBeforeAndBetweenAgreeWithCountingMinutes(t *testing.T) {
	outage := calendar.Span{From: berlin(t, "2027-03-23 10:00"), Until: calendar.At(berlin(t, "2027-03-24 07:30"))}
	hours := timetable(t, "2027-03-26", "Mon-Fri 06:00-14:00", "Tue-Thu 13:00-22:00", "Sat 22:00-06:00").Without(outage)
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		from := berlin(t, "2027-03-22 00:00").Add(time.Duration(random.IntN(10_000)) * time.Minute)
		work := time.Duration(1+random.IntN(3000)) * time.Minute
		end := from
		for left := work; left > 0; end = end.Add(time.Minute) {
			if hours.IsOpen(end) {
				left -= time.Minute
			}
		}
		if got := hours.After(from, work).Time(); !got.Equal(end) {
			t.Fatalf("%v from %v end at %v, want %v", work, from, got, end)
		}
		if got := hours.Between(from, end); got != work {
			t.Fatalf("%v lie between %v and %v, want %v", got, from, end, work)
		}
		if got, want := hours.Before(end, work), hours.Opens(from).Time(); !got.Equal(want) {
			t.Fatalf("%v until %v begin at %v, want %v", work, end, got, want)
		}
	}
}

func TestFaultsInHoursAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"06:00-22:00":         "not days and times",
		"Mon-Fri":             "not days and times",
		"Mo-Fr 06:00-22:00":   `"Mo" is none of`,
		"Mon 6-22":            `"6" is not a time`,
		"Mon 06:00-25:00":     `"25:00" is not a time`,
		"Mon-Fri 06:00-06:00": "holds no time",
	} {
		if _, err := calendar.ParseHours(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}
