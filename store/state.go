package store

// The tables, with their columns in the order of the schema.

func lineTable() table[Line] {
	return table[Line]{"line", func(l *Line) []any { return []any{new(1), asJSON(l)} }}
}

func orderTable() table[Order] {
	return table[Order]{"orders", func(o *Order) []any {
		return []any{
			&o.ID, &o.Revision, &o.Glass, &o.Size.Width, &o.Size.Length, &o.Quantity, &o.Rotate,
			&o.Customer, instant{&o.Due}, &o.Doubt, &o.Cut, &o.Local, instant{&o.Changed},
		}
	}}
}

func glassTable() table[Glass] {
	return table[Glass]{"glass", func(g *Glass) []any { return []any{&g.Name, asJSON(g)} }}
}

func queueTable() table[Queued] {
	return table[Queued]{"queue", func(q *Queued) []any { return []any{&q.ID, &q.Glass, asJSON(&q.Pattern)} }}
}

func tableTable() table[Table] {
	return table[Table]{"tables", func(t *Table) []any { return []any{&t.Name, asJSON(t)} }}
}

func rackTable() table[Rack] {
	return table[Rack]{"racks", func(r *Rack) []any { return []any{&r.Glass, &r.Size.Width, &r.Size.Length, &r.Count} }}
}

func runTable() table[Run] {
	return table[Run]{"runs", func(r *Run) []any {
		return []any{&r.ID, &r.Slot, &r.Number, &r.Glass, &r.Size.Width, &r.Size.Length, &r.Made, &r.Seen, &r.Suspect, instant{&r.Closed}}
	}}
}

func recipeTable() table[Recipe] {
	return table[Recipe]{"recipes", func(r *Recipe) []any {
		return []any{&r.ID, instant{&r.At}, &r.Sequence, &r.Glass, asJSON(&r.Slots), &r.Verdict, &r.Why}
	}}
}

func planTable() table[Plan] {
	return table[Plan]{"plans", func(p *Plan) []any { return []any{&p.ID, instant{&p.At}, &p.Glass, asJSON(&p.Sizes), &p.Why, &p.Who} }}
}

func eventTable() table[Event] {
	return table[Event]{"events", func(e *Event) []any { return []any{&e.ID, instant{&e.At}, &e.Kind, &e.Who, &e.Text} }}
}

func shiftTable() table[Shift] {
	return table[Shift]{"shifts", func(s *Shift) []any { return []any{&s.ID, instant{&s.Began}, instant{&s.Ends}, asJSON(&s.Tally)} }}
}

// Load returns what the daemon needs to carry on. Line is never nil.
func (s *Store) Load() (State, error) {
	var state State
	err := transact(s.readers, func(tx *transaction) {
		state = State{
			Line:    &append(lineTable().get(tx, ""), Line{})[0],
			Orders:  orderTable().get(tx, "WHERE cut < quantity"),
			Glass:   glassTable().get(tx, ""),
			Queue:   queueTable().get(tx, ""),
			Tables:  tableTable().get(tx, ""),
			Racks:   rackTable().get(tx, ""),
			Runs:    runTable().get(tx, "WHERE closed = 0"),
			Recipes: recipeTable().get(tx, "ORDER BY id DESC LIMIT 1"),
			Shifts:  shiftTable().get(tx, "ORDER BY id DESC LIMIT 1"),
		}
	})
	return state, err
}

// Save writes a change in one transaction.
func (s *Store) Save(change Change) error {
	return transact(s.writer, func(tx *transaction) {
		if change.Line != nil {
			lineTable().put(tx, *change.Line)
		}
		orderTable().put(tx, change.Orders...)
		glassTable().put(tx, change.Glass...)
		tableTable().put(tx, change.Tables...)
		runTable().put(tx, change.Runs...)
		recipeTable().put(tx, change.Recipes...)
		planTable().put(tx, change.Plans...)
		shiftTable().put(tx, change.Shifts...)
		for _, queued := range change.Queue {
			if queued.Count == 0 {
				tx.exec("DELETE FROM queue WHERE id = ?", queued.ID)
			} else {
				queueTable().put(tx, queued)
			}
		}
		rackTable().put(tx, change.Racks...)
		if len(change.Racks) > 0 {
			tx.exec("DELETE FROM racks WHERE count = 0")
		}
		for _, e := range change.Events {
			tx.exec("INSERT INTO events (at, kind, who, text) VALUES (?, ?, ?, ?)", instant{&e.At}, e.Kind, e.Who, e.Text)
		}
	})
}
