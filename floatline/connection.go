package floatline

import (
	"errors"
	"io"
	"log"
	"strings"
	"time"

	"github.com/simonvetter/modbus"
)

// Address says how to reach a PLC.
type Address struct {
	URL     string // tcp://host:port, rtu:///dev/ttyUSB0 or rtuovertcp://host:port
	Unit    uint8
	Timeout time.Duration
	// For a serial line; always 8 data bits.
	Baud     int
	Parity   string // none, even or odd
	StopBits int
}

// Connection is a Modbus link that opens when it is needed. After any error it
// starts afresh, since the stream may be out of step. One goroutine owns it.
type Connection struct {
	Address Address
	client  *modbus.ModbusClient
}

// Read implements Registers.
func (c *Connection) Read(address, count uint16) ([]uint16, error) {
	if err := c.open(); err != nil {
		return nil, err
	}
	values, err := c.client.ReadRegisters(address, count, modbus.HOLDING_REGISTER)
	return values, c.dropAfter(err)
}

// Write implements Registers.
func (c *Connection) Write(address uint16, values []uint16) error {
	if err := c.open(); err != nil {
		return err
	}
	return c.dropAfter(c.client.WriteRegisters(address, values))
}

// Close ends the link until the next request.
func (c *Connection) Close() {
	if c.client != nil {
		_ = c.client.Close() // There is nothing to save on a link being dropped.
		c.client = nil
	}
}

func (c *Connection) open() error {
	if c.client != nil {
		return nil
	}
	a := c.Address
	client, err := modbus.NewClient(&modbus.ClientConfiguration{
		URL: a.URL, Timeout: a.Timeout, Speed: uint(a.Baud), DataBits: 8, StopBits: uint(a.StopBits),
		Parity: map[string]uint{"even": modbus.PARITY_EVEN, "odd": modbus.PARITY_ODD}[a.Parity],
		Logger: log.New(io.Discard, "", 0),
	})
	if err != nil {
		return err
	}
	if err := errors.Join(client.SetUnitId(a.Unit), client.Open()); err != nil {
		return err
	}
	c.client = client
	return nil
}

func (c *Connection) dropAfter(err error) error {
	if err == nil {
		return nil
	}
	// RTU replies carry no request number, so a late one would pass for the answer
	// to the next request. Wait it out; opening again then discards it.
	if strings.HasPrefix(c.Address.URL, "rtu") {
		time.Sleep(c.Address.Timeout)
	}
	c.Close()
	return err
}
