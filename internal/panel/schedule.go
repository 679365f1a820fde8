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

func (s *server) park(c *call) error {
	in, err := decode[api.Mark](c)
	if err != nil {
		return err
	}
	return s.change(c, func(state *line.State) error { return state.Orders.Park(string(in.ID), !in.Undo, c.who()) })
}

// endWait is for one order, or without an id for all that wait.
func (s *server) endWait(c *call) error {
	in, err := decode[api.Mark](c)
	if err != nil {
		return err
	}
	return s.change(c, func(state *line.State) error {
		if in == (api.Mark{}) {
			return state.EndWaits(c.who())
		}
		return state.Orders.EndWait(string(in.ID), !in.Undo, c.who())
	})
}

func (s *server) outages(c *call) error {
	return answer(c.ResponseWriter, http.StatusOK, api.OutagesOf(c.state))
}

func (s *server) addOutage(c *call) error {
	in, err := decode[api.Outage](c)
	outage, fault := in.Parse(c.state.Settings)
	if err := cmp.Or(err, fault); err != nil {
		return err
	}
	err = s.Do(c.Context(), func(state *line.State) (err error) {
		outage, err = state.Tables.AddOutage(outage, c.who())
		return err
	})
	if err != nil {
		return err
	}
	return answer(c.ResponseWriter, http.StatusOK, api.OutageOf(outage, c.state.Settings))
}

func (s *server) endOutage(c *call) error {
	in, err := decode[api.Outage](c)
	outage, fault := in.Parse(c.state.Settings)
	if err := cmp.Or(err, fault); err != nil {
		return err
	}
	return s.change(c, func(state *line.State) error { return state.Tables.EndOutage(outage.Table, outage.From, c.who()) })
}

func (s *server) setPriority(c *call) error {
	in, err := decode[api.Priority](c)
	if err != nil {
		return err
	}
	return s.change(c, func(state *line.State) error {
		return state.Orders.SetPriority(string(in.ID), int(in.Priority), c.who())
	})
}
