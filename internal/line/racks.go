package line

import (
	"errors"
	"fmt"
	"strings"

	"linectl/glass"
	"linectl/store"
)

// rack adds blanks to the racks, or takes them off. Glass that is taken and was
// not on the books is booked as a correction.
func (s *State) rack(blank Blank, change int) {
	count := s.Racks[blank] + change
	if count < 0 {
		s.tally(store.Tally{Corrected: blank.Size.Area().Times(int64(-count)).SquareMetres()})
	}
	s.Racks[blank] = count
	if count <= 0 {
		delete(s.Racks, blank)
	}
	s.change.Racks = append(s.change.Racks, store.Rack{Glass: blank.Glass, Size: blank.Size, Count: s.Racks[blank]})
}

// Correct sets a rack's count to what a person has counted.
func (s *State) Correct(blank Blank, count int, reason, who string) error {
	g, err := s.Type(blank.Glass)
	if err != nil {
		return err
	}
	if err := errors.Join(blank.Size.Validate(), checkReason(reason)); err != nil {
		return err
	}
	if count < 0 || count > glass.MaxQuantity {
		return fmt.Errorf("the count must be between 0 and %d", glass.MaxQuantity)
	}
	blank.Glass = g.Name
	if change := count - s.Racks[blank]; change != 0 {
		s.Log("rack", who, "%s, %s: corrected from %d to %d: %s", g.Name, s.size(blank.Size), s.Racks[blank], count, reason)
		s.rack(blank, change)
		s.tally(store.Tally{Corrected: blank.Size.Area().Times(int64(change)).SquareMetres()})
		g.Arrange, g.Search = true, true
	}
	return nil
}

func checkReason(reason string) error {
	if strings.TrimSpace(reason) == "" || len(reason) > 500 {
		return errors.New("give a reason, of up to 500 characters")
	}
	return nil
}
