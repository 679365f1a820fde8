package line

import (
	"fmt"
	"slices"
	"time"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/line/ledger"
	"linectl/internal/line/schedule"
	"linectl/internal/words"
	"linectl/store"
)

const (
	// refusalPause is how long after a refused recipe the next is sent.
	refusalPause = 5 * time.Second
	// wildCount is a jump past its target that no counter makes by cutting glass.
	wildCount = 10_000
)

// Observe takes in the PLC's status, and returns the recipe to send, if any. The
// change must be stored before the recipe is sent.
//
// One recipe is in flight at a time, from being stored until the PLC cuts from it
// or refuses it. The reading that shows a new run in a slot also shows the old
// run's final count, so that count is stored no later than the slot's next run.
func (s *State) Observe(status floatline.Status) *floatline.Recipe {
	unwatched := !s.PLC.Up
	s.PLC = Link{Up: true}
	was, first := s.Ribbon(), s.Status == floatline.Status{}
	s.Status = status
	if s.Ribbon() != was || first {
		s.changeGlass(was, s.Ribbon())
	}
	if s.Settings.DryRun {
		return nil
	}
	metres := 0.0
	for i, before := range s.Runs {
		s.count(&s.Runs[i], status.Counters[before.Slot])
		metres += schedule.Supply{Ribbon: s.Settings.Line.Ribbon}.Metres(before.Size, s.Runs[i].Made-before.Made)
	}
	s.timeLine(metres)
	r := &s.Recipe
	judged := r.ID != 0 && status.Judged == r.Sequence && status.Verdict != 0
	if judged && r.Verdict != status.Verdict {
		r.Verdict = status.Verdict
		s.change.Recipes = append(s.change.Recipes, *r)
	}
	accepted := judged && r.Verdict == floatline.Accepted
	switch {
	case r.ID != 0 && r.Verdict == 0 && s.intact(r.Recipe) && s.allowed(r.Recipe):
		if unwatched && status.Judged == 0 && status.Cutting == 0 {
			s.raise(CountsLost, "The PLC may have cut from a recipe and restarted while linectl could not see it: check the racks.")
		}
		return new(r.Recipe)
	case accepted && status.Cutting != r.Sequence && s.intact(r.Recipe):
		return nil
	}
	for i, run := range s.Runs {
		if !run.Seen {
			s.close(&s.Runs[i])
		}
	}
	s.Runs = slices.DeleteFunc(s.Runs, func(run store.Run) bool { return !run.Closed.IsZero() })
	paused := judged && !accepted && r.Verdict != floatline.InLocalControl && s.Now.Sub(r.At).Abs() < refusalPause
	if paused || status.State == floatline.Local {
		return nil
	}
	return s.nextRecipe(accepted && status.Cutting == r.Sequence)
}

// count books what a run has made since the last reading. A counter only ever
// adds to the racks once: if it misbehaves, the run is replaced and a person asked
// to count.
func (s *State) count(run *store.Run, counter floatline.Counter) {
	before := *run
	total := counter.Count
	switch run.Number {
	case counter.Run:
	case counter.PreviousRun:
		total = counter.PreviousCount
		run.Closed = s.Now
	default:
		if run.Seen && run.Closed.IsZero() {
			s.close(run)
			s.raise(CountsLost, "The PLC has lost its counters, as in a restart. Blanks cut just before are not counted: check the racks.")
		}
		return
	}
	made := int64(total) - int64(run.Made)
	wild := made > wildCount && total > s.Recipe.Slots[run.Slot].Target && total-s.Recipe.Slots[run.Slot].Target > wildCount
	run.Seen = true
	switch {
	case run.Suspect:
	case made < 0 || wild:
		run.Suspect = true
		s.raise(CountsLost, fmt.Sprintf("The PLC's count of %s jumped from %d to %d, and is not believed: check the racks.", s.size(run.Size), run.Made, total))
	case made > 0:
		run.Made += int(made)
		s.bookBlanks(*run, int(made))
		// Blanks that nothing was waiting for should be put to use.
		if g := s.Glass[run.Glass]; g != nil && s.unasked(g, *run) {
			g.Arrange = true
		}
	}
	if *run != before {
		s.change.Runs = append(s.change.Runs, *run)
	}
}

// unasked reports whether a run has made blanks that no pattern waits for.
func (s *State) unasked(g *Glass, run store.Run) bool {
	if run.Closed.IsZero() && run.Made <= int(s.Recipe.Slots[run.Slot].Target) {
		return false
	}
	spare := s.Free(g.Name)[run.Size]
	for _, queued := range g.Queue {
		if queued.Blank == run.Size {
			spare -= queued.Count
		}
	}
	return spare > 0
}

// bookBlanks racks new blanks, each with its share of the strip that its row leaves.
func (s *State) bookBlanks(run store.Run, count int) {
	entry := s.stamp(ledger.Made, run.Glass, "plc", "").With(ledger.Move{From: ledger.Ribbon, To: ledger.Rack, Size: run.Size, Amount: ledger.Pieces(run.Size, count)})
	if ribbon := s.Settings.Line.Ribbon; ribbon.Width > run.Size.Width {
		lanes := ribbon.LanesFor(run.Size.Width)
		strip := glass.Size{Width: ribbon.Width - glass.Length(lanes)*run.Size.Width, Length: run.Size.Length}
		entry = entry.With(ledger.Move{From: ledger.Ribbon, To: ledger.Strip, Amount: ledger.Amount{Area: strip.Area().Times(int64(count)).Over(int64(lanes))}})
	}
	s.post(entry)
}

