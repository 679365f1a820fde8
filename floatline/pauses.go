package floatline

import "time"

const (
	// A pause starts at its first length, and grows fourfold up to its longest.
	firstSettle, longestSettle = 500 * time.Millisecond, 2 * time.Second
	firstGap, longestGap       = 30 * time.Millisecond, 480 * time.Millisecond
	growth                     = 4
	// steadyAnswers is how many in a row show that a device has the pauses that it needs.
	steadyAnswers = 32
	// The wait after connecting is tried shorter after so many answers, as an outage makes it grow too.
	settleAnswers = 256
)

// pauses learns the waits that some gateways need: after a connection is made, and between an
// answer and the next request. They ignore whatever comes sooner.
type pauses struct {
	settle, gap      time.Duration
	opened, answered time.Time
	onConnection     int // answers since it was opened
	inRow, all       int // answers since the last silence, and ever
}

func (p *pauses) noteOpened() {
	p.opened = time.Now()
	p.onConnection = 0
}

// wait returns once the next request may go.
func (p *pauses) wait() {
	time.Sleep(max(p.settle-time.Since(p.opened), p.gap-time.Since(p.answered)))
}

func (p *pauses) noteAnswer() {
	p.answered = time.Now()
	p.onConnection++
	p.inRow++
	p.all++
	if p.all%settleAnswers == 0 {
		p.settle = shorter(p.settle, firstSettle)
	}
}

// noteSilence notes a request that got no answer, and reports whether a longer pause is worth a try.
// On a steady link the pauses are not why, so a lost packet now and then wears them down.
func (p *pauses) noteSilence() bool {
	before := *p
	p.inRow = 0
	switch {
	case p.onConnection == 0:
		p.settle = min(max(growth*p.settle, firstSettle), longestSettle)
	case before.inRow < steadyAnswers:
		p.gap = min(max(growth*p.gap, firstGap), longestGap)
	default:
		p.gap = shorter(p.gap, firstGap)
	}
	return p.settle > before.settle || p.gap > before.gap
}

func shorter(pause, first time.Duration) time.Duration {
	if pause <= first {
		return 0
	}
	return pause / growth
}
