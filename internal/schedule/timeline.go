package schedule

import (
	"time"

	"linectl/cutter"
	"linectl/internal/calendar"
)

// Spell is a stretch of time in which a table cuts some sheets of a pattern, or the line makes their blanks.
type Spell struct {
	Table string // "" for the line
	cutter.Pattern
	From, To time.Time
}

// Timeline returns the spells of a forecast, each table's and each glass's in their order. It is empty until the pace is known.
func Timeline(p *Problem, plan Plan, f Forecast) (spells []Spell) {
	if !p.Paced() {
		return nil
	}
	for i, t := range p.Tables {
		if t.Started.Count > 0 && !f.Started[i].Never() {
			spells = append(spells, inHours(Spell{t.Name, t.Started, p.Now, f.Started[i].Time()}, t.Hours)...)
		}
	}
	for i, timing := range f.Timings {
		if timing.Obstacle != "" {
			continue
		}
		pattern, t := plan.Batches[i].Pattern, p.Tables[timing.Table]
		spells = append(spells, inHours(Spell{t.Name, pattern, timing.Start, timing.End}, t.Hours)...)
		pattern.Count -= timing.Racked
		if pattern.Count > 0 {
			spells = append(spells, Spell{"", pattern, timing.MakeFrom, timing.Made})
		}
	}
	return spells
}

// inHours parts a spell where its table closes, and shares out its sheets.
func inHours(spell Spell, hours calendar.Timetable) (parts []Spell) {
	for {
		spell.From = calendar.Sooner(hours.Opens(spell.From), calendar.At(spell.To)).Time()
		closes, work := hours.Closes(spell.From), hours.Between(spell.From, spell.To)
		if !closes.Before(spell.To) || work == 0 {
			return append(parts, spell)
		}
		part := spell
		part.To = closes.Time()
		part.Count = int(float64(spell.Count) * float64(part.To.Sub(part.From)) / float64(work))
		parts = append(parts, part)
		spell.From, spell.Count = part.To, spell.Count-part.Count
	}
}
