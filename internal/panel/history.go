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
	for _, shift := range shifts {
		actual := shift.Figures.Waste()
		chart.Labels = append(chart.Labels, shift.Began.In(s.Settings.Shifts.Location).Format("Mon 15:04"))
		chart.Top = max(chart.Top, actual)
	}
	return chart.Draw(func(t *report.Text, x func(int) float64, y func(float64) float64) {
		width := min(0.38*(x(1)-x(0)), 40)
		for i, shift := range shifts {
			planned, actual := shift.Figures.Planned(), shift.Figures.Waste()
			const bar = `<path d="M%.1f %.1fV%.1fh%.1fV%.1[2]f" fill="%[5]s" stroke="#222"><title>%.2f%%</title></path>`
			t.Line(bar, x(i)-width, y(0), y(planned), width, "#fff", planned)
			t.Line(bar, x(i), y(0), y(actual), width, "#555", actual)
		}
	})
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
