package e2e

import (
	"fmt"
	"net"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

// steady is a plant as it would be set up: the usual polling, and mixed patterns.
func steady(b *testing.B, orders int, line ...string) (*plant, []glass.Order) {
	b.Helper()
	p, book := newPlant(b), sample.Book(orders, 1)
	p.config["line"] = strings.Join(line, "\n")
	p.config["plc"], p.config["glass"] = "poll = '250ms'", "patterns = 'mixed'"
	p.startMosquitto("max_queued_messages 100000")
	p.start()
	p.publish("orders", orderJSON(1, book...))
	p.until("blanks are made", making)
	return p, book
}

// watchHeartbeat returns a function that gives the longest wait for a heartbeat so far, as the PLC sees it.
func (p *plant) watchHeartbeat() func() time.Duration {
	var lock sync.Mutex
	var longest time.Duration
	go func() {
		for last, at := uint16(0), time.Now(); p.Context().Err() == nil; time.Sleep(5 * time.Millisecond) {
			beat, _ := p.plc.Read(0, 1)
			lock.Lock()
			longest = max(longest, time.Since(at))
			if beat[0] != last {
				last, at = beat[0], time.Now()
			}
			lock.Unlock()
		}
	}()
	return func() time.Duration {
		lock.Lock()
		defer lock.Unlock()
		return longest
	}
}

func (p *plant) residentMB() float64 {
	_, metrics := p.request("GET", "/metrics", "")
	bytes, err := strconv.ParseFloat(regexp.MustCompile(`(?m)^process_resident_memory_bytes (\S+)`).FindStringSubmatch(metrics)[1], 64)
	testkit.Must(p, err)
	return bytes / (1 << 20)
}

// eitherWay runs a benchmark with no schedule, and with one whose racks the PLC does not fill meanwhile.
func eitherWay(b *testing.B, benchmark func(b *testing.B, line string)) {
	b.Run("plain", func(b *testing.B) { benchmark(b, "") })
	b.Run("scheduled", func(b *testing.B) { benchmark(b, "rack_capacity = 20000\nopen_orders = 8\ntable_pace = 300") })
}

func BenchmarkTenThousandOrders(b *testing.B) { eitherWay(b, tenThousandOrders) }

func tenThousandOrders(b *testing.B, line string) {
	for b.Loop() {
		p, book := steady(b, 33, line)
		longest, began := p.watchHeartbeat(), time.Now()
		flood := sample.Book(len(book)+10_000, 1)
		for _, order := range flood[len(book):] {
			p.publish("orders", orderJSON(1, order))
		}
		testkit.Eventually(b, "each has its result", func() bool { return len(p.messages("orders/result")) >= len(flood) })
		b.ReportMetric(10_000/time.Since(began).Seconds(), "orders/s")
		p.storedOnce(flood)
		most := 0.0
		for range 80 {
			time.Sleep(250 * time.Millisecond)
			most = max(most, p.residentMB())
		}
		b.ReportMetric(longest().Seconds(), "s-longest-heartbeat")
		b.ReportMetric(most, "MB-resident")
	}
}

func BenchmarkChangedOrderToTargets(b *testing.B) {
	for _, orders := range []int{300, 3000} {
		b.Run(fmt.Sprint(orders), func(b *testing.B) {
			eitherWay(b, func(b *testing.B, line string) { changedOrderToTargets(b, line, orders) })
		})
	}
}

// An overdue order comes and is cancelled again. Each change also starts a search for sizes,
// which goes on while the next is timed.
func changedOrderToTargets(b *testing.B, line string, orders int) {
	for b.Loop() {
		p, _ := steady(b, orders, line)
		p.plc.SetState(floatline.Stopped) // The targets then move only with the orders.
		longest, slowest, most := p.watchHeartbeat(), time.Duration(0), 0.0
		targets := func() []uint16 {
			slots, _ := p.plc.Read(14, 96)
			return slots
		}
		for round, order := range sample.Book(orders+5, 1)[orders:] {
			order.Due = time.Now().Add(-time.Hour)
			for revision, quantity := range []int{2000 + round, 0} {
				time.Sleep(1300 * time.Millisecond)
				before, began := targets(), time.Now()
				order.Quantity = quantity
				p.publish("orders", orderJSON(int64(revision+1), order))
				testkit.Eventually(b, "the targets move", func() bool { return !slices.Equal(targets(), before) })
				slowest = max(slowest, time.Since(began))
				most = max(most, p.residentMB())
			}
		}
		b.ReportMetric(slowest.Seconds(), "s-slowest")
		b.ReportMetric(most, "MB-resident")
		b.ReportMetric(longest().Seconds(), "s-longest-heartbeat")
	}
}

func BenchmarkIdleMemory(b *testing.B) {
	for b.Loop() {
		p, _ := steady(b, 33)
		time.Sleep(25 * time.Second) // The curve of waste against N is worked out first.
		b.ReportMetric(p.residentMB(), "MB-resident")
	}
}

// Twenty panels do as the page's script does, while one more has stopped reading.
func BenchmarkChangeToTwentyPanels(b *testing.B) {
	for b.Loop() {
		p, _ := steady(b, 33)
		stalled, err := net.Dial("tcp", p.panel)
		testkit.Must(b, err)
		_, err = fmt.Fprintf(stalled, "GET /api/v1/changes HTTP/1.1\r\nHost: %s\r\n\r\n", p.panel)
		testkit.Must(b, err)
		slowest := time.Duration(0)
		for round := range 10 {
			var panels, ready sync.WaitGroup
			shown := regexp.MustCompile(fmt.Sprintf("%d open orders", 34+round))
			for range 20 {
				ready.Add(1)
				panels.Go(func() { p.follow(shown, ready.Done) })
			}
			ready.Wait()
			began := time.Now()
			p.publish("orders", orderJSON(1, glass.Order{ID: fmt.Sprint("new ", round), Size: sample.MM(900, 700), Quantity: 9}))
			panels.Wait()
			slowest = max(slowest, time.Since(began))
		}
		testkit.Must(b, stalled.Close())
		p.until("all is well", func(s api.Status) bool { return len(s.Alarms) == 0 })
		b.ReportMetric(slowest.Seconds(), "s-slowest")
	}
}

// follow does what the line's page does, until that shows something.
func (p *plant) follow(shown *regexp.Regexp, ready func()) {
	const askEvery = 300 * time.Millisecond
	ready = sync.OnceFunc(ready)
	defer ready()
	for seen := ""; p.Context().Err() == nil; time.Sleep(askEvery) {
		if _, version := p.request("GET", "/api/v1/version", ""); version != seen {
			seen = version
			if _, page := p.request("GET", "/", ""); shown.MatchString(page) {
				return
			}
			ready()
		}
	}
}
