package mqtt

import (
	"slices"
	"sync"

	paho "github.com/eclipse/paho.mqtt.golang"
)

// inboxRoom is the bytes that may wait to be stored, each message counting so many more than its payload.
const inboxRoom, overhead = 32 << 20, 300

// inbox holds what has arrived on one connection. It never makes paho's reader wait, since the
// broker's answers come behind the messages. Once it is full it takes no more, so that none
// overtakes another: they are not acknowledged, and come again on the next connection.
type inbox struct {
	room  int
	ready chan struct{} // has a value while messages wait

	lock     sync.Mutex
	messages []paho.Message
	full     bool
	dropped  bool // one that it has turned away will not come again
}

func newInbox(room int) *inbox { return &inbox{room: room, ready: make(chan struct{}, 1)} }

func weight(message paho.Message) int { return len(message.Payload()) + overhead }

// comesOnce reports a message that the broker does not keep for us.
func comesOnce(message paho.Message) bool { return message.Qos() == 0 && !message.Retained() }

func (b *inbox) put(message paho.Message) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.full = b.full || weight(message) > b.room
	if b.full {
		b.dropped = b.dropped || comesOnce(message)
		return
	}
	b.room -= weight(message)
	b.messages = append(b.messages, message)
	signal(b.ready)
}

// take returns up to so many of the oldest messages.
func (b *inbox) take(most int) []paho.Message {
	b.lock.Lock()
	defer b.lock.Unlock()
	count := min(most, len(b.messages))
	batch := slices.Clone(b.messages[:count])
	clear(b.messages[:count])
	b.messages = b.messages[count:]
	for _, message := range batch {
		b.room += weight(message)
	}
	if len(b.messages) > 0 {
		signal(b.ready)
	}
	return batch
}

// waiting returns how many messages wait, and whether others were turned away.
func (b *inbox) waiting() (count int, full bool) {
	b.lock.Lock()
	defer b.lock.Unlock()
	return len(b.messages), b.full
}

// loses reports whether giving up the inbox loses a message for good.
func (b *inbox) loses() bool {
	b.lock.Lock()
	defer b.lock.Unlock()
	return b.dropped || slices.ContainsFunc(b.messages, comesOnce)
}

// signal leaves a value in a channel, unless one is there.
func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
