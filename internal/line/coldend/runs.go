package coldend

import (
	"fmt"
	"slices"
	"time"

	"linectl/floatline"
	"linectl/internal/line/alarm"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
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

// Read takes in the PLC's status. It returns the recipe in flight if that is to be sent again, and
// else whether Ask may follow. unwatched says that the link was down until now.
//
// One recipe is in flight at a time, from being stored until the PLC cuts from it
// or refuses it. The reading that shows a new run in a slot also shows the old
// run's final count, or else that it is draining. So that count is stored no later
// than the slot's next run.
func (e *ColdEnd) Read(status floatline.Status, unwatched bool) (again *floatline.Recipe, mayAsk bool) {
	e.Status = status
	e.followRibbon()
	if e.settings.DryRun {
		return nil, true
	}
	e.meetPLC()
	e.countRuns()
	r := &e.Recipe
	judged := r.Sequence != 0 && status.Judged == r.Sequence && status.Verdict != 0
	if judged && r.Verdict != status.Verdict {
		r.Verdict = status.Verdict
		e.change.Recipes = append(e.change.Recipes, *r)
		e.vet(r.Recipe, r.Verdict)
	}
	accepted := judged && r.Verdict == floatline.Accepted
	switch {
	case r.Sequence != 0 && r.Verdict == 0 && e.intact(r.Recipe) && e.allowed(r.Recipe):
		if unwatched && status.Judged == 0 && status.Cutting == 0 {
			e.journal.Raise(alarm.CountsLost, "The PLC may have cut from a recipe and restarted while linectl could not see it: check the racks.")
		}
		return e.sendAgain(), false
	case accepted && status.Cutting != r.Sequence && e.intact(r.Recipe):
		return nil, false
	}
	for i, run := range e.runs {
		if !run.Seen {
			e.close(&e.runs[i])
		}
	}
	e.forgetClosedRuns()
	// What is out of limits is left out of the next recipe, so that one need not wait.
	garbled := judged && !slices.Contains([]floatline.Verdict{floatline.Accepted, floatline.InLocalControl, floatline.OutOfLimits}, r.Verdict)
	hopeless := judged && r.Verdict == floatline.OutOfLimits && r.Slots == [floatline.Slots]floatline.Slot{}
	if (garbled || hopeless) && e.journal.Now.Sub(r.At).Abs() < refusalPause || status.State == floatline.Local {
		return nil, false
	}
	return nil, true
}

// sendAgain returns the recipe in flight. A PLC that has restarted and kept its registers
// passes over the commit that it finds there, so a recipe with no verdict gets a new number.
func (e *ColdEnd) sendAgain() *floatline.Recipe {
	if e.numbered.IsZero() {
		e.numbered = e.journal.Now
	}
	if e.journal.Now.Sub(e.numbered).Abs() >= refusalPause && e.Status.Judged == 0 {
		e.numbered = e.journal.Now
		e.Recipe.Sequence = successor(e.Recipe.Sequence)
		e.change.Recipes = append(e.change.Recipes, e.Recipe)
	}
	return new(e.Recipe.Recipe)
}

func (e *ColdEnd) countRuns() {
	var good, all float64 // metres of ribbon
	for i, before := range e.runs {
		rejected := e.count(&e.runs[i])
		after, ribbon := e.runs[i], e.settings.Line.Ribbon
		all += plant.Metres(ribbon, before.Size, after.Made-before.Made+rejected)
		if !e.isFiller(before) {
			good += plant.Metres(ribbon, before.Size, after.Made-before.Made)
		}
	}
	e.timeLine(good)
	e.followTravel(all)
}

// count books what a run has made since the last reading, and returns how many more it has lost. A counter only ever
// adds to the racks once: if it misbehaves, the run is replaced and a person asked
// to count.
func (e *ColdEnd) count(run *store.Run) (rejected int) {
	before := *run
	counter := e.Status.Counters[run.Slot]
	total := counter.Count
	rejects := e.Status.Rejected[run.Slot].Count
	switch run.Number {
	case counter.Run:
	case counter.PreviousRun:
		total = counter.PreviousCount
		rejects = e.Status.Rejected[run.Slot].PreviousCount
		if !e.Status.Draining.Has(run.Slot) {
			run.Closed = e.journal.Now
		}
	default:
		if run.Seen && run.Closed.IsZero() {
			e.close(run)
			e.journal.Raise(alarm.CountsLost, "The PLC has lost its counters, as in a restart. Blanks cut just before are not counted: check the racks.")
		}
		return 0
	}
	made := int64(total) - int64(run.Made)
	wild := made > wildCount && int64(total) > int64(e.Recipe.Slots[run.Slot].Target)+wildCount
	wild = wild || e.isFiller(*run) && made > wildFiller
	run.Seen = true
	switch {
	case run.Suspect:
	case made < 0 || wild:
		run.Suspect = true
		e.journal.Raise(alarm.CountsLost, fmt.Sprintf("The PLC's count of %s jumped from %d to %d, and is not believed: check the racks.", run.Size.Text(e.settings.Unit), run.Made, total))
	case made > 0:
		run.Made += int(made)
		e.stack(*run, int(made))
		beyond := run.Made - int(e.Recipe.Slots[run.Slot].Target)
		lastPack := beyond == 0 && e.packing(*run).Pack > 1
		if unasked := !run.Closed.IsZero() || beyond > 0 || lastPack; unasked && e.purposeOf(*run) == (Purpose{}) {
			e.journal.Happened(journal.Happening{What: journal.RunOvershot, Glass: run.Glass, Size: run.Size})
		}
	}
	if *run != before {
		e.change.Runs = append(e.change.Runs, *run)
	}
	return e.countRejects(*run, rejects)
}

// allowed reports whether the settings allow a recipe, which may be from before a restart.
func (e *ColdEnd) allowed(recipe floatline.Recipe) bool {
	for _, run := range e.runs {
		if slot := recipe.Slots[run.Slot]; slot.Run == run.Number {
			g := e.settings.GlassNamed(run.Glass)
			if g == nil || g.Code != recipe.Glass || !e.settings.Line.Cuts(run.Size) || int(slot.Lanes) != e.settings.Line.Ribbon.LanesFor(run.Size.Width) {
				return false
			}
		}
	}
	return true
}

func (e *ColdEnd) close(run *store.Run) {
	run.Closed = e.journal.Now
	e.change.Runs = append(e.change.Runs, *run)
}

// intact reports whether all of a recipe's runs are still open. Sending one that
// the PLC has forgotten would cut its whole target again.
func (e *ColdEnd) intact(recipe floatline.Recipe) bool {
	for i, slot := range recipe.Slots {
		open := func(run store.Run) bool { return run.Slot == i && run.Number == slot.Run && run.Closed.IsZero() }
		if slot.Run != 0 && !slices.ContainsFunc(e.runs, open) {
			return false
		}
	}
	return true
}

// Run returns the open run of a blank for the racks; the zero Run if there is none.
func (e *ColdEnd) Run(blank ledger.Blank) store.Run { return e.runOf(blank, Purpose{}) }

func (e *ColdEnd) runOf(blank ledger.Blank, purpose Purpose) store.Run {
	for _, run := range e.runs {
		ended := !run.Closed.IsZero() || e.Status.Counters[run.Slot].PreviousRun == run.Number
		if (ledger.Blank{Glass: run.Glass, Size: run.Size}) == blank && e.purposeOf(run) == purpose && !run.Suspect && !ended {
			return run
		}
	}
	return store.Run{}
}

// meetPLC looks at the first PLC that a database sees. One that has runs already had them from another database.
func (e *ColdEnd) meetPLC() {
	if e.record.MetPLC {
		return
	}
	e.record.MetPLC = true
	used := e.Status.Cutting != 0 || slices.ContainsFunc(e.Status.Counters[:], func(c floatline.Counter) bool { return c.Run != 0 })
	if used && e.Recipe.Sequence == 0 {
		e.journal.LostDatabase("The PLC has a recipe")
	}
}
