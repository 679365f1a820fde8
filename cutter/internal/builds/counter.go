package builds

import (
	"cmp"
	"math/bits"
	"slices"

	"linectl/internal/solve/layout"
)

// counter holds each build's panes by item, in packed fields, so that two builds
// are added and checked against the demand a word at a time. Each field has a guard
// bit, into which it overflows when its bias and its count pass the demand.
type counter struct {
	fields       []field
	words        int
	bias, guards []uint64
	all          []uint64 // words for each build
	sum          []uint64 // of the build being considered
	maxOrders    int
	dense        []field // by falling value for their area; nil if that is the same for all
}

type field struct {
	word, shift int
	mask        uint64
	most        int
	area        layout.Area
	value       float64
}

func (f *field) in(words []uint64) int { return int(words[f.word] >> f.shift & f.mask) }

func newCounter(spec Spec) counter {
	c := counter{maxOrders: spec.MaxOrders}
	used := 64
	for i, item := range spec.Items {
		most := int(min(layout.Area(item.Demand), spec.Room.Area()/item.Size.Area()))
		width := bits.Len(uint(most))
		if used+width >= 64 {
			c.words++
			c.bias = append(c.bias, 0)
			c.guards = append(c.guards, 0)
			used = 0
		}
		f := field{c.words - 1, used, 1<<width - 1, most, item.Size.Area(), spec.Values[i]}
		c.bias[f.word] |= (f.mask - uint64(most)) << used
		c.guards[f.word] |= 1 << (used + width)
		c.fields = append(c.fields, f)
		used = used + width + 1
	}
	c.sum = make([]uint64, c.words)
	density := func(f field) float64 { return f.value / float64(f.area) }
	c.dense = slices.SortedStableFunc(slices.Values(c.fields), func(a, b field) int { return cmp.Compare(density(b), density(a)) })
	if density(c.dense[0]) == density(c.dense[len(c.dense)-1]) {
		c.dense = nil
	}
	return c
}

func (c *counter) of(id int32) []uint64 { return c.all[int(id)*c.words:][:c.words] }

func (c *counter) pane(item int) {
	clear(c.sum)
	c.sum[c.fields[item].word] = 1 << c.fields[item].shift
}

func (c *counter) load(id int32) { copy(c.sum, c.of(id)) }

func (c *counter) loadWith(id int32, item int) {
	c.load(id)
	c.sum[c.fields[item].word] += 1 << c.fields[item].shift
}

// add sums two builds, and reports whether the demand and the most orders allow it.
func (c *counter) add(a, b int32) bool {
	second := c.of(b)
	for w, first := range c.of(a) {
		c.sum[w] = first + second[w]
		if (c.sum[w]+c.bias[w])&c.guards[w] != 0 {
			return false
		}
	}
	orders := 0
	for i := 0; i < len(c.fields) && c.maxOrders > 0; i++ {
		orders += min(c.fields[i].in(c.sum), 1)
	}
	return orders <= c.maxOrders
}

func (c *counter) same(id int32) bool { return slices.Equal(c.sum, c.of(id)) }

func (c *counter) keep() { c.all = append(c.all, c.sum...) }

// promising reports whether the sum could reach least if the panes that are left
// could be poured into the area that is left.
func (c *counter) promising(value float64, area layout.Area, least float64) bool {
	for i := 0; i < len(c.dense) && area > 0 && value < least; i++ {
		f := &c.dense[i]
		poured := min(area, f.area*layout.Area(f.most-f.in(c.sum)))
		value += f.value * float64(poured) / float64(f.area) * (1 + 1e-12)
		area -= poured
	}
	return c.dense == nil || value >= least
}
