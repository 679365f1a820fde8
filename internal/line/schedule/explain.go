package schedule

import (
	"fmt"
	"time"

	"linectl/internal/words"
)

// Explain says in a clause what a finish depends on, with times in a zone.
func (f Finish) Explain(zone *time.Location) string {
	switch {
	case f.TooLarge:
		return "it fits no blank that the line can make"
	case f.Cause == MissingSize:
		return "no active size holds it"
	case f.IdleTable != "":
		return "table " + f.IdleTable + " has started some of it, and stands idle"
	case f.Stalled:
		return "the line has yet to make its blanks, and its glass is not known to be on the ribbon in time"
	case f.Cause == Line && f.At.IsZero():
		return "the line has yet to make its blanks"
	case f.Cause == Line:
		return "the line makes its last blank on " + words.Moment(f.Made, zone)
	case f.Cause == Partner:
		return "it has time, and waits for new orders to share blanks with until " + words.Moment(f.Held, zone)
	}
	return fmt.Sprintf("the tables have %s of blanks to cut until it is done", words.SquareMetres(f.Ahead))
}
