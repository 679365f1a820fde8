package orderfile

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// A header can mislead. These checks ask whether a table could as well be read another way. If so, they refuse it with both.

// longestSide is above any pane's in millimetres, and below most numbers that name something.
const longestSide = 6000

// sizing is a way to read a table's sizes: from one column, or from two.
type sizing struct {
	columns  []column
	strength strength
}

// sides is a size in the file's own figures, whichever way round it is.
type sides struct{ short, long float64 }

func (s sides) area() float64 { return s.short * s.long }

// wholeSheet reports one as large as the least usual stock, of 8 by 4 feet.
func (s sides) wholeSheet() bool { return s.short >= 1200 && s.long >= 2400 }

func (s sizing) in(row cells.Row) sides {
	figures := []float64{0, 0}
	for _, col := range s.columns {
		for _, part := range sizeTimes.Split(col.cell(row).Text, -1) {
			if startsWithDigit(part) {
				figures = append(figures, leadingNumber(part))
			}
		}
	}
	slices.Sort(figures)
	return sides{figures[len(figures)-2], figures[len(figures)-1]}
}

// rivals reports figures that could be another size, and are not the same one in some unit.
func (s sides) rivals(other sides) bool {
	const far, slack = 20, 0.002
	scale := s.long / other.long
	same := math.Abs(s.short/other.short/scale-1) < 5*slack && (math.Abs(scale-1) < slack || scale > 2 || scale < 0.5)
	return far*s.short >= other.short && s.short > 0 && s.long <= longestSide && !same
}

func (t *table) sizing() sizing {
	if t.has(sizeField) {
		return sizing{[]column{t.fields[sizeField]}, t.fields[sizeField].heldBy}
	}
	width, length := t.fields[widthField], t.fields[lengthField]
	return sizing{[]column{width, length}, max(width.heldBy, length.heldBy)}
}

func (s sizing) String() string {
	if len(s.columns) == 1 {
		return "column " + s.columns[0].String()
	}
	return fmt.Sprintf("columns %v and %v", s.columns[0], s.columns[1])
}

func (s sizing) flags() string {
	if len(s.columns) == 1 {
		return fmt.Sprintf("--column size=%d", s.columns[0].index+1)
	}
	return fmt.Sprintf("--column width=%d --column length=%d", s.columns[0].index+1, s.columns[1].index+1)
}

// doubtSizes returns why the sizes may be in other columns, or there too.
func (a assignment) doubtSizes() error {
	if a.reader.role != ordersRole || len(a.sized) == 0 {
		return nil
	}
	return cmp.Or(a.doubtBeside(), a.doubtSize(), a.doubtThickness())
}

// sizings returns the sizes that some columns could hold, alone or with the next.
func (a assignment) sizings(columns []column) (all []sizing) {
	claimOf := func(col column) claim {
		if col.claimsSide() || col.claimsSize() {
			return col.claims[0]
		}
		return claim{strength: doubtful}
	}
	columns = those(columns, func(col column) bool {
		other := len(col.claims) > 0 && !col.claimsSide() && !col.claimsSize() && col.claims[0].strength < doubtful
		return !other && !a.words.Has(col.words, "aside", "cost", "total") && claimOf(col).strength < unusable
	})
	for i, col := range columns {
		own := claimOf(col)
		if a.mostly(col, func(c cells.Cell) bool { return looksLikeSize.MatchString(c.Text) }) {
			if own.strength == loose && a.words.Has(col.words, "as_cut") {
				own.strength = preferred
			}
			all = append(all, sizing{columns[i : i+1], own.strength})
		} else if next := min(i+1, len(columns)-1); next > i && columns[next].index <= col.index+2 && (own.field == "" || own.field != claimOf(columns[next]).field) {
			all = append(all, sizing{columns[i : i+2], max(own.strength, claimOf(columns[next]).strength)})
		}
	}
	return all
}

// doubtSize refuses a table whose sizes may be those of the stock, or of the windows.
func (a assignment) doubtSize() error {
	taken := a.sizing()
	for _, rival := range a.sizings(a.unused) {
		if taken.strength != named && a.couldBe(taken, rival) {
			return fmt.Errorf("the panes' sizes could be in %v, or in %v: give %s, or %s", taken, rival, taken.flags(), rival.flags())
		}
	}
	return nil
}

