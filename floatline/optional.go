package floatline

import "linectl/glass"

// The optional registers follow the status, so that one request reads both.
const (
	optionalSize = 14 + 2*Slots
	// announcement is the high byte of register 207. Without it, the register says nothing.
	announcement = 0x4500
)

// Features is the optional parts of the handshake that a PLC announces.
type Features uint8

// The features, as the bits of register 207.
const (
	Rejects Features = 1 << iota
	Travel
	LiveLimits
	SlotVerdicts
	Transit
	Filler

	AllFeatures = Rejects | Travel | LiveLimits | SlotVerdicts | Transit | Filler
)

// Has reports whether some features are among these.
func (f Features) Has(some Features) bool { return f&some == some }

// FillerTarget marks the slot that is cut only while no other is wanted, for a PLC with Filler.
const FillerTarget = 1<<32 - 1

// SlotSet has a bit for each slot, the lowest for the first.
type SlotSet uint16

// Has reports whether a slot is in the set.
func (s SlotSet) Has(slot int) bool { return s>>slot&1 == 1 }

// Limits is what the line can cut now.
type Limits struct {
	NetWidth glass.Length // 0 for no limit on lanes
	Min, Max glass.Size
}

// Allow reports whether a row of blanks is within the limits.
func (l Limits) Allow(size glass.Size, lanes uint16) bool {
	return lanes > 0 && (l.NetWidth == 0 || glass.Length(lanes)*size.Width <= l.NetWidth) &&
		l.Min.Width <= size.Width && size.Width <= l.Max.Width && max(l.Min.Length, 1) <= size.Length && size.Length <= l.Max.Length
}

// Rejected is a slot's rejected blanks. The counts wrap.
type Rejected struct{ Count, PreviousCount uint16 }

// Optional is the optional registers. Those that are not announced are zero.
type Optional struct {
	Features Features
	Draining SlotSet // whose previous run still has blanks on their way to the stacker
	Refused  SlotSet // that are out of limits, and not cut
	Travel   uint32  // of the ribbon in mm, less the blanks that are on their way; it wraps
	Limits   Limits
	Rejected [Slots]Rejected
}

func featuresIn(register uint16) Features {
	if register&0xFF00 != announcement {
		return 0
	}
	return Features(register) & AllFeatures
}

func (m Map) decodeOptional(features Features, block []uint16) Optional {
	o := Optional{Features: features}
	length := func(at int) glass.Length { return glass.Length(m.join(block[at:])) * Resolution }
	if features.Has(Transit) {
		o.Draining = SlotSet(block[0])
	}
	if features.Has(SlotVerdicts) {
		o.Refused = SlotSet(block[1])
	}
	if features.Has(Travel) {
		o.Travel = m.join(block[2:])
	}
	if features.Has(LiveLimits) {
		o.Limits = Limits{NetWidth: length(4), Min: glass.Size{Width: length(6), Length: length(10)}, Max: glass.Size{Width: length(8), Length: length(12)}}
	}
	for i := 0; i < Slots && features.Has(Rejects); i++ {
		o.Rejected[i] = Rejected{block[14+2*i], block[15+2*i]}
	}
	return o
}
