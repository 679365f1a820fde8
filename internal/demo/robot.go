package demo

import (
	"context"
	"time"

	"linectl/internal/line"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/service"
)

// Robot is the name of the cutter at each table but the first.
const Robot = "robot"

// work cuts at a table in its hours and at its pace, a few sheets at a time.
func work(ctx context.Context, running *service.Service, table string) {
	const idle = time.Second
	for pause := idle; sleep(ctx, pause); {
		took := make(chan time.Duration, 1)
		// A refusal means that the user has been at this table too. The next round looks again.
		_ = running.Do(ctx, func(s *line.State) error {
			err := act(s, table)
			if t := s.Tables.Get(table); t.Left() > 0 {
				took <- s.Tables.Timed(table).Work(plant.AreaOf(t.Batch.Blank, 1), false)
			}
			return err
		})
		select {
		case pause = <-took:
		default:
			pause = idle
		}
	}
}

// act finishes the sheet in hand, and starts a batch if that was the last.
func act(s *line.State, table string) error {
	const batch = 10
	if t := s.Tables.Get(table); t.Left() > 0 {
		if err := s.Act(table, tables.Action{Version: t.Version, Kind: tables.Done}, Robot); err != nil || t.Left() > 1 {
			return err
		}
	}
	queue := s.Ready(table)
	if len(queue) == 0 || queue[0].Sheets == 0 || !s.Tables.Timed(table).Hours.IsOpen(s.Now) {
		return nil
	}
	return s.Act(table, tables.Action{Version: s.Tables.Get(table).Version, Kind: tables.Start, Pattern: queue[0].ID, Sheets: min(queue[0].Next, batch)}, Robot)
}
