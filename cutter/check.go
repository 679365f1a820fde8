package cutter

import (
	"errors"
	"fmt"
	"slices"

	"linectl/glass"
)

// Check reports the first way in which plan breaks job. It replays every cut as
// a cutter would, and shares no logic with the methods that make plans.
func Check(job Job, plan Plan) error {
	orders := make(map[string]glass.Order, len(job.Orders))
	for _, order := range job.Orders {
		orders[order.ID] = order
	}
	accounted := make(map[string]int64, len(orders))
	line := newTurns(job)
	for i, pattern := range plan.Patterns {
		defects := line.nextSheets(pattern.Count)
		if pattern.Count <= 0 || len(pattern.Panes) == 0 && (len(defects) == 0 || pattern.Count > 1) {
			return fmt.Errorf("pattern %d: it cuts nothing", i+1)
		}
		err := errors.Join(checkPanes(pattern, orders, job.Rules), replay(pattern, job), checkDefects(pattern, defects))
		if err == nil {
			err = line.stack(pattern)
		}
		if err != nil {
			return fmt.Errorf("pattern %d: %w", i+1, err)
		}
		for _, pane := range pattern.Panes {
			accounted[pane.Order] += int64(pattern.Count)
		}
	}
	for _, missing := range plan.Unplaced {
		if _, known := orders[missing.Order]; !known || missing.Quantity <= 0 || missing.Reason == "" {
			return fmt.Errorf("unplaced %q needs a known order, a quantity and a reason", missing.Order)
		}
		accounted[missing.Order] += int64(missing.Quantity)
	}
	for _, order := range job.Orders {
		if accounted[order.ID] != int64(order.Quantity) {
			return fmt.Errorf("order %q asks for %d panes, the plan accounts for %d", order.ID, order.Quantity, accounted[order.ID])
		}
	}
	if over := plan.WasteBound.Compare(plan.WasteArea()); over > 0 || plan.Optimal && over != 0 {
		return errors.New("the bound contradicts the waste")
	}
	if job.OpenOrders > 0 && plan.MostOpen() > job.OpenOrders {
		return fmt.Errorf("%d orders are open at once, the most is %d", plan.MostOpen(), job.OpenOrders)
	}
	return checkStock(job, plan)
}

func checkStock(job Job, plan Plan) error {
	have := map[glass.Size]int64{}
	for _, stock := range job.Stock {
		have[stock.Size] += int64(stock.Quantity)
	}
	sheets := 0
	for _, used := range plan.Blanks() {
		if int64(used.Quantity) > have[used.Size] {
			return fmt.Errorf("the plan takes %d blanks of %v, the stock has %d", used.Quantity, used.Size, have[used.Size])
		}
		sheets += used.Quantity
	}
	if job.Sheets > 0 && sheets > job.Sheets {
		return fmt.Errorf("the plan takes %d sheets, not %d", sheets, job.Sheets)
	}
	return nil
}

func checkPanes(pattern Pattern, orders map[string]glass.Order, rules Rules) error {
	trim := rules.Trim
	usable := Rect{trim, trim, glass.Size{Width: pattern.Blank.Width - 2*trim, Length: pattern.Blank.Length - 2*trim}}
	kinds := map[string]bool{}
	for _, pane := range pattern.Panes {
		order, known := orders[pane.Order]
		if !known {
			return fmt.Errorf("order %q is unknown", pane.Order)
		}
		ground := glass.Size{Width: pane.Size.Width - 2*rules.Grind, Length: pane.Size.Length - 2*rules.Grind}
		if ground != order.Size && (!order.Rotate || ground.Turned() != order.Size) {
			return fmt.Errorf("a pane of %q comes out %v, not %v", pane.Order, ground, order.Size)
		}
		if !usable.holds(pane.Rect) {
			return fmt.Errorf("a pane of %q lies in the trim or off the blank", pane.Order)
		}
		kinds[pane.Order] = true
	}
	if rules.MaxOrders > 0 && len(kinds) > rules.MaxOrders {
		return fmt.Errorf("it mixes %d orders, the most is %d", len(kinds), rules.MaxOrders)
	}
	return nil
}

