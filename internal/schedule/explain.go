package schedule

import (
	"fmt"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/words"
)

// Explain says in a clause what a finish depends on, with times in a zone.
func (f Finish) Explain(zone *time.Location) string {
	switch {
	case f.Cause == Parked:
		return "a planner has parked it"
	case f.Cause == MissingSize:
		return f.Misfit
	case f.Uncut && f.Obstacle != "":
		return "it is sold uncut, and its glass is not known to be on the ribbon long enough"
	case f.Uncut && f.At.IsZero():
		return "it is sold uncut, and the line has yet to make it"
	case f.Uncut:
		return "it is sold uncut, and the line makes its last sheet on " + words.Moment(f.At, zone)
	case f.IdleTable != "":
		return "table " + f.IdleTable + " has started some of it, and stands idle"
	case f.Obstacle != "":
		return f.Obstacle.Explain()
	case f.Unplanned:
		return "it is being planned"
	case f.Cause == Line && f.At.IsZero():
		return "the line has yet to make its blanks"
	case f.Cause == Line:
		return "the line makes its last blank on " + words.Moment(f.Made, zone)
	case f.At.IsZero():
		return "the tables' pace is not yet known: set table_pace, or cut five sheets"
	case f.Cause == Partner:
		return "it has time, and waits for new orders to share blanks with until " + words.Moment(f.Resumes, zone)
	case f.Closed > 0:
		return fmt.Sprintf("the tables have %s of blanks to cut until it is done, and all of them are closed or down for %s before then", f.Ahead, words.Span(f.Closed))
	}
	return fmt.Sprintf("the tables have %s of blanks to cut until it is done", f.Ahead)
}

// Working returns the hours in which any table is at work.
func (p *Problem) Working() calendar.Timetable {
	var spans []calendar.Span
	for _, t := range p.Tables {
		if !t.Away {
			spans = append(spans, t.Hours.Since(p.Now)...)
		}
	}
	return calendar.Joined(spans...)
}

// Explain says in a clause what keeps an order from the tables.
func (o Obstacle) Explain() string {
	switch o {
	case NoCampaign:
		return "its blanks are not made, and no campaign of its glass is planned in time"
	case NoSize:
		return "the line does not make the size of its blanks now"
	case NoRoom:
		return "the racks have no room for its blanks"
	case NoPlace:
		return "the tables' places are taken by orders that cannot go on"
	}
	return "no table that takes its blanks is at work"
}

// Advice says in a sentence what a planner can do for an order that cannot go on, or returns "".
func (f Finish) Advice() string {
	switch {
	case f.IdleTable != "" || f.Obstacle == NoTable:
		return "Send somebody to that table."
	case f.Cause == MissingSize || f.Obstacle == NoSize:
		return "Approve the proposal on the Sizes page, or change the order."
	case f.Obstacle == NoCampaign:
		return "Plan a campaign of its glass on the Schedule page."
	case f.Obstacle == NoRoom:
		return "Scrap blanks that no order needs, or raise rack_capacity."
	case f.Obstacle == NoPlace:
		return "Park one of those orders."
	}
	return ""
}
