package line_test

import (
	"path/filepath"
	"testing"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/line/coldend"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
)

const campaignsAndWeekends = `
[line]
name = "test"
blanks = 3
width = [1800, 3210]
length = [1200, 3210]
ribbon = 3210
tables = ["1", "2", "3"]
table_pace = 300
open_orders = 8
rack_capacity = 90000
[shifts]
zone = "UTC"
[[glass]]
name = "clear"
code = 1
min_break = 20
patterns = "mixed"
max_orders = 3
speed = 1500
make_to_stock = true
[[glass]]
name = "green"
code = 2
min_break = 20
patterns = "mixed"
max_orders = 3
speed = 1500
make_to_stock = true
[[table]]
name = "2"
hours = ["Mon-Fri 06:00-22:00"]
[[table]]
name = "3"
hours = ["Mon-Fri 06:00-14:00"]
`

// longBook has two glasses in turn, tables that close, an outage, and so many orders for the next four weeks.
func longBook(t testing.TB, now time.Time, count int, seed uint64) *rig {
	const week = 7 * 24 * time.Hour
	r := openRig(t, campaignsAndWeekends, filepath.Join(t.TempDir(), "test.db"), now, func(s *plant.Settings) { s.ByEffort = true })
	at := func(weeks float64) time.Time { return now.Add(time.Duration(weeks * float64(week))) }
	span := func(from, until float64) calendar.Span {
		return calendar.Span{From: at(from), Until: calendar.At(at(until))}
	}
	glasses := []string{"clear", "green"}
	var campaigns []coldend.Campaign
	for i := range 10 {
		campaigns = append(campaigns, coldend.Campaign{Glass: glasses[i%2], Span: span(float64(i)/2-0.01, float64(i)/2+0.45)})
	}
	r.must(r.ColdEnd.SetCampaigns(campaigns, "planner"))
	_, err := r.Tables.AddOutage(tables.Outage{Table: "1", Span: span(0.2, 0.4)}, "planner")
	r.must(err)
	var book []orders.Submitted
	for i, o := range sample.Book(count, seed) {
		o.Glass, o.Quantity = glasses[i%2], 20+o.Quantity*(1000/count)/28
		o.Due = at(0.7 + 3.3*float64(i)/float64(count)).Truncate(24 * time.Hour)
		book = append(book, orders.Submitted{Order: o, Revision: 1})
	}
	r.send(orders.Accepted, book...)
	r.run(time.Second)
	return r
}

// Every place at the tables is taken in such a plan, so a batch that is pushed past its table's closing hour holds up the others.
func TestInALongBookAnOrderGetsADateAndMakesNoOtherLate(t *testing.T) {
	t.Parallel()
	r := longBook(t, time.Date(2026, 12, 25, 12, 0, 0, 0, time.UTC), 200, 5)
	for i, order := range sample.Book(3, 9) {
		order.ID, order.Glass, order.Due = "new-"+order.ID, []string{"clear", "green"}[i%2], time.Time{}
		p := r.promise(orders.Submitted{Order: order, Revision: 1})
		if p.Earliest.IsZero() || p.Earliest.After(r.Now.AddDate(0, 0, 10)) {
			t.Fatalf("%s is promised for %v, want a date within ten days", order.ID, p.Earliest)
		}
		order.Due, order.DueIsTime = p.Earliest, true
		r.send(orders.Accepted, orders.Submitted{Order: order, Revision: 1})
		r.perform("queue", "")
		if len(r.Outlook.Late) > 0 {
			t.Fatalf("with %s, these are late: %v", order.ID, r.Outlook.Late)
		}
	}
}
