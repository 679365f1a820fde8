package calendar_test

import (
	"slices"
	"testing"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/testkit"
)

func TestADateLastsToTheEndOfThePlantsDay(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	testkit.Must(t, err)
	for _, c := range []struct{ due, text, deadline string }{
		{"2027-03-28T00:00:00Z", "2027-03-28", "2027-03-28T22:00:00Z"},
		{"2027-03-28T14:00:00Z", "2027-03-28T14:00:00Z", "2027-03-28T14:00:00Z"},
		{"0001-01-01T00:00:00Z", "", "0001-01-01T00:00:00Z"},
	} {
		at, err := time.Parse(time.RFC3339, c.due)
		testkit.Must(t, err)
		due := calendar.DueOf(at, false)
		if deadline := due.Deadline(berlin).Time().UTC().Format(time.RFC3339); due.String() != c.text || deadline != c.deadline {
			t.Errorf("%s is written %q, and is late at %s", c.due, due, deadline)
		}
	}
}

func TestNeverComesLast(t *testing.T) {
	var never calendar.When
	early, late := calendar.At(time.Unix(1, 0)), calendar.At(time.Unix(2, 0))
	if sorted := slices.SortedFunc(slices.Values([]calendar.When{late, never, early}), calendar.When.Compare); !slices.Equal(sorted, []calendar.When{early, late, never}) {
		t.Error(sorted)
	}
	if calendar.Sooner(never, late) != late || never.Before(late.Time()) || !early.Before(late.Time()) {
		t.Error("never is taken for the year 1")
	}
}
