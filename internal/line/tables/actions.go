package tables

import (
	"cmp"
	"encoding/json"
	"fmt"

	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/internal/words"
	"linectl/store"
)

// Action is something that a cutter does at a table.
type Action struct {
	// Version is the table's version as the cutter saw it. Each action raises it,
	// so a double tap or a retried request counts once.
	Version  int64  `json:"version"`
	Kind     Kind   `json:"action"`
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

// Kind is a kind of action.
type Kind string

// The kinds.
const (
	Start      Kind = "start"
	Done       Kind = "done"
	BreakPane  Kind = "pane-broken"
	BreakBlank Kind = "blank-broken"
	MarkFlaw   Kind = "flaw"
	PutBack    Kind = "put-back"
	Undo       Kind = "undo"
	ShowCut    Kind = "show-cut"
	ClearPlace Kind = "cleared"
	Leave      Kind = "away"
	Return     Kind = "back"
)

// Work is what the queue has for the tables as an action comes.
type Work struct {
	Offer   store.Queued // the sheets that a Start takes
	Refusal error        // or else why it takes none
}

// Outcome is the sheets that have left the queue, and those that go back to it.
type Outcome struct {
	Started  store.Queued
	Returned []store.Queued
}

func (f *Floor) takeOutcome() Outcome {
	outcome := f.outcome
	f.outcome = Outcome{}
	return outcome
}

// Act applies a cutter's action.
func (f *Floor) Act(name string, action Action, work Work, who string) (Outcome, error) {
	t, known := f.tables[name]
	request := action.text()
	switch {
	case !known:
		return Outcome{}, fmt.Errorf("table %q is %w", name, plant.ErrUnknown)
	case action.Version != t.Version && request == t.Last:
		return Outcome{}, nil
	case action.Version != t.Version:
		return Outcome{}, words.Say("that screen was out of date, so nothing was done: look again").Because(plant.ErrStale)
	case action.Kind == ShowCut: // It changes nothing that a retry could double.
		f.noteAction(name, who)
		t.Cut = min(max(action.Cut, 0), len(t.Batch.Cuts))
		f.saveTable(t)
		return Outcome{}, nil
	case action.Kind == ClearPlace: // Nor does this.
		return Outcome{}, f.clearPlace(t, action.Place)
	}
	if err := (atTable{f, &t, who}).apply(action, work); err != nil {
		return Outcome{}, err
	}
	t.Version++
	t.Last = request
	f.saveSteps(t)
	f.followPlaces(t)
	if action.Kind != Leave {
		f.noteAction(name, who)
	}
	return f.takeOutcome(), nil
}

func (a atTable) apply(action Action, work Work) error {
	switch action.Kind {
	case Start:
		return a.start(work)
	case Done:
		return a.done(cmp.Or(action.Sheets, 1))
	case BreakPane:
		return a.breakPane(action.Pane, action.Finished, action.Reason)
	case BreakBlank:
		return a.loseBlank(ledger.Broken, action.Reason)
	case MarkFlaw:
		return a.markFlaw(action.X, action.Y, action.Size)
	case PutBack:
		return a.putBack(action.InHand)
	case Undo:
		return a.undo()
	case Leave:
		a.leave()
		return nil
	case Return: // Like any other action, it shows that somebody is there.
		return nil
	}
	return fmt.Errorf("action %.40q is none of start, done, pane-broken, blank-broken, flaw, put-back, undo, show-cut, cleared, away, back", action.Kind)
}

// text is stored, to know the action again if it is repeated.
func (a Action) text() string {
	text := fmt.Sprintf("{Version:%d Kind:%s Pattern:%s Sheets:%d Pane:%d Cut:%d Reason:%s}", a.Version, a.Kind, a.Pattern, a.Sheets, a.Pane, a.Cut, a.Reason)
	if a.Finished {
		text += " finished"
	}
	if a.Kind == MarkFlaw {
		text += fmt.Sprintf(" %s at %s, %s", a.Size, a.X, a.Y)
	}
	return text + a.InHand
}
