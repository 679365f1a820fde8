package line

import (
	"fmt"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/contain"
	"linectl/internal/line/orders"
	"linectl/internal/schedule"
	"linectl/internal/words"
)

const (
	// An outlook is worked out at each change while the plan is short. On a longer one it waits so long for each batch.
	shortPlan, pauseEach = 500, 50 * time.Microsecond
	// It never gets older than this, nor than this share of a shift, as a divisor.
	oldestOutlook, outlooksInAShift = time.Minute, 20
	// named is how many orders an alarm names for one cause.
	named = 8
)

// Outlook is what the plan in force comes to. It is never changed.
type Outlook struct {
	Finishes map[string]schedule.Finish
	Late     []string         // those due soonest first
	Waiting  []string         // for partners; likewise
	Covers   map[string]Cover // by glass, for those that are meant for stock
	// Failure, if not nil, is why no order has a finish. The line runs without them.
	Failure *contain.Panic

	at       time.Time
	problem  *schedule.Problem
	forecast *schedule.Forecast   // of the problem's plan; nil after a failure
	ends     map[string]time.Time // of each pattern's first batch

	lateText, racks, standstill string // of the alarms
}

// IsLate reports whether an order is late, or is expected to be.
func (o *Outlook) IsLate(id string) bool { return o.Finishes[id].Delay > 0 }

// lookAhead renews the outlook if it is time to, and acts on what has changed in it.
func (s *State) lookAhead() {
	batches := len(s.plan.Batches)
	age := s.Now.Sub(s.Outlook.at).Abs()
	young := age < min(oldestOutlook, s.ShiftLength()/outlooksInAShift)
	if young && (!s.outdated || batches > shortPlan && age < time.Duration(batches)*pauseEach) {
		return
	}
	shares := s.plan.Shares(s.Tables.Free)
	s.Tables.Watch(func(table string) bool { return s.hasReady(table, shares) })
	o := s.foresee()
	if s.watchTrouble(o) {
		o.racks, o.standstill = s.rackTrouble(o), s.standstill(o)
	} else {
		s.doubt(o)
	}
	s.Outlook, s.outdated = o, false
	s.tellOfLateness()
}

// doubt has a new outlook say what the last one did, wherever it has bad news that is not yet a fact.
func (s *State) doubt(o *Outlook) {
	last := s.Outlook
	o.racks, o.standstill = last.racks, last.standstill
	for _, order := range o.problem.Orders {
		finish := o.Finishes[order.ID]
		if bad := finish.Delay > 0 || finish.AtRisk || finish.Obstacle != ""; !bad || order.Deadline.Before(s.Now) {
			continue
		}
		before, known := last.Finishes[order.ID]
		before.Unplanned = before.Unplanned || !known
		before.Delay = min(before.Delay, finish.Delay)
		o.Finishes[order.ID] = before
	}
	o.Late = slices.DeleteFunc(o.Late, func(id string) bool { return !o.IsLate(id) })
	o.lateText = o.describeLate()
}

// tellOfLateness tells the order system of the orders that have become late, or on time again.
func (s *State) tellOfLateness() {
	o := s.Outlook
	told := make(map[string]bool, len(s.toldLate))
	late := slices.Clone(o.Late)
	for _, id := range s.toldLate {
		told[id] = true
		switch finish := o.Finishes[id]; {
		case o.IsLate(id) || !s.Orders.Get(id).Open():
		case o.Failure != nil || finish.Unplanned: // Nothing is known yet.
			late = append(late, id)
		default:
			s.notify(OnTime, s.Orders.Get(id))
		}
	}
	for _, id := range o.Late {
		if !told[id] {
			s.notify(Late, s.Orders.Get(id))
		}
	}
	s.toldLate = late
}

// evaluate plays the plan in force. If that fails, there is no forecast.
func (s *State) evaluate(p *schedule.Problem) (forecast *schedule.Forecast, failure *contain.Panic) {
	evaluate := schedule.Evaluate
	if s.Foresee != nil {
		evaluate = s.Foresee
	}
	failure = contain.Run(func() { forecast = new(evaluate(p, p.InForce)) })
	return forecast, failure
}

