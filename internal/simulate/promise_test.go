package simulate_test

import (
	"slices"
	"testing"
	"time"

	"linectl/internal/config"
	"linectl/internal/sample"
	"linectl/internal/simulate"
	"linectl/internal/testkit"
)

// The sample plant's month, with a third of its orders.
func TestEveryPromisedDateOfAMonthIsKept(t *testing.T) {
	c, err := config.Load("../../configs/plant.toml")
	testkit.Must(t, err)
	month := sample.MonthOf(7, 0.33)
	options := withMonth(t, simulate.Options{Effort: 10 * time.Millisecond, Promising: true}, &c.Settings, month)
	options.Past = slices.Clone(options.Past[len(options.Past)-120:])
	r, err := simulate.Run(t.Context(), c.Settings, historyOf(t, month.Orders).Orders, options)
	testkit.Must(t, err)
	t.Logf("%d orders, promised for %.1f hours on, with %.2f%% waste", r.Promised, r.LeadHours, r.WastePercent)
	if len(r.Late) > 0 || r.Promised != r.Orders || r.Orders < 100 {
		t.Errorf("%d of %d orders got a date, and late are %v", r.Promised, r.Orders, r.Late)
	}
}
