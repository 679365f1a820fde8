package panel

import (
	"errors"
	"net/http"

	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/orderfile"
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
	return s.readFile(c, func(file orderfile.File, options orderfile.Options) ([]orderfile.Column, error) {
		var learned api.Learned
		options.Note = func(text string) { learned.Notes = append(learned.Notes, text) }
		list, err := orderfile.History(file, options)
		if err != nil {
			return list.Columns, err
		}
		past := api.PastOrders(list, c.state.Settings, c.query("glass"))
		learn := func(state *line.State) (err error) {
			learned.Orders, err = state.ImportPast(past, c.who())
			return err
		}
		return list.Columns, changeAndTell(s, c, learn, func(state *line.State) api.Learned {
			learned.Read, learned.Columns, learned.Demand = list.Summary, list.Columns, api.DemandsOf(state)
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
