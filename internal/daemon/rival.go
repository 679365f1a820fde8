package daemon

import (
	"cmp"
	"time"
)

const (
	// listenPolls is how many readings a daemon takes before it first writes. A copied configuration has the same poll.
	listenPolls = 3
	// rivalLasts is how long after its last heartbeat another daemon is taken to be there: some of the slowest polls.
	rivalLasts = 6 * time.Second
	// establishedAfter is how long a daemon must have had the PLC to itself, to keep it when another comes.
	establishedAfter = rivalLasts
)

// rivalry settles which of two daemons writes to one PLC: the one that was there first. Their
// recipes would else replace each other, and each would book the other's blanks.
type rivalry struct {
	polls        int
	heardAt      time.Time // when the other last beat
	writingSince time.Time // zero while this one does not
}

// note takes in a reading, and says whether there is a rival, and whether this daemon may write.
func (r *rivalry) note(otherBeat bool, now time.Time) (rival, writes bool) {
	r.polls++
	if otherBeat {
		r.heardAt = now
	}
	rival = now.Sub(r.heardAt) < rivalLasts
	established := !r.writingSince.IsZero() && now.Sub(r.writingSince) >= establishedAfter
	writes = established || !rival && r.polls >= listenPolls
	if writes {
		r.writingSince = cmp.Or(r.writingSince, now)
	} else {
		r.writingSince = time.Time{}
	}
	return rival, writes
}
