package line

import (
	"cmp"
	"slices"
	"time"

	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/internal/words"
)

const (
	// A table is away once each of the others has cut so many sheets without it, or after
	// this share of a shift, as a divisor.
	awaySheets, awayShare = 100, 4
)

// TablePace returns one table's pace, as configured or else as measured.
func (s *State) TablePace() plant.Pace {
	return cmp.Or(s.Settings.TablePace, plant.Pace(s.floor.TablePace.Per(time.Hour)))
}

// watch is what is known of a table's presence. It is not stored.
type watch struct {
	acted  time.Time // or last had nothing to do
	busy   time.Time // since when it has worked on sheets that are not yet reported
	missed int       // sheets that the others have cut since it acted
	away   bool
}

// Away reports whether a table stands idle while the others work. It is given no turns.
func (s *State) Away(table string) bool {
	return s.watches[table].away && slices.ContainsFunc(s.Settings.Tables, func(other string) bool { return !s.watches[other].away })
}

// noteAction notes that somebody is at a table.
func (s *State) noteAction(table string) {
	w := s.watches[table]
	if w.away {
		s.Log(journal.Cutting, journal.Daemon, "table %s is at work again", table)
		s.Happened(journal.Happening{What: journal.TableCameOrWent})
	}
	s.watches[table] = watch{acted: s.Now, busy: cmp.Or(w.busy, s.Now)}
	s.Happened(journal.Happening{What: journal.TableActed})
}

// timeTable notes sheets that a table has cut, and that the others have not.
func (s *State) timeTable(t Table, sheets int) {
	w := s.watches[t.Name]
	s.floor.TablePace = s.floor.TablePace.Noting(t.Batch.Blank.Area().SquareMetres()*float64(sheets), s.Now.Sub(w.busy), s.ShiftLength())
	w.busy = s.Now
	s.watches[t.Name] = w
	for _, name := range s.Settings.Tables {
		if name != t.Name && !s.Away(name) {
			s.miss(s.Tables[name], sheets)
		}
	}
}

func (s *State) miss(t Table, sheets int) {
	if t.Left() == 0 && !s.hasTurn(t.Name) {
		s.watches[t.Name] = watch{acted: s.Now}
		return
	}
	w := s.watches[t.Name]
	w.missed += sheets
	inHand := s.TablePace().Time(t.Batch.Blank.Area().SquareMetres() * float64(t.Left()))
	w.away = w.missed >= (awaySheets+t.Left())*(len(s.Tables)-1) || s.Now.Sub(w.acted) > inHand+s.ShiftLength()/awayShare
	s.watches[t.Name] = w
	if w.away && s.Settings.Scheduled() {
		s.Log(journal.Cutting, journal.Daemon, "table %s stands idle, so its turns go to the others", t.Name)
		s.Happened(journal.Happening{What: journal.TableCameOrWent})
	}
}

// noteIdleness stops the clock of each table that has nothing to cut.
func (s *State) noteIdleness() {
	for name, w := range s.watches {
		if !w.busy.IsZero() && s.Tables[name].Left() == 0 && s.Stocked() == 0 {
			w.busy = time.Time{}
			s.watches[name] = w
		}
	}
}

// relieveTables takes back what a table has started and left for a whole shift in which
// another has worked, but for the sheet in hand.
func (s *State) relieveTables() {
	worked := func(name string) bool { return s.watches[name].acted.After(s.Shift.Began) }
	for _, name := range s.Settings.Tables {
		t := s.Tables[name]
		if !s.Settings.Scheduled() || t.Left() < 2 || worked(name) || s.Ledger.Figures().Sheets() == 0 {
			continue
		}
		s.Log(journal.Cutting, journal.Daemon, "table %s stood idle for a shift: %s of pattern %s went back", name, words.Counted(t.Left()-1, "started sheet"), t.Batch.ID)
		bench{s, &t, journal.Daemon}.withdraw(t.Left() - 1)
		t.Version++
		s.saveSteps(t)
		s.watches[name] = watch{away: true}
		s.Happened(journal.Happening{What: journal.TableCameOrWent})
	}
}
