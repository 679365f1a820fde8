package sizes

import (
	"cmp"
	"reflect"
	"slices"

	"linectl/cutter"
	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/words"
	"linectl/planner"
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

// Applied returns the settings as they are now.
func (c *Choice) Applied() Applied {
	set := c.Settings
	rules := set.Rules
	rules.Unit = ""
	return Applied{c.plant.Line, set.Code, set.Mixed, set.Own, rules, set.Blanks, distinct(set.Keep), distinct(set.Catalogue), set.MaxChanges}
}

// FollowSettings drops what was chosen under other settings. known says that those were stored.
func (c *Choice) FollowSettings(before Applied, known bool) {
	set := c.Settings
	if !known && c.Blanks != 0 {
		c.journal.LogSettings("%s keeps the %d sizes that a planner approved, though blanks is %d", c.Name, c.Blanks, set.Blanks)
	}
	if count := cmp.Or(c.Trial, c.Blanks); before.Blanks != set.Blanks && count != 0 {
		c.journal.LogSettings("%s: blanks is now %d, in place of the %d that a planner asked for", c.Name, set.Blanks, count)
		c.Blanks, c.Trial = 0, 0
	}
	uncuttable := func(size glass.Size) bool { return !c.plant.Line.Cuts(size) }
	unlisted := func(size glass.Size) bool { return len(set.Catalogue) > 0 && !slices.Contains(set.Catalogue, size) }
	recatalogued := !slices.Equal(before.Catalogue, distinct(set.Catalogue))
	// A planner may pin a size that the catalogue lacks, but not against a newer catalogue.
	c.Pinned = c.drop("pins", c.Pinned, func(size glass.Size) bool { return uncuttable(size) || recatalogued && unlisted(size) })
	c.trimPins()

	// Sizes that were there by `keep` go with it, where the catalogue lacks them.
	stricter := recatalogued || !known || !slices.Equal(before.Keep, distinct(set.Keep))
	forbidden := func(size glass.Size) bool {
		return uncuttable(size) || stricter && unlisted(size) && !slices.Contains(c.Kept(), size)
	}
	c.Sizes = c.drop("active sizes", c.Sizes, forbidden)
	c.Previous = c.drop("previous sizes", c.Previous, forbidden)
	c.Sizes = c.drop("active sizes", c.Sizes, beyondSlots(c.Sizes))
	c.Previous = c.drop("previous sizes", c.Previous, beyondSlots(c.Previous))

	changed := !reflect.DeepEqual(before, c.Applied())
	if p := c.Proposal; p != nil && (changed || !c.Suits(p.Sizes) || slices.ContainsFunc(p.Sizes, forbidden)) {
		c.journal.LogSettings("%s: proposal %d is withdrawn, as it was made under other settings", c.Name, p.ID)
		c.Proposal = nil
	}
	if changed {
		c.Rejected = nil
	}
	c.Handover = c.Handover && c.plant.Shifts.Auto
}

// beyondSlots picks the sizes that the PLC has no slot for, which release 027323b could store.
func beyondSlots(sizes []glass.Size) func(glass.Size) bool {
	return func(size glass.Size) bool { return slices.Index(sizes, size) >= floatline.Slots }
}

func (c *Choice) drop(what string, sizes []glass.Size, forbidden func(glass.Size) bool) []glass.Size {
	dropped := slices.DeleteFunc(slices.Clone(sizes), func(size glass.Size) bool { return !forbidden(size) })
	if len(dropped) == 0 {
		return sizes
	}
	c.journal.LogSettings("%s: dropped from the %s, as the settings do not allow it: %s", c.Name, what, words.SizeList(dropped, c.plant.Unit))
	return slices.DeleteFunc(slices.Clone(sizes), forbidden)
}

// trimPins drops the latest pins, until they and the kept sizes are no more than there may be.
func (c *Choice) trimPins() {
	room := max(cmp.Or(c.Trial, c.Blanks, c.Settings.Blanks)-len(distinct(c.Settings.Keep)), 0)
	own := slices.DeleteFunc(slices.Clone(c.Pinned), func(size glass.Size) bool { return slices.Contains(c.Settings.Keep, size) })
	c.Pinned = c.drop("pins", c.Pinned, func(size glass.Size) bool { return slices.Index(own, size) >= room })
}
