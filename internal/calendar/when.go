// Package calendar is the plant's time: its shifts, its working hours, its due dates, and times that may never come.
package calendar

import "time"

// When is a time, or never. The zero When is never, and comes after every time.
type When struct{ at time.Time }

// At returns a time as a When. The zero time, by which records say "none", is never.
func At(t time.Time) When { return When{t} }

// Never reports that it does not come.
func (w When) Never() bool { return w.at.IsZero() }

// Time undoes At.
func (w When) Time() time.Time { return w.at }

// Compare orders two times, with never last.
func (w When) Compare(other When) int {
	if w.Never() || other.Never() {
		return other.at.Compare(w.at)
	}
	return w.at.Compare(other.at)
}

// Before reports that it comes, and before some time.
func (w When) Before(t time.Time) bool { return !w.Never() && w.at.Before(t) }

// After reports that it has not come by some time.
func (w When) After(t time.Time) bool { return w.Never() || w.at.After(t) }

// Last returns the one that comes last.
func Last(a, b When) When {
	if b.Compare(a) > 0 {
		return b
	}
	return a
}

// Sooner returns the one that comes first.
func Sooner(a, b When) When {
	if b.Compare(a) < 0 {
		return b
	}
	return a
}

// Later returns the later of two times.
func Later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// MarshalJSON implements json.Marshaler.
func (w When) MarshalJSON() ([]byte, error) { return w.at.MarshalJSON() }

// UnmarshalJSON implements json.Unmarshaler.
func (w *When) UnmarshalJSON(text []byte) error { return w.at.UnmarshalJSON(text) }

// Earlier returns the earlier of two times.
func Earlier(a, b time.Time) time.Time {
	if b.Before(a) {
		return b
	}
	return a
}
