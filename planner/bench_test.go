package planner_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"linectl/internal/sample"
	"linectl/planner"
)

// BenchmarkMethods makes the table of every method's waste and time against N.
// As in the paper, the book has 33 orders and the candidates are their own
// multiples. A search is stopped after ten seconds.
func BenchmarkMethods(b *testing.B) {
	for n := 2; n <= 10; n++ {
		for _, name := range []string{"dfs", "bnb", "mads", "greedy", "lagrange", "lagrange-all"} {
			b.Run(fmt.Sprintf("N=%d/%s", n, name), func(b *testing.B) {
				p, options := floatLine(sample.Book(33, 1), n), planner.Options{}
				p.Own = name != "lagrange-all"
				if p.Own {
					options.Method = planner.Method(name)
				}
				measure(b, p, options, 10*time.Second)
			})
		}
	}
}

func BenchmarkBookSize(b *testing.B) {
	for _, orders := range []int{33, 100, 300, 1000} {
		b.Run(fmt.Sprint(orders), func(b *testing.B) {
			measure(b, floatLine(sample.Book(orders, 1), 6), planner.Options{}, 30*time.Second)
		})
	}
}

func BenchmarkWarmReplan(b *testing.B) {
	p := floatLine(sample.Book(100, 1), 6)
	before := mustSelect(b, p, planner.Options{})
	p.Orders[7].Quantity += 5000
	measure(b, p, planner.Options{Start: before.Sizes}, time.Minute)
}

func measure(b *testing.B, p planner.Problem, options planner.Options, limit time.Duration) {
	b.Helper()
	for b.Loop() {
		ctx, cancel := context.WithTimeout(b.Context(), limit)
		result, err := planner.Select(ctx, p, options)
		cancel()
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(result.Plan.WastePercent(), "waste%")
		b.ReportMetric(result.Objective.Minus(result.Bound).Percent(result.Objective), "gap%")
		b.ReportMetric(float64(result.Nodes), "nodes")
	}
}
