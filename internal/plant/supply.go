package plant

import (
	"math"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/planner"
)

// Supply is the ribbon in time, for one glass. At an unknown speed, making blanks takes none.
type Supply struct {
	Ribbon    planner.Ribbon
	Speed     Speed
	Campaigns calendar.Timetable
}

// Work returns how long the line takes for some blanks.
func (s Supply) Work(blank glass.Size, count int) time.Duration {
	return s.Speed.Time(Metres(s.Ribbon, blank, count))
}

// Finish returns when the line has made some blanks, if it may begin at a time.
func (s Supply) Finish(from time.Time, blank glass.Size, count int) calendar.When {
	return s.Campaigns.After(from, s.Work(blank, count))
}

// Blanks returns how many blanks of a size the line can make between two times.
func (s Supply) Blanks(from, to time.Time, blank glass.Size) int {
	minutes := s.Campaigns.Between(from, to).Minutes()
	if s.Speed == 0 && minutes > 0 {
		return glass.Unlimited
	}
	return int(math.Min(minutes*float64(s.Speed)/Metres(s.Ribbon, blank, 1), glass.Unlimited))
}

// Row returns how many blanks of a size are made side by side.
func (s Supply) Row(blank glass.Size) int { return s.Ribbon.LanesFor(blank.Width) }
