package orderfile

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"linectl/glass"
	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// Compiled once and never changed.
var (
	numeral      = regexp.MustCompile(`\d{1,3}(?:[ '’]\d{3}\b)+(?:[.,]\d+)?|[\d.,]*\d`)
	groupedComma = regexp.MustCompile(`^[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d+)?$`)
	groupedPoint = regexp.MustCompile(`^[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$`)
	plainDecimal = regexp.MustCompile(`^(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,2})?$`)
)

// readings returns a numeral as read with a decimal point and with a decimal
// comma, each "" if it cannot be read that way.
func readings(text string) (point, comma string) {
	text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" '’", r) }), "")
	if groupedComma.MatchString(text) || !strings.Contains(text, ",") && strings.Count(text, ".") <= 1 {
		point = strings.ReplaceAll(text, ",", "")
	}
	if groupedPoint.MatchString(text) || !strings.Contains(text, ".") && strings.Count(text, ",") <= 1 {
		comma = strings.Replace(strings.ReplaceAll(text, ".", ""), ",", ".", 1)
	}
	return point, comma
}

func narrow(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, width.Narrow.String(text))
}

// settleDecimal looks for numbers that can be read only one way: 902,5 shows
// that 1,250 is a decimal too. So does a reading that is no whole quantity, or
// no possible length.
func (r *reader) settleDecimal() {
	if r.Decimal != "" {
		return
	}
	var points, commas bool
	for _, rec := range r.records {
		for _, f := range []Field{widthField, lengthField, sizeField, quantityField, costField, probabilityField} {
			c := rec.cell(f)
			if c.Kind != cells.Text || c.Text == "" || isNumber(c.Text) {
				continue
			}
			for _, number := range numeral.FindAllString(narrow(c.Text), -1) {
				point, comma := readings(number)
				points = points || rec.possible(f, point) && !rec.possible(f, comma)
				commas = commas || rec.possible(f, comma) && !rec.possible(f, point)
			}
		}
	}
	if points && !commas {
		r.Decimal = "point"
	} else if commas && !points {
		r.Decimal = "comma"
	}
}

func (r *record) possible(f Field, number string) bool {
	value, err := strconv.ParseFloat(number, 64)
	switch f {
	case quantityField:
		return err == nil && value == float64(int64(value))
	case costField, probabilityField:
		return err == nil
	}
	_, own := r.ownUnit(r.cell(f).Text)
	stated, _ := r.statedUnit(f) // An unknown one is refused later.
	return err == nil && value <= float64(glass.MaxLength/cmp.Or(own, stated, r.defaultUnit()).one())
}

// plain returns a cell with every number in it written the one plain way.
func (r *reader) plain(c cells.Cell) (string, error) {
	if c.Kind == cells.Number || isNumber(c.Text) {
		return c.Text, nil
	}
	var err error
	text := numeral.ReplaceAllStringFunc(narrow(c.Text), func(number string) string {
		point, comma := readings(number)
		switch {
		case point == "" && comma == "":
			err = fmt.Errorf("%.40q is not a number", c.Text)
		case point == "" || comma != "" && r.Decimal == "comma":
			return comma
		case comma != "" && comma != point && r.Decimal == "":
			err = fmt.Errorf("%.40q could be %s or %s: say which with --decimal point or --decimal comma", number, point, comma)
		}
		return point
	})
	return text, err
}

// scaled reads a number that is not negative, in units of 1/per.
func scaled(text string, per int64) (*big.Rat, error) {
	if strings.HasPrefix(text, "-") {
		return nil, fmt.Errorf("%.40q is negative", text)
	}
	if len(text) > 40 || !plainDecimal.MatchString(text) {
		return nil, fmt.Errorf("%.40q is not a number", text)
	}
	value, _ := new(big.Rat).SetString(text)
	return value.Mul(value, big.NewRat(per, 1)), nil
}

// rounded reads a number from 0 to most, to the nearest 1/per.
func rounded(text string, per, most int64) (int64, error) {
	value, err := scaled(text, per)
	if err != nil {
		return 0, err
	}
	if value.Cmp(big.NewRat(most*per, 1)) > 0 {
		return 0, fmt.Errorf("%q is above %d", text, most)
	}
	return strconv.ParseInt(value.FloatString(0), 10, 64)
}

// leadingNumber returns roughly the first number in a text, or 0.
func leadingNumber(text string) float64 {
	if !isNumber(text) {
		point, comma := readings(numeral.FindString(text))
		text = cmp.Or(point, comma)
	}
	number, _ := strconv.ParseFloat(text, 64)
	return number
}

// cutPieces takes the words off "4 pcs" and "x4".
func (r *reader) cutPieces(text string) (number string, said bool) {
	if isNumber(text) {
		return text, false
	}
	text = narrow(text)
	number = strings.TrimRightFunc(text, func(r rune) bool { return !isDigit(r) })
	if number != text && r.words.Is(vocabulary.Fold(text[len(number):]), "pieces") {
		return number, true
	}
	if number = strings.TrimLeft(text, "xX× "); number != text && startsWithDigit(number) {
		return number, true
	}
	return text, false
}

func (r *reader) saysPieces(text string) bool {
	_, said := r.cutPieces(text)
	return said
}

// looksLikeCount reports whether a text is a whole number by any decimal mark.
func (r *reader) looksLikeCount(text string) bool {
	number, _ := r.cutPieces(text)
	point, comma := readings(number)
	whole := func(reading string) bool {
		digits, places, _ := strings.Cut(reading, ".")
		return isNumber(digits) && strings.Trim(places, "0") == ""
	}
	// 0.825 and 1.250 are areas, unless the file is known to group its digits so.
	return whole(point) || whole(comma) && (point == "" || r.Decimal == "comma" || strings.HasSuffix(number, "00"))
}

// quantity reads a whole number of pieces, or returns otherwise for an empty cell.
func (r *record) quantity(otherwise int) int {
	text, err := r.plain(r.cell(quantityField))
	if err == nil && text == "" {
		return otherwise
	}
	var millionths int64
	if err == nil {
		text, _ = r.cutPieces(text)
		millionths, err = rounded(text, 1e6, glass.MaxQuantity)
	}
	if millionths%1e6 != 0 {
		err = fmt.Errorf("%q is not a whole number", r.text(quantityField))
	}
	r.fail(quantityField, err)
	return int(millionths / 1e6)
}

func (r *record) doubt() int {
	c := r.cell(probabilityField)
	text, err := r.plain(c)
	// A cell that is shown as 80% holds 0.8, whatever its header says.
	inPercent := r.fields[probabilityField].percent && (c.Format == nil || !c.Format.Percent)
	thousandths := int64(1000)
	if number, percent := strings.CutSuffix(text, "%"); text != "" && (percent || inPercent) {
		thousandths, err = rounded(strings.TrimSpace(number), 10, 100)
	} else if text != "" && err == nil {
		if thousandths, err = rounded(text, 1000, 1); err != nil {
			err = fmt.Errorf("%w: write it like 0.8 or 80%%", err)
		}
	}
	r.fail(probabilityField, err)
	return int(1000 - thousandths)
}

// wholePart drops the decimals of a whole number, as in 2.0 or 2,00. Three zeros may be thousands, and stay.
func wholePart(text string) string {
	for _, zeros := range []string{".0", ",0", ".00", ",00"} {
		if whole, found := strings.CutSuffix(text, zeros); found {
			return whole
		}
	}
	return text
}
