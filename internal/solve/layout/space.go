package layout

// Space is an empty rectangle on a sheet, where a pane can go beside a block.
type Space struct {
	Size   Size
	Beside *Block // nil on an empty sheet
	Axis   Axis   // along which the pane would follow it
	// Give is how much the block's strip can be widened, across Axis, at the cost of
	// the sheet's own spare end; Depth is how long that end is.
	Give, Depth Length
}

// Spaces appends the spaces that a block leaves in a room and that the stage limit
// lets a pane use. Every strip has one, at its end. The first is the rest of the
// sheet at right angles to the block's strips, which overlaps the others.
func (r Rules) Spaces(b *Block, room Size, spaces []Space) []Space {
	if b == nil {
		return append(spaces, Space{Size: room})
	}
	wrap := Space{Size: room, Beside: b, Axis: b.Axis.Other()}
	wrap.Size[wrap.Axis] -= b.Size[wrap.Axis]
	if r.Stages > 0 && int(b.Stages) >= r.Stages {
		wrap.Size = Size{}
	}
	return r.spacesIn(b, b.Axis, room, 0, 0, 1, append(spaces, wrap))
}

func (r Rules) spacesIn(b *Block, axis Axis, room Size, give, depth Length, stage int, spaces []Space) []Space {
	end := Space{room, b, axis, give, depth}
	end.Size[axis] -= b.Size[axis]
	if end.Size[axis] > 0 {
		spaces = append(spaces, end)
	}
	if b.A == nil || stage == r.Stages {
		return spaces
	}
	return r.spacesInParts(b, end, stage+1, spaces)
}

func (r Rules) spacesInParts(b *Block, end Space, stage int, spaces []Space) []Space {
	axis := end.Axis
	across := end.Axis.Other()
	for ; b.A != nil && b.Axis == axis; b = b.A {
		spaces = r.spacesInParts(b.B, end, stage, spaces)
	}
	room := b.Size
	room[across] = end.Size[across]
	return r.spacesIn(b, across, room, end.Size[axis], end.Size[across], stage, spaces)
}

// Holds reports whether a pane fits s, if need be with its strip widened.
func (s *Space) Holds(pane Size) bool {
	across := s.Axis.Other()
	return pane[s.Axis] <= s.Size[s.Axis] && pane[across] <= s.Size[across]+s.Give
}

// Put returns b with a pane in one of its spaces, or nil if that breaks a rule of
// the table. No block may stand twice in b; see Unshared.
func (r Rules) Put(b *Block, room Size, s Space, pane *Block) *Block {
	b = r.replace(b, s.Beside, r.Join(s.Axis, s.Beside, pane))
	if !r.Fits(b.Shape, room) {
		return nil
	}
	return b
}

// Without returns b without one of its blocks, or nil if that is all of it.
func (r Rules) Without(b, part *Block) *Block { return r.replace(b, part, nil) }

func (r Rules) replace(b, old, with *Block) *Block {
	switch {
	case b == old:
		return with
	case b.A == nil || b.Panes <= old.Panes:
		return b
	}
	if second := r.replace(b.B, old, with); second != b.B {
		return r.Join(b.Axis, b.A, second)
	}
	if first := r.replace(b.A, old, with); first != b.A {
		return r.Join(b.Axis, first, b.B)
	}
	return b
}

// Unshared returns a copy of b in which no block stands twice.
func (b *Block) Unshared() *Block {
	if b == nil {
		return nil
	}
	c := *b
	c.A, c.B = b.A.Unshared(), b.B.Unshared()
	return &c
}

// Fill tops a pattern up with panes that are still wanted, trying items in the
// given order, each in the smallest space that holds it. Each takes a walk over the
// pattern, so it adds only so many.
func (j *Job) Fill(b *Block, room Size, order []int) *Block {
	held := map[int]int{}
	adding := 150
	b.Walk(func(pane *Block) { held[pane.Item]++ })
	b = b.Unshared()
	spaces := j.Spaces(b, room, nil)
	free := room.Area()
	if b != nil {
		free -= b.Panes
	}
	for _, i := range order {
		item := j.Items[i]
		for adding > 0 && item.Size.Area() <= free && held[i] < item.Demand && (j.MaxOrders == 0 || held[i] > 0 || len(held) < j.MaxOrders) {
			var best *Block
			var least Area
			for _, s := range spaces {
				for _, way := range item.Ways() {
					if s.Holds(way) && (best == nil || s.Size.Area() < least) {
						if with := j.Put(b, room, s, Pane(i, way)); with != nil {
							best = with
							least = s.Size.Area()
						}
					}
				}
			}
			if best == nil {
				break
			}
			b = best
			free -= item.Size.Area()
			adding--
			held[i]++
			spaces = j.Spaces(b, room, spaces[:0])
		}
	}
	return b
}
