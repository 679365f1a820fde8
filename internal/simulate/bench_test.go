package simulate_test

import (
	"fmt"
	"testing"

	"linectl/internal/api"
	"linectl/internal/config"
	"linectl/internal/orderfile"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/simulate"
	"linectl/internal/testkit"
)

func historyOf(t testing.TB, text string) orderfile.OrderList {
	t.Helper()
	list, err := orderfile.History(orderfile.File{Name: "history.csv", Data: []byte(text)}, orderfile.Options{})
	testkit.Must(t, err)
	return list
}

// withMonth returns some options with a month's campaigns and past orders.
func withMonth(t testing.TB, options simulate.Options, settings *plant.Settings, month sample.Month) simulate.Options {
	t.Helper()
	campaigns, err := api.ReadCampaigns(orderfile.File{Name: "campaigns.csv", Data: []byte(month.Campaigns)}, orderfile.Options{}, settings)
	testkit.Must(t, err)
	options.Campaigns, options.Past = campaigns, api.PastOrders(historyOf(t, month.Past), settings, "")
	return options
}

func benchmark(b *testing.B, settings plant.Settings, orders string, options simulate.Options) {
	b.Helper()
	history := historyOf(b, orders)
	for b.Loop() {
		r, err := simulate.Run(b.Context(), settings, history.Orders, options)
		testkit.Must(b, err)
		b.ReportMetric(r.WastePercent, "%waste")
		b.ReportMetric(float64(len(r.Late)), "late")
		b.ReportMetric(float64(r.Orders), "orders")
		b.ReportMetric(float64(r.Sizes), "sizes")
		b.ReportMetric(r.RackPeak, "m²-racked")
	}
}

func BenchmarkMonth(b *testing.B) {
	c, err := config.Load("../../configs/plant.toml")
	testkit.Must(b, err)
	for _, run := range []struct {
		seed   uint64
		demand float64
	}{{1, 1}, {2, 1}, {3, 1}, {1, 1.5}, {1, 0.5}} {
		b.Run(fmt.Sprintf("%d_at_%g", run.seed, run.demand), func(b *testing.B) {
			month := sample.MonthOf(run.seed, run.demand)
			benchmark(b, c.Settings, month.Orders, withMonth(b, simulate.Options{Effort: simulate.UsualEffort}, &c.Settings, month))
		})
	}
}

func BenchmarkFortnight(b *testing.B) {
	c, err := config.Load("testdata/fortnight.toml")
	testkit.Must(b, err)
	for seed := range uint64(5) {
		b.Run(fmt.Sprint(seed+1), func(b *testing.B) {
			benchmark(b, c.Settings, sample.Fortnight(seed+1), simulate.Options{Effort: simulate.UsualEffort})
		})
	}
}
