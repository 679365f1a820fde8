package line

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/store"
)

// Action is something that a cutter does at a table.
type Action struct {
	// Version is the table's version as the cutter saw it. Each action raises it,
	// so a double tap or a retried request counts once.
	Version int64  `json:"version"`
	Kind    string `json:"action"`
	Pattern string `json:"pattern,omitempty"` // start
	Sheets  int    `json:"sheets,omitempty"`  // start: 0 for all that are ready; done: 0 for one
	Pane    int    `json:"pane,omitempty"`    // pane-broken, from 1
	Cut     int    `json:"cut,omitempty"`     // show-cut, from 1; 0 for none
	Reason  string `json:"reason,omitempty"`  // pane-broken, blank-broken
}

// mostSteps is how far back a batch can be undone.
const mostSteps = 20

// Act applies a cutter's action.
func (s *State) Act(name string, a Action, who string) error {
	t, known := s.Tables[name]
	if !known {
		return fmt.Errorf("table %q is %w", name, ErrUnknown)
	}
	request := fmt.Sprintf("%+v", a)
	if a.Version != t.Version {
		if request == t.Last {
			return nil
		}
		return fmt.Errorf("that screen was %w, so nothing was done: look again", ErrStale)
	}
	if a.Kind == "show-cut" { // It changes nothing that a retry could double.
		t.Cut = min(max(a.Cut, 0), len(t.Batch.Cuts))
		s.saveTable(t)
		return nil
	}
	b := bench{s, &t, who}
	var err error
	switch a.Kind {
	case "start":
		err = b.start(a.Pattern, a.Sheets)
	case "done":
		err = b.done(cmp.Or(a.Sheets, 1))
	case "pane-broken":
		err = b.breakPane(a.Pane, a.Reason)
	case "blank-broken":
		err = b.breakBlank(a.Reason)
	case "put-back":
		err = b.putBack()
	case "undo":
		err = b.undo()
	default:
		err = fmt.Errorf("action %q is none of start, done, pane-broken, blank-broken, put-back, undo, show-cut", a.Kind)
	}
	if err != nil {
		return err
	}
	t.Version++
	t.Last = request
	s.saveTable(t)
	return nil
}

func (s *State) saveTable(t store.Table) {
	s.Tables[t.Name] = t
	s.change.Tables = append(s.change.Tables, t)
}

// Ready is a pattern in the queue, and how many of its blanks are on the racks.
type Ready struct {
	store.Queued
	Sheets int
}

// ready shares the free blanks out over a glass's queue, in cutting order.
func (s *State) ready(g *Glass) []Ready {
	free := s.Free(g.Name)
	list := make([]Ready, len(g.Queue))
	for i, queued := range g.Queue {
		list[i] = Ready{queued, max(min(queued.Count, free[queued.Blank]), 0)}
		free[queued.Blank] -= list[i].Sheets
	}
	return list
}

// Ready returns the queue over all glass types: what can be cut now, those due
// soonest first, and then what waits for blanks.
func (s *State) Ready() []Ready {
	var now, later []Ready
	for _, g := range s.Types() {
		for _, ready := range s.ready(g) {
			if ready.Sheets > 0 {
				now = append(now, ready)
			} else {
				later = append(later, ready)
			}
		}
	}
	for _, list := range [][]Ready{now, later} {
		slices.SortStableFunc(list, func(a, b Ready) int { return earlier(s.Due(a.Pattern), s.Due(b.Pattern)) })
	}
	return append(now, later...)
}

// Unwanted returns the orders that no longer want all that a table has started
// for them. The pattern stays as it is; the cutter decides.
func (s *State) Unwanted(t store.Table) []string {
	wanted := s.wanted(t.Batch.Glass)
	var ids []string
	for _, pane := range t.Batch.Panes {
		stale := wanted[pane.Order] < 0 || !s.Serves(t.Batch.Glass, pane, s.Orders[pane.Order])
		if stale && t.Done < t.Batch.Count && !slices.Contains(ids, pane.Order) {
			ids = append(ids, pane.Order)
		}
	}
	return ids
}

