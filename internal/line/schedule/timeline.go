package schedule

import (
	"math"
	"time"

	"linectl/cutter"
	"linectl/internal/plant"
)

// Spell is a stretch of time in which a table cuts some sheets of a pattern, or the line makes their blanks.
type Spell struct {
	Table string // "" for the line
	cutter.Pattern
	From, To time.Time
}

type timeline struct {
	spells   []Spell
	room     float64 // m² that the racks can still take; infinite for no limit
	lineFree time.Time
}

// Timeline returns the spells behind Foresee's finishes, each table's and the line's in their
// order. The racks hold some square metres, and up to capacity if that is not 0.
func Timeline(f Floor, capacity, stocked float64) []Spell {
	if f.Pace == 0 {
		return nil
	}
	s := seer{Floor: f, finishes: map[string]Finish{}, timeline: &timeline{room: math.Inf(1), lineFree: f.Now}}
	if capacity > 0 {
		s.timeline.room = capacity - stocked
	}
	s.play()
	return s.timeline.spells
}

func (s *seer) record(spell Spell) {
	if s.timeline != nil && spell.Count > 0 {
		s.timeline.spells = append(s.timeline.spells, spell)
	}
}

// recordCut shares work among some tables by the time that each has for it.
func (s *seer) recordCut(w timed, first, end int, finish time.Time) {
	if s.timeline == nil {
		return
	}
	starts := make([]time.Time, end)
	var all time.Duration
	for i := first; i < end; i++ {
		starts[i] = Latest(s.free[i], w.from)
		all += max(finish.Sub(starts[i]), 0)
	}
	left := w.Count
	for i := first; i < end && all > 0; i++ {
		own := max(finish.Sub(starts[i]), 0)
		share := w.Pattern
		share.Count = int(math.Round(float64(left) * float64(own) / float64(all)))
		left -= share.Count
		all -= own
		s.record(Spell{Table: s.Tables[i].Name, Pattern: share, From: starts[i], To: finish})
	}
	if !w.made.IsZero() {
		s.recordMaking(w, finish)
	}
}

// recordMaking has the line make blanks as soon as it can, and the tables have made room for them.
func (s *seer) recordMaking(w timed, cutBy time.Time) {
	t := s.timeline
	supply := s.Supply[w.Glass]
	roomAt := func() time.Time { return s.Now.Add((s.Pace * plant.Pace(len(s.Tables))).Time(max(-t.room, 0))) }
	takes := supply.Speed.Time(supply.Metres(w.Blank, w.Count))
	from := Latest(Latest(t.lineFree, roomAt()), Latest(w.From, w.made.Add(-takes)))
	t.room -= blankArea(w.Pattern)
	to := Soonest(Latest(from.Add(takes), roomAt()), cutBy)
	t.lineFree = Latest(t.lineFree, to)
	s.record(Spell{Pattern: w.Pattern, From: Soonest(from, to), To: to})
}
