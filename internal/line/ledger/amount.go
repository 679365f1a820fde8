package ledger

import (
	"encoding/json"
	"math"

	"linectl/glass"
)

// Amount is some pieces of glass, and their exact area.
type Amount struct {
	Count int
	Area  glass.Area
}

// Pieces returns the amount of count pieces of one size.
func Pieces(size glass.Size, count int) Amount {
	return Amount{count, size.Area().Times(int64(count))}
}

// Plus returns a + b.
func (a Amount) Plus(b Amount) Amount { return Amount{a.Count + b.Count, a.Area.Plus(b.Area)} }

// Negated returns −a.
func (a Amount) Negated() Amount { return Amount{-a.Count, a.Area.Times(-1)} }

// part returns count of a's pieces, of which there must be some, with their share of the area.
func (a Amount) part(count int) Amount {
	return Amount{count, a.Area.Times(int64(count)).Over(int64(a.Count))}
}

// Stored is an Amount in numbers of 64 bits, which an Area is too wide for.
type Stored struct {
	Count int   `json:"Count"`
	MM2   int64 `json:"MM2"`           // whole square millimetres, rounded down
	Rest  int64 `json:"Rest,omitzero"` // in square steps of a glass.Length
}

// Stored returns a as it is stored.
func (a Amount) Stored() Stored {
	millimetre, step := square(glass.Millimetre), square(1)
	whole := a.Area.Holds(millimetre)
	return Stored{a.Count, whole, a.Area.Minus(millimetre.Area().Times(whole)).Holds(step)}
}

// Amount undoes Amount.Stored.
func (s Stored) Amount() Amount {
	return Amount{s.Count, square(glass.Millimetre).Area().Times(s.MM2).Plus(square(1).Area().Times(s.Rest))}
}

func square(side glass.Length) glass.Size { return glass.Size{Width: side, Length: side} }

// SquareMetres returns the area of a figure that was kept as a float.
func SquareMetres(metres float64) glass.Area {
	whole, fraction := math.Modf(metres)
	metre := square(1000 * glass.Millimetre).Area()
	const steps = 1 << 50 // about as fine as a float is
	return metre.Times(int64(whole)).Plus(metre.Times(int64(fraction * steps)).Over(steps))
}

// MarshalJSON implements json.Marshaler.
func (a Amount) MarshalJSON() ([]byte, error) { return json.Marshal(a.Stored()) }

// UnmarshalJSON implements json.Unmarshaler.
func (a *Amount) UnmarshalJSON(text []byte) error {
	var stored Stored
	err := json.Unmarshal(text, &stored)
	*a = stored.Amount()
	return err
}
