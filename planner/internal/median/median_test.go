package median

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"

	"linectl/internal/testkit"
)

func TestSolveAgreesWithTryingEveryPair(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		columns := rapid.IntRange(2, 12).Draw(t, "columns")
		cost := rapid.Map(rapid.IntRange(0, 99), func(n int) Cost { return Cost(n) })
		rows := rapid.SliceOfN(rapid.SliceOfN(cost, columns, columns), 1, 10).Draw(t, "rows")
		want := Cost(math.MaxInt64)
		for a := range columns {
			for b := range a {
				var total Cost
				for _, row := range rows {
					total += min(row[a], row[b])
				}
				want = min(want, total)
			}
		}
		matrix, problem, err := NewMatrix(rows, 2)
		if err != nil {
			t.Fatal(err)
		}
		if got := Solve(context.Background(), problem, nil); matrix.Real(got.Total) != want || got.Bound != got.Total {
			t.Fatalf("%+v, want %d", got, want)
		}
	})
}
