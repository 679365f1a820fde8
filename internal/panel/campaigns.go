package panel

import (
	"cmp"
	"net/http"

	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/coldend"
)

func (*server) campaigns(c *call) error {
	return answer(c.ResponseWriter, http.StatusOK, api.CampaignsOf(c.state))
}

func (s *server) setCampaigns(c *call) error {
	body, err := c.body(api.MaxMessage)
	if err != nil {
		return err
	}
	plan, err := api.DecodeCampaigns(body, s.Config.Shifts.Location)
	if err != nil {
		return err
	}
	return s.replacePlan(c, plan)
}

func (s *server) importCampaigns(c *call) error {
	return s.readFile(c, func(u *upload) error {
		plan, err := api.ReadCampaigns(u.File, u.request.Options, c.state.Settings)
		if err != nil {
			return err
		}
		return s.replacePlan(c, plan)
	})
}

func (s *server) replacePlan(c *call, plan []coldend.Campaign) error {
	return changeAndTell(s, c, func(state *line.State) error { return state.ColdEnd.SetCampaigns(plan, c.who()) }, api.CampaignsOf)
}

// campaign sets the next dates of one glass.
func (s *server) campaign(c *call) error {
	in, err := decode[api.Campaign](c)
	campaign, fault := in.Parse(s.Config.Shifts.Location)
	if err := cmp.Or(err, fault); err != nil {
		return err
	}
	return s.change(c, func(state *line.State) error { return state.ColdEnd.SetDates(in.Glass, campaign, c.who()) })
}
