package schedule

import (
	"slices"
	"time"

	"linectl/cutter"
	"linectl/internal/plant"
)

// Cause is what an order's finish depends on most.
type Cause string

// The causes.
const (
	Tables      Cause = "tables"
	Line        Cause = "line"
	MissingSize Cause = "size"
	Partner     Cause = "partner" // it is held back, as it has time and new orders may need it
)

// Work is a turn of some glass.
type Work struct {
	Turn
	Glass    string
	Lacking  int // blanks that are not yet made
	Deadline time.Time
}

// Floor is all that is to be cut, and the means.
type Floor struct {
	Now    time.Time
	Tables []Table // those at work
	Pace   plant.Pace
	Supply map[string]Supply // by glass
	Work   []Work            // in the order of the schedule
}

// Finish is when an order's last sheet is cut.
type Finish struct {
	At    time.Time // zero if that is unknown
	Cause Cause
	Made  time.Time // when its last blank is; zero if all are racked, or if Stalled
	Held  time.Time // until when it waits for a partner
	Ahead float64   // m² of blanks that the tables cut until it is done
	// Stalled says that it lacks blanks of a glass which is not known to return to the ribbon.
	Stalled bool
	// IdleTable, if not "", has started some of it and stands idle.
	IdleTable string
	// TooLarge says that no size of the line's could hold it.
	TooLarge bool
}

// timed is work, and when it can begin and end as far as the line is concerned.
type timed struct {
	Work
	from, made time.Time
}

// Foresee returns the finish of each order that has work. The line makes blanks in the order of
// the schedule. A turn begins when its table is free, and ends no sooner than its blanks are made.
func Foresee(f Floor) map[string]Finish {
	s := seer{Floor: f, finishes: map[string]Finish{}}
	s.play()
	for id, finish := range s.finishes {
		if f.Pace == 0 || finish.Stalled {
			finish.At = time.Time{}
		}
		if finish.Stalled || f.Pace == 0 && !finish.Made.IsZero() {
			finish.Cause = Line
		}
		s.finishes[id] = finish
	}
	return s.finishes
}

type seer struct {
	Floor
	free     []time.Time // by table
	ahead    float64
	finishes map[string]Finish
	timeline *timeline // nil if only the finishes are wanted
}

func (s *seer) play() {
	for i, table := range s.Tables {
		s.free = append(s.free, s.Now.Add(s.Pace.Time(blankArea(table.Batch))))
		s.ahead += blankArea(table.Batch)
		s.note(table.Batch, Finish{At: s.free[i], Cause: Tables})
		s.record(Spell{Table: table.Name, Pattern: table.Batch, From: s.Now, To: s.free[i]})
	}
	ready, later := s.supplied()
	for len(ready)+len(later) > 0 {
		due := len(later) > 0 && !later[0].from.After(slices.MinFunc(s.free, time.Time.Compare))
		if len(ready) == 0 || due && Compare(later[0].Deadline, ready[0].Deadline) < 0 {
			s.cut(later[0])
			later = later[1:]
		} else {
			s.cut(ready[0])
			ready = ready[1:]
		}
	}
}

// supplied parts the work into what can begin now, and what waits for its glass or a partner.
func (s *seer) supplied() (ready, later []timed) {
	metres := map[string]float64{}
	for _, work := range s.Work {
		racked, lacking := timed{Work: work, from: work.From}, timed{Work: work, from: work.From}
		if work.Lacking > 0 {
			supply := s.Supply[work.Glass]
			metres[work.Glass] += supply.Metres(work.Blank, work.Lacking)
			lacking.made = supply.when(s.Now, metres[work.Glass])
			if !supply.Returns.IsZero() && !lacking.made.Before(supply.Returns) {
				lacking.from = Latest(lacking.from, supply.Returns)
			}
		}
		racked.Count = work.Count - work.Lacking
		lacking.Count = work.Lacking
		if work.Lacking > 0 && lacking.made.IsZero() {
			s.note(lacking.Pattern, Finish{Stalled: true})
			lacking.Count = 0
		}
		for _, part := range []timed{racked, lacking} {
			switch {
			case part.Count == 0:
			case part.from.After(s.Now):
				later = append(later, part)
			default:
				ready = append(ready, part)
			}
		}
	}
	slices.SortStableFunc(later, func(a, b timed) int { return a.from.Compare(b.from) })
	return ready, later
}

// cut gives work to its table, or else shares it among all.
func (s *seer) cut(w timed) {
	first, end := s.pool(w)
	free := s.free[first:end]
	start := Latest(slices.MinFunc(free, time.Time.Compare), w.from)
	busy := s.Pace.Time(blankArea(w.Pattern))
	for _, own := range free {
		busy += max(own.Sub(start), 0)
	}
	finish := Finish{At: start.Add(busy / time.Duration(len(free))), Cause: Tables, Made: w.made}
	if w.From.After(s.Now) {
		finish.Cause, finish.Held = Partner, w.From
	}
	last := w.made.Add(s.Pace.Time(w.Blank.Area().SquareMetres()))
	if w.made.After(s.Now) && (last.After(finish.At) || w.from.After(w.From) && w.from.Equal(start)) {
		finish.At, finish.Cause = Latest(finish.At, last), Line
	}
	s.recordCut(w, first, end, finish.At)
	for i := range free {
		free[i] = Latest(free[i], finish.At)
	}
	s.ahead += blankArea(w.Pattern)
	s.note(w.Pattern, finish)
}

// pool returns the range of the tables that share some work: its own, or else those that are free first.
func (s *seer) pool(w timed) (first, end int) {
	first = slices.IndexFunc(s.Tables, func(t Table) bool { return t.Name == w.Table })
	if first < 0 && w.Count >= len(s.free) {
		return 0, len(s.free)
	}
	if first < 0 {
		first = slices.Index(s.free, slices.MinFunc(s.free, time.Time.Compare))
	}
	return first, first + 1
}

func (s *seer) note(pattern cutter.Pattern, finish Finish) {
	if pattern.Count == 0 {
		return
	}
	for i, pane := range pattern.Panes {
		if i > 0 && pane.Order == pattern.Panes[i-1].Order {
			continue
		}
		last := s.finishes[pane.Order]
		if !finish.At.Before(last.At) {
			last.At, last.Cause, last.Held = finish.At, finish.Cause, finish.Held
		}
		last.Made = Latest(last.Made, finish.Made)
		last.Stalled = last.Stalled || finish.Stalled
		last.Ahead = s.ahead
		s.finishes[pane.Order] = last
	}
}
