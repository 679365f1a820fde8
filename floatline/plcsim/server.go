package plcsim

import (
	"fmt"
	"io"
	"log"
	"net"
	"slices"

	"github.com/simonvetter/modbus"
)

// Read implements floatline.Registers.
func (p *PLC) Read(address, count uint16) ([]uint16, error) {
	p.lock.Lock()
	defer p.lock.Unlock()
	from := int(address) - int(p.config.Base)
	if from < 0 || from+int(count) > end {
		return nil, modbus.ErrIllegalDataAddress
	}
	return slices.Clone(p.registers[from:][:count]), nil
}

// Write implements floatline.Registers. The PLC's own block cannot be written.
func (p *PLC) Write(address uint16, values []uint16) error {
	p.lock.Lock()
	defer p.lock.Unlock()
	from := int(address) - int(p.config.Base)
	if from < 0 || from+len(values) > status {
		return modbus.ErrIllegalDataAddress
	}
	copy(p.registers[from:], values)
	return nil
}

// Listen serves the registers over Modbus TCP, to any unit id, until stop is
// called. Port 0 picks a free port. It returns the address that it listens on.
func (p *PLC) Listen(address string) (bound string, stop func(), err error) {
	// The Modbus server does not tell its port, so find one first.
	probe, err := net.Listen("tcp", address)
	if err != nil {
		return "", nil, fmt.Errorf("simulated PLC: %w", err)
	}
	bound = probe.Addr().String()
	_ = probe.Close()
	server, err := modbus.NewServer(&modbus.ServerConfiguration{URL: "tcp://" + bound, Logger: log.New(io.Discard, "", 0)}, handler{p})
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		return "", nil, fmt.Errorf("simulated PLC: %w", err)
	}
	return bound, func() { _ = server.Stop() }, nil
}

type handler struct{ plc *PLC }

func (h handler) HandleHoldingRegisters(r *modbus.HoldingRegistersRequest) ([]uint16, error) {
	if r.IsWrite {
		return r.Args, h.plc.Write(r.Addr, r.Args)
	}
	return h.plc.Read(r.Addr, r.Quantity)
}

func (handler) HandleCoils(*modbus.CoilsRequest) ([]bool, error) {
	return nil, modbus.ErrIllegalFunction
}

func (handler) HandleDiscreteInputs(*modbus.DiscreteInputsRequest) ([]bool, error) {
	return nil, modbus.ErrIllegalFunction
}

func (handler) HandleInputRegisters(*modbus.InputRegistersRequest) ([]uint16, error) {
	return nil, modbus.ErrIllegalFunction
}
