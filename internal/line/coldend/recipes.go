package coldend

import (
	"slices"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/internal/words"
	"linectl/store"
)

// fillerAhead is how many filler blanks a PLC is asked for at a time, if it does not know what filler is.
const fillerAhead = 2000

// Wanted is the blanks that the glass on the ribbon is to give.
type Wanted struct {
	Sizes   []glass.Size
	Missing map[glass.Size]int // how many more of each
	Uncut   []Sheets           // the most urgent first
}

// Sheets is an order that is sold uncut, and how many more of it are wanted now.
type Sheets struct {
	Order   string
	Size    glass.Size
	Missing int
}

// Ask returns a recipe for some blanks, unless the one in force says the same. It must be stored before it is sent.
func (e *ColdEnd) Ask(wanted Wanted) *floatline.Recipe {
	g := e.OnRibbon()
	if e.settings.DryRun {
		e.rehearse(g, wanted)
		return nil
	}
	old := e.Recipe.Recipe
	inForce := old.Sequence != 0 && e.Status.Judged == old.Sequence && e.Status.Verdict == floatline.Accepted && e.Status.Cutting == old.Sequence
	recipe := floatline.Recipe{Sequence: old.Sequence, Glass: e.Status.Glass}
	e.holdDraining(&recipe)
	why := "no sizes for the glass on the ribbon"
	if g != nil && (len(wanted.Sizes)+len(wanted.Uncut) > 0 || g.Filler != glass.Size{}) {
		why = e.fill(&recipe, g, wanted)
	}
	if inForce && recipe == old || e.Status.Cutting == 0 && recipe.Slots == [floatline.Slots]floatline.Slot{} {
		return nil
	}
	recipe.Sequence = successor(old.Sequence, e.Status.Judged, e.Status.Cutting)
	e.numbered = e.journal.Now
	e.Recipe = store.Recipe{ID: e.journal.NextID(), At: e.journal.Now, Recipe: recipe, Why: why}
	e.change.Recipes = append(e.change.Recipes, e.Recipe)
	return &recipe
}

// holdDraining keeps the run of each slot whose previous one has blanks on their way, but
// stops it. Another run there would push the previous one out before its final count.
func (e *ColdEnd) holdDraining(recipe *floatline.Recipe) {
	for _, run := range e.runs {
		if e.Status.Draining.Has(run.Slot) && e.Status.Counters[run.Slot].Run == run.Number {
			recipe.Slots[run.Slot] = e.slotOf(run, 0)
		}
	}
}

func (e *ColdEnd) lanes(size glass.Size) uint16 {
	return uint16(e.settings.Line.Ribbon.LanesFor(size.Width))
}

func (e *ColdEnd) slotOf(run store.Run, target uint32) floatline.Slot {
	return floatline.Slot{Run: run.Number, Size: run.Size, Lanes: e.lanes(run.Size), Target: target}
}

// want is a size that a recipe should have.
type want struct {
	size    glass.Size
	missing int
	Purpose
}

func wantsOf(g *plant.GlassSettings, wanted Wanted) []want {
	var wants []want
	for _, size := range wanted.Sizes {
		wants = append(wants, want{size: size, missing: wanted.Missing[size]})
	}
	if g.Filler != (glass.Size{}) {
		wants = append(wants, want{size: g.Filler, Purpose: Purpose{Filler: true}})
	}
	for _, sheets := range wanted.Uncut {
		if sheets.Missing > 0 {
			wants = append(wants, want{sheets.Size, sheets.Missing, Purpose{Order: sheets.Order}})
		}
	}
	return wants
}

// withOtherRuns adds the runs that have a pack to finish, and those of uncut orders that only pause. If
// the slots are too few for all, the last wait.
func (e *ColdEnd) withOtherRuns(g *plant.GlassSettings, wants []want, uncut []Sheets) []want {
	var finishing, paused []want
	for _, run := range e.runs {
		own := want{size: run.Size, Purpose: e.purposeOf(run)}
		listed := slices.IndexFunc(wants, func(w want) bool { return w.size == own.size && w.Purpose == own.Purpose })
		switch {
		case run.Glass != g.Name || listed >= 0 || run != e.runOf(ledger.Blank{Glass: g.Name, Size: run.Size}, own.Purpose):
		case e.LacksOfPack(run) > 0:
			finishing = append(finishing, own)
		case slices.Contains(uncut, Sheets{Order: own.Order, Size: run.Size}):
			paused = append(paused, own)
		}
	}
	all := slices.Concat(finishing, wants, paused)
	return all[:min(len(all), floatline.Slots)]
}

// fill gives each size that the PLC will take its run, old or new, and says what has changed.
func (e *ColdEnd) fill(recipe *floatline.Recipe, g *plant.GlassSettings, wanted Wanted) (why string) {
	all := e.withOtherRuns(g, wantsOf(g, wanted), wanted.Uncut)
	wants := e.admitted(all)
	idle := !slices.ContainsFunc(wants, func(w want) bool {
		run := e.runOf(ledger.Blank{Glass: g.Name, Size: w.size}, w.Purpose)
		return w.missing > 0 && (run.ID == 0 || !e.Status.Refused.Has(run.Slot))
	})
	var unplaced []want
	for _, w := range wants {
		if run := e.runOf(ledger.Blank{Glass: g.Name, Size: w.size}, w.Purpose); run.ID != 0 {
			recipe.Slots[run.Slot] = e.slotOf(run, e.targetOf(run, w, idle))
		} else {
			unplaced = append(unplaced, w)
		}
	}
	fresh := 0
	for _, w := range unplaced {
		// With none free, a size waits until a slot has drained.
		if slot := e.freeSlot(*recipe); slot >= 0 {
			run := e.newRun(slot, ledger.Blank{Glass: g.Name, Size: w.size}, w.Purpose)
			recipe.Slots[slot] = e.slotOf(run, e.targetOf(run, w, idle))
			fresh++
		}
	}
	why = "targets follow the orders and the racks"
	if fresh > 0 {
		why = words.Counted(fresh, "new run")
	}
	if left := len(all) - len(wants); left > 0 {
		why += "; without " + words.Counted(left, "size") + " that the PLC may refuse"
	}
	return g.Name + ": " + why
}

