package line

import (
	"cmp"
	"reflect"
	"slices"

	"linectl/cutter"
	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/words"
	"linectl/planner"
	"linectl/store"
)

// Applied is the settings under which a glass was last planned. Kept with what was
// chosen under them, it tells a planner's choice that overrides a setting from one
// that a new setting overrides.
type Applied struct {
	Line       planner.Line `json:"Line"`
	Code       uint16       `json:"Code"`
	Mixed      bool         `json:"Mixed"`
	Own        bool         `json:"Own"`
	Rules      cutter.Rules `json:"Rules"`
	Blanks     int          `json:"Blanks"`
	Keep       []glass.Size `json:"Keep"`
	Catalogue  []glass.Size `json:"Catalogue"`
	MaxChanges int          `json:"MaxChanges"`
}

func (s *State) applied(g *Glass) Applied {
	c := g.Settings
	rules := c.Rules
	rules.Unit = ""
	return Applied{s.Settings.Line, c.Code, c.Mixed, c.Own, rules, c.Blanks, distinct(c.Keep), distinct(c.Catalogue), c.MaxChanges}
}

// reconcile is the one place where what is stored meets the settings. It drops
// whatever they no longer allow, and says so in the history. Glass on the racks is
// there whatever they say, so it stays until it is cut or scrapped.
func (s *State) reconcile(stored Records) {
	s.reconcileShift()
	s.followTables(s.Tables.FollowSettings())
	s.reconcileRemoved(stored.State)
	turned := s.Orders.FollowRotation(stored.RotateUnset)
	for _, g := range s.Types() {
		now := s.applied(g)
		before, known := stored.Applied[g.Name]
		if !known { // Schema 1 kept no settings. They are taken to be these.
			before = now
		}
		if !known && g.Blanks != 0 {
			s.LogSettings("%s keeps the %d sizes that a planner approved, though blanks is %d", g.Name, g.Blanks, now.Blanks)
		}
		s.reconcileSizes(g, before, known)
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

// reconcileSizes drops what was chosen for a glass under other settings.
func (s *State) reconcileSizes(g *Glass, before Applied, known bool) {
	c, stored := g.Settings, g.Glass
	if count := cmp.Or(g.Trial, g.Blanks); before.Blanks != c.Blanks && count != 0 {
		s.LogSettings("%s: blanks is now %d, in place of the %d that a planner asked for", g.Name, c.Blanks, count)
		g.Blanks, g.Trial = 0, 0
	}
	uncuttable := func(size glass.Size) bool { return !s.Settings.Line.Cuts(size) }
	unlisted := func(size glass.Size) bool { return len(c.Catalogue) > 0 && !slices.Contains(c.Catalogue, size) }
	recatalogued := !slices.Equal(before.Catalogue, distinct(c.Catalogue))
	// A planner may pin a size that the catalogue lacks, but not against a newer catalogue.
	g.Pinned = s.drop(g, "pins", g.Pinned, func(size glass.Size) bool { return uncuttable(size) || recatalogued && unlisted(size) })
	s.trimPins(g)

	// Sizes that were there by `keep` go with it, where the catalogue lacks them.
	stricter := recatalogued || !known || !slices.Equal(before.Keep, distinct(c.Keep))
	forbidden := func(size glass.Size) bool {
		return uncuttable(size) || stricter && unlisted(size) && !slices.Contains(g.Kept(), size)
	}
	g.Sizes = s.drop(g, "active sizes", g.Sizes, forbidden)
	g.Previous = s.drop(g, "previous sizes", g.Previous, forbidden)
	g.Sizes = s.drop(g, "active sizes", g.Sizes, beyondSlots(g.Sizes))
	g.Previous = s.drop(g, "previous sizes", g.Previous, beyondSlots(g.Previous))

	changed := !reflect.DeepEqual(before, s.applied(g))
	if p := g.Proposal; p != nil && (changed || !g.suits(p.Sizes) || slices.ContainsFunc(p.Sizes, forbidden)) {
		s.LogSettings("%s: proposal %d is withdrawn, as it was made under other settings", g.Name, p.ID)
		g.Proposal = nil
	}
	if changed {
		g.Rejected = nil
	}
	g.Handover = g.Handover && s.Settings.Shifts.Auto
	if !reflect.DeepEqual(stored, g.Glass) {
		s.saveGlass(g)
	}
}

// beyondSlots picks the sizes that the PLC has no slot for, which release 027323b could store.
func beyondSlots(sizes []glass.Size) func(glass.Size) bool {
	return func(size glass.Size) bool { return slices.Index(sizes, size) >= floatline.Slots }
}

func (s *State) drop(g *Glass, what string, sizes []glass.Size, forbidden func(glass.Size) bool) []glass.Size {
	dropped := slices.DeleteFunc(slices.Clone(sizes), func(size glass.Size) bool { return !forbidden(size) })
	if len(dropped) == 0 {
		return sizes
	}
	s.LogSettings("%s: dropped from the %s, as the settings do not allow it: %s", g.Name, what, words.SizeList(dropped, s.Settings.Unit))
	return slices.DeleteFunc(slices.Clone(sizes), forbidden)
}

// trimPins drops the latest pins, until they and the kept sizes are no more than there may be.
func (s *State) trimPins(g *Glass) {
	room := max(cmp.Or(g.Trial, g.Blanks, g.Settings.Blanks)-len(distinct(g.Settings.Keep)), 0)
	own := slices.DeleteFunc(slices.Clone(g.Pinned), func(size glass.Size) bool { return slices.Contains(g.Settings.Keep, size) })
	g.Pinned = s.drop(g, "pins", g.Pinned, func(size glass.Size) bool { return slices.Index(own, size) >= room })
}

// reconcilePatterns drops the patterns that break the present rules.
func (s *State) reconcilePatterns(g *Glass, before Applied, turned map[string]bool) {
	s.followTables(s.Tables.FollowRules(g.Settings, before.Rules.Grind, turned))
	kept := slices.DeleteFunc(patterns(g.Queue), func(p cutter.Pattern) bool { return !g.Settings.Allows(p, before.Rules.Grind) })
	if dropped := len(g.Queue) - len(kept); dropped > 0 {
		s.LogSettings("%s: the new rules do not allow %s in the queue, whose panes are planned again", g.Name, words.Counted(dropped, "pattern"))
	}
	s.setQueue(g, kept)
	s.dropUnwanted(g)
}
