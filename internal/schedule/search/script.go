package search

import (
	"math"
	"slices"

	"linectl/internal/calendar"
	"linectl/internal/plant"
	"linectl/internal/schedule"
)

// script is the batches that a build keeps, in their old order. One that is dealt has no sheets.
type script struct {
	steps []step
	// urgent has, for each step, the rank of the most urgent order on it or any later one.
	urgent []int
	first  int // no step before it has sheets
	left   int // steps with sheets
	sheets map[stock]int
}

// newScript joins the batches of one pattern that follow each other at a table, so that they do not splinter from plan to plan.
func newScript(kept []step) script {
	s := script{sheets: map[stock]int{}}
	last := map[int]int{} // by table
	for _, step := range kept {
		s.sheets[step.stock()] += step.sheets
		if i, begun := last[step.table]; begun && s.steps[i].pattern == step.pattern {
			s.steps[i].sheets += step.sheets
			continue
		}
		last[step.table] = len(s.steps)
		s.steps = append(s.steps, step)
	}
	s.left = len(s.steps)
	s.urgent = make([]int, len(s.steps))
	rank := math.MaxInt
	for i, step := range slices.Backward(s.steps) {
		rank = min(rank, step.rank)
		s.urgent[i] = rank
	}
	return s
}

// take takes some sheets off a step.
func (s *script) take(i, sheets int) {
	s.steps[i].sheets -= sheets
	s.sheets[s.steps[i].stock()] -= sheets
	if s.steps[i].sheets == 0 {
		s.left--
	}
	for s.first < len(s.steps) && s.steps[s.first].sheets == 0 {
		s.first++
	}
}

// rest returns the steps that are not dealt.
func (s *script) rest() []step {
	return slices.DeleteFunc(slices.Clone(s.steps), func(step step) bool { return step.sheets == 0 })
}

// remove takes some of those out, and returns them.
func (s *script) remove(unwanted func(step) bool) (removed []step) {
	for i, step := range s.steps {
		if step.sheets > 0 && unwanted(step) {
			removed = append(removed, step)
			s.take(i, step.sheets)
		}
	}
	return removed
}

// nextKept returns the first kept batch of a table's own that has blanks and is wanted, or -1.
func (b *builder) nextKept(table int, wanted func(step) bool) int {
	return b.findKept(table, func(kept step) bool {
		own := kept.table == table || kept.table == schedule.AnyTable || b.closedNow(kept.table) || !b.Tables[kept.table].Takes(kept.blank)
		return own && wanted(kept)
	})
}

func anyStep(step) bool { return true }

// closedNow reports a table that has no other work in hand, and cannot take any.
func (b *builder) closedNow(table int) bool {
	return b.clock.Free(table).Never() || b.handOver && !b.Tables[table].Hours.IsOpen(b.now)
}

// othersKept returns the first kept batch of another table's that this one would finish sooner, or -1.
func (b *builder) othersKept(table int, at seats) int {
	finish := func(table int, kept step) calendar.When {
		from := b.readyAt(table)
		if from.Never() {
			return from
		}
		return b.Tables[table].Finish(from.Time(), plant.AreaOf(kept.blank, min(kept.sheets, b.sheetsAt(table, kept.pattern))), true)
	}
	return b.findKept(table, func(kept step) bool {
		return kept.table != schedule.AnyTable && at.admit(kept.loads) && finish(table, kept).Compare(finish(kept.table, kept)) < 0
	})
}

func (b *builder) findKept(table int, wanted func(step) bool) int {
	const work = 30
	for i := b.script.first; i < len(b.script.steps); i++ {
		kept := b.script.steps[i]
		b.spend(work)
		if kept.sheets > 0 && b.Tables[table].Takes(kept.blank) && wanted(kept) && b.blanks(kept.pattern) > 0 {
			return i
		}
	}
	return -1
}

// looseComesFirst reports whether a loose order is more urgent than a kept batch.
func (b *builder) looseComesFirst(kept int) bool {
	if kept < b.untouched {
		return false
	}
	rank := b.script.urgent[kept]
	if b.eager {
		rank = b.script.steps[kept].rank
	}
	return slices.ContainsFunc(b.mixes, func(x *mix) bool {
		return x != nil && slices.ContainsFunc(x.slots, func(order int) bool { return order != noOrder && b.ranking.rank[order] <= rank })
	})
}
