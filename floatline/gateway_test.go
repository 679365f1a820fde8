package floatline_test

import (
	"encoding/binary"
	"io"
	"net"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/simonvetter/modbus"

	"linectl/floatline"
	"linectl/floatline/plcsim"
	"linectl/glass"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

// gateway passes Modbus TCP on to a PLC. Of each request, quirk gives an exception to
// answer with, if any, and whether to hang up after the answer.
func gateway(t *testing.T, plc *plcsim.PLC, quirk func(turn int64) (exception byte, hangUp bool)) *floatline.Connection {
	t.Helper()
	return deafGateway(t, plc, quirk, 0, 0)
}

// deafGateway also ignores what comes too soon after the connection, or after its last answer.
func deafGateway(t *testing.T, plc *plcsim.PLC, quirk func(turn int64) (exception byte, hangUp bool), settle, gap time.Duration) *floatline.Connection {
	t.Helper()
	behind, stop, err := plc.Listen("127.0.0.1:0")
	testkit.Must(t, err)
	t.Cleanup(stop)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	server, err := net.Dial("tcp", behind)
	testkit.Must(t, err)
	frame := func(from net.Conn) []byte {
		head := make([]byte, 6)
		if _, err := io.ReadFull(from, head); err != nil {
			return nil
		}
		rest := make([]byte, binary.BigEndian.Uint16(head[4:]))
		_, _ = io.ReadFull(from, rest)
		return append(head, rest...)
	}
	var turn atomic.Int64
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			listens := time.Now().Add(settle)
			for request := frame(client); request != nil; request = frame(client) {
				if time.Now().Before(listens) {
					continue
				}
				listens = time.Now().Add(gap)
				exception, hangUp := quirk(turn.Add(1))
				if exception != 0 {
					_, _ = client.Write(append(request[:4:4], 0, 3, request[6], request[7]|0x80, exception))
				} else {
					_, _ = server.Write(request)
					_, _ = client.Write(frame(server))
				}
				if hangUp {
					break
				}
			}
			_ = client.Close()
		}
	}()
	link := &floatline.Connection{Address: floatline.Address{URL: "tcp://" + listener.Addr().String(), Unit: 1, Timeout: 5 * time.Second}}
	t.Cleanup(link.Close)
	return link
}

func TestADeviceThatHangsUpOrIsBusyIsNoFault(t *testing.T) {
	const busy = 6
	for name, quirk := range map[string]func(int64) (byte, bool){
		"after each answer": func(int64) (byte, bool) { return 0, true },
		"now and then":      func(turn int64) (byte, bool) { return 0, turn%4 == 0 },
		"busy twice in a row": func(turn int64) (byte, bool) {
			if turn%3 != 0 {
				return busy, turn%2 == 0
			}
			return 0, false
		},
	} {
		plc := simulator(floatline.Map{})
		c := &floatline.Client{Registers: gateway(t, plc, quirk)}
		for sequence := range uint16(3) {
			testkit.Must(t, c.Send(recipe(sequence+1, 1)))
			plc.Scan(time.Minute)
			if got := status(t, c); got.Judged != sequence+1 || got.Verdict != floatline.Accepted {
				t.Errorf("%s: %+v", name, got)
			}
		}
	}
}

func TestADeviceThatNeedsAPauseGetsIt(t *testing.T) {
	for _, needs := range [][2]time.Duration{{300 * time.Millisecond, 0}, {0, 20 * time.Millisecond}, {time.Second, 100 * time.Millisecond}} {
		plc := simulator(floatline.Map{})
		link := deafGateway(t, plc, func(int64) (byte, bool) { return 0, false }, needs[0], needs[1])
		link.Address.Timeout = 500 * time.Millisecond
		c := &floatline.Client{Registers: link}
		testkit.Must(t, c.Send(recipe(1, 1)))
		plc.Scan(time.Minute)
		if got := status(t, c); got.Judged != 1 || got.Verdict != floatline.Accepted {
			t.Errorf("%v: %+v", needs, got)
		}
	}
}

// narrow takes only so many registers at once, and lets the PLC work between requests.
type narrow struct {
	*plcsim.PLC
	most    int
	between func()
}

func (n *narrow) Read(address, count uint16) ([]uint16, error) {
	if int(count) > n.most {
		return nil, modbus.ErrIllegalDataValue
	}
	defer n.between()
	return n.PLC.Read(address, count)
}

