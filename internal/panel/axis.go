package panel

import (
	"math"
	"time"
)

// The room that a label needs, as a percentage of the wall chart's axis and of the shorter one in the view by order.
const wallLabel, orderLabel = 7.0, 22.0

// ticks marks the round times of the plant's clock, and labels those that there is room for. Midnights are of the kind "day".
func (t chart) ticks(room float64) (ticks []bar) {
	labelled := time.Duration(float64(t.to.Sub(t.from)) * room / 100)
	step := roundStep(labelled)
	stepsPerLabel := int(math.Ceil(float64(labelled) / float64(step)))
	year, month, day := t.from.Date()
	for i := 0; ; i++ {
		at := time.Date(year, month, day, 0, i*int(step.Minutes()), 0, 0, t.from.Location())
		if !at.Before(t.to) {
			return ticks
		}
		if !at.After(t.from) {
			continue
		}
		tick := bar{At: t.place(at), Kind: "hour", Title: t.moment(at)}
		label := at.Format("15:04")
		if label == "00:00" {
			tick.Kind, label = "day", at.Format("Mon 2")
		}
		// The axis begins with the word "now".
		if i%stepsPerLabel == 0 && tick.At >= room && tick.At < 100-room/2 {
			tick.Label = label
		}
		ticks = append(ticks, tick)
	}
}

// roundStep returns the shortest round step of at least some length, or a day. Each divides a day, so that every midnight is a tick.
func roundStep(least time.Duration) time.Duration {
	for _, step := range []time.Duration{5 * time.Minute, 15 * time.Minute, time.Hour, 2 * time.Hour, 6 * time.Hour, 12 * time.Hour} {
		if step >= least {
			return step
		}
	}
	return 24 * time.Hour
}
