package sqlfile

import (
	"cmp"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"iter"
	"slices"
	"sync"
	"time"
)

// OpenOrder is store.Order.Open in SQL. The index of open orders serves just these words.
const OpenOrder = "cut < quantity"

// Tx is a transaction. It remembers its first error, and does nothing after it.
type Tx struct {
	tx    *sql.Tx
	err   error
	kept  *statements // nil to keep none
	fresh []string    // the statements that were not yet kept
}

// statements keeps those of one pool compiled, which is half the work of a small one.
type statements struct{ byText sync.Map }

// statement returns a compiled statement, or nil.
func (t *Tx) statement(query string) *sql.Stmt {
	if t.kept == nil {
		return nil
	}
	if stmt, found := t.kept.byText.Load(query); found {
		return t.tx.Stmt(stmt.(*sql.Stmt))
	}
	if !slices.Contains(t.fresh, query) {
		t.fresh = append(t.fresh, query)
	}
	return nil
}

// keepFresh comes after the transaction, which may have held the pool's only connection.
func (t *Tx) keepFresh(db *sql.DB) {
	for _, query := range t.fresh {
		if stmt, err := db.Prepare(query); err == nil { // If not, it is compiled each time.
			t.kept.byText.Store(query, stmt)
		}
	}
}

func (t *Tx) query(query string, args ...any) (*sql.Rows, error) {
	if stmt := t.statement(query); stmt != nil {
		return stmt.Query(args...)
	}
	return t.tx.Query(query, args...)
}

// transact takes no context: a shutdown must not interrupt a commit.
func transact(db *sql.DB, kept *statements, body func(*Tx)) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	t := &Tx{tx: tx, kept: kept}
	defer t.keepFresh(db)
	// This frees the connection after a panic too. Its error says only that the transaction is over.
	defer func() { _ = tx.Rollback() }()
	body(t)
	if t.err != nil {
		return t.err
	}
	return tx.Commit()
}

// Write runs body in a transaction that survives a power cut once it has returned.
func (d *DB) Write(body func(*Tx)) error {
	if d.joined == nil {
		if err := d.InPlace(); err != nil {
			return err
		}
	}
	return d.run(d.writer, d.writing, body)
}

// Read runs body on one state of the database, beside any writer.
func (d *DB) Read(body func(*Tx)) error { return d.run(d.readers, d.reading, body) }

func (d *DB) run(connections *sql.DB, kept *statements, body func(*Tx)) error {
	if d.joined == nil {
		return transact(connections, kept, body)
	}
	body(d.joined)
	return d.joined.err
}

// Join returns a DB whose reads and writes are part of this transaction.
func (t *Tx) Join() *DB { return &DB{joined: t} }

// Fail fails the transaction, unless err is nil.
func (t *Tx) Fail(err error) { t.err = cmp.Or(t.err, err) }

// Exec runs a statement.
func (t *Tx) Exec(query string, args ...any) {
	if t.err != nil {
		return
	}
	if stmt := t.statement(query); stmt != nil {
		_, t.err = stmt.Exec(args...)
	} else {
		_, t.err = t.tx.Exec(query, args...)
	}
}

// Table maps a record to the columns of its table, for reading and writing alike.
type Table[T any] struct {
	Name   string
	Fields func(*T) []any
}

// Put writes records, each replacing any with its key.
func (t Table[T]) Put(tx *Tx, records ...T) {
	for _, record := range records {
		fields := t.Fields(&record)
		marks := "?"
		for range fields[1:] {
			marks += ",?"
		}
		tx.Exec("REPLACE INTO "+t.Name+" VALUES ("+marks+")", fields...)
	}
}

// Get returns the records that a clause selects.
func (t Table[T]) Get(tx *Tx, where string, args ...any) []T {
	return slices.Collect(t.Each(tx, where, args...))
}

// Each is Get, one record at a time.
func (t Table[T]) Each(tx *Tx, where string, args ...any) iter.Seq[T] {
	return func(yield func(T) bool) {
		if tx.err != nil {
			return
		}
		rows, err := tx.query("SELECT * FROM "+t.Name+" "+where, args...)
		tx.Fail(err)
		if err != nil {
			return
		}
		defer func() { tx.Fail(cmp.Or(rows.Err(), rows.Close())) }()
		for rows.Next() {
			var record T
			tx.Fail(rows.Scan(t.Fields(&record)...))
			if !yield(record) {
				return
			}
		}
	}
}

// Read is Get in a transaction of its own.
func (t Table[T]) Read(d *DB, where string, args ...any) (records []T, err error) {
	err = d.Read(func(tx *Tx) { records = t.Get(tx, where, args...) })
	return records, err
}

// Column is a field that converts itself, both ways.
type Column interface {
	driver.Valuer
	sql.Scanner
}

// document stores a value as JSON.
type document[T any] struct{ value *T }

// JSON returns a column that holds a value as JSON.
func JSON[T any](value *T) Column { return document[T]{value} }

func (d document[T]) Value() (driver.Value, error) {
	text, err := json.Marshal(d.value)
	return string(text), err
}

func (d document[T]) Scan(column any) error {
	return json.Unmarshal([]byte(fmt.Sprint(column)), d.value)
}

// instant stores a time as Unix milliseconds, and the zero time as 0.
type instant struct{ time *time.Time }

// Time returns a column that holds a time.
func Time(t *time.Time) Column { return instant{t} }

func (i instant) Value() (driver.Value, error) {
	if i.time.IsZero() {
		return int64(0), nil
	}
	return i.time.UnixMilli(), nil
}

func (i instant) Scan(column any) error {
	if millis, _ := column.(int64); millis != 0 {
		*i.time = time.UnixMilli(millis).UTC()
	}
	return nil
}
