package line

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/schedule"
	"linectl/internal/line/sizes"
	"linectl/internal/plant"
	"linectl/store"
)

const (
	// frontOrders is how many of the most urgent orders are planned against time. Those behind
	// them are planned for their waste alone, until they come to the front.
	frontOrders = 48
	// renewal is the share of the turns that have a table, as a divisor, after which the
	// schedule is made again.
	renewal = 3
	// delayNoise is the share of the delays, as a divisor, that a new schedule must save to replace the old.
	delayNoise = 3
)

// round is the life of one schedule.
type round struct {
	firm     plant.Area // of turns that it gave a table
	started  plant.Area // that the tables have started since
	activity int64      // State.activity when it began
}

// watchSchedule asks for a new schedule where the tables have used up much of theirs, or one
// of them has run out of turns for which it has places.
func (s *State) watchSchedule() {
	for _, g := range s.Glass {
		r := &g.round
		if !s.Settings.Scheduled() || g.stale.stuck || r.activity == s.activity {
			continue
		}
		r.activity = s.activity
		loose := slices.ContainsFunc(g.turns, func(t turn) bool { return t.loose })
		if r.started > max(r.firm, s.Settings.RackCapacity)/renewal {
			r.started = 0
			g.stale.stuck = loose
			g.stale.queue, g.stale.sizes = true, true
		}
		if s.Settings.OpenOrders > 0 && slices.ContainsFunc(s.Settings.Tables, func(table string) bool { return s.stranded(g, table, loose) }) {
			g.stale.queue, g.stale.stuck = true, true
		}
	}
}

// stranded reports whether a table could work, if only the schedule were another.
func (s *State) stranded(g *Glass, table string, loose bool) bool {
	if s.Tables.Away(table) {
		return false
	}
	room, blocked := s.Tables.RoomAt(table), false
	for _, t := range g.turns {
		if s.owns(table, t) && room.Takes(t.Pattern) {
			return false
		}
		blocked = blocked || s.owns(table, t)
	}
	return loose || blocked && s.Tables.Get(table).Left() == 0
}

// byNeed returns orders with their times, the most urgent first.
func (s *State) byNeed(orders []glass.Order) []schedule.Order {
	timed := make([]schedule.Order, len(orders))
	for i, order := range orders {
		timed[i] = s.timed(order)
	}
	slices.SortStableFunc(timed, func(a, b schedule.Order) int { return schedule.Compare(a.Deadline, b.Deadline) })
	return timed
}

// job returns the front of a glass's orders as a job, and the panes of those behind. An order
// is in front too if it has a place at a table, or needs a racked blank.
func (s *State) job(g *Glass) (job schedule.Job, behind map[string]int) {
	c := s.Settings
	job = schedule.Job{
		Now: s.Now, Rules: g.Settings.Rules, Mixed: g.Settings.Mixed, Sizes: g.Sizes, Racked: s.Tables.Free(g.Name), Supply: s.supply(g),
		Capacity: float64(c.RackCapacity), Stocked: float64(s.Stocked()), Tables: s.tablesAtWork(), Places: c.OpenOrders, Pace: s.Tables.Pace(),
	}
	if !job.Supply.On || !job.Supply.Until.IsZero() {
		job.Supply.Returns = cmp.Or(job.Supply.Returns, schedule.Latest(s.soon(), job.Supply.Until))
	}
	behind = s.Tables.Wanted(g.Name)
	seated := map[string]bool{}
	for i := range job.Tables {
		table := &job.Tables[i]
		if ready := s.Ready(table.Name); len(ready) > 0 {
			table.Next = ready[0].Pattern
		}
		if c.OpenOrders == 0 {
			continue
		}
		// An order whose last panes are started is about to leave its place.
		table.Open = slices.DeleteFunc(s.Tables.OpenAt(table.Name), func(id string) bool { return s.Orders.Get(id).Glass == g.Name && behind[id] <= 0 })
		for _, id := range table.Open {
			seated[id] = true
		}
	}
	for i, order := range s.byNeed(s.Orders.Demand(behind)) {
		stray := len(job.Orders) < 2*frontOrders && !g.Settings.Holds(order.Order, g.Sizes...)
		if i < frontOrders || seated[order.ID] || stray {
			job.Orders = append(job.Orders, order)
			delete(behind, order.ID)
		}
	}
	racked, _ := s.split(g)
	job.Released = slices.DeleteFunc(racked, func(p cutter.Pattern) bool { return behind[p.Panes[0].Order] > 0 })
	job.Likely = patterns(g.Queue)
	if g.better != nil {
		job.Likely = append(job.Likely, *g.better...)
	}
	job.Likely = slices.DeleteFunc(job.Likely, func(p cutter.Pattern) bool { return behind[p.Panes[0].Order] > 0 })
	for _, t := range s.allTurns() {
		if t.Glass != g.Name && !t.need.IsZero() {
			job.Others = append(job.Others, schedule.Load{Area: t.Blank.Area().SquareMetres() * float64(t.Count), Deadline: t.need})
		}
	}
	return job, behind
}

