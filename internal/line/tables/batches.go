package tables

import (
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

// atTable is one action at one table.
type atTable struct {
	*Floor
	table *Table
	who   string
}

func (a atTable) blank() ledger.Blank {
	return ledger.Blank{Glass: a.table.Batch.Glass, Size: a.table.Batch.Blank}
}

func (a atTable) log(kind journal.Kind, format string, args ...any) {
	a.journal.Log(kind, a.who, "table %s, %s %s: %s", a.table.Name, a.table.Batch.Glass, a.table.Batch.Blank.Text(a.settings.Unit), fmt.Sprintf(format, args...))
}

func (a atTable) entry(kind ledger.Kind, why string) ledger.Entry {
	entry := a.journal.Stamp(kind, a.table.Batch.Glass, a.who, why)
	entry.Table, entry.Pattern = a.table.Name, a.table.Batch.ID
	return entry
}

func (a atTable) replan() { a.journal.HappenedTo(a.table.Batch.Glass, journal.BatchChanged) }

// fetch returns the moves that take the batch's blanks off the racks. Any that a
// wrong count has missed were there all the same.
func (a atTable) fetch(count int, to ledger.Place) []ledger.Move {
	if a.ledger.Rack(a.blank()).Count() < count {
		a.ledger.CountRack(a.entry(ledger.Count, "the table had them"), a.blank().Size, count, 0, false)
	}
	return a.ledger.Take(a.blank(), count, to)
}

func (a atTable) start(work Work) error {
	if a.table.Left() > 0 {
		return words.Say("finish or put back the sheets that are started first")
	}
	if work.Refusal != nil {
		return work.Refusal
	}
	batch := work.Offer
	for _, id := range plant.OrdersOn(batch.Pattern) {
		if order := a.orders.Get(id); order.Cut == 0 {
			a.journal.Happened(journal.Happening{What: journal.OrderStarted, Glass: batch.Glass, Order: order})
		}
	}
	a.record.Stints[a.table.Name] = Stint{Since: a.journal.Now, SettingUp: a.table.Batch.ID != batch.ID}
	*a.table = Table{Table: store.Table{Name: a.table.Name, Version: a.table.Version, Batch: batch}}
	a.setFlaws(a.table.Name, nil)
	a.placeBatch(*a.table)
	a.outcome.Started = batch
	a.journal.HappenedTo(batch.Glass, journal.BatchStarted)
	a.log(journal.Cutting, "started %d of pattern %s", batch.Count, batch.ID)
	return nil
}

func (a atTable) done(sheets int) error {
	if sheets < 1 || sheets > a.table.Left() {
		return words.Say("%d sheets are left to cut, not %d: give a smaller number", a.table.Left(), sheets)
	}
	batch, g := a.table.Batch, a.settings.GlassNamed(a.table.Batch.Glass)
	entry := a.entry(ledger.Cut, "").With(a.fetch(sheets, ledger.Table)...).With(a.goodPanes(sheets)...)
	remnants := soundRemnants(batch.Offcuts, a.Flaws(a.table.Name), g)
	for _, remnant := range remnants {
		entry = entry.With(ledger.Move{From: ledger.Table, To: ledger.Rack, Size: remnant.Size, Racked: a.journal.Today(a.settings.Shifts.Location), Amount: ledger.Pieces(remnant.Size, sheets)})
		a.journal.HappenedTo(g.Name, journal.RemnantsRacked)
	}
	offcuts := offcutsOf(batch.Pattern, remnants).Times(int64(sheets))
	flawed := a.lostToFlaws(offcuts)
	entry = entry.With(
		ledger.Move{From: ledger.Table, To: ledger.Offcut, Amount: ledger.Amount{Area: offcuts.Minus(flawed)}},
		ledger.Move{From: ledger.Table, To: ledger.Flawed, Amount: ledger.Amount{Area: flawed}},
	)
	a.table.Done += sheets
	a.table.Cut = 0
	a.book(Step{Sheets: sheets, Seated: plant.OrdersOn(batch.Pattern, a.record.Open[a.table.Name]...)}, entry)
	a.seat(a.table.Name, batch.Panes...)
	a.noteMissed(*a.table, sheets)
	a.timeTable(*a.table, sheets)
	a.journal.HappenedTo(g.Name, journal.SheetsCut)
	a.log(journal.Cutting, "cut %d of pattern %s", sheets, batch.ID)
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
func (a atTable) goodPanes(sheets int) []ledger.Move {
	var moves []ledger.Move
	places, orders := map[cutter.Pane]int{}, map[string]store.Order{}
	add := func(pane cutter.Pane, count int) {
		if _, known := orders[pane.Order]; !known {
			orders[pane.Order], _ = a.orders.Find(pane.Order)
		}
		size := a.sizeFor(pane, orders[pane.Order])
		kind := cutter.Pane{Order: pane.Order, Rect: cutter.Rect{Size: size}}
		if _, known := places[kind]; !known {
			places[kind] = len(moves)
			moves = append(moves, ledger.Move{From: ledger.Table, To: ledger.Good, Order: pane.Order, Size: size})
		}
		move := &moves[places[kind]]
		move.Amount = move.Amount.Plus(ledger.Pieces(pane.Size, count))
	}
	for _, pane := range a.table.Batch.Panes {
		add(pane, sheets)
	}
	for _, pane := range a.table.broken() {
		add(pane, -1)
	}
	return moves
}

// sizeFor returns the size under which a pane is booked: its order's, unless that has changed.
func (a atTable) sizeFor(pane cutter.Pane, order store.Order) glass.Size {
	if a.settings.Serves(a.table.Batch.Glass, pane, order.Order) {
		return order.Size
	}
	return plant.Ground(pane.Size, a.settings.GlassNamed(a.table.Batch.Glass).Rules.Grind)
}

// putBack returns the sheets that are left to the queue. A sheet that is half cut is no
// whole blank: inHand says to "keep" it and finish it, or to "scrap" it.
func (a atTable) putBack(inHand string) error {
	if a.table.Left() == 0 {
		return words.Say("no sheets are started: start a pattern first")
	}
	kept := 0
	switch inHand {
	case "":
		if a.flawed() {
			return words.Say("this blank has a flaw, so it cannot go back on the rack: finish it, or scrap it")
		}
	case "keep":
		kept = 1
	case "scrap":
		if err := a.giveUp(); err != nil {
			return err
		}
	default:
		return fmt.Errorf("in_hand is keep or scrap, not %.40q", inHand)
	}
	if sheets := a.table.Left() - kept; sheets > 0 {
		a.log(journal.Cutting, "put back %d of pattern %s", sheets, a.table.Batch.ID)
		a.withdraw(sheets)
	}
	return nil
}

// giveUp books the sheet in hand as cullet.
func (a atTable) giveUp() error {
	if a.flawed() {
		return a.loseBlank(ledger.Flawed, "flawed, and given up")
	}
	return a.loseBlank(ledger.Broken, "half cut, and given up")
}

// withdraw returns sheets to the queue. If the one in hand goes back whole, no pane
// can have broken on it: such a pane was of a finished sheet, if its order has any.
func (a atTable) withdraw(sheets int) {
	t := a.table
	a.requeue(sheets)
	if t.Left() > 0 {
		return
	}
	t.Cut = 0
	broken := inHand(t.Undo)
	a.orders.Post(a.reversal("its sheet was put back", broken...)...)
	since := lastSheet(t.Undo) + 1
	t.Undo = slices.Concat(t.Undo[:since], slices.DeleteFunc(slices.Clone(t.Undo[since:]), func(step Step) bool { return step.InHand }))
	for _, step := range broken {
		entry := a.entry(ledger.Breakage, step.Entries[0].Why)
		move := step.Entries[0].Moves[0]
		move.From = ledger.Good
		move.Size = a.bookedAs(move)
		if _, gone := a.ledger.Lacks(entry.With(move)); !gone {
			a.book(Step{Pane: step.Pane}, entry.With(move))
		}
	}
}

func (a atTable) requeue(sheets int) {
	a.returnPieces(*a.table, sheets)
	a.table.Batch.Count -= sheets
	if g := a.settings.GlassNamed(a.table.Batch.Glass); g != nil && !a.flawed() {
		returned := a.table.Batch
		returned.Count = sheets
		if g.Allows(returned.Pattern, g.Rules.Grind) {
			a.outcome.Returned = append(a.outcome.Returned, returned)
		}
	}
	a.replan()
}
