package simulate

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"strings"
	"time"

	"linectl/internal/report"
	"linectl/internal/words"
)

//go:embed page.html
var page string

func moment(at time.Time) string { return words.Moment(at, at.Location()) }

// facts returns the headline figures, each with its name.
func (r Report) facts() [][]string {
	facts := [][]string{
		{"Waste", fmt.Sprintf("%.2f%% of the %s of ribbon that went to the tables", r.WastePercent, words.SquareMetres(r.Ribbon))},
		{"Late", fmt.Sprintf("%s of %s", words.Count(len(r.Late)), words.Counted(r.Orders-r.Cancelled, "order"))},
		{"Cancelled", words.Counted(r.Cancelled, "order")},
		{"Racks", "at most " + words.SquareMetres(r.RackPeak)},
		{"Open at a table", "at most " + words.Counted(r.MostOpen, "order")},
		{"Sizes", fmt.Sprintf("%d made, in %s", r.Sizes, words.Counted(r.SizeChanges, "change"))},
		{"Tables", fmt.Sprintf("%s, %.0f idle hours", words.Counted(r.SetUps, "set-up"), r.IdleHours)},
	}
	if r.Promised > 0 {
		facts = append(facts, []string{"Promised", fmt.Sprintf("%s, for %.1f hours after they came, as a mean", words.Counted(r.Promised, "order"), r.LeadHours)})
	}
	return facts
}

func (r Report) causes() [][]string {
	rows := [][]string{{"WASTE BY CAUSE", "AREA", "OF THE RIBBON"}}
	for _, cause := range r.Causes {
		if cause.Area != 0 {
			rows = append(rows, []string{cause.Name, words.SquareMetres(cause.Area), fmt.Sprintf("%.2f%%", cause.Percent)})
		}
	}
	return rows
}

func (r Report) whole() [][]string {
	w, rows := r.Whole, [][]string{{"THE WHOLE RIBBON", "AREA", "SHARE"}}
	all := w.Tables + w.Sold + w.Stock + w.Filler + w.NotAsked
	add := func(name string, area float64) {
		if area != 0 {
			rows = append(rows, []string{name, words.SquareMetres(area), fmt.Sprintf("%.1f%%", 100*area/all)})
		}
	}
	add("to the tables", w.Tables)
	add("sold uncut", w.Sold)
	add("left in stock", w.Stock)
	add("filler", w.Filler)
	add("not asked for", w.NotAsked)
	return rows
}

func (r Report) late() [][]string {
	rows := [][]string{{"LATE ORDER", "DUE", "FINISHED"}}
	when := func(at time.Time, none string) string {
		if at.IsZero() {
			return none
		}
		return moment(at)
	}
	for _, late := range r.Late {
		rows = append(rows, []string{late.ID, when(late.Due, "no date"), when(late.Finished, "never")})
	}
	return rows
}

func (r Report) span() string {
	return fmt.Sprintf("Simulated from %s to %s, %.1f days.", moment(r.From), moment(r.To), r.To.Sub(r.From).Hours()/24)
}

// Text returns the report for a terminal.
func (r Report) Text() string {
	var t report.Text
	t.Line("%s\n", r.span())
	t.Table(r.facts())
	t.Table(r.causes())
	t.Table(r.whole())
	if len(r.Late) > 0 {
		t.Table(r.late())
	}
	return strings.TrimRight(t.String(), "\n") + "\n"
}

// WriteHTML writes the report as a page with charts.
func (r Report) WriteHTML(w io.Writer, title string) error {
	tables := [][][]string{r.causes(), r.whole()}
	if len(r.Late) > 0 {
		tables = append(tables, r.late())
	}
	return template.Must(template.New("page").Parse(page)).Execute(w, struct {
		Title, Span string
		Facts       [][]string
		Tables      [][][]string
		Charts      []template.HTML
	}{title, r.span(), r.facts(), tables, []template.HTML{
		r.chart(report.Chart{Title: "Waste in each shift"}, func(s Shift) float64 { return s.WastePercent }),
		r.chart(report.Chart{Title: "Most on the racks (m²)", Plain: true}, func(s Shift) float64 { return s.RackPeak }),
		r.chart(report.Chart{Title: "Open orders", Plain: true}, func(s Shift) float64 { return float64(s.OpenOrders) }),
		r.chart(report.Chart{Title: "Sheets cut", Plain: true}, func(s Shift) float64 { return float64(s.Sheets) }),
	}})
}

// chart draws a bar for each shift.
func (r Report) chart(c report.Chart, value func(Shift) float64) template.HTML {
	const across = 400.0 // of all bars together
	c.Foot = "Shifts"
	for _, shift := range r.Shifts {
		c.Labels = append(c.Labels, shift.Began.Format(" 2 Jan "))
		c.Top = max(c.Top, value(shift))
	}
	return template.HTML(c.Draw(func(t *report.Text, x func(int) float64, y func(float64) float64) {
		for i, shift := range r.Shifts {
			t.Line(`<path d="M%.1f %.1fV%.1f" stroke="#35618f" stroke-width="%.2f"/>`, x(i), y(0), y(value(shift)), across/float64(len(r.Shifts)))
		}
	}))
}
