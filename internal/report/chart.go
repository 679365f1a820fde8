package report

import (
	"fmt"
	"html"
	"math"
)

// Chart is the frame of a chart of percentages over some labels.
type Chart struct {
	Title, Foot string
	Labels      []string
	Top         float64 // the largest percentage
	Plain       bool    // the values are no percentages
}

// Draw returns the chart as SVG. plot adds the marks, given where each label and
// each percentage lies.
func (c Chart) Draw(plot func(t *Text, x func(int) float64, y func(float64) float64)) string {
	const width, height, left, right, above, below = 560.0, 330.0, 56.0, 16.0, 44.0, 60.0
	tick := math.Pow(10, math.Floor(math.Log10(max(c.Top, 0.1)/4)))
	for _, factor := range []float64{2, 2.5, 2} {
		if c.Top/tick > 6 {
			tick *= factor
		}
	}
	ticks := int(c.Top*1.1/tick) + 1
	x := func(i int) float64 { return left + (float64(i)+0.5)*(width-left-right)/float64(len(c.Labels)) }
	y := func(percent float64) float64 {
		return height - below - percent/(tick*float64(ticks))*(height-above-below)
	}
	var t Text
	t.Line(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %g %g" class="chart" role="img" font-family="sans-serif" font-size="15">`, width, height)
	t.Line(`<title>%[1]s</title><rect width="100%%" height="100%%" fill="#fff"/><text x="%[2]g" y="24" font-weight="bold">%[1]s</text>`, html.EscapeString(c.Title), left)
	for i := range ticks + 1 {
		percent := float64(i) * tick
		label := fmt.Sprintf("%.4g%%", percent)
		if c.Plain {
			label = fmt.Sprintf("%.7g", percent)
		}
		t.Line(`<path d="M%g %.1fH%g" stroke="#ddd"/><text x="%g" y="%.1f" text-anchor="end">%s</text>`, left, y(percent), width-right, left-8, y(percent)+5, label)
	}
	for i, label := range c.Labels {
		if every := 1 + len(c.Labels)*(len(label)+1)/54; i%every == 0 {
			t.Line(`<text x="%.1f" y="%g" text-anchor="middle">%s</text>`, x(i), height-below+22, html.EscapeString(label))
		}
	}
	t.Line(`<text x="%g" y="%g" text-anchor="middle">%s</text>`, (width+left)/2, height-12, html.EscapeString(c.Foot))
	plot(&t, x, y)
	t.Line("</svg>")
	return t.String()
}

// Pairs returns the chart with two bars at each label: a hollow one and a solid one.
func (c Chart) Pairs(hollow, solid []float64) string {
	for i := range c.Labels {
		c.Top = max(c.Top, hollow[i], solid[i])
	}
	return c.Draw(func(t *Text, x func(int) float64, y func(float64) float64) {
		const bar = `<path d="M%.1f %.1fV%.1fh%.1fV%.1[2]f" fill="%[5]s" stroke="#222"><title>%.2f</title></path>`
		width := min(0.38*(x(1)-x(0)), 40)
		for i := range c.Labels {
			t.Line(bar, x(i)-width, y(0), y(hollow[i]), width, "#fff", hollow[i])
			t.Line(bar, x(i), y(0), y(solid[i]), width, "#555", solid[i])
		}
	})
}
