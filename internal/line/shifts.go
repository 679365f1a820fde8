package line

import (
	"time"

	"linectl/internal/calendar"
	"linectl/internal/line/journal"
	"linectl/store"
)

const (
	// wrongClock is how far the clock must be set back to end a shift. A smaller step
	// repeats no shift change; after a larger one, waiting would hold the shift open for days.
	wrongClock = 24 * time.Hour
	// searchMargin is the time to spare between the longer searches and the change.
	searchMargin = time.Minute
)

// Advance moves the line's clock to now, through a shift change if one is due.
func (s *State) Advance(now time.Time) {
	before := s.Now
	s.Now = now
	if s.Shift.ID == 0 || s.shiftIsOver() {
		s.changeShift()
	}
	search := s.Settings.Shifts.Search
	ahead := s.Shift.Ends.Add(-search*time.Duration(len(s.Glass)) - searchMargin)
	if search > 0 && before.Before(ahead) && !now.Before(ahead) {
		s.Happened(journal.Happening{What: journal.ShiftEnding})
	}
}

func (s *State) shiftIsOver() bool {
	return !s.Now.Before(s.Shift.Ends) || s.Now.Before(s.Shift.Began.Add(-wrongClock))
}

func (s *State) changeShift() {
	began, ends := s.Settings.Shifts.Around(s.Now)
	if s.Shift.ID != 0 {
		s.scrapAged()
		s.followTables(s.Tables.Relieve())
		s.closeHandover()
		for _, g := range s.Glasses() {
			g.ChangeShift()
		}
		if !s.Now.Before(s.Shift.Ends) { // It may have ended by other times than today's.
			began = calendar.Later(began, s.Shift.Ends)
		}
	}
	s.Shift = store.Shift{ID: s.NextID(), Began: began, Ends: ends}
	s.Ledger.Begin(s.Shift.ID)
	s.Tables.RenewHours()
	s.saveShift()
}

func (s *State) saveShift() { s.change.Shifts = append(s.change.Shifts, s.Shift) }

// ComingShifts returns this shift and those after it, so many in all.
func (s *State) ComingShifts(count int) []store.Shift {
	shifts := []store.Shift{s.Shift}
	for len(shifts) < count {
		began, ends := s.Settings.Shifts.Around(shifts[len(shifts)-1].Ends)
		shifts = append(shifts, store.Shift{Began: began, Ends: ends})
	}
	return shifts
}

// ShiftName writes when a shift ran, in the plant's time.
func (s *State) ShiftName(shift store.Shift) string {
	return s.Settings.Shifts.Name(shift.Began, shift.Ends)
}
