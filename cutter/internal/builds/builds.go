// Package builds makes patterns from the bottom up, by joining smaller builds side
// by side (Wang 1983). Every exact method stands on it.
package builds

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"linectl/internal/layout"
	"linectl/internal/lp"
)

// Spec asks for every build that can be part of a pattern worth at least Least.
type Spec struct {
	*layout.Job
	Room   layout.Size
	Values []float64 // by item
	Least  float64
	// Outlook bounds what the rest of the sheet can add to a build. Without one, the
	// rest is taken to be filled with no waste.
	Outlook *Table
	// Step, if not 0, raises Least to this much above each pattern found.
	Step float64
	// Beam, if not 0, keeps only about so many builds of each size.
	Beam int
	// Memory is the most bytes to use.
	Memory int
}

// Set is the builds that a Spec gave.
type Set struct {
	Spec
	Generated, Stored int64
	// Complete says that no build was lost to the beam, the budget or the memory.
	Complete bool
	// Full says that the memory ran out.
	Full bool

	budget  lp.Budget
	stopped bool
	builds  []build
	counter counter
	twins   map[uint64]int32 // the latest build with each hash of counts
	cells   map[layout.Size]*cell
	pending cellHeap
	lines   [2][]*line // by axis of joining: the finished cells, by rising depth
	density float64
	best    int32
}

type build struct {
	layout.Shape
	dead   bool
	a, b   int32 // a is -1 for a pane, whose item is b
	twin   int32 // the build before it with the same hash
	strain float32
	value  float64
	hash   uint64
}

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

// Make makes the builds.
//
// It finishes sizes in the order of their area, joining each to those finished
// before it, where Wang goes over all pairs again and again. Of builds with the same
// panes it keeps only those that no other fits inside: the equivalence and dominance
// of Amaral and Wright, as Steyn and Hattingh describe them. The table's rules are
// part of that test, so the set is complete under them, but see Exact.
func Make(spec Spec, budget lp.Budget) *Set {
	s := &Set{Spec: spec, Complete: true, budget: budget, twins: map[uint64]int32{}, cells: map[layout.Size]*cell{}, best: -1}
	s.counter = newCounter(spec)
	for i, item := range s.Items {
		if item.Demand > 0 {
			s.density = max(s.density, s.Values[i]/float64(item.Size.Area()))
		}
	}
	for i, item := range s.Items {
		for _, way := range item.Ways() {
			if item.Demand > 0 && way.Within(s.Room) && s.Values[i]+s.rest(way) >= s.Least {
				s.counter.pane(i)
				s.Generated++
				s.store(build{Shape: layout.Shape{Size: way}, a: -1, b: int32(i), value: s.Values[i], hash: hashOf(i), strain: 1 / float32(item.Demand)})
			}
		}
	}
	for len(s.pending) > 0 && !s.stopped {
		if c := heap.Pop(&s.pending).(*cell); s.finish(c) {
			s.extend(c, layout.X)
			s.extend(c, layout.Y)
		}
	}
	s.Complete = s.Complete && !s.stopped
	return s
}

// Exact reports whether builds cover every pattern that the rules allow. They do
// not use the near trim to take up a sliver, as they do the far one.
func Exact(r layout.Rules) bool { return r.MinBreak == 0 || r.Trim == 0 }

func hashOf(item int) uint64 {
	h := uint64(item+1) * 0x9E3779B97F4A7C15
	h = (h ^ h>>30) * 0xBF58476D1CE4E5B9
	return (h ^ h>>27) * 0x94D049BB133111EB
}

