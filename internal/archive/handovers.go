package archive

import (
	"linectl/internal/line"
	"linectl/internal/sqlfile"
)

type handoverRow struct {
	shift  int64
	record line.HandoverRecord
}

func handoverTable() sqlfile.Table[handoverRow] {
	return sqlfile.Table[handoverRow]{Name: "handovers", Fields: func(r *handoverRow) []any { return []any{&r.shift, sqlfile.JSON(&r.record)} }}
}

// Handover implements line.Archive. It is empty for a shift that has none.
func (a *Archive) Handover(shift int64) (line.HandoverRecord, error) {
	rows, err := handoverTable().Read(a.db, "WHERE shift = ?", shift)
	if len(rows) == 0 {
		return line.HandoverRecord{}, err
	}
	return rows[0].record, err
}

// ShiftsAround returns a shift, and the ids of those before and after it, or 0.
func (a *Archive) ShiftsAround(id int64) (shift Shift, before, after int64, err error) {
	err = a.db.Read(func(tx *sqlfile.Tx) {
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
