package layout

// Across returns how many panes of one extent come out of room, side by side.
// More room can mean fewer panes: 2 × 1220 comes out of 2440 and 2460, but not
// out of 2450 at a minimum break of 20.
func (r Rules) Across(room, pane Length) int {
	switch {
	case pane > room, pane < r.MinBreak:
		return 0
	case r.Trim == 0 && !r.Breakable(room%pane):
		return int(room/pane) - 1
	}
	return int(room / pane)
}

// GridOf returns the columns and rows to use where the room would hold this
// many of each. A single stage allows only one row or one column.
func (r Rules) GridOf(columns, rows int) (int, int) {
	switch {
	case r.Stages != 1:
		return columns, rows
	case columns >= rows:
		return columns, min(rows, 1)
	}
	return min(columns, 1), rows
}

// Grid is panes of one size in columns and rows.
type Grid struct {
	Pane          Size
	Columns, Rows int
}

// Panes returns how many panes g holds.
func (g Grid) Panes() int64 { return int64(g.Columns) * int64(g.Rows) }

// BestGrid returns the fullest grid of one item in room.
func (r Rules) BestGrid(item Item, room Size) Grid {
	var best Grid
	for _, pane := range item.Ways() {
		grid := Grid{Pane: pane}
		grid.Columns, grid.Rows = r.GridOf(r.Across(room[X], pane[X]), r.Across(room[Y], pane[Y]))
		if grid.Panes() > best.Panes() {
			best = grid
		}
	}
	return best
}

// Fill returns the first n panes of g, column by column, so that what is not
// needed stays in one piece.
func (r Rules) Fill(g Grid, item, n int) *Block {
	pane := Pane(item, g.Pane)
	return r.Join(X, r.Repeat(X, r.Repeat(Y, pane, g.Rows), n/g.Rows), r.Repeat(Y, pane, n%g.Rows))
}

// Item is a size of pane and how many are wanted.
type Item struct {
	Size   Size
	Demand int
	Turn   bool
}

// Ways returns the one or two ways in which the item may lie.
func (it Item) Ways() []Size {
	if it.Turn && it.Size[X] != it.Size[Y] {
		return []Size{it.Size, it.Size.Turned()}
	}
	return []Size{it.Size}
}

// GCD returns the greatest common divisor of a and b, neither negative.
func GCD[T ~int | ~int64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
