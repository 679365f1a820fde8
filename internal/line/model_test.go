package line_test

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line"
	"linectl/internal/line/ledger"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

// heap is some pieces of glass, by whose they are and their size. Blanks and remnants are nobody's.
type heap map[piece]int

type piece struct {
	order string
	size  glass.Size
}

// handling is what a cutter has done to the glass, and can take back.
type handling struct {
	pieces         heap
	offcut, broken glass.Area
	inHand         []cutter.Pane // broken on the sheet in hand, before this
	onSheet        bool          // it broke one more of those
}

// model is the glass itself, as someone walking the floor would count it. It
// knows nothing of entries, and of the plan only the pattern on each table's screen.
type model struct {
	*rig
	orders                 map[string]orders.Submitted // as they now stand
	snapshots              int64
	pending                func(*line.State) // takes on an arrangement that is begun
	pieces                 heap
	inHand                 map[string][]cutter.Pane
	handled                map[string][]handling
	made                   map[glass.Size]int
	ribbon, offcut, broken glass.Area
	byHand                 glass.Area // found, less missing and scrapped
}

func pick[T any](t *rapid.T, what string, choices ...T) T {
	return rapid.SampledFrom(choices).Draw(t, what)
}

func area(size glass.Size, count int) glass.Area { return size.Area().Times(int64(count)) }

func (m *model) apply(h handling, sign int) {
	for piece, count := range h.pieces {
		m.pieces[piece] += sign * count
	}
	m.offcut = m.offcut.Plus(h.offcut.Times(int64(sign)))
	m.broken = m.broken.Plus(h.broken.Times(int64(sign)))
}

func (m *model) handle(table string, h handling) {
	h.inHand = m.inHand[table]
	m.apply(h, 1)
	m.handled[table] = append(m.handled[table], h)
}

// fetch takes blanks off the racks. One that a wrong count had missed is there all the same.
func (m *model) fetch(size glass.Size, count int) heap {
	if lacking := count - m.pieces[piece{"", size}]; lacking > 0 {
		m.pieces[piece{"", size}] += lacking
		m.byHand = m.byHand.Plus(area(size, lacking))
	}
	return heap{{"", size}: -count}
}

// busy picks a table, and skips the step unless it has a sheet in hand.
func (m *model) busy(t *rapid.T) tables.Table {
	table := m.Tables.Get(pick(t, "table", m.Settings.Tables...))
	if table.Left() == 0 {
		t.Skip("no sheet is in hand")
	}
	return table
}

func (m *model) runLine(*rapid.T) {
	m.run(3 * time.Minute)
	for _, size := range modelSizes() {
		more := m.plc.Made(1, size) - m.made[size]
		m.made[size] += more
		m.pieces[piece{"", size}] += more
		m.ribbon = m.ribbon.Plus(area(glass.Size{Width: m.Settings.Line.Ribbon.Width, Length: size.Length}, more))
	}
}

func modelSizes() []glass.Size {
	return []glass.Size{sample.MM(2000, 2000), sample.MM(3000, 2000), sample.MM(1800, 1200)}
}

func (m *model) start(t *rapid.T) {
	table := pick(t, "table", m.Settings.Tables...)
	if m.Tables.Get(table).Left() > 0 {
		t.Skip("it is busy")
	}
	m.runLine(t)
	if queue := slices.DeleteFunc(m.Ready(table), func(r line.Ready) bool { return r.Sheets == 0 }); len(queue) > 0 {
		m.must(m.act(table, tables.Action{Kind: "start", Pattern: queue[rapid.IntRange(0, len(queue)-1).Draw(t, "pattern")].ID}))
		m.handled[table] = nil
	}
}

func (m *model) done(t *rapid.T) {
	table := m.busy(t)
	sheets := min(pick(t, "sheets", 1, 1, 2), table.Left())
	h := handling{pieces: m.fetch(table.Batch.Blank, sheets)}
	for _, pane := range table.Batch.Panes {
		h.pieces[piece{pane.Order, pane.Size}] += sheets
	}
	for _, pane := range m.inHand[table.Name] {
		h.pieces[piece{pane.Order, pane.Size}]--
	}
	for _, offcut := range table.Batch.Offcuts {
		if least := m.Settings.Glass[0].Remnant.Width; least > 0 && min(offcut.Size.Width, offcut.Size.Length) >= least && !slices.ContainsFunc(m.Tables.Flaws(table.Name), offcut.Overlaps) {
			h.pieces[piece{"", offcut.Size}] += sheets
		} else {
			h.offcut = h.offcut.Plus(area(offcut.Size, sheets))
		}
	}
	m.do(table.Name, "done", sheets)
	m.handle(table.Name, h)
	m.inHand[table.Name] = nil
}

