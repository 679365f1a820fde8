package report

import (
	"fmt"
	"html"
	"html/template"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/words"
)

// The drawing's measures, in units of which the blank's longer side has span.
const (
	span        = 1000.0
	margin      = 46.0
	largestFont = 46.0
	glyphWidth  = 0.64 // of the font size, for a wide sans-serif
)

// Drawing is a pattern drawn to scale. It always lies with its longer side across,
// as it does on a table, and is measured from the top left corner.
type Drawing struct {
	cutter.Pattern
	Unit    glass.Unit
	Glass   string     // for the legend, if it is named
	Remnant glass.Size // the least offcut that is kept
	// LeastFont is the smallest text that can be read, in thousandths of the longer
	// side. A pane too small for its text at that size shows its key instead.
	LeastFont float64
	// Cut, if not 0, is the cut to point out, from 1.
	Cut int
	// Numbered adds the number of every cut.
	Numbered bool
	// Thumbnail leaves out the keys, for a drawing that has no legend.
	Thumbnail bool
}

// Kind is the panes of one order in a pattern.
type Kind struct {
	Key, Order string
	Size       string
	Count      int
	First      int  // the first such pane, from 1
	Keyed      bool // some such pane, in the piece in hand, is too small for its size and order
}

// kindsOf groups a pattern's panes by order, and returns each order's place among them.
func kindsOf(p cutter.Pattern) (kinds []Kind, index map[string]int) {
	index = map[string]int{}
	for i, pane := range p.Panes {
		if _, seen := index[pane.Order]; !seen {
			index[pane.Order] = len(kinds)
			kinds = append(kinds, Kind{Key: key(len(kinds)), Order: pane.Order, First: i + 1})
		}
		kinds[index[pane.Order]].Count++
	}
	return kinds, index
}

// Kinds returns the legend of the drawing.
func (d Drawing) Kinds() []Kind {
	kinds, index := kindsOf(d.Pattern)
	for i, kind := range kinds {
		kinds[i].Size = d.lying(d.Panes[kind.First-1].Size)
	}
	for _, pane := range d.Panes {
		inHand := d.Cut == 0 || d.box(d.Cuts[d.Cut-1].Piece).overlaps(d.box(pane.Rect).centre())
		kind := &kinds[index[pane.Order]]
		kind.Keyed = kind.Keyed || inHand && !(&canvas{Drawing: d}).captionInFull(pane)
	}
	return kinds
}

// key counts A to Z, then AA, without the letters that pass for digits.
func key(i int) string {
	const letters = "ABCDEFGHJKLMNPQRSTUVWXYZ"
	if i < len(letters) {
		return letters[i : i+1]
	}
	return key(i/len(letters)-1) + key(i%len(letters))
}

// Step is a cut in words.
type Step struct {
	Number                int
	Piece, Distance, Edge string
}

// Steps returns the cuts in working order.
func (d Drawing) Steps() []Step {
	steps := make([]Step, len(d.Cuts))
	for i, cut := range d.Cuts {
		steps[i] = Step{i + 1, d.lying(cut.Piece.Size), cut.Distance().Text(d.Unit), "top"}
		if (cut.X1 == cut.X2) != d.upright() {
			steps[i].Edge = "left"
		}
	}
	return steps
}

func (d Drawing) upright() bool { return d.Blank.Length > d.Blank.Width }

// lying writes a size as it is drawn: across, then down.
func (d Drawing) lying(size glass.Size) string {
	if d.upright() {
		size = size.Turned()
	}
	return size.Text(d.Unit)
}

type box struct{ x, y, w, h float64 }

func (b box) overlaps(c box) bool {
	return b.x < c.x+c.w && c.x < b.x+b.w && b.y < c.y+c.h && c.y < b.y+b.h
}

func (b box) centre() box { return box{x: b.x + b.w/2, y: b.y + b.h/2} }

func (b box) String() string {
	return fmt.Sprintf(`x="%.1f" y="%.1f" width="%.1f" height="%.1f"`, b.x, b.y, b.w, b.h)
}

func (d Drawing) box(r cutter.Rect) box {
	scale := span / float64(max(d.Blank.Width, d.Blank.Length))
	b := box{float64(r.X) * scale, float64(r.Y) * scale, float64(r.Size.Width) * scale, float64(r.Size.Length) * scale}
	if d.upright() {
		return box{b.y, b.x, b.h, b.w}
	}
	return b
}

