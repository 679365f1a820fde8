package storage

import (
	"linectl/internal/database"
	"linectl/internal/line"
)

type handoverRow struct {
	shift  int64
	record line.HandoverRecord
}

func handoverTable() database.Table[handoverRow] {
	return database.Table[handoverRow]{Name: "handovers", Fields: func(r *handoverRow) []any { return []any{&r.shift, database.JSON(&r.record)} }}
}

// Handover implements line.Archive. It is empty for a shift that has none.
func (s *Store) Handover(shift int64) (line.HandoverRecord, error) {
	rows, err := handoverTable().Read(s.db, "WHERE shift = ?", shift)
	if len(rows) == 0 {
		return line.HandoverRecord{}, err
	}
	return rows[0].record, err
}

// ShiftsAround returns a shift, and the ids of those before and after it, or 0.
func (s *Store) ShiftsAround(id int64) (shift Shift, before, after int64, err error) {
	err = s.db.Read(func(tx *database.Tx) {
		for _, other := range shifts(tx, "WHERE id <= ? ORDER BY id DESC LIMIT 2", id) {
			if other.ID == id {
				shift = other
			} else {
				before = max(before, other.ID)
			}
		}
		for _, other := range shifts(tx, "WHERE id > ? ORDER BY id LIMIT 1", id) {
			after = other.ID
		}
	})
	return shift, before, after, err
}
