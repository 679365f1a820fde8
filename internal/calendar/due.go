package calendar

import "time"

// Due is when an order is wanted: on a date, at a time, or never.
type Due struct {
	When
	IsDate bool // of When in UTC. It lasts to the end of that day at the plant.
}

// DueOf reads an order's due field, in which midnight UTC stands for a date.
func DueOf(due time.Time) Due {
	return Due{At(due), !due.IsZero() && due.Equal(due.Truncate(24*time.Hour))}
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
