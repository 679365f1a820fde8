package panel

import (
	"maps"
	"math"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/schedule"
	"linectl/internal/words"
	"linectl/store"
)

// shiftRow is a shift of the wall chart, in words.
type shiftRow struct {
	Name  string
	Makes []string
	Cuts  []string // by table
}

func (t chart) shiftRow(shift store.Shift) shiftRow {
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
			text = words.Counted(count, "sheet") + " for " + words.FirstOf(ids[table], mostNamed)
		}
		row.Cuts = append(row.Cuts, text)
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
