package builds

import (
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

// Table has a value for each size up to a sheet's. It is kept only at the normal
// cut positions, the sums of pane sides, since no pattern ends anywhere else.
type Table struct {
	positions [2][]layout.Length
	index     [2][]int32 // by length: the last position within it
	values    []float64  // by X, then Y
}

// Past these, a table would take longer than it could save.
const (
	mostLength = 1 << 21
	mostCells  = 3 << 20
)

// NewTable returns a table of each size's area, or nil if it would have more than so many cells.
func NewTable(items []layout.Item, room layout.Size, cells int) *Table {
	t := &Table{}
	for axis, extent := range room {
		if extent > mostLength {
			return nil
		}
		var sides []layout.Length
		for _, item := range items {
			for _, way := range item.Ways() {
				if item.Demand > 0 && way.Within(room) {
					sides = append(sides, way[axis])
				}
			}
		}
		slices.Sort(sides)
		sides = slices.Compact(sides)
		normal := make([]bool, extent+1)
		for at := range extent + 1 {
			if at == 0 || normal[at] {
				t.positions[axis] = append(t.positions[axis], at)
				if len(t.positions[axis]) > mostCells>>8 {
					return nil
				}
				for i := 0; i < len(sides) && at+sides[i] <= extent; i++ {
					normal[at+sides[i]] = true
				}
			}
			t.index[axis] = append(t.index[axis], int32(len(t.positions[axis])-1))
		}
	}
	if len(t.positions[0]) > cells/len(t.positions[1]) {
		return nil
	}
	t.values = make([]float64, 0, len(t.positions[0])*len(t.positions[1]))
	for _, x := range t.positions[0] {
		for _, y := range t.positions[1] {
			t.values = append(t.values, float64(layout.Size{x, y}.Area()))
		}
	}
	return t
}

func (t *Table) cell(size layout.Size) int {
	return int(t.index[0][size[0]])*len(t.positions[1]) + int(t.index[1][size[1]])
}

// At returns the value for a size.
func (t *Table) At(size layout.Size) float64 { return t.values[t.cell(size)] }

// Lower lowers each value to the ceiling for its size.
func (t *Table) Lower(ceiling func(size layout.Size) float64) {
	for i, x := range t.positions[0] {
		for j, y := range t.positions[1] {
			value := &t.values[i*len(t.positions[1])+j]
			*value = min(*value, ceiling(layout.Size{x, y}))
		}
	}
}

// Blank returns a table of zeros at the same positions.
func (t *Table) Blank() *Table { return &Table{t.positions, t.index, make([]float64, len(t.values))} }

// Raise raises the value for a size.
func (t *Table) Raise(size layout.Size, value float64) {
	t.values[t.cell(size)] = max(t.values[t.cell(size)], value)
}

// Spread raises each value to that of every size within it.
func (t *Table) Spread() {
	ny := len(t.positions[1])
	for c := range t.values {
		if c%ny > 0 {
			t.values[c] = max(t.values[c], t.values[c-1])
		}
		if c >= ny {
			t.values[c] = max(t.values[c], t.values[c-ny])
		}
	}
}

// piece is a length that is worth more than any row of shorter ones in its line.
type piece struct {
	length layout.Length
	value  float64
}

// rowBest returns the best row of pieces within the k-th position along axis, given
// the best rows within shorter ones at values[first], values[first+stride] and so on.
func (t *Table) rowBest(axis layout.Axis, k int, pieces []piece, values []float64, first, stride int) float64 {
	at := t.positions[axis][k]
	index := t.index[axis]
	best := values[first+(k-1)*stride]
	for _, p := range pieces {
		if 2*p.length > at { // The other part is the shorter, and was tried.
			break
		}
		if value := p.value + values[first+int(index[at-p.length])*stride]; value > best {
			best = value
		}
	}
	return best
}

// closure returns the most that each size can be worth when it may be cut up any
// number of times, and each part is worth what t says. With the panes' values in t,
// that is Gilmore and Gomory's (1966) knapsack function, which knows no demand.
// It also returns, by axis and by position across it, the pieces worth cutting off.
func (t *Table) closure(budget lp.Budget) (*Table, [2][][]piece) {
	nx, ny := len(t.positions[0]), len(t.positions[1])
	f := t.Blank()
	pieces := [2][][]piece{make([][]piece, ny), make([][]piece, nx)}
	for i := 1; i < nx; i++ {
		work := 0
		for j := 1; j < ny; j++ {
			alongX := f.rowBest(layout.X, i, pieces[0][j], f.values, j, ny)
			alongY := f.rowBest(layout.Y, j, pieces[1][i], f.values, i*ny, 1)
			value := max(t.values[i*ny+j], alongX, alongY)
			f.values[i*ny+j] = value
			if value > alongX*(1+1e-13) {
				pieces[0][j] = append(pieces[0][j], piece{t.positions[0][i], value})
			}
			if value > alongY*(1+1e-13) {
				pieces[1][i] = append(pieces[1][i], piece{t.positions[1][j], value})
			}
			work += 15 + (len(pieces[0][j])+len(pieces[1][i]))/2
		}
		if !budget(work) {
			return nil, pieces
		}
	}
	return f, pieces
}

// Knapsack returns Gilmore and Gomory's table for some items, or nil if the budget ends.
func (t *Table) Knapsack(items []layout.Item, values []float64, budget lp.Budget) *Table {
	f, _ := t.panes(items, values).closure(budget)
	return f
}

func (t *Table) panes(items []layout.Item, values []float64) *Table {
	panes := t.Blank()
	room := layout.Size{layout.Length(len(t.index[0]) - 1), layout.Length(len(t.index[1]) - 1)}
	for i, item := range items {
		for _, way := range item.Ways() {
			if item.Demand > 0 && way.Within(room) {
				panes.Raise(way, values[i])
			}
		}
	}
	return panes
}

// Outlook returns, for each size of build, the most that the rest of the sheet can
// be worth, if t bounds what each rectangle is worth. The rest is a sequence of
// strips, added on either side (Viswanathan and Bagchi 1993). At size zero it
// bounds the whole sheet. It returns nil if the budget ends.
func (t *Table) Outlook(budget lp.Budget) *Table {
	v, pieces := t.closure(budget)
	if v == nil {
		return nil
	}
	nx, ny := len(t.positions[0]), len(t.positions[1])
	for i := nx - 1; i >= 0; i-- {
		work := 0
		for j := ny - 1; j >= 0; j-- {
			v.values[i*ny+j] = max(v.restBest(layout.X, i, pieces[0][j], j, ny), v.restBest(layout.Y, j, pieces[1][i], i*ny, 1))
			work += 15 + len(pieces[0][j]) + len(pieces[1][i])
		}
		if !budget(work) {
			return nil
		}
	}
	return v
}

func (t *Table) restBest(axis layout.Axis, k int, pieces []piece, first, stride int) float64 {
	at := t.positions[axis][k]
	index := t.index[axis]
	best := 0.0
	if k+1 < len(t.positions[axis]) {
		best = t.values[first+(k+1)*stride]
	}
	for _, p := range pieces {
		if int(at+p.length) >= len(index) {
			break
		}
		if value := p.value + t.values[first+int(index[at+p.length])*stride]; value > best {
			best = value
		}
	}
	return best
}

// OutlookFor returns the outlook for a spec's items and values, or nil if there is no
// time or room for one.
func OutlookFor(spec Spec, budget lp.Budget) *Table {
	const bytesEach = 48 // a cell is in three tables, with the pieces that end there
	t := NewTable(spec.Items, spec.Room, min(spec.Memory/bytesEach, mostCells))
	if t == nil {
		return nil
	}
	return t.panes(spec.Items, spec.Values).Outlook(budget)
}
