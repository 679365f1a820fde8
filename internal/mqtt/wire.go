package mqtt

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"time"

	"github.com/eclipse/paho.mqtt.golang/packets"
)

const (
	// largestPayload is above any that the daemon takes. Of a larger one, only keptPayload is handed on.
	largestPayload, keptPayload = 5 << 20, 300
	// oversizeMark goes before that. It is no UTF-8, so no order begins so.
	oversizeMark = "\xffoversize\xff"
	pingEvery    = keepAlive / 2
)

// wire stands between paho and the socket, and does two things that paho cannot. It cuts an
// oversized message short as it arrives, where paho would hold it whole or else hang up and get
// it again. And it goes on pinging while the answers wait behind a backlog, or the broker would
// take us for dead.
type wire struct {
	net.Conn
	in       *bufio.Reader
	packet   io.Reader // what is left of the one that paho is reading
	progress func()    // hears of all that arrives, but for answers to pings
	closed   context.CancelFunc
}

func newWire(conn net.Conn, progress func()) *wire {
	ctx, cancel := context.WithCancel(context.Background())
	w := &wire{Conn: conn, in: bufio.NewReader(conn), packet: &bytes.Buffer{}, progress: progress, closed: cancel}
	go w.ping(ctx)
	return w
}

func (w *wire) ping(ctx context.Context) {
	tick := time.NewTicker(pingEvery)
	defer tick.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-tick.C:
			// Like paho's packets it is one write, so it parts none. Whatever fails it fails the reader too.
			_ = packets.NewControlPacket(packets.Pingreq).Write(w.Conn)
		}
	}
}

func (w *wire) Close() error {
	w.closed()
	return w.Conn.Close()
}

func (w *wire) Read(into []byte) (int, error) {
	for {
		n, err := w.packet.Read(into)
		if n > 0 || len(into) == 0 {
			return n, nil // Any error comes again.
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return 0, err
		}
		if err := w.nextPacket(); err != nil {
			return 0, err
		}
	}
}

// nextPacket reads a packet's kind and length. MQTT writes a length as Go writes a uvarint.
func (w *wire) nextPacket() error {
	const kindShift = 4
	first, err := w.in.ReadByte()
	if err != nil {
		return err
	}
	length, err := binary.ReadUvarint(w.in)
	if err != nil {
		return err
	}
	var body io.Reader = &arriving{w: w, left: int64(length)}
	if first>>kindShift == packets.Publish && length > largestPayload {
		short, err := shortened(first, body)
		if err != nil {
			return err
		}
		body = bytes.NewReader(short)
		length = uint64(len(short))
	}
	w.packet = io.MultiReader(bytes.NewReader(binary.AppendUvarint([]byte{first}, length)), body)
	return nil
}

// shortened reads the body of a PUBLISH to its end, and returns it with the mark and the start of its payload.
func shortened(first byte, body io.Reader) ([]byte, error) {
	const qosBits, lengthBytes, idBytes = 0b110, 2, 2
	var short bytes.Buffer
	if _, err := io.CopyN(&short, body, lengthBytes); err != nil {
		return nil, err
	}
	head := int64(binary.BigEndian.Uint16(short.Bytes())) // the topic
	if first&qosBits != 0 {
		head += idBytes
	}
	if _, err := io.CopyN(&short, body, head); err != nil {
		return nil, err
	}
	short.WriteString(oversizeMark)
	if _, err := io.CopyN(&short, body, keptPayload); err != nil {
		return nil, err
	}
	_, err := io.Copy(io.Discard, body)
	return short.Bytes(), err
}

// arriving is the body of one packet. An answer to a ping has none.
type arriving struct {
	w    *wire
	left int64
}

func (a *arriving) Read(into []byte) (int, error) {
	if a.left == 0 {
		return 0, io.EOF
	}
	n, err := a.w.in.Read(into[:min(int64(len(into)), a.left)])
	a.left -= int64(n)
	a.w.progress()
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
