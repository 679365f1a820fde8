package label

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The label's measures, in millimetres.
const (
	width, height, margin = 90.0, 42.0, 3.0
	squareSide            = 34.0
	barsHeight            = 12.0
	cornerWidth           = 34.0
	leastFont             = 2.5
	// glyphWidth is the share of its height that a letter of the printers' own font takes, on the wide side.
	glyphWidth = 0.55
)

// zpl is a job for a printer with so many dots in a millimetre.
type zpl struct {
	strings.Builder
	dots float64
}

// ZPL returns some labels for a printer with so many dots in an inch.
func ZPL(labels []Label, dpi int) string {
	z := zpl{dots: float64(dpi) / 25.4}
	for _, l := range labels {
		z.label(l)
	}
	return z.String()
}

func (z *zpl) write(format string, values ...any) { fmt.Fprintf(&z.Builder, format, values...) }

func (z *zpl) at(millimetres float64) int { return int(millimetres * z.dots) }

func (z *zpl) label(l Label) {
	z.write("^XA^CI28^PW%d^LL%d\n", z.at(width), z.at(height))
	room := width - 2*margin
	if l.Square {
		room -= squareSide
		z.text(margin, 3, room, 6, l.Headline)
		z.text(margin, 10, room, 4, l.Corner)
		z.text(margin, 17, room, 5, l.Name)
		z.text(margin, 28, room, 3.5, l.Details[0])
		z.text(margin, 33, room, 3.5, l.Details[1])
		z.code(width-margin-squareSide, 4, squareSide, l.Code)
	} else {
		z.text(margin, 3, room-cornerWidth, 6, l.Headline)
		z.text(width-margin-cornerWidth, 4, cornerWidth, 4, l.Corner)
		z.text(margin, 10, room, 5, l.Name)
		z.text(margin, 16.5, room, 3.5, l.Details[0])
		z.text(margin, 21, room, 3.5, l.Details[1])
		z.code(margin, height-margin-barsHeight, room, l.Code)
	}
	z.WriteString("^XZ\n")
}

// text writes a line, smaller if it is long, and cut short if it is still too long.
func (z *zpl) text(x, y, room, font float64, text string) {
	letters := utf8.RuneCountInString(text)
	font = max(min(font, room/glyphWidth/float64(max(letters, 1))), leastFont)
	if most := int(room / glyphWidth / leastFont); letters > most {
		text = fmt.Sprintf("%.*s...", most-3, text)
	}
	z.write("^FO%d,%d^A0N,%d,%[3]d^FH_^FD%s^FS\n", z.at(x), z.at(y), z.at(font), escaped(text))
}

// escaped writes all but plain letters in hexadecimal, so that no ^ or ~ in a user's text is a command.
func escaped(text string) string {
	var out strings.Builder
	for _, b := range []byte(text) {
		if r := rune(b); b < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" .-/:", r)) {
			out.WriteByte(b)
		} else {
			fmt.Fprintf(&out, "_%02X", b)
		}
	}
	return out.String()
}

// code draws a code as a picture. The printers' own bar codes take some signs in their data for commands.
func (z *zpl) code(x, y, room float64, c Code) {
	const widestModule = 0.5 // mm, of a bar
	size := c.marks.Bounds().Size()
	module := max(z.at(room)/(size.X+2*c.quiet()), 1)
	high := module
	if !c.Square {
		module, high = min(module, z.at(widestModule)), z.at(barsHeight)
	}
	row := make([]byte, (size.X*module+7)/8)
	total := len(row) * size.Y * high
	z.write("^FO%d,%d^GFA,%d,%[3]d,%d,", z.at(x)+c.quiet()*module, z.at(y), total, len(row))
	for line := range size.Y {
		clear(row)
		for dot := range size.X * module {
			if c.dark(dot/module, line) {
				row[dot/8] |= 0x80 >> (dot % 8)
			}
		}
		z.write("%X%s", row, strings.Repeat(":", high-1)) // A colon repeats the row.
	}
	z.WriteString("^FS\n")
}
