package tables

import (
	"slices"
	"time"

	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/internal/words"
)

// A table is idle once each of the others has cut so many sheets without it, or after this share
// of a shift, as a divisor. The sheets are many, since cutters report whole batches, and at different times.
const idleSheets, idleShare = 300, 4

// Absence is why nobody is taken to be at a table; "" if somebody is.
type Absence string

// The absences.
const (
	SaidAway Absence = "away" // its cutter has said so
	Idle     Absence = "idle" // it has had work, and has done none
)

// attendance is what is known of a table's presence. It is not stored.
type attendance struct {
	acted   time.Time // or last had nothing to do
	busy    time.Time // since when it has worked on sheets that are not yet reported; zero after a wait
	missed  int       // sheets that the others have cut since it acted
	hasWork bool      // as Watch was last told
}

// Absence returns why nobody is taken to be at a table.
func (f *Floor) Absence(table string) Absence { return f.record.Absent[table] }

// Away reports a table that is given no work. One that is only idle keeps its work unless another can have it.
func (f *Floor) Away(table string) bool {
	present := func(other string) bool { return f.Absence(other) == "" }
	return f.Absence(table) == SaidAway || f.Absence(table) == Idle && slices.ContainsFunc(f.settings.Tables, present)
}

func (f *Floor) setAbsence(table string, absence Absence) {
	if f.Absence(table) == absence {
		return
	}
	f.record.Absent[table] = absence
	if absence == "" {
		delete(f.record.Absent, table)
	}
	f.journal.Happened(journal.Happening{What: journal.TableCameOrWent})
}

// noteAction notes that somebody is at a table.
func (f *Floor) noteAction(table, who string) {
	if f.Absence(table) != "" {
		f.journal.Log(journal.Cutting, who, "table %s is at work again", table)
		f.setAbsence(table, "")
	}
	w := f.attendance[table]
	w.acted, w.missed = f.journal.Now, 0
	if w.busy.IsZero() {
		w.busy = f.journal.Now
	}
	f.attendance[table] = w
}

// leave is a cutter's "I am away". The sheets that are still whole go to the other tables.
func (a atTable) leave() {
	if sheets := a.whole(*a.table); sheets > 0 {
		a.log(journal.Cutting, "put back %d of pattern %s", sheets, a.table.Batch.ID)
		a.withdraw(sheets)
	}
	a.journal.Log(journal.Cutting, a.who, "table %s: its cutter is away", a.table.Name)
	a.setAbsence(a.table.Name, SaidAway)
	a.attendance[a.table.Name] = attendance{acted: a.journal.Now}
}

// whole returns the sheets of a table's batch that are not known to be cut into, or to have a flaw.
func (f *Floor) whole(t Table) int {
	if t.Left() > 0 && (t.Cut > 0 || len(f.Flaws(t.Name)) > 0 || len(inHand(t.Undo)) > 0) {
		return t.Left() - 1
	}
	return t.Left()
}

// Watch is told which tables have work ready, whenever that may have changed and once in a while.
// It finds those that stand idle. Neither a wait for work nor a closed hour counts against a table.
func (f *Floor) Watch(ready func(table string) bool) {
	for _, name := range f.settings.Tables {
		w := f.attendance[name]
		hadWork := w.hasWork
		w.hasWork = f.tables[name].Left() > 0 || ready(name)
		if !w.hasWork {
			w.busy, w.missed = time.Time{}, 0
		}
		if !w.hasWork || !hadWork {
			w.acted = f.journal.Now
		}
		f.attendance[name] = w
		if f.Absence(name) == "" && f.seemsIdle(name) {
			f.journal.Log(journal.Cutting, journal.Daemon, "table %s stands idle, so its work goes to the others", name)
			f.setAbsence(name, Idle)
		}
	}
}

func (f *Floor) seemsIdle(name string) bool {
	t, w, timed := f.tables[name], f.attendance[name], f.Timed(name)
	inHand := timed.Work(plant.AreaOf(t.Batch.Blank, t.Left()), f.record.Stints[name].SettingUp)
	others := 0
	for _, other := range f.settings.Tables {
		if other != name && f.Absence(other) != SaidAway && f.hours[other].IsOpen(f.journal.Now) {
			others++
		}
	}
	outrun := w.missed >= (idleSheets+t.Left())*max(others, 1)
	return outrun || timed.Hours.Between(w.acted, f.journal.Now) > inHand+f.journal.ShiftLength()/idleShare
}

// noteMissed notes sheets that one table has cut, and that the others have not. For a table with a batch
// in hand, they count as the sheets of that which it could have cut in the same time since it began.
func (f *Floor) noteMissed(table Table, sheets int) {
	took := f.Timed(table.Name).Work(plant.AreaOf(table.Batch.Blank, sheets), false)
	for name, w := range f.attendance {
		if name == table.Name || !w.hasWork || !f.hours[name].IsOpen(f.journal.Now) {
			continue
		}
		missed := sheets
		if each := f.Timed(name).Work(plant.AreaOf(f.tables[name].Batch.Blank, 1), false); f.tables[name].Left() > 0 && each > 0 && took > 0 {
			earlier := max(w.acted.Sub(f.record.Stints[table.Name].Since), 0)
			missed = int((max(took-earlier, 0) + each/2) / each)
		}
		w.missed += missed
		f.attendance[name] = w
	}
}

// Relieve takes back what a table has started and left for a whole shift in which it was open and
// another has worked, but for the sheet in hand.
func (f *Floor) Relieve() Outcome {
	shift := f.journal.Shift
	for _, name := range f.settings.Tables {
		t := f.tables[name]
		neglected := !f.record.Stints[name].Since.After(shift.Began) && f.hours[name].Between(shift.Began, shift.Ends) == f.journal.ShiftLength()
		if !f.settings.Scheduled() || t.Left() < 2 || !neglected || f.Absence(name) == "" || f.ledger.Figures().Sheets() == 0 {
			continue
		}
		f.journal.Log(journal.Cutting, journal.Daemon, "table %s stood idle for a shift: %s of pattern %s went back", name, words.Counted(t.Left()-1, "started sheet"), t.Batch.ID)
		f.takeBack(t, t.Left()-1)
	}
	return f.takeOutcome()
}

// takeBack returns some started sheets to the queue, without a cutter.
func (f *Floor) takeBack(t Table, sheets int) {
	atTable{f, &t, journal.Daemon}.withdraw(sheets)
	t.Version++
	f.saveSteps(t)
	f.followPlaces(t)
}
