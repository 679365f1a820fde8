package e2e

import (
	"context"
	"io"
	"net"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

// relay passes on to the PLC, and holds each answer back for as long as delay says.
func (p *plant) relay(delay *atomic.Int64) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(p, err)
	p.Cleanup(func() { _ = listener.Close() })
	serve := func(client net.Conn) {
		defer func() { _ = client.Close() }()
		plc, err := net.Dial("tcp", p.plcAddress)
		if err != nil {
			return
		}
		go func() { _, _ = io.Copy(plc, client); _ = plc.Close() }()
		for answer := make([]byte, 300); ; {
			n, err := plc.Read(answer)
			time.Sleep(time.Duration(delay.Load()))
			if err != nil {
				return
			}
			_, _ = client.Write(answer[:n])
		}
	}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go serve(client)
		}
	}()
	return "tcp://" + listener.Addr().String()
}

func TestALateOrFrozenPLCIsNoticedAndCaughtUpWith(t *testing.T) {
	t.Parallel()
	var delay atomic.Int64
	p, book := newPlant(t), sample.Book(4, 1)
	p.config["plc.url"], p.config["plc"] = p.relay(&delay), "poll = '30ms'\ntimeout = '200ms'"
	p.startMosquitto("")
	p.start()
	p.publish("orders", orderJSON(1, book[:3]...))
	p.until("blanks are made", making)

	delay.Store(int64(300 * time.Millisecond))
	p.hear("status", "timed out")
	p.publish("orders", orderJSON(1, book[3]))
	p.hear("orders/result", book[3].ID)
	delay.Store(0)
	p.until("the link is back", func(s api.Status) bool { return s.PLC.Link.Link == "up" })

	p.stopScanning()
	p.until("the freeze is noticed", func(s api.Status) bool { return strings.Contains(s.PLC.Fault, "heartbeat stands still") })
	p.expect(false, "heartbeat stands still", "check", "--probe")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	go p.plc.Run(ctx)
	p.countedOnce()

	p.plc.Restart()
	p.until("the restart is noticed", func(s api.Status) bool { return alarmed(s, "counts-lost") })
	p.plc.SetState(floatline.Running)
	p.until("it cuts again", making)
	p.expect(true, "Cleared", "acknowledge", "counts-lost")
	p.countedOnce()
}

func TestADryRunWritesNothing(t *testing.T) {
	t.Parallel()
	p := newPlant(t)
	p.config["plc"] = "poll = '30ms'\ndry_run = true"
	p.startMosquitto("")
	p.start()
	p.publish("orders", orderJSON(1, sample.Book(3, 1)...))
	p.until("there is a plan", func(s api.Status) bool {
		return s.PLC.State == "running" && slices.ContainsFunc(s.Glass[0].Blanks, func(b api.Blank) bool { return b.ToMake > 0 })
	})
	time.Sleep(300 * time.Millisecond)
	if registers, err := p.plc.Read(0, 200); err != nil || slices.Max(registers) != 0 {
		t.Errorf("%v, %v", registers, err)
	}
}

func TestASecondDaemonLeavesThePLCToTheFirst(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.publish("orders", orderJSON(1, glass.Order{ID: "A", Size: sample.MM(1000, 1500), Quantity: 100_000}))
	p.until("blanks are made", making)
	second := &plant{TB: t, folder: t.TempDir(), panel: testkit.FreeAddress(t), broker: testkit.FreeAddress(t), plcAddress: p.plcAddress, config: map[string]string{"plc": `poll = "300ms"`}}
	second.launch()
	second.until("it says so", func(s api.Status) bool { return alarmed(s, "plc-shared") })
	if sizes, alarms := p.registerSizes(), get[api.Status](p, "status").Alarms; len(sizes) != 1 || len(alarms) > 0 {
		t.Errorf("the PLC cuts %v, and the first has the alarms %v", sizes, alarms)
	}
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	second.until("it takes over", func(s api.Status) bool { return s.PLC.Link.Link == "up" && !alarmed(s, "plc-shared") })
}
