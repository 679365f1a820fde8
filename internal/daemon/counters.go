package daemon

import (
	"strconv"
	"strings"

	"github.com/prometheus/client_golang/prometheus"

	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
)

// counter never falls, as Prometheus expects. What is taken back is withheld from what comes next.
type counter struct {
	*prometheus.CounterVec
	owed map[string]float64 // by labels
}

func (c counter) add(amount float64, labels ...string) {
	key := strings.Join(labels, "\n")
	due := amount - c.owed[key]
	c.owed[key] = max(-due, 0)
	c.WithLabelValues(labels...).Add(max(due, 0))
}

// counters follow the books, for the figures of a report. Only the state's loop adds to them.
type counters struct {
	settings                                           *plant.Settings
	ribbon, blanks, sheets, panes, waste, cost, orders counter
}

func newCounters(settings *plant.Settings, registry *prometheus.Registry) *counters {
	named := func(name, help string, labels ...string) counter {
		vector := prometheus.NewCounterVec(prometheus.CounterOpts{Name: "linectl_" + name + "_total", Help: help}, labels)
		registry.MustRegister(vector)
		return counter{vector, map[string]float64{}}
	}
	c := &counters{
		settings: settings,
		ribbon:   named("ribbon_square_meters", "Ribbon, by what it was made into.", "glass", "use"),
		blanks:   named("blanks_made", "Blanks that were racked.", "glass"),
		sheets:   named("sheets_cut", "Blanks that a table has cut up.", "glass", "table"),
		panes:    named("panes_square_meters", "Good panes.", "glass", "table"),
		waste:    named("waste_square_meters", "Cullet. Waste at no table has an empty one.", "glass", "table", "cause"),
		cost:     named("waste_cost", "What that is worth, where the glass has a price.", "glass", "cause"),
		orders:   named("orders_finished", "Orders that got their last pane.", "glass", "on_time"),
	}
	// A series that is there from the start has its first rise counted too.
	for _, g := range settings.Glass {
		for _, table := range append([]string{""}, settings.Tables...) {
			c.post(ledger.Entry{Glass: g.Name, Table: table})
		}
		c.orders.add(0, g.Name, "true")
		c.orders.add(0, g.Name, "false")
	}
	return c
}

// follow adds what has been stored.
func (c *counters) follow(change line.Change) {
	if change.Ledger != nil {
		for _, entry := range change.Ledger.Entries {
			c.post(entry)
		}
	}
	finished := map[string]line.Notice{}
	for _, notice := range change.Notices {
		if notice.Event == line.Finished {
			finished[notice.Order] = notice
		}
	}
	for _, order := range change.Orders {
		if notice, isNew := finished[order.ID]; isNew && !order.Open() {
			c.orders.add(1, order.Glass, strconv.FormatBool(!api.FinishedLate(order.Order, notice.At, c.settings)))
			delete(finished, order.ID)
		}
	}
}

func (c *counters) post(entry ledger.Entry) {
	f, ribbon := entry.Figures(), entry.Figures().Destinies()
	c.ribbon.add(ribbon.Tables.Plus(ribbon.Stock).SquareMetres(), entry.Glass, "blanks")
	c.ribbon.add(ribbon.Sold.SquareMetres(), entry.Glass, "sold_uncut")
	c.ribbon.add(ribbon.Filler.SquareMetres(), entry.Glass, "filler")
	c.ribbon.add(ribbon.NotAsked.SquareMetres(), entry.Glass, "not_asked_for")
	c.blanks.add(float64(f.Blanks().Count), entry.Glass)
	c.sheets.add(float64(f.Sheets()), entry.Glass, entry.Table)
	c.panes.add(f.PaneArea().SquareMetres(), entry.Glass, entry.Table)
	for _, cause := range ledger.Causes() {
		area := f.Gain(cause).Area.SquareMetres()
		c.waste.add(area, entry.Glass, entry.Table, string(cause))
		if g := c.settings.GlassNamed(entry.Glass); g != nil && g.Price > 0 {
			c.cost.add(area*float64(g.Price), entry.Glass, string(cause))
		}
	}
}
