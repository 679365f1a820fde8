package e2e

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"syscall"
	"testing"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func TestACutterCutsBreaksAPaneAndSeesItsRecut(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.publish("orders", orderJSON(1, glass.Order{ID: "A", Size: sample.MM(900, 700), Quantity: 12}))
	p.until("the blanks are made", allMade)
	b := p.browse("/table/1")
	b.tap("button.start")
	b.see("Sheet 1 of 3")
	b.tap("#next-cut")
	b.see("Cut 1 of 3\n900")
	b.tap("#sheet-done", 2)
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
	b.see("1 of 1 ready")
	if orders := get[[]api.Order](p, "orders"); orders[0].Cut != 11 {
		t.Errorf("%+v", orders)
	}
	b.tap("button.start")
	b.see("1 pane")
	b.tap("#sheet-done")
	b.see("Nothing is waiting to be cut")
	p.expect(true, "a pane of A is broken: Dropped", "history")
}

// atTable is a cutter who has started the first of three 1800 × 1400 sheets, each with four panes of an order.
func atTable(t *testing.T, order glass.Order) tab {
	t.Helper()
	p := newPlant(t)
	p.config["glass"] = "thickness = 4"
	p.startMosquitto("")
	p.start()
	order.Size, order.Quantity = sample.MM(900, 700), 12
	p.publish("orders", orderJSON(1, order))
	p.until("the blanks are made", allMade)
	b := p.browse("/table/1")
	b.tap("button.start")
	b.see("Started: 3 sheets of 1800 × 1400")
	b.await(`document.getElementById("next-cut") && document.querySelector(".glass svg")`) // The notice comes before the sheet does.
	return b
}

func TestACutterIsToldWhereEachPaneGoesAndWhenToClearThePlace(t *testing.T) {
	t.Parallel()
	b := atTable(t, glass.Order{ID: "A"})
	b.see("Fetch 1800 × 1400 mm, clear, 25 kg")
	b.await(`document.querySelector(".places").innerText.replace(/\s+/g, " ").trim() == "1 900 × 700 A"`)
	b.tap("#next-cut")
	b.await(`document.querySelector(".step:not([hidden]) .frees").innerText == ""`)
	b.tap("#next-cut")
	b.await(`document.querySelector(".step:not([hidden]) .frees").innerText.replace(/\s+/g, " ") == "Frees 2 of 900 × 700 → 1"`)
	b.await(box("#sheet-done") + ".top - " + box("#next-cut") + ".bottom >= 60")
	b.tap("#sheet-done")
	b.see("✓ Sheet 1 of 3 is done.")
	b.visit(`a[href="?ask=many"]`)
	b.visit("button.main")
	b.see("Clear place 1. Complete: A")
	b.tap("#cleared")
	b.see("✓ Place 1 is free.")
	if places := get[api.Table](b.plant, "tables/1").Places; len(places) > 0 {
		t.Errorf("%+v", places)
	}
}

func TestABlankIsDrawnTheWayItsSizeIsWritten(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.publish("orders", orderJSON(1, glass.Order{ID: "A", Size: sample.MM(1900, 2900), Quantity: 1}))
	p.until("the blank is made", allMade)
	b := p.browse("/table/1")
	b.tap("button.start")
	b.see("Fetch 1900 × 2900")
	b.await(`(drawn => drawn.width < drawn.height)(document.querySelector(".glass svg").viewBox.baseVal)`)
	b.await(`!document.body.textContent.includes("2900 × 1900")`)
}

func TestLabelsKeepTheirSizeAndCodeAndAreNumbered(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("Großglaserei ", 7) + "Süd"
	for _, id := range []string{"SO-1", long} {
		b := atTable(t, glass.Order{ID: id, Customer: long})
		b.tap("#sheet-done")
		b.see("Sheet 2 of 3")
		b.open("/table/1/labels")
		b.see("Piece 5 · Place 1")
		b.see("Piece 8 · Place 1")
		b.await(`[...document.querySelectorAll(".label .size, .label svg")].every(e => {
			const own = e.getBoundingClientRect(), label = e.parentNode.getBoundingClientRect()
			return own.height >= 18 && own.bottom <= label.bottom && own.right <= label.right && e.scrollWidth <= Math.ceil(own.width)
		})`)
		b.await(box(".label svg") + ".height >= 45")
		b.shoot(fmt.Sprint("labels-", len(id)))
	}
}

func TestPuttingBackAsksWhetherTheSheetIsCutInto(t *testing.T) {
	t.Parallel()
	b := atTable(t, glass.Order{ID: "A"})
	b.tap("#next-cut")
	testkit.Eventually(t, "the cut is known", func() bool { return get[api.Table](b.plant, "tables/1").Cut == 1 })
	b.visit("#undo")
	b.see("Has the sheet in hand been cut into?\n\nThe display is at cut 1 of 3.")
	b.visit("#keep")
	b.see("Sheet 1 of 1")
	b.see("Cut 1 of 3")

	b.plc.SetState(floatline.Stopped)
	b.visit("#more")
	b.visit("#put-back")
	b.visit("#scrap")
	b.see("✓ The blank is scrapped")
	if racks := get[[]api.Rack](b.plant, "racks"); racks[0].Count != 2 {
		t.Errorf("a half-cut blank is on the racks: %+v", racks)
	}
}

