package panel

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"

	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/store"
)

func (s *server) correct(c *call) error {
	in, err := decode[api.Correction](c)
	size, fault := in.Parse(s.Config.Unit)
	if err := cmp.Or(err, fault); err != nil {
		return err
	}
	if in.Careful && c.state.SeemsTurned(line.Blank{Glass: in.Glass, Size: size}) {
		turned := size.Turned().Text(s.Config.Unit)
		return refusal{fmt.Errorf("the racks have %s, and no %s: which was counted?", turned, size.Text(s.Config.Unit)), http.StatusConflict}
	}
	if why := c.state.DoubtOfCount(line.Blank{Glass: in.Glass, Size: size}, *cmp.Or(in.Count, new(0))); why != "" && c.query("careful") == "true" {
		return doubt(why)
	}
	return s.change(c, func(state *line.State) error {
		return state.Correct(line.Correction{
			Blank: line.Blank{Glass: in.Glass, Size: size}, Count: *cmp.Or(in.Count, new(-1)), Reason: in.Reason, Miscount: in.Miscount,
		}, c.who())
	})
}

func (s *server) scrap(c *call) error {
	in, err := decode[api.Scrap](c)
	if err != nil {
		return err
	}
	if (in.Days == nil) == (in.Size == api.Size{}) || in.Days != nil && in.Keep != 0 {
		return errors.New("give either width and length, with any number to keep, or days for all remnants that are so old")
	}
	size, err := in.Parse(s.Config.Unit)
	if err != nil && in.Days == nil {
		return err
	}
	var done api.Scrapped
	if err := s.Do(c.Context(), func(state *line.State) (err error) {
		if in.Days != nil {
			done.Count, err = state.ScrapRemnants(in.Glass, *in.Days, in.Reason, c.who())
		} else {
			done.Count, err = state.Scrap(line.Blank{Glass: in.Glass, Size: size}, in.Keep, in.Reason, c.who())
		}
		return err
	}); err != nil {
		return err
	}
	return answer(c.ResponseWriter, http.StatusOK, done)
}

func (s *server) setProgress(c *call) error {
	in, err := decode[api.Progress](c)
	if err != nil {
		return err
	}
	count := orders.Progress{Order: string(in.ID), Panes: *cmp.Or(in.Cut, new(-1)), Reason: in.Reason, Miscount: in.Miscount}
	if err := s.Do(c.Context(), func(state *line.State) error { return state.Orders.SetProgress(count, c.who()) }); err != nil {
		return err
	}
	return s.answerRecord(c, count.Order)
}

func (s *server) order(c *call) error { return s.answerRecord(c, c.query("id")) }

func (s *server) answerRecord(c *call, id string) error {
	record, err := api.RecordOf(s.Store, c.state.Settings, id, mostRecords)
	if err != nil {
		return err
	}
	record.Outlook = api.OutlookOf(c.state, id)
	return answer(c.ResponseWriter, http.StatusOK, record)
}

func (s *server) closedOrders(c *call) error {
	limit, err := c.limit()
	if err != nil {
		return err
	}
	matches, name := api.Matching(c.query("q"), s.Config.Unit), c.query("glass")
	orders, err := api.ClosedOrders(c.Context(), s.Store, c.state.Settings, func(o store.Order) bool { return matches(o) && (name == "" || o.Glass == name) }, limit)
	if err != nil {
		return err
	}
	if c.query("format") == "csv" {
		return c.download("closed-orders", api.ClosedTable(orders))
	}
	return answer(c.ResponseWriter, http.StatusOK, orders)
}

func (s *server) racksPage(c *call) error {
	return render(s, c, "racks", paged(c, "page", api.Racks(c.state)))
}
