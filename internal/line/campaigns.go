package line

import (
	"errors"
	"time"

	"linectl/floatline"
	"linectl/internal/line/journal"
	"linectl/internal/line/schedule"
	"linectl/internal/words"
)

// Campaign says until when a glass is on the ribbon, and when it returns. Either may be zero.
type Campaign struct {
	Until   time.Time `json:"Until"`
	Returns time.Time `json:"Returns"`
}

// Campaign returns what a planner has said of a glass.
func (s *State) Campaign(g *Glass) Campaign { return s.floor.Campaigns[g.Name] }

// SetCampaign replaces what is known of a glass's time on the ribbon.
func (s *State) SetCampaign(name string, c Campaign, who string) error {
	g, err := s.Type(name)
	switch {
	case err != nil:
		return err
	case !c.Until.IsZero() && c.Until.Before(s.Now) || !c.Returns.IsZero() && c.Returns.Before(s.Now):
		return errors.New("a campaign's times must lie ahead")
	case !c.Until.IsZero() && !c.Returns.IsZero() && !c.Returns.After(c.Until):
		return errors.New("the glass must return after it has left the ribbon")
	}
	s.setCampaign(g, c)
	when := func(at time.Time) string {
		if at.IsZero() {
			return "no date"
		}
		return words.Moment(at, s.Settings.Shifts.Location)
	}
	s.Log(journal.Campaign, who, "%s: leaves the ribbon: %s; returns: %s", g.Name, when(c.Until), when(c.Returns))
	return nil
}

func (s *State) setCampaign(g *Glass, c Campaign) {
	s.floor.Campaigns[g.Name] = c
	s.HappenedTo(g.Name, journal.CampaignChanged)
}

// changeGlass notes that another glass is on the ribbon. Either may be nil.
func (s *State) changeGlass(from, to *Glass) {
	if from != nil {
		s.setCampaign(from, Campaign{Returns: s.Campaign(from).Returns})
	}
	for _, g := range s.Glass {
		c := s.Campaign(g)
		if g == to && (c.Until.IsZero() || !c.Returns.IsZero() && c.Returns.Before(s.Now)) {
			c = Campaign{}
		}
		s.setCampaign(g, c)
	}
	s.madeAt = time.Time{}
	s.vetting = vetting{}
}

// supply returns when the line can make a glass. Until the PLC has said which is on the ribbon, any may be.
func (s *State) supply(g *Glass) schedule.Supply {
	c := s.Campaign(g)
	supply := schedule.Supply{Ribbon: s.Settings.Line.Ribbon, Speed: s.Speed(g), On: s.Ribbon() == g || s.Status == floatline.Status{}}
	if c.Returns.After(s.Now) && (!supply.On || !c.Until.IsZero()) {
		supply.Returns = c.Returns
	}
	if supply.On && (c.Returns.IsZero() || c.Returns.After(s.Now)) {
		supply.Until = c.Until
	}
	return supply
}

// soon is how far to look where nothing better is known: to the end of the next shift.
func (s *State) soon() time.Time { return s.Shift.Ends.Add(s.ShiftLength()) }
