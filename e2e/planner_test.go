package e2e

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/report"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func TestAPlannerLogsInEntersOrdersAndApproves(t *testing.T) {
	t.Parallel()
	p := withUsers(t)
	b := p.browse("/orders")
	b.tap("summary")
	order := map[string]string{"id": "A", "width": "1000", "length": "1.5 m", "quantity": "100"}
	b.fill("#order", order)
	b.tap("#order button")
	b.see("anyone may look")
	b.fill("#login", map[string]string{"name": "day planner", "password": password})
	b.tap("#login button")
	b.see("Log out day planner")
	b.await(`document.querySelector("details[open] #order [name=length]").value == "1.5 m"`)
	b.tap("#order button")
	b.see("1000 × 1500")
	testkit.Eventually(t, "the first sizes are in the PLC", func() bool { return len(p.registerSizes()) == 1 })

	b.tap("details:nth-of-type(2) summary")
	b.upload("#upload", p.file("more.csv", "Auftrag;Breite;Höhe;Los\nB;950;1250;4000\n"))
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

func TestAPlannerSeesWhatIsLateAndHandsTheShiftOver(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.config["line"] = "table_pace = 10\nrack_capacity = 100"
	p.startMosquitto("")
	p.start()
	today := time.Now().UTC().Truncate(24 * time.Hour)
	p.publish("orders", orderJSON(1,
		glass.Order{ID: "overdue", Size: sample.MM(900, 700), Quantity: 40, Due: time.Now().Add(-19*24*time.Hour - time.Hour).Truncate(time.Second)},
		glass.Order{ID: "calm", Size: sample.MM(900, 700), Quantity: 8, Due: today.AddDate(0, 0, 30)}))
	p.until("the blanks are made", allMade)

	cutter := p.browse("/table/1")
	cutter.tap("button.start")
	cutter.tap("#sheet-done")
	cutter.see("Sheet 2 of")
	cutter.visit("#broken")
	cutter.visit(`button[value="Dropped"]`)

	b := p.browse("/")
	b.await(`document.querySelector("#orders-tile.late").innerText.includes("1 late")`)
	b.await(`(text => text.includes("19 days") && !text.includes("calm"))(document.getElementById("troubled").innerText)`)
	b.await(`document.getElementById("waste-tile").innerText.includes("was planned") && document.getElementById("racks-tile").innerText.includes("room for")`)
	b.await(`/^warning\s.*\d\d:\d\d/.test(document.querySelector(".alarm").innerText.toLowerCase())`)

	b.visit(`#troubled td a`)
	b.see("table 1, place 1")
	b.see("cut 1 sheet of 1800 × 1400")
	b.await(`document.querySelector("#patterns svg")`)

	b.open("/schedule")
	b.await(`document.querySelector(".lane .work.behind[title*=overdue]") && document.querySelector(".due.late")`)

	b.open("/handover")
	b.fill("#note", map[string]string{"text": "The wheel at table 1 is blunt."})
	b.visit("#note button")
	for _, text := range []string{"Sheets cut\t1", "breakage\t0.63 m²", "overdue", "Table 1 is at sheet 2 of", "warning, since", "The wheel at table 1 is blunt."} {
		b.see(text)
	}
}

func TestSearchFindsClosedOrdersAndSizesAndLongListsHavePages(t *testing.T) {
	t.Parallel()
	p := running(t)
	var book []glass.Order
	for i := range 120 {
		book = append(book, glass.Order{ID: fmt.Sprintf("N%03d", i), Size: sample.MM(900+i%2*50, 700), Quantity: 4})
	}
	p.publish("orders", orderJSON(1, append(book, glass.Order{ID: "gone", Size: sample.MM(1234, 567), Quantity: 1})...))
	p.until("they are stored", func(s api.Status) bool { return s.Glass[0].Orders == 121 })
	p.expect(true, "accepted", "orders", "cancel", "gone")
	b := p.browse("/orders?q=567x1234")
	b.await(`document.querySelector("#closed a").innerText == "gone"`)
	b.open("/orders?q=950")
	b.see("60 open orders")
	b.visit("[rel=next]")
	b.see("N119")
	b.await(`!/N001|N118/.test(document.body.innerText)`)
}

