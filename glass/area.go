package glass

import (
	"cmp"
	"math/big"
	"math/bits"
)

// Area is an exact amount of glass. It is 128 bits wide, so that no size times
// any quantity overflows. The zero Area is no glass.
type Area struct {
	hi int64
	lo uint64
}

// Plus returns a + b.
func (a Area) Plus(b Area) Area {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return Area{a.hi + b.hi + int64(carry), lo}
}

// Minus returns a − b.
func (a Area) Minus(b Area) Area {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return Area{a.hi - b.hi - int64(borrow), lo}
}

// Times returns a × n.
func (a Area) Times(n int64) Area {
	if n < 0 {
		return Area{}.Minus(a.Times(-n))
	}
	carry, lo := bits.Mul64(a.lo, uint64(n))
	return Area{a.hi*n + int64(carry), lo}
}

// Over returns a ÷ n, rounded down. n must be positive.
func (a Area) Over(n int64) Area {
	hi, rest := a.hi/n, a.hi%n
	if rest < 0 {
		hi, rest = hi-1, rest+n
	}
	lo, _ := bits.Div64(uint64(rest), a.lo, uint64(n))
	return Area{hi, lo}
}

// Holds returns how many whole times the area of s goes into a.
func (a Area) Holds(s Size) int64 { return int64(a.Over(int64(s.Width)).Over(int64(s.Length)).lo) }

// Compare returns -1, 0 or +1 as a is less than, equal to or more than b.
func (a Area) Compare(b Area) int {
	return cmp.Or(cmp.Compare(a.hi, b.hi), cmp.Compare(a.lo, b.lo))
}

// SquareMetres returns a for display.
func (a Area) SquareMetres() float64 {
	const metre = float64(1000 * Millimetre)
	if a.hi < 0 {
		return -Area{}.Minus(a).SquareMetres()
	}
	return (float64(a.hi)*(1<<64) + float64(a.lo)) / (metre * metre)
}

// Percent returns a as a percentage of whole, and 0 if whole is no glass.
func (a Area) Percent(whole Area) float64 {
	if whole == (Area{}) {
		return 0
	}
	return 100 * a.SquareMetres() / whole.SquareMetres()
}

// Decimal writes a as a plain number of square units, to twelve places.
func (a Area) Decimal(u Unit) string { return decimal(a.in(u.One()), 12) }

func (a Area) in(side Length) *big.Rat {
	n := new(big.Int).Lsh(big.NewInt(a.hi), 64)
	n.Add(n, new(big.Int).SetUint64(a.lo))
	return new(big.Rat).SetFrac(n, big.NewInt(int64(side*side)))
}
