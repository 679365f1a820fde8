package orderfile

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"linectl/glass"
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
func (l *list) settleDecimal() {
	if l.Decimal != "" {
		return
	}
	possible := func(f field, number string) bool {
		value, err := strconv.ParseFloat(number, 64)
		switch f {
		case quantityField:
			return err == nil && value == float64(int64(value))
		case costField, probabilityField:
			return err == nil
		}
		unit := l.Unit
		if l.columns[f].unit == "in" {
			unit = glass.In
		} else if l.columns[f].unit != "" {
			unit = glass.MM
		}
		return err == nil && value <= float64(glass.MaxLength/unit.One())
	}
	var points, commas bool
	for _, r := range l.rows {
		for _, f := range []field{widthField, lengthField, sizeField, quantityField, costField, probabilityField} {
			if c := l.cell(r, f); !c.typed && !isNumber(c.text) {
				for _, number := range numeral.FindAllString(narrow(c.text), -1) {
					point, comma := readings(number)
					points = points || possible(f, point) && !possible(f, comma)
					commas = commas || possible(f, comma) && !possible(f, point)
				}
			}
		}
	}
	if points && !commas {
		l.Decimal = "point"
	} else if commas && !points {
		l.Decimal = "comma"
	}
}

// plain returns a cell with every number in it written the one plain way.
func (r *reader) plain(c cell) (string, error) {
	if c.typed || isNumber(c.text) {
		return c.text, nil
	}
	var err error
	text := numeral.ReplaceAllStringFunc(narrow(c.text), func(number string) string {
		point, comma := readings(number)
		switch {
		case point == "" && comma == "":
			err = fmt.Errorf("%.40q is not a number", c.text)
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

// quantity reads a whole number of pieces, or returns otherwise for an empty cell.
func (r *record) quantity(otherwise int) int {
	text, err := r.plain(r.cell(r.row, quantityField))
	if err == nil && text == "" {
		return otherwise
	}
	for _, unit := range []string{"pcs", "pc", "x", "stk"} {
		text = strings.TrimSpace(strings.TrimSuffix(strings.ToLower(text), unit))
	}
	var millionths int64
	if err == nil {
		millionths, err = rounded(text, 1e6, glass.MaxQuantity)
		if millionths%1e6 != 0 {
			err = fmt.Errorf("%q is not a whole number", r.text(quantityField))
		}
	}
	r.fail(quantityField, err)
	return int(millionths / 1e6)
}

func (r *record) doubt() int {
	text, err := r.plain(r.cell(r.row, probabilityField))
	thousandths := int64(1000)
	if number, percent := strings.CutSuffix(text, "%"); text != "" && (percent || r.columns[probabilityField].unit == "percent") {
		thousandths, err = rounded(strings.TrimSpace(number), 10, 100)
	} else if text != "" && err == nil {
		if thousandths, err = rounded(text, 1000, 1); err != nil {
			err = fmt.Errorf("%w: write it like 0.8 or 80%%", err)
		}
	}
	r.fail(probabilityField, err)
	return int(1000 - thousandths)
}

func (r *record) price() glass.Price {
	text, err := r.plain(r.cell(r.row, costField))
	var price int64
	if err == nil {
		text = strings.TrimFunc(text, func(r rune) bool { return r == ' ' || unicode.Is(unicode.Sc, r) })
		price, err = rounded(text, 10_000, 100_000_000)
	}
	r.fail(costField, err)
	return glass.Price(price)
}
