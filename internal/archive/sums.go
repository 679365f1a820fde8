package archive

import (
	"time"

	"linectl/internal/line/ledger"
	"linectl/internal/sqlfile"
	"linectl/store"
)

// The ledger's sums. Where package store exports one, that one holds: so a database
// of schema 1 opens with its counts as opening balances, and so does a count that
// another program has saved.

type remnantRow struct {
	ledger.Blank
	ledger.Lot
}

func remnantTable() sqlfile.Table[remnantRow] {
	return sqlfile.Table[remnantRow]{Name: "remnants", Fields: func(r *remnantRow) []any {
		return []any{&r.Glass, &r.Size.Width, &r.Size.Length, &r.Racked, &r.Count}
	}}
}

type pilesRow struct {
	order string
	moved time.Time
	piles ledger.Piles
}

func pilesTable() sqlfile.Table[pilesRow] {
	return sqlfile.Table[pilesRow]{Name: "piles", Fields: func(r *pilesRow) []any {
		return []any{&r.order, sqlfile.Time(&r.moved), sqlfile.JSON(&r.piles)}
	}}
}

func balances(tx *sqlfile.Tx, state store.State) ledger.Balances {
	b := ledger.Balances{Racks: map[ledger.Blank]ledger.Lots{}}
	for _, entry := range entryTable().Get(tx, "ORDER BY id DESC LIMIT 1") {
		b.LastEntry = entry.ID
	}
	for _, shift := range state.Shifts {
		b.Shift = shift.ID
		b.Figures = figures(tx, shift.ID)
	}
	remnants := map[ledger.Blank]ledger.Lots{}
	for _, row := range remnantTable().Get(tx, "") {
		remnants[row.Blank] = remnants[row.Blank].Plus(row.Lot)
	}
	for _, rack := range state.Racks {
		blank := ledger.Blank{Glass: rack.Glass, Size: rack.Size}
		lots, _ := remnants[blank].Split(rack.Count)
		b.Racks[blank] = lots.Plus(ledger.Lot{Count: rack.Count - lots.Count()})
	}
	return b
}

func saveBooks(tx *sqlfile.Tx, change ledger.Change) {
	putEntries(tx, change.Entries)
	saveFlows(tx, change.Entries)
	var racks store.Change
	for blank, lots := range change.Racks {
		racks.Racks = append(racks.Racks, store.Rack{Glass: blank.Glass, Size: blank.Size, Count: lots.Count()})
		tx.Exec("DELETE FROM remnants WHERE glass = ? AND width = ? AND length = ?", blank.Glass, blank.Size.Width, blank.Size.Length)
		for _, lot := range lots {
			if lot.Racked != 0 {
				remnantTable().Put(tx, remnantRow{blank, lot})
			}
		}
	}
	tx.Fail(exported(tx).Save(racks))
	moved := map[string]time.Time{}
	for _, entry := range change.Entries {
		for _, move := range entry.Moves {
			moved[move.Order] = entry.At
		}
	}
	for order, piles := range change.Piles {
		pilesTable().Put(tx, pilesRow{order, moved[order], piles})
	}
	for shift, sums := range change.Figures {
		tx.Exec("REPLACE INTO figures VALUES (?, ?)", shift, sqlfile.JSON(&sums))
		tx.Exec("UPDATE shifts SET tally = ? WHERE id = ?", sqlfile.JSON(new(tallyOf(sums))), shift)
	}
}

// Piles implements ledger.Archive.
func (a *Archive) Piles(id string) (ledger.Piles, error) {
	var piles ledger.Piles
	err := a.db.Read(func(tx *sqlfile.Tx) {
		for _, row := range pilesTable().Get(tx, "WHERE order_id = ?", id) {
			piles = row.piles
		}
		order, err := exported(tx).Order(id)
		tx.Fail(err)
		if order != nil {
			opening := ledger.Pieces(order.Size, order.Cut-piles.Progress(order.Order))
			piles = piles.Plus(ledger.Pile{Glass: order.Glass, Size: order.Size, Place: ledger.Good, Amount: opening})
		}
	})
	return piles, err
}