// rest bounds what the sheet around a build of this size can be worth.
func (s *Set) rest(size layout.Size) float64 {
	if s.Outlook != nil {
		return s.Outlook.At(size)
	}
	return s.density * float64(s.Room.Area()-size.Area())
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
	if s.narrow(c); len(c.builds) == 0 {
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
	across, work := axis.Other(), 100
	// What the sheet may lose, against being filled with the densest item.
	afford := s.density*float64(s.Room.Area()-c.size.Area())*(1+1e-12) + c.top - s.Least
	for _, l := range s.lines[axis] {
		if work += 2; s.density*float64(l.depth-c.size[across])*float64(c.size[axis]) > afford {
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
			size[axis], work = c.size[axis]+d.size[axis], work+8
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
	need, work := s.Least-rest, 20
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
			if work += 6; !s.counter.add(a, b) {
				continue
			}
			s.Generated++
			joined := build{
				Shape: s.Beside(axis, first.Shape, second.Shape), a: a, b: b,
				value: first.value + second.value, hash: first.hash + second.hash, strain: first.strain + second.strain,
			}
			if work += 60; s.Allows(joined.Shape) && joined.Size.Within(s.Room) {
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

// store keeps a build, whose counts are the counter's sum, unless it is of no use.
func (s *Set) store(b build) {
	latest, hashed := s.twins[b.hash]
	if b.twin = latest; !hashed {
		b.twin = -1
	}
	for id := b.twin; id >= 0; id = s.builds[id].twin {
		if other := &s.builds[id]; !other.dead && s.counter.same(id) {
			if s.serves(other.Shape, b.Shape) {
				return
			}
			other.dead = s.serves(b.Shape, other.Shape)
		}
	}
	if !s.counter.promising(b.value, s.Room.Area()-b.Size.Area(), s.Least) {
		return
	}
	c, id := s.cells[b.Size], int32(len(s.builds))
	if c == nil {
		c = &cell{size: b.Size, floor: math.Inf(-1)}
		s.cells[b.Size] = c
		heap.Push(&s.pending, c)
	}
	s.builds, s.twins[b.hash], c.builds = append(s.builds, b), id, append(c.builds, id)
	s.counter.keep()
	s.spend(250)
	if s.Fits(b.Shape, s.Room) && (s.best < 0 || b.value > s.builds[s.best].value) {
		if s.best = id; s.Step > 0 && b.value >= s.Least {
			s.Least = b.value + s.Step
		}
	}
	if s.Beam > 0 && len(c.builds) > 2*s.Beam {
		s.narrow(c)
	}
	// With its cell, its place in the map, and slices that are growing.
	const bytesEach = 300
	if len(s.builds) > s.Memory/(bytesEach+16*s.counter.words) {
		s.stopped, s.Full = true, true
	}
}

// serves reports whether shape a can stand wherever b can.
func (s *Set) serves(a, b layout.Shape) bool {
	for _, axis := range []layout.Axis{layout.X, layout.Y} {
		same := a.Size[axis] == b.Size[axis] && (!a.Loose[axis] || b.Loose[axis])
		roomy := a.Size[axis] <= b.Size[axis] && a.Size[axis]+s.MinBreak <= s.Padded(b, axis)
		if !same && !roomy || s.Stages > 0 && a.StagesAlong(axis) > b.StagesAlong(axis) {
			return false
		}
	}
	return true
}

func (s *Set) block(id int32) *layout.Block {
	b := &s.builds[id]
	if b.a < 0 {
		return layout.Pane(int(b.b), b.Size)
	}
	return s.Join(b.Axis, s.block(b.a), s.block(b.b))
}

// Best returns the most valuable pattern among the builds, or nil if none fits the sheet.
func (s *Set) Best() (*layout.Block, float64) {
	if s.best < 0 {
		return nil, 0
	}
	return s.block(s.best), s.builds[s.best].value
}

// Patterns returns one pattern worth at least Least for each set of panes. With
// maximal, it leaves out those to which another adds one pane.
func (s *Set) Patterns(maximal bool) []*layout.Block {
	good := map[uint64][]int32{}
	var ids []int32
	for i := range s.builds {
		b, id := &s.builds[i], int32(i)
		if s.counter.load(id); b.value >= s.Least && s.Fits(b.Shape, s.Room) && !slices.ContainsFunc(good[b.hash], s.counter.same) {
			good[b.hash], ids = append(good[b.hash], id), append(ids, id)
		}
	}
	var patterns []*layout.Block
	for _, id := range ids {
		covered := false
		for item := 0; item < len(s.Items) && maximal && !covered; item++ {
			if larger := good[s.builds[id].hash+hashOf(item)]; larger != nil {
				s.counter.loadWith(id, item)
				covered = slices.ContainsFunc(larger, s.counter.same)
			}
		}
		if !covered {
			patterns = append(patterns, s.block(id))
		}
	}
	return patterns
}

// Each visits the size and the value of every build.
func (s *Set) Each(visit func(size layout.Size, value float64)) {
	for i := range s.builds {
		visit(s.builds[i].Size, s.builds[i].value)
	}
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
