package coldend

import (
	"fmt"
	"slices"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/internal/words"
)

// slips is into how many steps a campaign's length is divided. One that is off by less than a step is on
// time. One that is overdue is expected a step later, again and again.
const slips = 50

func (c Campaign) slip() time.Duration {
	return max(c.Until.Time().Sub(c.From)/slips, time.Millisecond)
}

// putOff returns when one of a dated campaign's times is expected.
func (c Campaign) putOff(planned, now time.Time) time.Time {
	if planned.After(now) {
		return planned
	}
	return planned.Add(now.Sub(planned).Truncate(c.slip()) + c.slip())
}

// OnRibbon returns the glass on the ribbon, or nil if it is unknown.
func (e *ColdEnd) OnRibbon() *plant.GlassSettings { return e.settings.GlassCoded(e.Status.Glass) }

// LastOnRibbon returns the glass that the PLC has last reported, even before a restart, or nil.
func (e *ColdEnd) LastOnRibbon() *plant.GlassSettings {
	if e.record.Glass == nil {
		return nil
	}
	return e.settings.GlassCoded(*e.record.Glass)
}

func (e *ColdEnd) isOn(name string) bool {
	return e.LastOnRibbon() != nil && e.LastOnRibbon().Name == name
}

// followRibbon has the plan follow the glass that the PLC reports.
func (e *ColdEnd) followRibbon() {
	before, changed := e.record.Plan, e.record.Glass == nil || *e.record.Glass != e.Status.Glass
	if changed {
		e.followPlan(false) // The campaign that now ends may be from an older schema, which marked none as begun.
		e.record.Glass = new(e.Status.Glass)
		e.madeAt = time.Time{}
		e.vetting = vetting{}
	}
	e.followPlan(changed)
	if changed || !slices.Equal(before, e.record.Plan) {
		e.journal.Happened(journal.Happening{What: journal.CampaignChanged})
	}
}

// followPlan begins and ends campaigns by the PLC's word. mayBeEarly says that the glass or the plan is new.
func (e *ColdEnd) followPlan(mayBeEarly bool) {
	if e.record.Glass == nil {
		return
	}
	now, present := e.journal.Now, e.present(mayBeEarly)
	var plan []Campaign
	for i, c := range e.record.Plan {
		switch {
		case i == present && c.Stage != Begun:
			e.sayIfOff(c, "has come on the ribbon", c.From)
			c.Stage = Begun
		case i == present:
		case c.Stage == Begun:
			e.sayIfOff(c, "has left the ribbon", c.Until.Time())
			c.Stage = Left
		case c.Stage == Planned && c.dated() && !c.Until.After(now):
			e.journal.Log(journal.Campaign, journal.Daemon, "%s has missed its campaign of %s: the PLC has not reported it", c.Glass, e.moment(c.From))
		}
		if c.Stage == Begun || c.Until.After(now) && (c.Stage == Planned || c.dated()) {
			plan = append(plan, c)
		}
	}
	e.record.Plan = plan
}

// present returns the campaign of the glass on the ribbon, or -1. A glass is early for its next
// one only if the plan has no whole campaign before that.
func (e *ColdEnd) present(mayBeEarly bool) int {
	now, present := e.journal.Now, -1
	for i, c := range e.record.Plan {
		own, due := e.isOn(c.Glass), !c.From.After(now)
		switch {
		case own && (c.Stage == Begun || due && c.Until.After(now)):
			present = i
		case own && !due && mayBeEarly && present < 0:
			return i
		case !due && c.dated():
			mayBeEarly = false
		}
	}
	return present
}

func (e *ColdEnd) sayIfOff(c Campaign, what string, planned time.Time) {
	off, how := e.journal.Now.Sub(planned), "late"
	if off < 0 {
		how = "early"
	}
	if c.dated() && off.Abs() > c.slip() {
		e.journal.Log(journal.Campaign, journal.Daemon, "%s %s %s %s", c.Glass, what, words.Span(off.Abs()), how)
	}
}

// Supply returns when the line can make a glass. Until a PLC has said which is on the ribbon, the plan
// is believed, and without one any may be.
func (e *ColdEnd) Supply(g *plant.GlassSettings) plant.Supply {
	now, unheard := e.journal.Now, e.record.Glass == nil
	on := e.isOn(g.Name) || unheard && !slices.ContainsFunc(e.record.Plan, Campaign.dated)
	var spans []calendar.Span
	unplanned := on
	for _, c := range e.record.Plan {
		due := c.Stage == Begun || !c.From.After(now)
		switch {
		case c.Glass != g.Name || c.Stage == Left:
		case on && due:
			spans, unplanned = append(spans, calendar.Span{Until: e.leaves(c)}), false
		case !due || unheard && c.dated():
			spans = append(spans, c.Span)
		case c.dated() && c.Until.After(c.putOff(c.From, now)):
			spans = append(spans, calendar.Span{From: c.putOff(c.From, now), Until: c.Until})
		}
	}
	if unplanned {
		spans = append(spans, calendar.Span{Until: e.nextOther(g)})
	}
	return plant.Supply{Ribbon: e.settings.Line.Ribbon, Speed: e.Speed(g), Pack: g.Pack, Campaigns: calendar.Joined(spans...)}
}

// leaves returns when the present campaign ends. One of no known length that is beyond its time is taken to last the shift.
func (e *ColdEnd) leaves(c Campaign) calendar.When {
	switch {
	case c.Until.After(e.journal.Now):
		return c.Until
	case c.dated():
		return calendar.At(c.putOff(c.Until.Time(), e.journal.Now))
	}
	return calendar.At(e.journal.Shift.Ends)
}

// nextOther returns when the plan next has another glass come on the ribbon.
func (e *ColdEnd) nextOther(g *plant.GlassSettings) calendar.When {
	for _, c := range e.record.Plan {
		if c.Glass != g.Name && c.Stage == Planned && c.dated() {
			return calendar.At(c.putOff(c.From, e.journal.Now))
		}
	}
	return calendar.When{}
}

// OffPlan says how the ribbon departs from the plan for a glass, or returns "".
func (e *ColdEnd) OffPlan(g *plant.GlassSettings) string {
	now, unplanned := e.journal.Now, e.isOn(g.Name) && !e.nextOther(g).Never()
	for _, c := range e.record.Plan {
		switch {
		case c.Glass != g.Name:
		case c.Stage == Begun && c.dated() && c.Until.Before(now.Add(-c.slip())):
			return fmt.Sprintf("%s is still on the ribbon, though its campaign was to end on %s.", g.Name, e.moment(c.Until.Time()))
		case c.Stage == Begun:
			unplanned = false
		case c.Stage == Planned && c.dated() && c.From.Before(now.Add(-c.slip())):
			return fmt.Sprintf("%s is not on the ribbon, though its campaign was to begin on %s.", g.Name, e.moment(c.From))
		}
	}
	if unplanned {
		return g.Name + " is on the ribbon, and the plan has no campaign for it now."
	}
	return ""
}
