package layout

import (
	"cmp"
	"slices"

	"linectl/glass"
)

// Table carries real lengths into a job's steps and back.
type Table struct {
	Rules
	Step  glass.Length
	grind Length
}

// NewTable returns a table whose step is the finest that glass.Length has.
func NewTable(trim, minBreak, grind glass.Length, stages, maxOrders int) Table {
	if trim > 0 { // The trim has to be snapped off like any other strip.
		trim = max(trim, minBreak)
	}
	return Table{Rules{Length(minBreak), Length(trim), stages, maxOrders}, 1, Length(grind)}
}

// Coarsen returns t with the largest step that measures its rules and sizes.
func (t Table) Coarsen(sizes []glass.Size) Table {
	step := GCD(GCD(t.Real(t.MinBreak), t.Real(t.Trim)), t.Real(t.grind))
	for _, size := range sizes {
		step = GCD(GCD(step, size.Width), size.Length)
	}
	by := Length(max(step/t.Step, 1))
	t.MinBreak, t.Trim, t.grind, t.Step = t.MinBreak/by, t.Trim/by, t.grind/by, t.Real(by)
	return t
}

// Real returns a length in real terms.
func (t Table) Real(l Length) glass.Length { return glass.Length(l) * t.Step }

// RealSize returns a size in real terms.
func (t Table) RealSize(s Size) glass.Size {
	return glass.Size{Width: t.Real(s[X]), Length: t.Real(s[Y])}
}

// RealRect is a Rect in real terms.
type RealRect struct {
	X, Y glass.Length
	Size glass.Size
}

// RealRect returns a rectangle in real terms.
func (t Table) RealRect(r Rect) RealRect {
	return RealRect{t.Real(r.At[X]), t.Real(r.At[Y]), t.RealSize(r.Size)}
}

// RealArea returns an area in real terms.
func (t Table) RealArea(a Area) glass.Area { return t.RealSize(Size{1, 1}).Area().Times(int64(a)) }

// Inside returns what the trim leaves of one side of a blank.
func (t Table) Inside(side glass.Length) Length { return max(Length(side/t.Step)-2*t.Trim, 0) }

// Room returns what the trim leaves of a blank.
func (t Table) Room(blank glass.Size) Size {
	return Size{t.Inside(blank.Width), t.Inside(blank.Length)}
}

// Item returns an order as it is cut.
func (t Table) Item(order glass.Order) Item {
	size := Size{Length(order.Size.Width/t.Step) + 2*t.grind, Length(order.Size.Length/t.Step) + 2*t.grind}
	return Item{size, order.Quantity, order.Rotate}
}

// Cost returns the area of a blank as a cost.
func (t Table) Cost(blank glass.Size) Cost {
	return Cost(blank.Width/t.Step) * Cost(blank.Length/t.Step)
}

// RealPane is a pane where it lies on a real blank.
type RealPane struct {
	Item     int
	At, Size glass.Size
}

// Rebuild returns the block that some panes make up, or nil if there are none or
// no edge-to-edge cuts part them.
func (t Table) Rebuild(panes []RealPane) *Block {
	if len(panes) == 0 {
		return nil
	}
	x := t.rebuild(slices.Clone(panes), X)
	y := t.rebuild(slices.Clone(panes), Y)
	if x == nil || y != nil && y.Stages < x.Stages {
		return y
	}
	return x
}

func (t Table) rebuild(panes []RealPane, axis Axis) *Block {
	if len(panes) == 1 {
		return Pane(panes[0].Item, Size{Length(panes[0].Size.Width / t.Step), Length(panes[0].Size.Length / t.Step)})
	}
	along := func(s glass.Size) glass.Length { return [2]glass.Length{s.Width, s.Length}[axis] }
	slices.SortStableFunc(panes, func(a, b RealPane) int { return cmp.Compare(along(a.At), along(b.At)) })
	var block *Block
	first := 0
	reach := glass.Length(0)
	for i, pane := range panes {
		reach = max(reach, along(pane.At)+along(pane.Size))
		if i+1 < len(panes) && along(panes[i+1].At) < reach {
			continue
		}
		if i+1-first == len(panes) {
			return nil
		}
		strip := t.rebuild(panes[first:i+1], axis.Other())
		if strip == nil {
			return nil
		}
		block = t.Join(axis, block, strip)
		first = i + 1
	}
	return block
}
