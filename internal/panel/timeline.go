package panel

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/report"
	"linectl/internal/schedule"
	"linectl/internal/words"
	"linectl/store"
)

// timeline is the coming shifts. Places on it are percentages of its length.
type timeline struct {
	state    *line.State
	from, to time.Time
	spells   []schedule.Spell

	Paced  bool
	Sizes  []glass.Size // a bar names its size by its place here, from 1
	Ticks  []tick
	Lanes  []lane
	Dues   []dueMark
	Shifts []shiftRow
}

type tick struct {
	At     float64
	Label  string
	Change bool // of shift
}

// lane is the line, or a table.
type lane struct {
	Table string
	Bars  []bar
}

type bar struct {
	At, Width float64
	Size      int
	Title     string

	sheets int
	orders []string
}

// dueMark is the orders that fall due at about one time.
type dueMark struct {
	At     float64
	Orders []string
	Late   bool
}

// shiftRow is the same in words.
type shiftRow struct {
	Name  string
	Makes []string
	Cuts  []string // by table
	Due   []orderRow
	More  int // orders that are due
}

func (s *server) schedulePage(c *call) error {
	const usual, most, drawn = 3, 21, 12
	count, _ := strconv.Atoi(c.query("shifts"))
	count = min(max(cmp.Or(count, usual), 1), most)
	data := struct {
		timeline
		Count    int
		Choices  []int
		Patterns map[string][]report.Drawing // by glass
	}{timelineOf(c.state, c.state.ComingShifts(count)), count, []int{1, usual, 9, most}, map[string][]report.Drawing{}}
	for _, g := range c.state.Glasses() {
		for _, queued := range g.Queue[:min(len(g.Queue), drawn)] {
			data.Patterns[g.Name] = append(data.Patterns[g.Name], s.drawing(c.state, queued, "", cardFont))
		}
	}
	return render(s, c, "schedule", data)
}

func timelineOf(s *line.State, shifts []store.Shift) timeline {
	t := timeline{state: s, from: s.Now, to: shifts[len(shifts)-1].Ends, spells: s.Outlook.Timeline(), Paced: s.Tables.Timed(s.Settings.Tables[0]).Pace > 0}
	t.spells = slices.DeleteFunc(t.spells, func(spell schedule.Spell) bool { return !spell.From.Before(t.to) })
	orders := s.Orders.Sorted()
	// Empty shifts at the end would only squeeze the others.
	busy := t.from.Add(time.Hour)
	for _, spell := range t.spells {
		busy = calendar.Later(busy, spell.To)
		if !slices.Contains(t.Sizes, spell.Blank) {
			t.Sizes = append(t.Sizes, spell.Blank)
		}
	}
	for _, order := range orders {
		if deadline := s.Orders.Deadline(order.Order).Time(); deadline.Before(t.to) {
			busy = calendar.Later(busy, deadline)
		}
	}
	t.to = calendar.Earlier(t.to, busy.Truncate(time.Hour).Add(time.Hour))
	slices.SortFunc(t.Sizes, glass.Size.Compare)
	for _, table := range slices.Concat([]string{""}, s.Settings.Tables) {
		t.Lanes = append(t.Lanes, lane{table, t.bars(table)})
	}
	t.Ticks = t.ticks(shifts)
	t.Dues = t.dues(orders)
	for _, shift := range shifts {
		if shift.Began.Before(t.to) {
			t.Shifts = append(t.Shifts, t.row(shift, orders))
		}
	}
	return t
}

func (t timeline) place(at time.Time) float64 {
	return min(max(100*float64(at.Sub(t.from))/float64(t.to.Sub(t.from)), 0), 100)
}

// bars joins the spells of one size that follow each other.
func (t timeline) bars(table string) (bars []bar) {
	const unseen = 0.3
	for _, spell := range t.spells {
		if spell.Table != table {
			continue
		}
		size, at := slices.Index(t.Sizes, spell.Blank)+1, t.place(spell.From)
		if last := len(bars) - 1; last < 0 || bars[last].Size != size || at > bars[last].At+bars[last].Width+unseen {
			bars = append(bars, bar{At: at, Size: size})
		}
		b := &bars[len(bars)-1]
		b.Width = max(t.place(spell.To)-b.At, b.Width)
		b.sheets += spell.Count
		b.orders = withOrders(b.orders, spell)
	}
	for i, b := range bars {
		bars[i].Title = fmt.Sprintf("%s of %s, for %s", words.Count(b.sheets), t.Sizes[b.Size-1].Text(t.state.Settings.Unit), firstOf(b.orders))
	}
	return bars
}

