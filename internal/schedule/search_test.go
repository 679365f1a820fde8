package schedule_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/demand"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/schedule"
	"linectl/internal/schedule/search"
	"linectl/internal/testkit"
)

func solve(p *schedule.Problem) schedule.Plan {
	return search.Improve(context.Background(), p, search.Options{Effort: 3 * time.Millisecond})
}

func pick[T any](t *rapid.T, what string, choices ...T) T {
	return rapid.SampledFrom(choices).Draw(t, what)
}

func anyOrders(t *rapid.T, most int) (orders []schedule.Order) {
	side := rapid.IntRange(300, 2000)
	for i := range rapid.IntRange(1, most).Draw(t, "orders") {
		o := order(fmt.Sprint(i), side.Draw(t, "width"), side.Draw(t, "length"), rapid.IntRange(1, 60).Draw(t, "quantity"), pick(t, "due", 0, -1, 3.0, 20, 100))
		o.Rotate = rapid.Bool().Draw(t, "turns")
		orders = append(orders, o)
	}
	return orders
}

func anyProblem(t *rapid.T) *schedule.Problem {
	p := problem(anyOrders(t, 20)...)
	g := &p.Glasses[0]
	g.Sizes = append(g.Sizes, sample.MM(3210, 2250))
	g.Mixed = rapid.Bool().Draw(t, "mixed")
	g.Rules = cutter.Rules{MinBreak: pick(t, "break", 0, 20*glass.Millimetre), Stages: pick(t, "stages", 0, 2, 3), MaxOrders: pick(t, "orders on a blank", 0, 2)}
	g.Flow = pick(t, "flow", demand.Flow{}, demand.Flow{Gap: time.Hour, Until: in(12)})
	p.Places, p.Capacity = pick(t, "places", 0, 1, 3), pick[plant.Area](t, "racks", 0, 200)
	rack(p, pick(t, "racked", blank(), sample.MM(1500, 2600)), rapid.IntRange(0, 10).Draw(t, "count"))
	second := table("2")
	second.SetUp, second.Largest, second.Hours = 5*time.Minute, blank(), calendar.Joined(span(1, 4), span(24, 1000))
	p.Tables = append(p.Tables, second)[:rapid.IntRange(1, 2).Draw(t, "tables")]
	if !pick(t, "paced", true, true, false) {
		p.Tables[0].Pace = 0
	}
	return p
}

func TestEveryPlanCutsEveryPaneByTheRulesAndRepairsToNoWorse(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		p := anyProblem(t)
		again := *p
		plan := solve(p)
		score := schedule.Evaluate(p, plan).Score
		if err := schedule.Check(p, plan); err != nil || score.LeftOut+score.Blocked+score.Stalled > 0 {
			t.Fatalf("%v, with %+v", err, score)
		}
		again.InForce = plan
		repaired := search.Repair(context.Background(), &again, search.Options{})
		if err := schedule.Check(&again, repaired); err != nil || p.Paced() && schedule.Evaluate(&again, repaired).Score.Compare(schedule.Evaluate(&again, plan).Score) > 0 {
			t.Fatalf("%v, with %+v", err, schedule.Evaluate(&again, repaired).Score)
		}
	})
}

func TestOneOrderABlankIsWithinASheetOfBruteForce(t *testing.T) {
	sizes := []glass.Size{sample.MM(2100, 2000), sample.MM(3210, 2250)}
	testkit.Property(t, func(t *rapid.T) {
		p := problem(anyOrders(t, 1)...)
		p.Glasses[0].Sizes = sizes
		o, least := p.Orders[0], math.Inf(1)
		first, second := cutter.PerBlank(o.Order, sizes[0], cutter.Rules{}), cutter.PerBlank(o.Order, sizes[1], cutter.Rules{})
		for sheets := range o.Quantity + 1 {
			others := (max(o.Quantity-sheets*first, 0) + second - 1) / second
			least = min(least, float64(plant.AreaOf(sizes[0], sheets)+plant.AreaOf(sizes[1], others)))
		}
		if got := float64(schedule.Evaluate(p, solve(p)).Score.Glass); got < least-1e-6 || got > least+sizes[1].Area().SquareMetres() {
			t.Fatalf("%v m², and the least is %v", got, least)
		}
	})
}

// fewestLate tries every order of some orders at one table, at which a pane takes a tenth of an hour.
func fewestLate(orders []schedule.Order, hours float64) int {
	fewest := len(orders)
	for i, o := range orders {
		end := hours + float64(o.Quantity)/10
		late := fewestLate(slices.Concat(orders[:i], orders[i+1:]), end)
		if o.Deadline.Before(in(end)) {
			late++
		}
		fewest = min(fewest, late)
	}
	return fewest
}

func TestInOverloadAsFewAreLateAsByBruteForce(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		var orders []schedule.Order
		for i := range rapid.IntRange(1, 6).Draw(t, "orders") {
			orders = append(orders, whole(fmt.Sprint(i), 10*rapid.IntRange(1, 8).Draw(t, "hours"), 0.5+float64(rapid.IntRange(-2, 20).Draw(t, "due"))))
		}
		p := problem(orders...)
		plan := search.Improve(context.Background(), p, search.Options{Effort: 20 * time.Millisecond})
		if got, want := schedule.Evaluate(p, plan).Score.Late[0], fewestLate(orders, 0); got != want {
			t.Fatalf("%d are late, want %d", got, want)
		}
	})
}

