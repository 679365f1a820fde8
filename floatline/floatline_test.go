package floatline_test

import (
	"encoding/binary"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"linectl/floatline"
	"linectl/floatline/internal/crc"
	"linectl/floatline/plcsim"
	"linectl/glass"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func simulator(m floatline.Map) *plcsim.PLC {
	return plcsim.New(plcsim.Config{Map: m, Min: sample.MM(300, 300), Max: sample.MM(3210, 7000), Ribbon: 3210 * glass.Millimetre, Speed: 7000 * glass.Millimetre, Glass: 1})
}

func recipe(sequence, run uint16) floatline.Recipe {
	return floatline.Recipe{Sequence: sequence, Glass: 1, Slots: [floatline.Slots]floatline.Slot{1: {Run: run, Lanes: 2, Size: sample.MM(1600, 7000), Target: 70_000}}}
}

func status(t *testing.T, c *floatline.Client) floatline.Status {
	t.Helper()
	s, err := c.Status()
	testkit.Must(t, err)
	return s
}

func TestTheRegistersAreWhereTheManualSays(t *testing.T) {
	for m, slot := range map[floatline.Map][]uint16{
		{}:                               {5, 2, 0, 16000, 1, 4464, 1, 4464},
		{Base: 1000, LowWordFirst: true}: {5, 2, 16000, 0, 4464, 1, 4464, 1},
	} {
		plc := simulator(m)
		c := &floatline.Client{Registers: plc, Map: m}
		testkit.Must(t, c.Send(recipe(9, 5)))
		testkit.Must(t, c.Beat())
		got, err := plc.Read(m.Base, 111)
		testkit.Must(t, err)
		if !slices.Equal(got[:2], []uint16{1, 9}) || !slices.Equal(got[10:14], []uint16{1, 9, 1, 1}) || !slices.Equal(got[22:30], slot) || got[110] != crc.Registers(got[10:110]) {
			t.Errorf("%+v: %v", m, got)
		}
		plc.Scan(210 * time.Second)
		testkit.Must(t, c.Send(recipe(10, 6)))
		plc.Scan(0)
		if status(t, c).Cutting != 9 || status(t, c).Judged != 10 {
			t.Errorf("it did not wait for the cross cut: %+v", status(t, c))
		}
		plc.Scan(40 * time.Second)
		if status(t, c).Counters[1] != (floatline.Counter{Run: 6, PreviousRun: 5, PreviousCount: 8}) {
			t.Errorf("%+v", status(t, c))
		}
	}
}

func TestTheSimulatorRefuses(t *testing.T) {
	for want, spoil := range map[floatline.Verdict]func(*plcsim.PLC, []uint16){
		floatline.BadCRC:         func(_ *plcsim.PLC, block []uint16) { block[15]++ },
		floatline.OutOfLimits:    func(_ *plcsim.PLC, block []uint16) { block[13] = 3; block[100] = crc.Registers(block[:100]) },
		floatline.UnknownLayout:  func(_ *plcsim.PLC, block []uint16) { block[0] = 2; block[100] = crc.Registers(block[:100]) },
		floatline.InLocalControl: func(plc *plcsim.PLC, _ []uint16) { plc.SetState(floatline.Local) },
	} {
		plc := simulator(floatline.Map{})
		c := &floatline.Client{Registers: plc}
		testkit.Must(t, c.Send(recipe(1, 1)))
		block, _ := plc.Read(10, 101)
		spoil(plc, block)
		testkit.Must(t, plc.Write(10, block))
		plc.Scan(time.Hour)
		if status(t, c).Verdict != want || status(t, c).Cutting != 0 {
			t.Errorf("%+v, want %v", status(t, c), want)
		}
	}
}

func TestASizeIsNeverRounded(t *testing.T) {
	odd := recipe(1, 1)
	odd.Slots[1].Size.Width += glass.Inch / 64
	if err := (&floatline.Client{Registers: simulator(floatline.Map{})}).Send(odd); err == nil {
		t.Error("it was sent")
	}
}

func TestProbeNamesTheClassicMistakes(t *testing.T) {
	for want, ours := range map[string]floatline.Map{
		"":                           {Base: 100},
		"off by one; set base = 100": {Base: 101},
		"the address is off by one":  {Base: 99},
		"check the base":             {Base: 4000},
		"change word_order":          {Base: 100, LowWordFirst: true},
	} {
		plc := simulator(floatline.Map{Base: 100})
		testkit.Must(t, (&floatline.Client{Registers: plc, Map: floatline.Map{Base: 100}}).Send(recipe(1, 1)))
		plc.Scan(0)
		before, _ := plc.Read(100, 120)
		_, err := (&floatline.Client{Registers: plc, Map: ours}).Probe()
		if after, _ := plc.Read(100, 120); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) || !slices.Equal(before, after) {
			t.Errorf("%+v: %v, want %q", ours, err, want)
		}
	}
}

