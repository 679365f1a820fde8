package line

import (
	"slices"

	"linectl/internal/calendar"
	"linectl/internal/plant"
	"linectl/internal/schedule"
	"linectl/store"
)

// Ready is a pattern in a table's queue, and how many of its sheets can be cut now.
type Ready struct {
	store.Queued
	Sheets int
	Next   int  // those of them that the plan has a table take in one go, and before it closes
	Held   bool // it waits for partners
}

// Ready returns a table's queue: what it can cut now, best first, and then what waits. It needs
// no forecast, so the tables are served even if that fails.
//
// The table's own batches come first. It may help with another's where it would finish that no later,
// and then opens an order only if nothing of its own is made or asked for.
func (s *State) Ready(table string) []Ready {
	room, timed := s.Tables.RoomAt(table), s.Tables.Timed(table)
	shares := s.plan.Shares(s.Tables.Free)
	var own, others []Ready
	provided := false
	for i, batch := range s.plan.Batches {
		ready := Ready{Queued: queuedOf(batch), Sheets: shares[i], Held: batch.Waits(s.Now)}
		if ready.Held {
			ready.Sheets = 0
		}
		switch {
		case !room.Takes(batch.Pattern):
		case s.owns(table, batch):
			own = append(own, ready)
			provided = provided || ready.Sheets > 0 || s.askedFor(batch)
		case s.Tables.Away(table):
			others = append(others, s.onReturn(ready))
		case s.helps(timed, ready):
			others = append(others, ready)
		}
	}
	others = slices.DeleteFunc(others, func(r Ready) bool { return r.Sheets == 0 || provided && room.Opens(r.Pattern) > 0 })
	list := listed(slices.Concat(own, others), timed.Pace > 0)
	for i, ready := range list {
		list[i].Next = min(ready.Next, timed.SheetsBeforeClosing(s.Now, ready.Blank, ready.ID != s.Tables.Get(table).Batch.ID))
	}
	return list
}

// owns reports whether a batch is a table's to cut, now or later.
func (s *State) owns(table string, batch schedule.Batch) bool {
	return batch.Table == table || batch.Table == "" || s.Tables.Away(batch.Table) || !slices.Contains(s.Settings.Tables, batch.Table)
}

// askedFor reports whether the PLC is making the size of a batch that does not wait.
func (s *State) askedFor(batch schedule.Batch) bool {
	return !batch.Waits(s.Now) && s.ColdEnd.Outstanding(s.ColdEnd.Run(Blank{Glass: batch.Glass, Size: batch.Blank})) > 0
}

// onReturn returns a batch as a table finds it that was given no work. Its cutter must have something
// to start on coming back, so blanks that are held for others will do.
func (s *State) onReturn(ready Ready) Ready {
	if ready.Sheets == 0 {
		ready.Sheets = max(min(ready.Count, s.Tables.Free(ready.Glass)[ready.Blank]), 0)
	}
	return ready
}

// helps reports whether a table would finish another's sheets as soon as the forecast has them.
func (s *State) helps(timed plant.Table, ready Ready) bool {
	if ready.Sheets == 0 {
		return false
	}
	planned, known := s.Outlook.ends[ready.ID]
	if !timed.Hours.IsOpen(s.Now) { // Whoever works it now will not leave it at closing time.
		timed.Hours = calendar.Always()
	}
	return !known || !timed.Finish(s.Outlook.at, plant.AreaOf(ready.Blank, ready.Sheets), true).After(planned)
}

// listed has each pattern once, those with blanks first. Batches have a length to keep to only where the pace is known.
func listed(batches []Ready, paced bool) []Ready {
	var list []Ready
	index := make(map[string]int, len(batches))
	for _, batch := range batches {
		i, known := index[batch.ID]
		if !known {
			i = len(list)
			index[batch.ID] = i
			list = append(list, Ready{Queued: batch.Queued, Held: batch.Held})
			list[i].Count = 0
		}
		own := &list[i]
		own.Count += batch.Count
		// A later batch must not get ahead of those between.
		if own.Sheets == 0 || i == len(list)-1 {
			own.Sheets += batch.Sheets
		}
		if own.Next == 0 || !paced {
			own.Next = own.Sheets
		}
	}
	slices.SortStableFunc(list, func(a, b Ready) int { return min(b.Sheets, 1) - min(a.Sheets, 1) })
	return list
}

// hasReady reports whether a table has sheets of its own that it can start.
func (s *State) hasReady(table string, shares []int) bool {
	room := s.Tables.RoomAt(table)
	for i, batch := range s.plan.Batches {
		if shares[i] > 0 && !batch.Waits(s.Now) && s.owns(table, batch) && room.Takes(batch.Pattern) {
			return true
		}
	}
	return false
}
