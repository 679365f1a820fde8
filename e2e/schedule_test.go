package e2e

import (
	"fmt"
	"strings"
	"syscall"
	"testing"

	"linectl/internal/api"
	"linectl/internal/testkit"
)

func TestAFinishReachesTheOrderSystemThroughACrash(t *testing.T) {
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
	p.expect(true, "on the ribbon until 2089-01-01 14:00", "status")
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
