package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/chromedp/chromedp"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

// tab is a page in headless Chromium.
type tab struct {
	*plant
	ctx context.Context
}

func (p *plant) browse(route string) tab {
	p.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testkit.Tool(p, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(allocator)
	p.Cleanup(func() { closeTab(); stopBrowser() })
	b := tab{p, ctx}
	testkit.Must(p, chromedp.Do(ctx, chromedp.EmulateViewport(1024, 600)))
	b.open(route)
	return b
}

func (b tab) open(route string) {
	b.Helper()
	testkit.Must(b, chromedp.Do(b.ctx, chromedp.Navigate("http://"+b.panel+route)))
}

// await waits until some JavaScript is true. Errors while a page loads count as not yet.
func (b tab) await(script string) {
	b.Helper()
	testkit.Eventually(b, script, func() bool {
		holds, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool]("document.readyState == 'complete' && Boolean("+script+")"))
		return holds
	})
}

func quoted(text string) string {
	literal, _ := json.Marshal(text)
	return string(literal)
}

func (b tab) see(text string) {
	b.Helper()
	b.await("document.body.innerText.includes(" + quoted(text) + ")")
}

// tap presses what a selector finds, as often as asked, once the page takes taps.
func (b tab) tap(selector string, times ...int) {
	b.Helper()
	b.await(fmt.Sprintf(`(e => e && !e.disabled && !document.body.matches(".busy, .offline") && Array.from({length: %d}, () => e.click()))(document.querySelector(%s))`,
		append(times, 1)[0], quoted(selector)))
}

func (b tab) fill(form string, values map[string]string) {
	b.Helper()
	for name, value := range values {
		b.await(fmt.Sprintf(`document.querySelector(%s).value = %s`, quoted(form+" [name="+name+"]"), quoted(value)))
	}
}

// choose picks an option of a list.
func (b tab) choose(selector, value string) {
	b.Helper()
	b.await(fmt.Sprintf(`(e => (e.value = %s) && e.dispatchEvent(new Event("change", {bubbles: true})))(document.querySelector(%s))`, quoted(value), quoted(selector)))
}

// shoot saves a picture of the page, if LINECTL_SCREENSHOTS names a folder.
func (b tab) shoot(name string) {
	b.Helper()
	if folder := os.Getenv("LINECTL_SCREENSHOTS"); folder != "" {
		picture, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
		testkit.Must(b, err)
		testkit.Must(b, os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o666))
	}
}

func allMade(s api.Status) bool {
	return making(s) && !slices.ContainsFunc(s.Glass[0].Blanks, func(b api.Blank) bool { return b.ToMake > 0 })
}

func TestACutterCutsBreaksAPaneAndSeesItsRecut(t *testing.T) {
	p := running(t)
	p.publish("orders", orderJSON(1, glass.Order{ID: "A", Size: sample.MM(900, 700), Quantity: 12}))
	p.until("the blanks are made", allMade)
	b := p.browse("/table/1")
	b.tap("button.start")
	b.see("Sheet 1 of 3")
	b.tap("#next-cut")
	b.see("Cut 1 of 3\n900")
	b.tap("#done", 2)
	b.see("Sheet 2 of 3")
	b.tap("#next-cut")
	b.see("Cut 1 of 3")

	_ = p.daemon.end(syscall.SIGKILL)
	b.see("No connection to linectl")
	p.start()
	b.await(`document.getElementById("offline").hidden`)
	b.open("/table/1")
	b.see("Sheet 2 of 3")
	b.see("Cut 1 of 3")

	b.tap("#broken")
	b.tap(`button[value="Dropped"]`)
	b.await(`!document.querySelector('button[value="Dropped"]')`) // Until then the page has the table's old version.
	b.tap(`a[href="?ask=many"]`)
	b.await(`location.search == "?ask=many"`) // The page before has a main button too.
	b.tap("button.main")
	b.see("1 of 1 sheet on the racks")
	if orders := get[[]api.Order](p, "orders"); orders[0].Cut != 11 {
		t.Errorf("%+v", orders)
	}
	b.tap("button.start")
	b.see("1 pane")
	b.tap("#done")
	b.see("Nothing is waiting to be cut")
	p.expect(true, "a pane of A is broken: Dropped", "history")
}

