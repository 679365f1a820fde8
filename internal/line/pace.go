package line

import (
	"cmp"
	"slices"
	"time"

	"linectl/floatline"
	"linectl/internal/line/schedule"
	"linectl/internal/words"
)

const (
	// A Gauge is believed after so many readings, and forgets this share of the past at each.
	leastReadings, fading = 5, 0.02
	// A table is away once each of the others has cut so many sheets without it, or after
	// this share of a shift, as a divisor.
	awaySheets, awayShare = 100, 4
)

// Gauge measures a pace.
type Gauge struct {
	Amount   float64 `json:"Amount"`
	Seconds  float64 `json:"Seconds"`
	Readings int     `json:"Readings"`
}

func (g Gauge) plus(amount float64, took time.Duration) Gauge {
	return Gauge{g.Amount*(1-fading) + amount, g.Seconds*(1-fading) + took.Seconds(), g.Readings + 1}
}

// per returns the amount in some time; 0 if that is not yet known.
func (g Gauge) per(span time.Duration) float64 {
	if g.Readings < leastReadings || g.Seconds == 0 {
		return 0
	}
	return g.Amount / g.Seconds * span.Seconds()
}

// TablePace returns one table's pace, as configured or else as measured.
func (s *State) TablePace() schedule.Pace {
	return cmp.Or(s.Settings.TablePace, schedule.Pace(s.floor.TablePace.per(time.Hour)))
}

// Speed returns the ribbon's speed with a glass, as configured or else as measured.
func (s *State) Speed(g *Glass) schedule.Speed {
	return cmp.Or(g.Settings.Speed, schedule.Speed(s.floor.Speeds[g.Name].per(time.Minute)))
}

func (s *State) shiftLength() time.Duration { return s.Shift.Ends.Sub(s.Shift.Began) }

// gauge returns a gauge with one more reading. They are stored when they are first believed,
// and at each shift change.
func (s *State) gauge(g Gauge, amount float64, since time.Time) Gauge {
	took := s.Now.Sub(since)
	// A long pause is no part of the pace.
	pause := took > s.shiftLength()/awayShare && g.per(took) > awayShare*amount
	if since.IsZero() || took < 0 || took > s.shiftLength() || pause {
		return g
	}
	if g.Readings+1 == leastReadings {
		s.saveFloor()
	}
	return g.plus(amount, took)
}

// timeLine notes the metres that the line has made since the last reading of the PLC. Only
// time in which it was asked for more counts.
func (s *State) timeLine(metres float64) {
	g := s.Ribbon()
	switch {
	case g == nil || !s.making(g) || s.Status.State != floatline.Running:
		s.madeAt = time.Time{}
	case metres > 0:
		s.floor.Speeds[g.Name] = s.gauge(s.floor.Speeds[g.Name], metres, s.madeAt)
		s.madeAt = s.Now
	}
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
		s.Log("cutting", daemon, "table %s is at work again", table)
		s.reschedule()
	}
	s.watches[table] = watch{acted: s.Now, busy: cmp.Or(w.busy, s.Now)}
	s.activity++
}

// timeTable notes sheets that a table has cut, and that the others have not.
func (s *State) timeTable(t Table, sheets int) {
	w := s.watches[t.Name]
	s.floor.TablePace = s.gauge(s.floor.TablePace, t.Batch.Blank.Area().SquareMetres()*float64(sheets), w.busy)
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
	w.away = w.missed >= (awaySheets+t.Left())*(len(s.Tables)-1) || s.Now.Sub(w.acted) > inHand+s.shiftLength()/awayShare
	s.watches[t.Name] = w
	if w.away && s.Settings.Scheduled() {
		s.Log("cutting", daemon, "table %s stands idle, so its turns go to the others", t.Name)
		s.reschedule()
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
		if !s.Settings.Scheduled() || t.Left() < 2 || worked(name) || s.Book.Figures().Sheets() == 0 {
			continue
		}
		s.Log("cutting", daemon, "table %s stood idle for a shift: %s of pattern %s went back", name, words.Counted(t.Left()-1, "started sheet"), t.Batch.ID)
		bench{s, &t, daemon}.withdraw(t.Left() - 1)
		t.Version++
		s.saveSteps(t)
		s.watches[name] = watch{away: true}
		s.reschedule()
	}
}
