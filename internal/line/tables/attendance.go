package tables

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

// Pace returns one table's pace, as configured or else as measured.
func (f *Floor) Pace() plant.Pace {
	return cmp.Or(f.settings.TablePace, plant.Pace(f.record.TablePace.Per(time.Hour)))
}

// attendance is what is known of a table's presence. It is not stored.
type attendance struct {
	acted  time.Time // or last had nothing to do
	busy   time.Time // since when it has worked on sheets that are not yet reported
	missed int       // sheets that the others have cut since it acted
	away   bool
}

// Away reports whether a table stands idle while the others work. It is given no turns.
func (f *Floor) Away(table string) bool {
	return f.attendance[table].away && slices.ContainsFunc(f.settings.Tables, func(other string) bool { return !f.attendance[other].away })
}

// noteAction notes that somebody is at a table.
func (f *Floor) noteAction(table string) {
	w := f.attendance[table]
	if w.away {
		f.journal.Log(journal.Cutting, journal.Daemon, "table %s is at work again", table)
		f.journal.Happened(journal.Happening{What: journal.TableCameOrWent})
	}
	f.attendance[table] = attendance{acted: f.journal.Now, busy: cmp.Or(w.busy, f.journal.Now)}
	f.journal.Happened(journal.Happening{What: journal.TableActed})
}

// timeTable notes sheets that a table has cut, and that the others have not.
func (f *Floor) timeTable(t Table, sheets int, work Work) {
	w := f.attendance[t.Name]
	f.record.TablePace = f.record.TablePace.Noting(t.Batch.Blank.Area().SquareMetres()*float64(sheets), f.journal.Now.Sub(w.busy), f.journal.ShiftLength())
	w.busy = f.journal.Now
	f.attendance[t.Name] = w
	for _, name := range f.settings.Tables {
		if name != t.Name && !f.Away(name) {
			f.miss(f.tables[name], sheets, work)
		}
	}
}

func (f *Floor) miss(t Table, sheets int, work Work) {
	if t.Left() == 0 && (!work.HasTurn[t.Name] || f.ledger.Stocked() == 0) {
		f.attendance[t.Name] = attendance{acted: f.journal.Now}
		return
	}
	w := f.attendance[t.Name]
	w.missed += sheets
	inHand := f.Pace().Time(t.Batch.Blank.Area().SquareMetres() * float64(t.Left()))
	w.away = w.missed >= (awaySheets+t.Left())*(len(f.tables)-1) || f.journal.Now.Sub(w.acted) > inHand+f.journal.ShiftLength()/awayShare
	f.attendance[t.Name] = w
	if w.away && f.settings.Scheduled() {
		f.journal.Log(journal.Cutting, journal.Daemon, "table %s stands idle, so its turns go to the others", t.Name)
		f.journal.Happened(journal.Happening{What: journal.TableCameOrWent})
	}
}

// noteIdleness stops the clock of each table that has nothing to cut.
func (f *Floor) noteIdleness() {
	for name, w := range f.attendance {
		if !w.busy.IsZero() && f.tables[name].Left() == 0 && f.ledger.Stocked() == 0 {
			w.busy = time.Time{}
			f.attendance[name] = w
		}
	}
}

// Relieve takes back what a table has started and left for a whole shift in which
// another has worked, but for the sheet in hand.
func (f *Floor) Relieve() Outcome {
	worked := func(name string) bool { return f.attendance[name].acted.After(f.journal.Shift.Began) }
	for _, name := range f.settings.Tables {
		t := f.tables[name]
		if !f.settings.Scheduled() || t.Left() < 2 || worked(name) || f.ledger.Figures().Sheets() == 0 {
			continue
		}
		f.journal.Log(journal.Cutting, journal.Daemon, "table %s stood idle for a shift: %s of pattern %s went back", name, words.Counted(t.Left()-1, "started sheet"), t.Batch.ID)
		atTable{f, &t, journal.Daemon}.withdraw(t.Left() - 1)
		t.Version++
		f.saveSteps(t)
		f.attendance[name] = attendance{away: true}
		f.journal.Happened(journal.Happening{What: journal.TableCameOrWent})
	}
	return f.takeOutcome()
}
