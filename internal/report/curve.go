package report

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"linectl/glass"
	"linectl/internal/curve"
	"linectl/internal/words"
)

// Curve is waste against the number of blanks, ascending.
type Curve []curve.Point

// CurveJSON is the documented form of a curve.
type CurveJSON struct {
	Units    glass.Unit    `json:"units"`
	Points   []PointJSON   `json:"curve"`
	Warnings []WarningJSON `json:"warnings,omitempty"`
}

// PointJSON is a point of a curve.
type PointJSON struct {
	Blanks       int         `json:"n"`
	Status       string      `json:"status"`
	WasteArea    json.Number `json:"waste_area"`
	WastePercent float64     `json:"waste_percent"`
	WasteBound   json.Number `json:"waste_bound"`
	Unplaced     int         `json:"unplaced_orders"`
	Sizes        []SizeJSON  `json:"blanks"`
}

// JSON returns the JSON form of the curve.
func (c Curve) JSON(unit glass.Unit) CurveJSON {
	out := CurveJSON{Units: unit, Points: []PointJSON{}}
	for _, p := range c {
		out.Points = append(out.Points, PointJSON{
			p.Blanks, Status(p.Proved), json.Number(p.Waste.Decimal(unit)), Round(p.Percent(p.Waste)),
			json.Number(p.Bound.Decimal(unit)), p.Unplaced, Sizes(p.Sizes, unit),
		})
	}
	return out
}

// Sizes returns the JSON form of some sizes.
func Sizes(sizes []glass.Size, unit glass.Unit) []SizeJSON {
	out := make([]SizeJSON, len(sizes))
	for i, size := range sizes {
		out[i] = Size(size, unit)
	}
	return out
}

// Text returns the curve as a table.
func (c Curve) Text(unit glass.Unit) string {
	rows := [][]string{{"N", "WASTE", "SAVES", "BOUND", fmt.Sprintf("BLANKS (%s)", unit)}}
	for i, p := range c {
		saves := ""
		bound := "proved"
		sizes := words.SizeList(p.Sizes, unit)
		if i > 0 && c[i-1].Unplaced == p.Unplaced {
			saves = words.Metres(c[i-1].Waste.Minus(p.Waste))
		}
		if !p.Proved {
			bound = words.Waste(p.Bound, p.Bound.Plus(p.Panes))
		}
		if p.Unplaced > 0 {
			sizes += "; PARTIAL, without " + words.Counted(p.Unplaced, "order")
		}
		rows = append(rows, []string{words.Count(p.Blanks), words.Waste(p.Waste, p.Waste.Plus(p.Panes)), saves, bound, sizes})
	}
	var t Text
	t.Table(rows)
	return strings.TrimSuffix(t.String(), "\n")
}

// SVG returns the curve as a chart. A point that is not proved is hollow, with a
// whisker down to its bound if it has one.
func (c Curve) SVG() string {
	chart := Chart{Title: "Waste against the number of blank sizes", Foot: "Blank sizes (N)"}
	for _, p := range c {
		chart.Labels = append(chart.Labels, words.Count(p.Blanks))
		chart.Top = max(chart.Top, p.Percent(p.Waste))
	}
	if slices.ContainsFunc(c, func(p curve.Point) bool { return !p.Proved }) {
		chart.Foot += ". Hollow points are not proved"
	}
	return chart.Draw(func(t *Text, x func(int) float64, y func(float64) float64) {
		for i, p := range c {
			if i > 0 {
				t.Line(`<path d="M%.1f %.1fL%.1f %.1f" stroke="#222" stroke-width="2"/>`, x(i-1), y(c[i-1].Percent(c[i-1].Waste)), x(i), y(p.Percent(p.Waste)))
			}
		}
		for i, p := range c {
			top := y(p.Percent(p.Waste))
			fill := "#222"
			if !p.Proved {
				fill = "#fff"
			}
			if !p.Proved && p.Bound != (glass.Area{}) {
				t.Line(`<path d="M%.1f %.1fV%.1fm-6 0h12" stroke="#666" fill="none"/>`, x(i), top, y(p.Percent(p.Bound)))
			}
			t.Line(`<circle cx="%.1f" cy="%.1f" r="5" fill="%s" stroke="#222" stroke-width="2"/>`, x(i), top, fill)
			if len(c) <= 12 {
				t.Line(`<text x="%.1f" y="%.1f" text-anchor="middle">%.2f</text>`, x(i)+8, top-12, p.Percent(p.Waste))
			}
		}
	})
}
