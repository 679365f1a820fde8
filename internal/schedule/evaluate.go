package schedule

import (
	"time"

	"linectl/internal/calendar"
	"linectl/internal/plant"
)

// Cause is what an order's finish depends on most.
type Cause string

// The causes.
const (
	Tables      Cause = "tables"
	Line        Cause = "line"
	MissingSize Cause = "size"
	Partner     Cause = "partner" // it is held back, as it has time and new orders may need it
	Parked      Cause = "parked"  // a planner has set it aside
)

// Finish is when an order's last sheet is cut.
type Finish struct {
	At      time.Time // zero if that is unknown
	Cause   Cause
	Made    time.Time     // when its last blank is; zero if all are racked
	Resumes time.Time     // if not zero, some of it waits for partners until then
	Ahead   plant.Area    // of blanks that the tables cut until it is done
	Closed  time.Duration // until then, in which every table is closed or down

	Delay  time.Duration // by which it is known to be late, at least
	AtRisk bool          // it is on time, but not by its aim

	Obstacle Obstacle
	// IdleTable, if not "", has started some of it and stands idle.
	IdleTable string
	// Misfit says why no blank holds it, if the cause is MissingSize and that is known yet.
	Misfit string
	// Unplanned says that some of its panes are in no batch.
	Unplanned bool
	Uncut     bool // it is a Sale's
}

// Forecast is what comes of a plan.
type Forecast struct {
	Timings  []Timing        // by batch
	Finishes []Finish        // by order
	Sales    [][]Finish      // by glass, and its sales
	Started  []calendar.When // by table: when it has cut what it has started
	Score    Score
}

// Evaluate plays a plan. Expected finishes, the timeline, the release and the search all read what it returns.
func Evaluate(p *Problem, plan Plan) Forecast {
	works := make([]Work, len(plan.Batches))
	for i, batch := range plan.Batches {
		works[i] = p.WorkOf(batch)
	}
	misfits := map[int]string{}
	for _, panes := range plan.LeftOut {
		misfits[p.OrderNamed(panes.Order)] = panes.Reason
	}
	return play(p, works, func(order int) string { return misfits[order] })
}

// Play is Evaluate for a plan in the clock's terms. Panes that it lacks are taken to fit no blank.
func Play(p *Problem, works []Work) Forecast {
	return play(p, works, func(int) string { return "it is left out" })
}

func play(p *Problem, works []Work, misfit func(order int) string) Forecast {
	c := NewClock(p)
	f := Forecast{Timings: make([]Timing, len(works)), Finishes: c.finishes}
	for _, t := range c.tables {
		f.Started = append(f.Started, t.free)
	}
	for i, w := range works {
		f.Timings[i] = c.Cut(w)
		for _, load := range w.Loads {
			if finish := &f.Finishes[load.Order]; w.From.After(p.Now) {
				finish.Resumes = calendar.Later(finish.Resumes, w.From)
			}
		}
	}
	for order := range f.Finishes {
		finish := &f.Finishes[order]
		finish.Unplanned = c.left[order] > 0
		if finish.Unplanned {
			finish.Misfit = misfit(order)
		}
		p.conclude(p.Orders[order], finish, p.Paced() && !finish.Unplanned)
	}
	f.Sales = c.finishSales()
	f.Score = c.score(works, f)
	return f
}

// returnsTooLate reports an order whose glass is off the ribbon until it is overdue. No table can make up for that.
func (p *Problem) returnsTooLate(order Order) bool {
	returns := p.Glasses[p.GlassNamed(order.Glass)].Supply.Campaigns.Opens(p.Now)
	return returns.After(p.Now) && order.Deadline.Compare(returns) <= 0
}

// conclude holds a finish against its order's dates, and withholds a time that is not known.
func (p *Problem) conclude(order Order, finish *Finish, known bool) {
	least := calendar.Later(calendar.Later(finish.At, finish.Made), p.Now)
	switch {
	case finish.Misfit != "":
		finish.Cause = MissingSize
		least = calendar.Later(least, order.Deadline.Time()).Add(p.Soon.Sub(p.Now))
	case finish.IdleTable != "" || finish.Obstacle == NoPlace || finish.Obstacle == NoTable:
		finish.Cause, known = Tables, false
		least = calendar.Later(least, p.Soon)
	case finish.Obstacle != "":
		finish.Cause, known = Line, false
		least = calendar.Later(least, p.Soon)
	case !finish.Resumes.IsZero():
		finish.Cause = Partner
	case !finish.Made.IsZero() && (!known || p.returnsTooLate(order)):
		finish.Cause = Line
	}
	if order.Deadline.Before(least) {
		finish.Delay = least.Sub(order.Deadline.Time())
	}
	finish.AtRisk = finish.Delay == 0 && order.Aim().Before(least)
	if !known {
		finish.At = time.Time{}
	}
}
