package coldend

import (
	"cmp"
	"errors"
	"time"

	"linectl/floatline"
	"linectl/internal/calendar"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/internal/words"
)

// OnRibbon returns the glass on the ribbon, or nil if it is unknown.
func (e *ColdEnd) OnRibbon() *plant.GlassSettings { return e.settings.GlassCoded(e.Status.Glass) }

// Campaign says until when a glass is on the ribbon, and when it returns. Either may be zero.
type Campaign struct {
	Until   time.Time `json:"Until"`
	Returns time.Time `json:"Returns"`
}

// Campaign returns what a planner has said of a glass.
func (e *ColdEnd) Campaign(g *plant.GlassSettings) Campaign { return e.record.Campaigns[g.Name] }

// SetCampaign replaces what is known of a glass's time on the ribbon.
func (e *ColdEnd) SetCampaign(name string, c Campaign, who string) error {
	g, err := e.settings.ChooseGlass(name)
	switch {
	case err != nil:
		return err
	case !c.Until.IsZero() && c.Until.Before(e.journal.Now) || !c.Returns.IsZero() && c.Returns.Before(e.journal.Now):
		return errors.New("a campaign's times must lie ahead")
	case !c.Until.IsZero() && !c.Returns.IsZero() && !c.Returns.After(c.Until):
		return errors.New("the glass must return after it has left the ribbon")
	}
	e.setCampaign(g, c)
	when := func(at time.Time) string {
		if at.IsZero() {
			return "no date"
		}
		return words.Moment(at, e.settings.Shifts.Location)
	}
	e.journal.Log(journal.Campaign, who, "%s: leaves the ribbon: %s; returns: %s", g.Name, when(c.Until), when(c.Returns))
	return nil
}

func (e *ColdEnd) setCampaign(g *plant.GlassSettings, c Campaign) {
	if c != e.Campaign(g) {
		e.record.Campaigns[g.Name] = c
		e.journal.HappenedTo(g.Name, journal.CampaignChanged)
	}
}

// changeGlass notes that the PLC reports another glass than the last, which may be from before a restart.
func (e *ColdEnd) changeGlass() {
	from, to := e.LastOnRibbon(), e.OnRibbon()
	for i := range e.settings.Glass {
		g := &e.settings.Glass[i]
		c := e.Campaign(g)
		if g == from || c.Until.Before(e.journal.Now) {
			c.Until = time.Time{}
		}
		if g == to && (c.Until.IsZero() || c.Returns.Before(e.journal.Now)) {
			c.Returns = time.Time{}
		}
		e.setCampaign(g, c)
	}
	e.record.Glass = new(e.Status.Glass)
	e.journal.Happened(journal.Happening{What: journal.CampaignChanged})
	e.madeAt = time.Time{}
	e.vetting = vetting{}
}

// LastOnRibbon returns the glass that the PLC has last reported, even before a restart, or nil.
func (e *ColdEnd) LastOnRibbon() *plant.GlassSettings {
	if e.record.Glass == nil {
		return nil
	}
	return e.settings.GlassCoded(*e.record.Glass)
}

// Supply returns when the line can make a glass. Until a PLC has said which is on the ribbon, any may
// be. One that stays beyond its time is taken to stay for the rest of the shift.
func (e *ColdEnd) Supply(g *plant.GlassSettings) plant.Supply {
	c, now := e.Campaign(g), e.journal.Now
	on := e.record.Glass == nil || e.LastOnRibbon() == g
	var spans []calendar.Span
	switch {
	case on && (c.Until.IsZero() || !c.Returns.IsZero() && !c.Returns.After(now)):
		spans = append(spans, calendar.Span{})
	case on && c.Until.After(now):
		spans = append(spans, calendar.Span{Until: calendar.At(c.Until)})
	case on:
		spans = append(spans, calendar.Span{Until: calendar.At(e.journal.Shift.Ends)})
	}
	if c.Returns.After(now) {
		spans = append(spans, calendar.Span{From: c.Returns})
	}
	return plant.Supply{Ribbon: e.settings.Line.Ribbon, Speed: e.Speed(g), Campaigns: calendar.Joined(spans...)}
}

// Speed returns the ribbon's speed with a glass, as configured or else as measured.
func (e *ColdEnd) Speed(g *plant.GlassSettings) plant.Speed {
	return cmp.Or(g.Speed, plant.Speed(e.record.Speeds[g.Name].Per(time.Minute)))
}

// timeLine notes the metres that the line has made since the last reading of the PLC. Only
// time in which it was asked for more counts.
func (e *ColdEnd) timeLine(metres float64) {
	g := e.OnRibbon()
	switch {
	case g == nil || !e.Making(g) || e.Status.State != floatline.Running:
		e.madeAt = time.Time{}
	case metres > 0:
		e.record.Speeds[g.Name] = e.record.Speeds[g.Name].Noting(metres, e.journal.Now.Sub(e.madeAt), e.journal.ShiftLength())
		e.madeAt = e.journal.Now
	}
}
