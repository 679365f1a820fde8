package line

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

func (s *State) vet(recipe floatline.Recipe, verdict floatline.Verdict) {
	v := &s.vetting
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
		v.barred[untrusted[0]] = s.Now
	case len(untrusted) == 0: // The limits have changed under a run.
		v.trusted = nil
		v.careful = true
	default:
		v.careful = true
	}
}

// admitted returns the demands that the next recipe may have.
func (s *State) admitted(demands []demand) []demand {
	v := &s.vetting
	maps.DeleteFunc(v.barred, func(size glass.Size, _ time.Time) bool {
		return !slices.ContainsFunc(demands, func(d demand) bool { return d.size == size })
	})
	if s.Status.Features.Has(floatline.SlotVerdicts) {
		return demands
	}
	demands = slices.DeleteFunc(slices.Clone(demands), func(d demand) bool { return s.beyondLimits(d.size) })
	if !v.careful && len(v.barred) == 0 {
		return demands
	}
	var untried, due []demand
	for _, d := range demands {
		refused, barred := v.barred[d.size]
		switch {
		case slices.Contains(v.trusted, d.size):
		case !barred:
			untried = append(untried, d)
		case s.Now.Sub(refused).Abs() >= barPause:
			due = append(due, d)
		}
	}
	v.careful = v.careful && len(untried) > 0
	slices.SortStableFunc(untried, func(a, b demand) int { return cmp.Compare(b.missing, a.missing) })
	slices.SortStableFunc(due, func(a, b demand) int { return v.barred[a.size].Compare(v.barred[b.size]) })
	// A retry is likely to be refused, so it never goes twice in a row: what else has changed gets a turn.
	if s.Recipe.Verdict == floatline.OutOfLimits && s.Status.Cutting != 0 {
		due = nil
	}
	tried := cmp.Or(append(untried, due...)...)
	return slices.DeleteFunc(demands, func(d demand) bool { return d.size != tried.size && !slices.Contains(v.trusted, d.size) })
}

func (s *State) beyondLimits(size glass.Size) bool {
	return s.Status.Features.Has(floatline.LiveLimits) && !s.Status.Limits.Allow(size, s.lanes(size))
}

// refusal says what the PLC will not cut, or returns "".
func (s *State) refusal() string {
	sizes := slices.Collect(maps.Keys(s.vetting.barred))
	for i, slot := range s.Recipe.Slots {
		if slot.Run != 0 && s.Status.Refused.Has(i) && s.Status.Counters[i].Run == slot.Run {
			sizes = append(sizes, slot.Size)
		}
	}
	if g := s.Ribbon(); g != nil {
		for _, size := range append(slices.Clone(g.Sizes), g.Settings.Filler) {
			if size != (glass.Size{}) && s.beyondLimits(size) {
				sizes = append(sizes, size)
			}
		}
	}
	slices.SortFunc(sizes, glass.Size.Compare)
	verdict := s.Recipe.Verdict
	switch {
	case len(sizes) > 0:
		return fmt.Sprintf("The PLC will not cut %s: it is out of limits%s. Any other sizes go on.", words.SizeList(slices.Compact(sizes), s.Settings.Unit), s.limitsText())
	case s.vetting.careful:
		return "The PLC has refused the recipe: out of limits. linectl is finding out for which size."
	case verdict > floatline.Accepted && verdict != floatline.InLocalControl:
		return fmt.Sprintf("The PLC has refused the recipe: %v.", verdict)
	}
	return ""
}

func (s *State) limitsText() string {
	if !s.Status.Features.Has(floatline.LiveLimits) {
		return ""
	}
	limits := s.Status.Limits
	text := fmt.Sprintf(", which are now %s to %s", s.size(limits.Min), s.size(limits.Max))
	if limits.NetWidth > 0 {
		text += " on a net width of " + words.Length(limits.NetWidth, s.Settings.Unit)
	}
	return text
}

// stalled reports an accepted recipe that is not in force, though there was time for two cross cuts.
func (s *State) stalled() bool {
	r, status := s.Recipe, s.Status
	if r.Verdict != floatline.Accepted || status.Judged != r.Sequence || status.Cutting == r.Sequence || status.State != floatline.Running {
		return false
	}
	speed := usualSpeed
	if g := s.Ribbon(); g != nil {
		speed = cmp.Or(s.Speed(g), speed)
	}
	minutes := 2 * float64(s.Settings.Line.Max.Length) / float64(glass.M.One()) / float64(speed)
	return s.Now.Sub(r.At) > max(leastSwitch, time.Duration(minutes*float64(time.Minute)))
}
