package tables

import (
	"maps"
	"slices"
	"strings"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/store"
)

// History is the latest events and shifts, newest first.
type History interface {
	Events(kind string, limit int) ([]store.Event, error)
	Shifts(limit int) ([]store.Shift, error)
}

// How far back the history is searched for the time of a step.
const (
	stepEvents = 20_000
	stepShifts = 1000
)

// adoptSteps turns the steps that a table stored under schema 1 into the entries that
// they would have been. Those are not posted, as the opening balances hold them, but
// undoing a step posts their reversal.
func (f *Floor) adoptSteps(t Table, history History) {
	old, shifts := t.Steps, f.shiftsOfSteps(t, history)
	t.Steps, t.Undo = nil, nil
	done := t.Done
	for _, step := range old {
		done -= step.Sheets
	}
	a := atTable{f, &t, journal.Daemon}
	var early []ledger.Move // panes that broke before the batch's first sheet was done
	for i, step := range old {
		entry := a.entry(ledger.Breakage, "")
		entry.Shift = shifts[i]
		adopted := Step{Sheets: step.Sheets, Blank: step.Blanks > 0, Pane: step.Pane}
		switch {
		case step.Sheets > 0:
			entry.Kind = ledger.Cut
			entry = entry.With(a.sheetMoves(step, early)...)
			early = nil
		case step.Blanks > 0:
			entry = entry.With(a.blankMove(ledger.Broken, step.Blanks))
		default:
			pane := t.Batch.Panes[step.Pane-1]
			move := a.creditedMove(pane, -step.Credited[pane.Order])
			move.From, move.To = ledger.Good, ledger.Broken
			adopted.InHand = done == 0 && move.Amount.Count > 0 && t.Batch.Count > 0
			if adopted.InHand {
				move.From = ledger.Table
				early = append(early, move)
			}
			entry = entry.With(move)
		}
		done += step.Sheets
		adopted.Entries = []ledger.Entry{entry}
		t.Undo = append(t.Undo, adopted)
	}
	// Schema 1 took such a pane off its order at once, though the order never had it.
	for _, move := range early {
		move.To = ledger.Good
		f.orders.Post(a.entry(ledger.Reversal, "the pane broke on a sheet in hand").With(move))
	}
	f.saveSteps(t)
}

func (a atTable) sheetMoves(step store.Step, early []ledger.Move) []ledger.Move {
	batch := a.table.Batch
	moves := []ledger.Move{a.blankMove(ledger.Table, step.Sheets)}
	rest := batch.PaneArea().Times(int64(step.Sheets))
	for _, id := range slices.Sorted(maps.Keys(step.Credited)) {
		pane := batch.Panes[slices.IndexFunc(batch.Panes, func(p cutter.Pane) bool { return p.Order == id })]
		move := a.creditedMove(pane, step.Credited[id])
		rest = rest.Minus(move.Amount.Area)
		for _, broken := range early {
			if broken.Order == id {
				move.Amount = move.Amount.Plus(broken.Amount.Negated())
			}
		}
		moves = append(moves, move)
	}
	offcuts := batch.Blank.Area().Minus(batch.PaneArea())
	for _, size := range step.Remnants {
		offcuts = offcuts.Minus(size.Area())
		moves = append(moves, ledger.Move{From: ledger.Table, To: ledger.Rack, Size: size, Racked: a.lotOf(size), Amount: ledger.Pieces(size, step.Sheets)})
	}
	return append(moves,
		ledger.Move{From: ledger.Table, To: ledger.Offcut, Amount: ledger.Amount{Area: offcuts.Times(int64(step.Sheets))}},
		ledger.Move{From: ledger.Table, To: ledger.Broken, Amount: ledger.Amount{Area: rest}}, // Schema 1 had no other loss.
	)
}

// creditedMove is of panes that an order was credited with. If it has changed its size
// since, schema 1 has forgotten them, and they belong to no order.
func (a atTable) creditedMove(pane cutter.Pane, count int) ledger.Move {
	move := ledger.Move{From: ledger.Table, To: ledger.Good, Amount: ledger.Pieces(pane.Size, count)}
	if order, _ := a.orders.Find(pane.Order); a.settings.Serves(a.table.Batch.Glass, pane, order.Order) {
		move.Order, move.Size = order.ID, order.Size
	}
	return move
}

func (a atTable) blankMove(to ledger.Place, count int) ledger.Move {
	size := a.table.Batch.Blank
	return ledger.Move{From: ledger.Rack, To: to, Size: size, Racked: a.lotOf(size), Amount: ledger.Pieces(size, count)}
}

// lotOf returns the day of the one lot that a size has just after the upgrade.
func (a atTable) lotOf(size glass.Size) ledger.Day {
	for _, lot := range a.ledger.Rack(ledger.Blank{Glass: a.table.Batch.Glass, Size: size}) {
		return lot.Racked
	}
	return 0
}

// shiftsOfSteps finds the shift of each of a table's steps, by the time of its line in the history.
func (f *Floor) shiftsOfSteps(t Table, history History) []int64 {
	events, err := history.Events("", stepEvents)
	f.journal.Fail(err)
	shifts, err := history.Shifts(stepShifts)
	f.journal.Fail(err)
	found := slices.Repeat([]int64{f.journal.Shift.ID}, len(t.Steps))
	next, undone := len(found)-1, 0
	for _, event := range events {
		text, ours := strings.CutPrefix(event.Text, "table "+t.Name+", "+t.Batch.Glass+" ")
		_, text, _ = strings.Cut(text, ": ")
		switch {
		case !ours || next < 0:
		case strings.HasPrefix(text, "undid "):
			undone++
		case event.Kind != "broken" && !strings.HasPrefix(text, "cut "):
		case undone > 0:
			undone--
		default:
			if i := slices.IndexFunc(shifts, func(shift store.Shift) bool { return !shift.Began.After(event.At) }); i >= 0 {
				found[next] = shifts[i].ID
			}
			next--
		}
	}
	return found
}
