package e2e

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"

	paho "github.com/eclipse/paho.mqtt.golang"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func (p *plant) openIDs() (ids []string) {
	for _, order := range get[[]api.Order](p, "orders") {
		ids = append(ids, order.ID)
	}
	return ids
}

func (p *plant) awaitOrder(id string) {
	p.Helper()
	testkit.Eventually(p, id+" is stored", func() bool { return slices.Contains(p.openIDs(), id) })
}

// burst publishes each order by itself, and waits only at the end.
func (p *plant) burst(orders []glass.Order) {
	var tokens []paho.Token
	for _, order := range orders {
		tokens = append(tokens, p.orderSystem.Publish("linectl/test/orders", 1, false, orderJSON(1, order)))
	}
	for _, token := range tokens {
		token.Wait()
	}
}

// unplannable returns orders that no blank holds, which cost the searches nothing.
func unplannable(count int) []glass.Order {
	orders := make([]glass.Order, count)
	for i := range orders {
		orders[i] = glass.Order{ID: fmt.Sprint("wide-", i), Size: sample.MM(3300, 800), Quantity: 1}
	}
	return orders
}

func TestAReplayedMessageIsNoNews(t *testing.T) {
	t.Parallel()
	p, book := running(t), sample.Book(4, 1)
	p.orderSystem.Publish("linectl/test/orders/snapshot", 1, true, `{"sequence": 9, "orders": [{"id": "bad"}]}`).Wait()
	p.orderSystem.Publish("linectl/test/orders", 1, true, orderJSON(1, book[0])).Wait()
	p.publish("orders/snapshot", `{"sequence": 1, "confirm": true, "orders": `+orderJSON(1, book[1])+`}`)
	p.hear("orders/result", `{"snapshot":1,"result":"accepted"}`)
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	p.start()
	p.publish("orders", orderJSON(1, book[2]))
	p.awaitOrder(book[2].ID)
	if open := p.openIDs(); len(open) != 2 || slices.Contains(open, book[0].ID) {
		t.Errorf("%v are open", open)
	}
}

func TestABurstIsStoredWholeOrRaisesTheAlarm(t *testing.T) {
	t.Parallel()
	for _, window := range []int{1, 20} {
		p := newPlant(t)
		p.config["mqtt"] = "queue_limit = 100"
		p.startMosquitto(fmt.Sprintf("max_queued_messages 100\nmax_inflight_messages %d", window))
		p.start()
		orders := unplannable(700)
		// A stream that linectl keeps up with is no backlog, however long.
		for i, order := range orders[:130] {
			p.publish("orders", orderJSON(1, order))
			testkit.Eventually(t, "it is answered", func() bool { return len(p.messages("orders/result")) > i })
		}
		if alarmed(get[api.Status](p, "status"), "orders-lost") {
			t.Fatalf("window %d: a false alarm", window)
		}
		testkit.Must(t, p.daemon.Process.Signal(syscall.SIGSTOP)) // It stays connected.
		p.burst(orders[130:])
		testkit.Must(t, p.daemon.Process.Signal(syscall.SIGCONT))
		p.until("the loss is noticed", func(s api.Status) bool { return alarmed(s, "orders-lost") })
	}
}

func TestThePlanShrinksToWhatTheBrokerTakes(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.startMosquitto("max_packet_size 20000")
	p.start()
	for orders := range slices.Chunk(unplannable(900), 60) {
		p.publish("orders", orderJSON(1, orders...))
	}
	p.hear("plan", `"more_unplaced"`)
	p.publish("orders", orderJSON(1, sample.Book(1, 1)...))
	p.awaitOrder("SO-1001")
	if s := p.until("all are stored", func(s api.Status) bool { return s.Glass[0].Orders == 901 }); alarmed(s, "broker-id") || alarmed(s, "orders-lost") {
		t.Errorf("%v", s.Alarms)
	}
}

func TestAccessRulesThatDeliverNothingAreNoticed(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.config["mqtt"] = "username = 'line'"
	p.startMosquitto("acl_file " + p.file("acl", "topic linectl/#\n")) // For those with no name.
	p.writeConfig()
	p.expect(false, "delivers nothing", "check", "--probe")
	p.start()
	p.until("the daemon notices", func(s api.Status) bool { return alarmed(s, "broker-access") })
}

func TestABrokerWithoutRetainedMessagesIsNoticedAndOrdersArrive(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.startMosquitto("retain_available false")
	p.writeConfig()
	p.expect(false, "keeps no retained messages", "check", "--probe")
	p.start()
	p.publish("orders", orderJSON(1, sample.Book(1, 1)...))
	p.hear("orders/result", "accepted")
	p.until("the daemon notices", func(s api.Status) bool { return alarmed(s, "broker-retain") })
}

