package archive

import (
	"linectl/internal/demand"
	"linectl/internal/sqlfile"
)

func pastTable() sqlfile.Table[demand.Past] {
	return sqlfile.Table[demand.Past]{Name: "past_orders", Fields: func(p *demand.Past) []any {
		return []any{&p.ID, &p.Glass, &p.Size.Width, &p.Size.Length, &p.Quantity, &p.Rotate, sqlfile.Time(&p.Came), sqlfile.Time(&p.Deadline), &p.Cancelled}
	}}
}

// savePast stores past orders, and drops those that no history has room for.
func savePast(tx *sqlfile.Tx, orders []demand.Past) {
	pastTable().Put(tx, orders...)
	pruned := map[string]bool{}
	for _, order := range orders {
		if !pruned[order.Glass] {
			pruned[order.Glass] = true
			tx.Exec("DELETE FROM past_orders WHERE id IN (SELECT id FROM past_orders WHERE glass = ? ORDER BY came DESC, id DESC LIMIT -1 OFFSET ?)", order.Glass, demand.Remembered)
		}
	}
}
