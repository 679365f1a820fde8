package panel

import (
	"strings"
	"testing"
	"time"

	"linectl/internal/testkit"
)

func axisLabels(from time.Time, length time.Duration, room float64) (labels []bar) {
	for _, tick := range (chart{from: from, to: from.Add(length)}).ticks(room) {
		if tick.Label != "" {
			labels = append(labels, tick)
		}
	}
	return labels
}

func TestTheAxisOfAWeekNamesItsDaysAtAnyTimeOfDay(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	testkit.Must(t, err)
	for hour := range 24 {
		// The clocks go forward on Sunday.
		from := time.Date(2027, time.March, 24, hour, 10, 0, 0, berlin)
		var days []string
		for _, label := range axisLabels(from, 7*24*time.Hour, wallLabel) {
			if label.Kind == "day" {
				days = append(days, label.Label)
			}
		}
		if named := strings.Join(days, ", "); !strings.Contains(named, "Fri 26, Sat 27, Sun 28, Mon 29, Tue 30") {
			t.Errorf("from %s, the axis names %q", from, named)
		}
	}
}

func TestTheLabelsOfAnAxisKeepClearOfEachOtherAndOfNow(t *testing.T) {
	for _, span := range chartSpans() {
		for hour := range 24 {
			from := time.Date(2027, time.January, 2, hour, 58, 0, 0, time.UTC)
			for _, room := range []float64{wallLabel, orderLabel} {
				labels := axisLabels(from, span.length, room)
				if len(labels) < 2 {
					t.Errorf("%s from %s has only the labels %v", span.Label, from, labels)
				}
				before := 0.0
				for _, label := range labels {
					if label.At-before < room {
						t.Errorf("%s from %s: %s has a room of %.1f, and needs %g", span.Label, from, label.Label, label.At-before, room)
					}
					before = label.At
				}
			}
		}
	}
}
