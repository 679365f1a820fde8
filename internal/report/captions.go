package report

import (
	"html"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"linectl/cutter"
	"linectl/glass"
)

// halo keeps text readable on hatching and on lines.
const halo = `stroke="#fff" stroke-width="4" paint-order="stroke" stroke-linejoin="round"`

// caption writes lines into b, across or upright, if they can be read there.
func (d Drawing) caption(t *Text, b box, lines ...string) bool {
	longest := 0
	for _, line := range lines {
		wide := (len(line) - utf8.RuneCountInString(line)) / 2 // Three-byte scripts are about twice as wide.
		longest = max(longest, utf8.RuneCountInString(line)+wide)
	}
	fit := func(w, h float64) float64 {
		return min(largestFont, (w-4)/(glyphWidth*float64(longest)), (h-2)/(1.15*float64(len(lines))))
	}
	font, angle := fit(b.w, b.h), 0
	if upright := fit(b.h, b.w); upright > 1.3*font || font < d.LeastFont {
		font, angle = upright, -90
	}
	if font < d.LeastFont {
		return false
	}
	t.Line(`<g transform="translate(%.1f %.1f) rotate(%d)" font-size="%.1f" %s>`, b.x+b.w/2, b.y+b.h/2, angle, font, halo)
	for i, line := range lines {
		t.Line(`<text y="%.1f">%s</text>`, font*(1.15*(float64(i)-float64(len(lines)-1)/2)+0.35), html.EscapeString(line))
	}
	t.Line("</g>")
	return true
}

func (d Drawing) tight(size glass.Size) string {
	return strings.Replace(size.Text(d.Unit), " × ", "×", 1)
}

func (d Drawing) captionInFull(t *Text, pane cutter.Pane) bool {
	b, size := d.box(pane.Rect), d.tight(pane.Size)
	return d.caption(t, b, size, pane.Order) || d.caption(t, b, size+" "+pane.Order)
}

func (d Drawing) panes(t *Text) {
	keys := map[string]string{}
	for _, kind := range d.Kinds() {
		keys[kind.Order] = kind.Key
	}
	for _, pane := range d.Panes {
		t.Line(`<rect %v fill="#eef5fa" stroke="#111" stroke-width="2"/>`, d.box(pane.Rect))
	}
	var tags []tag
	for _, pane := range d.Panes {
		b, key, size := d.box(pane.Rect), keys[pane.Order], d.tight(pane.Size)
		if !d.captionInFull(t, pane) && !d.caption(t, b, key, size) && !d.caption(t, b, key+" "+size) && !d.caption(t, b, key) {
			tags = d.tag(t, tags, b, key)
		}
	}
}

// tag is a key beside a pane that is too small to hold it.
type tag struct {
	box
	key string
}

// tag puts a key on a tiny pane, or as near as other tags allow with a line to it.
// In a cluster of like panes, one tag serves its neighbours.
func (d Drawing) tag(t *Text, tags []tag, pane box, key string) []tag {
	w, h := d.LeastFont*(glyphWidth*float64(len(key))+0.3), d.LeastFont*1.1
	x, y := pane.x+pane.w/2, pane.y+pane.h/2
	for try := range 200 {
		reach, angle := 0.6*h*math.Sqrt(float64(try)), 2.4*float64(try)
		place := box{x + reach*math.Cos(angle) - w/2, y + reach*math.Sin(angle) - h/2, w, h}
		i := slices.IndexFunc(tags, func(other tag) bool { return other.overlaps(place) })
		if i >= 0 && try == 0 && tags[i].key == key {
			break
		}
		if i < 0 {
			t.Line(`<path d="M%.1f %.1fL%.1f %.1f" stroke="#111"/><text x="%.1[3]f" y="%.1[5]f" font-size="%g" %s>%s</text>`,
				x, y, place.x+w/2, place.y+h/2, place.y+0.82*h, d.LeastFont, halo, key)
			return append(tags, tag{place, key})
		}
	}
	return tags
}
