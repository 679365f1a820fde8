package line

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"linectl/internal/plant"
	"linectl/store"
)

// Table is a cutting table and the batch that it has started.
type Table struct {
	store.Table
	Undo []Step // oldest first; never changed in place
}

// Left returns the sheets of the batch that are still to be cut.
func (t Table) Left() int { return t.Batch.Count - t.Done }

// Action is something that a cutter does at a table.
type Action struct {
	// Version is the table's version as the cutter saw it. Each action raises it,
	// so a double tap or a retried request counts once.
	Version  int64  `json:"version"`
	Kind     string `json:"action"`
	Pattern  string `json:"pattern,omitempty"`  // start
	Sheets   int    `json:"sheets,omitempty"`   // start: 0 for all that are ready; done: 0 for one
	Pane     int    `json:"pane,omitempty"`     // pane-broken, from 1
	Finished bool   `json:"finished,omitempty"` // pane-broken: not on the sheet in hand
	Cut      int    `json:"cut,omitempty"`      // show-cut, from 1; 0 for none
	Reason   string `json:"reason,omitempty"`   // pane-broken, blank-broken
	InHand   string `json:"in_hand,omitempty"`  // put-back: keep or scrap; "" if it is not yet cut
	Place    int    `json:"place,omitempty"`    // cleared
	// For flaw, in the line's unit: its middle from the blank's left and top, and the side of a square that holds it.
	X    json.Number `json:"x,omitempty"`
	Y    json.Number `json:"y,omitempty"`
	Size json.Number `json:"size,omitempty"`
}

// Act applies a cutter's action.
func (s *State) Act(name string, a Action, who string) error {
	t, known := s.Tables[name]
	if !known {
		return fmt.Errorf("table %q is %w", name, plant.ErrUnknown)
	}
	request := a.text()
	if a.Version != t.Version {
		if request == t.Last {
			return nil
		}
		return fmt.Errorf("that screen was %w, so nothing was done: look again", plant.ErrStale)
	}
	if a.Kind == "show-cut" { // It changes nothing that a retry could double.
		s.noteAction(name)
		t.Cut = min(max(a.Cut, 0), len(t.Batch.Cuts))
		s.saveTable(t)
		return nil
	}
	if a.Kind == "cleared" { // Nor does this.
		return s.clearPlace(t, a.Place)
	}
	b := bench{s, &t, who}
	var err error
	switch a.Kind {
	case "start":
		err = b.start(a.Pattern, a.Sheets)
	case "done":
		err = b.done(cmp.Or(a.Sheets, 1))
	case "pane-broken":
		err = b.breakPane(a.Pane, a.Finished, a.Reason)
	case "blank-broken":
		err = b.breakBlank(a.Reason)
	case "flaw":
		err = b.markFlaw(a.X, a.Y, a.Size)
	case "put-back":
		err = b.putBack(a.InHand)
	case "undo":
		err = b.undo()
	default:
		err = fmt.Errorf("action %q is none of start, done, pane-broken, blank-broken, flaw, put-back, undo, show-cut, cleared", a.Kind)
	}
	if err != nil {
		return err
	}
	t.Version++
	t.Last = request
	s.saveSteps(t)
	s.followPlaces(t)
	s.noteAction(name)
	s.noteIdleness()
	return nil
}

// text is stored, to know the action again if it is repeated.
func (a Action) text() string {
	text := fmt.Sprintf("{Version:%d Kind:%s Pattern:%s Sheets:%d Pane:%d Cut:%d Reason:%s}", a.Version, a.Kind, a.Pattern, a.Sheets, a.Pane, a.Cut, a.Reason)
	if a.Finished {
		text += " finished"
	}
	if a.Kind == "flaw" {
		text += fmt.Sprintf(" %s at %s, %s", a.Size, a.X, a.Y)
	}
	return text + a.InHand
}

func (s *State) saveTable(t Table) {
	s.Tables[t.Name] = t
	s.change.Tables = append(s.change.Tables, t.Table)
}

// saveSteps saves a table with what it can undo.
func (s *State) saveSteps(t Table) {
	s.saveTable(t)
	s.change.Steps = with(s.change.Steps, t.Name, t.Undo)
}

// Unwanted returns the orders that no longer want all that a table has started
// for them. The pattern stays as it is; the cutter decides.
func (s *State) Unwanted(t Table) []string {
	wanted := s.wanted(t.Batch.Glass)
	var ids []string
	for _, pane := range t.Batch.Panes {
		stale := wanted[pane.Order] < 0 || !s.Settings.Serves(t.Batch.Glass, pane, s.Orders.Get(pane.Order).Order)
		if stale && t.Left() > 0 && !slices.Contains(ids, pane.Order) {
			ids = append(ids, pane.Order)
		}
	}
	return ids
}
