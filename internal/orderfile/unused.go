package orderfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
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
	a.findByValues()
	a.findQuantity()
	a.findGlass()
	if a.reader.role == ordersRole && len(a.sized) > 0 {
		a.doubtAmount()
		a.doubtLeaves()
		a.findStockMarks()
	}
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
	case a.height == 0 || len(names) == 0 || len(a.faults) > 0:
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
		pieces := slices.ContainsFunc(a.values[col.index], func(c cells.Cell) bool { return a.saysPieces(c.Text) && a.looksLikeCount(c.Text) })
		if pieces && a.words.Has(col.words, "remark") {
			a.refuse("column %v has remarks that count panes, and no column is the quantity: add one, or give %s quantity=none", col, a.flag("column"))
		}
		aside := a.words.Has(col.words, "aside", "cost") && !a.words.Has(col.words, "quantity")
		// Beside another id, "Item no." is still a name.
		naming := len(col.claims) > 0 && col.claims[0].field == idField && (!a.mayCount(col) || a.countsUp(col))
		if a.counts(col) && !aside && !naming {
			candidates = append(candidates, col)
		}
	}
	id := a.fields[idField]
	if a.mayCount(id) && a.Columns[string(idField)] == "" && !a.countsUp(id) && a.counts(id) {
		candidates = append(candidates, id)
	}
	if len(candidates) == 1 && a.mostly(candidates[0], func(c cells.Cell) bool { return a.saysPieces(c.Text) }) && !a.words.Has(candidates[0].words, "per", "done") {
		a.take(quantityField, candidates[0])
		return
	}
	if i := slices.IndexFunc(candidates, func(col column) bool { return a.words.Has(col.words, "per") }); i >= 0 && len(candidates) > 1 {
		a.refuse("column %v counts the panes of each of something: multiply it out in a column headed quantity, and delete the others", candidates[i])
		return
	}
	for _, col := range candidates {
		a.refuse("column %v holds whole numbers and none is the quantity: give %[2]s quantity=%[3]d, or %[2]s quantity=none", col, a.flag("column"), col.index+1)
	}
}

func (a assignment) counts(col column) bool {
	return a.mostly(col, func(c cells.Cell) bool { return a.looksLikeCount(c.Text) })
}

// mayCount reports a header such as "No." or "Número de vidrios", which may name a row or count its panes.
func (a assignment) mayCount(col column) bool {
	return len(col.words) > 0 && a.words.Is(col.words[:1], "name_or_count") && !a.words.Has(col.words, "id")
}

// findByValues takes the columns whose values alone show what they are.
func (a assignment) findByValues() {
	for _, col := range slices.Clone(a.unused) {
		all := func(test func(vocabulary.Words) bool) bool {
			return !slices.ContainsFunc(a.values[col.index], func(c cells.Cell) bool { return !test(vocabulary.Fold(c.Text)) })
		}
		free := func(f Field) bool { return !a.has(f) && a.Columns[string(f)] == "" && a.reads(f) }
		ofThickness := a.has(thicknessField) && a.fields[thicknessField].index == col.index-1 || a.words.Has(col.words, "thickness", "aside", "cost")
		switch {
		case free(unitField) && !ofThickness && all(func(w vocabulary.Words) bool { return a.unitNamed(w) != "" }):
			a.take(unitField, col)
		case free(grainField) && all(func(w vocabulary.Words) bool {
			return len(w.Joined()) > len("width") && a.words.Is(w, "along", "across")
		}):
			a.take(grainField, col)
		case a.partsRoles(col):
			a.roles = &col
			a.drop(col)
		case a.has(glassField) && a.Columns[string(glassField)] == "" && a.mostly(col, func(c cells.Cell) bool { return a.materialWords(c.Text) != "" && a.namesOnlyGlass(c.Text) }):
			col.claims = []claim{{field: glassField}}
			a.qualifiers = append(a.qualifiers, col)
			a.drop(col)
		}
	}
}

// partsRoles reports a column that says of each row whether it is stock or a pane.
func (a assignment) partsRoles(col column) bool {
	found := map[role]bool{}
	for _, c := range a.values[col.index] {
		found[a.roleOf(c.Text)] = true
	}
	return found[stockRole] && found[ordersRole] && !found[""]
}

func (a assignment) drop(col column) {
	a.unused = slices.DeleteFunc(a.unused, func(other column) bool { return other.index == col.index })
}

func (a assignment) take(f Field, col column) {
	a.fields[f] = col
	if id, found := a.fields[idField]; found && id.index == col.index {
		delete(a.fields, idField)
	}
	a.drop(col)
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
		var materials, thicknesses, kinds []string
		plainly := false // some value names a glass, and nothing else
		for _, c := range a.values[col.index] {
			// As a name, "Mirror hall" is no glass.
			if a.has(idField) && col.index == a.fields[idField].index && a.thicknessIn(c.Text) == "" && !a.namesOnlyGlass(c.Text) {
				continue
			}
			materials = append(materials, a.materialWords(c.Text))
			thicknesses = append(thicknesses, a.thicknessIn(c.Text))
			if a.thicknessIn(c.Text) != "" {
				kinds = append(kinds, ParseGlass(c.Text).material)
				plainly = plainly || a.namesOnlyGlass(c.Text)
			}
		}
		switch {
		case (differ(materials) || differ(thicknesses)) && !a.has(glassField) && !slices.ContainsFunc(a.values[col.index], func(c cells.Cell) bool { return !a.namesOnlyGlass(c.Text) }):
			a.take(glassField, col)
		case (differ(materials) || differ(kinds) && plainly) && !a.has(glassField), differ(thicknesses) && !a.has(glassField) && !a.has(thicknessField):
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
