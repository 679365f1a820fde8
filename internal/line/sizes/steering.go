package sizes

import (
	"errors"
	"fmt"
	"slices"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
)

// RollBack returns a glass to its previous sizes, which the caller names so that
// a repeated request does not roll forward again.
func (c *Choice) RollBack(to []glass.Size, who string) error {
	if len(to) == 0 || !slices.Equal(to, c.Previous) {
		return fmt.Errorf("the request is %w: those are not the previous sizes of %s", plant.ErrStale, c.Name)
	}
	c.journal.HappenedTo(c.Name, journal.SizesRolledBack)
	if c.Blanks != 0 && len(to) > c.Blanks { // It also takes back the lower number that was approved.
		c.setCount(max(len(to), c.Settings.Blanks))
	}
	c.adopt(c.Previous, who, "rolled back")
	c.Rejected = c.Previous
	return nil
}

// Pin makes every proposal keep a size, or lets it go again.
func (c *Choice) Pin(size glass.Size, pinned bool, who string) error {
	switch {
	case !pinned && !slices.Contains(c.Pinned, size):
		return fmt.Errorf("%s is not pinned", size.Text(c.plant.Unit))
	case pinned && slices.Contains(c.Pinned, size):
		return nil
	case !c.plant.Line.Cuts(size):
		return fmt.Errorf("the line cannot cut %s", size.Text(c.plant.Unit))
	case pinned && len(c.Kept()) >= c.Count() && !slices.Contains(c.Kept(), size):
		return errors.New("every size is pinned already: unpin one first")
	case pinned:
		c.Pinned = append(slices.Clip(c.Pinned), size)
		c.journal.Log(journal.Proposal, who, "%s: %s pinned", c.Name, size.Text(c.plant.Unit))
	default:
		c.Pinned = slices.DeleteFunc(slices.Clone(c.Pinned), func(other glass.Size) bool { return other == size })
		c.journal.Log(journal.Proposal, who, "%s: %s unpinned", c.Name, size.Text(c.plant.Unit))
	}
	c.rethink()
	return nil
}

// Try asks for a proposal with another number of sizes. Approving it keeps the number,
// until the setting changes.
func (c *Choice) Try(blanks int, who string) error {
	if least := max(len(c.Kept()), 1); blanks < least || blanks > floatline.Slots {
		return fmt.Errorf("the number of sizes must be between %d and %d", least, floatline.Slots)
	}
	c.Trial = blanks
	if blanks == c.settledCount() {
		c.Trial = 0
	}
	c.Rejected = nil
	c.journal.Log(journal.Proposal, who, "%s: trying %d sizes", c.Name, blanks)
	c.rethink()
	return nil
}

func (c *Choice) rethink() {
	if c.Proposal != nil && !c.Suits(c.Proposal.Sizes) {
		c.Proposal = nil
	}
	c.journal.HappenedTo(c.Name, journal.SearchAwaited)
}

// endTrial goes back to the usual number of sizes.
func (c *Choice) endTrial(who, why string) {
	c.journal.Log(journal.Proposal, who, "%s: no longer trying %d sizes, as %s", c.Name, c.Trial, why)
	c.Trial = 0
	c.Proposal = nil
	c.trimPins()
	c.rethink()
}
