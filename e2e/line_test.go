package e2e

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/report"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/planner"
)

func making(s api.Status) bool {
	return slices.ContainsFunc(s.Glass[0].Blanks, func(b api.Blank) bool { return b.Made > 0 })
}

func TestOrdersAndBlanksSurviveKill9(t *testing.T) {
	t.Parallel()
	p, book := running(t), sample.Book(33, 5)
	p.publish("orders", orderJSON(1, book[:20]...))
	best, err := planner.Select(t.Context(), planner.Problem{
		Orders: book[:20], Blanks: 3, Line: planner.Line{Min: sample.MM(1800, 1200), Max: sample.MM(3210, 3210)},
	}, planner.Options{})
	testkit.Must(t, err)
	testkit.Eventually(t, "the PLC has the optimal sizes", func() bool { return slices.Equal(p.registerSizes(), best.Sizes) })
	if plan := get[report.PlanJSON](p, "plan?glass=clear"); plan.Status != "optimal" || plan.WasteArea.String() != best.Objective.Decimal(glass.MM) {
		t.Errorf("the plan is %s, and wastes %s", plan.Status, plan.WasteArea)
	}
	p.until("blanks are made", making)
	p.hear("plan", `"to_make"`)

	_ = p.daemon.end(syscall.SIGKILL)
	p.hear("status", `"offline"`)
	for _, order := range book[15:] {
		p.publish("orders", orderJSON(1, order))
	}
	p.start()
	p.storedOnce(book)
	proposal := p.until("other sizes are proposed", func(s api.Status) bool { return s.Glass[0].Proposal != nil }).Glass[0].Proposal
	testkit.Eventually(t, "the PLC still has the old sizes", func() bool { return slices.Equal(p.registerSizes(), best.Sizes) })
	p.expect(true, fmt.Sprint("linectl approve ", proposal.ID), "status")
	p.expect(true, "is adopted", "approve")
	testkit.Eventually(t, "the PLC has the new sizes", func() bool { return slices.Contains(p.registerSizes(), p.size(proposal.Blanks[0])) })
	p.countedOnce()

	p.expect(false, "in use by another linectl", "run")
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	p.hear("status", `"offline"`)
}

func TestAHundredKillsLoseAndDoubleNothing(t *testing.T) {
	t.Parallel()
	kills := 100
	if testing.Short() {
		kills = 10
	}
	p, book := running(t), sample.Book(5*kills, 6)
	p.publish("orders", orderJSON(1, book[:9]...))
	p.until("blanks are made", making)
	random := rand.New(rand.NewPCG(1, 2))
	for i, orders := range slices.Collect(slices.Chunk(book, 5)) {
		var sending sync.WaitGroup
		sending.Go(func() {
			for _, order := range orders {
				p.publish("orders", orderJSON(1, order))
				time.Sleep(40 * time.Millisecond)
			}
		})
		time.Sleep(time.Duration(random.IntN(450)) * time.Millisecond)
		if i%10 == 9 { // Sizes change in the midst of it, too.
			_, _ = p.linectl("approve")
		}
		_ = p.daemon.end(syscall.SIGKILL)
		p.launch()
		sending.Wait()
	}
	p.storedOnce(book)
	p.countedOnce()
}

func TestABadMessageIsAnsweredAndBlocksNothing(t *testing.T) {
	t.Parallel()
	p := running(t)
	for payload, reason := range map[string]string{
		`{"id": "a", `:                           "not JSON",
		`{"id": "a", "quantity": 5}`:             "width: it is missing",
		"\xff\xfe":                               "not UTF-8",
		strings.Repeat(" x", api.MaxMessage/2+9): "larger than the limit",
	} {
		p.publish("orders", payload)
		p.hear("orders/result", reason)
	}
	for range 30 { // More than Mosquitto keeps in flight.
		p.publish("orders", "[]")
	}
	p.publish("orders", orderJSON(1, sample.Book(1, 1)...))
	p.hear("orders/result", `"accepted"`)
	p.expect(true, "the array holds no order", "history")
}

