package calendar

import "time"

// Due is when an order is wanted: on a date, at a time, or never.
type Due struct {
	When
	IsDate bool // of When in UTC. It lasts to the end of that day at the plant.
}

// DueOf reads an order's due field, in which midnight UTC stands for a date unless it is marked as a time.
func DueOf(due time.Time, marked bool) Due {
	return Due{At(due), !marked && atMidnightUTC(due)}
}

// Field undoes DueOf.
func (d Due) Field() (due time.Time, marked bool) { return d.at, !d.IsDate && atMidnightUTC(d.at) }

func atMidnightUTC(t time.Time) bool { return !t.IsZero() && t.Equal(t.Truncate(24*time.Hour)) }

// Begins returns its first moment, at a plant in some zone; the zero time for never.
func (d Due) Begins(zone *time.Location) time.Time {
	if !d.IsDate {
		return d.at
	}
	year, month, day := d.at.UTC().Date()
	return time.Date(year, month, day, 0, 0, 0, 0, zone).UTC()
}

// Deadline returns when an order is late, at a plant in some zone.
func (d Due) Deadline(zone *time.Location) When {
	if !d.IsDate {
		return d.When
	}
	year, month, day := d.at.UTC().Date()
	return At(time.Date(year, month, day+1, 0, 0, 0, 0, zone))
}

// String writes it as programs exchange it; "" for never.
func (d Due) String() string {
	switch {
	case d.Never():
		return ""
	case d.IsDate:
		return d.at.Format(time.DateOnly)
	}
	return d.at.Format(time.RFC3339)
}
