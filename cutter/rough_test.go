package cutter_test

import (
	"testing"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func TestALongListOfSmallOrdersFindsItsPartners(t *testing.T) {
	job := cutter.Job{Orders: sample.Book(400, 1), Rules: cutter.Rules{MinBreak: 20 * glass.Millimetre, MaxOrders: 3}}
	for i := range job.Orders {
		job.Orders[i].Quantity = 1 + job.Orders[i].Quantity%30
	}
	for _, length := range []int{2100, 2600, 3100} {
		job.Stock = append(job.Stock, glass.Stock{Size: sample.MM(3210, length), Quantity: glass.Unlimited})
	}
	result, err := cutter.Solve(t.Context(), job, cutter.Options{Effort: time.Second})
	testkit.Must(t, err)
	testkit.Must(t, cutter.Check(job, result.Plan))
	if waste := result.WasteArea().Percent(result.BlankArea()); waste > 5 || len(result.Unplaced) > 0 {
		t.Errorf("it wastes %.2f%%, and leaves out %v", waste, result.Unplaced)
	}
}
