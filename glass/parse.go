package glass

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

const (
	longestText = 64
	foot        = 12 * Inch
)

// ParseLength reads a length as people write it: 900, 900.5, 900 mm, 90 cm,
// 1.2 m, 23 1/4, 23-1/4", 23¼ in, 3' 3 1/4". A bare number is in unit u. A bare
// fraction is refused unless u is In, since nobody writes millimetres that way.
func ParseLength(text string, u Unit) (Length, error) {
	if len(text) > longestText {
		return 0, fmt.Errorf("%.20q… is too long to be a length", text)
	}
	exact, err := measure(plain(text), u)
	if err != nil {
		return 0, fmt.Errorf("%q %w", text, err)
	}
	if exact.Cmp(big.NewRat(int64(MaxLength), 1)) > 0 {
		if u.One() > Millimetre && strings.Trim(text, "0123456789. ") == "" {
			return 0, fmt.Errorf("%q in %s is longer than the limit of %v: write mm after it if that is meant", text, u, MaxLength)
		}
		return 0, fmt.Errorf("%q is longer than the limit of %v", text, MaxLength)
	}
	// Spreadsheets hand over 238.8 as 238.80000000000001, and Decimal rounds inches.
	const noise = 0.06
	steps, _ := exact.Float64()
	length := Length(steps + 0.5)
	if off := steps - float64(length); off > noise || off < -noise {
		return 0, fmt.Errorf("%q is too fine: round it to 0.001 mm, 0.001 in or 1/64 in", text)
	}
	return length, nil
}

// ParseSize reads a width and a length joined by x, ×, or *. A unit after the
// length holds for a bare width too, as in 48x96 in.
func ParseSize(text string, u Unit) (Size, error) {
	width, length, found := strings.Cut(strings.NewReplacer("×", "x", "X", "x", "*", "x").Replace(text), "x")
	if !found {
		return Size{}, fmt.Errorf("%q is not a size: write width x length, such as 3210x2250", text)
	}
	if _, widthUnit, _ := cutUnit(plain(width)); widthUnit == "" && !strings.Contains(plain(width+length), "'") {
		_, lengthUnit, _ := cutUnit(plain(length))
		width += lengthUnit
	}
	w, err := ParseLength(width, u)
	if err != nil {
		return Size{}, err
	}
	l, err := ParseLength(length, u)
	return Size{w, l}, err
}

// plain folds typographic marks, ¼ and its kin, and odd spaces into ASCII.
func plain(text string) string {
	if strings.Trim(text, "0123456789.") == "" {
		return text
	}
	var spaced strings.Builder
	for _, r := range text {
		if unicode.Is(unicode.No, r) { // Keep 23¼ from becoming 231/4.
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
	}
	marks := strings.NewReplacer("′′", `"`, "''", `"`, "”", `"`, "“", `"`, "′", "'", "’", "'", "⁄", "/", "feet", "'", "ft", "'")
	return strings.Join(strings.Fields(marks.Replace(strings.ToLower(norm.NFKC.String(spaced.String())))), " ")
}

func cutUnit(text string) (number, name string, one Length) {
	for _, unit := range []struct {
		name string
		one  Length
	}{
		{"mm", Millimetre}, {"cm", 10 * Millimetre}, {"m", 1000 * Millimetre},
		{`"`, Inch}, {"in", Inch}, {"in.", Inch}, {"inch", Inch}, {"inches", Inch},
	} {
		if number, found := strings.CutSuffix(text, unit.name); found {
			return strings.TrimSpace(number), unit.name, unit.one
		}
	}
	return text, "", 0
}

// measure returns the length that text names, in steps of Length.
func measure(text string, u Unit) (*big.Rat, error) {
	if strings.HasPrefix(text, "-") {
		return nil, errors.New("is negative")
	}
	total := new(big.Rat)
	feet, inches, imperial := strings.Cut(text, "'")
	if imperial {
		count, ok := number(strings.TrimSpace(feet))
		if !ok {
			return nil, errNoLength()
		}
		total.Mul(count, big.NewRat(int64(foot), 1))
		text = strings.TrimLeft(inches, " -")
		u = In
		if text == "" {
			return total, nil
		}
	}
	text, _, one := cutUnit(text)
	if one == 0 {
		one = u.One()
	}
	count, ok := number(text)
	switch {
	case !ok, imperial && (one != Inch || count.Cmp(big.NewRat(12, 1)) >= 0):
		return nil, errNoLength()
	case one != Inch && strings.Contains(text, "/"):
		return nil, errors.New(`has a fraction but is not in inches: add " to it, or give --units in`)
	}
	return total.Add(total, count.Mul(count, big.NewRat(int64(one), 1))), nil
}

func errNoLength() error {
	return errors.New(`is not a length: write it like 900, 900.5 mm, 23 1/4" or 3' 3"`)
}

// number reads a decimal, a proper fraction, or a whole number and one.
func number(text string) (*big.Rat, bool) {
	head, under, isFraction := strings.Cut(text, "/")
	if !isFraction {
		digits, exponent, _ := strings.Cut(text, "e")
		if strings.Trim(digits, "0123456789.") != "" || len(exponent) > 3 || strings.Contains(text, "_") {
			return nil, false
		}
		if _, err := strconv.ParseFloat(text, 64); err != nil {
			return nil, false
		}
		return new(big.Rat).SetString(text)
	}
	whole := "0"
	over := head
	if i := strings.LastIndexAny(head, " -"); i >= 0 {
		whole = strings.TrimRight(head[:i], " -")
		over = head[i+1:]
	}
	var parts [3]int64
	for i, part := range []string{whole, over, under} {
		n, err := strconv.ParseUint(part, 10, 24)
		if err != nil {
			return nil, false
		}
		parts[i] = int64(n)
	}
	if parts[1] >= parts[2] { // 231/4 is a mistyped 23 1/4, not 57.75.
		return nil, false
	}
	return big.NewRat(parts[0]*parts[2]+parts[1], parts[2]), true
}
