package line

import (
	"slices"
	"time"

	"linectl/cutter"
	"linectl/internal/schedule"
	"linectl/store"
)

// PlanRecord is the plan as it is stored. The queue has its patterns.
type PlanRecord struct {
	Turns   []Turn    `json:"Turns"`
	LeftOut []LeftOut `json:"LeftOut"`
}

// Turn is a stored batch.
type Turn struct {
	Pattern string    `json:"Pattern"`
	Sheets  int       `json:"Sheets"`
	Table   string    `json:"Table,omitzero"`
	From    time.Time `json:"From,omitzero"`
}

// LeftOut is stored panes that no batch holds.
type LeftOut struct {
	Order    string `json:"Order"`
	Quantity int    `json:"Quantity"`
	Reason   string `json:"Reason"`
}

func (s *State) planRecord() (record PlanRecord) {
	for _, batch := range s.plan.Batches {
		record.Turns = append(record.Turns, Turn{batch.ID, batch.Count, batch.Table, batch.From})
	}
	for _, panes := range s.plan.LeftOut {
		record.LeftOut = append(record.LeftOut, LeftOut(panes))
	}
	return record
}

// storedPlan returns a plan as it was stored. Queued sheets that the record lacks, as after an upgrade, come last.
func storedPlan(record PlanRecord, queue []store.Queued) (plan schedule.Plan) {
	left := map[string]store.Queued{}
	for _, queued := range queue {
		left[queued.ID] = queued
	}
	for _, turn := range record.Turns {
		queued := left[turn.Pattern]
		batch := batchOf(queued)
		batch.Count, batch.Table, batch.From = min(turn.Sheets, queued.Count), turn.Table, turn.From
		queued.Count -= batch.Count
		left[turn.Pattern] = queued
		plan.Batches = append(plan.Batches, batch)
	}
	for _, queued := range queue {
		plan.Batches = append(plan.Batches, batchOf(left[queued.ID]))
	}
	plan.Batches = slices.DeleteFunc(plan.Batches, isEmpty)
	for _, panes := range record.LeftOut {
		plan.LeftOut = append(plan.LeftOut, cutter.Unplaced(panes))
	}
	return plan
}
