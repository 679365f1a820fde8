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
	"linectl/internal/words"
	"linectl/store"
)

// bench is one action at one table.
type bench struct {
	*State
	table *Table
	who   string
}

func (b bench) blank() Blank { return Blank{Glass: b.table.Batch.Glass, Size: b.table.Batch.Blank} }

func (b bench) log(kind journal.Kind, format string, args ...any) {
	b.Log(kind, b.who, "table %s, %s %s: %s", b.table.Name, b.table.Batch.Glass, b.size(b.table.Batch.Blank), fmt.Sprintf(format, args...))
}

func (b bench) entry(kind ledger.Kind, why string) ledger.Entry {
	entry := b.Stamp(kind, b.table.Batch.Glass, b.who, why)
	entry.Table, entry.Pattern = b.table.Name, b.table.Batch.ID
	return entry
}

func (b bench) replan() { b.HappenedTo(b.table.Batch.Glass, journal.BatchChanged) }

// fetch returns the moves that take the batch's blanks off the racks. Any that a
// wrong count has missed were there all the same.
func (b bench) fetch(count int, to ledger.Place) []ledger.Move {
	if b.Racked(b.blank()) < count {
		b.Ledger.CountRack(b.entry(ledger.Count, "the table had them"), b.blank().Size, count, 0, false)
	}
	return b.Ledger.Take(b.blank(), count, to)
}

func (b bench) start(id string, sheets int) error {
	if b.table.Left() > 0 {
		return errors.New("finish or put back the sheets that are started first")
	}
	if sheets < 0 {
		return errors.New("the number of sheets cannot be negative")
	}
	for _, g := range b.Glass {
		i := slices.IndexFunc(g.Queue, func(q store.Queued) bool { return q.ID == id })
		if i < 0 {
			continue
		}
		batch := g.Queue[i]
		var err error
		if batch.Count, err = b.startable(batch, sheets); err != nil {
			return err
		}
		rest := patterns(g.Queue)
		rest[i].Count -= batch.Count
		g.turns = withoutSheets(g.turns, id, b.table.Name, batch.Count)
		b.noteStart(g, plant.AreaOf(batch.Blank, batch.Count))
		b.setQueue(g, rest)
		for _, order := range plant.OrdersOn(batch.Pattern) {
			if b.Orders.Get(order).Cut == 0 {
				b.Happened(journal.Happening{What: journal.OrderStarted, Glass: g.Name, Order: b.Orders.Get(order)})
			}
		}
		*b.table = Table{Table: store.Table{Name: b.table.Name, Version: b.table.Version, Batch: batch}}
		b.setFlaws(b.table.Name, nil)
		b.placeBatch(*b.table)
		b.HappenedTo(g.Name, journal.BatchStarted)
		b.log(journal.Cutting, "started %d of pattern %s", batch.Count, id)
		return nil
	}
	return fmt.Errorf("that pattern is %w: another table has it, or the plan has changed", plant.ErrStale)
}

// startable returns how many of some sheets of a pattern the table may start. If none are
// named, those are the ones that its queue shows as ready.
func (b bench) startable(queued store.Queued, sheets int) (int, error) {
	if !b.seats(b.OpenAt(b.table.Name), queued.Pattern) {
		return 0, fmt.Errorf("that would open more than %s at this table: finish one first", words.Counted(b.Settings.OpenOrders, "order"))
	}
	free := b.Free(queued.Glass)[queued.Blank]
	if free <= 0 {
		return 0, fmt.Errorf("no blank of %s is free on the racks", b.size(queued.Blank))
	}
	if sheets > 0 {
		return min(sheets, queued.Count, free), nil
	}
	for _, ready := range b.Ready(b.table.Name) {
		if ready.ID == queued.ID && ready.Sheets > 0 {
			return ready.Sheets, nil
		}
	}
	return 0, fmt.Errorf("the blanks of %s on the racks are held for other patterns: name a number of sheets to take them all the same", b.size(queued.Blank))
}

func (b bench) done(sheets int) error {
	if sheets < 1 || sheets > b.table.Left() {
		return fmt.Errorf("%d sheets are left to cut, not %d", b.table.Left(), sheets)
	}
	batch, g := b.table.Batch, b.Glass[b.table.Batch.Glass]
	entry := b.entry(ledger.Cut, "").With(b.fetch(sheets, ledger.Table)...).With(b.goodPanes(sheets)...)
	remnants := soundRemnants(batch.Offcuts, b.Flaws(b.table.Name), g.Settings)
	for _, remnant := range remnants {
		entry = entry.With(ledger.Move{From: ledger.Table, To: ledger.Rack, Size: remnant.Size, Racked: b.Today(), Amount: ledger.Pieces(remnant.Size, sheets)})
		b.HappenedTo(g.Name, journal.RemnantsRacked)
	}
	offcuts := offcutsOf(batch.Pattern, remnants).Times(int64(sheets))
	flawed := b.lostToFlaws(offcuts)
	entry = entry.With(
		ledger.Move{From: ledger.Table, To: ledger.Offcut, Amount: ledger.Amount{Area: offcuts.Minus(flawed)}},
		ledger.Move{From: ledger.Table, To: ledger.Flawed, Amount: ledger.Amount{Area: flawed}},
	)
	b.table.Done += sheets
	b.table.Cut = 0
	b.record(Step{Sheets: sheets}, entry)
	b.seat(b.table.Name, batch.Panes...)
	b.timeTable(*b.table, sheets)
	b.HappenedTo(g.Name, journal.SheetsCut)
	b.log(journal.Cutting, "cut %d of pattern %s", sheets, batch.ID)
	return nil
}

