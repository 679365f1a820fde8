package builds

import (
	"cmp"
	"slices"

	"linectl/internal/solve/layout"
)

// cell is the builds of one size, the most valuable first once it is finished.
type cell struct {
	size   layout.Size
	builds []int32
	floor  float64 // what a build must beat, once the beam is full
	top    float64
	// parts lists, by axis, the builds that do not lie along it. A row is only ever
	// extended by one of those, so it is not put together in every possible way.
	parts [2][]int32
}

// line is the finished cells of one depth, by rising length.
type line struct {
	depth layout.Length
	cells []*cell
}

// narrow sorts a cell, and cuts it down to the beam. Of builds of equal value it
// prefers those that use up less of the demand, and so go with more others.
func (s *Set) narrow(c *cell) {
	c.builds = slices.DeleteFunc(c.builds, func(id int32) bool { return s.builds[id].dead || s.builds[id].value+s.rest(c.size) < s.Least })
	slices.SortFunc(c.builds, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.builds[b].value, s.builds[a].value), cmp.Compare(s.builds[a].strain, s.builds[b].strain), int(a-b))
	})
	if s.Beam > 0 && len(c.builds) > s.Beam {
		for _, id := range c.builds[s.Beam:] {
			s.builds[id].dead = true
		}
		c.builds, c.floor, s.Complete = c.builds[:s.Beam], s.builds[c.builds[s.Beam-1]].value, false
	}
}

func (s *Set) finish(c *cell) bool {
	delete(s.cells, c.size)
	s.narrow(c)
	if len(c.builds) == 0 {
		return false
	}
	c.top = s.builds[c.builds[0]].value
	s.Stored += int64(len(c.builds))
	for _, axis := range []layout.Axis{layout.X, layout.Y} {
		for _, id := range c.builds {
			if b := &s.builds[id]; b.Stages == 0 || b.Axis != axis {
				c.parts[axis] = append(c.parts[axis], id)
			}
		}
		depth := c.size[axis.Other()]
		i, found := slices.BinarySearchFunc(s.lines[axis], depth, func(l *line, depth layout.Length) int { return cmp.Compare(l.depth, depth) })
		if !found {
			s.lines[axis] = slices.Insert(s.lines[axis], i, &line{depth: depth})
		}
		s.lines[axis][i].cells = append(s.lines[axis][i].cells, c)
	}
	return true
}

// extend joins a cell along axis to every finished cell with which the bound allows it.
func (s *Set) extend(c *cell, axis layout.Axis) {
	across := axis.Other()
	work := 100
	// What the sheet may lose, against being filled with the densest item.
	afford := s.density*float64(s.Room.Area()-c.size.Area())*(1+1e-12) + c.top - s.Least
	for _, l := range s.lines[axis] {
		work += 2
		if s.density*float64(l.depth-c.size[across])*float64(c.size[axis]) > afford {
			break
		}
		longest := s.Room[axis] - c.size[axis]
		if gap := s.density * float64(c.size[across]-l.depth); gap*float64(longest) > afford {
			longest = layout.Length(afford / gap)
		}
		var size layout.Size
		size[across] = max(l.depth, c.size[across])
		for _, d := range l.cells {
			if d.size[axis] > longest {
				break
			}
			size[axis] = c.size[axis] + d.size[axis]
			work += 8
			if rest := s.rest(size); c.top+d.top+rest >= s.Least {
				s.join(axis, c.builds, d.parts[axis], size, rest)
				if d != c {
					s.join(axis, d.builds, c.parts[axis], size, rest)
				}
			}
		}
	}
	s.spend(work)
}

func (s *Set) spend(work int) { s.stopped = s.stopped || !s.budget(work) }

func (s *Set) join(axis layout.Axis, rows, parts []int32, size layout.Size, rest float64) {
	if len(parts) == 0 || s.stopped {
		return
	}
	need := s.Least - rest
	work := 20
	if target := s.cells[size]; target != nil && s.Beam > 0 {
		need = max(need, target.floor)
	}
	for _, a := range rows {
		if s.builds[a].value+s.builds[parts[0]].value < need || s.stopped {
			break
		}
		for _, b := range parts {
			first, second := &s.builds[a], &s.builds[b]
			if first.value+second.value < need {
				break
			}
			work += 6
			if !s.counter.add(a, b) {
				continue
			}
			s.Generated++
			joined := build{
				Shape: s.Beside(axis, first.Shape, second.Shape), a: a, b: b,
				value: first.value + second.value, hash: first.hash + second.hash, strain: first.strain + second.strain,
			}
			work += 60
			if s.Allows(joined.Shape) && joined.Size.Within(s.Room) {
				s.store(joined)
			}
		}
		if work > 10_000 {
			s.spend(work)
			work = 0
		}
	}
	s.spend(work)
}

type cellHeap []*cell

func (h cellHeap) Len() int           { return len(h) }
func (h cellHeap) Less(i, j int) bool { return h[i].size.Area() < h[j].size.Area() }
func (h cellHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *cellHeap) Push(c any)        { *h = append(*h, c.(*cell)) }

func (h *cellHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
