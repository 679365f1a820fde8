package line

import (
	"reflect"
	"slices"

	"linectl/internal/calendar"
	"linectl/internal/contain"
	"linectl/internal/line/sizes"
	"linectl/internal/schedule"
	"linectl/internal/stock"
	"linectl/internal/words"
	"linectl/store"
)

// reconcile is the one place where what is stored meets the settings. It drops
// whatever they no longer allow, and says so in the history. Glass on the racks is
// there whatever they say, so it stays until it is cut or scrapped.
func (s *State) reconcile(stored Records) {
	s.reconcileShift()
	s.reconcileRemoved(stored.State)
	s.followTables(s.Tables.FollowSettings())
	turned := s.Orders.FollowRotation(stored.RotateUnset)
	for _, g := range s.Glasses() {
		before, known := stored.Applied[g.Name]
		now := g.Applied()
		if !known { // Schema 1 kept no settings. They are taken to be these.
			before = now
		}
		g.FollowSettings(before, known)
		s.reconcilePatterns(g, before, turned)
		if before.Code != now.Code {
			s.LogSettings("%s has code %d in place of %d", g.Name, now.Code, before.Code)
		}
		if !known || !reflect.DeepEqual(before, now) {
			s.change.Applied = with(s.change.Applied, g.Name, now)
			g.Assortment = stock.Assortment{}
		}
	}
	s.stale.shrunk = true
	s.dropUnwanted()
	s.Advance(s.Now)
	s.scrapAged()
}

// reconcileShift lets the shift that is under way run until the next change by the present times.
func (s *State) reconcileShift() {
	if s.Shift.ID == 0 || s.shiftIsOver() {
		return
	}
	_, ends := s.Settings.Shifts.Around(calendar.Later(s.Now, s.Shift.Began))
	if !ends.Equal(s.Shift.Ends) {
		s.Shift.Ends = ends
		s.saveShift()
		s.LogSettings("the shift times have changed, so this shift is %s", s.ShiftName(s.Shift))
	}
}

// reconcileRemoved forgets the sizes and patterns of a glass that is gone. Its
// orders and racks stay, under an alarm.
func (s *State) reconcileRemoved(stored store.State) {
	for _, old := range stored.Glass {
		if blank := (store.Glass{Name: old.Name}); s.Glass[old.Name] == nil && !reflect.DeepEqual(old, blank) {
			s.change.Glass = append(s.change.Glass, blank)
			s.LogSettings("%s is no longer configured: its sizes, pins and patterns are dropped", old.Name)
		}
	}
	for _, queued := range stored.Queue {
		if s.Glass[queued.Glass] == nil {
			s.change.Queue = append(s.change.Queue, store.Queued{ID: queued.ID})
		}
	}
	s.plan.Batches = slices.DeleteFunc(s.plan.Batches, func(b schedule.Batch) bool { return s.Glass[b.Glass] == nil })
}

// reconcilePatterns drops the patterns that break the present rules.
func (s *State) reconcilePatterns(g *Glass, before sizes.Applied, turned map[string]bool) {
	s.followTables(s.Tables.FollowRules(g.Settings, before.Rules.Grind, turned))
	plan, queued := s.plan, len(g.Queue)
	plan.Batches = slices.DeleteFunc(slices.Clone(plan.Batches), func(b schedule.Batch) bool {
		return b.Glass == g.Name && !g.Settings.Allows(b.Pattern, before.Rules.Grind)
	})
	s.setPlan(plan)
	if dropped := queued - len(g.Queue); dropped > 0 {
		s.LogSettings("%s: the new rules do not allow %s in the queue, whose panes are planned again", g.Name, words.Counted(dropped, "pattern"))
	}
}

// resumePlan goes on with the stored plan, if no work on it was due and it still passes its check.
func (s *State) resumePlan(settled bool) {
	var err error
	failure := contain.Run(func() { err = schedule.Check(s.problem(), s.plan) })
	if !settled || s.stale.plan || len(s.plan.LeftOut) > 0 || err != nil || failure != nil {
		s.replan()
		return
	}
	for _, g := range s.Glass {
		g.arranged = true
	}
}
