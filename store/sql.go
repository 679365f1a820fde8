package store

import (
	"cmp"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"time"
)

// transaction remembers its first error, and does nothing after it.
type transaction struct {
	tx  *sql.Tx
	err error
}

// transact takes no context: a shutdown must not interrupt a commit.
func transact(db *sql.DB, body func(*transaction)) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	t := &transaction{tx: tx}
	body(t)
	if t.err != nil {
		_ = tx.Rollback() // SQLite may have rolled back already.
		return t.err
	}
	return tx.Commit()
}

func (t *transaction) fail(err error) { t.err = cmp.Or(t.err, err) }

func (t *transaction) exec(query string, args ...any) {
	if t.err == nil {
		_, t.err = t.tx.Exec(query, args...)
	}
}

// table maps a record to the columns of its table, for reading and writing alike.
type table[T any] struct {
	name   string
	fields func(*T) []any
}

func (t table[T]) put(tx *transaction, records ...T) {
	for _, record := range records {
		fields := t.fields(&record)
		marks := "?"
		for range fields[1:] {
			marks += ",?"
		}
		tx.exec("REPLACE INTO "+t.name+" VALUES ("+marks+")", fields...)
	}
}

func (t table[T]) get(tx *transaction, where string, args ...any) []T {
	if tx.err != nil {
		return nil
	}
	rows, err := tx.tx.Query("SELECT * FROM "+t.name+" "+where, args...)
	tx.fail(err)
	if err != nil {
		return nil
	}
	var records []T
	for rows.Next() {
		var record T
		tx.fail(rows.Scan(t.fields(&record)...))
		records = append(records, record)
	}
	tx.fail(cmp.Or(rows.Err(), rows.Close()))
	return records
}

// document stores a value as JSON.
type document[T any] struct{ value *T }

func asJSON[T any](value *T) document[T] { return document[T]{value} }

func (d document[T]) Value() (driver.Value, error) {
	text, err := json.Marshal(d.value)
	return string(text), err
}

func (d document[T]) Scan(column any) error {
	return json.Unmarshal([]byte(fmt.Sprint(column)), d.value)
}

// instant stores a time as Unix milliseconds, and the zero time as 0.
type instant struct{ time *time.Time }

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