// SVG returns the drawing, for a page that shows its Kinds beside it. Every text in
// it is escaped.
func (d Drawing) SVG() template.HTML { return template.HTML(d.svg(nil)) }

// File returns the drawing with its legend, as a file of its own.
func (d Drawing) File() string {
	legend := []string{fmt.Sprintf("%s of %s %s", words.Counted(d.Count, "sheet"), d.Blank.Text(d.Unit), d.Unit)}
	if d.Glass != "" {
		legend[0] += ", " + d.Glass
	}
	for _, kind := range d.Kinds() {
		legend = append(legend, fmt.Sprintf("%s: %d of %s for %s", kind.Key, kind.Count, kind.Size, kind.Order))
	}
	return d.svg(legend)
}

func (d Drawing) svg(legend []string) string {
	const legendLine = 24
	whole := d.box(cutter.Rect{Size: d.Blank})
	t := canvas{Drawing: d}
	t.Line(`<svg xmlns="http://www.w3.org/2000/svg" class="pattern" role="img" viewBox="%g %g %g %.0f" font-family="sans-serif" text-anchor="middle">`,
		-margin, -margin, span+margin+14, whole.h+margin+14+float64(legendLine*len(legend)))
	t.Line(`<title>Pattern for %s</title>`, d.Blank.Text(d.Unit))
	t.Line(`<defs><pattern id="waste" width="12" height="12" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">` +
		`<rect width="12" height="12" fill="#c9ccd0"/><path d="M6 0V12" stroke="#6b7076" stroke-width="3"/></pattern>` +
		`<pattern id="remnant" width="16" height="16" patternUnits="userSpaceOnUse"><rect width="16" height="16" fill="#fff"/><circle cx="8" cy="8" r="2" fill="#555"/></pattern></defs>`)
	if legend != nil {
		t.Line(`<rect x="%[1]g" y="%[1]g" width="100%%" height="100%%" fill="#fff"/>`, -margin)
	}
	t.Line(`<rect %v fill="url(#waste)" stroke="#111" stroke-width="3"/>`, whole)
	t.Line(`<g font-size="32"><text x="%g" y="-12">%s</text><text transform="translate(-12 %.1f) rotate(-90)">%s</text></g>`,
		span/2, max(d.Blank.Width, d.Blank.Length).Text(d.Unit), whole.h/2, min(d.Blank.Width, d.Blank.Length).Text(d.Unit))
	for _, remnant := range d.Remnants(d.Remnant) {
		t.Line(`<rect %v fill="url(#remnant)" stroke="#111" stroke-width="2"/>`, d.box(remnant))
		t.caption(d.box(remnant), "KEEP", d.tight(remnant.Size))
	}
	t.panes()
	t.cuts()
	for i, text := range legend {
		t.Line(`<text x="0" y="%.0f" font-size="18" text-anchor="start">%s</text>`, whole.h+float64(legendLine*(i+1))+6, html.EscapeString(text))
	}
	t.Line("</svg>")
	return t.String()
}

func (c *canvas) cuts() {
	line := func(cut cutter.Cut) box {
		return c.box(cutter.Rect{X: cut.X1, Y: cut.Y1, Size: glass.Size{Width: cut.X2 - cut.X1, Length: cut.Y2 - cut.Y1}})
	}
	path := func(b box) string { return fmt.Sprintf(`d="M%.1f %.1fl%.1f %.1f"`, b.x, b.y, b.w, b.h) }
	for _, cut := range c.Cuts {
		c.Line(`<path %s stroke="#111" stroke-width="2"/>`, path(line(cut)))
	}
	for i := 0; i < len(c.Cuts) && c.Numbered; i++ {
		c.number(line(c.Cuts[i]), i+1)
	}
	if c.Cut > 0 { // All but the piece in hand fades.
		whole := c.box(cutter.Rect{Size: c.Blank})
		piece := c.box(c.Cuts[c.Cut-1].Piece)
		c.Line(`<path d="M0 0H%.1fV%.1fH0zM%.1f %.1fh%.1fv%.1fh%.1fz" fill="#fff" fill-opacity="0.62" fill-rule="evenodd"/>`,
			whole.w, whole.h, piece.x, piece.y, piece.w, piece.h, -piece.w)
		c.Line(`<rect %v fill="none" stroke="#111" stroke-width="6"/>`, piece)
		c.Line(`<path %s stroke="#fff" stroke-width="15"/><path %[1]s stroke="#0b4fd0" stroke-width="10" stroke-dasharray="26 10"/>`, path(line(c.Cuts[c.Cut-1])))
	}
}
