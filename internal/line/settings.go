package line

import (
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/planner"
)

// Settings is the part of the configuration that the rules obey.
type Settings struct {
	Name      string
	Unit      glass.Unit
	Line      planner.Line
	Tables    []string
	Glass     []GlassSettings
	Shifts    ShiftSettings
	MinSaving float64 // m² that a proposal must save
	DryRun    bool    // nothing is written to the PLC
}

// ShiftSettings says when the crews change, and what happens then.
type ShiftSettings struct {
	Location  *time.Location
	Starts    []time.Time   // times of day, ascending
	Search    time.Duration // the longer search ahead of each change
	Auto      bool          // a proposal is adopted at the change
	MinSaving float64       // m² that it must save for that
}

// GlassSettings is a glass type and its rules.
type GlassSettings struct {
	Name        string
	Code        uint16
	Mixed       bool
	Rotate      bool // for orders that do not say
	Rules       cutter.Rules
	BreakGiven  bool       // the minimum break is somebody's choice, even if it is 0
	Remnant     glass.Size // the least offcut worth keeping; zero keeps none
	RemnantDays int        // after which a remnant is scrapped; 0 for never
	Blanks      int
	Own         bool
	Keep        []glass.Size
	Catalogue   []glass.Size
	MaxChanges  int // Blanks or more for no limit
}

// GlassCoded returns the glass type that the PLC knows by a code, or nil.
func (c *Settings) GlassCoded(code uint16) *GlassSettings {
	for i := range c.Glass {
		if c.Glass[i].Code == code {
			return &c.Glass[i]
		}
	}
	return nil
}
