package line

import (
	"slices"
	"time"

	"linectl/cutter"
	"linectl/internal/line/schedule"
	"linectl/store"
)

// turn is some sheets of a queued pattern, in their place in the schedule. Turns are not
// stored: after a restart the queue is cut in the order of need until it is arranged.
type turn struct {
	store.Queued
	table  string    // "" for any
	from   time.Time // see schedule.Turn
	loose  bool
	need   time.Time
	racked int // of its blanks, once they are shared out
}

// held reports whether a turn's blanks are not to be made yet.
func (s *State) held(t turn) bool {
	return t.from.After(s.Now) || t.loose && s.Settings.OpenOrders > 0
}

// fitTurns brings a glass's turns into line with its queue. Sheets that have left it go
// from the last turns, and those that have joined it come first.
func (s *State) fitTurns(g *Glass, needs map[string]time.Time) {
	left := make(map[string]int, len(g.Queue))
	for _, queued := range g.Queue {
		left[queued.ID] = queued.Count
	}
	var kept []turn
	for _, t := range g.turns {
		t.Count, t.need = min(t.Count, left[t.ID]), needs[t.ID]
		if t.Count > 0 && s.Settings.Scheduled() {
			left[t.ID] -= t.Count
			kept = append(kept, t)
		}
	}
	g.turns = make([]turn, 0, len(g.Queue))
	for _, queued := range g.Queue {
		queued.Count = left[queued.ID]
		if queued.Count > 0 {
			g.turns = append(g.turns, turn{Queued: queued, need: needs[queued.ID]})
		}
	}
	g.turns = append(g.turns, kept...)
}

// withoutSheets returns turns less the first sheets of a pattern, a table's own before any other's.
func withoutSheets(turns []turn, id, table string, sheets int) []turn {
	turns = slices.Clone(turns)
	for _, own := range []bool{true, false} {
		for i := range turns {
			if t := &turns[i]; t.ID == id && (t.table == table) == own {
				taken := min(t.Count, sheets)
				t.Count -= taken
				sheets -= taken
			}
		}
	}
	return turns
}

// shared returns a glass's turns with the free blanks shared out over them: each is held
// for the first turn that needs it.
func (s *State) shared(g *Glass) []turn {
	free := s.Tables.Free(g.Name)
	turns := slices.Clone(g.turns)
	for _, held := range []bool{false, true} {
		for i := range turns {
			if t := &turns[i]; free[t.Blank] > 0 && s.held(*t) == held {
				t.racked = min(t.Count, free[t.Blank])
				free[t.Blank] -= t.racked
			}
		}
	}
	return turns
}

// allTurns returns the turns of all glass types. Each type keeps its own order, and comes
// in by the soonest need among what it has left.
func (s *State) allTurns() (all []turn) {
	for _, g := range s.Glasses() {
		turns := s.shared(g)
		for i := len(turns) - 2; i >= 0; i-- {
			turns[i].need = schedule.Soonest(turns[i].need, turns[i+1].need)
		}
		all = append(all, turns...)
	}
	if len(s.Glass) > 1 {
		slices.SortStableFunc(all, func(a, b turn) int { return schedule.Compare(a.need, b.need) })
	}
	return all
}

// owns reports whether a turn is a table's to cut, now or later.
func (s *State) owns(table string, t turn) bool {
	return s.Settings.OpenOrders == 0 || t.table == table || t.table == "" && !t.loose
}

// hasTurn reports whether a table has a turn that does not wait.
func (s *State) hasTurn(table string) bool {
	for _, g := range s.Glass {
		if slices.ContainsFunc(g.turns, func(t turn) bool { return s.owns(table, t) && !s.held(t) }) {
			return true
		}
	}
	return false
}

// Ready is a pattern in a table's queue, and how many of its sheets can be cut now.
type Ready struct {
	store.Queued
	Sheets int
}

// Ready returns a table's queue: what it can cut now, best first, and then what waits for blanks.
//
// Its own turns come first. It may help with another table's where that opens no order, or
// when nothing of its own is made or asked for.
func (s *State) Ready(table string) []Ready {
	room := s.Tables.RoomAt(table)
	var own, others []turn
	for _, t := range s.allTurns() {
		if t.from.After(s.Now) {
			t.racked = 0
		}
		switch {
		case !room.Takes(t.Pattern):
		case s.owns(table, t):
			own = append(own, t)
		case t.racked > 0:
			others = append(others, t)
		}
	}
	if len(others) > 0 && s.provided(own) {
		others = slices.DeleteFunc(others, func(t turn) bool { return room.Opens(t.Pattern) > 0 })
	}
	now, later := merged(own)
	help, _ := merged(slices.DeleteFunc(others, func(t turn) bool {
		return slices.ContainsFunc(now, func(r Ready) bool { return r.ID == t.ID })
	}))
	later = slices.DeleteFunc(later, func(waiting Ready) bool {
		return slices.ContainsFunc(help, func(r Ready) bool { return r.ID == waiting.ID })
	})
	return slices.Concat(now, help, later)
}

// provided reports whether any of some turns has blanks, or the PLC is asked for its size.
func (s *State) provided(turns []turn) bool {
	return slices.ContainsFunc(turns, func(t turn) bool {
		return t.racked > 0 || !s.held(t) && s.ColdEnd.Outstanding(s.ColdEnd.Run(Blank{Glass: t.Glass, Size: t.Blank})) > 0
	})
}

// merged lists each pattern of some turns once, apart by whether it has blanks.
func merged(turns []turn) (now, later []Ready) {
	var list []Ready
	index := make(map[string]int, len(turns))
	for _, t := range turns {
		if i, listed := index[t.ID]; listed {
			list[i].Count += t.Count
			// A later turn must not get ahead of those between.
			if i == len(list)-1 || list[i].Sheets == 0 {
				list[i].Sheets += t.racked
			}
			continue
		}
		index[t.ID] = len(list)
		list = append(list, Ready{t.Queued, t.racked})
	}
	for _, ready := range list {
		if ready.Sheets > 0 {
			now = append(now, ready)
		} else {
			later = append(later, ready)
		}
	}
	return now, later
}

// split divides the queue by whether a sheet's blank is on the racks.
func (s *State) split(g *Glass) (racked, unmade []cutter.Pattern) {
	for _, t := range s.shared(g) {
		have, lack := t.Pattern, t.Pattern
		have.Count = t.racked
		if have.Count > 0 {
			racked = append(racked, have)
		}
		lack.Count -= t.racked
		if lack.Count > 0 {
			unmade = append(unmade, lack)
		}
	}
	return racked, unmade
}

// Lacking reports whether a glass has blanks to be made, and the soonest need among them.
func (s *State) Lacking(g *Glass) (need time.Time, lacking bool) {
	for _, t := range s.shared(g) {
		if t.racked < t.Count && !s.held(t) {
			need, lacking = schedule.Soonest(need, t.need), true
		}
	}
	return need, lacking
}
