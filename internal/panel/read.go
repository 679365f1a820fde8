package panel

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"linectl/internal/api"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/report"
)

// mostRecords is the longest list that is read from the database at once.
const mostRecords = 100_000

// health fails only for what a restart or a person at this machine could mend.
func (*server) health(c *call) error {
	if fault := c.state.StoreFault; fault != "" {
		return refusal{errors.New(fault), http.StatusServiceUnavailable}
	}
	return answer(c.ResponseWriter, http.StatusOK, map[string]string{"state": "ok"})
}

func (*server) status(c *call) error {
	return answer(c.ResponseWriter, http.StatusOK, api.StatusOf(c.state))
}

func (*server) orders(c *call) error {
	orders, err := ofGlass(c, api.Orders(c.state), func(o api.Order) string { return o.Glass })
	if err != nil {
		return err
	}
	if c.query("format") == "csv" {
		return c.download("orders", api.OpenTable(orders))
	}
	return answer(c.ResponseWriter, http.StatusOK, orders)
}

func (*server) plan(c *call) error {
	g, err := c.state.ChooseGlass(c.query("glass"))
	if err != nil {
		return err
	}
	plan := c.state.Plan(g)
	return answer(c.ResponseWriter, http.StatusOK, api.CaveatsOf(c.state, g, plan).Plan(plan, c.state.Settings.Unit))
}

func (*server) curve(c *call) error {
	g, err := c.state.ChooseGlass(c.query("glass"))
	if err != nil {
		return err
	}
	return answer(c.ResponseWriter, http.StatusOK, report.Curve(g.WasteCurve()).JSON(c.state.Settings.Unit))
}

func (*server) racks(c *call) error {
	racks, err := ofGlass(c, api.Racks(c.state), func(r api.Rack) string { return r.Glass })
	if err != nil {
		return err
	}
	return answer(c.ResponseWriter, http.StatusOK, racks)
}

// ofGlass keeps the records of the glass that the query names, or all if it names none.
func ofGlass[T any](c *call, records []T, glass func(T) string) ([]T, error) {
	name := c.query("glass")
	if name == "" {
		return records, nil
	}
	records = slices.DeleteFunc(records, func(r T) bool { return glass(r) != name })
	if len(records) > 0 { // They may be of a glass that is no longer configured.
		return records, nil
	}
	_, err := c.state.ChooseGlass(name)
	return records, err
}

func (*server) table(c *call) error {
	table, err := c.table()
	if err != nil {
		return err
	}
	return answer(c.ResponseWriter, http.StatusOK, api.TableOf(c.state, table.Name))
}

func (s *server) history(c *call) error {
	limit, err := c.limit()
	if err != nil {
		return err
	}
	history, err := api.HistoryOf(s.Store, c.state.Settings, c.PathValue("kind"), limit)
	if err != nil {
		return err
	}
	if c.query("format") == "csv" {
		return c.download(c.PathValue("kind"), history)
	}
	return answer(c.ResponseWriter, http.StatusOK, history)
}

func (c *call) limit() (int, error) {
	limit, err := strconv.Atoi(cmp.Or(c.query("limit"), "100"))
	if err != nil || limit < 1 || limit > mostRecords {
		return 0, fmt.Errorf("limit must be a number from 1 to %d", mostRecords)
	}
	return limit, nil
}

func (c *call) query(name string) string { return c.URL.Query().Get(name) }

func (c *call) table() (tables.Table, error) {
	table := c.state.Tables.Get(c.PathValue("table"))
	if table.Name == "" {
		return table, fmt.Errorf("table %q is %w: the tables are %q", c.PathValue("table"), plant.ErrUnknown, c.state.Settings.Tables)
	}
	return table, nil
}

func (c *call) download(name string, records api.History) error {
	c.ResponseWriter.Header().Set("Content-Type", "text/csv; charset=utf-8")
	c.ResponseWriter.Header().Set("Content-Disposition", fmt.Sprintf(`attachment; filename="%s.csv"`, name))
	return records.WriteCSV(c.ResponseWriter)
}

func (*server) description(c *call) error {
	c.ResponseWriter.Header().Set("Content-Type", "application/yaml")
	http.ServeFileFS(c.ResponseWriter, c.Request, files, "openapi.yaml")
	return nil
}
