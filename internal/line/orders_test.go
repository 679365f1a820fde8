package line_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/line/orders"
	"linectl/internal/plant"
	"linectl/internal/sample"
)

func TestRevisionsMakeRepeatsHarmless(t *testing.T) {
	r := started(t)
	r.send(orders.Duplicate, orderA(), revised(orderA(), 1, 5), revised(orderA(), 0, 5))
	r.want("quantity", r.Orders.Get("A").Quantity, 100)
	r.send(orders.Accepted, revised(orderA(), 3, 0))
	r.restart()
	r.send(orders.Duplicate, revised(orderA(), 2, 7))
	if open := r.Orders.Get("A").Open(); open {
		t.Error("a late message revived a cancelled order")
	}
	// A cancellation may overtake its order.
	bare := orders.Submitted{Revision: 2}
	bare.ID = "C"
	r.send(orders.Accepted, bare)
	r.send(orders.Duplicate, order("C", 500, 500, 5))
}

func TestAMessageIsAppliedWhole(t *testing.T) {
	r, stray := newRig(t), order("B", 500, 500, 5)
	stray.Glass = "blue"
	r.send(orders.Rejected, orderA(), stray)
	r.want("orders", r.Orders.Len(), 0)
}

func TestAPlannersChangeDoesNotShadowTheNextRevision(t *testing.T) {
	r := started(t)
	r.Orders.Submit([]orders.Submitted{revised(orderA(), 1, 60)}, orders.Sender{Name: "planner", Local: true})
	r.want("after the planner", r.Orders.Get("A").Quantity, 60)
	r.send(orders.Duplicate, orderA())
	r.send(orders.Accepted, revised(orderA(), 2, 70))
	r.want("after the order system", r.Orders.Get("A").Quantity, 70)
}

func TestQuantitiesFollowAtOnceAndSizesWait(t *testing.T) {
	r := started(t)
	r.send(orders.Accepted, revised(orderA(), 2, 140), order("C", 950, 1250, 4000))
	r.run(0)
	r.wantSizes(r.clear().Sizes, sizeA(), sample.MM(2400, 1300))
	r.want("target", int(r.ColdEnd.Recipe.Slots[0].Target), 70+2000)
	replaced := r.clear().Proposal.ID
	r.send(orders.Accepted, order("D", 1100, 1400, 90000))
	r.run(0)
	if err := r.approveID(replaced); !errors.Is(err, plant.ErrStale) {
		t.Fatalf("approving a replaced proposal: %v", err)
	}
	proposed := r.clear().Proposal.Sizes
	r.restart()
	r.must(r.approveID(r.clear().Proposal.ID))
	r.run(time.Minute)
	r.wantSizes(proposed, r.ColdEnd.Recipe.Slots[0].Size, r.ColdEnd.Recipe.Slots[1].Size)

	before := r.clear().Previous
	r.must(r.clear().RollBack(before, "planner"))
	r.run(0)
	r.wantSizes(r.clear().Sizes, sizeA(), sample.MM(2400, 1300))
	if err := r.clear().RollBack(before, "planner"); !errors.Is(err, plant.ErrStale) || r.clear().Proposal != nil {
		t.Errorf("a repeated roll-back: %v, with proposal %+v", err, r.clear().Proposal)
	}
}

func TestPinsAndTrialsShapeTheProposal(t *testing.T) {
	r, pinned := started(t), sample.MM(3000, 3000)
	r.must(r.clear().Pin(pinned, true, "planner"))
	r.must(r.clear().Try(3, "planner"))
	r.plan()
	r.wantSizes(r.clear().Proposal.Sizes, sizeA(), sample.MM(2400, 1300), pinned)
	r.must(r.rejectID(r.clear().Proposal.ID))
	r.must(r.clear().Pin(pinned, false, "planner"))
	r.plan()
	if r.clear().Proposal != nil || r.clear().Count() != 2 {
		t.Errorf("proposal %+v for %d sizes", r.clear().Proposal, r.clear().Count())
	}
}

func TestAnOrderThatFitsNoActiveBlankRaisesAnAlarmAndAProposal(t *testing.T) {
	r := started(t)
	r.send(orders.Accepted, order("big", 3000, 3000, 1))
	r.plan()
	if !r.alarmed("unplaced") || !r.clear().Proposal.Needed {
		t.Fatalf("alarms %v, proposal %+v", r.Alarms(), r.clear().Proposal)
	}
	r.must(r.approveID(r.clear().Proposal.ID))
	r.plan()
	if r.alarmed("unplaced") {
		t.Error("the alarm outlives its cause")
	}
}

func TestAChangedSizeLeavesTheQueueBeforeAnySearch(t *testing.T) {
	r, changed := started(t), order("A", 990, 1500, 100)
	r.send(orders.Accepted, revised(changed, 2, 100))
	for _, queued := range r.clear().Queue {
		if queued.Panes[0].Order == "A" {
			t.Fatalf("a cutter could still start %v", queued.Panes[0].Size)
		}
	}
}

