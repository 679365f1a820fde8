package e2e

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func TestUsersTextStaysText(t *testing.T) {
	t.Parallel()
	const script, formula = `<script>window.run=1</script>"'><img src=x>`, "=SUM(A1)"
	p := newPlant(t)
	p.config["line"] = "table_pace = 1"
	p.startMosquitto("")
	p.start()
	p.publish("orders", orderJSON(1,
		glass.Order{ID: script, Customer: script, Size: sample.MM(1900, 1300), Quantity: 2},
		glass.Order{ID: formula, Customer: formula, Size: sample.MM(1900, 1300), Quantity: 2},
		glass.Order{ID: "!" + script, Size: sample.MM(9000, 9000), Quantity: 1}))
	p.until("the blanks are made", allMade)
	p.request("POST", "/api/v1/notes", `{"text": `+quoted(script)+`}`)
	b := p.browse("/table/1")
	b.tap("button.start")
	b.see("Sheet 1 of 2")
	for _, route := range []string{"/", "/orders", "/history?kind=events", "/sheets", "/table/1", "/table/1?ask=pane", "/table/1/sheet", "/table/1/labels", "/schedule", "/handover", "/order?id=" + url.QueryEscape(script), "/orders?closed=true", "/orders?edit=" + url.QueryEscape(script)} {
		b.open(route)
		b.await("document.documentElement.textContent.includes(" + quoted(script) + ") && " + quoted(route))
		b.await(`!window.run && !document.querySelector("img, body script")`)
	}
	for _, route := range []string{"orders?format=csv", "history/events?format=csv"} {
		_, body := p.request("GET", "/api/v1/"+route, "")
		if !strings.Contains(body, "'"+formula) || strings.Count(body, formula) != strings.Count(body, "'"+formula) {
			t.Errorf("%s:\n%s", route, body)
		}
	}
}

// With LINECTL_SCREENSHOTS set to a folder, this saves every page at both sizes there.
func TestEveryPageFitsItsScreen(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.config["glass"], p.config["planning"] = "patterns = 'mixed'\nremnant = '500x900'\nmax_orders = 3", "time_limit = '2s'"
	p.config["line"], p.config["min_break"] = "ribbon = 3210\nlanes = 2\ntable_pace = 150", "20"
	p.startMosquitto("")
	p.start()
	book := sample.Book(18, 3)
	p.publish("orders", orderJSON(1, book[:12]...))
	p.until("blanks are made", making)
	p.publish("orders", orderJSON(1, book[12:]...))
	p.until("there is a proposal", func(s api.Status) bool { return s.Glass[0].Proposal != nil })
	b := p.browse("/table/1")
	p.until("a few blanks of each size are made", func(s api.Status) bool {
		return !slices.ContainsFunc(s.Glass[0].Blanks, func(b api.Blank) bool { return b.ToMake > 0 && b.Made < 3 })
	})
	b.tap("button.start")
	b.tap("#sheet-done")
	b.tap("#next-cut")
	b.see("Cut 1 of")
	atTable := get[api.Table](p, "tables/1").Open
	cutFirst := atTable[0]
	cancelled := slices.DeleteFunc(book[12:], func(o glass.Order) bool { return slices.Contains(atTable, o.ID) })[0].ID
	p.expect(true, "accepted", "orders", "cancel", cancelled)
	p.expect(true, "now 2", "racks", "set", "600x950", "2", "found")
	b.open("/proposal")
	b.see("Blank sizes (N)")
	for name, route := range map[string]string{
		"line": "/", "sizes": "/proposal", "orders": "/orders", "racks": "/racks", "history": "/history", "cutter": "/table/1", "broken": "/table/1?ask=pane",
		"order": "/order?id=" + cutFirst, "closed": "/orders?q=" + cancelled, "ledger": "/history?kind=ledger",
		"schedule": "/schedule", "stock": "/stock", "handover": "/handover", "put-back": "/table/1?ask=put-back", "flaw": "/table/1?ask=flaw",
	} {
		for _, screen := range [][2]int64{{1024, 600}, {1920, 1080}} {
			b.resize(screen[0], screen[1])
			b.open(route)
			b.await("document.documentElement.scrollWidth <= innerWidth")
			if strings.HasPrefix(route, "/table") {
				b.await(`[...document.querySelectorAll("main button")].every(e => e.offsetHeight >= 56 && e.getBoundingClientRect().bottom <= innerHeight)`)
			}
			b.shoot(fmt.Sprintf("%s-%d", name, screen[0]))
		}
	}
}

func TestSevenWindowsOfOneBrowserStayLive(t *testing.T) {
	t.Parallel()
	p := running(t)
	b := p.browse("/orders")
	b.await(`window.others ??= Array.from({length: 6}, (_, i) => open("/orders", "w" + i, "popup,width=300,height=300"))`)
	b.await(`others.every(w => !w.document.hidden && w.document.body?.innerText.includes("0 open orders"))`)
	p.publish("orders", orderJSON(1, sample.Book(1, 1)...))
	b.await(`[window, ...others].every(w => w.document.body.innerText.includes("SO-1001"))`)
}

// The model of package line does far more, but draws no page.
func TestEveryPageOutlivesWhatIsDoneToAnOrder(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.config["line"] = "table_pace = 100"
	p.startMosquitto("")
	p.start()
	p.publish("orders", orderJSON(1, glass.Order{ID: "STAYS", Size: sample.MM(1000, 1500), Quantity: 8}))
	p.until("the blanks are made", allMade)
	number := 0
	for _, size := range []glass.Size{sample.MM(1000, 1500), sample.MM(3100, 3100), sample.MM(10_000, 1000)} {
		for _, change := range [][2]string{
			{"orders", `{"id": %q, "quantity": 0}`},
			{"orders", `{"id": %q, "width": 500, "length": 500, "quantity": 2}`},
			{"orders/progress", `{"id": %q, "cut": 4, "reason": "bought in"}`},
			{"orders/rush", `{"id": %q, "confirm": true}`},
		} {
			number++
			id := fmt.Sprint("SO-", number)
			p.publish("orders", orderJSON(1, glass.Order{ID: id, Size: size, Quantity: 4, Due: time.Now()}))
			testkit.Eventually(t, id+" is planned or unplaced", func() bool { return get[api.Record](p, "order?id="+id).Why != "" })
			if status, body := p.request("POST", "/api/v1/"+change[0], fmt.Sprintf(change[1], id)); status != http.StatusOK {
				t.Fatalf("%s: %d %s", change, status, body)
			}
			for _, route := range strings.Fields("/ /schedule /handover /proposal /orders?closed=true /racks /stock /history /sheets /table/1 /metrics /order?id=" + id) {
				if status, body := p.request("GET", route, ""); status != http.StatusOK {
					t.Fatalf("%s after %s on %v: %d %s", route, change, size, status, body)
				}
			}
		}
	}
}
