package storage

import (
	"linectl/internal/database"
	"linectl/internal/line"
)

type noticeRow struct {
	line.Notice
	subject string
}

func noticeTable() database.Table[noticeRow] {
	return database.Table[noticeRow]{Name: "notices", Fields: func(n *noticeRow) []any {
		return []any{&n.Number, &n.Order, &n.subject, database.JSON(&n.Notice)}
	}}
}

// saveNotices stores notices, each in place of any unsent one on its subject.
func saveNotices(tx *database.Tx, notices []line.Notice) {
	for _, notice := range notices {
		noticeTable().Put(tx, noticeRow{notice, notice.Event.Subject()})
	}
}

// Notices returns the oldest that are not yet sent.
func (s *Store) Notices(limit int) ([]line.Notice, error) {
	rows, err := noticeTable().Read(s.db, "ORDER BY number LIMIT ?", limit)
	notices := make([]line.Notice, len(rows))
	for i, row := range rows {
		notices[i] = row.Notice
	}
	return notices, err
}

// Sent forgets the notices up to a number.
func (s *Store) Sent(number int64) error {
	return s.db.Write(func(tx *database.Tx) { tx.Exec("DELETE FROM notices WHERE number <= ?", number) })
}
