package cutter

import (
	"context"
	"time"
)

// span is how long a search may go on: until a context ends, and for a fixed amount of work.
type span struct {
	context.Context
	effort time.Duration // 0 for any
}

// part returns a share of what is left.
func (s span) part(share float64) (span, context.CancelFunc) {
	part := func(d time.Duration) time.Duration { return time.Duration(share * float64(d)) }
	if s.effort > 0 {
		s.effort = max(part(s.effort), 1)
	}
	var cancel context.CancelFunc
	if deadline, limited := s.Deadline(); limited {
		s.Context, cancel = context.WithTimeout(s.Context, part(time.Until(deadline)))
	} else {
		s.Context, cancel = context.WithCancel(s.Context)
	}
	return s, cancel
}

// length returns about how long the span is, and false if it has no end.
func (s span) length() (time.Duration, bool) {
	if s.effort > 0 {
		return s.effort, true
	}
	deadline, limited := s.Deadline()
	return time.Until(deadline), limited
}
