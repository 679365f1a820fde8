package panel

import (
	"fmt"
	"slices"
	"strings"

	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/internal/schedule"
	"linectl/internal/words"
)

// overview is the Line page: whether all is well, and if not, where.
type overview struct {
	Late, AtRisk int
	Troubled     []orderRow // the first of those
	Figures      ledger.Figures
	Trend        []trendBar
	Tables       tablesState
	Full, Room   float64 // of racks with a limit: a percentage, and square metres
	Glass        []glassView
}

type glassView struct {
	api.Glass
	Type *line.Glass
}

// trendBar is a shift's waste. The heights are percentages of the tallest.
type trendBar struct {
	Title           string
	Actual, Planned float64
}

type tablesState struct {
	Verdict, Detail string
	Behind          bool
}

func (s *server) linePage(c *call) (err error) {
	const listed = 6
	state := c.state
	data := overview{Late: len(state.Outlook.Late), Figures: state.Ledger.Figures(), Tables: tablesOf(state)}
	if capacity := state.Settings.RackCapacity; capacity > 0 {
		data.Full = float64(100 * state.Stocked() / capacity)
		data.Room = float64(capacity - state.Stocked())
	}
	for _, order := range state.Orders.Sorted() {
		if state.AtRisk(order.ID) {
			data.AtRisk++
		} else if !state.Outlook.IsLate(order.ID) {
			continue
		}
		if len(data.Troubled) < listed {
			data.Troubled = append(data.Troubled, rowOf(state, order))
		}
	}
	for _, g := range state.Glasses() {
		data.Glass = append(data.Glass, glassView{api.GlassOf(state, g), g})
	}
	if data.Trend, err = s.trend(state); err != nil {
		return err
	}
	return render(s, c, "line", data)
}

func (s *server) trend(state *line.State) ([]trendBar, error) {
	const shown = 9
	shifts, err := s.Store.ShiftFigures(shown)
	tallest := 0.01
	for _, shift := range shifts {
		tallest = max(tallest, shift.Figures.Waste(), shift.Figures.Planned())
	}
	var bars []trendBar
	for _, shift := range slices.Backward(shifts) {
		actual, planned := shift.Figures.Waste(), shift.Figures.Planned()
		title := fmt.Sprintf("%s: %.2f%%, planned %.2f%%", words.Moment(shift.Began, state.Settings.Shifts.Location), actual, planned)
		bars = append(bars, trendBar{title, 100 * max(actual, 0) / tallest, 100 * max(planned, 0) / tallest})
	}
	return bars, err
}

func tablesOf(s *line.State) tablesState {
	var area float64
	for _, g := range s.Glasses() {
		area += s.Plan(g).BlankArea().SquareMetres()
	}
	var pace plant.Pace
	working := 0
	for _, table := range s.Settings.Tables {
		if timed := s.Tables.Timed(table); !s.Tables.Away(table) && timed.Hours.IsOpen(s.Now) {
			pace += timed.Pace
			working++
		}
	}
	t := tablesState{Verdict: "have work", Detail: words.SquareMetres(area) + " to cut"}
	switch {
	case area == 0:
		t = tablesState{Verdict: "have no work"}
	case pace > 0:
		t = tablesState{Verdict: "keep up", Detail: words.Span(pace.Time(area)) + " of work"}
	case working > 0:
		t.Detail += "; pace not yet known"
	}
	if working < len(s.Settings.Tables) {
		t.Detail = strings.TrimPrefix(fmt.Sprintf("%s; %d of %d at work", t.Detail, working, len(s.Settings.Tables)), "; ")
	}
	if slices.ContainsFunc(s.Outlook.Late, func(id string) bool { return s.Outlook.Finishes[id].Cause == schedule.Tables }) {
		t.Verdict = "are behind"
		t.Behind = true
	}
	return t
}
