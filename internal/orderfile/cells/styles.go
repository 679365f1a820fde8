package cells

import (
	"encoding/xml"
	"regexp"
	"strings"
)

// Format is what a number format adds to a number.
type Format struct {
	Literal  string // the text around it, such as cm
	Date     bool   // or a time of day
	Money    bool
	Percent  bool // 0.8 is shown as 80%
	Fraction bool // 0.5 is shown as 1/2
	Digits   int  // 42 is shown as 00042, if this is 5
	Places   int  // 1.1 is shown as 1.10, if this is 2
}

type style struct {
	struck bool
	format *Format
}

// toggle is an element that says yes by being there, unless its value says no.
type toggle struct {
	Value string `xml:"val,attr"`
}

func (t *toggle) on() bool { return t != nil && t.Value != "0" && t.Value != "false" }

func (b *workbook) readStyles(d *xml.Decoder) error {
	var sheet struct {
		Formats []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Fonts []struct {
			Strike *toggle `xml:"strike"`
		} `xml:"fonts>font"`
		Cells []struct {
			Format int `xml:"numFmtId,attr"`
			Font   int `xml:"fontId,attr"`
		} `xml:"cellXfs>xf"`
	}
	if err := d.Decode(&sheet); err != nil {
		return err
	}
	// These are built in. The others that are say nothing that matters here.
	formats := map[int]*Format{2: {Places: 2}, 9: {Percent: true}, 10: {Percent: true}, 12: {Fraction: true}, 13: {Fraction: true}}
	for _, id := range []int{14, 15, 16, 17, 18, 19, 20, 21, 22, 27, 30, 31, 36, 45, 46, 47, 50, 55, 56, 57, 58} {
		formats[id] = &Format{Date: true}
	}
	for _, id := range []int{5, 6, 7, 8, 42, 44} {
		formats[id] = &Format{Money: true}
	}
	for _, f := range sheet.Formats {
		formats[f.ID] = parseFormat(f.Code)
	}
	for _, c := range sheet.Cells {
		struck := c.Font >= 0 && c.Font < len(sheet.Fonts) && sheet.Fonts[c.Font].Strike.on()
		b.styles = append(b.styles, style{struck, formats[c.Format]})
	}
	return nil
}

// formatPart matches quoted text, an escaped character, a colour or locale, padding, or one sign.
var formatPart = regexp.MustCompile(`"[^"]*"|\\.|\[[^\]]*\]|[_*].|.`)

// currency matches a sign such as € or [$zł-415], but not a bare locale such as [$-415].
var currency = regexp.MustCompile(`^(?:\[\$[^-\]]|[^\[_*]*\p{Sc})`)

// parseFormat reads the section of a format code that is for positive numbers.
func parseFormat(code string) *Format {
	var literal, number strings.Builder
	var dated, money bool
	for _, part := range formatPart.FindAllString(strings.Replace(code, "General", "#", 1), -1) {
		if part == ";" {
			break
		}
		dated = dated || len(part) == 1 && strings.ContainsAny(part, "dmyhsDMYHS")
		money = money || currency.MatchString(part)
		switch {
		case strings.ContainsAny(part[:1], "[_*"):
		case part[0] == '"':
			literal.WriteString(strings.Trim(part, `"`))
		case part[0] == '\\':
			literal.WriteString(part[1:])
		case strings.ContainsAny(part, "0123456789#?.,/%"):
			number.WriteString(part)
		default:
			literal.WriteString(part)
		}
	}
	signs := number.String()
	f := &Format{Percent: strings.Contains(signs, "%"), Fraction: strings.Contains(signs, "?/") || strings.Contains(signs, "#/")}
	f.Date, f.Money = dated && !strings.ContainsAny(signs, "0#?"), money
	// Without digits it is a date's format, whose mm are months. After a last comma the
	// number is shown in thousands, so the unit is not that of the value.
	if strings.ContainsAny(signs, "0#?") && !strings.HasSuffix(signs, ",") {
		f.Literal = Trim(literal.String())
	}
	if whole, places, _ := strings.Cut(signs, "."); strings.Trim(whole+places, "0") == "" {
		f.Digits = len(whole)
		f.Places = len(places)
	}
	return f
}

// Shown returns a cell's text with the zeros that its format adds, as suits an id.
func (c Cell) Shown() string {
	if c.Kind != Number || c.Format == nil || strings.HasPrefix(c.Text, "-") {
		return c.Text
	}
	whole, places, decimal := strings.Cut(c.Text, ".")
	whole = strings.Repeat("0", max(c.Format.Digits-len(whole), 0)) + whole
	if !decimal {
		return whole
	}
	return whole + "." + places + strings.Repeat("0", max(c.Format.Places-len(places), 0))
}
