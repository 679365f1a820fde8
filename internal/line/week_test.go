package line_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/sample"
)

// busyLine plays the order system, the planners and the cutters of a rig.
type busyLine struct {
	*rig
	random *rand.Rand
	book   []orders.Submitted
}

func newPlant(t testing.TB) *busyLine {
	t.Helper()
	return &busyLine{random: rand.New(rand.NewPCG(7, 7)), rig: newRig(t, func(c *plant.Settings) {
		c.Shifts.Auto, c.Shifts.MinSaving = true, 5
		c.Glass[0].Mixed, c.Glass[0].Rules.MinBreak, c.Glass[0].Remnant = true, 15*glass.Millimetre, sample.MM(600, 900)
		c.Glass[1].Remnant = sample.MM(600, 900)
	})}
}

// trade sends a new order, or changes or cancels one that is open.
func (p *busyLine) trade() {
	open := p.Orders.Sorted()
	if len(open) < 3 || p.random.IntN(3) > 0 {
		o := orders.Submitted{Order: sample.Book(1, p.random.Uint64())[0], Revision: 1}
		o.ID, o.Quantity, o.Glass = fmt.Sprint(len(p.book)), 20+p.random.IntN(900), p.Glasses()[p.random.IntN(2)].Name
		o.Due = p.Now.Add(time.Duration(p.random.IntN(100)) * time.Hour)
		p.book = append(p.book, o)
		p.send(orders.Accepted, o)
		return
	}
	chosen := open[p.random.IntN(len(open))]
	for i, o := range p.book {
		if o.ID == chosen.ID {
			p.book[i] = revised(o, o.Revision+1, p.random.IntN(3)*(chosen.Cut+p.random.IntN(200)+1))
			p.send(orders.Accepted, p.book[i])
		}
	}
}

// cut works a table through some batches, with breakage. The last may stay in hand.
func (p *busyLine) cut(table string) {
	for range 6 {
		if t := p.Tables.Get(table); t.Done < t.Batch.Count {
			switch p.random.IntN(12) {
			case 0:
				_ = p.act(table, tables.Action{Kind: "pane-broken", Pane: 1 + p.random.IntN(len(t.Batch.Panes)), Reason: "dropped"})
			case 1:
				p.must(p.act(table, tables.Action{Kind: "blank-broken", Reason: "flaw"}))
			case 2:
				p.must(p.act(table, tables.Action{Kind: "done"}))
				p.must(p.act(table, tables.Action{Kind: "undo"}))
			}
			if left := p.Tables.Get(table).Batch.Count - t.Done; left > 0 {
				p.must(p.act(table, tables.Action{Kind: "done", Sheets: left}))
			}
		}
		if queue := p.Ready(table); len(queue) > 0 && queue[0].Sheets > 0 {
			p.must(p.act(table, tables.Action{Kind: "start", Pattern: queue[0].ID}))
		}
	}
}

// work lets some hours pass, two at a time.
func (p *busyLine) work(hours int, trading bool) {
	for range hours / 2 {
		if trading {
			p.trade()
		}
		p.plc.SetGlass(uint16(1 + p.Now.Hour()/6%2))
		p.plan()
		for _, g := range p.Glasses() {
			if g.Proposal != nil && g.Proposal.Needed {
				p.must(p.approveID(g.Proposal.ID))
			}
		}
		p.plan()
		for range 4 {
			p.poll(30 * time.Minute)
		}
		p.cut("1")
		if p.random.IntN(20) == 0 {
			p.restart()
		}
		p.cut("2")
	}
}

func TestTheGlassAddsUpOverAWeek(t *testing.T) {
	p := newPlant(t)
	p.work(7*24, true)
	p.balance()
	for hours := 0; p.Orders.Len() > 0; hours += 2 {
		p.work(2, false)
		if hours > 7*24 {
			t.Fatalf("%d orders are never finished; alarms %v", p.Orders.Len(), p.Alarms())
		}
	}
	filled := 0.0
	for _, sent := range p.book {
		stored, err := p.db.Order(sent.ID)
		p.must(err)
		// A revision may have lowered it under a batch that was started.
		if stored.Cut < sent.Quantity || stored.Cut > sent.Quantity && sent.Revision == 1 {
			t.Errorf("order %s: %d cut of %d", sent.ID, stored.Cut, sent.Quantity)
		}
		filled += float64(min(stored.Cut, stored.Quantity)) * sent.Size.Area().SquareMetres()
	}
	plans, err := p.db.Plans(1000)
	p.must(err)
	made, seen := 0, map[line.Blank]bool{}
	for _, plan := range plans {
		g, err := p.ChooseGlass(plan.Glass)
		p.must(err)
		for _, size := range plan.Sizes {
			if blank := (line.Blank{Glass: plan.Glass, Size: size}); !seen[blank] {
				made, seen[blank] = made+p.plc.Made(g.Settings.Code, size), true
			}
		}
	}
	sum := p.balance()
	if sum.BlanksMade != made || math.Abs(sum.Panes-filled) > 1e-6 || len(plans) < 4 || sum.Corrected != 0 {
		t.Errorf("%+v after %d sets of sizes; the PLC made %d, and the orders took %f m²", sum, len(plans), made, filled)
	}
	t.Logf("%d orders, %d sets of sizes, %+v", len(p.book), len(plans), sum)
}

func TestASmallChangeToTheOrdersIsASmallChangeToTheMixedPlan(t *testing.T) {
	r := newRig(t, func(c *plant.Settings) { c.Glass[0].Mixed = true })
	var book []orders.Submitted
	for _, o := range sample.Book(30, 4) {
		o.Glass = "clear"
		book = append(book, orders.Submitted{Order: o, Revision: 1})
	}
	r.send(orders.Accepted, book...)
	r.plan()
	before, sheets := map[string]int{}, 0
	for _, queued := range r.clear().Queue {
		before[queued.ID], sheets = queued.Count, sheets+queued.Count
	}
	r.send(orders.Accepted, revised(book[3], 2, book[3].Quantity+40), revised(book[4], 2, book[4].Quantity-10))
	r.perform(line.Arranging, "")(r.State) // Searches may replace more, where that saves glass.
	changed := 0
	for _, queued := range r.clear().Queue {
		changed += max(queued.Count-before[queued.ID], 0)
	}
	if changed == 0 || changed > 60 || len(r.clear().Unplaced) > 0 {
		t.Errorf("%d of %d sheets are new", changed, sheets)
	}
}

// BenchmarkMonth reports the live heap after the first week of a month, and after its last day.
func BenchmarkMonth(b *testing.B) {
	for b.Loop() {
		p := newPlant(b)
		for _, stretch := range []struct {
			days int
			unit string
		}{{7, "MB-day-7"}, {23, "MB-day-30"}} {
			p.work(24*stretch.days, true)
			runtime.GC()
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.HeapAlloc)/1e6, stretch.unit)
		}
		b.ReportMetric(float64(len(p.book)), "orders")
	}
}