func (m *model) breakPane(t *rapid.T) {
	table := m.Tables.Get(pick(t, "table", m.Settings.Tables...))
	if table.Batch.Count == 0 || len(table.Batch.Panes) == 0 {
		t.Skip("it has no panes")
	}
	number := rapid.IntRange(1, len(table.Batch.Panes)).Draw(t, "pane")
	pane, finished := table.Batch.Panes[number-1], pick(t, "finished", false, true)
	h := handling{broken: pane.Size.Area(), onSheet: !finished}
	switch {
	case finished && m.pieces[piece{pane.Order, pane.Size}] > 0:
		h.pieces = heap{{pane.Order, pane.Size}: -1}
	case finished || table.Left() == 0 || slices.Contains(m.inHand[table.Name], pane):
		t.Skip("there is no such pane")
	}
	m.must(m.act(table.Name, tables.Action{Kind: "pane-broken", Pane: number, Finished: finished, Reason: "dropped"}))
	m.handle(table.Name, h)
	if !finished {
		m.inHand[table.Name] = append(slices.Clip(m.inHand[table.Name]), pane)
	}
}

func (m *model) breakBlank(t *rapid.T) {
	table := m.busy(t)
	h := handling{pieces: m.fetch(table.Batch.Blank, 1), broken: table.Batch.Blank.Area().Minus(cutter.Pattern{Panes: m.inHand[table.Name]}.PaneArea())}
	m.do(table.Name, "blank-broken", 0)
	m.handle(table.Name, h)
	m.inHand[table.Name] = nil
}

func (m *model) flaw(t *rapid.T) {
	table := m.busy(t)
	if len(m.inHand[table.Name]) > 0 {
		t.Skip("the sheet is cut into")
	}
	share := glass.Length(pick(t, "fraction", 1, 2, 5))
	at := func(side glass.Length) int { return int(side / share / glass.Millimetre) }
	err := m.act(table.Name, flawAt(at(table.Batch.Blank.Width), at(table.Batch.Blank.Length)))
	if err != nil && strings.Contains(err.Error(), "is wanted any more") {
		return
	}
	m.must(err)
	m.handled[table.Name] = nil
}

func (m *model) putBack(t *rapid.T) {
	table := m.busy(t)
	if len(m.Tables.Flaws(table.Name)) > 0 {
		if m.act(table.Name, tables.Action{Kind: tables.PutBack}) == nil {
			t.Fatal("a flawed blank went back on the rack")
		}
		return
	}
	m.do(table.Name, "put-back", 0)
	m.sheetGoesBack(table)
}

// sheetGoesBack follows a sheet that returns to the rack whole: what broke was of another, if its order has any.
func (m *model) sheetGoesBack(table tables.Table) {
	broken := m.inHand[table.Name]
	m.inHand[table.Name] = nil
	steps := m.handled[table.Name]
	for i, left := len(steps)-1, len(broken); left > 0; i-- {
		steps[i].inHand = nil
		if steps[i].onSheet {
			m.apply(steps[i], -1)
			steps = slices.Delete(steps, i, i+1)
			left--
		}
	}
	m.handled[table.Name] = steps
	for _, pane := range broken {
		if m.pieces[piece{pane.Order, pane.Size}] > 0 {
			m.handle(table.Name, handling{pieces: heap{{pane.Order, pane.Size}: -1}, broken: pane.Size.Area()})
		}
	}
}

func (m *model) undo(t *rapid.T) {
	table := pick(t, "table", m.Settings.Tables...)
	steps := m.handled[table]
	if len(steps) == 0 || len(m.Tables.Get(table).Undo) == 0 {
		t.Skip("there is nothing to undo")
	}
	last := steps[len(steps)-1]
	var gone, remnants bool
	for piece, count := range last.pieces {
		gone = gone || m.pieces[piece] < count
		remnants = remnants || piece.order == "" && count > 0
	}
	err := m.act(table, tables.Action{Kind: "undo"})
	// An equal remnant does not stand in for one that is used, or started.
	if gone != (err != nil) && (gone || !remnants) {
		t.Fatalf("undo: %v, and the glass is gone: %t", err, gone)
	}
	if err == nil {
		m.apply(last, -1)
		m.handled[table] = steps[:len(steps)-1]
		m.inHand[table] = last.inHand
	}
}

