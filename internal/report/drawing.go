package report

import (
	"fmt"
	"html"
	"html/template"
	"slices"
	"strconv"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/locale"
	"linectl/internal/words"
)

// The drawing's measures, in units of which the blank's longer side has span.
const (
	span        = 1000.0
	margin      = 46.0
	largestFont = 46.0
	glyphWidth  = 0.64 // of the font size, for a wide sans-serif
)

// Drawing is a pattern drawn to scale. Its width lies across, so that every size reads
// as it is written everywhere else. It is measured from the top left corner.
type Drawing struct {
	cutter.Pattern
	Unit    glass.Unit
	Glass   string     // for the legend, if it is named
	Remnant glass.Size // the least offcut that is kept
	// LeastFont is the smallest text that can be read, in thousandths of the longer
	// side. A pane too small for its text at that size shows its key instead.
	LeastFont float64
	// Marks says more of some orders.
	Marks map[string]Mark
	// First is the number of its first sheet, where their order matters; otherwise 0.
	First   int
	Defects []cutter.Rect
	// Numbered adds the number of every cut.
	Numbered bool
	// Thumbnail leaves out the keys, for a drawing that has no legend.
	Thumbnail bool
	Language  *locale.Language // nil for English
}

// Mark is what a drawing shows of an order, beyond its id.
type Mark struct {
	Size  glass.Size // as cut, the way round that it was ordered
	Place int        // on the table's rack, from 1; 0 for none
	Void  bool       // its panes are no longer wanted
	cutter.Stacking
}

// InStack writes an order's place in its stack, or "".
func (m Mark) InStack() string {
	if m.Stack == "" {
		return ""
	}
	return fmt.Sprintf("%s no. %d", m.Stack, m.Sequence)
}

// Kept returns the remnants that have no defect.
func (d Drawing) Kept() []cutter.Rect {
	return slices.DeleteFunc(d.Remnants(d.Remnant), func(r cutter.Rect) bool { return slices.ContainsFunc(d.Defects, r.Overlaps) })
}

// SheetNumbers writes which sheets it is for, where their order matters.
func (d Drawing) SheetNumbers() string {
	if d.Count > 1 {
		return fmt.Sprintf("%d to %d", d.First, d.First+d.Count-1)
	}
	return strconv.Itoa(d.First)
}

// Flaw writes where a defect lies.
func (d Drawing) Flaw(r cutter.Rect) string {
	return d.Language.Say("%s, %s from the left and %s from the top", d.SizeText(r.Size), d.lengthText(r.X), d.lengthText(r.Y))
}

// SizeText writes a size in the drawing's unit and language.
func (d Drawing) SizeText(size glass.Size) string { return d.Language.Figure(size.Text(d.Unit)) }

func (d Drawing) lengthText(length glass.Length) string {
	return d.Language.Figure(length.Text(d.Unit))
}

// PlaceColour returns the tint of a rack place. Its number always stands beside it.
func PlaceColour(place int) string {
	tints := []string{"#ffe08a", "#a9d6f5", "#b7e4b2", "#f7c0d8", "#d6c7f2", "#ffc79c", "#a5e5dc", "#dcdcae"}
	if place < 1 {
		return "#eef5fa"
	}
	return tints[(place-1)%len(tints)]
}

// Kind is the panes of one order in a pattern.
type Kind struct {
	Key, Order string
	Place      int
	Void       bool
	Size       string
	InStack    string
	Count      int
	First      int  // the first such pane, from 1
	Keyed      bool // some such pane is too small for its size and order
}

// kindsOf groups a pattern's panes by order, and returns each order's place among them.
func kindsOf(p cutter.Pattern) (kinds []Kind, index map[string]int) {
	index = map[string]int{}
	for i, pane := range p.Panes {
		if _, seen := index[pane.Order]; !seen {
			index[pane.Order] = len(kinds)
			kinds = append(kinds, Kind{Key: Key(len(kinds)), Order: pane.Order, First: i + 1})
		}
		kinds[index[pane.Order]].Count++
	}
	return kinds, index
}

// Kinds returns the legend of the drawing.
func (d Drawing) Kinds() []Kind {
	kinds, index := kindsOf(d.Pattern)
	for i, kind := range kinds {
		mark := d.Marks[kind.Order]
		kinds[i].Size = d.SizeText(d.asOrdered(d.Panes[kind.First-1]))
		kinds[i].Place = mark.Place
		kinds[i].Void = mark.Void
		kinds[i].InStack = mark.InStack()
		kinds[i].Key = d.keyOf(kind)
	}
	for _, pane := range d.Panes {
		kind := &kinds[index[pane.Order]]
		kind.Keyed = kind.Keyed || !(&canvas{Drawing: d}).captionInFull(pane)
	}
	return kinds
}

