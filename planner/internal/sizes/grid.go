package sizes

import (
	"errors"
	"math"
	"slices"

	"linectl/glass"
	"linectl/internal/solve/layout"
	"linectl/planner/internal/median"
)

// Grid is the cost matrix over every pairing of some widths and lengths, one
// band a width. It stores no entry: an order's blank count is constant on large
// cells of the plane, and its cost is that count times the blank's area.
type Grid struct {
	widths, lengths []glass.Length
	charged         []int64 // the width that each band is charged for, in widthStep
	long            ruler   // the lengths, in lengthStep
	orders          []order
	widthClass      []uint16 // by width, then order
	lengthClass     []uint16 // by length, then order

	cell    glass.Area // what a cost of Unit × weights stands for
	weights int64      // the weight of a firm order
	rest    glass.Area // the pane area that the bases round away, times weights

	// Penalty and Unit are those of the median problem.
	Penalty, Unit median.Cost
}

// order is a row of the matrix. On a blank of charged width w and length l it
// costs rate × w × l − base.
type order struct {
	starts []int32 // where each class of lengths starts, and the end
	rates  []int64 // weight × blanks, by width class then length class; 0 if no fit
	base   median.Cost
}

// Spec describes a Grid.
type Spec struct {
	Table           layout.Table
	Orders          []glass.Order
	Widths, Lengths []glass.Length                  // ascending
	Charged         func(glass.Length) glass.Length // the width that a blank takes up
	Chosen          int                             // how many columns will be chosen
}

// mostCells keeps the tables of a job with absurdly small panes within memory.
const mostCells = 16 << 20

// NewGrid builds the matrix.
func NewGrid(spec Spec) (*Grid, error) {
	g := &Grid{widths: spec.Widths, lengths: spec.Lengths, weights: 1000}
	charged := make([]glass.Length, len(g.widths))
	for i, width := range g.widths {
		charged[i] = spec.Charged(width)
	}
	var step glass.Size
	var long []int64
	g.charged, step.Width = inSteps(charged)
	long, step.Length = inSteps(g.lengths)
	g.long = newRuler(long)
	g.cell = step.Area()

	common := int64(1000)
	for _, o := range spec.Orders {
		common = layout.GCD(common, int64(1000-o.Doubt))
	}
	g.weights /= common
	m := len(spec.Orders)
	g.widthClass = make([]uint16, m*len(g.widths))
	g.lengthClass = make([]uint16, m*len(g.lengths))
	limit := median.MaxPenalty(m, spec.Chosen)
	cells := 0
	worst := median.Cost(0)
	for k, o := range spec.Orders {
		item := spec.Table.Item(o)
		weight := int64(1000-o.Doubt) / common
		widthStarts, columns := classes(spec.Table, g.widths, item, layout.X)
		lengthStarts, rows := classes(spec.Table, g.lengths, item, layout.Y)
		cells += len(columns) * len(rows)
		if cells > mostCells || max(len(columns), len(rows)) > math.MaxUint16 {
			return nil, errors.New("the panes are too small for so wide a range of blanks: narrow the range or set a size step")
		}
		mark(g.widthClass[k:], m, widthStarts)
		mark(g.lengthClass[k:], m, lengthStarts)
		row := order{starts: lengthStarts}
		dearest := 0.0
		for i, a := range columns {
			for j, b := range rows {
				// An order that will never come must still fit, so it keeps a rate.
				rate := weight * blanks(spec.Table, item.Demand, a, b)
				if weight == 0 && blanks(spec.Table, 1, a, b) > 0 {
					rate = free
				}
				row.rates = append(row.rates, rate)
				dearest = max(dearest, float64(rate)*float64(g.charged[widthStarts[i+1]-1])*float64(long[lengthStarts[j+1]-1]))
			}
		}
		if dearest >= float64(limit) {
			return nil, errors.New("there is too much glass to count at so fine a measure: set a size step")
		}
		panes := spec.Table.RealSize(item.Size).Area().Times(int64(item.Demand) * weight)
		row.base = median.Cost(panes.Holds(step))
		g.rest = g.rest.Plus(panes.Minus(g.cell.Times(int64(row.base))))
		worst += median.Cost(dearest*(1+1e-15)) + 1 - row.base
		g.orders = append(g.orders, row)
	}
	g.scale(worst, limit)
	return g, nil
}

// free is the rate of an order that fits and costs nothing.
const free = -1

func (g *Grid) scale(worst, limit median.Cost) {
	var bases median.Cost
	for _, o := range g.orders {
		bases += o.base
	}
	g.Unit, g.Penalty = median.Scale(worst+bases, limit)
	for k := range g.orders {
		g.orders[k].base *= g.Unit
	}
	for i := range g.charged {
		g.charged[i] *= int64(g.Unit)
	}
}

