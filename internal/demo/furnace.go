package demo

import (
	"context"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/coldend"
	"linectl/internal/sample"
)

// turnsAhead is how many turns of all the glasses are planned.
const turnsAhead = 2

// melt has the ribbon follow the line's plan, so that a user's changes to it take effect. It keeps
// that plan long enough, and sells a part of each campaign uncut.
func (d demo) melt(ctx context.Context) error {
	const look = 200 * time.Millisecond
	for number, on := 0, ""; ctx.Err() == nil; sleep(ctx, look) {
		s, err := d.View(ctx)
		if err != nil {
			return err
		}
		plan := s.ColdEnd.DatedCampaigns()
		if len(plan) < turnsAhead*len(d.plant.Glasses) {
			if err := d.Do(ctx, d.planTurn); err != nil {
				return err
			}
			continue
		}
		c := d.present(plan)
		if c.Name == on {
			continue
		}
		on = c.Name
		if on == "" {
			d.say("PLC      the glass is changing")
			d.plc.SetGlass(0)
			continue
		}
		d.say("PLC      %s is on the ribbon", on)
		d.plc.SetGlass(s.Glass[on].Settings.Code)
		number++
		for _, sale := range d.plant.Sales(c, number) {
			if err := d.send(sale); err != nil {
				return err
			}
		}
	}
	return nil
}

// present returns the campaign that a plan has now, or none.
func (d demo) present(plan []coldend.Campaign) sample.Campaign {
	now := time.Now()
	for _, c := range plan {
		for _, g := range d.plant.Glasses {
			if g.Name == c.Glass && !c.From.After(now) && c.Until.After(now) {
				return sample.Campaign{Glass: g, From: c.From, Until: c.Until.Time()}
			}
		}
	}
	return sample.Campaign{}
}

func (d demo) planTurn(s *line.State) error {
	plan, from := s.ColdEnd.DatedCampaigns(), s.Now.Truncate(time.Second)
	if len(plan) > 0 {
		from = plan[len(plan)-1].Until.Time().Add(d.plant.Changeover)
	}
	turn, _ := d.plant.Turn(from)
	for _, c := range turn {
		plan = append(plan, coldend.Campaign{Glass: c.Name, Span: calendar.Span{From: c.From, Until: calendar.At(c.Until)}})
	}
	return s.ColdEnd.SetCampaigns(plan, who)
}
