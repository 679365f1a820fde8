package line

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"linectl/glass"
	"linectl/internal/contain"
	"linectl/internal/line/orders"
	"linectl/internal/line/schedule"
	"linectl/internal/words"
)

const (
	// An outlook is worked out at each change while the queue is short. On a longer one
	// it waits so long for each turn, and it never gets older than the last.
	shortQueue, pauseEach, oldestOutlook = 500, 50 * time.Microsecond, time.Minute
	// named is how many orders an alarm names for one cause.
	named = 8
)

// Outlook is when the open orders will be finished. It is never changed.
type Outlook struct {
	Finishes map[string]schedule.Finish
	Late     []string // those due soonest first
	// alarm.Failure, if not nil, is why no order has a finish. The line runs without them.
	Failure *contain.Panic

	at       time.Time
	late     map[string]bool
	lateText string
	racks    string // what is wrong with them
}

// IsLate reports whether an order is late, or is expected to be.
func (o *Outlook) IsLate(id string) bool { return o.late[id] }

// lookAhead renews the outlook if it is time to, and tells the order system what has changed in it.
func (s *State) lookAhead() {
	turns := 0
	for _, g := range s.Glass {
		turns += len(g.turns)
	}
	old := s.Outlook
	age := s.Now.Sub(old.at).Abs()
	if age < oldestOutlook && (!s.outdated || turns > shortQueue && age < time.Duration(turns)*pauseEach) {
		return
	}
	s.Outlook, s.outdated = s.foresee(), false
	for _, id := range s.Outlook.Late {
		if !old.IsLate(id) {
			s.notify(Late, s.Orders.Get(id))
		}
	}
	for _, id := range old.Late {
		if order := s.Orders.Get(id); order.Open() && !s.Outlook.IsLate(id) && s.Outlook.Failure == nil {
			s.notify(OnTime, order)
		}
	}
}

func (s *State) foresee() *Outlook {
	o := &Outlook{at: s.Now, late: map[string]bool{}}
	o.Failure = contain.Run(func() {
		o.Finishes = s.finishes()
		o.racks = s.rackTrouble()
	})
	var late []glass.Order
	for order := range s.Orders.All() {
		id := order.ID
		if s.delay(order.Order, o.Finishes[id]) > 0 {
			late = append(late, order.Order)
			o.late[id] = true
		}
	}
	slices.SortFunc(late, orders.Sooner)
	for _, order := range late {
		o.Late = append(o.Late, order.ID)
	}
	o.lateText = o.describeLate()
	return o
}

// Timeline returns what the line and the tables are expected to do, and when. It is empty until their pace is known.
func (s *State) Timeline() []schedule.Spell {
	return schedule.Timeline(s.work(), float64(s.Settings.RackCapacity), float64(s.Stocked()))
}

// AtRisk reports an order that is on time, but no longer has the time in hand that the schedule aims for.
func (s *State) AtRisk(id string) bool {
	order := s.timed(s.Orders.Get(id).Order)
	deadline := s.Orders.Deadline(order.Order).Time()
	finish := s.Outlook.Finishes[id]
	switch {
	case deadline.IsZero() || s.Outlook.IsLate(id):
		return false
	case finish.At.IsZero():
		return deadline.Before(s.Shift.Ends)
	}
	return finish.At.After(deadline.Add(-order.Deadline.Sub(order.Aim)))
}

func (s *State) work() schedule.Floor {
	floor := schedule.Floor{Now: s.Now, Pace: s.Tables.Pace(), Supply: map[string]schedule.Supply{}, Tables: s.tablesAtWork()}
	for _, g := range s.Glasses() {
		floor.Supply[g.Name] = s.supply(g)
	}
	for _, t := range s.allTurns() {
		floor.Work = append(floor.Work, schedule.Work{
			Turn:  schedule.Turn{Pattern: t.Pattern, Table: t.table, From: t.from},
			Glass: t.Glass, Lacking: t.Count - t.racked, Deadline: t.need,
		})
	}
	return floor
}

func (s *State) finishes() map[string]schedule.Finish {
	foresee := schedule.Foresee
	if s.Foresee != nil {
		foresee = s.Foresee
	}
	finishes := foresee(s.work())
	for _, name := range s.Settings.Tables {
		if t := s.Tables.Get(name); s.Tables.Away(name) && t.Left() > 0 {
			for _, pane := range t.Batch.Panes {
				finishes[pane.Order] = schedule.Finish{Cause: schedule.Tables, IdleTable: name}
			}
		}
	}
	for _, g := range s.Glass {
		for _, unplaced := range g.Unplaced {
			tooLarge := g.Settings.Rules.Misfit(s.Orders.Get(unplaced.Order).Order, s.Settings.Line.Max) != ""
			finishes[unplaced.Order] = schedule.Finish{Cause: schedule.MissingSize, TooLarge: tooLarge}
		}
	}
	return finishes
}

// tablesAtWork returns the tables that are not away, with what they have started.
func (s *State) tablesAtWork() (tables []schedule.Table) {
	for _, name := range s.Settings.Tables {
		if t := s.Tables.Get(name); !s.Tables.Away(name) {
			t.Batch.Count = t.Left()
			tables = append(tables, schedule.Table{Name: name, Batch: t.Batch.Pattern})
		}
	}
	return tables
}

// delay returns how late an order is known to be at least.
func (s *State) delay(order glass.Order, finish schedule.Finish) time.Duration {
	deadline := s.Orders.Deadline(order).Time()
	if deadline.IsZero() {
		return 0
	}
	end := schedule.Latest(schedule.Latest(s.Now, finish.At), finish.Made)
	switch {
	case finish.Cause == schedule.MissingSize:
		end = schedule.Latest(end, deadline).Add(s.ShiftLength())
	case finish.Stalled || finish.IdleTable != "":
		end = schedule.Latest(end, s.soon())
	}
	return max(end.Sub(deadline), 0)
}

func (o *Outlook) describeLate() string {
	if len(o.Late) == 0 {
		return ""
	}
	const tables, line, size = "The tables are", "The line is", "A missing size is"
	ids := map[string][]string{}
	for _, id := range o.Late {
		why := cmp.Or(map[schedule.Cause]string{schedule.Line: line, schedule.MissingSize: size}[o.Finishes[id].Cause], tables)
		ids[why] = append(ids[why], id)
	}
	text := words.Counted(len(o.Late), "order") + " will be late."
	for _, why := range []string{size, line, tables} {
		list := ids[why]
		if more := len(list) - named; more > 0 {
			list = append(list[:named], "and "+words.Count(more)+" more")
		}
		if len(list) > 0 {
			text += fmt.Sprintf(" %s why for %s.", why, strings.Join(list, ", "))
		}
	}
	return text
}
