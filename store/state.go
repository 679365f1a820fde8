package store

import "linectl/internal/sqlfile"

// The tables, with their columns in the order of the schema.

func lineTable() sqlfile.Table[Line] {
	return sqlfile.Table[Line]{Name: "line", Fields: func(l *Line) []any {
		return []any{new(1), sqlfile.JSON(l)}
	}}
}

func orderTable() sqlfile.Table[Order] {
	return sqlfile.Table[Order]{Name: "orders", Fields: func(o *Order) []any {
		return []any{
			&o.ID, &o.Revision, &o.Glass, &o.Size.Width, &o.Size.Length, &o.Quantity, &o.Rotate,
			&o.Customer, sqlfile.Time(&o.Due), &o.Doubt, &o.Cut, &o.Local, sqlfile.Time(&o.Changed),
			&o.Priority, &o.DueIsTime, sqlfile.Time(&o.Came), &o.Uncut,
		}
	}}
}

func glassTable() sqlfile.Table[Glass] {
	return sqlfile.Table[Glass]{Name: "glass", Fields: func(g *Glass) []any {
		return []any{&g.Name, sqlfile.JSON(g)}
	}}
}

func queueTable() sqlfile.Table[Queued] {
	return sqlfile.Table[Queued]{Name: "queue", Fields: func(q *Queued) []any {
		return []any{&q.ID, &q.Glass, sqlfile.JSON(&q.Pattern)}
	}}
}

func tableTable() sqlfile.Table[Table] {
	return sqlfile.Table[Table]{Name: "tables", Fields: func(t *Table) []any {
		return []any{&t.Name, sqlfile.JSON(t)}
	}}
}

func rackTable() sqlfile.Table[Rack] {
	return sqlfile.Table[Rack]{Name: "racks", Fields: func(r *Rack) []any {
		return []any{&r.Glass, &r.Size.Width, &r.Size.Length, &r.Count}
	}}
}

func runTable() sqlfile.Table[Run] {
	return sqlfile.Table[Run]{Name: "runs", Fields: func(r *Run) []any {
		return []any{&r.ID, &r.Slot, &r.Number, &r.Glass, &r.Size.Width, &r.Size.Length, &r.Made, &r.Seen, &r.Suspect, sqlfile.Time(&r.Closed)}
	}}
}

func recipeTable() sqlfile.Table[Recipe] {
	return sqlfile.Table[Recipe]{Name: "recipes", Fields: func(r *Recipe) []any {
		return []any{&r.ID, sqlfile.Time(&r.At), &r.Sequence, &r.Glass, sqlfile.JSON(&r.Slots), &r.Verdict, &r.Why}
	}}
}

func planTable() sqlfile.Table[Plan] {
	return sqlfile.Table[Plan]{Name: "plans", Fields: func(p *Plan) []any {
		return []any{&p.ID, sqlfile.Time(&p.At), &p.Glass, sqlfile.JSON(&p.Sizes), &p.Why, &p.Who}
	}}
}

func eventTable() sqlfile.Table[Event] {
	return sqlfile.Table[Event]{Name: "(SELECT id, at, kind, who, text FROM events)", Fields: func(e *Event) []any {
		return []any{&e.ID, sqlfile.Time(&e.At), &e.Kind, &e.Who, &e.Text}
	}}
}

func shiftTable() sqlfile.Table[Shift] {
	return sqlfile.Table[Shift]{Name: "shifts", Fields: func(s *Shift) []any {
		return []any{&s.ID, sqlfile.Time(&s.Began), sqlfile.Time(&s.Ends), sqlfile.JSON(&s.Tally)}
	}}
}

// Load returns what the daemon needs to carry on. Line is never nil.
func (s *Store) Load() (State, error) {
	var state State
	err := s.db().Read(func(tx *sqlfile.Tx) {
		state = State{
			Line:    &append(lineTable().Get(tx, ""), Line{})[0],
			Orders:  orderTable().Get(tx, "WHERE "+sqlfile.OpenOrder),
			Glass:   glassTable().Get(tx, ""),
			Queue:   queueTable().Get(tx, ""),
			Tables:  tableTable().Get(tx, ""),
			Racks:   rackTable().Get(tx, ""),
			Runs:    runTable().Get(tx, "WHERE closed = 0"),
			Recipes: recipeTable().Get(tx, "ORDER BY id DESC LIMIT 1"),
			Shifts:  shiftTable().Get(tx, "ORDER BY id DESC LIMIT 1"),
		}
	})
	return state, err
}

// Save writes a change in one transaction.
func (s *Store) Save(change Change) error {
	return s.db().Write(func(tx *sqlfile.Tx) {
		if change.Line != nil {
			lineTable().Put(tx, *change.Line)
		}
		orderTable().Put(tx, change.Orders...)
		glassTable().Put(tx, change.Glass...)
		tableTable().Put(tx, change.Tables...)
		runTable().Put(tx, change.Runs...)
		recipeTable().Put(tx, change.Recipes...)
		planTable().Put(tx, change.Plans...)
		shiftTable().Put(tx, change.Shifts...)
		for _, queued := range change.Queue {
			if queued.Count == 0 {
				tx.Exec("DELETE FROM queue WHERE id = ?", queued.ID)
			} else {
				queueTable().Put(tx, queued)
			}
		}
		for _, rack := range change.Racks {
			if rack.Count == 0 {
				tx.Exec("DELETE FROM racks WHERE glass = ? AND width = ? AND length = ?", rack.Glass, rack.Size.Width, rack.Size.Length)
			} else {
				rackTable().Put(tx, rack)
			}
		}
		for _, e := range change.Events {
			tx.Exec("INSERT INTO events (at, kind, who, text) VALUES (?, ?, ?, ?)", sqlfile.Time(&e.At), e.Kind, e.Who, e.Text)
		}
	})
}
