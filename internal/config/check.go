package config

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // An edge machine may have no zone files.
	"unicode"

	"linectl/cutter"
	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/plant"
	"linectl/planner"
)

// mostDays is a century.
const mostDays = 36_500

// checker turns a file into a Config, and collects what is wrong with it.
type checker struct {
	path   string
	lines  map[string]int
	unit   glass.Unit
	faults []error
	sealed []string
}

func (c *checker) require(holds bool, key, format string, args ...any) {
	if !holds {
		c.faults = append(c.faults, fmt.Errorf("%s: %s: %s", c.place(key), key, fmt.Sprintf(format, args...)))
	}
}

func (c *checker) fail(key string, err error) { c.require(err == nil, key, "%v", err) }

func (c *checker) oneOf(key, value string, allowed ...string) {
	c.require(slices.Contains(allowed, value), key, "%q is not one of %q", value, allowed)
}

func (c *checker) between(key string, value, low, high int) {
	c.require(low <= value && value <= high, key, "%d is not between %d and %d", value, low, high)
}

func (c *checker) lasts(key string, value Duration, low, high time.Duration) {
	if value.unreadable != "" {
		c.require(false, key, `%s is no duration: write it in quotes and with its unit, like "250ms", "10s" or "2m"`, value.unreadable)
		return
	}
	c.require(low <= value.Duration && value.Duration <= high, key, "%v is not between %v and %v", value, low, high)
}

func (c *checker) names(key string, names []string) {
	for i, name := range names {
		c.require(name != "" && name == strings.TrimSpace(name) && len(name) <= 64 && !strings.ContainsFunc(name, unicode.IsControl),
			key, "%q is no name: give 1 to 64 characters, with no space at either end", name)
		c.require(!slices.Contains(names[:i], name), key, "%q is there twice", name)
	}
}

func (c *checker) length(key string, value written) glass.Length {
	length, err := glass.ParseLength(cmp.Or(value.text, "0"), c.unit)
	c.fail(key, err)
	return length
}

func (c *checker) span(key string, values []written) (low, high glass.Length) {
	c.require(len(values) == 2, key, "give the least and the most, such as [1800, 3210]")
	if len(values) != 2 {
		return 0, 0
	}
	return c.length(key, values[0]), c.length(key, values[1])
}

func (c *checker) sizes(key string, texts ...string) (sizes []glass.Size) {
	for _, text := range texts {
		size, err := glass.ParseSize(text, c.unit)
		c.fail(key, err)
		sizes = append(sizes, size)
	}
	return sizes
}

// pollsToReact is how many polls it takes to read a count, send a recipe and have it judged, with some to spare.
const pollsToReact = 6

func (c *checker) check(f file) *Config {
	config := &Config{
		Settings: plant.Settings{Name: f.Line.Name, Tables: f.Line.Tables, MinSaving: f.Planning.MinSaving, DryRun: f.PLC.DryRun},
		Planning: f.Planning, Store: f.Store,
	}
	c.oneOf("line.units", f.Line.Units, "mm", "in")
	c.unit = glass.Unit(f.Line.Units)
	config.Unit = c.unit
	config.Line = c.line(f.Line)
	if len(config.Tables) == 0 {
		config.Tables = []string{"1"}
	}
	c.names("line.tables", config.Tables)
	c.limits(f.Line, &config.Settings)
	config.UnlikeTables = c.tables(f.Tables, &config.Settings)

	c.require(len(f.Glass) > 0, "glass", "add at least one [[glass]] with a name and a code")
	var names []string
	for i, table := range f.Glass {
		key := fmt.Sprintf("glass %d (%s)", i+1, table.Name)
		c.require(table.Code != 0 && config.GlassCoded(table.Code) == nil, key+": code", "give each glass its own code, from 1 to 65535")
		table.Blanks = cmp.Or(table.Blanks, f.Line.Blanks)
		config.Glass = append(config.Glass, c.glass(key, table, config.Line))
		c.roomForPacks(key, config.Glass[i], &config.Settings)
		names = append(names, table.Name)
	}
	c.names("glass.name", names)

	c.lasts("planning.time_limit", f.Planning.TimeLimit, 100*time.Millisecond, time.Hour)
	c.between("planning.cpu_share", f.Planning.CPUShare, 0, 100)
	c.require(f.Planning.MinSaving >= 0, "planning.min_saving", "it cannot be negative")
	config.Shifts = c.shifts(f.Shifts)
	config.MQTT = c.mqtt(f.MQTT, f.Line.Name)
	config.PLC = c.plc(f.PLC)
	config.Reaction = pollsToReact * f.PLC.Poll.Duration
	config.Panel = c.panel(f.Panel)
	c.languages(f, config)
	c.require(f.Store.Path != "", "store.path", "it is empty")
	c.between("store.keep_days", f.Store.KeepDays, 0, mostDays)
	config.Store.Path = c.locate(f.Store.Path)
	config.Files = c.files(f.Files, config.Store.Path)
	config.Sealed = c.sealed
	return config
}

