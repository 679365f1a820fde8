package cutter

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// turns is the part of Check that depends on the order of the sheets and their panes.
type turns struct {
	sheets  int
	defects []Defect            // of the sheets to come, in their order
	stacks  map[string]Stacking // nil if no sequence binds
	reached map[string]int      // by stack
}

func newTurns(job Job) *turns {
	t := &turns{reached: map[string]int{}}
	t.defects = slices.SortedFunc(slices.Values(job.Defects), func(a, b Defect) int { return cmp.Compare(a.Sheet, b.Sheet) })
	if job.hasSequence() {
		t.stacks = job.Stacks
	}
	return t
}

// nextSheets takes some sheets, and returns their defects.
func (t *turns) nextSheets(count int) (defects []Rect) {
	t.sheets += count
	for ; len(t.defects) > 0 && t.defects[0].Sheet <= t.sheets; t.defects = t.defects[1:] {
		defects = append(defects, t.defects[0].Rect)
	}
	return defects
}

func checkDefects(pattern Pattern, defects []Rect) error {
	for _, defect := range defects {
		if !(Rect{Size: pattern.Blank}).holds(defect) {
			return errors.New("its blank is too small to be the sheet that has a defect")
		}
		for _, pane := range pattern.Panes {
			if pane.Overlaps(defect) {
				return fmt.Errorf("a pane of %q lies on a defect", pane.Order)
			}
		}
		for i, cut := range pattern.Cuts {
			if near, far := cut.Parts(); near.Overlaps(defect) && far.Overlaps(defect) {
				return fmt.Errorf("cut %d crosses a defect", i+1)
			}
		}
	}
	return nil
}

// stack takes the panes off the sheets of a pattern, whose cuts are sound.
func (t *turns) stack(pattern Pattern) error {
	if t.stacks == nil {
		return nil
	}
	// What holds from the first sheet to the second holds for all that follow.
	for _, order := range slices.Repeat(comingOff(pattern), min(pattern.Count, 2)) {
		own := t.stacks[order]
		if last, begun := t.reached[own.Stack]; begun && own.Sequence < last {
			return fmt.Errorf("a pane of %q comes off too late for stack %q", order, own.Stack)
		}
		t.reached[own.Stack] = own.Sequence
	}
	return nil
}

// comingOff returns the order of each pane, as they come off.
func comingOff(pattern Pattern) (orders []string) {
	cuts := map[Rect]Cut{}
	for _, cut := range pattern.Cuts {
		cuts[cut.Piece] = cut
	}
	panes := map[Rect]string{}
	for _, pane := range pattern.Panes {
		panes[pane.Rect] = pane.Order
	}
	for waiting := []Rect{{Size: pattern.Blank}}; len(waiting) > 0; {
		inHand := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		if cut, isCut := cuts[inHand]; isCut {
			near, far := cut.Parts()
			waiting = append(waiting, far, near)
		} else if order, isPane := panes[inHand]; isPane {
			orders = append(orders, order)
		}
	}
	return orders
}
