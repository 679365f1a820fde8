package search

import (
	"slices"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/plant"
	"linectl/internal/schedule"
)

const (
	// keptShare is the share of an order's lead time that it never spends waiting.
	keptShare = 0.2
	// leastCaution is the share of the room for a busy spell that a batch leaves whose waste is not bearable.
	leastCaution = 0.15
)

// withWaits returns the best of a draft, the same with every batch put off to its last safe start,
// and with half of each such wait.
func (s *search) withWaits(d *draft) *draft {
	expects := func(g schedule.Glass) bool { return g.Mixed && g.Flow.Until.After(s.Now) }
	if !s.Paced() || !slices.ContainsFunc(s.Glasses, expects) {
		return d
	}
	starts := s.lastSafeStarts(d)
	for _, share := range []float64{1, 0.5} {
		steps, waits := slices.Clone(d.steps), false
		for i, start := range starts {
			if timing := d.Timings[i]; timing.Obstacle == "" && start.After(timing.Start) {
				steps[i].from = timing.Start.Add(time.Duration(share * float64(start.Sub(timing.Start)))).Truncate(time.Millisecond)
				waits = true
			}
		}
		if !waits {
			break
		}
		if waiting := s.play(steps); waiting.Score.Compare(d.Score) < 0 {
			return waiting
		}
	}
	return d
}

// lastSafeStarts goes back through a draft, and gives each batch the last start that leaves every
// order time to spare. It only proposes: the clock has the last word.
func (s *search) lastSafeStarts(d *draft) []time.Time {
	const work = 1500
	s.spend(work * len(d.steps))
	starts := make([]time.Time, len(d.steps))
	tables, ribbons := make([]calendar.When, len(s.Tables)), make([]calendar.When, len(s.Glasses))
	for i, step := range slices.Backward(d.steps) {
		timing, g := d.Timings[i], s.Glasses[step.glass]
		if timing.Obstacle != "" {
			continue
		}
		t, end := s.Tables[timing.Table], tables[timing.Table]
		for _, load := range step.loads {
			end = calendar.Sooner(end, calendar.At(s.safeFinish(load.Order, step, t)))
		}
		start := t.Hours.Before(end.Time(), t.Work(plant.AreaOf(step.blank, step.sheets), timing.SetUp))
		start = calendar.Later(calendar.Earlier(start, g.Flow.Until), s.Now)
		if lacking := step.sheets - timing.Racked; lacking > 0 {
			// Its blanks stay in their campaign, and leave the line some of it to spare.
			work := g.Supply.Work(step.blank, lacking)
			madeBy := calendar.Sooner(calendar.Sooner(end, ribbons[step.glass]), s.safeEnd(g.Supply.Campaigns.Closes(timing.MakeFrom)))
			start = calendar.Later(calendar.Earlier(start, g.Supply.Campaigns.Before(madeBy.Time(), work)), s.Now)
			ribbons[step.glass] = calendar.At(calendar.Later(start, timing.MakeFrom))
		}
		starts[i] = start
		tables[timing.Table] = calendar.At(calendar.Later(start, timing.Start))
	}
	return starts
}

// safeEnd returns when to be done with a campaign.
func (s *search) safeEnd(end calendar.When) calendar.When {
	if end.Never() {
		return end
	}
	return calendar.At(s.Now.Add(end.Time().Sub(s.Now) / 2))
}

// safeFinish returns when an order must be done if a batch of it waits: early enough to leave room for
// a busy spell of new orders that are due before it. The more the batch wastes, the less room is left,
// since cutting it now wastes the tables' time too. It is now, if the order may not wait.
func (s *search) safeFinish(i int, batch step, t schedule.Table) time.Time {
	order, deadline := s.Orders[i], s.Orders[i].Deadline.Time()
	if order.Eager || order.Rush > 0 || !s.Glasses[batch.glass].Mixed || !deadline.After(s.Now) {
		return s.Now
	}
	caution := max(1-float64(s.waste(batch)/plant.AreaOf(batch.blank, batch.sheets))/schedule.BearableWaste, leastCaution)
	spare := keptShare*float64(order.Lead()) + caution*s.busyShare(i)*float64(deadline.Sub(s.Now))
	// Time to spare is of use only while the table works.
	return calendar.Later(t.Hours.Before(deadline, max(time.Duration(openShare(t, order)*spare), s.Slip(batch.glass))), s.Now)
}

// openShare returns the share of an order's time in which a table works. It is at least that of a whole
// week, so that an order which spans a weekend keeps working hours to spare too.
func openShare(t schedule.Table, order schedule.Order) float64 {
	const week = 7 * 24 * time.Hour
	if t.Week == nil {
		return 1
	}
	deadline := order.Deadline.Time()
	shareOfLast := func(span time.Duration) float64 {
		return float64(t.Hours.Between(deadline.Add(-span), deadline)) / float64(max(span, 1))
	}
	return max(shareOfLast(order.Lead()), shareOfLast(week))
}

// busyShare returns how much of the time until an order's deadline a busy spell would take.
func (s *search) busyShare(i int) float64 {
	share, known := s.busy[i]
	if !known {
		g, deadline := s.Glasses[s.GlassOf(i)], s.Orders[i].Deadline.Time()
		output := min(s.Output(s.Now, deadline), g.Output(s.Now, deadline)+rackedArea(g))
		share = min(float64(s.Arrivals.Coming(s.Now, deadline)/max(output, 1))/usualYield, 1)
		s.busy[i] = share
	}
	return share
}
