package line_test

import (
	"encoding/json"
	"net/url"
	"reflect"
	"testing"
	"time"

	"linectl/internal/api"
)

// scheduledShift is the configuration under which release 8daff5c wrote testdata/schema3.sql.
const scheduledShift = `
[line]
name = "float1"
blanks = 2
width = [1000, 3210]
length = [1000, 3210]
tables = ["1", "2"]
ribbon = 3210
rack_capacity = 900
open_orders = 3
table_pace = 120
[[glass]]
name = "clear-4"
code = 1
catalogue = ["3210x2000", "3210x2400"]
keep = ["3210x2000"]
patterns = "mixed"
remnant = "500x500"
min_break = 20
speed = 10
[[glass]]
name = "bronze-6"
code = 2
catalogue = ["2000x2000"]
[shifts]
zone = "UTC"
times = ["06:00", "18:00"]
`

func fromSchema3(t *testing.T) *rig {
	t.Helper()
	r := openRig(t, scheduledShift, released(t, "schema3", ""), time.Date(2026, 12, 24, 12, 5, 0, 0, time.UTC))
	r.restart()
	return r
}

func wantEqual[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: %+v, want %+v", what, got, want)
	}
}

func TestADatabaseWithAScheduleACampaignARushAndAFlawOpensWhole(t *testing.T) {
	r := fromSchema3(t)
	stored := func(orders []api.Order) []api.Order {
		for i, order := range orders {
			orders[i].Outlook, orders[i].DueLocal = api.Outlook{Rushed: order.Rushed}, ""
		}
		return orders
	}
	wantEqual(t, "orders", stored(api.Orders(r.State)), stored(answered[[]api.Order](t, "schema3", "orders")))
	wantEqual(t, "racks", api.Racks(r.State), answered[[]api.Rack](t, "schema3", "racks"))
	for _, name := range r.Settings.Tables {
		table := api.TableOf(r.State, name)
		table.Queue = nil
		wantEqual(t, "table", table, answered[api.Table](t, "schema3", "tables/"+name))
	}
	status := answered[api.Status](t, "schema3", "status")
	wantEqual(t, "alarms", api.HealthOf(r.State).Alarms, status.Alarms)
	for i, g := range api.SummaryOf(r.State).Glass {
		wantEqual(t, "campaign", g.Campaign, status.Glass[i].Campaign)
		wantEqual(t, "blanks", g.Blanks, status.Glass[i].Blanks)
		wantEqual(t, "planned waste", g.Waste, status.Glass[i].Waste)
	}
	for _, kind := range []string{"events", "plans", "recipes", "shifts", "ledger"} {
		history, err := api.HistoryOf(r.db, r.Settings, kind, 1000)
		r.must(err)
		released := answered[api.History](t, "schema3", "history/"+kind)
		history.Columns = history.Columns[:len(released.Columns)] // Newer ones come last.
		for i := range history.Rows {
			history.Rows[i] = history.Rows[i][:len(released.Columns)]
		}
		wantEqual(t, kind, history, released)
	}
	for _, id := range []string{"shelf", "a, revision 7: odd"} {
		record, err := api.RecordOf(r.db, r.Settings, id, 1000)
		r.must(err)
		record.DueLocal = ""
		got, _ := json.Marshal(record.History)
		want, _ := json.Marshal(answered[api.Record](t, "schema3", "order?id="+url.QueryEscape(id)).History)
		wantEqual(t, id, string(got), string(want))
	}
	events, err := r.db.OrderEvents("a")
	r.must(err)
	r.want("events of an order whose id begins another's", len(events), 1)
}

func TestAFlawAndTheStepsBeforeItCanBeUndoneAfterTheUpgrade(t *testing.T) {
	r := fromSchema3(t)
	r.do("2", "undo", 0)
	for range 4 { // The flaw, a sheet, a broken pane, a sheet.
		r.do("1", "undo", 0)
	}
	for _, order := range api.Orders(r.State) {
		r.want("good panes of "+order.ID, order.Cut, 0)
	}
	r.balance()
}

func TestTheOrdersAndEntriesOfSchema3AreLearnedFromAndReported(t *testing.T) {
	r := fromSchema3(t)
	r.want("past orders of clear-4", r.Glass["clear-4"].Demand.Orders, 5)
	r.wantRows(r.report("today"), api.ByGlass, "clear-4|2.31 m²|7.96%||0.00 m²||")
}
