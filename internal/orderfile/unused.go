package orderfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"linectl/internal/orderfile/cells"
)

// A column that no header explains may yet change what is cut. These checks look at its values.

var properFraction = regexp.MustCompile(`^(?:\d{1,2}/(?:2|4|8|16|32|64)|[¼½¾⅛⅜⅝⅞])"?$`)

func isFraction(c cells.Cell) bool {
	return properFraction.MatchString(c.Text) || c.Format != nil && c.Format.Fraction && strings.HasPrefix(c.Text, "0.")
}

// attachFractions joins a column of fractions to the side on its left.
func (a assignment) attachFractions() {
	for _, f := range []Field{widthField, lengthField} {
		side, found := a.fields[f]
		i := slices.IndexFunc(a.unused, func(col column) bool { return col.index == side.index+1 })
		if !found || i < 0 {
			continue
		}
		next := a.unused[i]
		belongs := next.header == "" || next.header == side.header || a.words.Has(next.words, "fraction")
		belowOne := func(c cells.Cell) bool {
			return isFraction(c) || strings.HasPrefix(strings.TrimPrefix(c.Text, "0"), ".") || c.Text == "0"
		}
		if belongs && a.mostly(next, belowOne) && (a.mostly(next, isFraction) || a.words.Has(next.words, "fraction") || a.row.At(next.index).Origin == cells.FromLeft) {
			side.fractions = next.index
			a.fields[f] = side
			a.unused = slices.Delete(a.unused, i, i+1)
		}
	}
}

func (a assignment) checkUnused() {
	a.findQuantity()
	a.findGlass()
	var names []string
	for _, col := range a.unused {
		aside := a.words.Has(col.words, "aside")
		if !aside && len(col.claims) == 0 && a.Columns[string(thicknessField)] == "" && a.mostly(col, isFraction) {
			a.refuse("column %v holds fractions: put them beside the whole inches in one cell, or give %[2]s thickness=%[3]d if they are that, or %[2]s thickness=none",
				col, a.flag("column"), col.index+1)
		}
		names = append(names, col.String())
	}
	switch {
	case a.height == 0 || len(names) == 0:
	case len(names) == 1:
		a.note("column %s is not used", names[0])
	default:
		a.note("columns %s are not used", listed(names))
	}
}

// findQuantity keeps a quantity under an unusual header from being read as 1.
func (a assignment) findQuantity() {
	if a.has(quantityField) || a.Columns[string(quantityField)] != "" {
		return
	}
	var candidates []column
	for _, col := range a.unused {
		aside := a.words.Has(col.words, "aside", "cost") && !a.words.Has(col.words, "quantity")
		counts := a.mostly(col, func(c cells.Cell) bool { return a.looksLikeCount(c.Text) })
		// Beside another id, "Item no." is still a name.
		naming := len(col.claims) > 0 && col.claims[0].field == idField && (!a.words.Is(col.words, "name_or_count") || a.countsUp(col))
		if counts && !aside && !naming {
			candidates = append(candidates, col)
		}
	}
	id := a.fields[idField]
	if a.words.Is(id.words, "name_or_count") && a.Columns[string(idField)] == "" && !a.countsUp(id) && a.mostly(id, func(c cells.Cell) bool { return a.looksLikeCount(c.Text) }) {
		candidates = append(candidates, id)
	}
	if len(candidates) == 1 && a.mostly(candidates[0], func(c cells.Cell) bool { return a.saysPieces(c.Text) }) && !a.words.Has(candidates[0].words, "per", "done") {
		a.take(quantityField, candidates[0])
		return
	}
	for _, col := range candidates {
		a.refuse("column %v holds whole numbers and none is the quantity: give %[2]s quantity=%[3]d, or %[2]s quantity=none", col, a.flag("column"), col.index+1)
	}
}

func (a assignment) take(f Field, col column) {
	a.fields[f] = col
	if id, found := a.fields[idField]; found && id.index == col.index {
		delete(a.fields, idField)
	}
	a.unused = slices.DeleteFunc(a.unused, func(other column) bool { return other.index == col.index })
	a.note("column %v is read as the %s", col, f)
}

// countsUp reports whether a column numbers the rows. The fewer they are, the more
// regular it must be to show that.
func (a assignment) countsUp(col column) bool {
	const (
		evenRows   = 3
		risingRows = 5
		longNumber = 1000 // more likely an order's number than a quantity
	)
	var numbers []int
	for _, row := range a.sized {
		number, _ := strconv.Atoi(strings.TrimSuffix(row.At(col.index).Text, "."))
		numbers = append(numbers, number)
	}
	rising, even, fromOne := true, true, len(numbers) == 0 || numbers[0] == 1
	for i := 1; i < len(numbers); i++ {
		step := numbers[i] - numbers[i-1]
		rising = rising && step > 0
		even = even && step == numbers[1]-numbers[0]
		fromOne = fromOne && (step == 1 || numbers[i] == 1 && numbers[i-1] > 1) // Each section may start anew.
	}
	return fromOne || rising && (even && len(numbers) >= evenRows || len(numbers) >= risingRows) || slices.Min(numbers) >= longNumber
}

// findGlass keeps glass types under an unusual header from being cut as one.
func (a assignment) findGlass() {
	if a.Columns[string(glassField)] != "" {
		return
	}
	columns := slices.Clone(a.unused)
	if id, found := a.fields[idField]; found && id.naming != orderNumbers {
		columns = append(columns, id)
	}
	for _, col := range columns {
		if a.words.Has(col.words, "aside") && !a.words.Has(col.words, "remark") {
			continue
		}
		var materials, thicknesses []string
		for _, c := range a.values[col.index] {
			materials = append(materials, a.materialWords(c.Text))
			thicknesses = append(thicknesses, statedThickness(c.Text))
		}
		switch {
		case differ(materials) && !a.has(glassField), differ(thicknesses) && !a.has(glassField) && !a.has(thicknessField):
			a.refuse("column %v names different glass, and no column is the glass: give %[2]s glass=%[3]d, or %[2]s glass=none", col, a.flag("column"), col.index+1)
		case differ(thicknesses) && a.lacksThickness() && a.mostly(col, func(c cells.Cell) bool { return ParseGlass(c.Text).material == "" }):
			a.refuse("column %v may be the thickness: give %[2]s thickness=%[3]d, or %[2]s thickness=none", col, a.flag("column"), col.index+1)
		}
	}
}

func (a assignment) lacksThickness() bool {
	if a.has(thicknessField) || a.Columns[string(thicknessField)] != "" {
		return false
	}
	return !a.mostly(a.fields[glassField], func(c cells.Cell) bool { return ParseGlass(c.Text).Thickness > 0 })
}

// differ reports whether two of some texts say something, and not the same.
func differ(texts []string) bool {
	said := slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return text == "" })
	return len(slices.Compact(said)) > 1
}