func (d Drawing) keyOf(kind Kind) string {
	if place := d.Marks[kind.Order].Place; place > 0 {
		return strconv.Itoa(place)
	}
	return kind.Key
}

// asOrdered returns a pane's size the way round that its order has it, however it lies.
func (d Drawing) asOrdered(pane cutter.Pane) glass.Size {
	if ordered := d.Marks[pane.Order].Size; ordered == pane.Size.Turned() {
		return ordered
	}
	return pane.Size
}

// Key counts A to Z, then AA, without the letters that pass for digits.
func Key(i int) string {
	const letters = "ABCDEFGHJKLMNPQRSTUVWXYZ"
	if i < len(letters) {
		return letters[i : i+1]
	}
	return Key(i/len(letters)-1) + Key(i%len(letters))
}

type box struct{ x, y, w, h float64 }

func (b box) overlaps(c box) bool {
	return b.x < c.x+c.w && c.x < b.x+b.w && b.y < c.y+c.h && c.y < b.y+b.h
}

func (b box) String() string {
	return fmt.Sprintf(`x="%.1f" y="%.1f" width="%.1f" height="%.1f"`, b.x, b.y, b.w, b.h)
}

func (d Drawing) box(r cutter.Rect) box {
	scale := span / float64(max(d.Blank.Width, d.Blank.Length))
	return box{float64(r.X) * scale, float64(r.Y) * scale, float64(r.Size.Width) * scale, float64(r.Size.Length) * scale}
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
	if d.First > 0 {
		legend[0] += ", no. " + d.SheetNumbers()
	}
	for _, kind := range d.Kinds() {
		line := fmt.Sprintf("%s: %d of %s for %s", kind.Key, kind.Count, kind.Size, kind.Order)
		if kind.InStack != "" {
			line += ", stack " + kind.InStack
		}
		legend = append(legend, line)
	}
	for _, defect := range d.Defects {
		legend = append(legend, "Defect: "+d.Flaw(defect))
	}
	return d.svg(legend)
}

func (d Drawing) svg(legend []string) string {
	const legendLine = 24
	whole := d.box(cutter.Rect{Size: d.Blank})
	across := whole.w
	if legend != nil {
		across = span
	}
	t := canvas{Drawing: d}
	t.Line(`<svg xmlns="http://www.w3.org/2000/svg" class="pattern" role="img" viewBox="%g %g %.0f %.0f" font-family="sans-serif" text-anchor="middle">`,
		-margin, -margin, across+margin+14, whole.h+margin+14+float64(legendLine*len(legend)))
	t.Line(`<title>%s</title>`, html.EscapeString(d.Language.Say("Pattern for %s", d.SizeText(d.Blank))))
	t.Line(`<defs><pattern id="waste" width="12" height="12" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">` +
		`<rect width="12" height="12" fill="#c9ccd0"/><path d="M6 0V12" stroke="#6b7076" stroke-width="3"/></pattern>` +
		`<pattern id="remnant" width="16" height="16" patternUnits="userSpaceOnUse"><rect width="16" height="16" fill="#fff"/><circle cx="8" cy="8" r="2" fill="#555"/></pattern></defs>`)
	if legend != nil {
		t.Line(`<rect x="%[1]g" y="%[1]g" width="100%%" height="100%%" fill="#fff"/>`, -margin)
	}
	t.Line(`<rect class="blank" %v fill="url(#waste)" stroke="#111" stroke-width="3"/>`, whole)
	t.Line(`<g font-size="32"><text x="%g" y="-12">%s</text><text transform="translate(-12 %.1f) rotate(-90)">%s</text></g>`,
		whole.w/2, d.lengthText(d.Blank.Width), whole.h/2, d.lengthText(d.Blank.Length))
	for _, remnant := range d.Kept() {
		t.Line(`<rect %v fill="url(#remnant)" stroke="#111" stroke-width="2"/>`, d.box(remnant))
		t.caption(d.box(remnant), d.Language.Say("KEEP"), d.tight(remnant.Size))
	}
	t.panes()
	t.cuts()
	t.defects()
	for i, text := range legend {
		t.Line(`<text x="0" y="%.0f" font-size="18" text-anchor="start">%s</text>`, whole.h+float64(legendLine*(i+1))+6, html.EscapeString(text))
	}
	t.Line("</svg>")
	return t.String()
}
