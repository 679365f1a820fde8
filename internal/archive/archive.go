// Package archive keeps a line in the database: the records that package store
// exports, and beside them the ledger and what else only the daemon needs.
package archive

import (
	"context"
	"slices"
	"time"

	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/line/sizes"
	"linectl/internal/line/tables"
	"linectl/internal/sqlfile"
	"linectl/store"
)

// Archive is an open database. It is safe for concurrent use.
type Archive struct {
	*store.Store
	db        *sqlfile.DB
	searching chan struct{} // has a value while the closed orders are searched
}

// Open opens the database at path, creating or upgrading it as needed. Of a large one it
// checks only what the line starts from, and leaves the rest to Check.
func Open(path string) (*Archive, error) {
	db, err := sqlfile.Open(path, sqlfile.Working)
	if err != nil {
		return nil, err
	}
	return archiveOn(db), nil
}

func archiveOn(db *sqlfile.DB) *Archive {
	return &Archive{(*store.Store)(db), db, make(chan struct{}, 1)}
}

// Reserved returns the store for the line's own loop, whose look-ups wait for nobody's search.
func (a *Archive) Reserved() *Archive { return archiveOn(a.db.Reserved()) }

// InPlace reports a database that has been deleted or replaced since it was opened.
func (a *Archive) InPlace() error { return a.db.InPlace() }

// Check reads the whole database, and reports any damage. The line may run meanwhile.
func (a *Archive) Check(ctx context.Context) error { return a.db.Check(ctx) }

// exported returns package store's part of a transaction.
func exported(tx *sqlfile.Tx) *store.Store { return (*store.Store)(tx.Join()) }

// keyed is a row of a table that holds one JSON document for each name.
type keyed[T any] struct {
	key   string
	value T
}

func documents[T any](name string) sqlfile.Table[keyed[T]] {
	return sqlfile.Table[keyed[T]]{Name: name, Fields: func(k *keyed[T]) []any { return []any{&k.key, sqlfile.JSON(&k.value)} }}
}

func getAll[T any](tx *sqlfile.Tx, table sqlfile.Table[keyed[T]]) map[string]T {
	all := map[string]T{}
	for _, row := range table.Get(tx, "") {
		all[row.key] = row.value
	}
	return all
}

func putAll[T any](tx *sqlfile.Tx, table sqlfile.Table[keyed[T]], values map[string]T) {
	for key, value := range values {
		table.Put(tx, keyed[T]{key, value})
	}
}

func stepTable() sqlfile.Table[keyed[[]tables.Step]] { return documents[[]tables.Step]("steps") }

func settingsTable() sqlfile.Table[keyed[sizes.Applied]] { return documents[sizes.Applied]("settings") }

// getRecord reads the record of one part of the line.
func getRecord[T any](tx *sqlfile.Tx, part string, record *T) {
	for _, row := range documents[T]("floor").Get(tx, "WHERE name = ?", part) {
		*record = row.value
	}
}

// putRecord writes it, unless it is nil.
func putRecord[T any](tx *sqlfile.Tx, part string, record *T) {
	if record != nil {
		documents[T]("floor").Put(tx, keyed[T]{part, *record})
	}
}

func originTable() sqlfile.Table[keyed[orders.Origin]] {
	return sqlfile.Table[keyed[orders.Origin]]{Name: "origins", Fields: func(k *keyed[orders.Origin]) []any {
		return []any{&k.key, &k.value.RotateUnset, sqlfile.JSON(&k.value.Seen)}
	}}
}

// Load returns what the line needs to carry on.
func (a *Archive) Load() (line.Records, error) {
	var r line.Records
	err := a.db.Read(func(tx *sqlfile.Tx) {
		var err error
		r.State, err = exported(tx).Load()
		tx.Fail(err)
		r.Ledger = balances(tx, r.State)
		r.Steps = getAll(tx, stepTable())
		r.Applied = getAll(tx, settingsTable())
		getRecord(tx, "journal", &r.Journal)
		getRecord(tx, "orders", &r.Book)
		getRecord(tx, "coldend", &r.ColdEnd)
		getRecord(tx, "tables", &r.Floor)
		getRecord(tx, "plan", &r.Plan)
		getRecord(tx, "watch", &r.Watch)
		getRecord(tx, "stock", &r.Stock)
		r.Past = pastTable().Get(tx, "")
		for _, origin := range originTable().Get(tx, "WHERE rotate_unset AND order_id IN (SELECT id FROM orders WHERE "+sqlfile.OpenOrder+")") {
			r.RotateUnset = append(r.RotateUnset, origin.key)
		}
	})
	return r, err
}

// Save writes a change in one transaction.
func (a *Archive) Save(change line.Change) error {
	return a.db.Write(func(tx *sqlfile.Tx) {
		change.Shifts = slices.Clone(change.Shifts)
		for i, shift := range change.Shifts {
			change.Shifts[i].Tally = tallyOf(figures(tx, shift.ID))
		}
		tx.Fail(exported(tx).Save(change.Change))
		if change.Ledger != nil {
			saveBooks(tx, *change.Ledger)
		}
		putAll(tx, stepTable(), change.Steps)
		putAll(tx, settingsTable(), change.Applied)
		putAll(tx, originTable(), change.Origins)
		putRecord(tx, "journal", change.Journal)
		putRecord(tx, "orders", change.Book)
		putRecord(tx, "coldend", change.ColdEnd)
		putRecord(tx, "tables", change.Floor)
		putRecord(tx, "plan", change.Plan)
		putRecord(tx, "watch", change.Watch)
		putRecord(tx, "stock", change.Stock)
		savePast(tx, change.Past)
		for _, e := range change.History {
			tx.Exec("INSERT INTO events (at, kind, who, text, order_id) VALUES (?, ?, ?, ?, ?)", sqlfile.Time(&e.At), e.Kind, e.Who, e.Text, e.Order)
		}
		for shift, record := range change.Handovers {
			handoverTable().Put(tx, handoverRow{shift, record})
		}
		saveNotices(tx, change.Notices)
	})
}

// Origin returns how an order was sent; the zero Origin if that is not known.
func (a *Archive) Origin(id string) (orders.Origin, error) {
	rows, err := originTable().Read(a.db, "WHERE order_id = ?", id)
	if len(rows) == 0 {
		return orders.Origin{}, err
	}
	return rows[0].value, err
}

// Prune removes some of the history and of the ledger's entries from before a time: few
// enough not to hold up an order, so call it regularly. The entries live on in the sums.
func (a *Archive) Prune(before time.Time) error {
	// The last entry stays, for the next to take its number from.
	const old = "(SELECT id FROM (SELECT id, at FROM entries ORDER BY id LIMIT 5000) WHERE at < ? AND id < (SELECT max(id) FROM entries))"
	return a.db.Write(func(tx *sqlfile.Tx) {
		tx.Fail(exported(tx).Prune(before))
		tx.Exec("DELETE FROM moves WHERE entry IN "+old, sqlfile.Time(&before))
		tx.Exec("DELETE FROM entries WHERE id IN "+old, sqlfile.Time(&before))
	})
}

// OpenScratch opens a database that need not survive a crash, and so never waits for the disk.
func OpenScratch(path string) (*Archive, error) {
	a, err := Open(path)
	if err != nil {
		return nil, err
	}
	return a, a.db.Hurry()
}
