package cutter_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"linectl/cutter"
	"linectl/glass"
)

func ExampleSolve() {
	const mm = glass.Millimetre
	job := cutter.Job{
		Orders: []glass.Order{
			{ID: "door", Size: glass.Size{Width: 800 * mm, Length: 2000 * mm}, Quantity: 6},
			{ID: "shelf", Size: glass.Size{Width: 750 * mm, Length: 500 * mm}, Quantity: 8},
		},
		Stock: []glass.Stock{{Size: glass.Size{Width: 3210 * mm, Length: 2250 * mm}, Quantity: glass.Unlimited}},
		Rules: cutter.Rules{MinBreak: 20 * mm, Stages: 3},
	}
	result, err := cutter.Solve(context.Background(), job, cutter.Options{Effort: time.Second})
	if err != nil {
		log.Fatal(err)
	}
	for _, blanks := range result.Blanks() {
		fmt.Println(blanks.Quantity, "of", blanks.Size)
	}
	fmt.Printf("waste %.1f%%, proved: %t\n", result.WastePercent(), result.Optimal)
	// Output:
	// 2 of 3210 × 2250 mm
	// waste 12.8%, proved: true
}

func ExampleCheck() {
	const mm = glass.Millimetre
	order := glass.Order{ID: "a", Size: glass.Size{Width: 995 * mm, Length: 1000 * mm}, Quantity: 2}
	blank := glass.Size{Width: 2000 * mm, Length: 1000 * mm}
	plan := cutter.Plan{Patterns: cutter.Grid(order, blank, cutter.Rules{})}

	job := cutter.Job{Orders: []glass.Order{order}, Stock: []glass.Stock{{Size: blank, Quantity: 1}}, Rules: cutter.Rules{MinBreak: 20 * mm}}
	fmt.Println(cutter.Check(job, plan))
	// Output: pattern 1: cut 2 leaves a strip of 10 mm, too narrow to break
}
