package beam

import (
	"context"
	"time"

	"linectl/internal/solve/layout"
)

// Options steer a search.
type Options struct {
	Effort   time.Duration // if not 0, a fixed amount of work for each core
	Memory   int           // bytes
	Seed     uint64
	Enough   layout.Cost             // a plan that costs no more ends the search early
	Progress func(waste layout.Area) // if not nil, it is told of each better plan that has all the panes
}

// Solve returns the best plan that it finds before ctx ends or the effort is spent. It may leave panes out.
func Solve(ctx context.Context, job *Job, options Options) []Sheet {
	s := newSearch(job)
	if s.count == 0 {
		return nil
	}
	s.Options = options
	s.clock = newClock(ctx, options.Effort)
	s.run()
	return s.sheets(s.best)
}

type search struct {
	Options
	*stacks
	job     *Job
	clock   *clock
	clean   []*board
	flawed  map[int][]*board // by the sheet's place, from 0
	longest length           // of all boards' sides
	largest float64          // board
	perCost float64          // the glass that a unit of cost counts as
	best    plan
	// thorough drops the short cuts that only a tiny job can do without.
	thorough bool
}

func newSearch(job *Job) *search {
	r := rulesOf(job)
	s := &search{job: job, stacks: stacksOf(job), clean: boardsOf(job, &r, nil), flawed: map[int][]*board{}, best: noPlan()}
	for number, defects := range job.Defects {
		s.flawed[number] = boardsOf(job, &r, defects)
	}
	var dearest layout.Cost
	for _, b := range s.clean {
		s.longest = max(s.longest, b.width, b.height)
		s.largest = max(s.largest, area(b.width, b.height))
		dearest = max(dearest, job.Sheets[b.stock].Cost)
	}
	s.perCost = s.largest / float64(max(dearest, 1))
	return s
}

// boards returns what the sheet after a number of sheets can be.
func (s *search) boards(number int) []*board {
	if boards, flawed := s.flawed[number]; flawed {
		return boards
	}
	return s.clean
}

// premiumOf returns what a board costs beyond its glass.
func (s *search) premiumOf(b *board) float64 {
	return float64(s.job.Sheets[b.stock].Cost)*s.perCost - area(b.width, b.height)
}

// likenessOf is equal for sheets that lie alike and leave the same stock.
func (s *search) likenessOf(sh *sheet) uint64 {
	const mix = 0xff51afd7ed558ccd
	like := uint64(sh.stock)
	if sh.turned {
		like = ^like
	}
	for _, count := range sh.used {
		like = (like + uint64(count)) * mix
	}
	return like
}
