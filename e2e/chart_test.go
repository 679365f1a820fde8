package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/sample"
)

func TestABarLeadsToItsOrdersAfterThePlanHasMoved(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.strict = true
	p.config["line"] = "tables = ['1']\ntable_pace = 30"
	p.config["glass"] = "speed = 1500\ncatalogue = ['2000x2000']"
	p.startMosquitto("")
	p.start()
	order := func(id string, dueInDays int) glass.Order {
		return glass.Order{ID: id, Size: sample.MM(2000, 1500), Quantity: 3, Due: time.Now().AddDate(0, 0, dueInDays).Truncate(time.Second)}
	}
	p.publish("orders", orderJSON(1, order("A&B", 3), order("C, D", 4)))
	p.until("both are planned", func(s api.Status) bool { return making(s) && len(s.Glass[0].Finishes) == 2 })
	b := p.browse("/schedule?span=4w")
	b.await(`window.bar = [...document.querySelectorAll(".wall .work")].findLast(bar => bar.title.includes("A&B") && bar.title.includes("C, D"))`)
	link := value[string](b, `bar.getAttribute("href")`)

	if status, body := p.request("POST", "/api/v1/outages", fmt.Sprintf(`{"table": "1", "until": %q}`, inDays(2)+"T06:00:00Z")); status != http.StatusOK {
		t.Fatal(body)
	}
	p.publish("orders", orderJSON(1, order("E", 5)))
	p.until("the work has moved", func(s api.Status) bool { return len(s.Glass[0].Finishes) == 3 })
	b.open(link)
	if listed := value[string](b, listedByOrder+`.join(" / ")`); listed != "A&B / C, D" {
		t.Errorf("the bar leads to %q", listed)
	}
}

// listedByOrder is the JavaScript for the ids in the view by order.
const listedByOrder = `[...document.querySelectorAll("#by-order td b")].map(id => id.innerText)`

func TestATableThatIsClosedAllThroughTheChartIsShownSo(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.config["glass"], p.config["mqtt"] = fmt.Sprintf("[[table]]\nname = '1'\nhours = ['%s 06:00-07:00']", time.Now().AddDate(0, 0, 3).Format("Mon")), "embedded = true"
	p.start()
	if _, page := p.request("GET", "/schedule?span=1d", ""); !strings.Contains(page, "Closed until") {
		t.Error("the chart has no closed hours")
	}
}
