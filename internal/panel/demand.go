package panel

import (
	"errors"
	"net/http"

	"linectl/internal/api"
	"linectl/internal/line"
)

func (s *server) stockPage(c *call) error { return render(s, c, "stock", api.DemandsOf(c.state)) }

func (*server) demand(c *call) error {
	demands, err := ofGlass(c, api.DemandsOf(c.state), func(d api.Demand) string { return d.Glass })
	if err != nil {
		return err
	}
	return answer(c.ResponseWriter, http.StatusOK, demands)
}

func (s *server) importPast(c *call) error {
	return s.readFile(c, func(u *upload) error {
		u.request.History = true
		result, err := s.readOrders(c, u)
		if err != nil {
			return err
		}
		learned := api.Learned{Read: result.Summary, Notes: u.notes, Columns: result.Columns}
		past := api.PastOrders(result.OrderList, c.state.Settings, result.Request.Glass)
		learn := func(state *line.State) (err error) {
			learned.Orders, err = state.ImportPast(past, c.who())
			return err
		}
		return changeAndTell(s, c, learn, func(state *line.State) api.Learned {
			learned.Demand = api.DemandsOf(state)
			return learned
		})
	})
}

func (s *server) scaleDemand(c *call) error {
	in, err := decode[api.Scale](c)
	if err != nil {
		return err
	}
	if in.Percent == nil {
		return errors.New("percent: it is missing")
	}
	return changeAndTell(s, c, func(state *line.State) error { return state.ScaleDemand(in.Glass, *in.Percent/100, c.who()) }, api.DemandsOf)
}
