// Package glass is the vocabulary that the rest of linectl shares: exact
// lengths and areas, sizes, orders and stock.
package glass

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Length is an exact distance in steps of 25 nm, the largest step in which
// 0.01 mm, 0.001 in and 1/64 in are all whole numbers.
type Length int64

// The common lengths, and the longest that linectl accepts.
const (
	Millimetre Length = 40_000
	Inch       Length = 254 * Millimetre / 10
	MaxLength  Length = 20_000 * Millimetre
)

// Unit is what lengths are read and shown in.
type Unit string

// The units that linectl shows. The zero Unit means MM.
const (
	MM Unit = "mm"
	CM Unit = "cm"
	M  Unit = "m"
	In Unit = "in"
)

// ParseUnit reads "mm", "cm", "m" or "in".
func ParseUnit(text string) (Unit, error) {
	if unit := Unit(text); unit == MM || unit == CM || unit == M || unit == In {
		return unit, nil
	}
	return "", fmt.Errorf("unit %q is unknown: use mm, cm, m or in", text)
}

// One returns the length of one unit.
func (u Unit) One() Length {
	switch u {
	case In:
		return Inch
	case CM:
		return 10 * Millimetre
	case M:
		return 1000 * Millimetre
	}
	return Millimetre
}

// Decimal writes l as a plain number of units. It is exact, except that a
// metric length in inches is rounded to seven places, which ParseLength undoes.
func (l Length) Decimal(u Unit) string {
	if l%u.One() == 0 {
		return strconv.FormatInt(int64(l/u.One()), 10)
	}
	places := 7
	if u == M {
		places = 9
	}
	return decimal(big.NewRat(int64(l), int64(u.One())), places)
}

// Text writes l as a tape measure shows it: inches get fractions down to 1/64,
// or else thousandths.
func (l Length) Text(u Unit) string {
	whole, rest := l/Inch, l%Inch
	if u != In {
		return l.Decimal(u)
	}
	if rest <= 0 || rest%(Inch/64) != 0 {
		return decimal(big.NewRat(int64(l), int64(Inch)), 3)
	}
	fraction := big.NewRat(int64(rest), int64(Inch)).String()
	if whole == 0 {
		return fraction
	}
	return fmt.Sprintf("%d %s", whole, fraction)
}

// String writes l in millimetres, with the unit.
func (l Length) String() string { return l.Decimal(MM) + " mm" }

func decimal(r *big.Rat, places int) string {
	return strings.TrimSuffix(strings.TrimRight(r.FloatString(places), "0"), ".")
}