func (e *ColdEnd) freeSlot(recipe floatline.Recipe) int {
	for i, slot := range recipe.Slots {
		if slot.Run == 0 && !e.Status.Draining.Has(i) {
			return i
		}
	}
	return -1
}

// targetOf returns a run's total. idle says that nothing is wanted for the orders.
func (e *ColdEnd) targetOf(run store.Run, w want, idle bool) uint32 {
	old := e.Recipe.Slots[run.Slot]
	continues, packing := old.Run == run.Number, e.packing(run)
	switch {
	case w.Filler && e.Status.Features.Has(floatline.Filler):
		return floatline.FillerTarget
	case w.Filler && idle && continues && int64(old.Target) > int64(run.Made)+fillerAhead/2:
		return old.Target
	case w.Filler && idle:
		return uint32(packing.InLots(run.Size, run.Made+fillerAhead))
	case continues && w.missing == 0: // Lanes can overshoot a target, which is no reason to send another.
		return min(uint32(e.firstStop(run)), old.Target)
	}
	return uint32(packing.InLots(run.Size, run.Made-e.record.RunNotes[run.ID].OnStacker+w.missing))
}

func (e *ColdEnd) newRun(slot int, blank ledger.Blank, purpose Purpose) store.Run {
	var shown []uint16
	for _, counter := range e.Status.Counters {
		shown = append(shown, counter.Run, counter.PreviousRun)
	}
	e.lastRun = successor(e.lastRun, shown...)
	run := store.Run{ID: e.journal.NextID(), Slot: slot, Number: e.lastRun, Glass: blank.Glass, Size: blank.Size}
	if purpose != (Purpose{}) {
		e.record.RunNotes[run.ID] = RunNote{Purpose: purpose}
	}
	e.runs = append(e.runs, run)
	e.change.Runs = append(e.change.Runs, run)
	return run
}

// successor returns the next number from 1 to 65535 that the PLC does not show.
func successor(number uint16, shown ...uint16) uint16 {
	for number++; number == 0 || slices.Contains(shown, number); {
		number++
	}
	return number
}

// rehearse records the recipe that would be sent. It has no sequence number and no runs, so it never is.
func (e *ColdEnd) rehearse(g *plant.GlassSettings, wanted Wanted) {
	const noRun = 1<<16 - 1
	if g == nil || len(wanted.Sizes)+len(wanted.Uncut) == 0 {
		return
	}
	recipe := floatline.Recipe{Glass: e.Status.Glass}
	for i, w := range wantsOf(g, wanted) {
		if !w.Filler && i < floatline.Slots {
			recipe.Slots[i] = floatline.Slot{Run: noRun, Size: w.size, Lanes: e.lanes(w.size), Target: uint32(w.missing)}
		}
	}
	if recipe != e.Recipe.Recipe {
		e.Recipe = store.Recipe{ID: e.journal.NextID(), At: e.journal.Now, Recipe: recipe, Why: g.Name + ": dry run, so not sent"}
		e.change.Recipes = append(e.change.Recipes, e.Recipe)
	}
}

// Outstanding returns how many blanks the PLC is still asked for in a run.
func (e *ColdEnd) Outstanding(run store.Run) int {
	if slot := e.Recipe.Slots[run.Slot]; run.ID != 0 && !e.isFiller(run) && slot.Run == run.Number {
		return max(int(slot.Target)-run.Made, 0)
	}
	return 0
}

// Coming returns how many blanks a run is yet to bring to the racks.
func (e *ColdEnd) Coming(run store.Run) int {
	if outstanding := e.Outstanding(run); outstanding > 0 && e.purposeOf(run) == (Purpose{}) {
		return outstanding + e.record.RunNotes[run.ID].OnStacker
	}
	return 0
}

// LacksOfPack returns how many blanks a run must still make, whatever is wanted, to leave no pack open.
func (e *ColdEnd) LacksOfPack(run store.Run) int {
	if run != e.runOf(ledger.Blank{Glass: run.Glass, Size: run.Size}, e.purposeOf(run)) {
		return 0
	}
	return min(e.firstStop(run)-run.Made, e.Outstanding(run))
}

// firstStop returns the least total at which a run can stop. With packs that takes in the blank that may be at the cutter.
func (e *ColdEnd) firstStop(run store.Run) int {
	if packing := e.packing(run); packing.Pack > 1 {
		return packing.InLots(run.Size, run.Made+1)
	}
	return run.Made
}

// Making reports whether the PLC is asked for blanks of a glass.
func (e *ColdEnd) Making(g *plant.GlassSettings) bool {
	return slices.ContainsFunc(e.runs, func(run store.Run) bool {
		return run.Glass == g.Name && e.Outstanding(run) > 0
	})
}
