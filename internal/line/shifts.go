package line

import (
	"fmt"
	"time"

	"linectl/internal/words"
	"linectl/store"
)

// Advance moves the line's clock to now, through a shift change if one is due.
func (s *State) Advance(now time.Time) {
	before := s.Now
	s.Now = now
	began, ends := shiftAround(s.Settings.Shifts, now)
	// A clock that is set back a little repeats no shift change. One that is set
	// back by days was wrong before, and must not hold the shift open until then.
	if s.Shift.ID == 0 || began.After(s.Shift.Began) || now.Before(s.Shift.Began.Add(-24*time.Hour)) {
		s.changeShift(began, ends)
	} else if began.Equal(s.Shift.Began) && !ends.Equal(s.Shift.Ends) {
		s.Shift.Ends = ends // The times have been reconfigured.
		s.tally(store.Tally{})
	}
	const margin = time.Minute
	ahead := s.Shift.Ends.Add(-s.Settings.Shifts.Search*time.Duration(len(s.Glass)) - margin)
	if s.Settings.Shifts.Search > 0 && before.Before(ahead) && !now.Before(ahead) {
		for _, g := range s.Glass {
			g.Search, g.LongSearch = true, true
		}
	}
}

// shiftAround returns the shift changes on either side of now. They follow the
// wall clock, so a night shift is an hour shorter or longer when the clocks change.
func shiftAround(c ShiftSettings, now time.Time) (began, ends time.Time) {
	year, month, today := now.In(c.Location).Date()
	for day := today - 2; day <= today+2; day++ {
		for _, start := range c.Starts {
			change := time.Date(year, month, day, start.Hour(), start.Minute(), 0, 0, c.Location)
			if !change.After(now) && change.After(began) {
				began = change
			} else if change.After(now) && (ends.IsZero() || change.Before(ends)) {
				ends = change
			}
		}
	}
	return began, ends
}

func (s *State) changeShift(began, ends time.Time) {
	if s.Shift.ID != 0 {
		s.Log("handover", daemon, "%s", s.Handover())
		// The policy waits for a fresh search: after downtime, a proposal may be stale.
		for _, g := range s.Types() {
			if s.Settings.Shifts.Auto && len(g.Sizes) > 0 {
				g.Handover, g.Search = true, true
				s.saveGlass(g)
			}
		}
	}
	s.Shift = store.Shift{ID: s.nextID(), Began: began, Ends: ends}
	s.tally(store.Tally{})
}

func (s *State) applyPolicy(g *Glass) {
	g.Handover = false
	s.saveGlass(g)
	// A number of sizes that a planner is only trying is theirs to approve.
	if p := g.Proposal; p != nil && g.Trial == 0 && s.Settings.Shifts.Auto && (p.Needed || p.ActiveWaste-p.Waste >= s.Settings.Shifts.MinSaving) {
		s.accept(g, daemon, "adopted at shift change")
	}
}

// ShiftName writes when a shift ran, in the plant's time.
func (s *State) ShiftName(shift store.Shift) string {
	zone := s.Settings.Shifts.Location
	return shift.Began.In(zone).Format("Mon 2 Jan 15:04") + "–" + shift.Ends.In(zone).Format("15:04")
}

// WasteShares returns, as percentages of the glass cut up, the offcuts that the
// patterns planned, and those with the breakage.
func WasteShares(t store.Tally) (planned, actual float64) {
	used := t.Panes + t.Planned + t.Lost
	if used < 1e-6 {
		return 0, 0
	}
	return 100 * t.Planned / used, 100 * (t.Planned + t.Lost) / used
}

// Handover sums up the shift so far.
func (s *State) Handover() string {
	t := s.Shift.Tally
	planned, actual := WasteShares(t)
	text := fmt.Sprintf("Shift %s. Made %s (%s). Cut %s into %s. Waste %.2f%%, planned %.2f%%. Broken: %s, %s. %s open.",
		s.ShiftName(s.Shift), words.Counted(t.BlanksMade, "blank"), words.SquareMetres(t.Made),
		words.Counted(t.SheetsCut, "sheet"), words.Counted(t.PanesCut, "good pane"), actual, planned,
		words.Counted(t.PanesBroken, "pane"), words.Counted(t.BlanksBroken, "blank"), words.Counted(len(s.Orders), "order"))
	for _, name := range s.Settings.Tables {
		if table := s.Tables[name]; table.Done < table.Batch.Count {
			text += fmt.Sprintf(" Table %s is at sheet %d of %d.", name, table.Done+1, table.Batch.Count)
		}
	}
	for _, g := range s.Types() {
		if g.Proposal != nil {
			text += fmt.Sprintf(" Proposal %d for %s %s.", g.Proposal.ID, g.Name, Merit(g.Proposal))
		}
	}
	for _, alarm := range s.Alarms() {
		text += " Alarm: " + alarm.Text
	}
	return text
}

func (s *State) tally(more store.Tally) {
	s.Shift.Tally = add(s.Shift.Tally, more, 1)
	s.change.Shifts = append(s.change.Shifts, s.Shift)
}

// add returns t plus sign times more.
func add(t, more store.Tally, sign int) store.Tally {
	f := float64(sign)
	return store.Tally{
		BlanksMade: t.BlanksMade + sign*more.BlanksMade, SheetsCut: t.SheetsCut + sign*more.SheetsCut, PanesCut: t.PanesCut + sign*more.PanesCut,
		PanesBroken: t.PanesBroken + sign*more.PanesBroken, BlanksBroken: t.BlanksBroken + sign*more.BlanksBroken,
		Made: t.Made + f*more.Made, Corrected: t.Corrected + f*more.Corrected,
		Panes: t.Panes + f*more.Panes, Planned: t.Planned + f*more.Planned, Lost: t.Lost + f*more.Lost,
	}
}
