package line

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/internal/words"
)

// Blank is a size of one glass type.
type Blank = ledger.Blank

// Racked returns how many pieces of a size are on the racks, started or not.
func (s *State) Racked(blank Blank) int { return s.Ledger.Rack(blank).Count() }

// Correction is a person's count of a rack.
type Correction struct {
	Blank
	Count  int
	Reason string
	// Miscount says that what is missing was never there, or was cut without being
	// booked, and so is no waste.
	Miscount bool
}

// Correct sets a rack's count to what a person has counted.
func (s *State) Correct(c Correction, who string) error {
	name, err := s.rackedGlass(c.Glass)
	if err != nil {
		return err
	}
	if err := errors.Join(c.Size.Validate(), plant.CheckReason(c.Reason)); err != nil {
		return err
	}
	if c.Count < 0 || c.Count > glass.MaxQuantity {
		return fmt.Errorf("the count must be between 0 and %d", glass.MaxQuantity)
	}
	c.Glass = name
	lots := s.Ledger.Rack(c.Blank)
	if c.Count == lots.Count() {
		return nil
	}
	// What the line could have made is taken for blanks, unless it lies with remnants.
	var racked ledger.Day
	if !s.Settings.Line.Cuts(c.Size) || len(lots) > 0 && lots[len(lots)-1].Racked != 0 {
		racked = s.Today(s.Settings.Shifts.Location)
	}
	s.Log(journal.Rack, who, "%s, %s: corrected from %d to %d: %s", name, s.size(c.Size), lots.Count(), c.Count, c.Reason)
	s.Ledger.CountRack(s.Stamp(ledger.Count, name, who, c.Reason), c.Size, c.Count, racked, c.Miscount)
	s.HappenedTo(name, journal.RacksCounted)
	return nil
}

// rackedGlass names a glass that is configured, or that still has something on the racks.
func (s *State) rackedGlass(name string) (string, error) {
	g, err := s.ChooseGlass(name)
	switch {
	case err == nil:
		return g.Name, nil
	case slices.Contains(s.Ledger.Glass(), name):
		return name, nil
	}
	return "", err
}

// Scrap throws away the pieces of one size, oldest first, until keep are left. It
// returns how many it took.
func (s *State) Scrap(blank Blank, keep int, reason, who string) (int, error) {
	name, err := s.rackedGlass(blank.Glass)
	if err := cmp.Or(err, plant.CheckReason(reason)); err != nil {
		return 0, err
	}
	if keep < 0 {
		return 0, errors.New("the number to keep cannot be negative")
	}
	blank.Glass = name
	count := max(s.Racked(blank)-keep, 0)
	if free := s.Tables.Free(name)[blank.Size]; count > max(free, 0) {
		return 0, fmt.Errorf("a table has started %d of %s: keep that many, or put them back first", s.Racked(blank)-free, s.size(blank.Size))
	}
	return s.scrap(name, map[glass.Size]int{blank.Size: count}, reason, who), nil
}

// ScrapRemnants throws away the remnants of a glass that were racked some days ago
// or earlier, but for those that a table has started. It returns how many it took.
func (s *State) ScrapRemnants(name string, days int, reason, who string) (int, error) {
	name, err := s.rackedGlass(name)
	if err := cmp.Or(err, plant.CheckReason(reason)); err != nil {
		return 0, err
	}
	if days < 0 {
		return 0, errors.New("the days cannot be negative")
	}
	return s.scrap(name, s.aged(name, days), reason, who), nil
}

func (s *State) aged(name string, days int) map[glass.Size]int {
	counts := s.Tables.Free(name)
	for size, free := range counts {
		lots := s.Ledger.Rack(Blank{Glass: name, Size: size})
		started := lots.Count() - free // A table takes the oldest.
		counts[size] = lots.RackedBy(s.Today(s.Settings.Shifts.Location)-ledger.Day(days)) - started
	}
	return counts
}

// scrapAged applies remnant_days.
func (s *State) scrapAged() {
	for _, g := range s.Glasses() {
		if days := g.Settings.RemnantDays; days > 0 {
			s.scrap(g.Name, s.aged(g.Name, days), fmt.Sprintf("remnant_days is %d", days), journal.Daemon)
		}
	}
}

func (s *State) scrap(name string, counts map[glass.Size]int, reason, who string) int {
	const listed = 10
	var moves []ledger.Move
	var list []string
	for _, size := range slices.SortedFunc(maps.Keys(counts), glass.Size.Compare) {
		if counts[size] > 0 {
			moves = append(moves, s.Ledger.Take(Blank{Glass: name, Size: size}, counts[size], ledger.Scrapped)...)
			list = append(list, fmt.Sprintf("%d of %s", counts[size], s.size(size)))
		}
	}
	if len(list) == 0 {
		return 0
	}
	if more := len(list) - listed; more > 0 {
		list = append(list[:listed], "and "+words.Counted(more, "more size")+" in the ledger")
	}
	entry := s.Ledger.Post(s.Stamp(ledger.Scrap, name, who, reason).With(moves...))
	s.Log(journal.Rack, who, "%s: scrapped %s: %s", name, strings.Join(list, ", "), reason)
	s.HappenedTo(name, journal.RacksCounted)
	return entry.Gain(ledger.Scrapped, "").Count
}

// SeemsTurned reports a size that is neither racked nor made, though it is the other way round.
func (s *State) SeemsTurned(blank Blank) bool {
	g, err := s.ChooseGlass(blank.Glass)
	if err != nil {
		return false
	}
	known := func(size glass.Size) bool {
		return s.Racked(Blank{Glass: g.Name, Size: size}) > 0 || slices.Contains(g.Sizes, size)
	}
	return !known(blank.Size) && known(blank.Size.Turned())
}