func (s *State) foresee() *Outlook {
	o := &Outlook{at: s.Now, problem: s.problem(), Finishes: make(map[string]schedule.Finish, s.Orders.Len()), ends: map[string]time.Time{}}
	o.forecast, o.Failure = s.evaluate(o.problem)
	if o.forecast != nil {
		working := o.problem.Working()
		for i, order := range o.problem.Orders {
			finish := o.forecast.Finishes[i]
			finish.Closed = max(finish.At.Sub(s.Now)-working.Between(s.Now, finish.At), 0)
			o.Finishes[order.ID] = finish
			if !o.forecast.Finishes[i].Resumes.IsZero() {
				o.Waiting = append(o.Waiting, order.ID)
			}
		}
		for g, finishes := range o.forecast.Sales {
			for i, finish := range finishes {
				o.Finishes[o.problem.Glasses[g].Sales[i].ID] = finish
			}
		}
		for i, timing := range slices.Backward(o.forecast.Timings) {
			if timing.Obstacle == "" && o.problem.Paced() {
				o.ends[s.plan.Batches[i].ID] = timing.End
			}
		}
	}
	o.Covers = s.covers(o.problem)
	var late []glass.Order
	for order := range s.Orders.All() {
		if _, foreseen := o.Finishes[order.ID]; !foreseen {
			s.foreseeUnplanned(o, order.Order)
		}
		if o.IsLate(order.ID) {
			late = append(late, order.Order)
		}
	}
	slices.SortFunc(late, orders.Sooner)
	for _, order := range late {
		o.Late = append(o.Late, order.ID)
	}
	o.lateText = o.describeLate()
	return o
}

// foreseeUnplanned says what is known of an order that has no forecast: that it is parked, or overdue.
func (s *State) foreseeUnplanned(o *Outlook, order glass.Order) {
	finish := schedule.Finish{Unplanned: true}
	if s.Orders.Parked(order.ID) {
		finish.Cause = schedule.Parked
	}
	if deadline := s.Orders.Deadline(order); deadline.Before(s.Now) {
		finish.Delay = s.Now.Sub(deadline.Time())
	}
	if finish.Cause != "" || finish.Delay > 0 {
		o.Finishes[order.ID] = finish
	}
}

// Timeline returns what the line and the tables are expected to do, and when. It is empty until their pace is known.
func (o *Outlook) Timeline() []schedule.Spell {
	if o.forecast == nil {
		return nil
	}
	return schedule.Timeline(o.problem, o.problem.InForce, *o.forecast)
}

// nextAt returns the first batch that a table is to cut, or else the first that none can.
func (o *Outlook) nextAt(table string) (batch schedule.Batch, timing schedule.Timing, found bool) {
	if o.forecast == nil {
		return batch, timing, false
	}
	for i, own := range o.forecast.Timings {
		next := o.problem.InForce.Batches[i]
		switch {
		case own.Obstacle == "" && (next.Table == "" || o.problem.Tables[own.Table].Name == table):
			return next, own, true
		case own.Obstacle != "" && !found:
			batch, timing, found = next, own, true
		}
	}
	return batch, timing, found
}

// AtRisk reports an order that is on time, but no longer has the time in hand that the schedule aims for.
func (s *State) AtRisk(id string) bool {
	finish := s.Outlook.Finishes[id]
	unknown := finish.At.IsZero() && finish.Delay == 0
	return finish.AtRisk || unknown && s.Orders.Deadline(s.Orders.Get(id).Order).Before(s.Shift.Ends)
}

func (o *Outlook) describeLate() string {
	if len(o.Late) == 0 {
		return ""
	}
	ids := map[schedule.Cause][]string{}
	for _, id := range o.Late {
		cause := o.Finishes[id].Cause
		if cause == "" || cause == schedule.Partner {
			cause = schedule.Tables
		}
		ids[cause] = append(ids[cause], id)
	}
	text := words.Counted(len(o.Late), "order") + " will be late."
	explain := func(cause schedule.Cause, form string) {
		if len(ids[cause]) > 0 {
			text += " " + fmt.Sprintf(form, words.FirstOf(ids[cause], named))
		}
	}
	explain(schedule.MissingSize, "No active size holds %s: approve the proposal, or change the order.")
	explain(schedule.Parked, "A planner has parked %s: end that on the order's page.")
	explain(schedule.Line, "The line cannot make the blanks for %s in time: give that glass the ribbon sooner, or agree a later date.")
	explain(schedule.Tables, "The tables cannot finish %s in time: add working hours, raise the priority of what matters most, or agree a later date.")
	return text
}
