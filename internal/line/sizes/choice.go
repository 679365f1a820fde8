// Package sizes is the choice of a glass's blank sizes: the active ones, the proposal that would
// replace them, and what a planner has asked for.
package sizes

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"linectl/glass"
	"linectl/internal/curve"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/planner"
	"linectl/store"
)

// Choice is the sizes of one glass type. Its slices are never changed in place.
type Choice struct {
	store.Glass
	Settings *plant.GlassSettings
	Curve    []curve.Point

	plant   *plant.Settings
	journal *journal.Journal
	saved   store.Glass
	plans   []store.Plan
}

// Open returns a glass's choice as it was stored.
func Open(settings *plant.Settings, j *journal.Journal, stored store.Glass) *Choice {
	return &Choice{Glass: stored, Settings: settings.GlassNamed(stored.Name), plant: settings, journal: j, saved: stored}
}

// Clone returns a copy that writes to another journal.
func (c *Choice) Clone(j *journal.Journal) *Choice {
	clone := *c
	clone.journal, clone.plans = j, nil
	return &clone
}

// TakeChange adds what has changed since the last call to a change.
func (c *Choice) TakeChange(change *store.Change) {
	if !reflect.DeepEqual(c.saved, c.Glass) {
		c.saved = c.Glass
		change.Glass = append(change.Glass, c.Glass)
	}
	change.Plans = append(change.Plans, c.plans...)
	c.plans = nil
}

// Count returns how many sizes to choose for a glass.
func (c *Choice) Count() int { return max(cmp.Or(c.Trial, c.settledCount()), len(c.Kept())) }

// Kept returns the sizes that every proposal must have.
func (c *Choice) Kept() []glass.Size { return distinct(slices.Concat(c.Settings.Keep, c.Pinned)) }

func distinct(sizes []glass.Size) []glass.Size {
	return slices.Compact(slices.SortedFunc(slices.Values(sizes), glass.Size.Compare))
}

// settledCount returns how many sizes a glass has when nobody is trying another number.
func (c *Choice) settledCount() int {
	return max(cmp.Or(c.Blanks, c.Settings.Blanks), len(distinct(c.Settings.Keep)))
}

func (c *Choice) setCount(blanks int) {
	c.Blanks = blanks
	if blanks == c.Settings.Blanks {
		c.Blanks = 0
	}
}

// Suits reports whether some sizes are as many as asked for, and have the kept ones.
func (c *Choice) Suits(sizes []glass.Size) bool {
	return len(sizes) <= c.Count() && !slices.ContainsFunc(c.Kept(), func(kept glass.Size) bool { return !slices.Contains(sizes, kept) })
}

// Breach says how the active sizes fall foul of the settings, or returns "".
func (c *Choice) Breach() string {
	switch {
	case len(c.Sizes) > c.settledCount():
		return fmt.Sprintf("there are %d, and blanks is %d", len(c.Sizes), c.settledCount())
	case len(c.Sizes) > 0 && slices.ContainsFunc(c.Settings.Keep, func(kept glass.Size) bool { return !slices.Contains(c.Sizes, kept) }):
		return "they lack a size that is to be kept"
	}
	return ""
}

// Problem asks for the best sizes, or if only is not empty, for the plan on those.
func (c *Choice) Problem(orders []glass.Order, only []glass.Size) planner.Problem {
	p := c.plant.Problem(c.Settings, orders)
	if len(only) > 0 {
		p.Blanks, p.Keep = len(only), only
		p.Own, p.Catalogue = false, nil
		return p
	}
	p.Blanks, p.Keep = c.Count(), c.Kept()
	if c.Settings.MaxChanges < p.Blanks {
		p.Present = c.Sizes
		p.MaxChanges = c.Settings.MaxChanges
	}
	return p
}
