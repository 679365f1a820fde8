package glass

import (
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"linectl/internal/testkit"
)

func TestParseLength(t *testing.T) {
	const mm = Millimetre
	for _, c := range []struct {
		text string
		unit Unit
		want Length
	}{
		{"900", MM, 900 * mm}, {" 900.5 ", MM, 9005 * mm / 10}, {"0900", MM, 900 * mm}, {"900 MM", In, 900 * mm},
		{"90cm", MM, 900 * mm}, {"1.2\u00a0m", MM, 1200 * mm}, {"1.2e3", MM, 1200 * mm}, {"９００", MM, 900 * mm},
		{"238.80000000000001", MM, 2388 * mm / 10}, {"23.3", In, 233 * Inch / 10}, {"1/64", In, Inch / 64},
		{"23 1/4", In, 93 * Inch / 4}, {`23-1/4"`, MM, 93 * Inch / 4}, {"23¼ in", MM, 93 * Inch / 4},
		{`3' 3 1/4"`, MM, 157 * Inch / 4}, {"3′-3″", MM, 39 * Inch}, {"3 ft", MM, 36 * Inch},
	} {
		if got, err := ParseLength(c.text, c.unit); err != nil || got != c.want {
			t.Errorf("ParseLength(%q, %s) = %v, %v; want %v", c.text, c.unit, got, err, c.want)
		}
	}
	for text, want := range map[string]string{
		"": "not a length", "1,250": "not a length", "0x10": "not a length", "1e999": "not a length", "NaN": "not a length",
		`231/4"`: "not a length", `1/0"`: "not a length", `3' 14"`: "not a length", "3' 5 mm": "not a length", "9 00": "not a length",
		"-5": "negative", "23 1/4": "not in inches", "20001": "limit", "0.00001": "too fine",
	} {
		if got, err := ParseLength(text, MM); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("ParseLength(%q) = %v, %v; want an error with %q", text, got, err, want)
		}
	}
}

func TestParseSize(t *testing.T) {
	for text, want := range map[string]Size{
		"1255x902":     {1255 * Millimetre, 902 * Millimetre},
		"48 × 96 in":   {48 * Inch, 96 * Inch},
		`1.2m X 10.5"`: {1200 * Millimetre, 21 * Inch / 2},
	} {
		if got, err := ParseSize(text, MM); err != nil || got != want {
			t.Errorf("ParseSize(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
}

func FuzzParseLength(f *testing.F) {
	for _, seed := range []string{"900", "1.5 m", `3' 3 1/4"`, "23¼", "1e2"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		length, err := ParseLength(text, In)
		if err != nil {
			return
		}
		if again, err := ParseLength(length.String(), In); err != nil || again != length || length < 0 {
			t.Fatalf("%q reads as %v, which reads as %v, %v", text, length, again, err)
		}
	})
}

func TestInchesSurviveTheTapeMeasure(t *testing.T) {
	for length := Length(0); length < 3*Inch; length += Inch / 64 {
		if got, err := ParseLength(length.Text(In), In); err != nil || got != length {
			t.Errorf("%q reads as %v, %v", length.Text(In), got, err)
		}
	}
}

func TestEveryLengthSurvivesDecimalInches(t *testing.T) {
	for length := Length(0); length < MaxLength; length += 100_003 {
		if got, err := ParseLength(length.Decimal(In), In); err != nil || got != length {
			t.Fatalf("%q reads as %v, %v; want %v", length.Decimal(In), got, err, length)
		}
	}
}

func TestAreaAgreesWithBigIntegers(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		side := rapid.Int64Range(1, int64(MaxLength))
		w, l, n := side.Draw(t, "w"), side.Draw(t, "l"), rapid.Int64Range(-1e12, 1e12).Draw(t, "n")
		one := Size{Length(w), Length(l)}.Area()
		got := one.Times(n).Minus(one).Plus(one.Times(3)).Over(7)
		want := new(big.Int).Mul(big.NewInt(w*l), big.NewInt(n+2))
		want.Div(want, big.NewInt(7))
		if got.in(1).Num().Cmp(want) != 0 || got.Compare(Area{}) != want.Sign() {
			t.Fatalf("got %v, want %v", got.in(1), want)
		}
	})
}

func TestEveryUnitWritesALengthThatReadsBack(t *testing.T) {
	for unit, want := range map[Unit]string{MM: "902.500025", CM: "90.2500025", M: "0.902500025"} {
		length := 9025*Millimetre/10 + 1
		back, err := ParseLength(length.Decimal(unit), unit)
		if length.Decimal(unit) != want || back != length || err != nil {
			t.Errorf("%s: %s reads back as %v, %v", unit, length.Decimal(unit), back, err)
		}
	}
}
