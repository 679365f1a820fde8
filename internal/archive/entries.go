package archive

import (
	"linectl/internal/line/ledger"
	"linectl/internal/sqlfile"
)

func entryTable() sqlfile.Table[ledger.Entry] {
	return sqlfile.Table[ledger.Entry]{Name: "entries", Fields: func(e *ledger.Entry) []any {
		return []any{&e.ID, sqlfile.Time(&e.At), &e.Shift, &e.Kind, &e.Who, &e.Why, &e.Glass, &e.Table, &e.Pattern, &e.Reverses}
	}}
}

type moveRow struct {
	entry  int64
	number int
	ledger.Move
	ledger.Stored
}

func moveTable() sqlfile.Table[moveRow] {
	return sqlfile.Table[moveRow]{Name: "moves", Fields: func(m *moveRow) []any {
		return []any{&m.entry, &m.number, &m.From, &m.To, &m.Order, &m.Size.Width, &m.Size.Length, &m.Racked, &m.Count, &m.MM2, &m.Rest}
	}}
}

func putEntries(tx *sqlfile.Tx, entries []ledger.Entry) {
	var moves []moveRow
	for _, entry := range entries {
		for i, move := range entry.Moves {
			moves = append(moves, moveRow{entry.ID, i, move, move.Amount.Stored()})
		}
	}
	entryTable().Put(tx, entries...)
	moveTable().Put(tx, moves...)
}

// entries returns the entries that a clause selects, with their moves.
func (a *Archive) entries(where string, args ...any) ([]ledger.Entry, error) {
	var entries []ledger.Entry
	err := a.db.Read(func(tx *sqlfile.Tx) {
		entries = entryTable().Get(tx, where, args...)
		moves := map[int64][]ledger.Move{}
		for _, row := range moveTable().Get(tx, "WHERE entry IN (SELECT id FROM entries "+where+") ORDER BY entry, number", args...) {
			row.Move.Amount = row.Stored.Amount()
			moves[row.entry] = append(moves[row.entry], row.Move)
		}
		for i := range entries {
			entries[i].Moves = moves[entries[i].ID]
		}
	})
	return entries, err
}

// Entries returns the ledger's latest entries, newest first.
func (a *Archive) Entries(limit int) ([]ledger.Entry, error) {
	return a.entries("ORDER BY id DESC LIMIT ?", limit)
}

// Counts implements ledger.Archive.
func (a *Archive) Counts(shift int64) ([]ledger.Entry, error) {
	return a.entries("WHERE kind = 'counted' AND shift = ?", shift)
}
