package floatline

import (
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
	heartbeat uint16
}

// Status reads the PLC's block in one request, so that its parts agree.
func (c *Client) Status() (Status, error) {
	address := c.Map.Base + statusAt
	block, err := c.Registers.Read(address, statusSize)
	if err != nil {
		return Status{}, fmt.Errorf("reading the status at register %d: %w", address, err)
	}
	if block[0] != marker {
		return Status{}, fmt.Errorf("register %d holds 0x%04X, not the marker 0x%04X: 'linectl check --probe' looks for the cause", address, block[0], marker)
	}
	return c.Map.decode(block), nil
}

// Beat counts linectl's heartbeat up.
func (c *Client) Beat() error {
	c.heartbeat++
	if err := c.Registers.Write(c.Map.Base+heartbeatAt, []uint16{c.heartbeat}); err != nil {
		return fmt.Errorf("writing the heartbeat: %w", err)
	}
	return nil
}

// Send writes a recipe, reads it back, and only then commits it. The verdict
// comes in a later Status. Sending the same recipe again is harmless.
func (c *Client) Send(recipe Recipe) error {
	block, err := c.Map.encode(recipe)
	if err != nil {
		return err
	}
	if err := c.Registers.Write(c.Map.Base+recipeAt, block); err != nil {
		return fmt.Errorf("writing the recipe: %w", err)
	}
	echo, err := c.Registers.Read(c.Map.Base+recipeAt, recipeSize)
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
