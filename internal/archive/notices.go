package archive

import (
	"linectl/internal/line"
	"linectl/internal/sqlfile"
)

type noticeRow struct {
	line.Notice
	subject string
}

func noticeTable() sqlfile.Table[noticeRow] {
	return sqlfile.Table[noticeRow]{Name: "notices", Fields: func(n *noticeRow) []any {
		return []any{&n.Number, &n.Order, &n.subject, sqlfile.JSON(&n.Notice)}
	}}
}

// saveNotices stores notices, each in place of any unsent one on its subject.
func saveNotices(tx *sqlfile.Tx, notices []line.Notice) {
	for _, notice := range notices {
		noticeTable().Put(tx, noticeRow{notice, notice.Event.Subject()})
	}
}

// Notices returns the oldest that are not yet sent.
func (a *Archive) Notices(limit int) ([]line.Notice, error) {
	rows, err := noticeTable().Read(a.db, "ORDER BY number LIMIT ?", limit)
	notices := make([]line.Notice, len(rows))
	for i, row := range rows {
		notices[i] = row.Notice
	}
	return notices, err
}

// Sent forgets the notices up to a number.
func (a *Archive) Sent(number int64) error {
	return a.db.Write(func(tx *sqlfile.Tx) { tx.Exec("DELETE FROM notices WHERE number <= ?", number) })
}