// bench is one action at one table.
type bench struct {
	*State
	table *store.Table
	who   string
}

func (b bench) left() int { return b.table.Batch.Count - b.table.Done }

func (b bench) blank() Blank { return Blank{b.table.Batch.Glass, b.table.Batch.Blank} }

func (b bench) log(kind, format string, args ...any) {
	b.Log(kind, b.who, "table %s, %s %s: %s", b.table.Name, b.table.Batch.Glass, b.size(b.table.Batch.Blank), fmt.Sprintf(format, args...))
}

func (b bench) start(id string, sheets int) error {
	if b.left() > 0 {
		return errors.New("finish or put back the sheets that are started first")
	}
	for _, g := range b.Glass {
		i := slices.IndexFunc(g.Queue, func(q store.Queued) bool { return q.ID == id })
		if i < 0 {
			continue
		}
		batch := g.Queue[i]
		batch.Count = min(cmp.Or(sheets, batch.Count), batch.Count, b.Free(g.Name)[batch.Blank])
		if batch.Count <= 0 {
			return fmt.Errorf("no blank of %s is free on the racks", b.size(batch.Blank))
		}
		rest := patterns(g.Queue)
		rest[i].Count -= batch.Count
		b.setQueue(g, rest)
		*b.table = store.Table{Name: b.table.Name, Version: b.table.Version, Batch: batch}
		g.book++
		b.log("cutting", "started %d of pattern %s", batch.Count, id)
		return nil
	}
	return fmt.Errorf("that pattern is %w: another table has it, or the plan has changed", ErrStale)
}

func (b bench) done(sheets int) error {
	if sheets < 1 || sheets > b.left() {
		return fmt.Errorf("%d sheets are left to cut, not %d", b.left(), sheets)
	}
	batch := b.table.Batch
	n := int64(sheets)
	step := store.Step{Sheets: sheets, Credited: map[string]int{}}
	offcuts := batch.Blank.Area().Minus(batch.PaneArea())
	if g := b.Glass[batch.Glass]; g != nil {
		for _, remnant := range batch.Remnants(g.Settings.Remnant) {
			step.Remnants = append(step.Remnants, remnant.Size)
			offcuts = offcuts.Minus(remnant.Size.Area())
			g.Arrange = true
		}
	}
	// Panes count as lost until an order takes them.
	step.Tally = store.Tally{SheetsCut: sheets, Planned: offcuts.Times(n).SquareMetres(), Lost: batch.PaneArea().Times(n).SquareMetres()}
	for _, pane := range batch.Panes {
		if order, _ := b.order(pane.Order); b.Serves(batch.Glass, pane, order) {
			credit(&step, pane, max(min(sheets, order.Quantity-order.Cut-step.Credited[pane.Order]), 0))
		}
	}
	b.record(step)
	b.log("cutting", "cut %d of pattern %s", sheets, batch.ID)
	return nil
}

func credit(step *store.Step, pane cutter.Pane, panes int) {
	area := pane.Size.Area().Times(int64(panes)).SquareMetres()
	step.Credited[pane.Order] += panes
	step.Tally = add(step.Tally, store.Tally{PanesCut: panes, Panes: area, Lost: -area}, 1)
}

// breakPane takes a pane off its order's count, which queues its recut. If its
// sheet is still in hand, the count is one short until that sheet is done.
func (b bench) breakPane(number int, reason string) error {
	batch := b.table.Batch
	if batch.Count == 0 || number < 1 || number > len(batch.Panes) {
		return errors.New("the pattern at this table has no such pane")
	}
	if err := checkReason(reason); err != nil {
		return err
	}
	pane := batch.Panes[number-1]
	step := store.Step{Pane: number, Credited: map[string]int{}, Tally: store.Tally{PanesBroken: 1}}
	if order, _ := b.order(pane.Order); order.Quantity > 0 && b.Serves(batch.Glass, pane, order) {
		if order.Cut+min(b.left(), 1)*panesByOrder(batch.Pattern)[pane.Order] < 1 {
			return fmt.Errorf("every pane of %s so far is reported broken already", pane.Order)
		}
		credit(&step, pane, -1)
	}
	b.record(step)
	b.log("broken", "a pane of %s is broken: %s", pane.Order, reason)
	return nil
}