func inSteps(sides []glass.Length) ([]int64, glass.Length) {
	var step glass.Length
	for _, side := range sides {
		step = layout.GCD(step, side)
	}
	steps := make([]int64, len(sides))
	for i, side := range sides {
		steps[i] = int64(side / step)
	}
	return steps, step
}

func mark(class []uint16, stride int, starts []int32) {
	for c := range len(starts) - 1 {
		for i := starts[c]; i < starts[c+1]; i++ {
			class[int(i)*stride] = uint16(c)
		}
	}
}

// blanks returns how many blanks a quantity takes, lying the better way; 0 if
// it does not fit.
func blanks(t layout.Table, quantity int, columns, rows [2]int) int64 {
	var each int64
	for way := range columns {
		a, b := t.GridOf(columns[way], rows[way])
		each = max(each, int64(a)*int64(b))
	}
	if each == 0 {
		return 0
	}
	return (int64(quantity) + each - 1) / each
}

// All returns every column.
func (g *Grid) All() median.Set {
	indexes := make([]int32, len(g.lengths))
	for j := range indexes {
		indexes[j] = int32(j)
	}
	set := make(median.Set, len(g.widths))
	for i := range set {
		set[i] = median.Band{ID: int32(i), Indexes: indexes}
	}
	return set
}

// Size returns the blank of a column.
func (g *Grid) Size(c median.Column) glass.Size {
	return glass.Size{Width: g.widths[c.Band], Length: g.lengths[c.Index]}
}

// Columns returns the columns of some blanks: for each, the largest within it.
func (g *Grid) Columns(blanks []glass.Size) []median.Column {
	within := func(sides []glass.Length, side glass.Length) int32 {
		i, _ := slices.BinarySearch(sides, side+1)
		return int32(max(i-1, 0))
	}
	columns := make([]median.Column, len(blanks))
	for i, size := range blanks {
		columns[i] = median.Column{Band: within(g.widths, size.Width), Index: within(g.lengths, size.Length)}
	}
	return columns
}

// Waste turns a total over all orders into glass.
func (g *Grid) Waste(total median.Cost) glass.Area {
	waste := g.cell.Times(int64(total / g.Unit)).Minus(g.rest).Over(g.weights)
	if waste.Compare(glass.Area{}) < 0 {
		return glass.Area{}
	}
	return waste
}

// Rows implements median.Source.
func (g *Grid) Rows() int { return len(g.orders) }

// Costs implements median.Source.
func (g *Grid) Costs(c median.Column) []median.Cost {
	m := len(g.orders)
	costs := make([]median.Cost, m)
	across := g.widthClass[int(c.Band)*m:][:m]
	along := g.lengthClass[int(c.Index)*m:][:m]
	area := g.charged[c.Band] * g.long.values[c.Index]
	for k := range g.orders {
		o := &g.orders[k]
		switch rate := o.rates[int(across[k])*(len(o.starts)-1)+int(along[k])]; rate {
		case 0:
			costs[k] = g.Penalty
		case free:
		default:
			costs[k] = median.Cost(rate*area) - o.base
		}
	}
	return costs
}

// Pricer implements median.Source. Within a band an order gains only on a short
// run of lengths above each of its multiples, and there linearly. So a band is
// priced by noting where each run starts and ends, then summing along it once.
func (g *Grid) Pricer() median.Pricer {
	type line struct{ height, slope int64 }
	var changes []line
	m := len(g.orders)
	long := g.long.values
	return func(u []median.Cost, band median.Band, gains []median.Cost) {
		first, last := band.Indexes[0], band.Indexes[len(band.Indexes)-1]
		changes = slices.Grow(changes[:0], int(last-first)+2)[:last-first+2]
		clear(changes)
		across := g.widthClass[int(band.ID)*m:][:m]
		width := g.charged[band.ID]
		from := g.lengthClass[int(first)*m:][:m]
		to := g.lengthClass[int(last)*m:][:m]
		for k := range g.orders {
			o := &g.orders[k]
			height := int64(u[k] + o.base)
			rates := o.rates[int(across[k])*(len(o.starts)-1):]
			for class := int(from[k]); class <= int(to[k]); class++ {
				start := max(o.starts[class], first)
				slope := max(rates[class], 0) * width
				if slope*long[start] >= height || rates[class] == 0 {
					continue
				}
				end := min(o.starts[class+1], last+1)
				if slope*long[end-1] > height {
					end = g.long.above(height / slope)
				}
				begins, ends := &changes[start-first], &changes[end-first]
				begins.height, begins.slope = begins.height+height, begins.slope+slope
				ends.height, ends.slope = ends.height-height, ends.slope-slope
			}
		}
		var sum line
		next := int32(0)
		for i, index := range band.Indexes {
			for ; next <= index-first; next++ {
				sum.height += changes[next].height
				sum.slope += changes[next].slope
			}
			gains[i] = median.Cost(sum.height - sum.slope*long[index])
		}
	}
}
