package e2e

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/sample"
)

// wholePlant has two glasses in campaigns, tables that close, an outage, and so many orders for the next four weeks.
func wholePlant(t testing.TB, orders int) *plant {
	const week = 7 * 24 * time.Hour
	p := newPlant(t)
	mixed := "patterns = 'mixed'\nmax_orders = 3\nspeed = 1500\nprice = 4.5\nmake_to_stock = true\n"
	p.config["line"] = "ribbon = 3210\ntables = ['1', '2', '3']\ntable_pace = 300\nopen_orders = 8\nrack_capacity = 90000\ncurrency = 'EUR'"
	p.config["min_break"], p.config["planning"] = "20", "time_limit = '1s'\ncpu_share = 0"
	p.config["glass"] = mixed + "[[glass]]\nname = 'green'\ncode = 2\nmin_break = 20\n" + mixed +
		"[[table]]\nname = '2'\nhours = ['Mon-Fri 06:00-22:00']\n[[table]]\nname = '3'\nhours = ['Mon-Fri 06:00-14:00']"
	p.startMosquitto("")
	p.start()
	now := time.Now().Truncate(time.Minute)
	at := func(weeks float64) time.Time { return now.Add(time.Duration(weeks * float64(week))) }
	plan := "glass,from,until\n"
	for i := range 10 {
		plan += fmt.Sprintf("%s,%s,%s\n", []string{"clear", "green"}[i%2], at(float64(i)/2-0.01).Format(time.RFC3339), at(float64(i)/2+0.45).Format(time.RFC3339))
	}
	for route, body := range map[string]string{
		"campaigns/import": plan, "demand/import?glass=clear": pastOrders(),
		"outages": fmt.Sprintf(`{"table": "1", "from": %q, "until": %q}`, at(0.2).Format(time.RFC3339), at(0.4).Format(time.RFC3339)),
	} {
		if status, answer := p.request("POST", "/api/v1/"+route, body); status != http.StatusOK {
			t.Fatal(route, answer)
		}
	}
	book := sample.Book(orders, 5)
	for i := range book {
		book[i].Glass, book[i].Customer = []string{"clear", "green"}[i%2], "Window works"
		book[i].Quantity = 20 + book[i].Quantity*min(1000/orders, 20)/28
		book[i].Due = at(0.7 + 3.3*float64(i)/float64(orders)).UTC().Truncate(24 * time.Hour)
	}
	p.publish("orders", orderJSON(1, append(book, glass.Order{ID: "overdue", Glass: "clear", Size: sample.MM(900, 700), Quantity: 400, Due: at(-0.1)})...))
	p.until("most are planned", func(s api.Status) bool {
		return making(s) && len(s.Glass[0].Finishes)+len(s.Glass[1].Finishes) > orders*9/10
	})
	return p
}

func plannersPages() map[string]string {
	return map[string]string{
		"line": "/", "schedule": "/schedule", "day": "/schedule?span=1d", "sizes": "/proposal", "orders": "/orders", "edit": "/orders?edit=SO-1001", "order": "/order?id=SO-1001",
		"racks": "/racks", "stock": "/stock", "handover": "/handover", "report": "/report?period=this-week", "history": "/history?kind=events", "login": "/login",
	}
}

// With LINECTL_SCREENSHOTS set to a folder, this saves them there.
func TestThePlannersPagesFitFromAPhoneToADeskWithFewOrdersAndMany(t *testing.T) {
	t.Parallel()
	for _, orders := range []int{10, 1000} {
		t.Run(fmt.Sprint(orders), func(t *testing.T) {
			p := wholePlant(t, orders)
			p.strict = true
			b := p.browse("/")
			for name, route := range plannersPages() {
				b.open(route)
				for _, screen := range [][2]int64{{1440, 1100}, {1024, 900}, {390, 1100}} {
					b.resize(screen[0], screen[1])
					if over := value[int](b, "document.documentElement.scrollWidth - innerWidth"); over > 0 {
						t.Errorf("%s is %d px wider than %d", route, over, screen[0])
					}
					b.shoot(fmt.Sprintf("%s-%d-%d", name, orders, screen[0]))
				}
			}
			b.open("/schedule?span=4w")
			b.await(`[...document.querySelectorAll(".wall .lane")].every(lane => lane.querySelectorAll(".work").length < 120)`)
			// The title is kept at the click, since a refresh may replace the bar before it.
			b.await(`document.onclick = click => sessionStorage.clicked = click.target.title`)
			b.visit(".wall .work[href*=by-order]")
			title := value[string](b, "sessionStorage.clicked")
			listed := value[[]string](b, listedByOrder)
			if len(listed) < 2 || !strings.Contains(title, listed[0]) && !strings.Contains(title, "more") {
				t.Errorf("the bar of %q leads to %q", title, listed)
			}
		})
	}
}

func BenchmarkSlowestPageAmongAThousandOrders(b *testing.B) {
	p := wholePlant(b, 1000)
	for b.Loop() {
		var slowest time.Duration
		for _, route := range append(slices.Collect(maps.Values(plannersPages())), "/table/1") {
			for range 5 {
				began := time.Now()
				p.request("GET", route, "")
				slowest = max(slowest, time.Since(began))
			}
		}
		b.ReportMetric(slowest.Seconds(), "s-slowest")
	}
}

func BenchmarkPromiseAmong300Orders(b *testing.B) {
	p := wholePlant(b, 300)
	for b.Loop() {
		var slowest time.Duration
		for i, order := range sample.Book(10, 9) {
			order.ID = fmt.Sprint("new-", i)
			order.Glass, order.Due = []string{"clear", "green"}[i%2], time.Now().Add(time.Duration(24+12*i)*time.Hour)
			began := time.Now()
			status, body := p.request("POST", "/api/v1/orders/promise", orderJSON(1, order))
			slowest = max(slowest, time.Since(began))
			if status != http.StatusOK || !strings.Contains(body, `"earliest"`) {
				b.Error(body)
			}
		}
		b.ReportMetric(slowest.Seconds(), "s-slowest")
	}
}