// serveRTU answers Modbus RTU frames for unit 7. It sits on a reply for as long as late says.
func serveRTU(plc *plcsim.PLC, wire io.ReadWriter, late *atomic.Int64) {
	for {
		frame := make([]byte, 8, 256)
		if _, err := io.ReadFull(wire, frame); err != nil {
			return
		}
		address, count := binary.BigEndian.Uint16(frame[2:]), binary.BigEndian.Uint16(frame[4:])
		reply := slices.Clone(frame[:6])
		if frame[1] == 16 {
			frame = frame[:9+2*count]
			_, _ = io.ReadFull(wire, frame[8:])
			values := make([]uint16, count)
			_, _ = binary.Decode(frame[7:], binary.BigEndian, values)
			_ = plc.Write(address, values)
		} else {
			values, _ := plc.Read(address, count)
			reply, _ = binary.Append([]byte{frame[0], 3, byte(2 * count)}, binary.BigEndian, values)
		}
		time.Sleep(time.Duration(late.Swap(0)))
		if frame[0] == 7 && crc.Bytes(frame) == 0 {
			_, _ = wire.Write(binary.LittleEndian.AppendUint16(reply, crc.Bytes(reply)))
		}
	}
}

func TestRTUTakesNoLateReplyForTheNextAnswer(t *testing.T) {
	for _, serial := range []bool{false, true} {
		plc := simulator(floatline.Map{})
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		testkit.Must(t, err)
		t.Cleanup(func() { _ = listener.Close() })
		var late atomic.Int64
		go func() {
			for wire, err := listener.Accept(); err == nil; wire, err = listener.Accept() {
				go func() { serveRTU(plc, wire, &late); _ = wire.Close() }()
			}
		}()
		link := &floatline.Connection{Address: floatline.Address{URL: "rtuovertcp://" + listener.Addr().String(), Unit: 7, Timeout: time.Second, Baud: 115200, StopBits: 1}}
		if serial { // A pseudo-terminal, with the simulator at its other end.
			port := filepath.Join(t.TempDir(), "tty")
			socat := exec.CommandContext(t.Context(), testkit.Tool(t, "socat"), "pty,raw,echo=0,link="+port, "tcp:"+listener.Addr().String())
			testkit.Must(t, socat.Start())
			t.Cleanup(func() { _ = socat.Wait() })
			testkit.Eventually(t, "the port is there", func() bool { _, err := os.Stat(port); return err == nil })
			link.Address.URL = "rtu://" + port
		}
		c := &floatline.Client{Registers: link}
		testkit.Must(t, c.Send(recipe(4, 1)))
		late.Store(int64(1200 * time.Millisecond))
		if got, err := link.Read(10, 1); err != nil || got[0] != 1 || late.Load() != 0 { // It is asked again.
			t.Errorf("serial %v: register 10 reads %v, %v", serial, got, err)
		}
		if got, err := link.Read(11, 1); err != nil || got[0] != 4 {
			t.Errorf("serial %v: register 11 reads %v, %v", serial, got, err)
		}
		plc.Scan(0)
		if status(t, c).Cutting != 4 {
			t.Errorf("%+v", status(t, c))
		}
		if serial {
			wantPortLocked(t, link)
		}
		link.Close()
	}
}

func wantPortLocked(t *testing.T, first *floatline.Connection) {
	t.Helper()
	second := &floatline.Connection{Address: first.Address}
	defer second.Close()
	if _, err := second.Read(11, 1); err == nil || !strings.Contains(err.Error(), "in use by another program") {
		t.Errorf("a second master got %v", err)
	}
	first.Close()
	// At this rate a recipe alone is on the wire for longer than the timeout.
	second.Address.Baud = 4800
	second.Address.Timeout = 400 * time.Millisecond
	testkit.Must(t, (&floatline.Client{Registers: second}).Send(recipe(5, 1)))
}
