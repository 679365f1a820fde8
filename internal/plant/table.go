package plant

import (
	"cmp"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
)

// TableSettings is a cutting table as it is configured.
type TableSettings struct {
	Name    string
	Pace    Pace          // 0 to measure it
	SetUp   time.Duration // lost at each change of pattern
	Largest glass.Size    // blank, either way round; zero for any
	Week    calendar.Week
}

// Table returns the settings of a table that the line names.
func (c *Settings) Table(name string) TableSettings {
	t := c.UnlikeTables[name]
	t.Name = name
	t.Pace = cmp.Or(t.Pace, c.TablePace)
	return t
}

// Takes reports whether a blank fits on the table.
func (t TableSettings) Takes(blank glass.Size) bool {
	within := func(size glass.Size) bool { return size.Width <= t.Largest.Width && size.Length <= t.Largest.Length }
	return t.Largest == glass.Size{} || within(blank) || within(blank.Turned())
}

// LargestCut returns the largest blank that the line can make and some table takes.
func (c *Settings) LargestCut() (largest glass.Size) {
	for _, name := range c.Tables {
		t := c.Table(name)
		if t.Takes(c.Line.Max) {
			return c.Line.Max
		}
		for _, top := range []glass.Size{t.Largest, t.Largest.Turned()} {
			size := glass.Size{Width: min(top.Width, c.Line.Max.Width), Length: min(top.Length, c.Line.Max.Length)}
			if c.Line.Cuts(size) && cmp.Or(size.Area().Compare(largest.Area()), cmp.Compare(size.Width, largest.Width)) > 0 {
				largest = size
			}
		}
	}
	return cmp.Or(largest, c.Line.Max)
}

// Table is a cutting table in time. At an unknown pace, cutting takes none.
type Table struct {
	TableSettings
	Hours calendar.Timetable // its week, less holidays and outages
}

// Work returns the working time for some blanks, with or without a change of pattern.
func (t Table) Work(blanks Area, change bool) time.Duration {
	work := t.Pace.Time(float64(blanks))
	if change {
		work += t.SetUp
	}
	return work
}

// Finish returns when the table has cut some blanks, if it may begin at a time.
func (t Table) Finish(from time.Time, blanks Area, change bool) calendar.When {
	return t.Hours.After(from, t.Work(blanks, change))
}

// Output returns the blanks that the table can cut between two times.
func (t Table) Output(from, to time.Time) Area {
	return Area(float64(t.Pace) * t.Hours.Between(from, to).Hours())
}

// SheetsBeforeClosing returns how many blanks the table can still cut, so as to leave none started when it
// closes. Where that has no answer, or one blank takes all of its hours, it sets no limit.
func (t Table) SheetsBeforeClosing(now time.Time, blank glass.Size, change bool) int {
	if t.Pace == 0 || !t.Hours.IsOpen(now) {
		return glass.Unlimited
	}
	span, one := t.Hours.Since(now)[0], t.Work(AreaOf(blank, 1), true)
	if span.Until.Never() || span.Until.Before(span.From.Add(one)) {
		return glass.Unlimited
	}
	left := span.Until.Time().Sub(now) - t.Work(0, change)
	return max(int(left/max(t.Work(AreaOf(blank, 1), false), 1)), 0)
}
