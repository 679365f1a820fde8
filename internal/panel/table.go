package panel

import (
	"math"
	"net/url"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line"
	"linectl/internal/line/tables"
	"linectl/internal/report"
	"linectl/internal/words"
)

type card struct {
	line.Ready
	Drawing   report.Drawing
	Kilograms int
}

// tableView is the cutter's panel.
type tableView struct {
	tables.Table
	Ask       string // the question that covers the page, if any
	Drawing   report.Drawing
	Kilograms int
	Away      bool
	Pause     words.Sentence
	Unwanted  []string
	LastStep  words.Sentence // what Undo would take back
	ToClear   []vacated
	Others    []tables.RackPlace // of the open orders that are not on this sheet
	Cards     []card
	Queued    int
	Counts    []int
	Reasons   []words.Sentence // The history has their English.
	FlawSizes []glass.Length
}

// vacated is a rack place whose order has closed or is parked.
type vacated struct {
	Number int
	Order  string
	State  words.Sentence // which of those
	Needed bool           // for the sheet in hand
}

func (s *server) vacatedBy(state *line.State, number int, id string, needed bool) vacated {
	place := vacated{number, id, words.Say("Complete"), needed}
	switch order := s.lookUp(state, id); {
	case order.Open():
		place.State = words.Say("Parked, so move its panes aside")
	case order.Quantity == 0:
		place.State = words.Say("Cancelled")
	}
	return place
}

func (s *server) tablePage(c *call) error {
	const shown = 12
	s.speakAt(c, c.PathValue("table"))
	table, err := c.table()
	if err != nil {
		return err
	}
	data := tableView{
		Table: table, Ask: c.query("ask"), Unwanted: c.state.Tables.Unwanted(table), LastStep: lastStep(c.state, table),
		Drawing: s.drawing(c.state, table.Batch, table.Name, tableFont),
		Reasons: []words.Sentence{words.Say("Ran off the score"), words.Say("Dropped"), words.Say("Scratch or chip"), words.Say("Flaw in the glass")},
	}
	data.Drawing.Language = c.language
	if table.Batch.Blank.Length > table.Batch.Blank.Width { // The screen is lower than it is wide.
		data.Drawing.LeastFont = uprightFont
	}
	if g := c.state.Glass[table.Batch.Glass]; g != nil {
		data.Kilograms = kilograms(g, table.Batch.Blank, 1)
	}
	for _, count := range []int{2, 3, 4, 5, 10, 20, 50, 100} {
		if count < data.Left() {
			data.Counts = append(data.Counts, count)
		}
	}
	data.Away, data.Pause = c.state.Tables.Absence(table.Name) != "", c.state.Pause(table.Name)
	data.FlawSizes = flawSizes(c.state.Settings.Unit)
	s.sortPlaces(c.state, &data)
	queue := c.state.Ready(table.Name)
	data.Queued = len(queue)
	for _, ready := range queue[:min(len(queue), shown)] {
		small := s.drawing(c.state, ready.Queued, "", 2*cardFont)
		small.Thumbnail, small.Language = true, c.language
		data.Cards = append(data.Cards, card{ready, small, kilograms(c.state.Glass[ready.Glass], ready.Blank, 1)})
	}
	return render(s, c, "table", data)
}

func kilograms(g *line.Glass, blank glass.Size, count int) int {
	return int(math.Round(g.Settings.Kilograms(blank) * float64(count)))
}

func (s *server) sortPlaces(state *line.State, view *tableView) {
	for _, place := range state.Tables.Places(view.Name) {
		_, onSheet := view.Drawing.Marks[place.Order]
		switch {
		case place.Before != "":
			view.ToClear = slices.Insert(view.ToClear, 0, s.vacatedBy(state, place.Number, place.Before, true))
		case state.Tables.Vacated(place) && place.Holds:
			view.ToClear = append(view.ToClear, s.vacatedBy(state, place.Number, place.Order, false))
		case !onSheet || view.Left() == 0:
			view.Others = append(view.Others, place)
		}
	}
}

// flawSizes returns the sides that a cutter may give the square around a flaw.
func flawSizes(unit glass.Unit) []glass.Length {
	if unit == glass.In {
		return []glass.Length{2 * glass.Inch, 4 * glass.Inch, 12 * glass.Inch}
	}
	return []glass.Length{50 * glass.Millimetre, 100 * glass.Millimetre, 300 * glass.Millimetre}
}

func lastStep(state *line.State, t tables.Table) words.Sentence {
	if len(t.Undo) == 0 && len(state.Tables.Flaws(t.Name)) > 0 && t.Left() > 0 {
		return words.Say("the last flaw")
	}
	if len(t.Undo) == 0 {
		return words.Sentence{}
	}
	switch step := t.Undo[len(t.Undo)-1]; {
	case step.Blank:
		return words.Say("the broken blank")
	case step.Pane > 0:
		return words.Say("the broken pane of %s", t.Batch.Panes[step.Pane-1].Order)
	case step.Sheets > 1:
		return words.Say("the last %d sheets", step.Sheets)
	}
	return words.Say("sheet %d", t.Done)
}

func (c *call) batch() (tables.Table, error) {
	table, err := c.table()
	if err == nil && table.Batch.Count == 0 {
		err = words.Say("no sheets are started: start a pattern first")
	}
	return table, err
}

func (s *server) tableSheetPage(c *call) error {
	s.speakAt(c, c.PathValue("table"))
	table, err := c.batch()
	if err != nil {
		return err
	}
	g, err := c.state.ChooseGlass(table.Batch.Glass)
	if err != nil {
		return err
	}
	return c.print(report.Cutting{
		Plan: cutter.Plan{Patterns: []cutter.Pattern{table.Batch.Pattern}}, Defects: tables.Defects(c.state.Tables.Flaws(table.Name)),
		Title: g.Name + ", " + c.language.Say("Table %s", table.Name), Language: c.language,
		Marks: s.drawing(c.state, table.Batch, table.Name, 0).Marks, Back: "/table/" + url.PathEscape(table.Name),
	}, g)
}
