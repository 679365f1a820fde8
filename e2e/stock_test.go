package e2e

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"linectl/internal/api"
	"linectl/internal/testkit"
)

// pastOrders returns 30 of 6 m², an hour apart.
func pastOrders() string {
	text := "id,width,length,quantity,arrives,due\n"
	for i := range 30 {
		came := time.Now().Add(time.Duration(i-30) * time.Hour).Truncate(time.Minute)
		text += fmt.Sprintf("P%d,1000,1500,4,%s,%s\n", i, came.Format(time.RFC3339), came.Add(time.Hour).Format(time.RFC3339))
	}
	return text
}

// twoCampaigns has the glass on the ribbon for a minute or two, and back after four hours.
func twoCampaigns() string {
	at := func(minutes time.Duration) string { return time.Now().Add(minutes * time.Minute).Format(time.RFC3339) }
	return fmt.Sprintf("glass,from,until\nclear,%s,%s\nclear,%s,%s\n", at(-60), at(2), at(242), at(300))
}

func stockPlant(t *testing.T) *plant {
	p := newPlant(t)
	p.config["line"], p.config["glass"] = "table_pace = 100", "make_to_stock = true\npack = 2\nspeed = 1500"
	p.startMosquitto("")
	p.start()
	return p
}

func stocked(s api.Status) bool { return s.Glass[0].Stock.Spare >= 40 }

func TestAPlannerSetsUpAStockByCommand(t *testing.T) {
	t.Parallel()
	p := stockPlant(t)
	p.expect(true, "too little history", "demand")
	p.expect(true, "ALARM history", "status")
	p.expect(false, "no column says when each order came", "demand", "import", p.file("undated.csv", "width,length,quantity\n900,900,1\n"))
	for range 2 {
		p.expect(true, "clear: 1,008 m² of panes a week, by 30 orders", "demand", "import", p.file("past.csv", pastOrders()))
	}
	p.expect(true, "the campaigns do not say", "demand")
	p.expect(false, `glass "green" is unknown`, "campaigns", p.file("bad.csv", "glass,from,until\ngreen,2089-01-01,2089-01-02\n"))
	p.expect(true, "on the ribbon", "campaigns", p.file("campaigns.csv", twoCampaigns()))
	plan := get[api.Campaigns](p, "campaigns").Campaigns
	saved, err := p.linectl("campaigns", "--csv")
	testkit.Must(t, err)
	p.expect(true, "on the ribbon", "campaigns", p.file("saved.csv", saved))
	if again := get[api.Campaigns](p, "campaigns").Campaigns; !slices.Equal(again, plan) {
		t.Errorf("the plan %v came back from its file as %v", plan, again)
	}
	p.until("the stock is made", stocked)
	p.expect(true, "2,016 m² of panes a week", "demand", "scale", "200")
	_ = p.daemon.end(syscall.SIGKILL)

	p.start()
	p.expect(true, "scaled it to 200%", "demand")
	p.expect(true, "to spare, enough for", "status")
	p.expect(true, "PACKS", "racks")
	p.expect(true, "accepted", "orders", "set", "S", "3000x2000", "6", "--uncut")
	testkit.Eventually(t, "the sheets are sold", func() bool { return get[api.Record](p, "order?id=S").Cut == 6 })
	p.expect(true, "No campaigns are planned", "campaigns", "--clear")
}

func TestCampaignsComeByMQTTAndARetainedPlanUndoesNoChange(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.publish("campaigns", `{"campaigns": [{"glass": "clear", "from": "2089-01-02", "until": "2089-01-01"}]}`)
	p.hear("campaigns/result", "campaign 1: it must end after it begins")
	p.orderSystem.Publish("linectl/test/campaigns", 1, true, `{"campaigns": [{"glass": "clear", "from": "2089-01-01T06:00", "until": "2089-01-02"}]}`).Wait()
	p.hear("campaigns/result", `{"campaigns":1,"result":"accepted"}`)
	if from, _ := time.Parse(time.RFC3339, string(get[api.Campaigns](p, "campaigns").Campaigns[0].From)); from.UTC().Hour() != 6 {
		t.Errorf("it begins at %v", from)
	}
	if status, body := p.request("POST", "/api/v1/campaigns", `{"campaigns": [{"glass": "clear", "from": "2090-01-05", "until": "2090-01-09"}]}`); status != http.StatusOK {
		t.Fatal(body)
	}
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	p.start()
	p.hear("campaigns/result", "duplicate")
	p.expect(true, "2090-01-05", "campaigns")
	if answers := p.messages("orders/result"); len(answers) > 0 {
		t.Errorf("the order system is told %v", answers)
	}
}

func TestAPlannerSetsUpAStockInTheBrowser(t *testing.T) {
	t.Parallel()
	p := stockPlant(t)
	b := p.browse("/stock")
	b.see("too little history")
	b.shoot("stock-empty")
	b.upload("#past", p.file("past.csv", pastOrders()))
	b.visit("#past button")
	b.see("1,008 m² of panes a week")

	openCampaigns := func() { b.await(`document.querySelector("#campaigns").closest("details").open = true`) }
	b.open("/schedule")
	openCampaigns()
	b.upload("#campaigns-file", p.file("campaigns.csv", twoCampaigns()))
	b.visit("#campaigns-file button")
	before := get[api.Campaigns](p, "campaigns").Campaigns
	openCampaigns()
	b.tap("#campaigns .add")
	b.await(`document.querySelector("#campaigns .rows > :last-child [name=from]").value = "2089-01-01T06:00"`)
	b.await(`document.querySelector("#campaigns .rows > :last-child [name=until]").value = "2089-01-03T06:00"`)
	b.shoot("schedule-campaigns")
	b.visit("#campaigns button.main")
	if after := get[api.Campaigns](p, "campaigns").Campaigns; len(after) != 3 || after[0] != before[0] || !strings.HasPrefix(string(after[2].Until), "2089-01-03T06:00") {
		t.Errorf("%v became %v", before, after)
	}

	p.until("the stock is made", stocked)
	b.open("/stock")
	b.see("to spare, enough for")
	b.fill("#scale-0", map[string]string{"percent": "50"})
	b.visit("#scale-0 button")
	b.see("504.00 m² of panes a week")
	b.shoot("stock")
}
