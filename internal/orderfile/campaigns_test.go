package orderfile_test

import (
	"strings"
	"testing"
	"time"

	"linectl/internal/orderfile"
	"linectl/internal/testkit"
)

func TestAPlanOfCampaignsIsReadInThePlantsZone(t *testing.T) {
	zone, err := time.LoadLocation("Europe/Berlin")
	testkit.Must(t, err)
	want := orderfile.Campaign{Glass: "clear-4", From: time.Date(2027, 3, 14, 23, 0, 0, 0, time.UTC), Until: time.Date(2027, 3, 30, 4, 0, 0, 0, time.UTC)}
	for _, text := range []string{
		"glass,from,until\nclear-4,2027-03-15,2027-03-30 06:00\n",
		"\uFEFFUntil;Note;GLASS;From\r\n30.03.2027 06:00;long;clear-4;15.03.2027\r\n\r\n",
		"Spring plan\nMade on:,1 March\n\nglass,from,until\nclear-4,2027-03-15,2027-03-30 06:00\n",
		"glass\tfrom\tuntil\nclear-4\t2027-03-14T23:00:00Z\t2027-03-30T06:00:00+02:00",
	} {
		got, err := orderfile.Campaigns(orderfile.File{Name: "plan.csv", Data: []byte(text)}, orderfile.Options{Zone: zone})
		if err != nil || len(got) != 1 || got[0].Glass != want.Glass || !got[0].From.Equal(want.From) || !got[0].Until.Equal(want.Until) {
			t.Errorf("%q: %v, %v", text, got, err)
		}
	}
}

func TestABadPlanOfCampaignsIsRefusedWithItsPlace(t *testing.T) {
	for text, want := range map[string]string{
		"glass,from\nclear,2027-03-15\n":                        "must head the columns glass, from and until",
		"glass,from,until\n":                                    "lists no campaign",
		"glass,from,until\nclear,2027-03-15,\n":                 "row 2: until: it is empty",
		"glass,from,until\nclear,03/04/2027,2027-05-01\n":       `row 2: from: "03/04/2027" could have the day or the month first`,
		"glass,from,until,from\na,2027-03-15,2027-03-16,soon\n": "each once",
	} {
		if _, err := orderfile.Campaigns(orderfile.File{Name: "plan.csv", Data: []byte(text)}, orderfile.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}
