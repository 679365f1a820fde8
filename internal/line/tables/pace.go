package tables

import (
	"cmp"
	"time"

	"linectl/internal/plant"
)

// Stint is a table's work on the sheets of its batch that are not yet reported.
type Stint struct {
	Since     time.Time `json:"Since"`
	SettingUp bool      `json:"SettingUp,omitzero"` // it began with a change of pattern
}

// Stint returns a table's work on the sheets that it has started.
func (f *Floor) Stint(table string) Stint {
	stint := f.record.Stints[table]
	if stint.Since.IsZero() || stint.Since.After(f.journal.Now) {
		stint.Since = f.journal.Now
	}
	return stint
}

// Pace returns that of a table with none of its own: as configured, or else as measured at all of them.
func (f *Floor) Pace() plant.Pace { return cmp.Or(f.settings.TablePace, paceOf(f.record.TablePace)) }

func paceOf(gauge plant.Gauge) plant.Pace { return plant.Pace(gauge.Per(time.Hour)) }

// Timed returns a table with its hours and the best pace that is known. Until it has been measured,
// it is taken to be like the others.
func (f *Floor) Timed(name string) plant.Table {
	t := plant.Table{TableSettings: f.settings.Table(name), Hours: f.hours[name]}
	t.Pace = cmp.Or(t.Pace, paceOf(f.record.Paces[name]), f.Pace(), f.meanGivenPace())
	return t
}

func (f *Floor) meanGivenPace() plant.Pace {
	var sum, given plant.Pace
	for _, name := range f.settings.Tables {
		if pace := f.settings.Table(name).Pace; pace > 0 {
			sum += pace
			given++
		}
	}
	return sum / max(given, 1)
}

// timeTable measures the pace by some sheets that a table has cut. Waits, closed hours and the set-up
// are left out, and so is work outside its hours, of which nobody knows how long it took.
func (f *Floor) timeTable(t Table, sheets int) {
	w, hours, now := f.attendance[t.Name], f.hours[t.Name], f.journal.Now
	took := hours.Between(w.busy, now)
	if f.record.Stints[t.Name].SettingUp {
		took -= f.settings.Table(t.Name).SetUp
	}
	if !w.busy.IsZero() && !w.busy.After(now) && hours.IsOpen(w.busy) && hours.IsOpen(now) {
		area := float64(plant.AreaOf(t.Batch.Blank, sheets))
		f.record.TablePace = f.record.TablePace.Noting(area, took, f.journal.ShiftLength())
		f.record.Paces[t.Name] = f.record.Paces[t.Name].Noting(area, took, f.journal.ShiftLength())
	}
	w.busy = now
	f.attendance[t.Name] = w
	f.record.Stints[t.Name] = Stint{Since: now}
}
