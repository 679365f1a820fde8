package coldend

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/plant"
	"linectl/internal/words"
)

const (
	// barPause is how long a size that the PLC has refused stays out of the recipes.
	barPause = 30 * time.Second
	// usualSpeed stands in for one that is not yet known, in metres a minute.
	usualSpeed plant.Speed = 12
	// leastSwitch is the least time that a PLC gets to put a recipe in force.
	leastSwitch = 15 * time.Second
)

// vetting finds the size for which a PLC refuses a whole recipe, so that the others, and
// any stop, still get through. After a refusal each recipe adds one size to those of the
// last that was accepted. None of it is stored: the next refusal finds it out again.
type vetting struct {
	trusted []glass.Size
	barred  map[glass.Size]time.Time // when each was last refused
	careful bool                     // a refusal is not yet explained
}

func (e *ColdEnd) vet(recipe floatline.Recipe, verdict floatline.Verdict) {
	v := &e.vetting
	var sizes, untrusted []glass.Size
	for _, slot := range recipe.Slots {
		if slot.Run != 0 && !slices.Contains(sizes, slot.Size) {
			sizes = append(sizes, slot.Size)
			if !slices.Contains(v.trusted, slot.Size) {
				untrusted = append(untrusted, slot.Size)
			}
		}
	}
	switch {
	case verdict == floatline.Accepted:
		v.trusted = sizes
		maps.DeleteFunc(v.barred, func(size glass.Size, _ time.Time) bool { return slices.Contains(sizes, size) })
	case verdict != floatline.OutOfLimits:
	case len(untrusted) == 1:
		if v.barred == nil {
			v.barred = map[glass.Size]time.Time{}
		}
		v.barred[untrusted[0]] = e.journal.Now
	case len(untrusted) == 0: // The limits have changed under a run.
		v.trusted = nil
		v.careful = true
	default:
		v.careful = true
	}
}

// admitted returns the wants that the next recipe may have.
func (e *ColdEnd) admitted(wants []want) []want {
	v := &e.vetting
	maps.DeleteFunc(v.barred, func(size glass.Size, _ time.Time) bool {
		return !slices.ContainsFunc(wants, func(w want) bool { return w.size == size })
	})
	if e.Status.Features.Has(floatline.SlotVerdicts) {
		return wants
	}
	wants = slices.DeleteFunc(slices.Clone(wants), func(w want) bool { return e.beyondLimits(w.size) })
	if !v.careful && len(v.barred) == 0 {
		return wants
	}
	var untried, due []want
	for _, w := range wants {
		refused, barred := v.barred[w.size]
		switch {
		case slices.Contains(v.trusted, w.size):
		case !barred:
			untried = append(untried, w)
		case e.journal.Now.Sub(refused).Abs() >= barPause:
			due = append(due, w)
		}
	}
	v.careful = v.careful && len(untried) > 0
	slices.SortStableFunc(untried, func(a, b want) int { return cmp.Compare(b.missing, a.missing) })
	slices.SortStableFunc(due, func(a, b want) int { return v.barred[a.size].Compare(v.barred[b.size]) })
	// A retry is likely to be refused, so it never goes twice in a row: what else has changed gets a turn.
	if e.Recipe.Verdict == floatline.OutOfLimits && e.Status.Cutting != 0 {
		due = nil
	}
	tried := cmp.Or(append(untried, due...)...)
	return slices.DeleteFunc(wants, func(w want) bool { return w.size != tried.size && !slices.Contains(v.trusted, w.size) })
}

func (e *ColdEnd) beyondLimits(size glass.Size) bool {
	return e.Status.Features.Has(floatline.LiveLimits) && !e.Status.Limits.Allow(size, e.lanes(size))
}

// Refused returns the sizes that the PLC will not cut. active is those of the glass on the ribbon.
func (e *ColdEnd) Refused(active []glass.Size) []glass.Size {
	sizes := slices.Collect(maps.Keys(e.vetting.barred))
	for i, slot := range e.Recipe.Slots {
		if slot.Run != 0 && e.Status.Refused.Has(i) && e.Status.Counters[i].Run == slot.Run {
			sizes = append(sizes, slot.Size)
		}
	}
	if g := e.OnRibbon(); g != nil {
		for _, size := range append(slices.Clone(active), g.Filler) {
			if size != (glass.Size{}) && e.beyondLimits(size) {
				sizes = append(sizes, size)
			}
		}
	}
	slices.SortFunc(sizes, glass.Size.Compare)
	return slices.Compact(sizes)
}

// refusal says what the PLC will not cut, or returns "".
func (e *ColdEnd) refusal(active []glass.Size) string {
	sizes, verdict := e.Refused(active), e.Recipe.Verdict
	switch {
	case len(sizes) > 0:
		return fmt.Sprintf("The PLC will not cut %s: it is out of limits%s. Any other sizes go on. Make width and length in the configuration agree with the PLC.", words.SizeList(sizes, e.settings.Unit), e.limitsText())
	case e.vetting.careful:
		return "The PLC has refused the recipe: out of limits. linectl is finding out for which size."
	case verdict > floatline.Accepted && verdict != floatline.InLocalControl:
		return fmt.Sprintf("The PLC has refused the recipe: %v.", verdict)
	}
	return ""
}

func (e *ColdEnd) limitsText() string {
	if !e.Status.Features.Has(floatline.LiveLimits) {
		return ""
	}
	limits := e.Status.Limits
	text := fmt.Sprintf(", which are now %s to %s", limits.Min.Text(e.settings.Unit), limits.Max.Text(e.settings.Unit))
	if limits.NetWidth > 0 {
		text += " on a net width of " + words.Length(limits.NetWidth, e.settings.Unit)
	}
	return text
}

// stalled reports an accepted recipe that is not in force, though there was time for two cross cuts.
func (e *ColdEnd) stalled() bool {
	r, status := e.Recipe, e.Status
	if r.Verdict != floatline.Accepted || status.Judged != r.Sequence || status.Cutting == r.Sequence || status.State != floatline.Running {
		return false
	}
	speed := usualSpeed
	if g := e.OnRibbon(); g != nil {
		speed = cmp.Or(e.Speed(g), speed)
	}
	minutes := 2 * float64(e.settings.Line.Max.Length) / float64(glass.M.One()) / float64(speed)
	return e.journal.Now.Sub(r.At) > max(leastSwitch, time.Duration(minutes*float64(time.Minute)))
}
