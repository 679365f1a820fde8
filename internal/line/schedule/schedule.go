// Package schedule runs a line to the clock. Plan says what each table cuts and in which
// order, Release which blanks the PLC is asked for now, and Foresee when each order ends
// and what it waits for. All three are functions of their arguments alone.
//
// Limits and deadlines come first, and waste is least within them. No horizon is a
// length of time: each follows from the paces, the racks and the orders.
package schedule

import (
	"math"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/plant"
	"linectl/planner"
)

// Order is panes that are neither cut nor started. A zero time means none.
type Order struct {
	glass.Order
	Deadline time.Time
	Aim      time.Time // when to have it done, so as to have something in hand
	Patient  time.Time // until when it may wait for better partners
}

// Table is a cutting table that is at work.
type Table struct {
	Name  string
	Batch cutter.Pattern // what it has started and not yet cut
	Open  []string       // the orders that have a place at it
	Next  cutter.Pattern // what its cutter is shown first
}

// Turn is some sheets of one pattern, in their place in the schedule.
type Turn struct {
	cutter.Pattern
	Table string    // "" for any
	From  time.Time // if not zero, it waits until then for a better partner
	// Loose says that it is far off, and was given no place at a table.
	Loose bool
}

// cutIn returns the square metres that a table cuts in some time. At an unknown pace, any time is enough.
func cutIn(p plant.Pace, span time.Duration) float64 {
	return output(float64(p), span.Hours())
}

func output(rate, span float64) float64 {
	switch {
	case span <= 0:
		return 0
	case rate == 0:
		return math.Inf(1)
	}
	return rate * span
}

// Supply is when the line can make one glass.
type Supply struct {
	Ribbon  planner.Ribbon
	Speed   plant.Speed
	On      bool      // it is on the ribbon now
	Until   time.Time // if On, when it leaves; zero for never
	Returns time.Time // when it is back after that; zero if unknown
}

// Metres returns the length of ribbon that some blanks take.
func (s Supply) Metres(blank glass.Size, count int) float64 {
	return plant.Metres(s.Ribbon, blank, count)
}

// between returns the metres that can be made from now until some time.
func (s Supply) between(now, end time.Time) (metres float64) {
	if s.On {
		metres = output(float64(s.Speed), Soonest(s.Until, end).Sub(now).Minutes())
	}
	if !s.Returns.IsZero() {
		metres += output(float64(s.Speed), end.Sub(Latest(now, s.Returns)).Minutes())
	}
	return metres
}

// when returns the time by which some metres are made; zero if they wait for a campaign without a date.
func (s Supply) when(now time.Time, metres float64) time.Time {
	if s.On {
		end := now.Add(s.Speed.Time(metres))
		if s.Until.IsZero() || !end.After(s.Until) {
			return end
		}
		metres -= s.between(now, s.Until)
	}
	if s.Returns.IsZero() {
		return time.Time{}
	}
	return Latest(now, s.Returns).Add(s.Speed.Time(metres))
}

// Compare orders two times, with the zero time last.
func Compare(a, b time.Time) int {
	if a.IsZero() || b.IsZero() {
		return b.Compare(a)
	}
	return a.Compare(b)
}

// Soonest returns the earlier of two times, where the zero time is never.
func Soonest(a, b time.Time) time.Time {
	if Compare(b, a) < 0 {
		return b
	}
	return a
}

// Latest returns the later of two times.
func Latest(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

func blankArea(p cutter.Pattern) float64 { return p.Blank.Area().SquareMetres() * float64(p.Count) }
