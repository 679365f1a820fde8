package floatline

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"linectl/glass"
)

// Probe reads the PLC's status like Status, and looks for the classic mistakes of
// commissioning if anything is amiss. It writes nothing.
func (c *Client) Probe() (Status, error) {
	status, err := c.Status()
	if err == nil {
		return status, c.checkWords(status)
	}
	address := int(c.Map.Base) + statusAt
	answers := false
	for _, shift := range []int{0, 1, -1, 2, -2, -int(c.Map.Base)} {
		found, fault := c.Registers.Read(uint16(address+shift), 1)
		if fault != nil {
			if !answers && !isRefusal(fault) {
				return status, err
			}
			continue
		}
		answers = true
		switch {
		case found[0] == bits.ReverseBytes16(marker):
			return status, fmt.Errorf("register %d holds the marker with its bytes swapped: turn off byte swapping in the PLC's Modbus server", address+shift)
		case found[0] != marker:
		case shift == 0:
			return status, c.whyShort(err)
		case int(c.Map.Base)+shift < 0:
			return status, fmt.Errorf("the marker is at register %d, not %d: the address is off by one or two; move the PLC's block up by %d", address+shift, address, -shift)
		case shift == 1 || shift == -1:
			return status, fmt.Errorf("the marker is at register %d, not %d: the address is off by one; set base = %d", address+shift, address, int(c.Map.Base)+shift)
		default:
			return status, fmt.Errorf("the marker is at register %d, not %d: set base = %d", address+shift, address, int(c.Map.Base)+shift)
		}
	}
	return status, fmt.Errorf("there is no marker 0x%04X at or near register %d: check the base and the unit id, and that the PLC's program runs", marker, address)
}

// whyShort explains a status that cannot be read, though its marker can.
func (c *Client) whyShort(cause error) error {
	address := c.Map.Base + statusAt
	if _, err := c.Registers.Read(address+statusSize-1, 1); err != nil {
		return fmt.Errorf("the marker is there, but not all %d registers from %d can be read: make the PLC's block longer", statusSize, address)
	}
	for _, count := range []uint16{statusSize, 64, 60, 48, 32, 24, 16, headSize} {
		if _, err := c.Registers.Read(address, count); err == nil && count == statusSize {
			return cause
		} else if err == nil {
			return fmt.Errorf("the device takes only so many registers in one request: set max_registers = %d", count)
		}
	}
	return cause
}

// checkWords looks for 32-bit values that make sense only the other way round. A
// PLC that announces no limits, has had no recipe and has cut nothing shows none.
func (c *Client) checkWords(status Status) error {
	swapped := func(why string) error {
		return fmt.Errorf("%s: the words of 32-bit values look swapped; change word_order", why)
	}
	wild := func(count uint32) bool { return count >= 1<<20 || count >= 1<<16 && uint16(count) == 0 }
	if slices.ContainsFunc(status.Counters[:], func(n Counter) bool { return wild(n.Count) }) {
		return swapped("a counter is absurdly high")
	}
	recipe, err := c.read(c.Map.Base+recipeAt, recipeSize, 1)
	if err != nil {
		return fmt.Errorf("the recipe's registers cannot be read, so check max_registers: %w", err)
	}
	if status.Features.Has(LiveLimits) {
		if status.Limits.Max.Width > glass.MaxLength {
			return swapped("the PLC's largest width is absurd")
		}
		return nil
	}
	// The recipe there may have been written before word_order was changed.
	otherOrder := false
	for slot := range slices.Chunk(recipe[4:recipeSize-1], 8) {
		otherOrder = otherOrder || glass.Length(c.Map.join(slot[2:]))*Resolution > glass.MaxLength
	}
	refused := status.Verdict == OutOfLimits || status.Refused != 0
	switch {
	case otherOrder && !refused:
		return swapped("the recipe in the PLC has an absurd width")
	case refused && !otherOrder:
		return errors.New("the PLC found the last recipe out of limits: if its limits are those of [line], the words of 32-bit values are swapped; change word_order")
	}
	return nil
}
