package archive

import (
	"time"

	"linectl/internal/line/ledger"
	"linectl/internal/sqlfile"
	"linectl/store"
)

// Part is the entries of one glass at one table, or with "" at none.
type Part struct{ Glass, Table string }

// Period is the books of the shifts that began in some time.
type Period struct {
	Shifts int
	Whole  ledger.Figures
	// Parts add up to the whole, but for shifts whose entries were gone before these sums were first kept.
	Parts map[Part]ledger.Figures
	// Finished has the orders that got their last pane in that time, each with when that was as Changed.
	Finished []store.Order
}

func saveFlows(tx *sqlfile.Tx, entries []ledger.Entry) {
	const add = `INSERT INTO flows VALUES (?, ?, ?, ?, ?, ?, ?, ?)
		ON CONFLICT DO UPDATE SET count = count + excluded.count, mm2 = mm2 + excluded.mm2, rest = rest + excluded.rest`
	for _, entry := range entries {
		for _, flow := range entry.Figures() {
			stored := flow.Amount.Stored()
			tx.Exec(add, entry.Shift, entry.Glass, entry.Table, flow.From, flow.To, stored.Count, stored.MM2, stored.Rest)
		}
	}
}

// Period reads the books from one time until another.
func (a *Archive) Period(from, until time.Time) (p Period, err error) {
	type flowRow struct {
		Part
		ledger.Flow
		ledger.Stored
	}
	flows := sqlfile.Table[flowRow]{
		Name: `(SELECT glass, at_table, source, target, sum(count), sum(mm2), sum(rest) FROM shifts JOIN flows ON shift = id
			WHERE began >= ? AND began < ? GROUP BY 1, 2, 3, 4)`,
		Fields: func(r *flowRow) []any { return []any{&r.Glass, &r.Table, &r.From, &r.To, &r.Count, &r.MM2, &r.Rest} },
	}
	finished := sqlfile.Table[store.Order]{
		Name: `(SELECT id, glass, customer, due, due_is_time, coalesce(moved, changed) AS finished
			FROM orders LEFT JOIN piles ON order_id = id WHERE quantity > 0 AND cut >= quantity)`,
		Fields: func(o *store.Order) []any {
			return []any{&o.ID, &o.Glass, &o.Customer, sqlfile.Time(&o.Due), &o.DueIsTime, sqlfile.Time(&o.Changed)}
		},
	}
	// An order counts for the same day as the glass of its last sheet, also after midnight.
	const inItsShifts = `WHERE finished >= (SELECT min(began) FROM shifts WHERE began >= ?)
		AND coalesce(finished < (SELECT min(began) FROM shifts WHERE began >= ?), TRUE) ORDER BY finished`
	p.Parts = map[Part]ledger.Figures{}
	err = a.db.Read(func(tx *sqlfile.Tx) {
		for _, shift := range shifts(tx, "WHERE began >= ? AND began < ?", sqlfile.Time(&from), sqlfile.Time(&until)) {
			p.Shifts++
			for _, flow := range shift.Figures {
				p.Whole = p.Whole.Plus(flow)
			}
		}
		for row := range flows.Each(tx, "", sqlfile.Time(&from), sqlfile.Time(&until)) {
			row.Flow.Amount = row.Stored.Amount()
			p.Parts[row.Part] = p.Parts[row.Part].Plus(row.Flow)
		}
		p.Finished = finished.Get(tx, inItsShifts, sqlfile.Time(&from), sqlfile.Time(&until))
	})
	return p, err
}
