package calendar

import (
	"slices"
	"sort"
	"time"
)

// Span is a stretch of time, which may never end. The zero From is long ago.
type Span struct {
	From  time.Time `json:"From"`
	Until When      `json:"Until"`
}

// Overlaps reports whether two spans have some time in common.
func (s Span) Overlaps(other Span) bool {
	return s.Until.After(other.From) && other.Until.After(s.From)
}

// Timetable is when something works: spans in their order, with gaps between them. It is never changed in place.
type Timetable []Span

// Always returns the timetable of what never closes.
func Always() Timetable { return Timetable{{}} }

// Joined returns the timetable that some spans make up.
func Joined(spans ...Span) (t Timetable) {
	for _, span := range slices.SortedFunc(slices.Values(spans), func(a, b Span) int { return a.From.Compare(b.From) }) {
		last := len(t) - 1
		if last >= 0 && !t[last].Until.Before(span.From) {
			t[last].Until = Last(t[last].Until, span.Until)
		} else {
			t = append(t, span)
		}
	}
	return t
}

// Without returns the timetable with a gap.
func (t Timetable) Without(gap Span) (rest Timetable) {
	for _, span := range t {
		if !span.Overlaps(gap) {
			rest = append(rest, span)
			continue
		}
		if span.From.Before(gap.From) {
			rest = append(rest, Span{span.From, At(gap.From)})
		}
		if gap.Until.Compare(span.Until) < 0 {
			rest = append(rest, Span{gap.Until.Time(), span.Until})
		}
	}
	return rest
}

// Since returns the spans that have not ended by some time.
func (t Timetable) Since(at time.Time) Timetable {
	return t[sort.Search(len(t), func(i int) bool { return t[i].Until.After(at) }):]
}

// IsOpen reports whether it works at some time.
func (t Timetable) IsOpen(at time.Time) bool {
	rest := t.Since(at)
	return len(rest) > 0 && !rest[0].From.After(at)
}

// Opens returns the first moment from some time on at which it works.
func (t Timetable) Opens(at time.Time) When {
	if rest := t.Since(at); len(rest) > 0 {
		return At(Later(at, rest[0].From))
	}
	return When{}
}

// Closes returns when it next stops working. If it will not work again, that is at once.
func (t Timetable) Closes(at time.Time) When {
	if rest := t.Since(at); len(rest) > 0 {
		return rest[0].Until
	}
	return At(at)
}

// After returns when some work is done that begins at a time.
func (t Timetable) After(from time.Time, work time.Duration) When {
	for _, span := range t.Since(from) {
		start := Later(from, span.From)
		if end := start.Add(work); !span.Until.Before(end) {
			return At(end)
		}
		work -= span.Until.Time().Sub(start)
	}
	return When{}
}

// Before returns when some work must begin, to be done by a time. If no time will do, that is long ago.
func (t Timetable) Before(end time.Time, work time.Duration) time.Time {
	begun := sort.Search(len(t), func(i int) bool { return !t[i].From.Before(end) })
	for _, span := range slices.Backward(t[:begun]) {
		stop := Sooner(At(end), span.Until).Time()
		if start := stop.Add(-work); !start.Before(span.From) {
			return start
		}
		work -= stop.Sub(span.From)
	}
	return time.Time{}
}

// Between returns how long it works between two times.
func (t Timetable) Between(from, to time.Time) (work time.Duration) {
	for _, span := range t.Since(from) {
		start := Later(from, span.From)
		if !start.Before(to) {
			break
		}
		work += Sooner(At(to), span.Until).Time().Sub(start)
	}
	return work
}
