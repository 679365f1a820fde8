package mqtt

import (
	"testing"

	paho "github.com/eclipse/paho.mqtt.golang"
)

type arrival struct {
	paho.Message
	qos   byte
	bytes int
}

func (a arrival) Qos() byte       { return a.qos }
func (a arrival) Payload() []byte { return make([]byte, a.bytes) }
func (arrival) Retained() bool    { return false }

func TestAFullInboxLetsNothingOvertakeAndKnowsWhatItLoses(t *testing.T) {
	b := newInbox(3 * overhead)
	b.put(arrival{qos: 1, bytes: 1})
	b.put(arrival{qos: 1, bytes: 2 * overhead})
	b.put(arrival{qos: 1}) // There is room for it.
	if batch := b.take(10); len(batch) != 1 || b.loses() {
		t.Errorf("%d messages; it loses some: %t", len(batch), b.loses())
	}
	b.put(arrival{qos: 0})
	if waiting, full := b.waiting(); waiting != 0 || !full || !b.loses() {
		t.Errorf("%d wait; full: %t; it loses some: %t", waiting, full, b.loses())
	}
}
