package tables

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/internal/words"
)

// mostOutages is how many may lie ahead.
const mostOutages = 500

// Outage is a time in which a table is down, whatever its hours say.
type Outage struct {
	Table string `json:"Table"`
	calendar.Span
}

func (o Outage) holds(table string, at time.Time) bool {
	return o.Table == table && !o.From.After(at) && o.Until.After(at)
}

// Outages returns those that have not ended, the soonest first.
func (f *Floor) Outages() []Outage {
	return slices.DeleteFunc(slices.Clone(f.record.Outages), func(o Outage) bool { return !o.Until.After(f.journal.Now) })
}

// Down returns the outage that a table is in, if any.
func (f *Floor) Down(table string) (outage Outage, down bool) {
	for _, o := range f.record.Outages {
		if o.holds(table, f.journal.Now) {
			return o, true
		}
	}
	return Outage{}, false
}

// AddOutage takes on an outage, in place of any of its table's that it overlaps. Without a From, it begins now.
func (f *Floor) AddOutage(outage Outage, who string) (Outage, error) {
	outage.From = calendar.Later(outage.From, f.journal.Now)
	switch {
	case !slices.Contains(f.settings.Tables, outage.Table):
		return outage, f.unknownTable(outage.Table)
	case !outage.Until.After(outage.From):
		return outage, errors.New("an outage must end after it begins, and not in the past")
	case len(f.Outages()) >= mostOutages:
		return outage, fmt.Errorf("no more than %d outages may lie ahead", mostOutages)
	}
	others := slices.DeleteFunc(f.Outages(), func(o Outage) bool { return o.Table == outage.Table && o.Overlaps(outage.Span) })
	f.setOutages(append(others, outage))
	f.journal.Log(journal.Cutting, who, "table %s is down from %s %s", outage.Table, words.Moment(outage.From, f.settings.Shifts.Location), f.UntilText(outage.Until))
	return outage, nil
}

// UntilText writes the end of an outage.
func (f *Floor) UntilText(end calendar.When) string {
	if end.Never() {
		return "until further notice"
	}
	return "until " + words.Moment(end.Time(), f.settings.Shifts.Location)
}

// EndOutage drops the outage that a table is in at some time, if there is one. The zero time is now.
func (f *Floor) EndOutage(table string, at time.Time, who string) error {
	if !slices.Contains(f.settings.Tables, table) {
		return f.unknownTable(table)
	}
	at = calendar.Later(at, f.journal.Now)
	outages := f.Outages()
	if i := slices.IndexFunc(outages, func(o Outage) bool { return o.holds(table, at) }); i >= 0 {
		f.journal.Log(journal.Cutting, who, "table %s: its outage from %s is called off", table, words.Moment(outages[i].From, f.settings.Shifts.Location))
		f.setOutages(slices.Delete(outages, i, i+1))
	}
	return nil
}

func (f *Floor) unknownTable(name string) error {
	return fmt.Errorf("table %.60q is %w: name one of %q", name, plant.ErrUnknown, f.settings.Tables)
}

func (f *Floor) setOutages(outages []Outage) {
	slices.SortStableFunc(outages, func(a, b Outage) int { return a.From.Compare(b.From) })
	f.record.Outages = outages
	f.RenewHours()
	f.journal.Happened(journal.Happening{What: journal.TableCameOrWent})
}

// RenewHours writes out each table's hours from now on. Once a shift is often enough.
func (f *Floor) RenewHours() {
	f.hours = map[string]calendar.Timetable{}
	for _, name := range f.settings.Tables {
		f.hours[name] = f.settings.Table(name).Week.Timetable(f.journal.Now, f.settings.Shifts.Location, f.settings.Shifts.Holidays)
	}
	for _, outage := range f.record.Outages {
		f.hours[outage.Table] = f.hours[outage.Table].Without(outage.Span)
	}
}

// FollowOutages gives the other tables the whole sheets that one had started when it went down.
func (f *Floor) FollowOutages() Outcome {
	for _, name := range f.settings.Tables {
		t := f.tables[name]
		outage, down := f.Down(name)
		if down && f.whole(t) > 0 && !f.record.Stints[name].Since.After(outage.From) {
			f.journal.Log(journal.Cutting, journal.Daemon, "table %s is down: %s of pattern %s went back", name, words.Counted(f.whole(t), "started sheet"), t.Batch.ID)
			f.takeBack(t, f.whole(t))
		}
	}
	return f.takeOutcome()
}
