package api

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/coldend"
	"linectl/internal/orderfile"
	"linectl/internal/plant"
)

// Campaigns is the plan of campaigns.
type Campaigns struct {
	Campaigns []PlannedCampaign `json:"campaigns"`
}

// PlannedCampaign is one of them.
type PlannedCampaign struct {
	Glass Value `json:"glass"`
	From  Value `json:"from,omitempty"`
	Until Value `json:"until,omitempty"`
	// Stage is only told. It is taken and ignored, so that a plan that was read can be sent back.
	Stage coldend.Stage `json:"stage,omitempty"`
}

// Table returns the plan in the columns of a file of campaigns.
func (c Campaigns) Table() History {
	h := History{Columns: []string{"glass", "from", "until"}}
	for _, planned := range c.Campaigns {
		h.Rows = append(h.Rows, []string{string(planned.Glass), string(planned.From), string(planned.Until)})
	}
	return h
}

// DecodeCampaigns reads a plan. A time without a zone is in the one given.
func DecodeCampaigns(payload []byte, zone *time.Location) ([]coldend.Campaign, error) {
	payload, err := readable(payload)
	if err != nil {
		return nil, err
	}
	var in Campaigns
	if json.Unmarshal(payload, &in) != nil || in.Campaigns == nil {
		return nil, errors.New(`a plan is a JSON object like {"campaigns": [{"glass": "clear-4", "from": …, "until": …}]}`)
	}
	list := make([]coldend.Campaign, len(in.Campaigns))
	for i, c := range in.Campaigns {
		from, err := plantTime("from", c.From, zone)
		until, fault := plantTime("until", c.Until, zone)
		if err := cmp.Or(err, fault); err != nil {
			return nil, fmt.Errorf("campaign %d: %w", i+1, err)
		}
		list[i] = coldend.Campaign{Glass: string(c.Glass), Span: calendar.Span{From: from, Until: calendar.At(until)}}
	}
	return list, nil
}

// ReadCampaigns reads a plan from a file, and checks it against the settings.
func ReadCampaigns(file orderfile.File, options orderfile.Options, c *plant.Settings) ([]coldend.Campaign, error) {
	options.Zone = c.Shifts.Location
	rows, err := orderfile.Campaigns(file, options)
	if err != nil {
		return nil, err
	}
	list := make([]coldend.Campaign, len(rows))
	for i, row := range rows {
		list[i] = coldend.Campaign{Glass: row.Glass, Span: calendar.Span{From: row.From, Until: calendar.At(row.Until)}}
	}
	if list, err = coldend.CheckCampaigns(c, list); err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	return list, nil
}

// CampaignsOf returns the campaigns that have not ended.
func CampaignsOf(s *line.State) Campaigns {
	out := Campaigns{Campaigns: []PlannedCampaign{}}
	for _, c := range s.ColdEnd.Campaigns() {
		out.Campaigns = append(out.Campaigns, PlannedCampaign{Value(c.Glass), Value(moment(c.From, s.Settings)), Value(moment(c.Until.Time(), s.Settings)), c.Stage})
	}
	return out
}
