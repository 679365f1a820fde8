package beam

import (
	"context"
	"math"
	"time"
)

// What a worker counts as its work.
const (
	frontWork  = 750 * time.Nanosecond
	stackWork  = 10 * time.Nanosecond
	choiceWork = 75 * time.Nanosecond
	pieceWork  = 60 * time.Nanosecond
	layWork    = 75 * time.Nanosecond
	offerWork  = 100 * time.Nanosecond
)

// clock tells how much of a search is spent. With an effort it counts work and not
// time, so that the search can be repeated.
type clock struct {
	ctx    context.Context
	began  time.Time
	effort time.Duration
	work   time.Duration
}

func newClock(ctx context.Context, effort time.Duration) *clock {
	return &clock{ctx: ctx, began: time.Now(), effort: effort}
}

func (c *clock) spent() time.Duration {
	if c.effort > 0 {
		return c.work
	}
	return time.Since(c.began)
}

// left returns what remains. A search with no limit always has some times as much as it has had.
func (c *clock) left() time.Duration {
	const growth = 4
	deadline, limited := c.ctx.Deadline()
	switch {
	case c.ctx.Err() != nil:
		return 0
	case c.effort > 0:
		return c.effort - c.work
	case limited:
		return time.Until(deadline)
	}
	return min(growth*c.spent()+time.Second, math.MaxInt64/growth)
}
