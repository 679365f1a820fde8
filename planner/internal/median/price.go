package median

import (
	"slices"

	"linectl/internal/solve/parallel"
)

// scored is a column and its gain.
type scored struct {
	Column
	gain Cost
}

// price is what one scan of a group finds.
type price struct {
	top   []scored // the group's Count best columns, best first
	peaks []scored // the best column of each band
}

func (p price) least() Cost { return p.top[len(p.top)-1].gain }

// rank puts c into top, which keeps its limit best columns.
func rank(top []scored, c scored, limit int) []scored {
	i := len(top)
	for i > 0 && top[i-1].gain < c.gain {
		i--
	}
	if i < limit {
		top = slices.Insert(top[:min(len(top), limit-1)], i, c)
	}
	return top
}

// scanner prices bands for one goroutine.
type scanner struct {
	pricer Pricer
	gains  [2][]Cost
}

func (sc *scanner) scan(buffer int, u []Cost, band Band) []Cost {
	sc.gains[buffer] = slices.Grow(sc.gains[buffer][:0], len(band.Indexes))[:len(band.Indexes)]
	sc.pricer(u, band, sc.gains[buffer])
	return sc.gains[buffer]
}

// lanes is how many stretches of bands a large scan is split into.
const lanes = 4

// eachBand visits the bands of set; side by side if there are enough of them.
func (s *solver) eachBand(set Set, visit func(sc *scanner, lane, i int)) {
	const worthSplitting = 20_000
	count := 1
	if len(set)*s.Rows() > worthSplitting {
		count = lanes
	}
	parallel.For(count, func(lane int) {
		sc := &scanner{pricer: s.Pricer()}
		for i := lane * len(set) / count; i < (lane+1)*len(set)/count; i++ {
			visit(sc, lane, i)
		}
	})
}

func (s *solver) price(g Group, u []Cost) price {
	p := price{peaks: make([]scored, len(g.Columns))}
	var tops [lanes][]scored
	s.eachBand(g.Columns, func(sc *scanner, lane, i int) {
		band := g.Columns[i]
		top := tops[lane]
		peak := scored{gain: -1}
		floor := Cost(-1)
		for j, gain := range sc.scan(0, u, band) {
			if gain > peak.gain {
				peak = scored{Column{band.ID, band.Indexes[j]}, gain}
			}
			if gain > floor {
				top = rank(top, scored{Column{band.ID, band.Indexes[j]}, gain}, g.Count)
				if len(top) == g.Count {
					floor = top[len(top)-1].gain
				}
			}
		}
		p.peaks[i] = peak
		tops[lane] = top
	})
	for _, c := range slices.Concat(tops[:]...) {
		p.top = rank(p.top, c, g.Count)
	}
	return p
}

// priceAll scans every group, which gives the Lagrangian bound at u.
func (s *solver) priceAll(groups []Group, u []Cost) ([]price, Cost) {
	prices := make([]price, len(groups))
	bound := Sum(u)
	for g, group := range groups {
		prices[g] = s.price(group, u)
		for _, c := range prices[g].top {
			bound -= c.gain
		}
	}
	return prices, bound
}

// sift drops the columns that gain less than floor: choosing one of them would
// lift the bound past the incumbent.
func (s *solver) sift(set Set, u []Cost, p price, floor Cost) Set {
	if floor <= 0 {
		return set
	}
	kept := make(Set, len(set))
	s.eachBand(set, func(sc *scanner, _, i int) {
		switch band := set[i]; {
		case p.peaks[i].gain < floor:
		case len(band.Indexes) == 1:
			kept[i] = band
		default:
			gains := sc.scan(0, u, band)
			kept[i] = band.where(func(j int) bool { return gains[j] >= floor })
		}
	})
	return kept.compact()
}

// twins splits set by whether a column shares at least limit of its gain with
// the pivot. What it shares is what it no longer gains once the pivot is chosen.
func (s *solver) twins(set Set, u, pivot []Cost, limit Cost) (in, out Set) {
	after := slices.Clone(u)
	Lower(after, pivot)
	in, out = make(Set, len(set)), make(Set, len(set))
	s.eachBand(set, func(sc *scanner, _, i int) {
		all, left := sc.scan(0, u, set[i]), sc.scan(1, after, set[i])
		in[i] = set[i].where(func(j int) bool { return all[j]-left[j] >= limit })
		out[i] = set[i].where(func(j int) bool { return all[j]-left[j] < limit })
	})
	return in.compact(), out.compact()
}

func (b Band) where(keep func(j int) bool) Band {
	count := 0
	for j := range b.Indexes {
		if keep(j) {
			count++
		}
	}
	if count == len(b.Indexes) {
		return b
	}
	kept := make([]int32, 0, count)
	for j, index := range b.Indexes {
		if keep(j) {
			kept = append(kept, index)
		}
	}
	return Band{b.ID, kept}
}

func (s Set) compact() Set {
	return slices.Clone(slices.DeleteFunc(s, func(b Band) bool { return len(b.Indexes) == 0 }))
}