func TestUndoAsksAndKeepsTheJob(t *testing.T) {
	t.Parallel()
	b := atTable(t, glass.Order{ID: "A"})
	b.tap("#sheet-done")
	b.see("Sheet 2 of 3")
	b.visit("#undo")
	b.see("Take back sheet 1?")
	b.visit("#take-back")
	b.see("✓ Taken back: sheet 1.")
	b.see("Sheet 1 of 3")
}

func TestPanesOfACancelledOrderAreMarkedAndGetNoLabel(t *testing.T) {
	t.Parallel()
	b := atTable(t, glass.Order{ID: "A"})
	b.expect(true, "accepted", "orders", "cancel", "A")
	b.see("Changed or cancelled: A")
	b.await(`document.querySelector(".places s")`)
	b.tap("#next-cut", 2)
	b.see("not wanted")
	b.shoot("cancelled")
	b.open("/table/1/labels")
	b.see("0 labels; none for 4 panes that nobody wants")
}

func TestWithoutTheDaemonTheSheetInHandCanBeCut(t *testing.T) {
	t.Parallel()
	b := atTable(t, glass.Order{ID: "A"})
	_ = b.daemon.end(syscall.SIGKILL)
	b.see("No connection to linectl")
	b.await(box("#offline") + ".bottom <= " + box(".glass") + ".top && " + box(".glass svg") + ".bottom <= innerHeight")
	b.await(`!document.getElementById("next-cut").click() && !document.getElementById("next-cut").click()`)
	b.see("Cut 2 of 3\n700")
	b.shoot("offline")
	b.start()
	testkit.Eventually(t, "the daemon hears of the cut", func() bool { return get[api.Table](b.plant, "tables/1").Cut == 2 })
}

func TestPrintPagesHavePrintAndBackAndNoEmptyCover(t *testing.T) {
	t.Parallel()
	b := atTable(t, glass.Order{ID: "A"})
	for _, route := range []string{"/table/1/sheet", "/table/1/labels", "/sheets", "/handover"} {
		b.open(route)
		b.await(`window.print = () => window.printed = true`)
		b.tap("#print")
		b.await(`window.printed && [...document.links].some(link => link.innerText == "Back")`)
	}
	b.open("/table/1/sheet")
	b.await(box("svg") + ".top < innerHeight / 2")
	b.visit("nav a")
	b.see("Sheet 1 of 3")
}

func TestACutterLogsInWithGlovesAndNoKeyboard(t *testing.T) {
	t.Parallel()
	b := withUsers(t).browse("/login?next=/table/1")
	b.await(`[...document.querySelectorAll("main button")].every(e => e.offsetHeight >= 56 && e.offsetWidth >= 56 && e.getBoundingClientRect().bottom <= innerHeight)`)
	b.shoot("login")
	b.tap("#names button")
	for _, sign := range strings.Split(password, "") {
		key := cmp.Or(strings.TrimSpace(sign), "Space")
		b.await(`![...document.querySelectorAll("#keyboard button")].find(key => key.innerText == ` + quoted(key) + `).click()`)
	}
	b.tap("#login button")
	b.see("Log out day cutter")
}

func TestACutterTapsAFlawAndCutsAroundIt(t *testing.T) {
	t.Parallel()
	b := atTable(t, glass.Order{ID: "A"})
	b.visit("#flaw")
	b.await(`document.getElementById("lay-out").disabled`)
	b.await(`(r => document.getElementById("blank").dispatchEvent(new MouseEvent("click", {clientX: r.left + r.width/4, clientY: r.top + r.height/4})))(` + box(".blank") + `)`)
	b.see("from the left")
	b.shoot("flaw-marked")
	b.visit("#lay-out")
	b.see("The sheet is laid out around the flaw. Back in the queue: 2 sheets.")
	b.see("Sheet 1 of 1")
	b.await(`document.querySelectorAll(".glass .defect").length == 1`)
	b.shoot("flaw-avoided")
	batch := get[api.Table](b.plant, "tables/1").Batch
	x, _ := batch.Defects[0].X.Float64()
	y, _ := batch.Defects[0].Y.Float64()
	// The tap is on a pixel, which is some millimetres wide.
	if len(batch.Panes) != 3 || math.Abs(x-400) > 5 || math.Abs(y-300) > 5 {
		t.Errorf("%+v", batch)
	}
	b.visit("#undo")
	b.see("Take back the last flaw?")
	b.open("/table/1")
	b.tap("#sheet-done")
	b.see("Finished: 1 sheet")
	b.open("/handover")
	b.see("flaws")
}
