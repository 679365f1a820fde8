package floatline

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/gofrs/flock"
	"github.com/simonvetter/modbus"
)

// Address says how to reach a PLC.
type Address struct {
	URL     string // tcp://host:port, rtu:///dev/ttyUSB0 or rtuovertcp://host:port
	Unit    uint8
	Timeout time.Duration // for the device to answer; the time on a serial line comes on top
	// For a serial line; always 8 data bits.
	Baud     int
	Parity   string // none, even or odd
	StopBits int
}

func (a Address) framedAsRTU() bool { return strings.HasPrefix(a.URL, "rtu") }

// patience is the time that the longest request and its answer may take.
func (a Address) patience() time.Duration {
	const (
		longestExchange = 256 + 8 + 8 // bytes: a frame, a short one, and the pauses around them
		bitsInAByte     = 12          // with start, parity and two stop bits
	)
	if !a.framedAsRTU() || a.Baud <= 0 {
		return a.Timeout
	}
	return a.Timeout + longestExchange*bitsInAByte*time.Second/time.Duration(a.Baud)
}

// Connection is a Modbus link that opens when it is needed. It tries again when a
// device has hung up, is busy, or seems to need a pause, which is harmless, as every write is
// of totals. After any other error it starts afresh, since the stream may be out of step. A
// serial port is locked until Close. One goroutine owns it.
type Connection struct {
	Address Address
	client  *modbus.ModbusClient
	port    *flock.Flock
	pauses  pauses
}

// Read implements Registers.
func (c *Connection) Read(address, count uint16) (values []uint16, err error) {
	err = c.insist(func() (err error) {
		values, err = c.client.ReadRegisters(address, count, modbus.HOLDING_REGISTER)
		return err
	})
	return values, err
}

// Write implements Registers.
func (c *Connection) Write(address uint16, values []uint16) error {
	return c.insist(func() error { return c.client.WriteRegisters(address, values) })
}

func (c *Connection) insist(request func() error) error {
	const firstPause, leastPatience = 10 * time.Millisecond, 300 * time.Millisecond
	giveUp := time.Now().Add(max(c.Address.patience(), leastPatience))
	for pause := firstPause; ; pause *= 2 {
		reused := c.client != nil
		if err := c.open(); err != nil {
			return err
		}
		c.pauses.wait()
		err := request()
		hungUp := isAny(err, io.EOF, io.ErrUnexpectedEOF, syscall.ECONNRESET, syscall.EPIPE)
		silent := hungUp || isAny(err, modbus.ErrRequestTimedOut, os.ErrDeadlineExceeded)
		if !silent {
			c.pauses.noteAnswer()
		}
		switch {
		case err == nil:
			return nil
		case reused && hungUp:
			c.hangUp()
		case isAny(err, modbus.ErrServerDeviceBusy, modbus.ErrAcknowledge, modbus.ErrGWPathUnavailable, modbus.ErrGWTargetFailedToRespond) && time.Until(giveUp) > pause:
			time.Sleep(pause)
		default:
			// RTU replies carry no request number, so a late one would pass for the answer
			// to the next request. Wait it out; opening again then discards it.
			if c.Address.framedAsRTU() && !isRefusal(err) {
				time.Sleep(c.Address.patience())
			}
			c.hangUp()
			if !silent {
				return err
			}
			if worthATry := c.pauses.noteSilence(); !worthATry {
				return err
			}
		}
	}
}

func isAny(err error, kinds ...error) bool {
	return slices.ContainsFunc(kinds, func(kind error) bool { return errors.Is(err, kind) })
}

// isRefusal reports a device's answer that it has no such registers, or not so many at once.
func isRefusal(err error) bool {
	return isAny(err, modbus.ErrIllegalDataAddress, modbus.ErrIllegalDataValue)
}

// Close ends the link until the next request.
func (c *Connection) Close() {
	c.hangUp()
	if c.port != nil {
		_ = c.port.Close() // Whatever happens, the descriptor is gone, and the lock with it.
		c.port = nil
	}
}

func (c *Connection) hangUp() {
	if c.client != nil {
		_ = c.client.Close() // There is nothing to save on a link being dropped.
		c.client = nil
	}
}

func (c *Connection) open() error {
	if c.client != nil {
		return nil
	}
	if err := c.lockPort(); err != nil {
		return err
	}
	a := c.Address
	client, err := modbus.NewClient(&modbus.ClientConfiguration{
		URL: a.URL, Timeout: a.patience(), Speed: uint(a.Baud), DataBits: 8, StopBits: uint(a.StopBits),
		Parity: map[string]uint{"even": modbus.PARITY_EVEN, "odd": modbus.PARITY_ODD}[a.Parity],
		Logger: log.New(io.Discard, "", 0),
	})
	if err == nil {
		err = errors.Join(client.SetUnitId(a.Unit), client.Open())
	}
	if err != nil {
		c.Close() // An adapter that was pulled out gets its name back only once nobody holds it.
		return err
	}
	c.client = client
	c.pauses.noteOpened()
	return nil
}

// lockPort keeps a second master off a serial line, where each would read the other's answers.
func (c *Connection) lockPort() error {
	device, serial := strings.CutPrefix(c.Address.URL, "rtu://")
	if !serial || c.port != nil {
		return nil
	}
	port := flock.New(device, flock.SetFlag(os.O_RDWR|syscall.O_NOCTTY|syscall.O_NONBLOCK))
	locked, err := port.TryLock()
	if err != nil {
		return err
	}
	if !locked {
		return fmt.Errorf("%s is in use by another program: if that is linectl, 'linectl status' shows its link", device)
	}
	c.port = port
	return nil
}