func (b bench) breakBlank(reason string) error {
	if b.left() == 0 {
		return errors.New("no blank is in hand")
	}
	if err := checkReason(reason); err != nil {
		return err
	}
	// With no spare on the racks, the sheet waits in the queue for the line to make one.
	if b.Free(b.table.Batch.Glass)[b.table.Batch.Blank] <= 0 {
		b.requeue(1)
	}
	b.record(store.Step{Blanks: 1, Tally: store.Tally{BlanksBroken: 1, Lost: b.table.Batch.Blank.Area().SquareMetres()}})
	b.log("broken", "a blank is broken: %s", reason)
	return nil
}

func (b bench) putBack() error {
	if b.left() == 0 {
		return errors.New("no sheets are started")
	}
	b.log("cutting", "put back %d of pattern %s", b.left(), b.table.Batch.ID)
	b.requeue(b.left())
	b.forgive()
	return nil
}

func (b bench) requeue(sheets int) {
	b.table.Batch.Count -= sheets
	if g := b.Glass[b.table.Batch.Glass]; g != nil {
		returned := b.table.Batch.Pattern
		returned.Count = sheets
		b.setQueue(g, append(patterns(g.Queue), returned))
		g.book++
		g.shrunk = true
		g.Arrange = true
	}
}

// forgive cancels breakage that this table reported on a sheet it then never finished.
func (b bench) forgive() {
	step := store.Step{Credited: map[string]int{}}
	reported := b.table.Steps
	for i := len(reported) - 1; i >= 0 && reported[i].Sheets == 0 && b.left() == 0; i-- {
		for id, panes := range reported[i].Credited {
			if panes < 0 && b.Orders[id].Cut+step.Credited[id] < 0 {
				credit(&step, b.table.Batch.Panes[reported[i].Pane-1], 1)
			}
		}
	}
	if len(step.Credited) > 0 {
		b.book(step, 1)
		b.table.Steps = nil
	}
}

func (b bench) undo() error {
	steps := b.table.Steps
	if len(steps) == 0 && b.table.Done == 0 && b.left() > 0 {
		return b.putBack()
	}
	if len(steps) == 0 {
		return errors.New("there is nothing to undo")
	}
	b.table.Steps = steps[:len(steps)-1]
	b.book(steps[len(steps)-1], -1)
	b.log("cutting", "undid the last step of pattern %s", b.table.Batch.ID)
	return nil
}

func (b bench) record(step store.Step) {
	steps := b.table.Steps
	b.table.Steps = append(slices.Clone(steps[max(len(steps)-mostSteps+1, 0):]), step)
	b.book(step, 1)
	b.forgive()
}

// book applies a step to the table, the orders and the racks, or with sign -1 takes it back.
func (b bench) book(step store.Step, sign int) {
	batch := b.table.Batch
	b.table.Done += sign * step.Sheets
	if step.Pane == 0 {
		b.table.Cut = 0
	}
	b.rack(b.blank(), -sign*(step.Sheets+step.Blanks))
	for _, size := range step.Remnants {
		b.rack(Blank{batch.Glass, size}, sign*step.Sheets)
	}
	b.tally(add(store.Tally{}, step.Tally, sign))
	for id, panes := range step.Credited {
		pane := batch.Panes[slices.IndexFunc(batch.Panes, func(p cutter.Pane) bool { return p.Order == id })]
		if order, _ := b.order(id); b.Serves(batch.Glass, pane, order) {
			order.Cut += sign * panes
			b.saveOrder(order)
		}
	}
	if g := b.Glass[batch.Glass]; g != nil {
		g.book++
		g.bound = glass.Area{}
		if step.Sheets == 0 || sign < 0 {
			g.shrunk, g.Arrange = true, true
		}
	}
}
