// Package builds makes patterns from the bottom up, by joining smaller builds side
// by side (Wang 1983). Every exact method stands on it.
package builds

import (
	"container/heap"
	"math"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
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

// store keeps a build, whose counts are the counter's sum, unless it is of no use.
func (s *Set) store(b build) {
	latest, hashed := s.twins[b.hash]
	b.twin = latest
	if !hashed {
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
	c := s.cells[b.Size]
	id := int32(len(s.builds))
	if c == nil {
		c = &cell{size: b.Size, floor: math.Inf(-1)}
		s.cells[b.Size] = c
		heap.Push(&s.pending, c)
	}
	s.builds, s.twins[b.hash], c.builds = append(s.builds, b), id, append(c.builds, id)
	s.counter.keep()
	s.spend(250)
	if s.Fits(b.Shape, s.Room) && (s.best < 0 || b.value > s.builds[s.best].value) {
		s.best = id
		if s.Step > 0 && b.value >= s.Least {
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
		b := &s.builds[i]
		id := int32(i)
		s.counter.load(id)
		if b.value >= s.Least && s.Fits(b.Shape, s.Room) && !slices.ContainsFunc(good[b.hash], s.counter.same) {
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
