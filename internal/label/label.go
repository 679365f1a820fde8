// Package label makes the labels of panes, places and packs: for a browser to print, and as ZPL.
package label

import (
	"fmt"
	"html/template"
	"image"
	"image/color"
	"strings"

	"github.com/boombuler/barcode/code128"
	"github.com/boombuler/barcode/qr"
)

// Label is 90 × 42 mm. Every text in it is shown as it is.
type Label struct {
	Headline, Corner string // its first line
	Name             string
	Details          [2]string
	Code
}

// Code is a bar code.
type Code struct {
	Square bool // it is a QR code
	marks  image.Image
}

// CodeOf returns a text as Code 128, or as a QR code if it is not short ASCII.
func CodeOf(text string) (code Code, err error) {
	const longest = 16
	code.Square = len(text) > longest || strings.ContainsFunc(text, func(r rune) bool { return r > '~' })
	if code.Square {
		code.marks, err = qr.Encode(text, qr.M, qr.Unicode)
	} else {
		code.marks, err = code128.Encode(text)
	}
	if err != nil {
		return code, fmt.Errorf("barcode of %q: %w", text, err)
	}
	return code, nil
}

func (c Code) dark(x, y int) bool { return color.GrayModel.Convert(c.marks.At(x, y)) == color.Gray{} }

// quiet returns how many modules must stay white beside it.
func (c Code) quiet() int {
	if c.Square {
		return 4
	}
	return 10
}

// SVG draws it.
func (c Code) SVG() template.HTML {
	height := 40
	if c.Square {
		height = 1
	}
	var bars strings.Builder
	size := c.marks.Bounds().Size()
	for i := range size.X * size.Y {
		if x, y := i%size.X, i/size.X; c.dark(x, y) {
			fmt.Fprintf(&bars, "M%d %dh1v%dh-1z", x, y, height)
		}
	}
	return template.HTML(fmt.Sprintf(`<svg viewBox="%d -2 %d %d" shape-rendering="crispEdges"><path d="%s"/></svg>`,
		-c.quiet(), size.X+2*c.quiet(), size.Y*height+4, bars.String()))
}