func TestASecondClientWithOurIDIsNoticed(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.startMosquitto("")
	p.writeConfig()
	other := paho.NewClient(paho.NewClientOptions().AddBroker("tcp://" + p.broker).SetClientID("linectl-test").SetCleanSession(false))
	other.Connect().Wait()
	p.expect(false, "another client uses the id linectl-test", "check", "--probe")
	p.launch()
	p.until("the daemon notices", func(s api.Status) bool { return alarmed(s, "broker-id") && alarmed(s, "orders-lost") })
	other.Disconnect(0)
	p.hear("status", "broker-id")
	p.expect(false, "another program uses the same client id", "check", "--probe")
}

func TestTheProbeLeavesTheSessionAsItWas(t *testing.T) {
	t.Parallel()
	p, book := running(t), sample.Book(2, 1)
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	p.publish("orders", orderJSON(1, book...))
	p.expect(true, "Broker  ok", "check", "--probe")
	p.start()
	p.storedOnce(book)
	p.expect(true, "Broker  ok", "check", "--probe")
	if s := get[api.Status](p, "status"); len(s.Alarms) > 0 {
		t.Error(s.Alarms)
	}
}

func TestADryRunBesideTheLiveLineTakesAndSaysNothing(t *testing.T) {
	t.Parallel()
	p, book := running(t), sample.Book(6, 1)
	p.hear("status", "online")
	dry := &plant{TB: t, folder: t.TempDir(), panel: testkit.FreeAddress(t), broker: p.broker, plcAddress: p.plcAddress, config: map[string]string{"plc": "dry_run = true"}}
	dry.start()
	p.burst(book)
	p.storedOnce(book)
	dry.storedOnce(book)
	testkit.Eventually(t, "its recipes can be read", func() bool {
		out, _ := dry.linectl("history", "recipes")
		return strings.Contains(out, "dry run, so not sent")
	})
	testkit.Must(t, dry.daemon.end(syscall.SIGTERM))
	p.publish("orders", orderJSON(2, book[0]))
	p.hear("orders/result", `"revision":2`)
	if said := strings.Join(p.messages("status"), ""); len(p.messages("orders/result")) != len(book)+1 || strings.Contains(said, "dry-run") || strings.Contains(said, "offline") {
		t.Errorf("%d results, and the status was %s", len(p.messages("orders/result")), said)
	}
}

func TestWhatTheLiveSessionKeptDuringADryRunIsNotCut(t *testing.T) {
	t.Parallel()
	p, book := running(t), sample.Book(3, 1)
	restart := func(plc string) {
		testkit.Must(t, p.daemon.end(syscall.SIGTERM))
		p.config["plc"] = plc
		p.start()
	}
	restart("dry_run = true")
	p.publish("orders", orderJSON(1, book[:2]...))
	p.hear("orders/result", "accepted")
	restart("")
	p.hear("orders/snapshot/request", "The dry run is over")
	p.publish("orders", orderJSON(1, book[1:]...))
	p.awaitOrder(book[2].ID)
	if open := p.openIDs(); len(open) != 2 || slices.Contains(open, book[0].ID) {
		t.Errorf("%v are open", open)
	}
}

func embedded(t *testing.T) *plant {
	p := newPlant(t)
	p.config["mqtt"] = "embedded = true"
	p.start()
	p.connect()
	return p
}

func TestTheEmbeddedBrokerKeepsSnapshotsAndOrdersInTheirOrder(t *testing.T) {
	t.Parallel()
	p := embedded(t)
	const snapshots = 12
	for i := range snapshots {
		p.orderSystem.Publish("linectl/test/orders/snapshot", 1, false, fmt.Sprintf(`{"sequence": %d, "confirm": true, "orders": %s}`, i+1, orderJSON(1, unplannable(20)...)))
	}
	p.publish("orders", orderJSON(1, sample.Book(1, 1)...))
	testkit.Eventually(t, "all are answered", func() bool { return len(p.messages("orders/result")) >= 21*snapshots+1 })
	if open := p.openIDs(); !slices.Contains(open, "SO-1001") {
		t.Errorf("the later order is cancelled: %v", open)
	}
}

func TestTheEmbeddedBrokerSpeaksTLS(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	cert, _ := p.certificate()
	p.config["mqtt.url"], p.config["mqtt"] = "tls://"+p.broker, "embedded = true\ncert_file = 'cert.pem'\nkey_file = 'key.pem'"
	p.start()
	p.expect(true, "Broker  ok", "check", "--probe")
	pem, err := os.ReadFile(cert)
	testkit.Must(t, err)
	trust := &tls.Config{RootCAs: x509.NewCertPool()}
	trust.RootCAs.AppendCertsFromPEM(pem)
	p.orderSystem = paho.NewClient(paho.NewClientOptions().AddBroker("tls://" + p.broker).SetTLSConfig(trust).SetClientID("orders"))
	connect := p.orderSystem.Connect()
	connect.Wait()
	testkit.Must(t, connect.Error())
	defer p.orderSystem.Disconnect(0)
	p.publish("orders", orderJSON(1, sample.Book(1, 1)...))
	p.awaitOrder("SO-1001")
}
