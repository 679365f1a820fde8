package floatline

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Registers is a PLC's holding registers: a Connection, or a simulator.
type Registers interface {
	Read(address, count uint16) ([]uint16, error)
	Write(address uint16, values []uint16) error
}

// Client carries out the handshake. One goroutine owns it.
type Client struct {
	Registers Registers
	Map       Map
	// MaxRegisters is the most in one request, and at least 8; 0 for as many as Modbus allows.
	MaxRegisters int

	heartbeat uint16
	lastRead  uint16 // of that register
	hasRead   bool
	optional  bool // the PLC last announced optional registers
}

// Beat counts linectl's heartbeat up.
func (c *Client) Beat() error {
	c.heartbeat++
	if err := c.Registers.Write(c.Map.Base+heartbeatAt, []uint16{c.heartbeat}); err != nil {
		return fmt.Errorf("writing the heartbeat: %w", err)
	}
	return nil
}

// OtherBeat reports whether another program has written linectl's heartbeat since the last call.
// A zero is none's: a PLC may clear the register.
func (c *Client) OtherBeat() (bool, error) {
	found, err := c.Registers.Read(c.Map.Base+heartbeatAt, 1)
	if isRefusal(err) {
		return false, nil
	} else if err != nil {
		return false, fmt.Errorf("reading the heartbeat: %w", err)
	}
	other := c.hasRead && !slices.Contains([]uint16{0, c.lastRead, c.heartbeat}, found[0])
	c.lastRead = found[0]
	c.hasRead = true
	return other, nil
}

// Send writes a recipe, reads it back, and only then commits it. The verdict
// comes in a later Status. Sending the same recipe again is harmless.
func (c *Client) Send(recipe Recipe) error {
	block, err := c.Map.encode(recipe)
	if err != nil {
		return err
	}
	if err := c.write(c.Map.Base+recipeAt, block); err != nil {
		return fmt.Errorf("writing the recipe: %w", err)
	}
	echo, err := c.read(c.Map.Base+recipeAt, recipeSize, 1)
	if err != nil {
		return fmt.Errorf("reading the recipe back: %w", err)
	}
	if !slices.Equal(echo, block) {
		return errors.New("the recipe read back is not the one written: does something else write these registers?")
	}
	if err := c.Registers.Write(c.Map.Base+commitAt, []uint16{recipe.Sequence}); err != nil {
		return fmt.Errorf("committing the recipe: %w", err)
	}
	return nil
}

// most returns how many registers go into one request, in whole groups.
func (c *Client) most(group int) int {
	const protocol = 123
	return max(min(cmp.Or(c.MaxRegisters, protocol), protocol)/group, 1) * group
}

// read never parts a group of registers, whose halves could else be of two scans.
func (c *Client) read(address uint16, count, group int) ([]uint16, error) {
	var values []uint16
	for len(values) < count {
		part, err := c.Registers.Read(address+uint16(len(values)), uint16(min(count-len(values), c.most(group))))
		if err != nil {
			return nil, err
		}
		values = append(values, part...)
	}
	return values, nil
}

func (c *Client) write(address uint16, values []uint16) error {
	for part := range slices.Chunk(values, c.most(1)) {
		if err := c.Registers.Write(address, part); err != nil {
			return err
		}
		address += uint16(len(part))
	}
	return nil
}
