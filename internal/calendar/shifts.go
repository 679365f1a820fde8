package calendar

import "time"

// Shifts says when the crews change.
type Shifts struct {
	Location *time.Location
	Starts   []time.Time // times of day, ascending
}

// Around returns the shift changes on either side of now. They follow the
// wall clock, so a night shift is an hour shorter or longer when the clocks change.
func (c Shifts) Around(now time.Time) (began, ends time.Time) {
	year, month, today := now.In(c.Location).Date()
	for day := today - 2; day <= today+2; day++ {
		for _, start := range c.Starts {
			change := time.Date(year, month, day, start.Hour(), start.Minute(), 0, 0, c.Location)
			if !change.After(now) && change.After(began) {
				began = change
			} else if change.After(now) && (ends.IsZero() || change.Before(ends)) {
				ends = change
			}
		}
	}
	return began, ends
}

// Name writes when a shift ran, in the plant's time.
func (c Shifts) Name(began, ends time.Time) string {
	return began.In(c.Location).Format("Mon 2006-01-02 15:04") + "–" + ends.In(c.Location).Format("15:04")
}