func TestAProposalAgreesWithItsChartAndIsNeverSwappedUnderItsReader(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.publish("orders", orderJSON(1, glass.Order{ID: "A", Size: sample.MM(1000, 1500), Quantity: 1000}))
	p.until("blanks are made", making)
	p.publish("orders", orderJSON(1, glass.Order{ID: "B", Size: sample.MM(830, 1250), Quantity: 4000}))
	first := p.until("there is a proposal", func(s api.Status) bool { return s.Glass[0].Proposal != nil }).Glass[0].Proposal.ID
	testkit.Eventually(t, "the curve is drawn", func() bool { return len(get[report.CurveJSON](p, "curve").Points) > 2 })
	b := p.browse("/proposal")
	b.await(`[...document.querySelectorAll(".split svg text")].some(label => label.textContent + "%" == document.getElementById("proposed-waste").innerText)`)
	b.see("dropped")
	read := value[string](b, `document.querySelector("main table").innerText`)

	p.publish("orders", orderJSON(1, glass.Order{ID: "C", Size: sample.MM(3100, 3100), Quantity: 900}))
	p.until("there is another", func(s api.Status) bool { return s.Glass[0].Proposal != nil && s.Glass[0].Proposal.ID != first })
	b.see("This proposal has been decided, replaced or withdrawn.")
	b.await(`document.getElementById("approve-0").disabled && document.querySelector("main table").innerText == ` + quoted(read))
	b.visit(".outdated a")
	b.see("3100 × 3100")
}

func TestAStaleFormRevivesNoOrder(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.publish("orders", orderJSON(1, glass.Order{ID: "A", Size: sample.MM(900, 700), Quantity: 12}))
	p.until("it is stored", func(s api.Status) bool { return s.Glass[0].Orders == 1 })
	b := p.browse("/orders?edit=A")
	p.publish("orders", `{"id": "A", "revision": 2, "quantity": 0}`)
	b.see("0 open orders")
	b.tap("#order button")
	b.await(`document.getElementById("refusal").innerText.includes("cancelled")`)
	if record := get[api.Record](p, "order?id=A"); record.State != "cancelled" {
		t.Errorf("%+v", record)
	}
}

func TestARackCorrectionWithItsSidesSwappedAsksFirst(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.expect(true, "now 4", "racks", "set", "600x900", "4", "found")
	b := p.browse("/racks")
	b.fill("#correction", map[string]string{"width": "900", "length": "600", "count": "3", "reason": "counted"})
	b.tap("#correction button")
	b.see("The racks have 600 × 900, and no 900 × 600")
	b.await(`!document.querySelector("#question .main").click()`)
	b.see("✓ The racks now have 3 of 600 × 900.")
	if racks := get[[]api.Rack](p, "racks"); len(racks) != 1 || racks[0].Count != 3 {
		t.Errorf("%+v", racks)
	}
}

func TestAChartThatComesAfterItsProposalIsShown(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.publish("orders", orderJSON(1, glass.Order{ID: "A", Size: sample.MM(1000, 1500), Quantity: 1000}))
	p.until("blanks are made", making)
	p.publish("orders", orderJSON(1, glass.Order{ID: "B", Size: sample.MM(830, 1250), Quantity: 4000}))
	p.until("there is a proposal", func(s api.Status) bool { return s.Glass[0].Proposal != nil })
	b := p.browse("/proposal")
	b.see("Blank sizes (N)")
	// The page is put back as it is before the chart has been drawn, and then the line changes.
	b.await(`(chart => (chart.dataset.once = "", chart.innerHTML = "", true))(document.querySelector("[id^=chart]"))`)
	p.request("POST", "/api/v1/notes", `{"text": "a change"}`)
	b.see("Blank sizes (N)")
}
