package e2e

import (
	"database/sql"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"linectl/internal/api"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

// limitFiles limits the size of the daemon's files, which fails its writes as a full disk would.
func (p *plant) limitFiles(bytes uint64) {
	testkit.Must(p, unix.Prlimit(p.daemon.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: bytes, Max: unix.RLIM_INFINITY}, nil))
}

func TestAFullDiskAcknowledgesNothingAndRecovers(t *testing.T) {
	t.Parallel()
	p, book := running(t), sample.Book(40, 1)
	p.publish("orders", orderJSON(1, book[:5]...))
	p.until("blanks are made", making)
	for round, mend := range []func(){
		func() { p.limitFiles(unix.RLIM_INFINITY) },
		func() { _ = p.daemon.end(syscall.SIGKILL); p.start() },
	} {
		p.limitFiles(1)
		p.hear("status", `"code":"store"`)
		answered := len(p.messages("orders/result"))
		for _, order := range book[5+15*round : 20+20*round] {
			p.publish("orders", orderJSON(1, order))
		}
		time.Sleep(1500 * time.Millisecond)
		health, _ := p.request("GET", "/healthz", "")
		if page, _ := p.request("GET", "/", ""); len(p.messages("orders/result")) != answered || health != http.StatusServiceUnavailable || page != http.StatusOK {
			t.Fatalf("with no room: %d results, health %d, page %d", len(p.messages("orders/result"))-answered, health, page)
		}
		mend()
		p.storedOnce(book[:20+20*round])
		p.until("the alarm clears", func(s api.Status) bool { return len(s.Alarms) == 0 })
	}
	p.countedOnce()
}

func TestAQueueThatFillsWhileTheDiskIsFullAsksForASnapshot(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.config["mqtt"] = "queue_limit = 30"
	p.startMosquitto("max_queued_messages 30")
	p.start()
	p.limitFiles(1)
	for _, order := range sample.Book(90, 1) {
		p.publish("orders", orderJSON(1, order))
	}
	p.hear("status", `"code":"store"`)
	p.limitFiles(unix.RLIM_INFINITY)
	p.hear("orders/snapshot/request", "was full")
}

func TestSystemdHearsOfReadinessProgressAndReloads(t *testing.T) {
	t.Parallel()
	p := newPlant(t) // With no broker: readiness and the watchdog must not depend on one.
	socket, err := net.ListenPacket("unixgram", filepath.Join(p.folder, "n"))
	testkit.Must(t, err)
	defer func() { _ = socket.Close() }()
	await := func(state string) {
		t.Helper()
		testkit.Must(t, socket.SetReadDeadline(time.Now().Add(time.Minute)))
		for message := make([]byte, 200); !strings.HasPrefix(string(message), state); {
			_, _, err := socket.ReadFrom(message)
			testkit.Must(t, err)
		}
	}
	p.env = []string{"NOTIFY_SOCKET=" + socket.LocalAddr().String(), "WATCHDOG_USEC=900000"}
	p.launch()
	await("EXTEND_TIMEOUT_USEC=60000000")
	await("READY=1")
	await("WATCHDOG=1")
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	defer func() { _ = taken.Close() }()
	panel := p.panel
	for _, c := range []struct {
		more, panel, said string
		glasses           int
	}{
		{"colour = 1", panel, "glass.colour is unknown", 1},
		{"[[glass]]\nname = 'green'\ncode = 2", taken.Addr().String(), "does not start", 1},
		{"[[glass]]\nname = 'green'\ncode = 2", panel, "", 2},
	} {
		p.config["glass"], p.panel = c.more, c.panel
		p.writeConfig()
		p.panel = panel
		testkit.Must(t, p.daemon.Process.Signal(syscall.SIGHUP))
		await("RELOADING=1")
		await("READY=1")
		await("WATCHDOG=1")
		p.until(c.more, func(s api.Status) bool { return len(s.Glass) == c.glasses && strings.Contains(p.daemon.said(), c.said) })
	}
	testkit.Must(t, p.daemon.Process.Signal(syscall.SIGTERM))
	await("STOPPING=1")
	testkit.Must(t, p.daemon.Wait())
}

func TestTheEmbeddedBrokerIsDownWhileTheDiskIsFullAndComesBack(t *testing.T) {
	t.Parallel()
	p, book := embedded(t), sample.Book(3, 1)
	p.publish("orders", orderJSON(1, book[0]))
	p.storedOnce(book[:1])
	p.limitFiles(1)
	p.orderSystem.Publish("linectl/test/orders", 1, false, orderJSON(1, book[1]))
	p.until("the link is shown down", func(s api.Status) bool { return s.Broker.Link == "down" })
	p.limitFiles(unix.RLIM_INFINITY)
	p.until("it is back", func(s api.Status) bool { return s.Broker.Link == "up" })
	p.connect()
	p.publish("orders", orderJSON(1, book[1:]...))
	p.storedOnce(book)
}

func TestAMessageThatTheEmbeddedBrokerSendsAgainIsAnsweredOnce(t *testing.T) {
	t.Parallel()
	p := embedded(t)
	// The order waits for the database until the broker has sent it again.
	db, err := sql.Open("sqlite", "file:"+filepath.Join(p.folder, "linectl.db")+"?_txlock=immediate&_busy_timeout=5000")
	testkit.Must(t, err)
	defer func() { _ = db.Close() }()
	lock, err := db.Begin()
	testkit.Must(t, err)
	p.publish("orders", orderJSON(1, unplannable(3)...))
	time.Sleep(4 * time.Second)
	testkit.Must(t, lock.Rollback())
	p.publish("orders", orderJSON(1, sample.Book(1, 1)...))
	p.hear("orders/result", "SO-1001")
	if results := p.messages("orders/result"); len(results) != 4 {
		t.Error(results)
	}
}

func TestMessagesAtQoS0ThatAreNotStoredRaiseTheAlarm(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.limitFiles(1)
	p.backlog(0, 3, 0)
	p.hear("status", `"code":"store"`)
	_ = p.mosquitto.end(syscall.SIGKILL)
	time.Sleep(3 * time.Second) // The link sees that the broker is gone before it can store them.
	p.limitFiles(unix.RLIM_INFINITY)
	p.until("the loss is noticed", func(s api.Status) bool { return alarmed(s, "orders-lost") })
}