func TestTheHigherPriorityIsOnTime(t *testing.T) {
	prized := whole("PRIZED", 50, 6)
	prized.Priority = 1
	p := problem(whole("A", 20, 3), whole("B", 20, 5), prized)
	if finish := finishOf(p, solve(p), "PRIZED"); finish.Delay > 0 {
		t.Errorf("%+v", finish)
	}
}

func TestALaterOrderIsAPartnerOnlyWhileThereIsTime(t *testing.T) {
	for due, shared := range map[float64]bool{100: true, 1.3: false} { // Alone it takes an hour, and shared two.
		p := problem(order("SOON", 800, 2000, 20, due), order("LATER", 1200, 2000, 20, 200))
		p.Glasses[0].Mixed = true
		plan := solve(p)
		if first := plant.OrdersOn(plan.Batches[0].Pattern); len(first) == 2 != shared || finishOf(p, plan, "SOON").Delay > 0 {
			t.Errorf("due in %v hours: the first batch has %v, and %+v", due, first, finishOf(p, plan, "SOON"))
		}
	}
}

func TestAThinBookWaitsForNewOrdersButNeverPastItsLastSafeStart(t *testing.T) {
	p := problem(order("A", 1100, 2000, 100, 50))
	p.Glasses[0].Mixed, p.Glasses[0].Flow = true, demand.Flow{Gap: time.Hour, Until: in(500)}
	finish := finishOf(p, solve(p), "A")
	if finish.Cause != schedule.Partner || finish.At.Before(in(20)) || finish.At.After(in(40.1)) {
		t.Errorf("%+v", finish)
	}
}

func TestAShortOrderKeepsItsTimeToSpareWhileItWaits(t *testing.T) {
	for name, c := range map[string]struct {
		edit func(*schedule.Problem)
		by   float64 // hours
	}{
		"a fifth of it, at a table that seldom works": {func(p *schedule.Problem) {
			p.Tables[0].Week, p.Tables[0].Hours = calendar.Week{{}}, calendar.Joined(span(0, 8), span(168, 176))
		}, 6.4},
		"all that the line may slip": {func(p *schedule.Problem) { p.Reaction = 2 * time.Hour }, 4},
	} {
		p := problem(order("A", 1100, 2000, 10, 8))
		p.Glasses[0].Mixed, p.Glasses[0].Flow = true, demand.Flow{Gap: time.Hour, Until: in(500)}
		c.edit(p)
		if finish := finishOf(p, solve(p), "A"); finish.Cause != schedule.Partner || finish.At.After(in(c.by+0.1)) {
			t.Errorf("%s: %+v", name, finish)
		}
	}
}

func TestRackedBlanksGoToWhatIsDueBeforeTheGlassReturns(t *testing.T) {
	p := problem(order("SOON", 1100, 1100, 5, 10), whole("LATER", 5, 500))
	p.Glasses[0].Supply.Campaigns = calendar.Timetable{{From: in(100)}}
	rack(p, blank(), 5)
	if score := schedule.Evaluate(p, solve(p)).Score; score.Late[0] > 0 {
		t.Errorf("%+v", score)
	}
}

func busyProblem(orders int, seed uint64) *schedule.Problem {
	var book []schedule.Order
	for i, o := range sample.Book(orders, seed) {
		o.Glass, o.Quantity = "clear", 1+o.Quantity%200
		book = append(book, schedule.Order{Order: o, Came: now(), Deadline: calendar.At(in(float64(20 + i)))})
	}
	p := problem(book...)
	p.Places, p.Capacity, p.Tables = 6, 4000, []schedule.Table{table("1"), table("2")}
	p.Tables[0].Pace, p.Tables[1].Pace = 300, 300
	g := &p.Glasses[0]
	g.Mixed, g.Rules.MaxOrders, g.Sizes = true, 3, []glass.Size{sample.MM(3210, 2250), sample.MM(3210, 2600), sample.MM(3210, 1900)}
	return p
}

func TestTenTimesTheEffortGivesABetterScore(t *testing.T) {
	cost := func(effort time.Duration) (sum plant.Area) {
		for seed := range uint64(6) { // The search is random, so a single book may be lucky with little effort.
			p := busyProblem(25, seed)
			score := schedule.Evaluate(p, search.Improve(t.Context(), p, search.Options{Effort: effort})).Score
			if score.LeftOut+score.Blocked > 0 || slices.Max(score.Late) > 0 {
				t.Errorf("book %d with %v: %+v", seed, effort, score)
			}
			sum += score.Cost()
		}
		return sum
	}
	const gain = 0.002
	if little, much := cost(40*time.Millisecond), cost(400*time.Millisecond); much > (1-gain)*little {
		t.Errorf("the plans cost %v with little effort, and %v with much", little, much)
	}
}

func BenchmarkEffort(b *testing.B) {
	for _, effort := range []time.Duration{30 * time.Millisecond, 300 * time.Millisecond, 3 * time.Second} {
		b.Run(effort.String(), func(b *testing.B) {
			const books = 5
			var waste float64
			for b.Loop() {
				waste = 0
				for seed := range uint64(books) {
					p := busyProblem(60, seed)
					var panes plant.Area
					for _, o := range p.Orders {
						panes += o.Area()
					}
					score := schedule.Evaluate(p, search.Improve(b.Context(), p, search.Options{Effort: effort})).Score
					waste += 100 * float64(1-panes/score.Glass) / books
				}
			}
			b.ReportMetric(waste, "%waste")
		})
	}
}
