// Package floatline talks to the line's PLC: the register map, and the handshake
// that keeps it from ever cutting from a half-written recipe. docs/plc.md has both.
package floatline

import (
	"fmt"
	"math"

	"linectl/floatline/internal/crc"
	"linectl/glass"
)

// Slots is how many sizes a recipe holds.
const Slots = 12

// Resolution is the step of the lengths that the PLC is sent.
const Resolution = glass.Millimetre / 10

// Offsets from the base address, and the sizes of the blocks.
const (
	heartbeatAt = 0
	commitAt    = 1
	recipeAt    = 10
	recipeSize  = 4 + 8*Slots + 1
	statusAt    = 200
	headSize    = 8
	counterSize = 6
	statusSize  = headSize + counterSize*Slots

	layoutVersion = 1
	marker        = 0x4C31
)

// Slot is one run of a recipe. A zero Run marks a slot that is not in use.
type Slot struct {
	Run    uint16     `json:"Run"`
	Lanes  uint16     `json:"Lanes"`
	Size   glass.Size `json:"Size"`
	Target uint32     `json:"Target"` // the run's total, so that sending it again is harmless
}

// Recipe is what the PLC is to cut while a glass is on the ribbon.
type Recipe struct {
	Sequence uint16 // never 0
	Glass    uint16
	Slots    [Slots]Slot
}

// State is what the line is doing.
type State uint16

// The states of the line.
const (
	Stopped State = iota
	Running
	Local
	Fault
)

func (s State) String() string {
	return name(uint16(s), "stopped", "running", "local control", "fault")
}

// Verdict is the PLC's answer to a recipe.
type Verdict uint16

// The verdicts. Zero means that none has been given.
const (
	Accepted Verdict = iota + 1
	BadCRC
	OutOfLimits
	InLocalControl
	UnknownLayout
)

func (v Verdict) String() string {
	return name(uint16(v), "none", "accepted", "bad CRC", "out of limits", "local control", "unknown layout")
}

func name(code uint16, names ...string) string {
	if int(code) < len(names) {
		return names[code]
	}
	return fmt.Sprintf("code %d", code)
}

// Counter is the good blanks that have been stacked from one slot.
type Counter struct {
	Run, PreviousRun     uint16
	Count, PreviousCount uint32
}

// Status is the PLC's block of registers.
type Status struct {
	Heartbeat uint16
	State     State
	Judged    uint16 // the sequence number that Verdict is about
	Verdict   Verdict
	Cutting   uint16 // the sequence number in force, 0 for none
	Glass     uint16 // on the ribbon
	Counters  [Slots]Counter
	Optional
}

// Map says where the registers are, and how 32-bit values lie in them.
type Map struct {
	Base         uint16
	LowWordFirst bool
}

func (m Map) split(value uint32) []uint16 {
	if m.LowWordFirst {
		return []uint16{uint16(value), uint16(value >> 16)}
	}
	return []uint16{uint16(value >> 16), uint16(value)}
}

func (m Map) join(words []uint16) uint32 {
	if m.LowWordFirst {
		return uint32(words[1])<<16 | uint32(words[0])
	}
	return uint32(words[0])<<16 | uint32(words[1])
}

func (m Map) encode(recipe Recipe) ([]uint16, error) {
	block := []uint16{layoutVersion, recipe.Sequence, recipe.Glass, 0}
	for _, slot := range recipe.Slots {
		if slot.Run != 0 {
			block[3]++
		}
		block = append(block, slot.Run, slot.Lanes)
		for _, side := range []glass.Length{slot.Size.Width, slot.Size.Length} {
			// Rounding here would cut a wrong size.
			if side%Resolution != 0 || side < 0 || side/Resolution > math.MaxUint32 {
				return nil, fmt.Errorf("%v cannot be sent in steps of %v", slot.Size, Resolution)
			}
			block = append(block, m.split(uint32(side/Resolution))...)
		}
		block = append(block, m.split(slot.Target)...)
	}
	return append(block, crc.Registers(block)), nil
}

func (m Map) decode(block []uint16) Status {
	status := Status{
		Heartbeat: block[1], State: State(block[2]), Judged: block[3], Verdict: Verdict(block[4]), Cutting: block[5], Glass: block[6],
	}
	for i := range status.Counters {
		slot := block[headSize+counterSize*i:]
		status.Counters[i] = Counter{Run: slot[0], Count: m.join(slot[1:]), PreviousRun: slot[3], PreviousCount: m.join(slot[4:])}
	}
	if features := featuresIn(block[7]); features != 0 {
		status.Optional = m.decodeOptional(features, block[statusSize:])
	}
	return status
}