func TestAPlannerLogsInEntersOrdersAndApproves(t *testing.T) {
	p := withUsers(t)
	b := p.browse("/orders")
	b.tap("summary")
	order := map[string]string{"id": "A", "width": "1000", "length": "1.5 m", "quantity": "100"}
	b.fill("#order", order)
	b.tap("#order button")
	b.see("anyone may look")
	b.fill("main form", map[string]string{"name": "day planner", "password": password})
	b.tap("main button")
	b.see("Log out day planner")
	b.fill("#order", order)
	b.tap("#order button")
	b.see("1000 × 1500")
	testkit.Eventually(t, "the first sizes are in the PLC", func() bool { return len(p.registerSizes()) == 1 })

	b.tap("details:nth-of-type(2) summary")
	testkit.Must(t, chromedp.Do(b.ctx, chromedp.SetUploadFiles("[type=file]", []string{p.file("more.csv", "Auftrag;Breite;Höhe;Los\nB;950;1250;4000\n")})))
	b.tap("#upload button")
	b.see("none is the quantity")
	b.choose("#column-4", "quantity")
	b.see("1 row, 4,000 panes, 4,750 m², sizes in mm, no glass named. Nothing is imported yet")
	b.shoot("upload")
	if orders := get[[]api.Order](p, "orders"); len(orders) != 1 {
		t.Errorf("the preview changed the book: %+v", orders)
	}
	b.tap("#import")
	b.see("2 open orders")

	b.open("/proposal")
	b.see("+ new")
	b.tap("#approve-0")
	testkit.Eventually(t, "the new size is in the PLC", func() bool { return slices.Contains(p.registerSizes(), sample.MM(1900, 1250)) })
	b.open("/history")
	b.see("approved")
	b.see("day planner")
}

func TestUsersTextStaysText(t *testing.T) {
	const script, formula = `<script>window.run=1</script>"'><img src=x>`, "=SUM(A1)"
	p := running(t)
	p.publish("orders", orderJSON(1,
		glass.Order{ID: script, Customer: script, Size: sample.MM(1900, 1300), Quantity: 2},
		glass.Order{ID: formula, Customer: formula, Size: sample.MM(1900, 1300), Quantity: 2},
		glass.Order{ID: "!" + script, Size: sample.MM(9000, 9000), Quantity: 1}))
	p.until("the blanks are made", allMade)
	b := p.browse("/table/1")
	b.tap("button.start")
	b.see("Sheet 1 of 2")
	for _, route := range []string{"/", "/orders", "/history?kind=events", "/sheets", "/table/1", "/table/1?ask=pane", "/table/1/sheet", "/table/1/labels", "/racks", "/proposal", "/order?id=" + url.QueryEscape(script), "/orders?closed=true"} {
		b.open(route)
		b.await("document.documentElement.textContent.includes(" + quoted(script) + ")")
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
	b.tap("#done")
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
	} {
		for _, screen := range [][2]int64{{1024, 600}, {1920, 1080}} {
			testkit.Must(t, chromedp.Do(b.ctx, chromedp.EmulateViewport(screen[0], screen[1])))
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
	p := running(t)
	b := p.browse("/orders")
	b.await(`window.others ??= Array.from({length: 6}, (_, i) => open("/orders", "w" + i, "popup,width=300,height=300"))`)
	b.await(`others.every(w => !w.document.hidden && w.document.body?.innerText.includes("0 open orders"))`)
	p.publish("orders", orderJSON(1, sample.Book(1, 1)...))
	b.await(`[window, ...others].every(w => w.document.body.innerText.includes("SO-1001"))`)
}
