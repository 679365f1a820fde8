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

// canvas is a drawing being written, and where its texts lie.
type canvas struct {
	Drawing
	Text
	texts []text
}

type text struct {
	box
	key string // of a tag
}

func (c *canvas) covered(b box) int {
	return slices.IndexFunc(c.texts, func(t text) bool { return t.overlaps(b) })
}

// caption writes lines into b, across or upright, if they can be read there. The
// more panes there are, the less their texts differ in size.
func (c *canvas) caption(b box, lines ...string) bool {
	longest := 0
	for _, line := range lines {
		wide := (len(line) - utf8.RuneCountInString(line)) / 2 // Three-byte scripts are about twice as wide.
		longest = max(longest, utf8.RuneCountInString(line)+wide)
	}
	wide, high := glyphWidth*float64(longest), 1.15*float64(len(lines))
	largest := max(min(largestFont, 150/math.Sqrt(float64(len(c.Panes)))), 1.2*c.LeastFont)
	fit := func(w, h float64) float64 { return min(largest, (w-4)/wide, (h-2)/high) }
	font := fit(b.w, b.h)
	angle := 0
	if upright := fit(b.h, b.w); upright > 1.3*font && longest > 2 || font < c.LeastFont {
		font, angle, wide, high = upright, -90, high, wide
	}
	if font < c.LeastFont {
		return false
	}
	x, y := b.x+b.w/2, b.y+b.h/2
	c.texts = append(c.texts, text{box: box{x - font*wide/2, y - font*high/2, font * wide, font * high}})
	c.Line(`<g transform="translate(%.1f %.1f) rotate(%d)" font-size="%.1f" %s>`, x, y, angle, font, halo)
	for i, line := range lines {
		c.Line(`<text y="%.1f">%s</text>`, font*(1.15*(float64(i)-float64(len(lines)-1)/2)+0.35), html.EscapeString(line))
	}
	c.Line("</g>")
	return true
}

func (d Drawing) tight(size glass.Size) string {
	return strings.Replace(d.SizeText(size), " × ", "×", 1)
}

// sizeOf writes a pane's size as ordered, with a sign if it lies turned.
func (d Drawing) sizeOf(pane cutter.Pane) string {
	if ordered := d.asOrdered(pane); ordered != pane.Size {
		return d.tight(ordered) + "↻"
	}
	return d.tight(pane.Size)
}

func (c *canvas) captionInFull(pane cutter.Pane) bool {
	b := c.box(pane.Rect)
	size := c.sizeOf(pane)
	switch mark := c.Marks[pane.Order]; {
	case mark.Void:
		return c.caption(b, c.Language.Say("NOT WANTED"), pane.Order)
	case mark.Stack != "":
		return c.caption(b, size, pane.Order, mark.InStack()) || c.caption(b, size+" "+pane.Order, mark.InStack())
	case mark.Place > 0:
		place := c.Language.Say("Place %d", mark.Place)
		return c.caption(b, place, size, pane.Order) || c.caption(b, place+" "+size, pane.Order)
	}
	return c.caption(b, size, pane.Order) || c.caption(b, size+" "+pane.Order)
}

func (c *canvas) panes() {
	kinds, index := kindsOf(c.Pattern)
	for _, pane := range c.Panes {
		b, mark := c.box(pane.Rect), c.Marks[pane.Order]
		c.Line(`<rect %v fill="%s" stroke="#111" stroke-width="2"/>`, b, PlaceColour(mark.Place))
		if mark.Void {
			c.Line(`<path class="void" d="%s%s" stroke="#b00020" stroke-width="6"/>`, b.diagonal(), box{b.x + b.w, b.y, -b.w, b.h}.diagonal())
		}
	}
	var tiny []cutter.Pane
	for _, pane := range c.Panes {
		b := c.box(pane.Rect)
		key := c.keyOf(kinds[index[pane.Order]])
		size := c.sizeOf(pane)
		if !c.captionInFull(pane) && !c.Thumbnail && !c.caption(b, key, size) && !c.caption(b, key+": "+size) && !c.caption(b, key) {
			tiny = append(tiny, pane)
		}
	}
	for _, pane := range tiny {
		c.tag(c.box(pane.Rect), c.keyOf(kinds[index[pane.Order]]))
	}
}

// tag puts a key on a tiny pane, or as near as other texts allow with a line to it.
// In a cluster of like panes, one tag serves its neighbours.
func (c *canvas) tag(pane box, key string) {
	w, h := c.LeastFont*(glyphWidth*float64(len(key))+0.3), c.LeastFont*1.1
	x, y := pane.x+pane.w/2, pane.y+pane.h/2
	for try := range 200 {
		reach, angle := 0.6*h*math.Sqrt(float64(try)), 2.4*float64(try)
		place := box{x + reach*math.Cos(angle) - w/2, y + reach*math.Sin(angle) - h/2, w, h}
		if i := c.covered(place); i >= 0 && c.texts[i].key == key {
			return
		} else if i < 0 {
			c.Line(`<path d="M%.1f %.1fL%.1f %.1f" stroke="#111"/><text x="%.1[3]f" y="%.1[5]f" font-size="%g" %s>%s</text>`,
				x, y, place.x+w/2, place.y+h/2, place.y+0.82*h, c.LeastFont, halo, key)
			c.texts = append(c.texts, text{place, key})
			return
		}
	}
}

// number puts a cut's number on its line. Where that would hide a text, it goes as near as there is room, with a line to the cut.
func (c *canvas) number(line box, n int) {
	radius := c.LeastFont * 0.75
	around := func(x, y float64) box { return box{x - radius, y - radius, 2 * radius, 2 * radius} }
	draw := func(x, y float64) {
		c.texts = append(c.texts, text{box: around(x, y)})
		c.Line(`<circle cx="%.1f" cy="%.1f" r="%.1f"/><text x="%.1[1]f" y="%.1[4]f" font-size="%.1f" fill="#fff">%d</text>`,
			x, y, radius, y+c.LeastFont*0.3, c.LeastFont*0.85, n)
	}
	for _, share := range []float64{0.15, 0.85, 0.5, 0.3, 0.7, 0.07, 0.93, 0.4, 0.6} {
		if x, y := line.x+share*line.w, line.y+share*line.h; c.covered(around(x, y)) < 0 {
			draw(x, y)
			return
		}
	}
	const tries = 400
	middleX, middleY, whole := line.x+line.w/2, line.y+line.h/2, c.box(cutter.Rect{Size: c.Blank})
	for try := range tries {
		reach, angle := radius*math.Sqrt(float64(try)), 2.4*float64(try)
		x, y := middleX+reach*math.Cos(angle), middleY+reach*math.Sin(angle)
		if (box{x: x, y: y}).overlaps(whole) && c.covered(around(x, y)) < 0 {
			c.Line(`<path d="M%.1f %.1fL%.1f %.1f" stroke="#111"/>`, middleX, middleY, x, y)
			draw(x, y)
			return
		}
	}
	draw(middleX, middleY)
}

// defects draws each at its size, and in a ring, since most are too small to see.
func (c *canvas) defects() {
	const ring = 9
	for _, defect := range c.Defects {
		b := c.box(defect)
		c.Line(`<g class="defect" stroke="#b00020"><circle cx="%.1f" cy="%.1f" r="%d" fill="#fff" fill-opacity=".6" stroke-width="3"/><rect %v fill="#b00020" stroke-width="2"/></g>`,
			b.x+b.w/2, b.y+b.h/2, ring, b)
	}
}
