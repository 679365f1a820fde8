package line_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/internal/api"
	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
)

func (r *rig) report(name string) api.Report {
	period, err := calendar.NamedPeriod(name, r.Now.In(r.Settings.Shifts.Location))
	r.must(err)
	report, err := api.ReportOf(r.db, r.Settings, period)
	r.must(err)
	return report
}

func (r *rig) wantRows(report api.Report, section api.Section, want ...string) {
	r.t.Helper()
	var got []string
	for _, row := range report.Rows(section) {
		got = append(got, strings.Join(row, "|"))
	}
	if !slices.Equal(got, want) {
		r.t.Errorf("%s: %q, want %q", section, got, want)
	}
}

func TestAReportSplitsTheWasteAndOutlivesTheEntries(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, func(c *plant.Settings) { c.Glass[0].Price, c.Currency = 10, "EUR" })
	cut := func(table string, sheets int) {
		r.start(table, sheets)
		r.must(r.act(table, tables.Action{Kind: tables.Done, Sheets: sheets}))
		r.run(time.Minute)
	}
	r.send(orders.Accepted, r.due(order("A", 2000, 1500, 10), time.Hour))
	r.run(10 * time.Minute)
	cut("1", 10)
	r.run(day)
	r.send(orders.Accepted, r.due(order("B", 2000, 1800, 30), 5*time.Minute))
	r.run(10 * time.Minute)
	cut("1", 10)
	cut("2", 20)
	r.must(r.Correct(line.Correction{Blank: line.Blank{Glass: "clear", Size: oneSize()[0]}, Count: 2, Reason: "found"}, "planner"))
	_, err := r.Scrap(line.Blank{Glass: "clear", Size: oneSize()[0]}, 0, "chipped", "planner")
	r.must(err)
	r.save()
	r.must(r.db.Prune(r.Now.Add(time.Hour)))

	today := r.report("today")
	r.wantRows(today, api.Waste, "in all|20.00 m²|15.62%|200 EUR|10.00 m²|25.00%|100 EUR")
	r.wantRows(today, api.ByCause, "offcuts|12.00 m²|9.38%|120 EUR|10.00 m²|25.00%|100 EUR", "scrapped stock|8.00 m²|6.25%|80 EUR|0.00 m²||")
	r.wantRows(today, api.ByTable, "at no table|8.00 m²||80 EUR|0.00 m²||0 EUR", "table 1|4.00 m²|10.00%|40 EUR|10.00 m²|25.00%|100 EUR", "table 2|8.00 m²|10.00%|80 EUR|0.00 m²||")
	r.wantRows(today, api.Finishing, "finished|1|||1||", "on time|0|0.00%||1|100.00%|", "late|1|||0||")
	if len(today.Late) != 1 || today.Late[0].ID != "B" || !slices.Equal(today.Unpriced, []string{"green"}) {
		t.Errorf("%+v", today)
	}
}

func TestAnOrderThatIsFinishedAfterMidnightCountsForItsNightShift(t *testing.T) {
	r := offering(t, 1, oneSize(), paced)
	year, month, today := r.Now.In(r.Settings.Shifts.Location).Date()
	r.run(time.Date(year, month, today+1, 1, 0, 0, 0, r.Settings.Shifts.Location).Sub(r.Now))
	r.send(orders.Accepted, order("A", 2000, 1500, 10))
	r.run(10 * time.Minute)
	r.start("1", 10)
	r.must(r.act("1", tables.Action{Kind: tables.Done, Sheets: 10}))
	r.run(8 * time.Hour)
	r.save()
	r.wantRows(r.report("today"), api.Finishing, "finished|0|||1||", "on time|0|||1|100.00%|", "late|0|||0||")
}
