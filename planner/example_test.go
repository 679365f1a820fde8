package planner_test

import (
	"context"
	"fmt"
	"log"

	"linectl/cutter"
	"linectl/glass"
	"linectl/planner"
)

func ExampleSelect() {
	const mm = glass.Millimetre
	problem := planner.Problem{
		Orders: []glass.Order{
			{ID: "window", Size: glass.Size{Width: 1070 * mm, Length: 1400 * mm}, Quantity: 900},
			{ID: "door", Size: glass.Size{Width: 790 * mm, Length: 2000 * mm}, Quantity: 400},
		},
		Blanks: 2,
		Line: planner.Line{
			Min:    glass.Size{Width: 1800 * mm, Length: 1200 * mm},
			Max:    glass.Size{Width: 3210 * mm, Length: 3210 * mm},
			Ribbon: planner.Ribbon{Width: 3210 * mm},
		},
		Rules: cutter.Rules{MinBreak: 20 * mm},
	}
	result, err := planner.Select(context.Background(), problem, planner.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ribbon := problem.Line.Ribbon.Used(result.Plan)
	fmt.Printf("%d sizes waste %.2f%% of the ribbon, proved: %t\n", len(result.Sizes), result.Objective.Percent(ribbon), result.Proved)
	// Output: 2 sizes waste 0.50% of the ribbon, proved: true
}