func TestALostSessionAsksForASnapshot(t *testing.T) {
	t.Parallel()
	p, book := running(t), sample.Book(5, 1)
	p.publish("orders", orderJSON(1, book[:3]...))
	p.storedOnce(book[:3])
	_ = p.mosquitto.end(syscall.SIGKILL)
	p.until("the broker is missed", func(s api.Status) bool { return alarmed(s, "broker-link") })
	p.startMosquitto("")
	p.hear("orders/snapshot/request", "lost linectl's session")
	p.until("we have subscribed again", func(s api.Status) bool { return alarmed(s, "orders-lost") && s.Broker.Link == "up" })
	p.publish("orders/snapshot", `{"sequence": 1, "orders": []}`)
	p.hear("orders/result", "confirm")
	p.publish("orders/snapshot", `{"sequence": 1, "orders": `+orderJSON(1, book...)+`}`)
	p.hear("orders/result", `{"snapshot":1,"result":"accepted"}`)
	p.storedOnce(book)
	p.until("the alarm clears", func(s api.Status) bool { return len(s.Alarms) == 0 })
}

func TestAFullQueueAtTheBrokerAsksForASnapshot(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.config["mqtt"] = "queue_limit = 50"
	p.startMosquitto("max_queued_messages 50")
	p.start()
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	for _, order := range sample.Book(90, 1) {
		p.publish("orders", orderJSON(1, order))
	}
	p.start()
	p.hear("orders/snapshot/request", "was full")
}

func TestTheEmbeddedBrokerKeepsOrdersThroughAKill(t *testing.T) {
	t.Parallel()
	p, book := newPlant(t), sample.Book(6, 1)
	p.config["mqtt"] = "embedded = true"
	for i := range 2 {
		p.start()
		p.connect()
		p.publish("orders", orderJSON(1, book[3*i:][:3]...))
		_ = p.daemon.end(syscall.SIGKILL)
	}
	p.start()
	p.storedOnce(book)
}

func TestBackupWhileRunningAndRestore(t *testing.T) {
	t.Parallel()
	p, book, elsewhere := newPlant(t), sample.Book(4, 1), filepath.Join(t.TempDir(), "line.db")
	testkit.Must(t, os.Symlink(elsewhere, filepath.Join(p.folder, "linectl.db")))
	p.startMosquitto("")
	p.start()
	p.publish("orders", orderJSON(1, book...))
	p.until("blanks are made", making)
	backup := filepath.Join(p.folder, "backup.db")
	p.expect(true, "backed up", "backup", backup)
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	p.file("linectl.db", strings.Repeat("damage ", 999))
	p.expect(false, "linectl restore", "run")
	p.expect(true, "is restored", "restore", backup)
	if target, err := os.Readlink(filepath.Join(p.folder, "linectl.db")); target != elsewhere {
		t.Errorf("the link to the database is gone: %v", err)
	}
	p.start()
	p.hear("orders/snapshot/request", "backup")
	p.storedOnce(book)
	p.countedOnce()
}

func TestTheDemoRunsAWholeLine(t *testing.T) {
	t.Parallel()
	p := &plant{TB: t}
	demo := spawn(t, nil, "linectl", "demo", "--listen", "127.0.0.1:0")
	testkit.Eventually(t, "the demo's orders come", func() bool { return strings.Contains(demo.said(), "is new") })
	p.panel = regexp.MustCompile(`http://(\S+)`).FindStringSubmatch(demo.said())[1]
	p.until("blanks are made", making)
	testkit.Eventually(t, "the robot cuts", func() bool { return get[api.Table](p, "tables/2").Version > 3 })
	if s := get[api.Status](p, "status"); len(s.Glass) != 3 || len(s.Glass[0].Finishes) == 0 || s.Glass[0].Stock.Target == 0 || s.Floor.Racked > s.Floor.RackCapacity {
		t.Errorf("%+v", s)
	}
	for _, route := range []string{"/", "/schedule", "/stock", "/proposal", "/sheets?glass=clear-4", "/healthz", "/metrics", "/api/v1/plan?glass=clear-4"} {
		if status, body := p.request("GET", route, ""); status != http.StatusOK {
			t.Errorf("%s: %d %s", route, status, body)
		}
	}
	testkit.Must(t, demo.end(syscall.SIGINT))
}
