package cutter

import (
	"slices"
	"time"

	"linectl/cutter/internal/race"
	"linectl/cutter/internal/rough"
	"linectl/cutter/internal/tidy"
	"linectl/internal/solve/layout"
)

// The searches take time in about the square of the items, and do better the more they
// have to choose from. So a batch has as many as they can see through in its share of the time.
const (
	leastOrders, mostOrders   = 100, 700
	leastSingles, mostSingles = 500, 10_000
	openBatch                 = 120
	// How many items a batch can have, for each second that the list has for each item.
	ordersASecond, singlesASecond = 70_000, 4_000_000
	// roughEach is the time for each item that package rough needs, however many there are.
	roughEach = 2 * time.Millisecond
)

// batchSize returns how many items to plan at once.
func (s *solver) batchSize(within span) int {
	least, most, rate := leastOrders, mostOrders, float64(ordersASecond)
	if !repeats(&s.Job) {
		least, most, rate = leastSingles, mostSingles, singlesASecond
	}
	length, limited := within.length()
	switch {
	case s.openOrders > 0:
		return openBatch
	case !limited, repeats(&s.Job) && rough.Suits(&s.Job) && length >= roughEach*time.Duration(len(s.Items)):
		return most
	}
	return int(min(max(rate*length.Seconds()/float64(len(s.Items)), float64(least)), float64(most)))
}

// inBatches plans a long list a batch at a time, so that the time grows no faster than
// the list. The items are dealt out by size, which gives each batch partners of every
// kind, and each hands the panes of its emptiest sheet on to the next.
func (s *solver) inBatches(within span, batches int, likely layout.Solution) race.Outcome {
	rest, _ := s.Less(nil)
	dealt := make([][]int, batches)
	for i, item := range s.Items {
		// Those that limited stock alone holds go first, while it lasts.
		if len(dealt[0]) < 2*len(s.Items)/batches && rest.Captive(item) {
			dealt[0] = append(dealt[0], i)
		} else {
			dealt[i%batches] = append(dealt[i%batches], i)
		}
	}
	var solution layout.Solution
	var handed []int
	for n, items := range dealt {
		part := rest.Part(slices.Concat(handed, items))
		part.Job = withStock(part.Job)
		search, cancel := within.part(1 / float64(batches-n))
		if within.effort > 0 {
			search.effort = max(within.effort/time.Duration(batches), 1)
		}
		planned := part.Out(s.batch(search, part.Job, part.In(likely)).Solution)
		cancel()
		handed = nil
		if emptiest := tidy.Emptiest(rest, planned); n+1 < batches && emptiest >= 0 && s.openOrders == 0 {
			for _, content := range planned[emptiest].Block.Contents() {
				handed = append(handed, content.Item)
			}
			planned = slices.Delete(planned, emptiest, emptiest+1)
		}
		for _, use := range planned {
			rest.Take(use)
		}
		solution = append(solution, planned...)
	}
	return race.Outcome{Solution: solution, Score: s.Score(solution), Bound: s.RoundUp(s.AreaBound())}
}

// withStock leaves out the demand that the stock left holds no more of.
func withStock(job *layout.Job) *layout.Job {
	for i, item := range job.Items {
		if !slices.ContainsFunc(job.Sheets, func(s layout.Sheet) bool { return s.Count > 0 && job.BestGrid(item, s.Room).Panes() > 0 }) {
			job.Items[i].Demand = 0
		}
	}
	return job
}

// batch plans a job that is short enough to be planned at once.
func (s *solver) batch(within span, job *layout.Job, likely layout.Solution) race.Outcome {
	switch {
	case job.Panes() == 0:
		return race.Outcome{}
	case s.openOrders > 0:
		return s.withFewOpen(within, job, likely)
	}
	return s.whole(within, attempt{Job: job, likely: likely})
}