func (m *model) recount(t *rapid.T) {
	pieces := slices.SortedFunc(maps.Keys(m.pieces), func(a, b piece) int { return cmp.Or(cmp.Compare(a.order, b.order), a.size.Compare(b.size)) })
	p := pick(t, "piece", append(pieces, piece{"", sample.MM(700, 1400)})...)
	count, miscount := max(m.pieces[p]+pick(t, "change", -3, -1, 2), 0), pick(t, "miscount", false, true)
	switch o := m.orders[p.order]; {
	case p.order == "" && count < m.pieces[p] && pick(t, "on purpose", false, true):
		if _, err := m.Scrap(line.Blank{Glass: "clear", Size: p.size}, count, "scratched", "planner"); err != nil {
			return // A table has started them.
		}
	case p.order == "":
		m.count(p.size, count, miscount)
	case o.Glass == "clear" && p.size == o.Size && count <= o.Quantity:
		m.must(m.Orders.SetProgress(orders.Progress{Order: p.order, Panes: count, Reason: "counted", Miscount: miscount}, "planner"))
	default:
		t.Skip("the order does not want so many of these")
	}
	m.byHand = m.byHand.Plus(area(p.size, count-m.pieces[p]))
	m.pieces[p] = count
}

func (m *model) steer(t *rapid.T) {
	// Any of these may be refused. None may move glass.
	_ = m.Glass["clear"].Try(pick(t, "sizes", 1, 2, 3), "planner")
	_ = m.Glass["clear"].Pin(pick(t, "pin", modelSizes()...), pick(t, "pinned", true, false), "planner")
	m.plan()
	if p := m.clear().Proposal; p != nil {
		m.must(m.approveID(p.ID))
	}
}

func (m *model) changeSettings(t *rapid.T) {
	before := map[string]tables.Table{}
	for _, name := range m.Settings.Tables {
		before[name] = m.Tables.Get(name)
	}
	m.pending = nil // It ends with the daemon.
	m.reconfigure(func(c *plant.Settings) {
		g := &c.Glass[0]
		switch pick(t, "setting", "tables", "times", "catalogue", "keep", "remnant", "trim", "patterns") {
		case "tables":
			c.Tables = pick(t, "tables", []string{"1"}, []string{"1", "2"}, []string{"2", "1", "3"})
		case "times":
			c.Shifts.Starts = []time.Time{time.Date(0, 1, 1, rapid.IntRange(0, 23).Draw(t, "hour"), 0, 0, 0, time.UTC)}
		case "catalogue":
			g.Catalogue = pick(t, "catalogue", modelSizes(), modelSizes()[:1], modelSizes()[1:])
		case "keep":
			g.Blanks = pick(t, "blanks", 1, 2)
			g.Keep = modelSizes()[:rapid.IntRange(0, g.Blanks).Draw(t, "kept")]
		case "remnant":
			g.Remnant = pick(t, "remnant", glass.Size{}, sample.MM(200, 200), sample.MM(900, 900))
		case "trim":
			g.Rules.Trim = pick(t, "trim", 0, 10*glass.Millimetre)
		case "patterns":
			g.Mixed = !g.Mixed
		}
	})
	for _, name := range slices.Sorted(maps.Keys(before)) {
		now := m.Tables.Get(name)
		if before[name].Left() > 0 && now.Left() == 0 {
			m.sheetGoesBack(before[name])
		}
		if now.Name == "" {
			m.handled[name] = nil
		}
	}
}