func withOrders(ids []string, spell schedule.Spell) []string {
	for _, pane := range spell.Panes {
		if !slices.Contains(ids, pane.Order) {
			ids = append(ids, pane.Order)
		}
	}
	return ids
}

// mostNamed is how many orders a cell names.
const mostNamed = 5

func firstOf(ids []string) string {
	if more := len(ids) - mostNamed; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(ids[:mostNamed], ", "), more)
	}
	return strings.Join(ids, ", ")
}

// ticks marks each change of shift, and labels as many of those, or of the hours, as have room.
func (t timeline) ticks(shifts []store.Shift) (ticks []tick) {
	const room = 8 // for a label
	zone := t.state.Settings.Shifts.Location
	labelled := []float64{0, 100}
	label := func(at time.Time, layout string) string {
		if slices.ContainsFunc(labelled, func(other float64) bool { return math.Abs(other-t.place(at)) < room }) {
			return ""
		}
		labelled = append(labelled, t.place(at))
		return at.In(zone).Format(layout)
	}
	for _, shift := range shifts[1:] {
		if shift.Began.Before(t.to) {
			ticks = append(ticks, tick{t.place(shift.Began), label(shift.Began, "Mon 15:04"), true})
		}
	}
	for hour := t.from.Truncate(time.Hour).Add(time.Hour); hour.Before(t.to) && t.to.Sub(t.from) <= 24*time.Hour; hour = hour.Add(time.Hour) {
		if text := label(hour, "15:04"); text != "" {
			ticks = append(ticks, tick{At: t.place(hour), Label: text})
		}
	}
	return ticks
}

func (t timeline) dues(orders []store.Order) (marks []dueMark) {
	const room = 3.5 // for a mark
	for _, order := range orders {
		deadline := t.state.Orders.Deadline(order.Order).Time()
		if deadline.IsZero() || deadline.After(t.to) {
			continue
		}
		at := t.place(deadline)
		i := slices.IndexFunc(marks, func(m dueMark) bool { return math.Abs(m.At-at) < room })
		if i < 0 {
			i = len(marks)
			marks = append(marks, dueMark{At: at})
		}
		marks[i].Orders = append(marks[i].Orders, order.ID)
		marks[i].Late = marks[i].Late || t.state.Outlook.IsLate(order.ID)
	}
	return marks
}

// Title names the first of a mark's orders.
func (m dueMark) Title() string { return firstOf(m.Orders) }

func (t timeline) row(shift store.Shift, orders []store.Order) shiftRow {
	row := shiftRow{Name: t.state.ShiftName(shift)}
	made := map[glass.Size]float64{}
	sheets := map[string]float64{}
	ids := map[string][]string{}
	for _, spell := range t.spells {
		count := float64(spell.Count) * shareIn(spell, shift)
		if spell.Table == "" {
			made[spell.Blank] += count
		} else if count > 0 {
			sheets[spell.Table] += count
			ids[spell.Table] = withOrders(ids[spell.Table], spell)
		}
	}
	for _, size := range slices.SortedFunc(maps.Keys(made), glass.Size.Compare) {
		if count := int(math.Round(made[size])); count > 0 {
			row.Makes = append(row.Makes, words.Count(count)+" of "+size.Text(t.state.Settings.Unit))
		}
	}
	for _, table := range t.state.Settings.Tables {
		text := ""
		if count := int(math.Round(sheets[table])); count > 0 {
			text = words.Counted(count, "sheet") + " for " + firstOf(ids[table])
		}
		row.Cuts = append(row.Cuts, text)
	}
	for _, order := range orders {
		deadline := t.state.Orders.Deadline(order.Order).Time()
		switch overdue := shift.ID == t.state.Shift.ID; {
		case deadline.IsZero() || deadline.After(shift.Ends) || !deadline.After(shift.Began) && !overdue:
		case len(row.Due) == mostNamed:
			row.More++
		default:
			row.Due = append(row.Due, rowOf(t.state, order))
		}
	}
	return row
}

// shareIn returns how much of a spell lies in a shift.
func shareIn(spell schedule.Spell, shift store.Shift) float64 {
	if !spell.To.After(spell.From) { // The line's speed is not known.
		spell.To = spell.From.Add(time.Millisecond)
	}
	overlap := calendar.Earlier(spell.To, shift.Ends).Sub(calendar.Later(spell.From, shift.Began))
	return max(float64(overlap), 0) / float64(spell.To.Sub(spell.From))
}
