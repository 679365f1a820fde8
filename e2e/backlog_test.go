package e2e

import (
	"fmt"
	"io"
	"maps"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func cancellation(number, padding int) string {
	return fmt.Sprintf(`{"id": "OLD-%d", "quantity": 0, "remark": %q}`, number, strings.Repeat("x", padding))
}

// backlog publishes some messages that leave no open order, and waits only at the end.
func (p *plant) backlog(qos byte, count, padding int) {
	var last paho.Token
	for i := range count {
		last = p.orderSystem.Publish("linectl/test/orders", qos, false, cancellation(i, padding))
	}
	last.Wait()
}

func TestABacklogThatComesAllAtOnceDrains(t *testing.T) {
	t.Parallel()
	for name, size := range map[string]struct{ count, padding int }{"many": {20_000, 0}, "more than the inbox holds": {50, 1 << 20}} {
		t.Run(name, func(t *testing.T) {
			p := newPlant(t)
			p.config["mqtt"] = "queue_limit = 100000"
			p.startMosquitto("max_queued_messages 100000\nmax_inflight_messages 0")
			p.start()
			testkit.Must(t, p.daemon.end(syscall.SIGTERM))
			p.backlog(1, size.count, size.padding)
			p.publish("orders", orderJSON(1, sample.Book(1, 1)...))
			p.launch()
			for answered := 0; answered <= size.count; answered = len(p.messages("orders/result")) {
				testkit.Eventually(t, "more are answered", func() bool { return len(p.messages("orders/result")) > answered })
			}
			p.awaitOrder("SO-1001")
			if alarms := get[api.Status](p, "status").Alarms; len(alarms) > 0 {
				t.Error(alarms)
			}
		})
	}
}

// slowLine passes on what the broker sends in small parts, and returns its address.
func (p *plant) slowLine(bytesASecond int64) string {
	const partsASecond = 10
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(p, err)
	p.Cleanup(func() { _ = listener.Close() })
	pass := func(client net.Conn) {
		defer func() { _ = client.Close() }()
		broker, err := net.Dial("tcp", p.broker)
		if err != nil {
			return
		}
		go func() { _, _ = io.Copy(broker, client); _ = broker.Close() }()
		for part := make([]byte, bytesASecond/partsASecond); err == nil; {
			var n int
			n, err = broker.Read(part)
			_, _ = client.Write(part[:n]) // If it has gone, the broker is closed.
			time.Sleep(time.Second * time.Duration(n) / time.Duration(bytesASecond))
		}
	}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go pass(client)
		}
	}()
	return listener.Addr().String()
}

func TestOneMessageMayTakeLongerThanTheKeepAlive(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.startMosquitto("")
	p.config["mqtt.url"] = "tcp://" + p.slowLine(10_000)
	p.start()
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	p.backlog(1, 1, 220_000)
	p.launch()
	p.hear("orders/result", "OLD-0")
	if strings.Contains(p.daemon.said(), "No link to the broker") {
		t.Error("the link was lost")
	}
}

func TestAnOversizedMessageIsRefusedOnce(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.backlog(1, 1, 20<<20)
	p.publish("orders", orderJSON(1, glass.Order{ID: "BAD", Glass: strings.Repeat("x", 100_000), Size: sample.MM(900, 700), Quantity: 1}))
	p.publish("orders", orderJSON(1, sample.Book(1, 1)...))
	p.hear("orders/result", "SO-1001")
	if results := p.messages("orders/result"); len(results) != 3 || !strings.Contains(results[0], "larger than the limit of 4 MB") || len(results[1]) > 1000 {
		t.Errorf("%.1000s", results)
	}
}

func TestNoSecondConnectionWipesASessionThatGoesByTheUser(t *testing.T) {
	t.Parallel()
	p, book := newPlant(t), sample.Book(3, 1)
	p.config["mqtt"] = "username = 'line'"
	// Only the second listener has the setting, since the order system has no name.
	shared := testkit.FreeAddress(t)
	_, port, _ := net.SplitHostPort(shared)
	p.config["mqtt.url"] = "tcp://" + shared
	p.startMosquitto(fmt.Sprintf("listener %s 127.0.0.1\nallow_anonymous true\nuse_username_as_clientid true", port))
	p.start()
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	p.burst(book)
	p.expect(true, "same client id", "check", "--probe")
	dry := &plant{TB: t, folder: t.TempDir(), panel: testkit.FreeAddress(t), plcAddress: p.plcAddress, config: maps.Clone(p.config)}
	dry.config["plc"] = "dry_run = true"
	dry.launch()
	dry.until("the dry run gives up", func(s api.Status) bool { return strings.Contains(s.Broker.Fault, "a user of its own") })
	p.start()
	p.storedOnce(book)
	if s := get[api.Status](p, "status"); alarmed(s, "orders-lost") {
		t.Error(s.Alarms)
	}
}

func TestTheEmbeddedBrokerRecoversFromALostQueue(t *testing.T) {
	t.Parallel()
	p, book := embedded(t), sample.Book(1, 1)
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	files, _ := filepath.Glob(filepath.Join(p.folder, "linectl.db.broker/jetstream/*/streams/*/obs/*/meta.inf"))
	for _, file := range files {
		testkit.Must(t, os.Truncate(file, 0))
	}
	p.start()
	p.until("the loss is noticed", func(s api.Status) bool { return alarmed(s, "orders-lost") })
	p.connect()
	testkit.Eventually(t, "orders arrive again", func() bool {
		p.publish("orders", orderJSON(1, book...))
		time.Sleep(time.Second)
		return len(p.openIDs()) == 1
	})
}