func (c *checker) files(f Files, database string) Files {
	c.lasts("files.settle", f.Settle, 50*time.Millisecond, time.Hour)
	f.Inbox = c.locate(f.Inbox)
	f.Layouts = cmp.Or(c.locate(f.Layouts), filepath.Join(filepath.Dir(database), "layouts"))
	inbox, _ := filepath.Abs(f.Inbox) // If these fail, so does opening the folder.
	for _, own := range []string{filepath.Dir(database), filepath.Dir(c.path), f.Layouts} {
		folder, _ := filepath.Abs(own)
		c.require(f.Inbox == "" || inbox != folder, "files.inbox", "every file in it is taken away, so it needs a folder of its own, and not %s", own)
	}
	return f
}

func (c *checker) line(t lineTable) planner.Line {
	c.require(plainName(t.Name), "line.name", "%q goes into topics: use letters, digits, - and _", t.Name)
	c.between("line.blanks", t.Blanks, 1, floatline.Slots)
	line := planner.Line{
		Step:   cmp.Or(c.length("line.step", t.Step), floatline.Resolution),
		Ribbon: planner.Ribbon{Width: c.length("line.ribbon", t.Ribbon), Lanes: t.Lanes, Credit: t.CulletCredit},
	}
	line.Min.Width, line.Max.Width = c.span("line.width", t.Width)
	line.Min.Length, line.Max.Length = c.span("line.length", t.Length)
	c.between("line.lanes", t.Lanes, 1, 100)
	c.require(line.Step%floatline.Resolution == 0, "line.step", "%v is no multiple of %v, in which the PLC is sent sizes", line.Step, floatline.Resolution)
	if len(c.faults) == 0 {
		c.fail("line", planner.Problem{Line: line, Blanks: 1}.Validate())
	}
	return line
}

// limits takes on what the schedule obeys.
func (c *checker) limits(t lineTable, s *plant.Settings) {
	s.RackCapacity = plant.Area(c.positive("line.rack_capacity", t.RackCapacity))
	s.TablePace = plant.Pace(c.positive("line.table_pace", t.TablePace))
	s.NeverWait, s.Currency = !t.WaitForPartners, t.Currency
	if t.OpenOrders != nil {
		s.OpenOrders = *t.OpenOrders
		c.require(s.OpenOrders > 0, "line.open_orders", "give a number from 1, or leave it out for no limit")
	}
	if least := plant.AreaOf(s.Line.Min, 1); s.RackCapacity > 0 {
		c.require(s.RackCapacity >= least, "line.rack_capacity", "%g m² does not hold the least blank, which has %.2f", s.RackCapacity, least)
	}
}

// roomForPacks refuses racks on which a pack of one size could keep out the next.
func (c *checker) roomForPacks(key string, g plant.GlassSettings, s *plant.Settings) {
	least := plant.AreaOf(s.Line.Max, g.Pack*(g.Blanks+1))
	c.require(g.Pack == 1 || s.RackCapacity == 0 || s.RackCapacity >= least, key+": pack",
		"a pack of each size and one more can take %s, and line.rack_capacity is %s: raise it, or lower pack", least, s.RackCapacity)
}

// positive returns a number that may be left out, and is then 0.
func (c *checker) positive(key string, value *float64) float64 {
	const least, most = 1e-3, 1e12
	if value == nil {
		return 0
	}
	c.require(*value >= least && *value <= most, key, "%v is not between %v and %v: leave it out if it is not known", *value, least, most)
	return *value
}

