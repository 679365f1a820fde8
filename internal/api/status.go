package api

import (
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/line/sizes"
	"linectl/internal/report"
)

// Health is the payload of the status topic.
type Health struct {
	State  string  `json:"state"`
	Line   string  `json:"line"`
	PLC    PLC     `json:"plc"`
	Broker Link    `json:"broker"`
	Alarms []Alarm `json:"alarms"`
}

// Link is the state of a connection.
type Link struct {
	Link  string `json:"link"` // connecting, up or down
	Fault string `json:"fault,omitempty"`
}

// PLC is the link to the PLC, and what it last said.
type PLC struct {
	Link
	State   string `json:"state,omitempty"`
	Glass   string `json:"glass,omitempty"`
	Cutting uint16 `json:"cutting"`
}

// Alarm is something that needs a person.
type Alarm struct {
	Code    string       `json:"code"`
	Text    string       `json:"text"`
	Latched bool         `json:"latched"`
	Weight  alarm.Weight `json:"weight"`
	Since   string       `json:"since"`
	Glass   string       `json:"glass,omitempty"` // if it is of one
}

// Summary is the payload of the plan topic.
type Summary struct {
	Units glass.Unit `json:"units"`
	Glass []Glass    `json:"glass"`
	Floor Floor      `json:"floor"`
}

// Status is all of the line at a glance.
type Status struct {
	Health
	Summary
	Stills []Still `json:"stills,omitempty"`
}

// Still is the line or a table that is not at work.
type Still struct {
	Table string `json:"table,omitempty"`
	Why   string `json:"why"`
}

// StatusOf returns the status of a line.
func StatusOf(s *line.State) Status {
	status := Status{Health: HealthOf(s), Summary: SummaryOf(s)}
	for _, still := range s.Stills() {
		status.Stills = append(status.Stills, Still{still.Table, still.Why})
	}
	return status
}

// Glass is the plan of one glass type, without its patterns.
type Glass struct {
	Name         string                `json:"name"`
	Orders       int                   `json:"orders"`
	PanesLeft    int                   `json:"panes_left"`
	Status       string                `json:"status"`
	Waste        float64               `json:"waste_m2"`
	WastePercent float64               `json:"waste_percent"`
	Blanks       []Blank               `json:"blanks"`
	Previous     []report.SizeJSON     `json:"previous"`
	Unplaced     []report.UnplacedJSON `json:"unplaced"`
	Proposal     *Proposal             `json:"proposal"`
	Speed        float64               `json:"speed"`
	Campaign     Campaign              `json:"campaign"`
	Finishes     []Finish              `json:"finishes"`
	Stock        *Stock                `json:"stock,omitempty"`
	// How many the plan topic leaves out of those two lists.
	MoreUnplaced int `json:"more_unplaced,omitempty"`
	MoreFinishes int `json:"more_finishes,omitempty"`
}

// Blank is an active size and its progress.
type Blank struct {
	report.SizeJSON
	Made    int  `json:"made"` // in its present run
	ToMake  int  `json:"to_make"`
	OnRacks int  `json:"on_racks"`
	Pinned  bool `json:"pinned"`
}

// Proposal is a set of sizes that waits for approval.
type Proposal struct {
	ID           int64             `json:"id"`
	Blanks       []report.SizeJSON `json:"blanks"`
	Status       string            `json:"status"`
	Waste        float64           `json:"waste_m2"`
	WastePercent float64           `json:"waste_percent"`
	Bound        float64           `json:"waste_bound_m2"`
	Saving       float64           `json:"saving_m2"`
	Needed       bool              `json:"needed"`
	Stock        float64           `json:"stock_m2,omitempty"` // that its new sizes lack, if it is for a stock
	Why          string            `json:"why"`
}

func linkOf(l line.Link) Link {
	switch {
	case l.Up:
		return Link{Link: "up"}
	case l.Fault != "":
		return Link{"down", l.Fault}
	}
	return Link{Link: "connecting"}
}

// HealthOf returns the state of the links, and the alarms.
func HealthOf(s *line.State) Health {
	h := Health{State: "online", Line: s.Settings.Name, PLC: PLC{Link: linkOf(s.PLC)}, Broker: linkOf(s.Broker), Alarms: []Alarm{}}
	if s.PLC.Up {
		h.PLC.State = s.ColdEnd.Status.State.String()
		h.PLC.Cutting = s.ColdEnd.Status.Cutting
		if g := s.OnRibbon(); g != nil {
			h.PLC.Glass = g.Name
		}
	}
	for _, a := range s.Alarms() {
		h.Alarms = append(h.Alarms, Alarm{string(a.Code), a.Text, a.Latched, a.Weight, moment(a.Since, s.Settings), a.Glass})
	}
	return h
}

// SummaryOf returns the plan of every glass type.
func SummaryOf(s *line.State) Summary {
	summary := Summary{Units: s.Settings.Unit, Floor: floorOf(s)}
	for _, g := range s.Glasses() {
		summary.Glass = append(summary.Glass, GlassOf(s, g))
	}
	return summary
}

