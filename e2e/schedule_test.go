package e2e

import (
	"fmt"
	"strings"
	"syscall"
	"testing"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/testkit"
)

func TestAFinishReachesTheOrderSystemThroughACrash(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.config["line"] = "table_pace = 100\nrack_capacity = 200"
	p.launch() // There is no broker yet.
	testkit.Eventually(t, "it runs", func() bool { return strings.Contains(p.daemon.said(), "msg=running") })
	p.expect(true, "accepted", "orders", "set", "A", "1000x1500", "2", "--due", "2020-01-01")
	p.expect(true, "accepted", "orders", "set", "B", "1000x1500", "200", "--due", "2090-01-01")
	testkit.Eventually(t, "a sheet is ready", func() bool {
		queue := get[api.Table](p, "tables/1").Queue
		return len(queue) > 0 && queue[0].Ready > 0 && queue[0].Panes[0].Order == "A"
	})
	p.expect(true, "LATE (tables)", "orders")
	p.expect(true, "Give --confirm to rush B", "orders", "rush", "B")
	p.expect(false, "must lie ahead", "campaign", "--until", "2020-01-01")
	p.expect(true, "is set", "campaign", "--until", "2089-01-01T14:00", "--returns", "2089-02-01")
	p.expect(true, "on the ribbon until Sat 2089-01-01 14:00", "status")
	table := get[api.Table](p, "tables/1")
	p.request("POST", "/api/v1/tables/1", fmt.Sprintf(`{"version": %d, "action": "start", "pattern": %q}`, table.Version, table.Queue[0].ID))
	p.request("POST", "/api/v1/tables/1", fmt.Sprintf(`{"version": %d, "action": "done"}`, table.Version+1))
	p.expect(true, "B is rushed", "orders", "rush", "B", "--confirm")
	_ = p.daemon.end(syscall.SIGKILL)

	p.startMosquitto("")
	p.start()
	testkit.Eventually(t, "the finish is told", func() bool {
		return strings.Contains(strings.Join(p.messages("orders/progress"), ""), `"id":"A","revision":0,"event":"finished"`)
	})
	p.hear("plan", `"finishes":[{"id":"B","expected":"`)
	p.expect(true, "rushed", "orders")
}

func TestAPlannerReportsAnOutageAndParksAnOrderByCommand(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.config["line"] = "table_pace = 100"
	p.startMosquitto("")
	p.start()
	p.expect(true, "accepted", "orders", "set", "A", "1000x1500", "20", "--due", "2090-01-01")
	p.expect(true, "until Sat 2089-01-01 14:00", "outage", "1", "--until", "2089-01-01T14:00")
	p.expect(true, "Table 1 is down", "status")
	p.expect(false, `table "9" is unknown`, "outage", "9")
	p.expect(true, "called off", "outage", "1", "--end")
	p.expect(true, "No table is down", "outage")
	p.expect(true, "A is parked", "orders", "park", "A")
	p.expect(true, "a planner has parked it", "orders", "show", "A")
	p.expect(true, "planned again", "orders", "park", "A", "--undo")
	p.expect(true, "does not wait", "orders", "end-wait", "A")
}

func TestACutterLeavesAndIsToldToMoveAParkedOrder(t *testing.T) {
	t.Parallel()
	b := atTable(t, glass.Order{ID: "A"})
	b.tap("#sheet-done")
	b.see("Sheet 2 of 3")
	b.visit("#more")
	b.visit("#away")
	b.see("its work has gone to the others")
	b.shoot("table-away")
	b.tap("#back")
	b.see("I am away")

	b.open("/order?id=A")
	b.tap("#park")
	b.see("Plan it again")
	b.shoot("order-parked")
	b.open("/schedule")
	b.await(`document.querySelector("#outage").closest("details").open = true`)
	b.tap("#outage button")
	b.see("until further notice")
	b.shoot("schedule-outage")
	b.open("/table/1")
	b.see("Parked, so move its panes aside: A")
	b.see("This table is down")
	b.shoot("table-parked")
}
