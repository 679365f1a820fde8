// Package e2e tests the real binary against real Mosquitto, a real browser and the
// simulated PLC, all on loopback.
package e2e

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"log"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	paho "github.com/eclipse/paho.mqtt.golang"

	"linectl/floatline"
	"linectl/floatline/plcsim"
	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/daemon"
	"linectl/internal/report"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/store"
)

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "linectl-e2e-")
	if err != nil {
		log.Fatal(err)
	}
	if out, err := exec.Command("go", "build", "-o", folder, "linectl/cmd/linectl").CombinedOutput(); err != nil {
		log.Fatalf("%v\n%s", err, out)
	}
	if err := os.Setenv("PATH", folder+":"+os.Getenv("PATH")); err != nil {
		log.Fatal(err)
	}
	m.Run()
	_ = os.RemoveAll(folder)
}

// dependOnSources lists the module's folders. go test does not see what TestMain builds, and would reuse
// a result after the daemon has changed. It does see what a test lists.
func dependOnSources(t testing.TB) {
	testkit.Must(t, filepath.WalkDir("..", func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && entry.Name() == ".git" {
			return fs.SkipDir
		}
		return err
	}))
}

// process is a child that ends with its test.
type process struct {
	*exec.Cmd
	lock   sync.Mutex
	output bytes.Buffer
}

func (p *process) Write(text []byte) (int, error) {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.output.Write(text)
}

func (p *process) said() string {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.output.String()
}

func (p *process) end(signal syscall.Signal) error {
	_ = p.Process.Signal(signal)
	return p.Wait()
}

func spawn(t testing.TB, env []string, name string, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.Command(name, args...)}
	p.Stdout, p.Stderr, p.Env = p, p, append(os.Environ(), env...)
	testkit.Must(t, p.Start())
	t.Cleanup(func() {
		_ = p.end(syscall.SIGKILL)
		if _, stack, panicked := strings.Cut(p.said(), daemon.PanicMessage); panicked {
			t.Errorf("%s %s%.5000s", name, daemon.PanicMessage, stack)
		}
		if t.Failed() {
			said := p.said()
			t.Logf("%s said:\n%s", name, said[max(len(said)-3000, 0):])
		}
	})
	return p
}

// plant is a line's surroundings, and the daemon in them.
type plant struct {
	testing.TB
	folder, panel, broker string
	plc                   *plcsim.PLC
	stopScanning          func()
	plcAddress            string
	config                map[string]string // more lines for each table
	env                   []string
	strict                bool // a request that a browser is refused fails the test
	daemon, mosquitto     *process
	orderSystem           paho.Client
	lock                  sync.Mutex
	heard                 map[string][]string // by topic
}

// newPlant has a PLC that cuts some ten blanks a second, and no broker yet.
func newPlant(t testing.TB) *plant {
	t.Helper()
	dependOnSources(t)
	p := &plant{TB: t, folder: t.TempDir(), panel: testkit.FreeAddress(t), broker: testkit.FreeAddress(t), config: map[string]string{}, heard: map[string][]string{}}
	p.plc = plcsim.New(plcsim.Config{Min: sample.MM(1800, 1200), Max: sample.MM(3210, 3210), Speed: 1_500_000 * glass.Millimetre, Glass: 1})
	address, stop, err := p.plc.Listen("127.0.0.1:0")
	testkit.Must(t, err)
	p.plcAddress = address
	t.Cleanup(stop)
	ctx, cancel := context.WithCancel(t.Context())
	p.stopScanning = cancel
	go p.plc.Run(ctx)
	return p
}

// running is a plant with Mosquitto, and a daemon that has subscribed.
func running(t testing.TB) *plant {
	t.Helper()
	p := newPlant(t)
	p.startMosquitto("")
	p.start()
	return p
}

