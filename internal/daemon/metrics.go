package daemon

import (
	"context"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"linectl/internal/api"
	"linectl/internal/contain"
)

type metrics struct {
	daemon               *Daemon
	registry             *prometheus.Registry
	orders               *prometheus.CounterVec
	books                *counters
	heartbeats, searches prometheus.Histogram
}

func newMetrics(d *Daemon) *metrics {
	m := &metrics{
		daemon: d, registry: prometheus.NewRegistry(),
		orders: prometheus.NewCounterVec(prometheus.CounterOpts{Name: "linectl_order_results_total", Help: "Results published by MQTT."}, []string{"result"}),
		heartbeats: prometheus.NewHistogram(prometheus.HistogramOpts{
			Name: "linectl_heartbeat_interval_seconds", Help: "Time between heartbeats to the PLC.", Buckets: []float64{0.3, 0.5, 0.75, 1, 1.25, 2, 5},
		}),
		searches: prometheus.NewHistogram(prometheus.HistogramOpts{
			Name: "linectl_search_seconds", Help: "Duration of searches for sizes.", Buckets: []float64{0.1, 1, 10, 60, 600},
		}),
	}
	m.registry.MustRegister(m, m.orders, m.heartbeats, m.searches, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	m.books = newCounters(&d.Config.Settings, m.registry)
	return m
}

// Metrics returns the handler of /metrics.
func (d *Daemon) Metrics() http.Handler {
	return promhttp.HandlerFor(d.metrics.registry, promhttp.HandlerOpts{})
}

// Describe implements prometheus.Collector. The series follow the active sizes,
// so none is announced.
func (*metrics) Describe(chan<- *prometheus.Desc) {}

// Collect implements prometheus.Collector.
func (m *metrics) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	if failure := contain.Run(func() { m.collect(ctx, out) }); failure != nil {
		m.daemon.Failed(ctx, "the metrics", failure)
	}
}

func (m *metrics) collect(ctx context.Context, out chan<- prometheus.Metric) {
	s, err := m.daemon.View(ctx)
	if err != nil {
		return
	}
	gauge := func(name, help string, value float64, labels prometheus.Labels) {
		out <- prometheus.MustNewConstMetric(prometheus.NewDesc("linectl_"+name, help, nil, labels), prometheus.GaugeValue, value)
	}
	one := map[bool]float64{true: 1}
	gauge("link_up", "Whether a link works.", one[s.PLC.Up], prometheus.Labels{"link": "plc"})
	gauge("link_up", "Whether a link works.", one[s.Broker.Up], prometheus.Labels{"link": "broker"})
	gauge("alarms", "Alarms that are raised.", float64(len(s.Alarms())), nil)
	gauge("late_orders", "Open orders that are late, or are expected to be.", float64(len(s.Outlook.Late)), nil)
	gauge("racked_square_meters", "Blanks on the racks.", float64(s.Stocked()), nil)
	for _, g := range api.SummaryOf(s).Glass {
		glass := prometheus.Labels{"glass": g.Name}
		gauge("open_orders", "Orders with panes still to cut.", float64(g.Orders), glass)
		gauge("planned_waste_ratio", "Waste of what is left to cut.", g.WastePercent/100, glass)
		gauge("proposal", "Whether a proposal waits.", one[g.Proposal != nil], glass)
		if lasts := s.Outlook.Covers[g.Name].Lasts; lasts != nil {
			gauge("stock_cover_seconds", "How long the spare blanks are expected to last.", lasts.Seconds(), glass)
		}
		for _, blank := range g.Blanks {
			size := prometheus.Labels{"glass": g.Name, "size": blank.Width.String() + "x" + blank.Length.String()}
			gauge("blanks_to_make", "Blanks that the line still has to make.", float64(blank.ToMake), size)
			gauge("blanks_on_racks", "Blanks on the racks.", float64(blank.OnRacks), size)
		}
	}
}
