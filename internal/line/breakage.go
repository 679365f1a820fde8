package line

import (
	"errors"
	"fmt"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
)

// breakPane books a broken pane, which queues its recut. It is taken for one of the
// sheet in hand while that has any of its kind left, unless finished says otherwise.
func (b bench) breakPane(number int, finished bool, reason string) error {
	t := b.table
	if t.Batch.Count == 0 || number < 1 || number > len(t.Batch.Panes) {
		return errors.New("the pattern at this table has no such pane")
	}
	if err := plant.CheckReason(reason); err != nil {
		return err
	}
	pane := t.Batch.Panes[number-1]
	step := Step{Pane: number, InHand: !finished && t.Left() > 0 && alike(t.broken(), pane) < alike(t.Batch.Panes, pane)}
	entry := b.breakage(pane, step.InHand, reason)
	if _, gone := b.Ledger.Lacks(entry); gone {
		return fmt.Errorf("no unbroken pane of %s has been cut", pane.Order)
	}
	b.record(step, entry)
	b.seat(t.Name, pane)
	b.replan()
	b.log(journal.Broken, "a pane of %s is broken: %s", pane.Order, reason)
	return nil
}

func (b bench) breakage(pane cutter.Pane, inHand bool, reason string) ledger.Entry {
	order, _ := b.Orders.Find(pane.Order)
	move := ledger.Move{From: ledger.Table, To: ledger.Broken, Order: pane.Order, Size: b.sizeFor(pane, order), Amount: ledger.Pieces(pane.Size, 1)}
	if !inHand {
		move.From = ledger.Good
		move.Size = b.bookedAs(move)
	}
	return b.entry(ledger.Breakage, reason).With(move)
}

// bookedAs returns the size under which the last sheet booked a pane. Its order or the
// grinding allowance may have changed since.
func (b bench) bookedAs(pane ledger.Move) glass.Size {
	for _, step := range slices.Backward(b.table.Undo) {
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

// breakBlank books the whole sheet in hand as broken, and so takes back the panes
// that were reported broken on it.
func (b bench) breakBlank(reason string) error {
	if b.table.Left() == 0 {
		return errors.New("no blank is in hand")
	}
	if err := plant.CheckReason(reason); err != nil {
		return err
	}
	entries := []ledger.Entry{b.entry(ledger.Breakage, reason).With(b.fetch(1, ledger.Broken)...)}
	entries = append(entries, b.reversal("the whole blank is broken", inHand(b.table.Undo)...)...)
	// With no spare on the racks, the sheet waits in the queue for the line to make one.
	// Nor does a pattern that was made for one blank's flaws suit the next.
	step := Step{Blank: true, Requeued: b.flawed() || b.Free(b.table.Batch.Glass)[b.table.Batch.Blank] <= 0}
	if step.Requeued {
		b.requeue(1)
	}
	b.table.Cut = 0
	b.record(step, entries...)
	b.replan()
	b.log(journal.Broken, "a blank is broken: %s", reason)
	return nil
}