func (r Rect) holds(inner Rect) bool {
	return r.X <= inner.X && inner.X+inner.Size.Width <= r.X+r.Size.Width &&
		r.Y <= inner.Y && inner.Y+inner.Size.Length <= r.Y+r.Size.Length
}

// piece is glass on the table during a replay.
type piece struct {
	panes    []Rect
	stage    int
	vertical bool // the direction of the cut that began the stage
}

func replay(pattern Pattern, job Job) error {
	var whole piece
	if job.XYZ != nil {
		whole = piece{stage: 1, vertical: true}
	}
	for _, pane := range pattern.Panes {
		whole.panes = append(whole.panes, pane.Rect)
	}
	table := map[Rect]piece{{Size: pattern.Blank}: whole}
	for i, cut := range pattern.Cuts {
		if err := snap(table, cut, job); err != nil {
			return fmt.Errorf("cut %d %w", i+1, err)
		}
	}
	for _, offcut := range pattern.Offcuts {
		if left, found := table[offcut]; !found || len(left.panes) > 0 {
			return fmt.Errorf("the cuts leave no offcut of %v", offcut.Size)
		}
		delete(table, offcut)
	}
	for rect, left := range table {
		if !slices.Equal(left.panes, []Rect{rect}) {
			return errors.New("the cuts leave a piece that is neither one pane nor a listed offcut")
		}
	}
	return nil
}

func snap(table map[Rect]piece, cut Cut, job Job) error {
	rules := job.Rules
	held, found := table[cut.Piece]
	near, far := cut.Parts()
	vertical := cut.X1 == cut.X2
	var narrower glass.Length
	if vertical {
		found = found && cut.Y1 == near.Y && cut.Y2 == near.Y+near.Size.Length
		narrower = min(near.Size.Width, far.Size.Width)
	} else {
		found = found && cut.Y1 == cut.Y2 && cut.X1 == near.X && cut.X2 == near.X+near.Size.Width
		narrower = min(near.Size.Length, far.Size.Length)
	}
	if !found || narrower <= 0 {
		return errors.New("crosses no piece from edge to edge")
	}
	if narrower < rules.MinBreak {
		return fmt.Errorf("leaves a strip of %v, too narrow to break", narrower)
	}
	var nearPanes, farPanes []Rect
	for _, pane := range held.panes {
		switch {
		case near.holds(pane):
			nearPanes = append(nearPanes, pane)
		case far.holds(pane):
			farPanes = append(farPanes, pane)
		default:
			return errors.New("runs through a pane")
		}
	}
	if job.XYZ != nil {
		if err := job.XYZ.check(held, cut); err != nil {
			return err
		}
	}
	// By hand, a cut that only takes off waste starts no stage.
	counts := job.XYZ != nil || len(nearPanes) > 0 && len(farPanes) > 0
	if counts && (held.stage == 0 || held.vertical != vertical) {
		held.stage++
		held.vertical = vertical
	}
	if job.XYZ == nil && rules.Stages > 0 && held.stage > rules.Stages {
		return fmt.Errorf("needs stage %d, the most is %d", held.stage, rules.Stages)
	}
	delete(table, cut.Piece)
	table[near] = piece{nearPanes, held.stage, held.vertical}
	table[far] = piece{farPanes, held.stage, held.vertical}
	return nil
}

// check reports a cut that an automatic table cannot make in a piece.
func (x XYZ) check(held piece, cut Cut) error {
	const xStage, yStage, wStage = 1, 2, 4
	size := cut.Piece.Size
	switch turns := held.vertical != (cut.X1 == cut.X2); {
	case held.stage == wStage:
		return errors.New("follows a W cut")
	case turns && held.stage == xStage && (size.Width < x.LeastX || x.MostX > 0 && size.Width > x.MostX):
		return fmt.Errorf("is in an X strip of %v, which is beyond the limits", size.Width)
	case turns && held.stage == yStage && size.Length < x.LeastY:
		return fmt.Errorf("is in a Y strip of %v, which is too narrow", size.Length)
	}
	return nil
}
