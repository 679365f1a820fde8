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
	Pack      int // see GlassSettings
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

// Lot returns the fewest blanks of a size that are whole packs and whole rows. Without packs it is 1.
func (s Supply) Lot(blank glass.Size) int {
	lot := max(s.Pack, 1)
	for s.Pack > 1 && lot%s.Row(blank) != 0 {
		lot += s.Pack
	}
	return lot
}

// Step returns how many blanks of a size reach the racks together, at the most.
func (s Supply) Step(blank glass.Size) int { return max(s.Lot(blank), s.Row(blank)) }

// InLots rounds some blanks up to whole lots.
func (s Supply) InLots(blank glass.Size, count int) int {
	lot := s.Lot(blank)
	return (count + lot - 1) / lot * lot
}
