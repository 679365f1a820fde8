package panel

import (
	"cmp"
	"net/http"

	"linectl/internal/api"
	"linectl/internal/line"
)

// rush answers with what rushing an order costs, and does it only if that is confirmed.
func (s *server) rush(c *call) error {
	in, err := decode[api.Rush](c)
	if err != nil {
		return err
	}
	id := string(in.ID)
	var cost line.RushCost
	if !in.Undo {
		if cost, err = c.state.TryRush(c.Context(), id); err != nil {
			return err
		}
	}
	out := api.RushCostOf(id, cost, c.state.Settings)
	out.Rushed = c.state.Orders.Rushed(id)
	if in.Confirm || in.Undo {
		out.Rushed = !in.Undo
		if err := s.Do(c.Context(), func(state *line.State) error { return state.Orders.Rush(id, out.Rushed, c.who()) }); err != nil {
			return err
		}
	}
	return answer(c.ResponseWriter, http.StatusOK, out)
}

func (s *server) campaign(c *call) error {
	in, err := decode[api.Campaign](c)
	campaign, fault := in.Parse(s.Config.Shifts.Location)
	if err := cmp.Or(err, fault); err != nil {
		return err
	}
	return s.change(c, func(state *line.State) error { return state.ColdEnd.SetCampaign(in.Glass, campaign, c.who()) })
}