// allowed reports whether the settings allow a recipe, which may be from before a restart.
func (s *State) allowed(recipe floatline.Recipe) bool {
	for _, run := range s.Runs {
		if slot := recipe.Slots[run.Slot]; slot.Run == run.Number {
			g := s.Glass[run.Glass]
			if g == nil || g.Settings.Code != recipe.Glass || !s.Settings.Line.Cuts(run.Size) || int(slot.Lanes) != s.Settings.Line.Ribbon.LanesFor(run.Size.Width) {
				return false
			}
		}
	}
	return true
}

func (s *State) close(run *store.Run) {
	run.Closed = s.Now
	s.change.Runs = append(s.change.Runs, *run)
}

// intact reports whether all of a recipe's runs are still open. Sending one that
// the PLC has forgotten would cut its whole target again.
func (s *State) intact(recipe floatline.Recipe) bool {
	for i, slot := range recipe.Slots {
		open := func(run store.Run) bool { return run.Slot == i && run.Number == slot.Run && run.Closed.IsZero() }
		if slot.Run != 0 && !slices.ContainsFunc(s.Runs, open) {
			return false
		}
	}
	return true
}

// Ribbon returns the glass on the ribbon, or nil if it is unknown.
func (s *State) Ribbon() *Glass {
	if c := s.Settings.GlassCoded(s.Status.Glass); c != nil {
		return s.Glass[c.Name]
	}
	return nil
}

// Run returns the open run of a blank; the zero Run if there is none.
func (s *State) Run(blank Blank) store.Run {
	for _, run := range s.Runs {
		if (Blank{Glass: run.Glass, Size: run.Size}) == blank && !run.Suspect && run.Closed.IsZero() {
			return run
		}
	}
	return store.Run{}
}

// nextRecipe stores a recipe for the glass on the ribbon, unless the one in force says the same.
func (s *State) nextRecipe(inForce bool) *floatline.Recipe {
	old := s.Recipe.Recipe
	g := s.Ribbon()
	recipe := floatline.Recipe{Sequence: old.Sequence, Glass: s.Status.Glass}
	why := "no sizes for the glass on the ribbon"
	if g != nil && !g.settled && s.SearchFault == "" { // Its targets are about to be known.
		return nil
	} else if g != nil && len(g.Sizes) > 0 {
		why = s.fill(&recipe, g)
	}
	if inForce && recipe == old || s.Status.Cutting == 0 && recipe.Slots == [floatline.Slots]floatline.Slot{} {
		return nil
	}
	recipe.Sequence = successor(old.Sequence, s.Status.Judged, s.Status.Cutting)
	s.Recipe = store.Recipe{ID: s.nextID(), At: s.Now, Recipe: recipe, Why: why}
	s.change.Recipes = append(s.change.Recipes, s.Recipe)
	return &recipe
}

// fill gives each active size its run, old or new, and says what has changed.
func (s *State) fill(recipe *floatline.Recipe, g *Glass) (why string) {
	missing := s.targets(g)
	fresh := 0
	put := func(run store.Run) {
		slot := floatline.Slot{
			Run: run.Number, Size: run.Size, Lanes: uint16(s.Settings.Line.Ribbon.LanesFor(run.Size.Width)),
			Target: uint32(run.Made + missing[run.Size]),
		}
		// Lanes can overshoot a target, which is no reason to send another.
		if old := s.Recipe.Slots[run.Slot]; old.Run == slot.Run && missing[run.Size] == 0 {
			slot.Target = min(slot.Target, old.Target)
		}
		recipe.Slots[run.Slot] = slot
	}
	for _, size := range g.Sizes {
		if run := s.Run(Blank{Glass: g.Name, Size: size}); run.ID != 0 {
			put(run)
		}
	}
	for _, size := range g.Sizes {
		if s.Run(Blank{Glass: g.Name, Size: size}).ID == 0 {
			slot := slices.IndexFunc(recipe.Slots[:], func(slot floatline.Slot) bool { return slot.Run == 0 })
			put(s.newRun(slot, Blank{Glass: g.Name, Size: size}))
			fresh++
		}
	}
	if fresh > 0 {
		return g.Name + ": " + words.Counted(fresh, "new run")
	}
	return g.Name + ": targets follow the orders and the racks"
}

func (s *State) newRun(slot int, blank Blank) store.Run {
	var shown []uint16
	for _, counter := range s.Status.Counters {
		shown = append(shown, counter.Run, counter.PreviousRun)
	}
	s.line.LastRun = successor(s.line.LastRun, shown...)
	run := store.Run{ID: s.nextID(), Slot: slot, Number: s.line.LastRun, Glass: blank.Glass, Size: blank.Size}
	s.Runs, s.change.Runs = append(s.Runs, run), append(s.change.Runs, run)
	return run
}

// successor returns the next number from 1 to 65535 that the PLC does not show.
func successor(number uint16, shown ...uint16) uint16 {
	for number++; number == 0 || slices.Contains(shown, number); {
		number++
	}
	return number
}