// check compares the books with the glass.
func (m *model) check(t *rapid.T) {
	m.save()
	m.readEveryView(t)
	var racked, wanted, useless, inHand glass.Area
	for p, count := range m.pieces {
		good := 0
		switch o := m.orders[p.order]; {
		case p.order == "":
			m.want("on the rack of "+p.size.String(), m.racked(p.size), count)
			racked = racked.Plus(area(p.size, count))
			continue
		case o.Glass == "clear" && p.size == o.Size:
			m.want("good panes of "+p.order, m.stored(p.order).Cut, count)
			good = min(count, o.Quantity)
		}
		wanted = wanted.Plus(area(p.size, good))
		useless = useless.Plus(area(p.size, count-good))
	}
	for _, panes := range m.inHand {
		inHand = inHand.Plus(cutter.Pattern{Panes: panes}.PaneArea())
	}
	strip := m.ribbon.Plus(m.byHand).Plus(inHand).Minus(racked).Minus(wanted).Minus(useless).Minus(m.offcut).Minus(m.broken)
	all := m.allFigures(t)
	for what, pair := range map[string][2]glass.Area{
		"ribbon":  {all.Gain(ledger.Ribbon).Negated().Area, m.ribbon},
		"racks":   {all.Gain(ledger.Rack).Area, racked},
		"panes":   {all.Gain(ledger.Good).Area, wanted},
		"useless": {all.Gain(ledger.Surplus, ledger.Obsolete).Area, useless},
		"offcuts": {all.Gain(ledger.Offcut, ledger.Flawed).Area, m.offcut},
		"broken":  {all.Gain(ledger.Broken).Area, m.broken},
		"by hand": {all.Gain(ledger.Counted, ledger.Scrapped).Negated().Area, m.byHand},
		"in hand": {all.Gain(ledger.Table).Negated().Area, inHand},
		"strip":   {all.Gain(ledger.Strip).Area, strip},
	} {
		if pair[0] != pair[1] {
			t.Fatalf("%s: the books have %f m², the floor %f", what, pair[0].SquareMetres(), pair[1].SquareMetres())
		}
	}
}

// allFigures sums the shifts, each of which must make sense by itself.
func (m *model) allFigures(t *rapid.T) (all ledger.Figures) {
	shifts, err := m.db.ShiftFigures(1000)
	m.must(err)
	for i, shift := range shifts {
		for _, cause := range ledger.Causes() {
			if shift.Figures.Percent(cause) < 0 || shift.Figures.Waste() > 100+1e-9 {
				t.Fatalf("a shift has %f%% of %s: %+v", shift.Figures.Percent(cause), cause, shift.Figures)
			}
		}
		if i > 0 && shift.Ends.After(shifts[i-1].Began) {
			t.Fatalf("shifts overlap: %v ends after %v", shift.Ends, shifts[i-1].Began)
		}
		for _, flow := range shift.Figures {
			all = all.Plus(flow)
		}
	}
	return all
}

// replay checks that the stored sums are those of the entries.
func (m *model) replay(t *rapid.T) {
	entries, err := m.db.Entries(100_000)
	m.must(err)
	var sum ledger.Figures
	for _, entry := range entries {
		for _, move := range entry.Moves {
			sum = sum.Plus(ledger.Flow{From: move.From, To: move.To, Amount: move.Amount})
		}
	}
	for _, flow := range m.allFigures(t) {
		if sum.Flow(flow.From, flow.To) != flow.Amount {
			t.Fatalf("the shifts have %+v, and the entries %+v", flow, sum.Flow(flow.From, flow.To))
		}
	}
}

func TestTheBooksFollowTheGlassWhateverHappens(t *testing.T) {
	testkit.Property(t, func(rt *rapid.T) {
		m := &model{orders: map[string]orders.Submitted{}, pieces: heap{}, inHand: map[string][]cutter.Pane{}, handled: map[string][]handling{}, made: map[glass.Size]int{}}
		m.rig = floor(t, keepRemnants, withGreen, func(c *plant.Settings) { c.Line.Ribbon.Width = 3210 * glass.Millimetre })
		m.t = quiet{t, rt}
		if rapid.Bool().Draw(rt, "scheduled") {
			m.Settings.RackCapacity, m.Settings.OpenOrders, m.Settings.TablePace = 100, 2, 60
		}
		m.revise(rt)
		steps := map[string]func(*rapid.T){
			"": m.check, "revise": m.revise, "run": m.runLine, "start": m.start, "start again": m.start, "done": m.done, "done again": m.done,
			"pane": m.breakPane, "pane again": m.breakPane, "blank": m.breakBlank, "put back": m.putBack, "undo": m.undo, "undo again": m.undo,
			"flaw": m.flaw, "count": m.recount, "steer": m.steer, "settings": m.changeSettings,
			"cancel": m.cancel, "snapshot": m.snapshot, "progress": m.setProgress, "rush": m.rush, "park": m.park, "away": m.comeOrGo, "plan": func(*rapid.T) { m.plan() },
			"begin arranging": m.beginArranging, "end arranging": m.endArranging,
			"shift": func(*rapid.T) { m.nextShift() }, "restart": func(*rapid.T) { m.restart() },
		}
		for range 3 { // One round seldom gets as far as undoing what a later event has touched.
			rt.Repeat(steps)
		}
		m.replay(rt)
	})
}
