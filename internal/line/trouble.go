package line

import (
	"cmp"
	"fmt"
	"slices"

	"linectl/floatline"
	"linectl/internal/line/tables"
	"linectl/internal/schedule"
	"linectl/internal/words"
)

// mostRepairs is how many a trouble gets while the floor keeps changing under them.
const mostRepairs = 3

// Trouble is what is amiss in a forecast. The floor drifts from any plan. Whenever there is more
// trouble than the last plan was made with, it is repaired, and what no repair removes raises an alarm.
type Trouble struct {
	Blocked int `json:"Blocked"` // batches that the racks, the places or the PLC keep from the tables
	Late    int `json:"Late"`    // orders
	AtRisk  int `json:"AtRisk"`  // or late
	Starved int `json:"Starved"` // tables that have no batch to come, while another has
}

func troubleOf(p *schedule.Problem, f *schedule.Forecast) (t Trouble) {
	batches := make([]int, len(p.Tables))
	for _, timing := range f.Timings {
		if timing.Obstacle == "" {
			batches[timing.Table]++
		} else if timing.Obstacle != schedule.NoCampaign {
			t.Blocked++
		}
	}
	for i, table := range p.Tables {
		if batches[i] == 0 && !table.Away && slices.Max(batches) > 0 && p.Paced() {
			t.Starved++
		}
	}
	for _, finish := range f.Finishes {
		if finish.Delay > 0 {
			t.Late++
		}
		if finish.Delay > 0 || finish.AtRisk {
			t.AtRisk++
		}
	}
	return t
}

func (t Trouble) least(other Trouble) Trouble {
	return Trouble{min(t.Blocked, other.Blocked), min(t.Late, other.Late), min(t.AtRisk, other.AtRisk), min(t.Starved, other.Starved)}
}

// watchTrouble asks for a repair if a new outlook has more trouble, and reports whether it is to be believed.
// It is not until a repair has had its chance, or every change would cry late for a moment.
func (s *State) watchTrouble(o *Outlook) (believed bool) {
	if o.forecast == nil {
		return true
	}
	now, repaired := troubleOf(o.problem, o.forecast), s.stale.unseen
	s.stale.unseen = false
	if repaired {
		s.stale.repairs++
	}
	s.trouble = s.trouble.least(now)
	if now == s.trouble || repaired && (!s.stale.plan || s.stale.repairs >= mostRepairs) {
		s.trouble, s.stale.repairs = now, 0
		return true
	}
	s.replan()
	return s.SearchFault != ""
}

// standstill says which orders cannot go on until a person acts, or returns "".
func (s *State) standstill(o *Outlook) string {
	if o.forecast == nil {
		return ""
	}
	var stuck []string
	still := s.standsStill()
	for i, finish := range o.forecast.Finishes {
		blocked := finish.Obstacle == schedule.NoPlace || finish.Obstacle == schedule.NoTable
		if blocked || finish.IdleTable != "" || still && finish.Obstacle == schedule.NoCampaign {
			stuck = append(stuck, o.problem.Orders[i].ID)
		}
	}
	for g, finishes := range o.forecast.Sales {
		for i, finish := range finishes {
			if still && finish.Obstacle != "" && finish.Misfit == "" {
				stuck = append(stuck, o.problem.Glasses[g].Sales[i].ID)
			}
		}
	}
	if len(stuck) == 0 {
		return cmp.Or(s.stoppage(), s.desertion())
	}
	first := o.Finishes[stuck[0]]
	why := first.Explain(s.Settings.Shifts.Location)
	if len(stuck) == 1 {
		return fmt.Sprintf("Order %s cannot go on: %s. %s", stuck[0], why, first.Advice())
	}
	return fmt.Sprintf("%s cannot go on. The first is %s: %s. %s", words.Counted(len(stuck), "order"), stuck[0], why, first.Advice())
}

// stoppage reports that the tables have run out of blanks, since the line is stopped.
func (s *State) stoppage() string {
	g := s.OnRibbon()
	if !s.PLC.Up || g == nil || s.ColdEnd.Status.State != floatline.Stopped || !s.ColdEnd.Making(g.Settings) || s.tablesHaveWork() {
		return ""
	}
	return "The line is stopped, and the tables have run out of blanks. Start the line."
}

// desertion reports that there is work, and every table that should be at work stands idle.
func (s *State) desertion() string {
	idle := false
	for _, name := range s.Settings.Tables {
		open := s.Tables.Timed(name).Hours.IsOpen(s.Now)
		if open && s.Tables.Absence(name) == "" {
			return ""
		}
		idle = idle || open && s.Tables.Absence(name) == tables.Idle
	}
	if !idle || !s.tablesHaveWork() {
		return ""
	}
	return "Sheets are ready, and no table has cut any for a quarter of a shift. Send somebody to the tables, or set their hours if they are closed."
}

// standsStill reports that no table has anything to cut, and the line nothing to make of the glass that it has.
func (s *State) standsStill() bool {
	g := s.OnRibbon()
	return s.PLC.Up && g != nil && s.toMake(g) == 0 && !s.ColdEnd.Making(g.Settings) && !s.tablesHaveWork()
}

func (s *State) tablesHaveWork() bool {
	shares := s.plan.Shares(s.Tables.Free)
	return slices.ContainsFunc(s.Settings.Tables, func(table string) bool { return s.Tables.Get(table).Left() > 0 || s.hasReady(table, shares) })
}

// rackTrouble says why the racks need a person, or returns "".
func (s *State) rackTrouble(o *Outlook) string {
	g, capacity := s.OnRibbon(), s.Settings.RackCapacity
	if g == nil || capacity == 0 || o.forecast == nil {
		return ""
	}
	returns := s.ColdEnd.Dates(g.Settings).Returns.After(s.Now)
	if returns && (s.Stocked() > capacity || schedule.Release(o.problem, s.plan, o.forecast, g.Name, 0).Overfull) {
		return fmt.Sprintf("The racks must take more than their %s: orders of %s are due before it is back on the ribbon. Make room, or agree later dates.", capacity, g.Name)
	}
	clogged := slices.ContainsFunc(o.forecast.Timings, func(t schedule.Timing) bool { return t.Obstacle == schedule.NoRoom })
	if clogged {
		return fmt.Sprintf("The line stands still: %s of blanks that no order can use now fill the racks. Scrap some, or raise rack_capacity.", s.Stocked())
	}
	return ""
}
