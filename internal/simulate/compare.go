package simulate

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"
	"strings"

	"linectl/internal/report"
	"linectl/internal/words"
)

//go:embed compare.html
var comparePage string

// Comparison is two settings, each played with the same seeds.
type Comparison struct {
	Seeds []uint64 `json:"seeds"`
	Sides [2]Side  `json:"settings"`
}

// Side is one of them.
type Side struct {
	Name string   `json:"name"`
	Runs []Report `json:"runs"` // by seed
}

// measure is one figure of a run.
type measure struct {
	name  string
	of    func(Report) float64
	write func(float64) string
}

func measures() []measure {
	percent := func(value float64) string { return fmt.Sprintf("%.2f%%", value) }
	number := func(value float64) string { return strings.TrimSuffix(fmt.Sprintf("%.1f", value), ".0") }
	return []measure{
		{"Waste", func(r Report) float64 { return r.WastePercent }, percent},
		{"Late orders", func(r Report) float64 { return float64(len(r.Late)) }, number},
		{"Most on the racks", func(r Report) float64 { return r.RackPeak }, words.SquareMetres},
		{"Sizes made", func(r Report) float64 { return float64(r.Sizes) }, number},
		{"Set-ups", func(r Report) float64 { return float64(r.SetUps) }, number},
		{"Idle table hours", func(r Report) float64 { return r.IdleHours }, number},
	}
}

func (s Side) values(m measure) (values []float64) {
	for _, run := range s.Runs {
		values = append(values, m.of(run))
	}
	return values
}

func mean(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// rows has each figure's mean and range.
func (c Comparison) rows() [][]string {
	rows := [][]string{{"", "A: " + c.Sides[0].Name, "B: " + c.Sides[1].Name}}
	for _, m := range measures() {
		row := []string{m.name}
		for _, side := range c.Sides {
			values := side.values(m)
			text := m.write(mean(values))
			if least, most := m.write(slices.Min(values)), m.write(slices.Max(values)); least != most {
				text += fmt.Sprintf(" (%s to %s)", least, most)
			}
			row = append(row, text)
		}
		rows = append(rows, row)
	}
	return rows
}

// verdict trusts a difference in waste only if every run of one side beats every run of the other.
func (c Comparison) verdict() string {
	waste := measures()[0]
	a, b := c.Sides[0].values(waste), c.Sides[1].values(waste)
	points, better := mean(a)-mean(b), "B"
	if points < 0 {
		better = "A"
	}
	text := fmt.Sprintf("%s wastes %.2f points less", better, math.Abs(points))
	switch {
	case slices.Equal(a, b):
		return "Both waste the same."
	case len(c.Seeds) == 1:
		return text + ". One seed cannot tell that from luck."
	case slices.Max(a) < slices.Min(b) || slices.Max(b) < slices.Min(a):
		return text + fmt.Sprintf(", as a mean of %d seeds. Each of its runs beats all of the other's.", len(c.Seeds))
	}
	return text + fmt.Sprintf(", as a mean of %d seeds. Their runs overlap, so that may be luck.", len(c.Seeds))
}

// Text returns the comparison for a terminal.
func (c Comparison) Text() string {
	var t report.Text
	t.Table(c.rows())
	t.Line("%s", c.verdict())
	return t.String()
}

// WriteHTML writes it as a page, with a chart of each run's figures.
func (c Comparison) WriteHTML(w io.Writer, title string) error {
	var charts []template.HTML
	for i, m := range measures() {
		charts = append(charts, c.chart(m, report.Chart{Title: m.name, Foot: "Seed. Hollow: A. Solid: B", Plain: i > 0}))
	}
	return template.Must(template.New("page").Parse(comparePage)).Execute(w, struct {
		Title, Verdict string
		Rows           [][]string
		Charts         []template.HTML
	}{title, c.verdict(), c.rows(), charts})
}

func (c Comparison) chart(m measure, frame report.Chart) template.HTML {
	a, b := c.Sides[0].values(m), c.Sides[1].values(m)
	for _, seed := range c.Seeds {
		frame.Labels = append(frame.Labels, fmt.Sprint(seed))
	}
	return template.HTML(frame.Pairs(a, b))
}
