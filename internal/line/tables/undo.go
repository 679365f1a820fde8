package tables

import (
	"slices"

	"linectl/cutter"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/words"
)

// mostSteps is how far back a batch can be undone.
const mostSteps = 20

// Step is something done to a batch, kept so that it can be undone.
type Step struct {
	Sheets   int            `json:"Sheets,omitzero"`   // finished
	Blank    bool           `json:"Blank,omitzero"`    // the sheet in hand broke
	Requeued bool           `json:"Requeued,omitzero"` // and went back to the queue, for want of another blank
	Pane     int            `json:"Pane,omitzero"`     // broken, from 1
	InHand   bool           `json:"InHand,omitzero"`   // that pane's sheet was not finished yet
	Seated   []string       `json:"Seated,omitzero"`   // the orders that had no place at the table before
	Entries  []ledger.Entry `json:"Entries"`
}

// lastSheet returns the index of the last step that ended a sheet, or -1.
func lastSheet(steps []Step) int {
	for i, step := range slices.Backward(steps) {
		if step.Pane == 0 {
			return i
		}
	}
	return -1
}

// inHand returns the steps that broke a pane of the sheet that is in hand after them all.
func inHand(steps []Step) []Step {
	return slices.DeleteFunc(slices.Clone(steps[lastSheet(steps)+1:]), func(step Step) bool { return !step.InHand })
}

// broken returns the panes that have broken on the sheet in hand.
func (t Table) broken() (panes []cutter.Pane) {
	for _, step := range inHand(t.Undo) {
		panes = append(panes, t.Batch.Panes[step.Pane-1])
	}
	return panes
}

// book posts a step's entries, and keeps it for undoing.
func (a atTable) book(step Step, entries ...ledger.Entry) {
	step.Entries = a.orders.Post(entries...)
	steps := append(slices.Clip(a.table.Undo), step)
	// A sheet is forgotten only together with the panes that broke on it.
	first := max(len(steps)-mostSteps, 0)
	for len(inHand(steps[:first])) > 0 {
		first--
	}
	a.table.Undo = steps[first:]
}

// reversal returns the entries that take some steps back.
func (a atTable) reversal(why string, steps ...Step) (entries []ledger.Entry) {
	for _, step := range slices.Backward(steps) {
		for _, entry := range slices.Backward(step.Entries) {
			entries = append(entries, entry.Reversed(a.journal.Now, a.who, why))
		}
	}
	return entries
}

func (a atTable) undo() error {
	t := a.table
	switch {
	case len(t.Undo) > 0:
	case t.Done > 0 || t.Left() == 0:
		return words.Say("there is nothing to undo: for an older step, a planner can set the order's progress")
	case a.flawed():
		a.unmarkFlaw()
		return nil
	default:
		return a.putBack("")
	}
	step := t.Undo[len(t.Undo)-1]
	entries := a.reversal("", step)
	for _, entry := range entries {
		if err := a.stillThere(entry); err != nil {
			return words.Say("that step cannot be undone, as %s: ask a planner to correct the counts", err)
		}
	}
	a.orders.Post(entries...)
	t.Undo = t.Undo[:len(t.Undo)-1]
	t.Done -= step.Sheets
	if step.Sheets > 0 {
		a.seat(t.Name, t.Batch.Panes...) // An order that the step had finished is open again.
		a.unseat(t.Name, step.Seated)
	}
	if step.Requeued || step.Blank && t.Left() == 0 { // The blank is in hand again, even if the others went back.
		t.Batch.Count++
	}
	if step.Pane == 0 {
		t.Cut = 0
	}
	a.replan()
	a.log(journal.Cutting, "undid the last step of pattern %s", t.Batch.ID)
	return nil
}

// stillThere refuses a reversal that would take back glass which has gone elsewhere.
func (a atTable) stillThere(reversal ledger.Entry) error {
	switch move, gone := a.ledger.Lacks(reversal); {
	case gone && move.Order != "":
		return words.Say("panes of %s that it cut are no longer there", move.Order)
	case gone:
		return words.Say("its remnant of %s has been used or scrapped", words.Figure(move.Size.Text(a.settings.Unit)))
	}
	free := a.Free(reversal.Glass)
	for _, move := range reversal.Moves {
		if move.From != ledger.Table || move.To != ledger.Rack {
			continue
		}
		free[move.Size] += move.Amount.Count
		if free[move.Size] < 0 {
			return words.Say("another table has started on its remnant of %s", words.Figure(move.Size.Text(a.settings.Unit)))
		}
	}
	return nil
}
