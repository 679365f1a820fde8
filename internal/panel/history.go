package panel

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/archive"
	"linectl/internal/line"
	"linectl/internal/line/ledger"
	"linectl/internal/report"
)

func (s *server) historyPage(c *call) (err error) {
	const charted = 21
	var data struct {
		api.History
		Page   pager[[]string]
		Kind   string
		Kinds  []string
		Chart  template.HTML
		Causes []cause
	}
	data.Kind = cmp.Or(c.query("kind"), "plans")
	data.Kinds = []string{"plans", "recipes", "handovers", "shifts", "events", "ledger"}
	if data.History, err = api.HistoryOf(s.Store, c.state.Settings, data.Kind, c.needed("page")); err != nil {
		return err
	}
	data.History = data.Readable()
	data.Page = paged(c, "page", data.Rows)
	for _, row := range data.Page.Rows {
		for i := range row { // A size stays on one line.
			row[i] = strings.ReplaceAll(row[i], " × ", "\u00a0×\u00a0")
		}
	}
	shifts, err := s.Store.ShiftFigures(charted)
	if err != nil {
		return err
	}
	slices.Reverse(shifts)
	data.Chart = template.HTML(shiftChart(c.state, shifts))
	data.Causes = causesOf(c.state.Ledger.Figures())
	return render(s, c, "history", data)
}

func shiftChart(s *line.State, shifts []archive.Shift) string {
	chart := report.Chart{Title: "Waste by shift", Foot: "Hollow: planned. Solid: achieved, from all causes"}
	var planned, actual []float64
	for _, shift := range shifts {
		chart.Labels = append(chart.Labels, shift.Began.In(s.Settings.Shifts.Location).Format("Mon 15:04"))
		planned, actual = append(planned, shift.Figures.Planned()), append(actual, shift.Figures.Waste())
	}
	return chart.Pairs(planned, actual)
}

// cause is a row of the table of a shift's waste.
type cause struct {
	Name    string
	Metres  float64
	Percent float64
}

// causesOf returns the waste of each cause that has any, and last in all.
func causesOf(f ledger.Figures) (rows []cause) {
	for _, place := range ledger.Causes() {
		if area := f.Gain(place).Area; area != (glass.Area{}) {
			rows = append(rows, cause{line.CauseName(place), area.SquareMetres(), f.Percent(place)})
		}
	}
	return append(rows, cause{"in all", f.Gain(ledger.Causes()...).Area.SquareMetres(), f.Waste()})
}
