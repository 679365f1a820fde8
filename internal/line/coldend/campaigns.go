package coldend

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/internal/words"
)

// MostCampaigns is the longest plan, which is years of a real line's.
const MostCampaigns = 1000

// Stage is how far a campaign has got, by the PLC's word.
type Stage string

// The stages.
const (
	Planned Stage = ""
	Begun   Stage = "begun"
	Left    Stage = "left" // before its time, so its glass may yet come back
)

// Campaign is a time for which a glass is planned on the ribbon. One that comes from Dates lacks
// its beginning, if it is the present one, or else its end.
type Campaign struct {
	Glass string `json:"Glass"`
	calendar.Span
	Stage Stage `json:"Stage,omitzero"`
}

// dated reports a campaign that has both of its times.
func (c Campaign) dated() bool { return !c.From.IsZero() && !c.Until.Never() }

// Campaigns returns the plan: those that have not ended, in their order.
func (e *ColdEnd) Campaigns() []Campaign { return e.record.Plan }

// DatedCampaigns returns those of them that have both of their times.
func (e *ColdEnd) DatedCampaigns() []Campaign {
	return slices.DeleteFunc(slices.Clone(e.record.Plan), func(c Campaign) bool { return !c.dated() })
}

// SetCampaigns replaces the plan. Campaigns that are over are left out, so a whole list can be sent again.
func (e *ColdEnd) SetCampaigns(list []Campaign, who string) error {
	plan, err := CheckCampaigns(e.settings, list)
	if err != nil {
		return err
	}
	plan = slices.DeleteFunc(plan, func(c Campaign) bool { return !c.Until.After(e.journal.Now) && !e.underWay(c) })
	for i, c := range plan {
		if e.underWay(c) || e.isOn(c.Glass) && !c.From.After(e.journal.Now) {
			plan[i].Stage = Begun
		}
	}
	before := e.record.Plan
	e.record.Plan = plan
	e.followPlan(true)
	if slices.Equal(before, e.record.Plan) {
		return nil
	}
	e.journal.Happened(journal.Happening{What: journal.CampaignChanged})
	if plan = e.record.Plan; len(plan) == 0 {
		e.journal.Log(journal.Campaign, who, "the plan has no campaigns")
	} else {
		e.journal.Log(journal.Campaign, who, "the plan has %s, until %s", words.Counted(len(plan), "campaign"), e.moment(plan[len(plan)-1].Until.Time()))
	}
	return nil
}

// underWay reports that the present campaign began as this one does.
func (e *ColdEnd) underWay(c Campaign) bool {
	return slices.ContainsFunc(e.record.Plan, func(old Campaign) bool { return old.Stage == Begun && old.Glass == c.Glass && old.From.Equal(c.From) })
}

// CheckCampaigns returns a list in its order, with each glass by its name, or else all that is wrong with it.
func CheckCampaigns(settings *plant.Settings, list []Campaign) ([]Campaign, error) {
	const mostFaults = 20
	if len(list) > MostCampaigns {
		return nil, fmt.Errorf("there are %d campaigns, and the limit is %d", len(list), MostCampaigns)
	}
	var faults []error
	var plan []Campaign
	for i, c := range list {
		g, err := settings.ChooseGlass(c.Glass)
		overlapped := slices.IndexFunc(list[:i], func(other Campaign) bool { return other.dated() && other.Overlaps(c.Span) })
		switch {
		case err != nil:
			faults = append(faults, fmt.Errorf("campaign %d: %v", i+1, err.Error())) // It is the list that is wrong, and no address.
		case !c.dated():
			faults = append(faults, fmt.Errorf("campaign %d: give both from and until", i+1))
		case !c.Until.After(c.From):
			faults = append(faults, fmt.Errorf("campaign %d: it must end after it begins", i+1))
		case overlapped >= 0:
			faults = append(faults, fmt.Errorf("campaign %d: it overlaps campaign %d, and the ribbon has one glass at a time", i+1, overlapped+1))
		default:
			plan = append(plan, Campaign{Glass: g.Name, Span: calendar.Span{From: c.From.UTC(), Until: calendar.At(c.Until.Time().UTC())}})
		}
	}
	return inOrder(plan), errors.Join(faults[:min(len(faults), mostFaults)]...)
}

func inOrder(plan []Campaign) []Campaign {
	return slices.SortedStableFunc(slices.Values(plan), func(a, b Campaign) int { return a.From.Compare(b.From) })
}

// Dates says until when a glass is on the ribbon, and when it returns. Either may be zero.
type Dates struct {
	Until   time.Time `json:"Until"`
	Returns time.Time `json:"Returns"`
}

func (d Dates) campaigns(name string) (list []Campaign) {
	if !d.Until.IsZero() {
		list = append(list, Campaign{Glass: name, Span: calendar.Span{Until: calendar.At(d.Until)}})
	}
	if !d.Returns.IsZero() {
		list = append(list, Campaign{Glass: name, Span: calendar.Span{From: d.Returns}})
	}
	return list
}

// planOf returns the plan of a record, for the glass that is configured. Schemas 3 to 5 had only Dates.
func planOf(r Record, settings *plant.Settings) []Campaign {
	plan := slices.Clone(r.Plan)
	for _, name := range slices.Sorted(maps.Keys(r.Dates)) {
		plan = append(plan, r.Dates[name].campaigns(name)...)
	}
	return inOrder(slices.DeleteFunc(plan, func(c Campaign) bool { return settings.GlassNamed(c.Glass) == nil }))
}

// Dates returns what the plan says of a glass's present campaign, and of its next.
func (e *ColdEnd) Dates(g *plant.GlassSettings) (d Dates) {
	for _, c := range e.record.Plan {
		switch {
		case c.Glass != g.Name || c.Stage == Left:
		case c.Stage == Begun || c.From.IsZero():
			d.Until = c.Until.Time()
		case d.Returns.IsZero():
			d.Returns = c.From
		}
	}
	return d
}

// SetDates replaces those. The glass's campaigns from its return on stay in the plan.
func (e *ColdEnd) SetDates(name string, d Dates, who string) error {
	g, err := e.settings.ChooseGlass(name)
	switch {
	case err != nil:
		return err
	case !d.Until.IsZero() && d.Until.Before(e.journal.Now) || !d.Returns.IsZero() && d.Returns.Before(e.journal.Now):
		return errors.New("a campaign's times must lie ahead")
	case !d.Until.IsZero() && !d.Returns.IsZero() && !d.Returns.After(d.Until):
		return errors.New("the glass must return after it has left the ribbon")
	}
	plan := slices.DeleteFunc(slices.Clone(e.record.Plan), func(c Campaign) bool {
		return c.Glass == g.Name && (d.Returns.IsZero() || !c.dated() || c.Stage != Planned || !c.Until.After(d.Returns))
	})
	undated := d
	if next := slices.IndexFunc(plan, func(c Campaign) bool { return c.Glass == g.Name }); next >= 0 {
		plan[next].From, undated.Returns = d.Returns, time.Time{}
	}
	e.record.Plan = inOrder(append(plan, undated.campaigns(g.Name)...))
	e.followPlan(false)
	e.journal.HappenedTo(g.Name, journal.CampaignChanged)
	e.journal.Log(journal.Campaign, who, "%s: leaves the ribbon: %s; returns: %s", g.Name, e.moment(d.Until), e.moment(d.Returns))
	return nil
}

func (e *ColdEnd) moment(at time.Time) string {
	if at.IsZero() {
		return "no date"
	}
	return words.Moment(at, e.settings.Shifts.Location)
}
