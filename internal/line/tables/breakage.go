package tables

import (
	"errors"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/internal/words"
)

// breakPane books a broken pane, which queues its recut. It is taken for one of the
// sheet in hand while that has any of its kind left, unless finished says otherwise.
func (a atTable) breakPane(number int, finished bool, reason string) error {
	t := a.table
	if t.Batch.Count == 0 || number < 1 || number > len(t.Batch.Panes) {
		return errors.New("the pattern at this table has no such pane")
	}
	if err := plant.CheckReason(reason); err != nil {
		return err
	}
	pane := t.Batch.Panes[number-1]
	step := Step{Pane: number, InHand: !finished && t.Left() > 0 && alike(t.broken(), pane) < alike(t.Batch.Panes, pane)}
	entry := a.breakage(pane, step.InHand, reason)
	if _, gone := a.ledger.Lacks(entry); gone {
		return words.Say("no unbroken pane of %s has been cut: check which pane it was", pane.Order)
	}
	a.book(step, entry)
	a.seat(t.Name, pane)
	a.replan()
	a.log(journal.Broken, "a pane of %s is broken: %s", pane.Order, reason)
	return nil
}

func (a atTable) breakage(pane cutter.Pane, inHand bool, reason string) ledger.Entry {
	order, _ := a.orders.Find(pane.Order)
	move := ledger.Move{From: ledger.Table, To: ledger.Broken, Order: pane.Order, Size: a.sizeFor(pane, order), Amount: ledger.Pieces(pane.Size, 1)}
	if !inHand {
		move.From = ledger.Good
		move.Size = a.bookedAs(move)
	}
	return a.entry(ledger.Breakage, reason).With(move)
}

// bookedAs returns the size under which the last sheet booked a pane. Its order or the
// grinding allowance may have changed since.
func (a atTable) bookedAs(pane ledger.Move) glass.Size {
	for _, step := range slices.Backward(a.table.Undo) {
		if step.Sheets == 0 {
			continue
		}
		var sizes []glass.Size
		for _, move := range step.Entries[0].Moves {
			if move.Order == pane.Order {
				sizes = append(sizes, move.Size)
			}
		}
		if len(sizes) > 0 && !slices.Contains(sizes, pane.Size) {
			return sizes[0]
		}
		break
	}
	return pane.Size
}

// alike counts the panes that have the order and the size of one.
func alike(panes []cutter.Pane, like cutter.Pane) (count int) {
	for _, pane := range panes {
		if pane.Order == like.Order && pane.Size == like.Size {
			count++
		}
	}
	return count
}

// loseBlank books the whole sheet in hand as cullet of some cause, and so takes back the panes
// that were reported broken on it.
func (a atTable) loseBlank(cause ledger.Place, reason string) error {
	if a.table.Left() == 0 {
		return words.Say("no blank is in hand: start a pattern first")
	}
	if err := plant.CheckReason(reason); err != nil {
		return err
	}
	entries := []ledger.Entry{a.entry(ledger.Breakage, reason).With(a.fetch(1, cause)...)}
	entries = append(entries, a.reversal("the whole blank is broken", inHand(a.table.Undo)...)...)
	// With no spare on the racks, the sheet waits in the queue for the line to make one.
	// Nor does a pattern that was made for one blank's flaws suit the next.
	step := Step{Blank: true, Requeued: a.flawed() || a.Free(a.table.Batch.Glass)[a.table.Batch.Blank] <= 0}
	if step.Requeued {
		a.requeue(1)
	}
	a.table.Cut = 0
	a.book(step, entries...)
	a.replan()
	a.log(journal.Broken, "a blank is broken: %s", reason)
	return nil
}