func (p *plant) file(name, content string) string {
	path := filepath.Join(p.folder, name)
	testkit.Must(p, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func (p *plant) startMosquitto(more string) {
	host, port, _ := net.SplitHostPort(p.broker)
	// As root, Mosquitto would become a user who cannot read the test's files.
	conf := p.file("mosquitto.conf", fmt.Sprintf("per_listener_settings true\nuser root\nlistener %s %s\nallow_anonymous true\n%s\n", port, host, more))
	p.mosquitto = spawn(p, nil, testkit.Tool(p, "mosquitto"), "-c", conf)
	p.connect()
}

// connect plays the order system, and listens to all that the daemon publishes.
func (p *plant) connect() {
	client := paho.NewClient(paho.NewClientOptions().AddBroker("tcp://" + p.broker).SetAutoReconnect(false))
	testkit.Eventually(p, "the broker answers", func() bool { token := client.Connect(); return token.Wait() && token.Error() == nil })
	p.Cleanup(func() { client.Disconnect(0) })
	topics := map[string]byte{}
	for _, topic := range []string{"status", "plan", "orders/result", "orders/progress", "orders/snapshot/request", "campaigns/result", "orders/promise/result"} {
		topics["linectl/test/"+topic] = 1
	}
	client.SubscribeMultiple(topics, func(_ paho.Client, m paho.Message) {
		p.lock.Lock()
		defer p.lock.Unlock()
		topic := strings.TrimPrefix(m.Topic(), "linectl/test/")
		p.heard[topic] = append(p.heard[topic], string(m.Payload()))
	}).Wait()
	p.orderSystem = client
}

func (p *plant) messages(topic string) []string {
	p.lock.Lock()
	defer p.lock.Unlock()
	return slices.Clone(p.heard[topic])
}

// hear waits for the latest message on a topic to hold some text.
func (p *plant) hear(topic, text string) {
	p.Helper()
	testkit.Eventually(p, topic+" says "+text, func() bool {
		messages := p.messages(topic)
		return len(messages) > 0 && strings.Contains(messages[len(messages)-1], text)
	})
}

func (p *plant) publish(topic, payload string) {
	token := p.orderSystem.Publish("linectl/test/"+topic, 1, false, payload)
	token.Wait()
	if token.Error() != nil {
		p.Error(token.Error())
	}
}

func orderJSON(revision int64, orders ...glass.Order) string {
	var list []api.Order
	for _, order := range orders {
		list = append(list, api.OrderOf(store.Order{Order: order, Revision: revision}, glass.MM))
	}
	text, _ := json.Marshal(list)
	return string(text)
}

func (p *plant) writeConfig() string {
	c := p.config
	return p.file("linectl.toml", fmt.Sprintf(`
[line]
name = "test"
blanks = 3
width = [1800, 3210]
length = [1200, 3210]
%s
[[glass]]
name = "clear"
code = 1
min_break = %s
%s
[mqtt]
url = %q
%s
[plc]
url = %q
%s
[planning]
%s
[panel]
listen = %q
%s
[files]
%s
`, c["line"], cmp.Or(c["min_break"], "0"), c["glass"], cmp.Or(c["mqtt.url"], "tcp://"+p.broker), c["mqtt"], cmp.Or(c["plc.url"], "tcp://"+p.plcAddress), cmp.Or(c["plc"], `poll = "30ms"`),
		c["planning"], p.panel, c["panel"], c["files"]))
}

func (p *plant) launch() { p.daemon = spawn(p, p.env, "linectl", "run", "--config", p.writeConfig()) }

func (p *plant) start() {
	p.Helper()
	p.launch()
	p.until("the broker link is up", func(s api.Status) bool { return s.Broker.Link == "up" })
}

// linectl runs a command against this plant.
func (p *plant) linectl(args ...string) (string, error) {
	out, err := exec.Command("linectl", append(args, "--config", filepath.Join(p.folder, "linectl.toml"))...).CombinedOutput()
	return string(out), err
}

// expect runs a command, which must succeed or fail as told, and say some text.
func (p *plant) expect(succeeds bool, text string, args ...string) {
	p.Helper()
	if out, err := p.linectl(args...); (err == nil) != succeeds || !strings.Contains(out, text) {
		p.Fatalf("linectl %s: %v, want %q in:\n%s", args, err, text, out)
	}
}

// request returns the status and the body of an answer; 0 if there is none.
func (p *plant) request(method, route, body string, edits ...func(*http.Request)) (int, string) {
	request, err := http.NewRequestWithContext(context.Background(), method, "http://"+p.panel+route, strings.NewReader(body))
	testkit.Must(p, err)
	for _, edit := range edits {
		edit(request)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, ""
	}
	defer func() { _ = response.Body.Close() }()
	text, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(text)
}

// get returns the zero value while the daemon does not answer.
func get[T any](p *plant, route string) (value T) {
	if status, body := p.request("GET", "/api/v1/"+route, ""); status == http.StatusOK {
		testkit.Must(p, json.Unmarshal([]byte(body), &value))
	}
	return value
}

func (p *plant) until(what string, holds func(api.Status) bool) (last api.Status) {
	p.Helper()
	testkit.Eventually(p, what, func() bool { last = get[api.Status](p, "status"); return last.Glass != nil && holds(last) })
	return last
}

func alarmed(s api.Status, code string) bool {
	return slices.ContainsFunc(s.Alarms, func(a api.Alarm) bool { return a.Code == code })
}

// registerSizes reads the sizes in force over Modbus, at the documented addresses.
func (p *plant) registerSizes() (sizes []glass.Size) {
	link := &floatline.Connection{Address: floatline.Address{URL: "tcp://" + p.plcAddress, Unit: 1}}
	defer link.Close()
	recipe, err := link.Read(10, 101)
	testkit.Must(p, err)
	if cutting, err := link.Read(205, 1); err != nil || cutting[0] != recipe[1] {
		return nil
	}
	for slot := range slices.Chunk(recipe[4:100], 8) {
		if slot[0] != 0 {
			sizes = append(sizes, glass.Size{Width: glass.Length(slot[3]) * glass.Millimetre / 10, Length: glass.Length(slot[5]) * glass.Millimetre / 10})
		}
	}
	return slices.SortedFunc(slices.Values(sizes), glass.Size.Compare)
}

func (p *plant) size(s report.SizeJSON) glass.Size {
	size, err := glass.ParseSize(fmt.Sprint(s.Width, "x", s.Length), glass.MM)
	testkit.Must(p, err)
	return size
}

// countedOnce stops the ribbon, and waits until the racks hold just what was really made.
func (p *plant) countedOnce() {
	p.Helper()
	p.plc.SetState(floatline.Stopped)
	p.until("the line stops", func(s api.Status) bool { return s.PLC.State == "stopped" })
	total := 0
	for _, rack := range get[[]api.Rack](p, "racks") {
		if made := p.plc.Made(1, p.size(rack.SizeJSON)); rack.Count != made {
			p.Errorf("%v: %d on the racks, %d made", rack.SizeJSON, rack.Count, made)
		}
		total += rack.Count
	}
	if total == 0 {
		p.Error("nothing was made")
	}
}

// storedOnce waits until the daemon has just these orders, each accepted once.
func (p *plant) storedOnce(orders []glass.Order) {
	p.Helper()
	var stored []api.Order
	testkit.Eventually(p, "every order is stored", func() bool { stored = get[[]api.Order](p, "orders"); return len(stored) >= len(orders) })
	want := map[string]glass.Order{}
	for _, order := range orders {
		want[order.ID] = order
	}
	for _, order := range stored {
		if order.Quantity != want[order.ID].Quantity || p.size(order.SizeJSON) != want[order.ID].Size {
			p.Errorf("stored %+v, sent %+v", order, want[order.ID])
		}
	}
	rows := get[api.History](p, "history/events?limit=100000").Rows
	if accepted := slices.DeleteFunc(rows, func(row []string) bool { return row[1] != "order" }); len(accepted) != len(orders) {
		p.Errorf("%d orders were accepted, %d sent", len(accepted), len(orders))
	}
}
