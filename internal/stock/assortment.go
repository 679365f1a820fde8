package stock

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sort"
	"time"

	"linectl/glass"
	"linectl/internal/plant"
	"linectl/planner"
)

// Assortment is the sizes in which a glass is stocked. They are more than the line makes at once, so they take turns.
type Assortment struct {
	Sizes   []glass.Size `json:"Sizes"`
	Shares  []float64    `json:"Shares"`  // of the blanks' area that each is expected to give
	Waste   float64      `json:"Waste"`   // the share of the ribbon that is expected to be lost
	Holding []glass.Size `json:"Holding"` // those that hold every pane that has been ordered
	Count   int          `json:"Count"`   // of the sizes that were asked for
	Chosen  time.Time    `json:"Chosen"`  // zero if it is to be chosen afresh
}

// AssortmentOf returns the shares of what a search has found.
func AssortmentOf(found planner.Assortment, now time.Time) Assortment {
	var ribbon glass.Area
	for _, area := range found.Ribbon {
		ribbon = ribbon.Plus(area)
	}
	a := Assortment{Sizes: found.Sizes, Waste: ribbon.Minus(found.Panes).Percent(ribbon) / 100, Chosen: now}
	for _, area := range found.Ribbon {
		a.Shares = append(a.Shares, area.Percent(ribbon)/100)
	}
	return a
}

func (a Assortment) share(size glass.Size) float64 {
	if i := slices.Index(a.Sizes, size); i >= 0 {
		return a.Shares[i]
	}
	return 0
}

// Yield returns the share of a blank that is taken to be panes. The tables waste more than a search expects.
func (a Assortment) Yield() plant.Area {
	const onTheFloor, least = 0.02, 0.1
	return plant.Area(max(1-a.Waste-onTheFloor, least))
}

// Targets is, by size, the blanks to have on the racks beyond those of the open orders.
type Targets map[glass.Size]int

// Targets shares out a level among the sizes. spare is the blanks that no open order takes. Those of old
// sizes count towards the level, and so do those beyond a size's share. The demand for a size swings with
// the root of its share, so the rarer ones get more than their mean.
func (a Assortment) Targets(level plant.Area, spare map[glass.Size]int) Targets {
	weights := map[glass.Size]plant.Area{}
	for i, share := range a.Shares {
		weights[a.Sizes[i]] = plant.Area(share + math.Sqrt(share/float64(len(a.Sizes))))
	}
	sizes := slices.Concat(a.Sizes, slices.Collect(maps.Keys(spare)))
	slices.SortFunc(sizes, glass.Size.Compare)
	sizes = slices.Compact(sizes)
	const steps = 1000
	share := func(size glass.Size, step int) plant.Area { return level * weights[size] * plant.Area(step) / steps }
	racked := func(step int) (area plant.Area) {
		for _, size := range sizes {
			area += max(share(size, step), plant.AreaOf(size, spare[size]))
		}
		return area
	}
	most := sort.Search(steps, func(step int) bool { return racked(step+1) > max(level, racked(0)) })
	targets := Targets{}
	for _, size := range a.Sizes {
		targets[size] = int(share(size, most) / plant.AreaOf(size, 1))
	}
	return targets
}

// Lacking returns the blanks that the racks lack of a size; less than 0 if they have more.
func (t Targets) Lacking(size glass.Size, spare map[glass.Size]int) plant.Area {
	return plant.AreaOf(size, t[size]-spare[size])
}

// Short returns the blanks that the racks lack in all.
func (t Targets) Short(spare map[glass.Size]int) (short plant.Area) {
	for _, size := range t.sizes() {
		short += max(t.Lacking(size, spare), 0)
	}
	return short
}

func (t Targets) sizes() []glass.Size { return slices.SortedFunc(maps.Keys(t), glass.Size.Compare) }

// From returns targets for some sizes alone, which make up for what the others lack.
func (t Targets) From(active []glass.Size, spare map[glass.Size]int) Targets {
	short, own := t.Short(spare), Targets{}
	for _, size := range active {
		short -= max(t.Lacking(size, spare), 0)
	}
	for _, size := range active {
		own[size] = max(t[size], spare[size]) + int(max(short, 0)/plant.Area(len(active))/plant.AreaOf(size, 1))
	}
	return own
}

// First returns the one of some sizes that the line should make: an active one, or else the one that lacks most.
func (t Targets) First(sizes, active []glass.Size, spare map[glass.Size]int) glass.Size {
	if i := slices.IndexFunc(sizes, func(size glass.Size) bool { return slices.Contains(active, size) }); i >= 0 {
		return sizes[i]
	}
	return slices.MaxFunc(sizes, func(a, b glass.Size) int { return cmp.Compare(t.Lacking(a, spare), t.Lacking(b, spare)) })
}

// Turn returns the sizes that the line should make next: so many, with the kept ones. A size gives
// way if it is not stocked, or if another lacks much more. At most so many are new. Of those that lack alike, the most used come first.
func (a Assortment) Turn(t Targets, active, kept []glass.Size, count, changes int, spare map[glass.Size]int) []glass.Size {
	const worthATurn = 0.25 // of a size's mean target
	var mean plant.Area
	for _, size := range t.sizes() {
		mean += plant.AreaOf(size, t[size]) / plant.Area(len(t))
	}
	claim := func(size glass.Size) plant.Area {
		_, stocked := t[size]
		switch {
		case slices.Contains(kept, size):
			return math.MaxFloat64
		case !stocked:
			return -math.MaxFloat64
		case slices.Contains(active, size):
			return 2*max(t.Lacking(size, spare), 0) + worthATurn*mean
		}
		return max(t.Lacking(size, spare), 0)
	}
	all := slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(t.sizes(), active, kept)), glass.Size.Compare))
	slices.SortStableFunc(all, func(x, y glass.Size) int {
		return cmp.Or(cmp.Compare(claim(y), claim(x)), cmp.Compare(a.share(y), a.share(x)))
	})
	var turn []glass.Size
	for _, size := range all {
		isNew := len(active) > 0 && !slices.Contains(active, size) && !slices.Contains(kept, size)
		if len(turn) == count || isNew && changes == 0 {
			continue
		}
		turn = append(turn, size)
		if isNew {
			changes--
		}
	}
	slices.SortFunc(turn, glass.Size.Compare)
	return turn
}
