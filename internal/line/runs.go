package line

import (
	"fmt"
	"slices"
	"time"

	"linectl/floatline"
	"linectl/internal/line/alarm"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/line/schedule"
	"linectl/store"
)

const (
	// refusalPause is how long after a refused recipe the next is sent.
	refusalPause = 5 * time.Second
	// wildCount is a jump past its target that no counter makes by cutting glass.
	wildCount = 10_000
	// wildFiller is the same for the filler, which may go on for weeks while linectl is down.
	wildFiller = 60_000
)

// Observe takes in the PLC's status, and returns the recipe to send, if any. The
// change must be stored before the recipe is sent.
//
// One recipe is in flight at a time, from being stored until the PLC cuts from it
// or refuses it. The reading that shows a new run in a slot also shows the old
// run's final count, or else that it is draining. So that count is stored no later
// than the slot's next run.
func (s *State) Observe(status floatline.Status) *floatline.Recipe {
	unwatched := !s.PLC.Up
	s.PLC = Link{Up: true}
	was, first := s.Ribbon(), s.Status == floatline.Status{}
	s.Status = status
	if s.Ribbon() != was || first {
		s.changeGlass(was, s.Ribbon())
	}
	if s.Settings.DryRun {
		s.rehearse()
		return nil
	}
	s.meetPLC()
	s.countRuns()
	r := &s.Recipe
	judged := r.Sequence != 0 && status.Judged == r.Sequence && status.Verdict != 0
	if judged && r.Verdict != status.Verdict {
		r.Verdict = status.Verdict
		s.change.Recipes = append(s.change.Recipes, *r)
		s.vet(r.Recipe, r.Verdict)
	}
	accepted := judged && r.Verdict == floatline.Accepted
	switch {
	case r.Sequence != 0 && r.Verdict == 0 && s.intact(r.Recipe) && s.allowed(r.Recipe):
		if unwatched && status.Judged == 0 && status.Cutting == 0 {
			s.Raise(alarm.CountsLost, "The PLC may have cut from a recipe and restarted while linectl could not see it: check the racks.")
		}
		return s.sendAgain()
	case accepted && status.Cutting != r.Sequence && s.intact(r.Recipe):
		return nil
	}
	for i, run := range s.Runs {
		if !run.Seen {
			s.close(&s.Runs[i])
		}
	}
	s.forgetClosedRuns()
	// What is out of limits is left out of the next recipe, so that one need not wait.
	garbled := judged && !slices.Contains([]floatline.Verdict{floatline.Accepted, floatline.InLocalControl, floatline.OutOfLimits}, r.Verdict)
	hopeless := judged && r.Verdict == floatline.OutOfLimits && r.Slots == [floatline.Slots]floatline.Slot{}
	if (garbled || hopeless) && s.Now.Sub(r.At).Abs() < refusalPause || status.State == floatline.Local {
		return nil
	}
	return s.nextRecipe(accepted && status.Cutting == r.Sequence)
}

// sendAgain returns the recipe in flight. A PLC that has restarted and kept its registers
// passes over the commit that it finds there, so a recipe with no verdict gets a new number.
func (s *State) sendAgain() *floatline.Recipe {
	if s.numbered.IsZero() {
		s.numbered = s.Now
	}
	if s.Now.Sub(s.numbered).Abs() >= refusalPause && s.Status.Judged == 0 {
		s.numbered = s.Now
		s.Recipe.Sequence = successor(s.Recipe.Sequence)
		s.change.Recipes = append(s.change.Recipes, s.Recipe)
	}
	return new(s.Recipe.Recipe)
}

func (s *State) countRuns() {
	var good, all float64 // metres of ribbon
	for i, before := range s.Runs {
		rejected := s.count(&s.Runs[i])
		after, supply := s.Runs[i], schedule.Supply{Ribbon: s.Settings.Line.Ribbon}
		all += supply.Metres(before.Size, after.Made-before.Made+rejected)
		if !s.isFiller(before) {
			good += supply.Metres(before.Size, after.Made-before.Made)
		}
	}
	s.timeLine(good)
	s.followTravel(all)
}

// count books what a run has made since the last reading, and returns how many more it has lost. A counter only ever
// adds to the racks once: if it misbehaves, the run is replaced and a person asked
// to count.
func (s *State) count(run *store.Run) (rejected int) {
	before := *run
	counter := s.Status.Counters[run.Slot]
	total := counter.Count
	rejects := s.Status.Rejected[run.Slot].Count
	switch run.Number {
	case counter.Run:
	case counter.PreviousRun:
		total = counter.PreviousCount
		rejects = s.Status.Rejected[run.Slot].PreviousCount
		if !s.Status.Draining.Has(run.Slot) {
			run.Closed = s.Now
		}
	default:
		if run.Seen && run.Closed.IsZero() {
			s.close(run)
			s.Raise(alarm.CountsLost, "The PLC has lost its counters, as in a restart. Blanks cut just before are not counted: check the racks.")
		}
		return 0
	}
	made := int64(total) - int64(run.Made)
	wild := made > wildCount && int64(total) > int64(s.Recipe.Slots[run.Slot].Target)+wildCount
	wild = wild || s.isFiller(*run) && made > wildFiller
	run.Seen = true
	switch {
	case run.Suspect:
	case made < 0 || wild:
		run.Suspect = true
		s.Raise(alarm.CountsLost, fmt.Sprintf("The PLC's count of %s jumped from %d to %d, and is not believed: check the racks.", s.size(run.Size), run.Made, total))
	case made > 0:
		run.Made += int(made)
		s.bookBlanks(*run, ledger.Rack, int(made))
		if unasked := !run.Closed.IsZero() || run.Made > int(s.Recipe.Slots[run.Slot].Target); unasked && !s.isFiller(*run) {
			s.Happened(journal.Happening{What: journal.RunOvershot, Glass: run.Glass, Size: run.Size})
		}
	}
	if *run != before {
		s.change.Runs = append(s.change.Runs, *run)
	}
	return s.countRejects(*run, rejects)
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

// Run returns the open run of a blank for the racks; the zero Run if there is none.
func (s *State) Run(blank Blank) store.Run { return s.runOf(blank, false) }

func (s *State) runOf(blank Blank, filler bool) store.Run {
	for _, run := range s.Runs {
		ended := !run.Closed.IsZero() || s.Status.Counters[run.Slot].PreviousRun == run.Number
		if (Blank{Glass: run.Glass, Size: run.Size}) == blank && s.isFiller(run) == filler && !run.Suspect && !ended {
			return run
		}
	}
	return store.Run{}
}

// meetPLC looks at the first PLC that a database sees. One that has runs already had them from another database.
func (s *State) meetPLC() {
	if s.floor.MetPLC {
		return
	}
	s.floor.MetPLC = true
	used := s.Status.Cutting != 0 || slices.ContainsFunc(s.Status.Counters[:], func(c floatline.Counter) bool { return c.Run != 0 })
	if used && s.Recipe.Sequence == 0 {
		s.LostDatabase("The PLC has a recipe")
	}
}
