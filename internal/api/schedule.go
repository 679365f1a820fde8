package api

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"linectl/internal/line"
	"linectl/internal/line/coldend"
	"linectl/internal/plant"
	"linectl/internal/report"
	"linectl/internal/schedule"
)

// Outlook is when an open order will be finished, and what that depends on.
type Outlook struct {
	Expected string         `json:"expected,omitempty"` // none until the tables' pace is known
	Late     bool           `json:"late,omitempty"`
	AtRisk   bool           `json:"at_risk,omitempty"`
	Rushed   bool           `json:"rushed,omitempty"`
	Cause    schedule.Cause `json:"cause,omitempty"`
	Why      string         `json:"why,omitempty"`
}

// OutlookOf returns an order's outlook, which is empty unless it is open.
func OutlookOf(s *line.State, id string) Outlook {
	if !s.Orders.Get(id).Open() {
		return Outlook{}
	}
	finish, known := s.Outlook.Finishes[id]
	out := Outlook{Expected: moment(finish.At, s.Settings), Late: s.Outlook.IsLate(id), AtRisk: s.AtRisk(id), Rushed: s.Orders.Rushed(id), Cause: finish.Cause}
	if known {
		out.Why = finish.Explain(s.Settings.Shifts.Location)
	}
	return out
}

// Finish is an order's line in the plan topic.
type Finish struct {
	ID       string `json:"id"`
	Expected string `json:"expected,omitempty"`
	Late     bool   `json:"late,omitempty"`
}

// Finishes returns those of a glass's orders that have an expected finish or are late, by id.
func Finishes(s *line.State, g *line.Glass) []Finish {
	finishes := []Finish{}
	for order := range s.Orders.All() {
		id := order.ID
		at, late := s.Outlook.Finishes[id].At, s.Outlook.IsLate(id)
		if order.Glass == g.Name && (late || !at.IsZero()) {
			finishes = append(finishes, Finish{id, moment(at, s.Settings), late})
		}
	}
	slices.SortFunc(finishes, func(a, b Finish) int { return strings.Compare(a.ID, b.ID) })
	return finishes
}

// Floor is the racks and the paces that the schedule goes by. A zero is no limit, or not yet known.
type Floor struct {
	Racked       float64  `json:"racked_m2"`
	RackCapacity float64  `json:"rack_capacity_m2"`
	TablePace    float64  `json:"table_pace"`
	IdleTables   []string `json:"idle_tables"`
	Outages      []Outage `json:"outages"`
	Waiting      int      `json:"orders_waiting"` // for partners
}

func floorOf(s *line.State) Floor {
	idle := slices.DeleteFunc(append([]string{}, s.Settings.Tables...), func(table string) bool { return !s.Tables.Away(table) })
	return Floor{report.Round(float64(s.Stocked())), float64(s.Settings.RackCapacity), report.Round(float64(s.Tables.Pace())), idle, OutagesOf(s), len(s.Outlook.Waiting)}
}

// Notice is the payload of the progress topic.
type Notice struct {
	ID       string     `json:"id"`
	Revision int64      `json:"revision"`
	Event    line.Event `json:"event"`
	At       string     `json:"at"`
	Number   int64      `json:"number"`
	Cut      int        `json:"cut"`
	Quantity int        `json:"quantity"`
	Expected string     `json:"expected,omitempty"`
	Why      string     `json:"why,omitempty"`
}

// NoticeOf returns the JSON form of a notice.
func NoticeOf(n line.Notice, c *plant.Settings) Notice {
	return Notice{n.Order, n.Revision, n.Event, moment(n.At, c), n.Number, n.Cut, n.Quantity, moment(n.Expected, c), n.Why}
}

// Rush asks what it would cost to put an order ahead of the others, or with Confirm does so.
type Rush struct {
	ID      Value `json:"id"`
	Confirm bool  `json:"confirm,omitempty"`
	Undo    bool  `json:"undo,omitempty"` // put it back in its place
}

// Mark parks an order or ends its wait for partners, or with Undo takes that back.
type Mark struct {
	ID   Value `json:"id,omitempty"`
	Undo bool  `json:"undo,omitempty"`
}

// Priority changes that of an open order.
type Priority struct {
	ID       Value `json:"id"`
	Priority int32 `json:"priority"`
}

// RushCost answers a Rush.
type RushCost struct {
	ID     string   `json:"id"`
	Rushed bool     `json:"rushed"`
	Before string   `json:"expected,omitempty"`
	After  string   `json:"expected_if_rushed,omitempty"`
	Glass  float64  `json:"more_glass_m2"`
	Late   []string `json:"makes_late"`
}

// RushCostOf returns the JSON form of a cost.
func RushCostOf(id string, cost line.RushCost, c *plant.Settings) RushCost {
	return RushCost{ID: id, Before: moment(cost.Before.At, c), After: moment(cost.After.At, c), Glass: report.Round(float64(cost.Glass)), Late: append([]string{}, cost.Late...)}
}

// Campaign says until when a glass is on the ribbon, and when it returns.
type Campaign struct {
	Glass   string `json:"glass,omitempty"`
	Until   Value  `json:"until,omitempty"`
	Returns Value  `json:"returns,omitempty"`
}

// Parse reads the times. One without a zone is the plant's.
func (c Campaign) Parse(zone *time.Location) (coldend.Dates, error) {
	until, err := plantTime("until", c.Until, zone)
	returns, fault := plantTime("returns", c.Returns, zone)
	return coldend.Dates{Until: until, Returns: returns}, cmp.Or(err, fault)
}

func plantTime(name string, text Value, zone *time.Location) (time.Time, error) {
	for _, layout := range []string{time.DateOnly, "2006-01-02 15:04", "2006-01-02T15:04", time.DateTime, "2006-01-02T15:04:05", time.RFC3339} {
		if at, err := time.ParseInLocation(layout, string(text), zone); err == nil {
			return at.UTC(), nil
		}
	}
	if text == "" {
		return time.Time{}, nil
	}
	return time.Time{}, fmt.Errorf("%s: %.40q is not like 2027-04-03 or 2027-04-03T14:00", name, text)
}

func campaignOf(s *line.State, g *line.Glass) Campaign {
	c := s.ColdEnd.Dates(g.Settings)
	return Campaign{Until: Value(moment(c.Until, s.Settings)), Returns: Value(moment(c.Returns, s.Settings))}
}
