package mqtt

import (
	"bytes"
	"net"
	"strings"
	"testing"

	"github.com/eclipse/paho.mqtt.golang/packets"

	"linectl/internal/testkit"
)

func publishOf(qos byte, payload []byte) *packets.PublishPacket {
	packet := packets.NewControlPacket(packets.Publish).(*packets.PublishPacket)
	packet.TopicName = "line/orders"
	packet.Qos = qos
	packet.MessageID = 7 * uint16(qos)
	packet.Payload = payload
	return packet
}

func TestTheWireCutsAnOversizedMessageShortAndKeepsInStep(t *testing.T) {
	large := bytes.Repeat([]byte("x"), largestPayload+1)
	short := oversizeMark + strings.Repeat("x", keptPayload)
	ours, brokers := net.Pipe()
	go func() {
		for _, packet := range []packets.ControlPacket{
			publishOf(1, large), packets.NewControlPacket(packets.Pingresp), publishOf(0, large), publishOf(1, large[:200_000]), publishOf(1, nil),
		} {
			_ = packet.Write(brokers) // The reader finds what is missing.
		}
		_ = brokers.Close()
	}()
	progress := 0
	w := newWire(ours, func() { progress++ })
	defer func() { _ = w.Close() }()
	for i, want := range []*packets.PublishPacket{publishOf(1, []byte(short)), nil, publishOf(0, []byte(short)), publishOf(1, large[:200_000]), publishOf(1, nil)} {
		before := progress
		packet, err := packets.ReadPacket(w)
		testkit.Must(t, err)
		got, _ := packet.(*packets.PublishPacket)
		if (got == nil) != (want == nil) || (got == nil) != (progress == before) {
			t.Fatalf("packet %d is a %T, and made %d reads", i, packet, progress-before)
		}
		if got != nil && (got.TopicName != want.TopicName || got.MessageID != want.MessageID || !bytes.Equal(got.Payload, want.Payload)) {
			t.Errorf("packet %d: %.400s", i, got)
		}
	}
	if _, err := packets.ReadPacket(w); !isHangUp(err) {
		t.Error(err)
	}
}