// Listing returns the summary with at most so many orders in each list. The late ones stay longest.
func (s Summary) Listing(most int) Summary {
	s.Glass = slices.Clone(s.Glass)
	for i := range s.Glass {
		g := &s.Glass[i]
		g.MoreUnplaced = max(len(g.Unplaced)-most, 0)
		g.Unplaced = g.Unplaced[:len(g.Unplaced)-g.MoreUnplaced]
		g.MoreFinishes = max(len(g.Finishes)-most, 0)
		if g.MoreFinishes > 0 {
			late := slices.DeleteFunc(slices.Clone(g.Finishes), func(f Finish) bool { return !f.Late })
			others := slices.DeleteFunc(slices.Clone(g.Finishes), func(f Finish) bool { return f.Late })
			g.Finishes = append(late, others...)[:most]
		}
	}
	return s
}

// CaveatsOf returns what the reader of a glass's plan must know.
func CaveatsOf(s *line.State, g *line.Glass, plan cutter.Plan) report.Caveats {
	c := report.Caveats{BreakSetting: g.BreakSetting()}
	if s.Settings.Line.Ribbon.Width > 0 {
		c.Ribbon = s.RibbonFor(g, plan)
	}
	return c
}

// GlassOf returns the plan of one glass type.
func GlassOf(s *line.State, g *line.Glass) Glass {
	unit := s.Settings.Unit
	plan := s.Plan(g)
	missing := s.Missing(g)
	used := s.RibbonFor(g, plan)
	waste := used.Minus(plan.PaneArea())
	out := Glass{
		Name: g.Name, Status: report.Status(plan.Optimal && used == plan.BlankArea()), Blanks: []Blank{}, Previous: report.Sizes(g.Previous, unit),
		Waste: report.Round(waste.SquareMetres()), WastePercent: report.Round(waste.Percent(used)),
		Unplaced: report.Plan(cutter.Plan{Unplaced: plan.Unplaced}, unit).Unplaced,
		Speed:    report.Round(float64(s.ColdEnd.Speed(g.Settings))), Campaign: campaignOf(s, g), Finishes: Finishes(s, g), Stock: stockOf(s, g),
	}
	for order := range s.Orders.All() {
		if order.Glass == g.Name {
			out.Orders++
			out.PanesLeft += order.Owed()
		}
	}
	for _, size := range g.Sizes {
		blank := line.Blank{Glass: g.Name, Size: size}
		out.Blanks = append(out.Blanks, Blank{report.Size(size, unit), s.ColdEnd.Run(blank).Made, missing[size], s.Racked(blank), slices.Contains(g.Kept(), size)})
	}
	if p := g.Proposal; p != nil {
		out.Proposal = &Proposal{
			p.ID, report.Sizes(p.Sizes, unit), report.Status(p.Proved), report.Round(p.Waste), report.Round(100 * p.Waste / max(p.Waste+p.Panes, 1e-9)),
			report.Round(p.Bound), report.Round(p.ActiveWaste - p.Waste), p.Needed, report.Round(p.Stock), sizes.Merit(p),
		}
	}
	return out
}

// Table is a cutting table, and the first patterns of the queue.
type Table struct {
	Name    string     `json:"name"`
	Version int64      `json:"version"`
	Units   glass.Unit `json:"units"`
	Batch   *Queued    `json:"batch"` // the last one started; finished if done equals count
	Done    int        `json:"done"`
	Cut     int        `json:"cut"`
	Queue   []Queued   `json:"queue"`
	Open    []string   `json:"open_orders"`
	Places  []Place    `json:"places"`
	Away    bool       `json:"away"`            // it is given no work
	Pause   string     `json:"pause,omitempty"` // why it is not expected to cut now
}

// Place is a numbered rack place at a table.
type Place struct {
	Number int    `json:"number"`
	Order  string `json:"order"`
	Closed bool   `json:"closed"`           // its order is finished or cancelled, so it can be cleared
	Parked bool   `json:"parked,omitempty"` // its order is open, and its panes are to be moved
}

// Queued is a pattern with its id.
type Queued struct {
	ID    string `json:"id"`
	Glass string `json:"glass"`
	Ready int    `json:"ready"`          // sheets that can be started now
	Next  int    `json:"next,omitempty"` // those of them that the schedule has a table take in one go
	report.PatternJSON
}

// TableOf returns a table, which must exist.
func TableOf(s *line.State, name string) Table {
	const listed = 50
	t := s.Tables.Get(name)
	unit := s.Settings.Unit
	out := Table{Name: name, Version: t.Version, Units: unit, Done: t.Done, Cut: t.Cut, Queue: []Queued{}, Open: append([]string{}, s.Tables.OpenAt(name)...)}
	out.Places, out.Away, out.Pause = []Place{}, s.Tables.Away(name), s.Pause(name).String()
	for _, place := range s.Tables.Places(name) {
		out.Places = append(out.Places, Place{place.Number, place.Order, !s.Orders.Get(place.Order).Open(), place.Parked})
	}
	if t.Batch.Count > 0 {
		out.Batch = &Queued{t.Batch.ID, t.Batch.Glass, t.Batch.Count - t.Done, 0, report.Pattern(t.Batch.Pattern, unit)}
		out.Batch.Defects = report.Rects(s.Tables.Flaws(name), unit)
	}
	queue := s.Ready(name)
	for _, ready := range queue[:min(len(queue), listed)] {
		out.Queue = append(out.Queue, Queued{ready.ID, ready.Glass, ready.Sheets, ready.Next, report.Pattern(ready.Pattern, unit)})
	}
	return out
}
