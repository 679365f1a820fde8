package line

import (
	"reflect"
	"slices"

	"linectl/cutter"
	"linectl/internal/calendar"
	"linectl/internal/line/sizes"
	"linectl/internal/words"
	"linectl/store"
)

// reconcile is the one place where what is stored meets the settings. It drops
// whatever they no longer allow, and says so in the history. Glass on the racks is
// there whatever they say, so it stays until it is cut or scrapped.
func (s *State) reconcile(stored Records) {
	s.reconcileShift()
	s.followTables(s.Tables.FollowSettings())
	s.reconcileRemoved(stored.State)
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
		}
	}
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
}

// reconcilePatterns drops the patterns that break the present rules.
func (s *State) reconcilePatterns(g *Glass, before sizes.Applied, turned map[string]bool) {
	s.followTables(s.Tables.FollowRules(g.Settings, before.Rules.Grind, turned))
	kept := slices.DeleteFunc(patterns(g.Queue), func(p cutter.Pattern) bool { return !g.Settings.Allows(p, before.Rules.Grind) })
	if dropped := len(g.Queue) - len(kept); dropped > 0 {
		s.LogSettings("%s: the new rules do not allow %s in the queue, whose panes are planned again", g.Name, words.Counted(dropped, "pattern"))
	}
	s.setQueue(g, kept)
	s.dropUnwanted(g)
}
