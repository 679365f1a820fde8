package storage

import (
	"linectl/internal/database"
	"linectl/internal/line/ledger"
)

func entryTable() database.Table[ledger.Entry] {
	return database.Table[ledger.Entry]{Name: "entries", Fields: func(e *ledger.Entry) []any {
		return []any{&e.ID, database.Time(&e.At), &e.Shift, &e.Kind, &e.Who, &e.Why, &e.Glass, &e.Table, &e.Pattern, &e.Reverses}
	}}
}

type moveRow struct {
	entry  int64
	number int
	ledger.Move
	ledger.Stored
}

func moveTable() database.Table[moveRow] {
	return database.Table[moveRow]{Name: "moves", Fields: func(m *moveRow) []any {
		return []any{&m.entry, &m.number, &m.From, &m.To, &m.Order, &m.Size.Width, &m.Size.Length, &m.Racked, &m.Count, &m.MM2, &m.Rest}
	}}
}

func putEntries(tx *database.Tx, entries []ledger.Entry) {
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
func (s *Store) entries(where string, args ...any) ([]ledger.Entry, error) {
	var entries []ledger.Entry
	err := s.db.Read(func(tx *database.Tx) {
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
func (s *Store) Entries(limit int) ([]ledger.Entry, error) {
	return s.entries("ORDER BY id DESC LIMIT ?", limit)
}

// Counts implements ledger.Archive.
func (s *Store) Counts(shift int64) ([]ledger.Entry, error) {
	return s.entries("WHERE kind = 'counted' AND shift = ?", shift)
}