func plainName(name string) bool {
	return name != "" && len(name) <= 64 && strings.Trim(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyz0123456789-_") == ""
}

func (c *checker) glass(key string, t glassTable, limits planner.Line) plant.GlassSettings {
	key += ": "
	c.oneOf(key+"patterns", cmp.Or(t.Patterns, "single"), "single", "mixed")
	c.oneOf(key+"candidates", cmp.Or(t.Candidates, "all"), "all", "own")
	g := plant.GlassSettings{
		Name: t.Name, Code: t.Code, Mixed: t.Patterns == "mixed", Rotate: t.Rotate, Blanks: t.Blanks, Own: t.Candidates == "own", RemnantDays: t.RemnantDays,
		BreakGiven: t.MinBreak.text != "", Speed: plant.Speed(c.positive(key+"speed", t.Speed)),
		Keep: c.sizes(key+"keep", t.Keep...), Catalogue: c.sizes(key+"catalogue", t.Catalogue...),
		MaxChanges: *cmp.Or(t.MaxChanges, new(floatline.Slots)), Pack: *cmp.Or(t.Pack, new(1)), MakeToStock: t.MakeToStock,
		Rules: cutter.Rules{
			Trim: c.length(key+"trim", t.Trim), MinBreak: c.length(key+"min_break", t.MinBreak), Grind: c.length(key+"grind", t.Grind),
			MaxOrders: t.MaxOrders, Unit: c.unit,
		},
	}
	if t.Stages.text != "any" {
		g.Rules.Stages, _ = strconv.Atoi(cmp.Or(t.Stages.text, "3"))
		c.require(g.Rules.Stages > 0, key+"stages", `%q is neither a number from 1 nor "any"`, t.Stages.text)
	}
	if t.StockSizes != nil {
		const most = 40
		g.StockSizes = *t.StockSizes
		c.between(key+"stock_sizes", g.StockSizes, t.Blanks, most)
		c.require(t.MakeToStock, key+"stock_sizes", "it needs make_to_stock = true")
	}
	g.Price = plant.Money(c.positive(key+"price", t.Price))
	const largestPack = 1000
	c.between(key+"pack", g.Pack, 1, largestPack)
	c.between(key+"remnant_days", t.RemnantDays, 0, mostDays)
	if t.Remnant != "" {
		g.Remnant = c.sizes(key+"remnant", t.Remnant)[0]
	}
	const thickest = 50 * glass.Millimetre
	g.Thickness = c.length(key+"thickness", t.Thickness)
	c.require(g.Thickness <= thickest, key+"thickness", `%v is no glass's: write it like "4 mm"`, g.Thickness)
	if t.Filler != "" {
		g.Filler = c.sizes(key+"filler", t.Filler)[0]
	}
	if len(c.faults) == 0 {
		c.between(key+"blanks", g.Blanks, 1, floatline.Slots)
		c.require(t.Filler == "" || limits.Cuts(g.Filler), key+"filler", "the line cannot cut %s", t.Filler)
		c.require(t.Filler == "" || g.Blanks < floatline.Slots, key+"filler", "it needs one of the PLC's %d slots: lower blanks", floatline.Slots)
		c.fail(strings.TrimSuffix(key, ": "), planner.Problem{
			Line: limits, Blanks: g.Blanks, Rules: g.Rules, Own: g.Own, Keep: g.Keep, Catalogue: g.Catalogue, MaxChanges: g.MaxChanges,
		}.Validate())
	}
	return g
}

func (c *checker) shifts(t shiftsTable) plant.ShiftSettings {
	s := plant.ShiftSettings{Search: t.Search.Duration, Auto: t.Policy == "auto", MinSaving: t.MinSaving}
	if len(t.Times) == 0 {
		t.Times = []string{"06:00", "14:00", "22:00"}
	}
	c.names("shifts.times", t.Times)
	for _, text := range t.Times {
		start, err := time.Parse("15:04", text)
		c.require(err == nil, "shifts.times", `%q is not a time like "06:00"`, text)
		s.Starts = append(s.Starts, start)
	}
	slices.SortFunc(s.Starts, time.Time.Compare)
	var err error
	s.Location, err = time.LoadLocation(t.Zone)
	c.require(err == nil, "shifts.zone", `%q is not a zone like "Europe/Berlin"`, t.Zone)
	s.Holidays = c.holidays(t.Holidays)
	c.oneOf("shifts.policy", t.Policy, "approve", "auto")
	c.require(t.MinSaving >= 0, "shifts.min_saving", "it cannot be negative")
	c.lasts("shifts.search", t.Search, 0, time.Hour)
	return s
}
