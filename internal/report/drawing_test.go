package report_test

import (
	"fmt"
	"strings"
	"testing"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/report"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func TestAPrintedSheetHasTheNumberOfEveryCut(t *testing.T) {
	for _, pane := range []glass.Size{sample.MM(900, 700), sample.MM(260, 190), sample.MM(95, 400)} {
		plan := cutter.Plan{Patterns: cutter.Grid(glass.Order{ID: "SO-1001", Size: pane, Quantity: 500}, sample.MM(3210, 2250), cutter.Rules{})[:1]}
		var page strings.Builder
		testkit.Must(t, report.Cutting{Plan: plan, Unit: glass.MM}.WriteHTML(&page))
		for i := range plan.Patterns[0].Cuts {
			for _, number := range []string{fmt.Sprintf(`fill="#fff">%d</text>`, i+1), fmt.Sprintf("<li>%d. ", i+1)} {
				if !strings.Contains(page.String(), number) {
					t.Fatalf("with panes of %v, it lacks %s", pane, number)
				}
			}
		}
	}
}
