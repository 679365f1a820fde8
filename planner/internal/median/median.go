// Package median solves the p-median problem exactly: choose N columns of a cost
// matrix so that the rows' minima over them add up to the least.
package median

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// Cost is an entry of the matrix. All arithmetic on costs is exact, so a bound
// is a proof.
type Cost int64

// Column names a column. Columns come in bands that are cheap to price together.
type Column struct {
	Band, Index int32
}

// Compare orders columns by band, then index.
func (c Column) Compare(d Column) int {
	return cmp.Or(cmp.Compare(c.Band, d.Band), cmp.Compare(c.Index, d.Index))
}

// Band is some of the columns of one band, ascending.
type Band struct {
	ID      int32
	Indexes []int32
}

// Set is a set of columns, in ascending bands, none of them empty. Bands may
// share their Indexes, so a full grid of columns takes next to no memory.
type Set []Band

// SetOf returns the set of the given columns.
func SetOf(columns []Column) Set {
	var set Set
	for _, c := range slices.Compact(slices.SortedFunc(slices.Values(columns), Column.Compare)) {
		if len(set) == 0 || set[len(set)-1].ID != c.Band {
			set = append(set, Band{ID: c.Band})
		}
		last := &set[len(set)-1]
		last.Indexes = append(last.Indexes, c.Index)
	}
	return set
}

// Len returns the number of columns in s.
func (s Set) Len() int {
	n := 0
	for _, band := range s {
		n += len(band.Indexes)
	}
	return n
}

// Has reports whether c is in s.
func (s Set) Has(c Column) bool {
	i, found := slices.BinarySearchFunc(s, c.Band, func(b Band, id int32) int { return cmp.Compare(b.ID, id) })
	if found {
		_, found = slices.BinarySearch(s[i].Indexes, c.Index)
	}
	return found
}

// All yields the columns of s in order.
func (s Set) All() iter.Seq[Column] {
	return func(yield func(Column) bool) {
		for _, band := range s {
			for _, index := range band.Indexes {
				if !yield(Column{band.ID, index}) {
					return
				}
			}
		}
	}
}

// Source is a cost matrix that need not be stored. No cost is negative.
type Source interface {
	// Rows returns the number of rows.
	Rows() int
	// Costs returns a column, with the problem's Penalty where a row cannot use it.
	Costs(c Column) []Cost
	// Pricer returns a Pricer for the use of one goroutine.
	Pricer() Pricer
}

// Pricer sets gains[i] to Σₖ max(0, u[k] − cost[k]) for the band's i-th column.
type Pricer func(u []Cost, band Band, gains []Cost)

// Group asks for Count columns out of a set.
type Group struct {
	Columns Set
	Count   int
}

// Problem asks for the best choice of columns from every group.
type Problem struct {
	Source
	Groups []Group
	// Penalty is the cost of a row that no chosen column serves. It is above every
	// real cost, and at most MaxPenalty.
	Penalty Cost
	// Unit divides every cost. Sources scale small costs up, which gives the
	// multipliers room between whole numbers.
	Unit Cost
	// Start is a likely choice, such as the answer to a similar problem.
	Start []Column
	// MostNodes, if not 0, ends the search once it has solved so many.
	MostNodes int64
}

// MaxPenalty returns the largest penalty with which no sum overflows.
func MaxPenalty(rows, chosen int) Cost {
	return math.MaxInt64 / 2 / Cost(rows+1) / Cost(chosen+2)
}

// Total returns the cost of a choice of columns.
func (p Problem) Total(columns []Column) Cost {
	least := p.Unserved()
	for _, c := range columns {
		Lower(least, p.Costs(c))
	}
	return Sum(least)
}

// Unserved returns each row's cost when no column is chosen.
func (p Problem) Unserved() []Cost { return slices.Repeat([]Cost{p.Penalty}, p.Rows()) }

// Lower lowers each of least to the matching cost.
func Lower(least, costs []Cost) {
	for k, cost := range costs {
		least[k] = min(least[k], cost)
	}
}

// Sum adds costs up.
func Sum(costs []Cost) Cost {
	var sum Cost
	for _, cost := range costs {
		sum += cost
	}
	return sum
}

// Gain returns Σₖ max(0, u[k] − costs[k]).
func Gain(u, costs []Cost) Cost {
	var gain Cost
	u = u[:len(costs)]
	for k, cost := range costs {
		gain += max(u[k]-cost, 0)
	}
	return gain
}

// Result is the best choice that a search has found.
type Result struct {
	Columns []Column
	Total   Cost
	Bound   Cost // no choice costs less; equal to Total when that is proved
	Nodes   int64
	Pruned  int64
}
