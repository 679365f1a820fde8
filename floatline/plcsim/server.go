package plcsim

import (
	"fmt"
	"io"
	"log"
	"net"
	"slices"

	"github.com/simonvetter/modbus"

	"linectl/floatline"
	"linectl/glass"
)

// Read implements floatline.Registers.
func (p *PLC) Read(address, count uint16) ([]uint16, error) {
	p.lock.Lock()
	defer p.lock.Unlock()
	from := int(address) - int(p.config.Base)
	if from < 0 || from+int(count) > end || from+int(count) > plainEnd && p.config.Announce == 0 {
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

// words returns a 32-bit value as two registers.
func (p *PLC) words(value uint32) []uint16 {
	if p.config.LowWordFirst {
		return []uint16{uint16(value), uint16(value >> 16)}
	}
	return []uint16{uint16(value >> 16), uint16(value)}
}

func (p *PLC) publish() {
	s := p.shown
	block := []uint16{0x4C31, s.Heartbeat, uint16(p.state), s.Judged, uint16(s.Verdict), p.cutting.Sequence, p.glass, 0}
	for _, counter := range s.Counters {
		block = append(append(block, counter.Run), p.words(counter.Count)...)
		block = append(append(block, counter.PreviousRun), p.words(counter.PreviousCount)...)
	}
	if p.config.Announce != 0 {
		block[7] = 0x4500 | uint16(p.config.Announce)
		block = append(block, p.optional()...)
	}
	copy(p.registers[status:], block)
}

func (p *PLC) optional() []uint16 {
	var draining, refused uint16
	for i, slot := range p.cutting.Slots {
		if p.underWay[p.shown.Counters[i].PreviousRun] > 0 {
			draining |= 1 << i
		}
		if slot.Run != 0 && !p.allows(slot) {
			refused |= 1 << i
		}
	}
	travel := p.travel - p.travelFrom
	for _, row := range p.conveyor {
		travel -= row.Size.Length
	}
	block := append([]uint16{draining, refused}, p.words(uint32(travel/glass.Millimetre))...)
	c := p.config
	for _, limit := range []glass.Length{c.Ribbon, c.Min.Width, c.Max.Width, c.Min.Length, c.Max.Length} {
		block = append(block, p.words(uint32(limit/floatline.Resolution))...)
	}
	for _, rejected := range p.shown.Rejected {
		block = append(block, rejected.Count, rejected.PreviousCount)
	}
	return block
}