func (n *narrow) Write(address uint16, values []uint16) error {
	if len(values) > n.most {
		return modbus.ErrIllegalDataValue
	}
	return n.PLC.Write(address, values)
}

func announcing(m floatline.Map, features floatline.Features) *plcsim.PLC {
	return plcsim.New(plcsim.Config{
		Map: m, Min: sample.MM(300, 400), Max: sample.MM(3210, 7000), Ribbon: 3200 * glass.Millimetre, Speed: 7000 * glass.Millimetre, Glass: 1,
		Announce: features, RejectEvery: 3, Transit: 14_000 * glass.Millimetre,
	})
}

func TestAStatusThatIsReadInPartsAgrees(t *testing.T) {
	for _, most := range []int{8, 13, 64} {
		for changeAt := range 24 {
			plc := announcing(floatline.Map{}, floatline.AllFeatures)
			device := &narrow{plc, most, func() {}}
			c := &floatline.Client{Registers: device, MaxRegisters: most}
			both := func(sequence uint16) floatline.Recipe {
				r := recipe(sequence, 2*sequence)
				r.Slots[11] = recipe(sequence, 2*sequence+1).Slots[1]
				return r
			}
			testkit.Must(t, c.Send(both(1)))
			plc.Scan(time.Hour)
			testkit.Must(t, c.Send(both(2)))
			reads := 0
			device.between = func() {
				reads++
				if reads > changeAt {
					plc.Scan(time.Minute)
				}
			}
			if s := status(t, c); s.Counters[1].Run != 2*s.Cutting || s.Counters[11].Run != 2*s.Cutting+1 || s.Limits.NetWidth != 3200*glass.Millimetre {
				t.Fatalf("%d at once, with a change after %d reads: %+v", most, changeAt, s)
			}
		}
	}
}

func TestTheOptionalRegistersAreWhereTheManualSays(t *testing.T) {
	plc := announcing(floatline.Map{}, floatline.AllFeatures)
	c := &floatline.Client{Registers: plc}
	testkit.Must(t, c.Send(recipe(1, 5)))
	plc.Scan(5 * time.Minute)
	next := recipe(2, 6)
	next.Slots[1].Lanes = 3
	testkit.Must(t, c.Send(next))
	plc.Scan(time.Minute)
	// Six rows are cut, and the last two are on their way. Two of the first eight blanks are rejected.
	got, err := plc.Read(280, 18)
	testkit.Must(t, err)
	want := []uint16{2, 2, 0, 28_000, 0, 32_000, 0, 3000, 0, 32_100, 0, 4000, 1, 4464, 0, 0, 0, 2}
	if announced, _ := plc.Read(207, 1); announced[0] != 0x453F || !slices.Equal(got, want) {
		t.Errorf("%x, %v", announced, got)
	}
	s := status(t, c)
	if !s.Draining.Has(1) || !s.Refused.Has(1) || s.Travel != 28_000 || s.Limits.Max != sample.MM(3210, 7000) || s.Rejected[1].PreviousCount != 2 || s.Counters[1].PreviousCount != 6 {
		t.Errorf("%+v", s)
	}
}

func TestProbeFindsHowManyRegistersADeviceTakes(t *testing.T) {
	device := &narrow{simulator(floatline.Map{}), 50, func() {}}
	if _, err := (&floatline.Client{Registers: device}).Probe(); err == nil || !strings.Contains(err.Error(), "set max_registers = 48") {
		t.Error(err)
	}
	_, err := (&floatline.Client{Registers: device, MaxRegisters: 48}).Probe()
	testkit.Must(t, err)
}

func TestProbeIsContentOnceTheWordOrderIsPutRight(t *testing.T) {
	for _, features := range []floatline.Features{0, floatline.SlotVerdicts, floatline.AllFeatures} {
		right := floatline.Map{LowWordFirst: true}
		plc := announcing(right, features)
		wrong := &floatline.Client{Registers: plc}
		testkit.Must(t, wrong.Send(recipe(1, 1)))
		plc.Scan(0)
		if _, err := wrong.Probe(); err == nil || !strings.Contains(err.Error(), "change word_order") {
			t.Errorf("features %b, before: %v", features, err)
		}
		if _, err := (&floatline.Client{Registers: plc, Map: right}).Probe(); err != nil {
			t.Errorf("features %b, after: %v", features, err)
		}
	}
}
