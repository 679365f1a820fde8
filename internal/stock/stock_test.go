package stock_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/demand"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/stock"
	"linectl/internal/testkit"
)

func hour(hours int) time.Time { return time.Date(2027, 3, 1, hours, 0, 0, 0, time.UTC) }

func span(from, until int) calendar.Span {
	return calendar.Span{From: hour(from), Until: calendar.At(hour(until))}
}

// hourly has an order of 100 m² each hour, and wastes nothing.
func hourly(gap calendar.Span) stock.Glass {
	var h demand.History
	for i := range 30 {
		h = append(h, demand.Past{ID: fmt.Sprint(i), Size: sample.MM(1000, 1000), Quantity: 100, Came: hour(i - 30)})
	}
	return stock.Glass{Demand: h.Model(1), Yield: 1, Gap: gap}
}

func TestAStockCoversItsGapAsFarAsTheRacksAllow(t *testing.T) {
	// The second is made 50 hours after the first, of which 5,000 m² have gone by then.
	glasses := []stock.Glass{hourly(span(10, 110)), hourly(span(60, 160))}
	for room, want := range map[plant.Area]plant.Area{1e6: 12_000, 19_001: 12_000, 17_001: 11_000, 15_001: 10_000, 7_001: 6_000, 0: 0} {
		for _, level := range stock.Levels(hour(0), room, glasses) {
			if math.Abs(float64(level-want)) > 1e-6 {
				t.Errorf("with room for %v: %v, want %v", room, level, want)
			}
		}
	}
}

func TestTheGapIsTheOneAfterThePresentOrNextCampaign(t *testing.T) {
	campaigns := calendar.Joined(span(10, 20), span(50, 60))
	for now, want := range map[int]calendar.Span{0: span(20, 50), 15: span(20, 50), 30: span(60, 90)} {
		if gap, known := stock.Gap(campaigns, hour(now), hour(90)); !known || gap != want {
			t.Errorf("at %d: %v, want %v", now, gap, want)
		}
	}
	if _, known := stock.Gap(campaigns, hour(55), hour(60)); known {
		t.Error("there is a gap after the plan's last campaign")
	}
}

func size(i int) glass.Size { return sample.MM(2000, 1000+500*i) }

func anyStock(t *rapid.T) (a stock.Assortment, spare map[glass.Size]int) {
	spare = map[glass.Size]int{}
	count := rapid.IntRange(1, 5).Draw(t, "sizes")
	for i := range count + 1 { // The last is an old one.
		spare[size(i)] = rapid.IntRange(0, 100).Draw(t, "spare")
		if i < count {
			a.Sizes, a.Shares = append(a.Sizes, size(i)), append(a.Shares, float64(rapid.IntRange(1, 10).Draw(t, "share"))/10)
		}
	}
	return a, spare
}

func TestTargetsFillALevelWithWhatIsRackedCounted(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		a, spare := anyStock(t)
		a.Shares = slices.Repeat([]float64{1 / float64(len(a.Sizes))}, len(a.Sizes))
		level := plant.Area(rapid.IntRange(0, 4000).Draw(t, "level"))
		var racked plant.Area
		for size, count := range spare {
			racked += plant.AreaOf(size, count)
		}
		targets := a.Targets(level, spare)
		const rounding = 30 // m²: a blank of each size, and a step of the search
		if after, want := racked+targets.Short(spare), max(level, racked); after > want+1e-6 || after < want-rounding {
			t.Fatalf("%v bring %v to %v, and the level is %v", targets, racked, after, level)
		}
		if own := targets.From(a.Sizes[:1], spare); len(own) != 1 || math.Abs(float64(own.Short(spare)-targets.Short(spare))) > 2 {
			t.Fatalf("one size alone makes up %v of %v", own.Short(spare), targets.Short(spare))
		}
	})
}

func TestATurnKeepsToItsLimitsAndSettles(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		a, spare := anyStock(t)
		targets := a.Targets(plant.Area(rapid.IntRange(0, 4000).Draw(t, "level")), spare)
		count, changes := rapid.IntRange(1, len(a.Sizes)).Draw(t, "count"), rapid.IntRange(1, 3).Draw(t, "changes")
		active := rapid.Permutation(slices.SortedFunc(maps.Keys(spare), glass.Size.Compare)).Draw(t, "active")[:count]
		kept := active[:rapid.IntRange(0, 1).Draw(t, "kept")]
		turn := a.Turn(targets, active, kept, count, changes, spare)
		fresh := slices.DeleteFunc(slices.Clone(turn), func(size glass.Size) bool { return slices.Contains(active, size) })
		if len(turn) != count || len(fresh) > changes || len(kept) > 0 && !slices.Contains(turn, kept[0]) {
			t.Fatalf("%v after %v", turn, active)
		}
		free := a.Turn(targets, active, kept, count, count, spare)
		if again := a.Turn(targets, free, kept, count, count, spare); !slices.Equal(again, free) {
			t.Fatalf("%v is followed at once by %v", free, again)
		}
	})
}
