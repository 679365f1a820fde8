// Package plant is what the rules know of the plant: its settings, what fits, and how long things take.
package plant

import (
	"fmt"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/words"
	"linectl/planner"
)

// Area is square metres, for limits and estimates. The books keep exact ones, as glass.Area.
type Area float64

// AreaOf returns the area of some pieces.
func AreaOf(size glass.Size, count int) Area {
	return Area(size.Area().SquareMetres() * float64(count))
}

func (a Area) String() string { return words.SquareMetres(float64(a)) }

// Money is an amount in the plant's currency.
type Money float64

// Settings is the part of the configuration that the rules obey.
type Settings struct {
	Name      string
	Unit      glass.Unit
	Currency  string // of the prices; it may be ""
	Line      planner.Line
	Tables    []string
	Glass     []GlassSettings
	Shifts    ShiftSettings
	MinSaving Area // that a proposal must save
	DryRun    bool // nothing is written to the PLC

	RackCapacity Area // 0 for any
	OpenOrders   int  // at one table; 0 for any number
	TablePace    Pace // 0 to measure it
	// UnlikeTables has what is said of single tables, by name. See Table.
	UnlikeTables map[string]TableSettings
	NeverWait    bool          // no order is held back for partners
	Reaction     time.Duration // that the PLC may need to get its next recipe
	// ByEffort ends searches by their work and not by the clock, which makes them repeatable.
	ByEffort bool
}

// Scheduled reports whether the plant has given a limit or a pace. Without one, patterns
// are chosen for their waste alone, and only their order heeds the due dates.
func (c *Settings) Scheduled() bool {
	paced := slices.ContainsFunc(c.Glass, func(g GlassSettings) bool { return g.Speed > 0 })
	return paced || c.MakesToStock() || c.RackCapacity > 0 || c.OpenOrders > 0 || c.TablePace > 0 || len(c.UnlikeTables) > 0
}

// MakesToStock reports whether any glass is.
func (c *Settings) MakesToStock() bool {
	return slices.ContainsFunc(c.Glass, func(g GlassSettings) bool { return g.MakeToStock })
}

// ShiftSettings says when the crews change, and what happens then.
type ShiftSettings struct {
	calendar.Shifts
	Holidays  []time.Time   // dates on which tables with hours are closed
	Search    time.Duration // the longer search ahead of each change
	Auto      bool          // a proposal is adopted at the change
	MinSaving Area          // that it must save for that
}

// GlassSettings is a glass type and its rules.
type GlassSettings struct {
	Name        string
	Code        uint16
	Mixed       bool
	Rotate      bool // for orders that do not say
	Rules       cutter.Rules
	BreakGiven  bool         // the minimum break is somebody's choice, even if it is 0
	Thickness   glass.Length // 0 if it is not known
	Remnant     glass.Size   // the least offcut worth keeping; zero keeps none
	RemnantDays int          // after which a remnant is scrapped; 0 for never
	Filler      glass.Size   // cut while nothing is wanted; zero for none
	Blanks      int
	Own         bool
	Keep        []glass.Size
	Catalogue   []glass.Size
	MaxChanges  int   // Blanks or more for no limit
	Speed       Speed // 0 to measure it
	Price       Money // of a square metre; 0 for none
	Pack        int   // blanks in one; 0 or 1 where they are racked singly
	MakeToStock bool  // blanks are made for the orders that are expected before its next campaign
	StockSizes  int   // how many sizes those have; 0 for twice as many as the line makes at once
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

// GlassNames returns the names of the glass types.
func (c *Settings) GlassNames() []string {
	names := make([]string, len(c.Glass))
	for i, g := range c.Glass {
		names[i] = g.Name
	}
	return names
}

// Kilograms returns the weight of a piece of this glass; 0 if the thickness is not known.
func (c *GlassSettings) Kilograms(size glass.Size) float64 {
	const density = 2.5 // kg for a square metre and a millimetre
	return density * size.Area().SquareMetres() * float64(c.Thickness) / float64(glass.Millimetre)
}

// GlassNamed returns a glass type, or nil.
func (c *Settings) GlassNamed(name string) *GlassSettings {
	for i := range c.Glass {
		if c.Glass[i].Name == name {
			return &c.Glass[i]
		}
	}
	return nil
}

// ChooseGlass returns the glass type that a person names. Where there is only one, "" names it.
func (c *Settings) ChooseGlass(name string) (*GlassSettings, error) {
	if name == "" && len(c.Glass) == 1 {
		return &c.Glass[0], nil
	}
	if g := c.GlassNamed(name); g != nil {
		return g, nil
	}
	return nil, fmt.Errorf("glass %.60q is %w: name one of %q", name, ErrUnknown, slices.Sorted(slices.Values(c.GlassNames())))
}

// Problem asks for the best sizes of a glass for some orders, as far as the settings say.
func (c *Settings) Problem(g *GlassSettings, orders []glass.Order) planner.Problem {
	line := c.Line
	line.Max = c.LargestCut()
	catalogue := slices.DeleteFunc(slices.Clone(g.Catalogue), func(size glass.Size) bool { return size.Width > line.Max.Width || size.Length > line.Max.Length })
	return planner.Problem{Orders: orders, Line: line, Rules: g.Rules, Mixed: g.Mixed, Blanks: g.Blanks, Own: g.Own, Catalogue: catalogue}
}

// ProblemAt asks for the one best size that a table takes, for one order a blank.
func (c *Settings) ProblemAt(g *GlassSettings, table string) planner.Problem {
	alone := *c
	alone.Tables = []string{table}
	p := alone.Problem(g, nil)
	p.Blanks, p.Mixed = 1, false
	return p
}

// Metres returns the length of ribbon that some blanks take.
func Metres(ribbon planner.Ribbon, blank glass.Size, count int) float64 {
	const metre = float64(1000 * glass.Millimetre)
	return float64(blank.Length) / metre * float64(count) / float64(ribbon.LanesFor(blank.Width))
}