// couldBe weighs a rival by its header, and by two facts: a pane is smaller than its window, and stock has fewer sizes than its panes.
func (a assignment) couldBe(taken, rival sizing) bool {
	own, others := map[sides]bool{}, map[sides]bool{}
	differing, smaller, near := 0, true, true
	for _, row := range a.sized {
		mine, theirs := taken.in(row), rival.in(row)
		own[mine], others[theirs] = true, true
		if theirs.rivals(mine) {
			differing++
			smaller = smaller && theirs.short <= mine.short && theirs.long <= mine.long
			near = near && 2*theirs.short >= mine.short
		}
	}
	switch {
	case 2*differing < len(a.sized), len(others) == 1 && len(own) > 1:
		return false
	case rival.strength <= taken.strength && rival.strength < doubtful:
		return true
	}
	stockLike := len(own) < len(others) && (len(own) == 1 || taken.strength == loose)
	ofPanes := rival.strength == loose && taken.strength != preferred && (near || a.words.Has(rival.columns[0].words, "orders"))
	return smaller && (stockLike || ofPanes || taken.strength == doubtful)
}

// doubtThickness refuses a table of three sides, if one of the two that it has taken is far the least in every row.
func (a assignment) doubtThickness() error {
	taken := a.sizing()
	for _, third := range a.unused {
		if len(taken.columns) < 2 || taken.strength == named || !a.words.Is(third.words, "maybe_thickness") {
			continue
		}
		for i, side := range taken.columns {
			if a.areThin([]bid{{column: side}}, bid{column: taken.columns[1-i]}, bid{column: third}) {
				rival := sizing{columns: []column{taken.columns[1-i], third}}
				return fmt.Errorf("column %v may be the thickness, and the sizes in %v: give %s, or %s", side, rival, rival.flags(), taken.flags())
			}
		}
	}
	return nil
}

// doubtBeside refuses a table that has another beside it, which its header does not cover.
func (a assignment) doubtBeside() error {
	used := slices.SortedFunc(maps.Values(a.fields), func(x, y column) int { return x.index - y.index })
	gap := func(from, step int) int {
		for len(a.values[from]) > 0 && a.row.At(from).Text != "" {
			from += step
		}
		return from
	}
	own := cells.Range{Top: 1, Bottom: cells.Open, Left: gap(used[0].index-1, -1) + 1, Right: gap(used[len(used)-1].index+1, 1) - 1}
	left, right := own, own
	left.Left, left.Right = 0, own.Left-1
	right.Left, right.Right = own.Right+1, a.area.Right
	for _, beside := range []cells.Range{left, right} {
		if row, found := a.sizesIn(beside); found && a.height > 0 {
			return fmt.Errorf("%s has sizes beside this table: if they are orders too, give %s, and if not, %s", a.sheet.Place(row), a.rangeFlags(own, beside), a.rangeFlags(own))
		}
	}
	return nil
}

// sizesIn returns the first row with a size in some columns that hold no field, unless those are said to be stock.
func (a assignment) sizesIn(area cells.Range) (cells.Row, bool) {
	columns := those(a.unused, func(col column) bool { return area.Left <= col.index && col.index <= area.Right })
	rows := slices.Concat(a.titles, []cells.Row{a.row}, a.sized)
	if len(columns) == 0 || slices.ContainsFunc(rows, func(row cells.Row) bool {
		return slices.ContainsFunc(row.Between(area.Left, area.Right+1).Cells, a.callsStock)
	}) {
		return cells.Row{}, false
	}
	const least = 1.0 / 4 // of the table's own sides: weights and prices are mostly less
	for _, rival := range a.sizings(columns) {
		for _, row := range a.sized {
			if mine, theirs := a.sizing().in(row), rival.in(row); theirs.rivals(mine) && theirs.short >= least*mine.short {
				return row, true
			}
		}
	}
	return cells.Row{}, false
}