// arrangeTurns makes a new schedule, but keeps the one in force where that is as good.
func (s *State) arrangeTurns(ctx context.Context, g *Glass, a *arrangement) {
	job, behind := s.job(g)
	turns := schedule.Plan(ctx, job)
	for _, pattern := range s.arrangeForWaste(ctx, g, behind, map[glass.Size]int{}) {
		turns = append(turns, schedule.Turn{Pattern: pattern, Loose: true})
	}
	// A pattern with the same panes keeps its drawing, and so its name.
	drawn := map[string]store.Queued{}
	a.queued = map[string]int{}
	for _, queued := range g.Queue {
		drawn[contents(queued.Pattern)] = queued
		a.queued[queued.ID] = queued.Count
	}
	a.turns = []turn{}
	for _, t := range turns {
		queued, known := drawn[contents(t.Pattern)]
		if !known {
			queued = store.Queued{ID: plant.PatternID(g.Name, t.Pattern), Glass: g.Name, Pattern: t.Pattern}
			drawn[contents(t.Pattern)] = queued
		}
		queued.Count = t.Count
		a.turns = append(a.turns, turn{Queued: queued, table: t.Table, from: t.From, loose: t.Loose})
		a.plan.Patterns = append(a.plan.Patterns, queued.Pattern)
	}
	if !g.stale.stuck && s.asGood(g, *a) {
		a.turns, a.plan.Patterns = nil, patterns(g.Queue)
	}
}

// contents returns a text that is equal for patterns with the same blank and panes.
func contents(pattern cutter.Pattern) string {
	counts := map[string]int{}
	for _, pane := range pattern.Panes {
		counts[fmt.Sprintf("%q %d %d", pane.Order, pane.Size.Width, pane.Size.Length)]++
	}
	return fmt.Sprint(int64(pattern.Blank.Width), int64(pattern.Blank.Length), counts)
}

// asGood reports whether the schedule in force holds as many panes as a new one, is no later,
// and takes no more glass to speak of.
func (s *State) asGood(g *Glass, a arrangement) bool {
	wanted, spare := s.Tables.Wanted(g.Name), s.Tables.Free(g.Name)
	old := cutter.Plan{Patterns: s.keep(g, patterns(g.Queue), wanted, spare, true)}
	whole := old.BlankArea() == cutter.Plan{Patterns: patterns(g.Queue)}.BlankArea()
	if !whole || old.PaneArea().Compare(a.plan.PaneArea()) < 0 {
		return false
	}
	if s.toMake(g, old.Patterns)-s.toMake(g, a.plan.Patterns) > sizes.Noise*old.PaneArea().SquareMetres() {
		return false
	}
	then := s.Clone()
	then.setTurns(then.Glass[g.Name], a)
	before, after := s.foresee(), then.foresee()
	delays := s.delays(before)
	return before.Failure == nil && delays <= s.delays(after)+delays/delayNoise
}

// delays returns the hours by which all orders together are late.
func (s *State) delays(outlook *Outlook) (hours float64) {
	for _, order := range s.Orders.Sorted() {
		hours += s.delay(order.Order, outlook.Finishes[order.ID]).Hours()
	}
	return hours
}

// setTurns takes on a schedule, less what the tables have started since it was begun. If that
// leaves panes without a pattern, it asks for another.
func (s *State) setTurns(g *Glass, a arrangement) {
	if a.turns == nil {
		return
	}
	turns, left := a.turns, maps.Clone(a.queued)
	for _, queued := range g.Queue {
		left[queued.ID] -= queued.Count
	}
	for id, started := range left {
		if started > 0 && g.demandVersion != a.demandVersion {
			turns = withoutSheets(turns, id, "", started)
		}
	}
	wanted, spare := s.Tables.Wanted(g.Name), s.Tables.Free(g.Name)
	var list []cutter.Pattern
	g.turns = nil
	g.stale.stuck = g.stale.stuck && g.stale.queue
	g.round = round{activity: s.activity}
	for _, t := range turns {
		for _, kept := range s.keep(g, []cutter.Pattern{t.Pattern}, wanted, spare, true) {
			t.Pattern = kept
			g.turns, list = append(g.turns, t), append(list, kept)
			if !t.loose {
				g.round.firm += plant.AreaOf(kept.Blank, kept.Count)
			}
		}
	}
	s.setQueue(g, list)
	for _, unplaced := range a.plan.Unplaced {
		wanted[unplaced.Order] -= unplaced.Quantity
	}
	g.stale.queue = g.stale.queue || len(s.Orders.Demand(wanted)) > 0
}
