package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func inDays(days int) string { return time.Now().AddDate(0, 0, days).Format(time.DateOnly) }

// busyPlant has two tables, which together need 50 hours for order A. It is due in 60.
func busyPlant(t *testing.T) *plant {
	p := newPlant(t)
	p.strict = true
	p.config["line"] = "tables = ['1', '2']\ntable_pace = 30\ncurrency = 'EUR'"
	p.config["glass"] = "speed = 1500\nprice = 5\ncatalogue = ['2000x2000']"
	p.startMosquitto("")
	p.start()
	p.publish("orders", orderJSON(1, glass.Order{ID: "A", Size: sample.MM(2000, 1500), Quantity: 750, Due: time.Now().Add(60 * time.Hour).Truncate(time.Second)}))
	p.until("it is planned and made", func(s api.Status) bool {
		return making(s) && len(s.Glass[0].Finishes) == 1 && s.Glass[0].Blanks[0].OnRacks > 10
	})
	return p
}

func TestCanIPromise2000PanesByFriday(t *testing.T) {
	t.Parallel()
	p := busyPlant(t)
	b := p.browse("/orders")
	b.tap("summary")
	b.fill("#order", map[string]string{"width": "999,5", "length": "1000", "quantity": "2000", "due": time.Now().Add(40 * time.Hour).Format("02.01.2006 15:04")})
	b.tap("#ask")
	b.see("No, not by that date. The earliest date to promise is")
	b.see("1 other order would be late or nearly so: A.")
	b.see("It takes 2,000 m² of glass")
	b.see("That glass is worth 10,000 EUR.")
	b.shoot("promise")
	b.fill("#order", map[string]string{"id": "B"})
	b.visit("#promise .book")
	b.see("Order B")
	booked := get[api.Record](p, "order?id=B")
	// The two take 83 hours, and a tenth of the time is to spare.
	if due, _ := time.Parse(time.RFC3339, booked.Due); time.Until(due) < 85*time.Hour || time.Until(due) > 93*time.Hour || booked.Width != "999.5" {
		t.Errorf("%+v", booked.Order)
	}
	p.until("both are on time", func(s api.Status) bool { return len(s.Glass[0].Finishes) == 2 && len(s.Alarms) == 0 })
}

func TestAPromiseByCommandAndByMQTT(t *testing.T) {
	t.Parallel()
	p := busyPlant(t)
	p.expect(true, "Yes, that date is possible.", "orders", "promise", "1000x1000", "2000", "--due", inDays(5))
	p.expect(false, "it is not booked", "orders", "promise", "1000x1000", "2000", "--due", inDays(0), "--book", "B")
	p.expect(true, "the line cannot make it", "orders", "promise", "4000x4000", "1")
	p.publish("orders/promise", `{"id": "Q", "width": 1000, "length": 1000}`)
	p.hear("orders/promise/result", `{"id":"Q","result":"rejected","reason":"quantity: it is missing"}`)
	p.publish("orders/promise", `{"id": "Q", "width": 1000, "length": 1000, "quantity": 40}`)
	p.hear("orders/promise/result", `{"id":"Q","earliest":"`)
	if orders := get[[]api.Order](p, "orders"); len(orders) != 1 || len(p.messages("orders/result")) != 1 {
		t.Errorf("asking has changed the book: %+v", orders)
	}
	p.expect(true, "B is booked.", "orders", "promise", "1000x1000", "40", "--book", "B")
}

func TestWhatDidWeWasteAndWhy(t *testing.T) {
	t.Parallel()
	p := busyPlant(t)
	table := get[api.Table](p, "tables/2")
	for i, action := range []string{
		fmt.Sprintf(`"action": "start", "pattern": %q, "sheets": 5`, table.Queue[0].ID), `"action": "done", "sheets": 4`, `"action": "blank-broken", "reason": "dropped"`,
	} {
		if status, body := p.request("POST", "/api/v1/tables/2", fmt.Sprintf(`{"version": %d, %s}`, table.Version+int64(i), action)); status != http.StatusOK {
			t.Fatal(body)
		}
	}
	b := p.browse("/")
	b.visit(`nav a[href="/report"]`)
	b.await(`document.querySelector("#last-week.main")`)
	b.fill("#period", map[string]string{"from": inDays(-6), "to": inDays(0)})
	b.visit("#period button")
	for _, text := range []string{"Waste was 8.00 m²", "worth 40 EUR", "offcuts\t4.00 m²", "breakage\t4.00 m²", "table 2\t8.00 m²\t40.00%\t40 EUR"} {
		b.see(text)
	}
	b.shoot("report")
	if _, csv := p.request("GET", value[string](b, `document.getElementById("csv").getAttribute("href")`), ""); !strings.Contains(csv, "waste by table,table 2,m2,8.00,40.00,40.00,") {
		t.Error(csv)
	}
	p.expect(true, "Waste was 8.00 m²", "report", "--from", inDays(-1))
	p.expect(false, "the last day is before the first", "report", "--from", inDays(2))

	_, metrics := p.request("GET", "/metrics", "")
	for _, want := range []string{`linectl_waste_square_meters_total{cause="broken",glass="clear",table="2"} 4`, `linectl_waste_cost_total{cause="offcut",glass="clear"} 20`} {
		if !strings.Contains(metrics, want+"\n") {
			t.Errorf("the metrics lack %s", want)
		}
	}
}

