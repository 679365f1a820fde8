// Package layout is the pattern model that every cutting method shares: panes
// joined into blocks, the table's rules as arithmetic on blocks, and the cuts
// that take a block apart.
package layout

// Length counts steps of a job's common divisor.
type Length int

// Area counts square steps.
type Area int64

// Axis is a direction on the sheet.
type Axis int8

// X runs along the sheet's width and Y along its length.
const (
	X Axis = iota
	Y
)

// Other returns the axis at right angles to a.
func (a Axis) Other() Axis { return 1 - a }

// Size is a width and a length, indexed by Axis.
type Size [2]Length

// Area returns the area of s.
func (s Size) Area() Area { return Area(s[X]) * Area(s[Y]) }

// Turned returns s turned by a quarter.
func (s Size) Turned() Size { return Size{s[Y], s[X]} }

// Within reports whether s is no larger than room either way.
func (s Size) Within(room Size) bool { return s[X] <= room[X] && s[Y] <= room[Y] }

// Shape is all that the rules need to know of a block.
type Shape struct {
	Size Size // the bounding box
	// Loose marks an axis on which some pane ends less than a minimum break short
	// of the box. Such a block needs a minimum break of extra room.
	Loose  [2]bool
	Axis   Axis  // along which the parts lie side by side
	Stages int16 // 0 for a single pane
	// Slack is how much less room the block needs between the two trims of an axis.
	// Its box lets one loose part end at the far trim, and another can end at the near one.
	Slack [2]int32
}

// Block is one pane, or two blocks side by side. Blocks are immutable, so
// patterns share their parts freely.
type Block struct {
	Shape
	Panes Area   // of all its panes
	Item  int    // of a single pane
	A, B  *Block // nil for a single pane
}

// Pane returns the block that is one pane of an item, lying as size says.
func Pane(item int, size Size) *Block {
	return &Block{Shape: Shape{Size: size}, Panes: size.Area(), Item: item}
}

// Walk visits every pane of b, which may be nil.
func (b *Block) Walk(visit func(pane *Block)) {
	for ; b != nil; b = b.A {
		if b.A == nil {
			visit(b)
		}
		b.B.Walk(visit)
	}
}

// Parts appends the blocks that lie side by side along axis to make up b.
func (b *Block) Parts(axis Axis, parts []*Block) []*Block {
	if b.A == nil || b.Axis != axis {
		return append(parts, b)
	}
	return b.B.Parts(axis, b.A.Parts(axis, parts))
}

// Rules are what a manual cutting table can do.
type Rules struct {
	MinBreak Length
	// Trim is the strip that comes off each edge of a sheet: zero, or at least
	// MinBreak. Sheets are described by what is left inside it.
	Trim      Length
	Stages    int // 0 for any number
	MaxOrders int // items on one sheet; 0 for any number
}

// Breakable reports whether rest can be left beside a cut.
func (r Rules) Breakable(rest Length) bool { return rest == 0 || rest >= r.MinBreak }

// Padded returns the least room along axis from which s can be cut.
func (r Rules) Padded(s Shape, axis Axis) Length {
	if s.Loose[axis] {
		return s.Size[axis] + r.MinBreak
	}
	return s.Size[axis]
}

func (r Rules) comesOutOf(s Shape, axis Axis, room Length) bool {
	rest := room - s.Size[axis]
	return rest >= r.MinBreak || rest == 0 && !s.Loose[axis]
}

// Fits reports whether s can be cut from a sheet with this much room inside its
// trim. Any sliver beside the trim comes off with it.
func (r Rules) Fits(s Shape, room Size) bool {
	if !r.Allows(s) || s.least(X) > room[X] || s.least(Y) > room[Y] {
		return false
	}
	return r.Trim > 0 || r.comesOutOf(s, X, room[X]) && r.comesOutOf(s, Y, room[Y])
}

func (s Shape) least(axis Axis) Length { return s.Size[axis] - Length(s.Slack[axis]) }

// Allows reports whether s stays within the stage limit.
func (r Rules) Allows(s Shape) bool { return r.Stages == 0 || int(s.Stages) <= r.Stages }

// Beside returns the shape of a and b side by side along axis.
func (r Rules) Beside(axis Axis, a, b Shape) Shape {
	across := axis.Other()
	s := Shape{Axis: axis, Stages: max(a.StagesAlong(axis), b.StagesAlong(axis))}
	s.Size[axis] = a.Size[axis] + b.Size[axis]
	s.Size[across] = max(a.Size[across], b.Size[across])
	if r.MinBreak > 0 {
		// One loose part can go last and share the block's own extra room.
		s.Loose[axis] = a.Loose[axis] || b.Loose[axis]
		if a.Loose[axis] && b.Loose[axis] {
			s.Size[axis] += r.MinBreak
		}
		s.Loose[across] = !r.comesOutOf(a, across, s.Size[across]) || !r.comesOutOf(b, across, s.Size[across])
	}
	if r.MinBreak > 0 && r.Trim > 0 {
		if a.Loose[axis] && b.Loose[axis] || a.Axis == axis && a.Slack[axis] > 0 || b.Axis == axis && b.Slack[axis] > 0 {
			s.Slack[axis] = int32(r.MinBreak)
		}
		s.Slack[across] = int32(s.Size[across] - max(a.least(across), b.least(across)))
	}
	return s
}

// StagesAlong returns the stages of a block that has s as a part along axis.
func (s Shape) StagesAlong(axis Axis) int16 {
	if s.Stages > 0 && s.Axis == axis {
		return s.Stages
	}
	return s.Stages + 1
}

// Join returns a and b side by side along axis. Either may be nil.
func (r Rules) Join(axis Axis, a, b *Block) *Block {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	return &Block{Shape: r.Beside(axis, a.Shape, b.Shape), Panes: a.Panes + b.Panes, A: a, B: b}
}

// Repeat returns n copies of b side by side along axis, and nil for none.
func (r Rules) Repeat(axis Axis, b *Block, n int) *Block {
	if n <= 0 {
		return nil
	}
	half := r.Repeat(axis, b, n/2)
	if n%2 == 0 {
		return r.Join(axis, half, half)
	}
	return r.Join(axis, r.Join(axis, half, half), b)
}

// Keep returns b with only the panes that keep wants, or nil if none is left.
// What is left still fits wherever b did.
func (r Rules) Keep(b *Block, keep func(pane *Block) bool) *Block {
	if b == nil || b.A == nil {
		if b != nil && keep(b) {
			return b
		}
		return nil
	}
	first, second := r.Keep(b.A, keep), r.Keep(b.B, keep)
	if first == b.A && second == b.B {
		return b
	}
	return r.Join(b.Axis, first, second)
}