// offcutsOf returns the glass of a sheet that is neither a pane nor one of some remnants.
func offcutsOf(pattern cutter.Pattern, remnants []cutter.Rect) glass.Area {
	offcuts := pattern.Blank.Area().Minus(pattern.PaneArea())
	for _, remnant := range remnants {
		offcuts = offcuts.Minus(remnant.Size.Area())
	}
	return offcuts
}

// goodPanes returns the panes of some sheets, less those that broke on the one in hand.
func (b bench) goodPanes(sheets int) []ledger.Move {
	var moves []ledger.Move
	places, orders := map[cutter.Pane]int{}, map[string]store.Order{}
	add := func(pane cutter.Pane, count int) {
		if _, known := orders[pane.Order]; !known {
			orders[pane.Order], _ = b.Orders.Find(pane.Order)
		}
		size := b.sizeFor(pane, orders[pane.Order])
		kind := cutter.Pane{Order: pane.Order, Rect: cutter.Rect{Size: size}}
		if _, known := places[kind]; !known {
			places[kind] = len(moves)
			moves = append(moves, ledger.Move{From: ledger.Table, To: ledger.Good, Order: pane.Order, Size: size})
		}
		move := &moves[places[kind]]
		move.Amount = move.Amount.Plus(ledger.Pieces(pane.Size, count))
	}
	for _, pane := range b.table.Batch.Panes {
		add(pane, sheets)
	}
	for _, pane := range b.table.broken() {
		add(pane, -1)
	}
	return moves
}

// sizeFor returns the size under which a pane is booked: its order's, unless that has changed.
func (b bench) sizeFor(pane cutter.Pane, order store.Order) glass.Size {
	if b.Settings.Serves(b.table.Batch.Glass, pane, order.Order) {
		return order.Size
	}
	return plant.Ground(pane.Size, b.Glass[b.table.Batch.Glass].Settings.Rules.Grind)
}

// putBack returns the sheets that are left to the queue. A sheet that is half cut is no
// whole blank: inHand says to "keep" it and finish it, or to "scrap" it.
func (b bench) putBack(inHand string) error {
	if b.table.Left() == 0 {
		return errors.New("no sheets are started")
	}
	kept := 0
	switch inHand {
	case "":
	case "keep":
		kept = 1
	case "scrap":
		if err := b.breakBlank("half cut, and given up"); err != nil {
			return err
		}
	default:
		return fmt.Errorf("in_hand is keep or scrap, not %.40q", inHand)
	}
	if sheets := b.table.Left() - kept; sheets > 0 {
		b.log(journal.Cutting, "put back %d of pattern %s", sheets, b.table.Batch.ID)
		b.withdraw(sheets)
	}
	return nil
}

// withdraw returns sheets to the queue. If the one in hand goes back whole, no pane
// can have broken on it: such a pane was of a finished sheet, if its order has any.
func (b bench) withdraw(sheets int) {
	t := b.table
	b.requeue(sheets)
	if t.Left() > 0 {
		return
	}
	t.Cut = 0
	broken := inHand(t.Undo)
	b.Orders.Post(b.reversal("its sheet was put back", broken...)...)
	since := lastSheet(t.Undo) + 1
	t.Undo = slices.Concat(t.Undo[:since], slices.DeleteFunc(slices.Clone(t.Undo[since:]), func(step Step) bool { return step.InHand }))
	for _, step := range broken {
		entry := b.entry(ledger.Breakage, step.Entries[0].Why)
		move := step.Entries[0].Moves[0]
		move.From = ledger.Good
		move.Size = b.bookedAs(move)
		if _, gone := b.Ledger.Lacks(entry.With(move)); !gone {
			b.record(Step{Pane: step.Pane}, entry.With(move))
		}
	}
}

func (b bench) requeue(sheets int) {
	b.returnPieces(*b.table, sheets)
	b.table.Batch.Count -= sheets
	if g := b.Glass[b.table.Batch.Glass]; g != nil && !b.flawed() {
		returned := b.table.Batch.Pattern
		returned.Count = sheets
		if g.Settings.Allows(returned, g.Settings.Rules.Grind) {
			b.setQueue(g, append(patterns(g.Queue), returned))
		}
	}
	b.replan()
}