// doubtAmount refuses an "Amount" that may be money: one that follows a price, or has another count beside it.
func (a assignment) doubtAmount() {
	amount := a.fields[quantityField]
	for _, col := range a.unused {
		priced := a.words.Has(col.words, "cost") && col.index < amount.index
		counts := len(col.claims) == 0 && !a.words.Has(col.words, "aside", "cost", "total") && a.counts(col) && !a.countsUp(col)
		switch {
		case amount.heldBy != doubtful:
		case counts:
			a.refuse("columns %v and %v could both be the quantity: give --column quantity=%d or --column quantity=%d", col, amount, col.index+1, amount.index+1)
		case priced:
			a.refuse("column %v follows a price, and may be money: give --column quantity=%d if it counts panes, or else the number of the column that does, or --column quantity=none", amount, amount.index+1)
		}
	}
}

// doubtLeaves refuses rows that name two glasses, as those of sealed units do. Each stands for two panes.
func (a assignment) doubtLeaves() {
	leaves := those(a.columns, func(col column) bool {
		names := func(c cells.Cell) bool {
			return a.materialWords(c.Text) != "" && a.thicknessIn(c.Text) != "" && a.namesOnlyGlass(c.Text)
		}
		return a.mostly(col, names) && slices.ContainsFunc(a.values[col.index], names)
	})
	if len(leaves) < 2 || a.Columns[string(glassField)] != "" {
		return
	}
	first, second := leaves[0], leaves[1]
	differ := slices.ContainsFunc(a.sized, func(row cells.Row) bool {
		return !ParseGlass(first.cell(row).Text).Same(ParseGlass(second.cell(row).Text))
	})
	if differ || a.words.Has(second.words, "leaf") {
		a.refuse("columns %v and %v each name a glass, as for a sealed unit: read the file once with --column glass=%d, and once with --column glass=%d", first, second, first.index+1, second.index+1)
	}
}

// findStockMarks looks for a column that sets the largest row apart as stock: by calling it so, by a yes
// under such a header, or by giving a kind to none but rows of a whole sheet's size.
func (a assignment) findStockMarks() {
	if a.roles != nil || a.has(uncutField) { // The table says itself what its whole sheets are.
		return
	}
	taken := a.sizing()
	largest := slices.MaxFunc(a.sized, func(x, y cells.Row) int { return cmp.Compare(taken.in(x).area(), taken.in(y).area()) })
	for _, col := range append(slices.Clip(a.unused), a.fields[idField]) {
		kind := col.cell(largest).Text
		// STOCK-17 is as good an order number as any.
		numbered := a.has(idField) && col.index == a.fields[idField].index && col.naming == orderNumbers && hasDigit(kind)
		marked := func(row cells.Row) bool { return a.callsStock(col.cell(row)) && !numbered }
		asks := a.words.Is(col.words, "is_stock")
		if asks && a.words.Is(vocabulary.Fold(kind), "yes") && taken.in(largest).wholeSheet() {
			marked = func(row cells.Row) bool { return col.cell(row).Text == kind }
		}
		if !marked(largest) && kind != "" && a.words.Is(col.words, "sort") {
			marked = func(row cells.Row) bool { return col.cell(row).Text == kind }
			if slices.ContainsFunc(a.sized, func(row cells.Row) bool { return marked(row) != taken.in(row).wholeSheet() }) {
				continue
			}
		}
		if marked(largest) && len(those(a.sized, marked)) < len(a.sized) {
			a.marksStock = marked
		}
	}
}

func (r *reader) callsStock(c cells.Cell) bool {
	words := r.words.Without(vocabulary.Fold(c.Text), "title_filler")
	return r.words.Is(words, "stock", "blank") || len(words) > 1 && r.words.Is(words[:1], "stock", "blank")
}

// contradiction refuses a number that a workbook shows as something which its field is not.
func (r *record) contradiction(f Field, format *cells.Format) error {
	switch {
	case format == nil || !slices.Contains([]Field{widthField, lengthField, sizeField, quantityField, thicknessField}, f):
	case format.Date:
		return fmt.Errorf("it is a date or a time, and no %s: make the cell a number, and type it again", f)
	case (format.Money || format.Percent) && r.fields[f].heldBy != named:
		return fmt.Errorf("it is money or a percentage: name the right column, or give %s %s=%d if this is the one", r.flag("column"), f, r.fields[f].index+1)
	}
	return nil
}
