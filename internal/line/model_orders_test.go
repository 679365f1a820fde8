package line_test

import (
	"context"
	"slices"
	"time"

	"pgregory.net/rapid"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
)

// What users can do to an order, in whatever state it is, and what they can then look at.

// withGreen adds a glass that never comes on the ribbon.
func withGreen(c *plant.Settings) {
	green := c.Glass[0]
	green.Name = "green"
	green.Code = 2
	c.Glass = append(c.Glass, green)
}

func anyOrder(t *rapid.T) string { return pick(t, "order", "A", "B", "C") }

// knownOrder picks one that has come, whether or not it is open.
func (m *model) knownOrder(t *rapid.T) orders.Submitted {
	order, known := m.orders[anyOrder(t)]
	if !known || order.Size == (glass.Size{}) {
		t.Skip("it has not come")
	}
	return order
}

func (m *model) revise(t *rapid.T) {
	usual := []glass.Size{sample.MM(1000, 1000), sample.MM(1000, 2000), sample.MM(900, 600)}
	needsASize := sample.MM(2900, 1900)
	fitsNothing := sample.MM(10_000, 1000)
	id := anyOrder(t)
	next := m.orders[id]
	next.ID = id
	if next.Size == (glass.Size{}) || pick(t, "changes its size", false, false, true) {
		next.Size = pick(t, "size", slices.Concat(usual, usual, []glass.Size{needsASize, fitsNothing})...)
		next.Glass = pick(t, "glass", "clear", "clear", "clear", "green")
	}
	next.Quantity = pick(t, "quantity", 3, 8, 13, 21)
	next.Due = pick(t, "due", time.Time{}, m.Now.Add(-time.Hour), m.Now.Add(time.Hour), m.Now.AddDate(0, 0, 3).Truncate(24*time.Hour))
	m.submit(t, next, next)
}

// cancel sends the id alone. That may overtake the order.
func (m *model) cancel(t *rapid.T) {
	id := anyOrder(t)
	next := m.orders[id]
	next.ID = id
	next.Quantity = 0
	m.submit(t, orders.Submitted{Order: glass.Order{ID: id}}, next)
}

// submit sends an order as the order system or as a planner, after which it stands as next.
func (m *model) submit(t *rapid.T, sent, next orders.Submitted) {
	next.Revision++
	sent.Revision = next.Revision
	known := m.orders[sent.ID].ID != ""
	m.orders[sent.ID] = next
	if !known || pick(t, "sender", "mqtt", "mqtt", "planner") == "mqtt" {
		m.send(orders.Accepted, sent)
		return
	}
	if result := m.Orders.Submit([]orders.Submitted{sent}, orders.Sender{Name: "planner", Local: true})[0]; result.Outcome == orders.Rejected {
		t.Fatal(result.Reason)
	}
}

// snapshot sends the book without one of its orders.
func (m *model) snapshot(t *rapid.T) {
	lacking := m.knownOrder(t)
	m.snapshots++
	snapshot := orders.Snapshot{Sequence: m.snapshots, Confirm: true}
	for _, order := range m.Orders.Sorted() {
		if order.ID != lacking.ID {
			snapshot.Orders = append(snapshot.Orders, orders.Submitted{Order: order.Order, Revision: order.Revision})
		}
	}
	if m.Orders.Get(lacking.ID).Open() {
		lacking.Quantity = 0
		m.orders[lacking.ID] = lacking
	}
	_, err := m.Orders.ApplySnapshot(snapshot, orders.Sender{Name: "mqtt"})
	m.must(err)
}

// setProgress has a planner find none of an order's panes, or all.
func (m *model) setProgress(t *rapid.T) {
	order := m.knownOrder(t)
	if order.Glass != "clear" {
		t.Skip("the model counts only clear glass")
	}
	count := pick(t, "panes", 0, order.Quantity)
	m.must(m.Orders.SetProgress(orders.Progress{Order: order.ID, Panes: count, Reason: "counted"}, "planner"))
	panes := piece{order.ID, order.Size}
	m.byHand = m.byHand.Plus(area(order.Size, count-m.pieces[panes]))
	m.pieces[panes] = count
}

func (m *model) rush(t *rapid.T) {
	id := m.knownOrder(t).ID
	_, unknown := m.TryRush(context.Background(), id)
	refusal := m.Orders.Rush(id, pick(t, "rushed", true, false), "planner")
	if open := m.Orders.Get(id).Open(); open != (unknown == nil) || open != (refusal == nil) {
		t.Fatalf("open: %t, and the cost is refused with %v, the rush with %v", open, unknown, refusal)
	}
}

func (m *model) park(t *rapid.T) {
	id := m.knownOrder(t).ID
	if refusal := m.Orders.Park(id, pick(t, "parked", true, false, false), "planner"); m.Orders.Get(id).Open() != (refusal == nil) {
		t.Fatalf("parking is refused with %v", refusal)
	}
}

// comeOrGo leaves out a table with a batch, as putBack has all that follows from that.
func (m *model) comeOrGo(t *rapid.T) {
	table := pick(t, "table", m.Settings.Tables...)
	if m.Tables.Get(table).Left() > 0 {
		t.Skip("it has a batch")
	}
	m.must(m.act(table, tables.Action{Kind: pick(t, "kind", tables.Leave, tables.Return)}))
}

// beginArranging and endArranging let anything happen while the daemon arranges the queue.
func (m *model) beginArranging(*rapid.T) {
	arrangement := m.perform(line.Arranging, "clear")
	m.pending = arrangement
}

func (m *model) endArranging(t *rapid.T) {
	if m.pending == nil {
		t.Skip("none is begun")
	}
	m.pending(m.State)
	m.pending = nil
}

// readEveryView reads all that the pages, the routes and the topics show. None may speak of a closed order as open.
func (m *model) readEveryView(t *rapid.T) {
	s := m.Clone()
	var named []string
	for _, g := range api.SummaryOf(s).Glass {
		for _, unplaced := range g.Unplaced {
			named = append(named, unplaced.Order)
			if order := s.Orders.Get(unplaced.Order); order.Glass != g.Name || unplaced.Quantity > order.Owed() {
				t.Fatalf("%s calls %+v unplaced, and the order is %+v", g.Name, unplaced, order)
			}
		}
	}
	for _, order := range api.Orders(s) {
		named = append(named, order.ID)
	}
	for _, late := range s.Standing(nil).Late {
		named = append(named, late.ID)
	}
	for _, name := range s.Settings.Tables {
		table := api.TableOf(s, name)
		named = append(named, table.Open...)
		for _, queued := range table.Queue {
			for _, pane := range queued.Panes {
				named = append(named, pane.Order)
			}
		}
		s.Tables.Unwanted(s.Tables.Get(name))
		s.Tables.PieceNumbers(s.Tables.Get(name), 0)
	}
	for _, id := range named {
		if !s.Orders.Get(id).Open() {
			t.Fatalf("%s is closed, and shown as open", id)
		}
	}
	for _, g := range s.Glasses() {
		g.WasteCurve()
		api.CaveatsOf(s, g, s.Plan(g)).Plan(s.Plan(g), s.Settings.Unit)
	}
	for id := range m.orders {
		_, err := api.RecordOf(m.db, s.Settings, id, 5)
		m.must(err)
	}
	api.HealthOf(s)
	api.Racks(s)
	s.Outlook.Timeline()
	s.Handover()
}