func TestTheDashboardAsksOnlyForSeriesThatThereAre(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.config["glass"] = "price = 5\nmake_to_stock = true"
	p.startMosquitto("")
	p.start()
	p.request("POST", "/api/v1/demand/import", pastOrders())
	dashboard, err := os.ReadFile("../configs/grafana.json")
	if err != nil || !json.Valid(dashboard) {
		t.Fatal(err)
	}
	_, metrics := p.request("GET", "/metrics", "")
	for _, name := range regexp.MustCompile(`linectl_\w+`).FindAllString(string(dashboard), -1) {
		if !strings.Contains(metrics, "# TYPE "+name+" ") {
			t.Errorf("there is no %s", name)
		}
	}
}

func TestTable2IsDownUntilMonday(t *testing.T) {
	t.Parallel()
	p := busyPlant(t)
	b := p.browse("/schedule")
	b.await(`document.querySelectorAll(".wall .work").length > 1 && !document.querySelector(".wall .behind")`)
	b.await(`document.querySelector("#outage").closest("details").open = true`)
	b.choose("#outage [name=table]", "2")
	b.fill("#outage", map[string]string{"until": inDays(4) + "T06:00"})
	b.visit("#outage button")
	b.await(`document.querySelector(".wall .outage")?.title.includes("` + inDays(4) + ` 06:00") && document.querySelector(".wall .behind") && document.querySelector(".due.late")`)
	b.shoot("schedule-down")

	b.fill("#by-order", map[string]string{"priority": "3"})
	b.tap("#by-order button")
	testkit.Eventually(t, "the priority is saved", func() bool { return get[api.Record](p, "order?id=A").Priority == 3 })
	b.visit(".wall .work")
	b.see("Order A")
	b.open("/")
	b.await(`/Table 2 stands still.*It is down until/.test(document.querySelector("main > :first-child").innerText)`)
	b.see("1 order will be late")
	b.see("1 of 2 at work")
}

func TestALiveRefreshKeepsTheFocusWhatIsTypedAndTheScrolling(t *testing.T) {
	t.Parallel()
	p := busyPlant(t)
	b := p.browse("/schedule")
	b.resize(390, 700)
	b.await(`(field => (field.value = "7", field.focus(), true))(document.querySelector("[aria-label='Priority of A']"))`)
	b.await(`(document.querySelector("#timeline .scroll").scrollLeft = 120) && (window.before = scrollY) > 0`)
	p.publish("orders", orderJSON(1, glass.Order{ID: "sooner", Size: sample.MM(2000, 1500), Quantity: 1, Due: time.Now().Add(5 * time.Hour)}))
	b.await(`document.querySelector("#by-order td").innerText.includes("sooner")`)
	b.await(`document.activeElement.ariaLabel == "Priority of A" && document.activeElement.value == "7"`)
	b.await(`document.querySelector("#timeline .scroll").scrollLeft == 120 && scrollY >= before`)
}

func TestTheFormsAskBeforeTheyTakeWhatMayBeASlip(t *testing.T) {
	t.Parallel()
	p := running(t)
	b := p.browse("/orders")
	answer := func(choice string) {
		b.await(`document.querySelector("#question[open] ` + choice + `")?.click() === undefined && !document.querySelector("#question[open]")`)
	}
	b.tap("summary")
	b.fill("#order", map[string]string{"id": "A", "width": "4000", "length": "900", "quantity": "1"})
	b.choose("#picker", "2020-12-25")
	b.tap("#order button")
	b.see("The due date of A passed")
	b.see("No blank holds a pane of 4000 × 900")
	answer("button")
	if orders := get[[]api.Order](p, "orders"); len(orders) > 0 {
		t.Errorf("%+v", orders)
	}
	b.tap("#order button")
	b.see("No blank holds")
	answer(".main")
	b.see("Fri 2020-12-25")
	p.expect(true, "Note: The due date of B passed", "orders", "set", "B", "900x900", "1", "--due", "25.12.2020")

	p.expect(true, "now 12", "racks", "set", "2000x2000", "12", "found")
	b.open("/racks")
	b.fill("#correction", map[string]string{"width": "2000", "length": "2000", "count": "1200", "reason": "counted"})
	b.tap("#correction button")
	b.see("The ledger has 12 of 2000 × 2000, and you have entered 1,200.")
	answer("button")

	b.open("/orders")
	b.upload("#upload", p.file("long.csv", "width,length,quantity\n"+strings.Repeat("900,700,1\n", 501)))
	b.await(`document.querySelector("#upload").closest("details").open = true`)
	b.tap("#upload button")
	b.see("the first 500 of 501 orders")
}

func TestAHandoverThatIsLeftOpenGetsTheNextShiftsHeading(t *testing.T) {
	t.Parallel()
	const toStart = 10 * time.Second
	change := time.Now().Add(toStart + time.Minute).Truncate(time.Minute).UTC()
	p := newPlant(t)
	p.config["mqtt"], p.config["files"] = "embedded = true", fmt.Sprintf("[shifts]\nzone = 'UTC'\ntimes = [%q, %q]", change.Format("15:04"), change.Add(time.Hour).Format("15:04"))
	p.start()
	b := p.browse("/handover")
	time.Sleep(time.Until(change))
	b.await(`document.getElementById("heading").innerText.includes(` + quoted(change.Add(time.Hour).Format("15:04")+", so far") + `)`)
	b.await(`document.querySelector("#other-shifts [rel=prev]")`)
}