func TestASnapshotCancelsNothingByAccident(t *testing.T) {
	r := newRig(t)
	var book []orders.Submitted
	for i := range 10 {
		book = append(book, order(fmt.Sprint("o", i), 900, 900, 10))
	}
	r.send(orders.Accepted, book...)
	r.Orders.Submit([]orders.Submitted{order("by hand", 900, 900, 1)}, orders.Sender{Local: true})
	r.Advance(r.Now.Add(time.Hour))
	taken := r.Now.Add(-time.Minute)
	r.send(orders.Accepted, order("newer", 900, 900, 1))
	r.Connected(true)
	r.Connected(false)
	apply := func(snapshot orders.Snapshot, refusal string, open int) {
		t.Helper()
		_, err := r.Orders.ApplySnapshot(snapshot, orders.Sender{})
		r.save()
		if (err == nil) != (refusal == "") || err != nil && !strings.Contains(err.Error(), refusal) {
			t.Fatalf("snapshot %d: %v, want %q", snapshot.Sequence, err, refusal)
		}
		r.want("open orders", r.Orders.Len(), open)
	}
	apply(orders.Snapshot{Sequence: 5}, "confirm", 12)
	apply(orders.Snapshot{Sequence: 5, Orders: book[:2]}, "confirm", 12)
	if !r.alarmed(alarm.OrdersLost) {
		t.Fatal("a lost session raised no alarm")
	}
	apply(orders.Snapshot{Sequence: 5, Orders: book[:9], Taken: taken}, "", 11)
	if !r.alarmed(alarm.OrdersLost) {
		t.Fatal("a snapshot from before the loss cleared the alarm")
	}
	apply(orders.Snapshot{Sequence: 5, Orders: book[:8], Confirm: true}, "out of date", 11)
	apply(orders.Snapshot{Sequence: 6, Orders: book}, "", 12)
	apply(orders.Snapshot{Sequence: 7, Confirm: true}, "", 1)
	if r.alarmed(alarm.OrdersLost) {
		t.Error("the snapshot did not clear the alarm")
	}
}

func TestADroppedOrderWithOtherValuesIsNeverSilent(t *testing.T) {
	first := order("1001", 1000, 1000, 4)
	for name, c := range map[string]struct {
		finished bool
		again    orders.Submitted
		logged   int
		alarm    bool
	}{
		"the same again":         {false, revised(first, 3, 8), 0, false},
		"an old one again":       {true, revised(first, 2, 4), 1, false},
		"one that was overtaken": {false, revised(first, 1, 2), 1, false},
		"no new revision":        {false, revised(first, 3, 9), 1, true},
		"another order":          {false, order("1001", 900, 1800, 50), 1, true},
		"a finished order's id":  {true, first, 1, true},
	} {
		r := floor(t)
		r.send(orders.Accepted, revised(first, 2, 4), revised(first, 3, 8))
		if c.finished {
			r.drain()
		}
		r.restart()
		r.send(orders.Duplicate, c.again)
		if r.logged("dropped (") != c.logged || r.alarmed(alarm.OrderDropped) != c.alarm {
			t.Errorf("%s: %d lines in the history, alarms %v", name, r.logged("dropped ("), r.Alarms())
		}
	}
}

func TestASnapshotFromTheFutureHasNoTime(t *testing.T) {
	r, old := floor(t), order("old", 1000, 1000, 4)
	r.send(orders.Accepted, old, order("gone", 1000, 1000, 4))
	r.Advance(r.Now.Add(time.Hour))
	r.send(orders.Accepted, order("new", 1000, 1000, 4))
	_, err := r.Orders.ApplySnapshot(orders.Snapshot{Sequence: 1, Taken: r.Now.Add(time.Hour), Orders: []orders.Submitted{old}}, orders.Sender{})
	r.must(err)
	r.save()
	if open := slices.Sorted(maps.Keys(r.Orders.Owed("clear"))); !slices.Equal(open, []string{"new", "old"}) || r.logged("lies in the future") != 1 {
		t.Errorf("open orders %q", open)
	}
}

func TestASliverRaisesAnAlarmUnlessAMinimumBreakIsGiven(t *testing.T) {
	for _, given := range []bool{false, true} {
		r := floor(t, func(c *plant.Settings) { c.Glass[0].BreakGiven = given })
		r.send(orders.Accepted, order("A", 997, 1000, 8))
		r.plan()
		if r.alarmed("sliver") == given {
			t.Errorf("given %t: alarms %v", given, r.Alarms())
		}
	}
}

func TestAnOrderThatFitsNothingCanBeClosedInEveryWay(t *testing.T) {
	typo := order("TYPO", 10_000, 1000, 4)
	for name, closeIt := range map[string]func(*rig){
		"cancelled": func(r *rig) { r.send(orders.Accepted, orders.Submitted{Order: glass.Order{ID: "TYPO"}, Revision: 2}) },
		"not in a snapshot": func(r *rig) {
			_, err := r.Orders.ApplySnapshot(orders.Snapshot{Sequence: 1, Confirm: true, Orders: []orders.Submitted{orderA()}}, orders.Sender{})
			r.must(err)
		},
		"set to done": func(r *rig) {
			r.must(r.Orders.SetProgress(orders.Progress{Order: "TYPO", Panes: 4, Reason: "bought in"}, "planner"))
		},
	} {
		r := newRig(t)
		r.send(orders.Accepted, orderA(), typo)
		r.plan()
		r.want("unplaced", len(r.clear().Unplaced), 1)
		begun := r.perform(line.Arranging, "clear")
		closeIt(r)
		r.save()
		r.want(name+", unplaced", len(r.clear().Unplaced), 0)
		begun(r.State)
		r.save()
		r.want(name+", unplaced after a late arrangement", len(r.clear().Unplaced), 0)
		r.want(name+", open", r.Orders.Len(), 1)
	}
}
