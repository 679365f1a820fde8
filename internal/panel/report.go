package panel

import (
	"net/http"

	"linectl/internal/api"
	"linectl/internal/calendar"
)

func (s *server) readReport(c *call) (api.Report, error) {
	period, err := api.ParsePeriod(c.query("period"), c.query("from"), c.query("to"), c.state.Now.In(s.Config.Shifts.Location))
	if err != nil {
		return api.Report{}, err
	}
	return api.ReportOf(s.Store, c.state.Settings, period)
}

func (s *server) report(c *call) error {
	report, err := s.readReport(c)
	if err != nil {
		return err
	}
	if c.query("format") == "csv" {
		return c.download("report-"+report.Period.From, report.Table())
	}
	return answer(c.ResponseWriter, http.StatusOK, report)
}

func (s *server) reportPage(c *call) error {
	report, err := s.readReport(c)
	data := struct {
		api.Report
		Refusal  error
		Periods  []string
		Chosen   string
		Sections []api.Section
	}{report, err, calendar.PeriodNames(), c.query("period"), api.Sections()}
	if c.URL.RawQuery == "" {
		data.Chosen = "last-week"
	}
	return render(s, c, "report", data)
}
