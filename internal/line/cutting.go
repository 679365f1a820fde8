package line

import (
	"errors"
	"fmt"
	"slices"

	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/schedule"
	"linectl/internal/words"
	"linectl/store"
)

// Act applies a cutter's action, and has the queue follow.
func (s *State) Act(table string, action tables.Action, who string) error {
	var work tables.Work
	if action.Kind == tables.Start {
		work.Offer, work.Refusal = s.offer(table, action.Pattern, action.Sheets)
	}
	outcome, err := s.Tables.Act(table, action, work, who)
	if batch := outcome.Started; batch.Count > 0 {
		s.noteStart(start{batch.ID, table, batch.Count})
		s.noteUse(s.Glass[batch.Glass], plant.AreaOf(batch.Blank, batch.Count))
	}
	s.followTables(outcome)
	return err
}

// offer returns the sheets of a pattern that a table may start.
func (s *State) offer(table, id string, sheets int) (batch store.Queued, err error) {
	if sheets < 0 {
		return batch, errors.New("the number of sheets cannot be negative")
	}
	for _, g := range s.Glass {
		if i := slices.IndexFunc(g.Queue, func(q store.Queued) bool { return q.ID == id }); i >= 0 {
			batch = g.Queue[i]
			batch.Count, err = s.startable(table, batch, sheets)
			return batch, err
		}
	}
	return batch, words.Say("that pattern is out of date, as another table has it or the plan has changed: start another").Because(plant.ErrStale)
}

// startable returns how many of some sheets of a pattern a table may start. If none are
// named, those are the ones that its queue shows as ready.
func (s *State) startable(table string, queued store.Queued, sheets int) (int, error) {
	if own := s.Settings.Table(table); !own.Takes(queued.Blank) {
		return 0, words.Say("a blank of %s is too large for this table, which takes up to %s: start another pattern", words.Figure(s.size(queued.Blank)), words.Figure(s.size(own.Largest)))
	}
	if !s.Tables.RoomAt(table).Takes(queued.Pattern) {
		return 0, words.Say("that would open more orders than this table has places, which is %d: finish one first", s.Settings.OpenOrders)
	}
	free := s.Tables.Free(queued.Glass)[queued.Blank]
	if free <= 0 {
		return 0, words.Say("no blank of %s is free on the racks: start another pattern, or wait for the line", words.Figure(s.size(queued.Blank)))
	}
	if sheets > 0 {
		return min(sheets, queued.Count, free), nil
	}
	for _, ready := range s.Ready(table) {
		if ready.ID == queued.ID && ready.Sheets > 0 {
			return ready.Sheets, nil
		}
	}
	return 0, fmt.Errorf("the blanks of %s on the racks are held for other patterns: name a number of sheets to take them all the same", s.size(queued.Blank))
}

// followTables puts the sheets that the tables have given back at the head of the plan.
func (s *State) followTables(outcome tables.Outcome) {
	for _, returned := range outcome.Returned {
		plan := s.plan
		plan.Batches = slices.Concat([]schedule.Batch{batchOf(returned)}, plan.Batches)
		s.setPlan(plan)
	}
}
