package floatline

import (
	"errors"
	"fmt"
	"slices"
)

// Status reads the PLC's block so that its parts agree: in one request if the device takes that.
func (c *Client) Status() (Status, error) {
	const tries = 4
	address := c.Map.Base + statusAt
	for range tries {
		block, agrees, err := c.readStatus(address)
		if err != nil {
			c.optional = false // It may have a program without them by now.
			return Status{}, fmt.Errorf("reading the status at register %d: %w", address, err)
		}
		if block[0] != marker {
			return Status{}, fmt.Errorf("register %d holds 0x%04X, not the marker 0x%04X: 'linectl check --probe' looks for the cause", address, block[0], marker)
		}
		c.optional = featuresIn(block[7]) != 0
		if agrees && (!c.optional || len(block) > statusSize) {
			return c.Map.decode(block), nil
		}
	}
	return Status{}, errors.New("the status keeps changing while it is read in parts")
}

func (c *Client) readStatus(address uint16) (block []uint16, agrees bool, err error) {
	size := statusSize
	if c.optional {
		size += optionalSize
	}
	if size > c.most(1) {
		return c.readStatusInParts(address)
	}
	block, err = c.Registers.Read(address, uint16(size))
	if c.optional && isRefusal(err) {
		err = fmt.Errorf("it announces optional registers, but not all %d can be read at once: make its block longer, or set max_registers: %w", size, err)
	}
	return block, true, err
}

// readStatusInParts reads the head before and after the rest. A slot's runs change only
// with the sequence in force, and counts only rise, so whole slots under one head agree.
// The optional registers come before the counters: a run that is drained by then has its final count.
func (c *Client) readStatusInParts(address uint16) (block []uint16, agrees bool, err error) {
	before, err := c.read(address, headSize, headSize)
	if err != nil || before[0] != marker {
		return before, false, err
	}
	var optional []uint16
	if featuresIn(before[7]) != 0 {
		if optional, err = c.read(address+statusSize, optionalSize, 2); err != nil {
			return nil, false, fmt.Errorf("it announces optional registers, but they cannot be read: %w", err)
		}
	}
	counters, err := c.read(address+headSize, counterSize*Slots, counterSize)
	if err != nil {
		return nil, false, err
	}
	after, err := c.read(address, headSize, headSize)
	if err != nil {
		return nil, false, err
	}
	const afterHeartbeat = 2
	return slices.Concat(after, counters, optional), slices.Equal(before[afterHeartbeat:], after[afterHeartbeat:]), nil
}
