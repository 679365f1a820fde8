package ledger

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/glass"
	"linectl/internal/testkit"
)

func TestAnAmountIsStoredExactly(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		side := rapid.Int64Range(1, int64(glass.MaxLength))
		size := glass.Size{Width: glass.Length(side.Draw(t, "width")), Length: glass.Length(side.Draw(t, "length"))}
		want := Pieces(size, rapid.IntRange(-glass.MaxQuantity, glass.MaxQuantity).Draw(t, "count"))
		text, err := json.Marshal(want)
		var got Amount
		if err := errors.Join(err, json.Unmarshal(text, &got)); err != nil || got != want {
			t.Fatalf("%s is read as %+v, want %+v: %v", text, got, want, err)
		}
	})
}

func TestLotsAreUsedOldestFirstAndBlanksLast(t *testing.T) {
	lots := Lots{}.Plus(Lot{0, 5}).Plus(Lot{20, 2}).Plus(Lot{10, 1}).Plus(Lot{20, 1})
	first, rest := lots.Split(3)
	if !slices.Equal(first, Lots{{10, 1}, {20, 2}}) || !slices.Equal(rest, Lots{{20, 1}, {0, 5}}) || lots.RackedBy(19) != 1 {
		t.Errorf("%v splits into %v and %v", lots, first, rest)
	}
}

func TestADayIsThePlantsOwn(t *testing.T) {
	if day := DayOf(time.Date(2027, 4, 3, 0, 30, 0, 0, time.FixedZone("", 2*60*60))); day.String() != "2027-04-03" {
		t.Error(day)
	}
}

func TestWasteIsCulletOverRibbon(t *testing.T) {
	flow := func(from, to Place, metres float64) Flow { return Flow{from, to, Amount{Area: SquareMetres(metres)}} }
	made := Figures{flow(Ribbon, Rack, 80), flow(Ribbon, Strip, 20)}
	cut := func(share float64) Figures {
		return Figures{flow(Rack, Table, 80*share), flow(Table, Good, 72*share), flow(Table, Offcut, 8*share), flow(Good, Broken, 2*share)}
	}
	for name, c := range map[string]struct {
		figures        Figures
		waste, planned float64
	}{
		"all is cut up":     {slices.Concat(made, cut(1)), 30, 28},
		"half is cut up":    {slices.Concat(made, cut(0.5)), 29, 28},
		"stock is scrapped": {append(slices.Clone(made), flow(Rack, Scrapped, 1)), 21, 20},
		"nothing is cut":    {made, 20, 20},
		"none is made":      {cut(1), 12.5, 10},
		"a cancellation":    {Figures{flow(Good, Obsolete, 500)}, 100, 0},
		"nothing":           {nil, 0, 0},
	} {
		if math.Abs(c.figures.Waste()-c.waste) > 1e-9 || math.Abs(c.figures.Planned()-c.planned) > 1e-9 {
			t.Errorf("%s: waste %f, planned %f", name, c.figures.Waste(), c.figures.Planned())
		}
	}
}
