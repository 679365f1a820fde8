package line

import (
	"slices"

	"linectl/internal/calendar"
	"linectl/internal/schedule"
	"linectl/internal/words"
)

// Pause says why a table is not expected to cut now, or says nothing.
func (s *State) Pause(table string) words.Sentence {
	zone := s.Settings.Shifts.Location
	outage, down := s.Tables.Down(table)
	switch opens := s.Tables.Timed(table).Hours.Opens(s.Now); {
	case down && outage.Until.Never():
		return words.Say("This table is down until further notice.")
	case down:
		return words.Say("This table is down until %s.", outage.Until.Time().In(zone))
	case opens.Never():
		return words.Say("This table is closed until further notice.")
	case opens.After(s.Now):
		return words.Say("This table is closed until %s.", opens.Time().In(zone))
	case s.Tables.Away(table):
		return words.Say("Nobody seems to be at this table, so its work has gone to the others. It gets work again when its cutter taps I am back.")
	case s.Tables.Get(table).Left() > 0 || slices.ContainsFunc(s.Ready(table), func(r Ready) bool { return r.Sheets > 0 }):
		return words.Sentence{}
	}
	return s.awaited(table)
}

// awaited says what an open table waits for.
func (s *State) awaited(table string) words.Sentence {
	zone := s.Settings.Shifts.Location
	batch, timing, found := s.Outlook.nextAt(table)
	switch {
	case !found && len(s.plan.Batches) > 0:
		return words.Say("The other tables have all the work that is left.")
	case !found:
		return words.Say("Nothing is waiting to be cut.")
	case timing.Obstacle == schedule.NoCampaign:
		return words.Say("The next order needs a glass that is not planned on the ribbon. A planner must give it a campaign.")
	case timing.Obstacle == schedule.NoSize:
		return words.Say("The next order needs a size that the line does not make now. A planner must approve the proposal.")
	case timing.Obstacle == schedule.NoRoom:
		return words.Say("The racks have no room for the next blanks. A planner must make some.")
	case timing.Obstacle == schedule.NoPlace:
		return words.Say("The places at this table are taken by orders that cannot go on. A planner must park one.")
	case timing.Obstacle != "":
		return words.Say("The next blanks are for a table where nobody is at work. Send somebody there.")
	case batch.Waits(s.Now):
		return words.Say("The next orders have time. They wait for new ones to share blanks with until %s.", batch.From.In(zone))
	case timing.Racked > 0:
		return words.Say("The next pattern waits for a free place at this table.")
	case calendar.At(timing.Start).After(s.Now) && s.ColdEnd.Speed(s.Glass[batch.Glass].Settings) > 0:
		return words.Say("The line is to make the next blanks by %s.", timing.Start.In(zone))
	}
	return words.Say("The line has yet to make the next blanks.")
}
