package orderfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// assignment settles which of a table's columns holds which field.
type assignment struct {
	*reader
	*table
	sized  []cells.Row          // the rows that have a size
	values map[int][]cells.Cell // of each column in those rows, each once
}

// bid is the claim of a column that its values bear out.
type bid struct {
	column
	claim
}

// sampled is how many different values a column is judged by.
const sampled = 500

func (r *reader) assign(t *table) {
	a := assignment{reader: r, table: t, values: map[int][]cells.Cell{}}
	a.sample()
	t.fields = map[Field]column{}
	bids := a.bids()
	a.settleSides(bids)
	for _, f := range Fields() {
		a.settle(f, bids[f])
	}
	if a.has(widthField) && a.has(lengthField) {
		delete(t.fields, sizeField)
	} else if !a.has(sizeField) {
		a.refuse("no columns hold a width and a length: name them with %[1]s width=NAME %[1]s length=NAME (or their numbers)", a.flag("column"))
	}
	a.checkNamed()
	a.findUnused()
	a.attachFractions()
	a.checkUnused()
}

func (t *table) has(f Field) bool {
	_, found := t.fields[f]
	return found
}

func (a assignment) refuse(format string, args ...any) {
	a.fault(a.place(a.sheet, a.row), fmt.Errorf(format, args...))
}

func (c column) String() string { return fmt.Sprintf("%d (%.60q)", c.index+1, c.header) }

func (a *assignment) sample() {
	type value struct {
		column int32
		text   string
	}
	seen := map[value]bool{}
	measuring := a.measuring()
	for _, row := range a.rows {
		if !measured(row, measuring) {
			continue
		}
		a.sized = append(a.sized, row)
		for _, c := range row.Cells {
			index := int(c.Column)
			if key := (value{c.Column, c.Text}); len(a.values[index]) < sampled && !seen[key] && c.Origin != cells.FromLeft {
				seen[key] = true
				a.values[index] = append(a.values[index], c)
			}
		}
	}
}

// mostly reports whether at least half of a column's values pass a test.
func (a assignment) mostly(col column, test func(cells.Cell) bool) bool {
	passed := 0
	for _, c := range a.values[col.index] {
		if isBroken(c) || test(c) {
			passed++
		}
	}
	return passed > 0 && 2*passed >= len(a.values[col.index])
}

func (a assignment) allZero(col column) bool {
	return !slices.ContainsFunc(a.values[col.index], func(c cells.Cell) bool { return c.Text != "0" })
}

// bids returns each field's bids, the strongest first.
func (a assignment) bids() map[Field][]bid {
	bids := map[Field][]bid{}
	for _, col := range a.columns {
		claims := slices.DeleteFunc(slices.Clone(col.claims), func(c claim) bool {
			return c.checked && len(a.sized) > 0 && !a.mostly(col, func(value cells.Cell) bool { return a.fits(c, value) })
		})
		if col.words.Joined() == "cut" && slices.ContainsFunc(a.columns, func(other column) bool { return other.words.Joined() == "revision" }) {
			continue // It is the line's own export, whose quantities are totals.
		}
		if len(claims) > 1 && claims[0].field == enabledField && slices.ContainsFunc(claims, func(c claim) bool { return c.field == disabledField }) && !a.allZero(col) {
			a.refuse("column %v could say what is to be cut, or what has been: give %[2]s enabled=%[3]d or %[2]s disabled=%[3]d", col, a.flag("column"), col.index+1)
		}
		if len(claims) > 0 && (!a.words.Is(col.words, "done", "second_count") || !a.allZero(col)) {
			bids[claims[0].field] = append(bids[claims[0].field], bid{col, claims[0]})
		}
	}
	empty := func(b bid) int { return 1 - min(len(a.values[b.index]), 1) }
	for _, rivals := range bids {
		slices.SortStableFunc(rivals, func(x, y bid) int {
			return cmp.Or(empty(x)-empty(y), cmp.Compare(x.strength, y.strength), x.rank-y.rank)
		})
	}
	return bids
}

// fits reports whether a value is of the kind that a field holds.
func (r *reader) fits(c claim, value cells.Cell) bool {
	words := vocabulary.Fold(value.Text)
	switch c.field {
	case widthField, lengthField, heightField, costField:
		return hasDigit(value.Text)
	case sizeField:
		return looksLikeSize.MatchString(value.Text)
	case quantityField:
		return r.looksLikeCount(value.Text)
	case thicknessField:
		return ParseGlass(value.Text).Thickness > 0
	case unitField:
		return !hasDigit(value.Text) && !r.words.Is(words, "pieces") || value.Text == `"`
	case rotateField, fixedField, enabledField, disabledField:
		return r.words.Is(words, "yes", "no") || c.field == rotateField && r.words.Is(words, "as_material")
	case dueField, cancelledField:
		return looksLikeDate(value.Text)
	case finishField:
		// It may be a colour to draw in, a time to finish, work on the edges, or the way of a pattern.
		return !strings.HasPrefix(value.Text, "#") && !looksLikeDate(value.Text) && !r.words.Has(words, "edgework") && !r.words.Is(words, "along", "across")
	case glassField:
		return c.strength < doubtful || r.glassWords(value.Text) != ""
	}
	return true
}

// settleSides makes a height the length, or else the width's partner or the thickness.
func (a assignment) settleSides(bids map[Field][]bid) {
	usable := func(f Field) bool { return len(bids[f]) > 0 && bids[f][0].strength < unusable }
	if usable(sizeField) && !slices.ContainsFunc(bids[widthField], func(b bid) bool { return b.strength < doubtful }) && !usable(heightField) {
		delete(bids, widthField)
	}
	heights := bids[heightField]
	switch {
	case len(heights) == 0:
	case !usable(widthField) && usable(lengthField) && bids[lengthField][0].strength == named:
		bids[widthField] = heights
	case !usable(widthField) && usable(lengthField):
		bids[widthField] = bids[lengthField]
		bids[lengthField] = heights
	case usable(widthField) && usable(lengthField) && a.isThin(heights[0], bids[widthField][0], bids[lengthField][0]):
		if len(bids[thicknessField]) == 0 && a.Columns[string(thicknessField)] == "" {
			bids[thicknessField] = heights[:1]
			a.note("column %v is read as the thickness", heights[0].column)
		}
	default:
		bids[lengthField] = append(bids[lengthField], heights...)
		slices.SortStableFunc(bids[lengthField], func(x, y bid) int { return cmp.Compare(x.strength, y.strength) })
	}
}

// isThin reports whether the third of three sides is far the least in every row.
func (a assignment) isThin(third, width, length bid) bool {
	const times = 5
	for _, row := range a.sized {
		figure := func(b bid) float64 { return leadingNumber(row.At(b.index).Text) }
		if times*figure(third) > min(figure(width), figure(length)) {
			return false
		}
	}
	return len(a.values[third.index]) > 0
}

// settle gives a field to its strongest bid, unless another could as well be meant.
func (a assignment) settle(f Field, bids []bid) {
	if len(bids) == 0 || bids[0].strength == unusable {
		return
	}
	best := bids[0]
	a.fields[f] = best.column
	if f == finishField {
		a.qualifiers = append(a.qualifiers, best.column)
	}
	for _, rival := range bids[1:] {
		switch {
		case f.isSide() && best.unit == feet && rival.unit == inches && rival.index == best.index+1:
			best.inches = rival.index
			a.fields[f] = best.column
		case a.rivals(f, best, rival):
			first, second := best.column, rival.column
			if second.index < first.index {
				first, second = second, first
			}
			otherwise := ""
			if f == quantityField {
				otherwise = ", or work it out from both in a column of its own"
			}
			a.refuse("columns %v and %v could both be the %s: say which, as in %s %s=%d%s", first, second, f, a.flag("column"), f, first.index+1, otherwise)
		case f == glassField || f == finishField:
			a.qualifiers = append(a.qualifiers, rival.column)
		}
	}
}

func (a assignment) rivals(f Field, best, other bid) bool {
	same := !slices.ContainsFunc(a.sized, func(row cells.Row) bool { return row.At(best.index).Text != row.At(other.index).Text })
	if same || len(a.values[other.index]) == 0 || best.strength == named {
		return false
	}
	switch f {
	case widthField, lengthField:
		return best.strength == other.strength || best.strength != preferred && other.strength == unusable
	case quantityField, thicknessField, enabledField, disabledField, rotateField, fixedField:
		return best.strength == other.strength || other.strength != doubtful
	case glassField, sizeField:
		return best.strength == other.strength && best.rank == other.rank
	}
	return best.strength == exact && other.strength == exact && best.rank == other.rank
}

func (a assignment) checkNamed() {
	for _, name := range slices.Sorted(maps.Keys(a.Columns)) {
		if !slices.Contains(Fields(), Field(name)) {
			a.refuse("%s %s: the fields are %v", a.flag("column"), name, Fields())
			continue
		}
		col, found := a.fields[Field(name)]
		there := found && (col.header != "" || len(a.values[col.index]) > 0)
		if !there && a.Columns[name] != "none" && Field(name) != sizeField {
			a.refuse("%s %s: there is no column %q", a.flag("column"), name, a.Columns[name])
		}
	}
}

// findUnused lists the columns that hold values and no field, with or without a header.
func (a assignment) findUnused() {
	used := map[int]bool{}
	for _, col := range slices.Concat(slices.Collect(maps.Values(a.fields)), a.qualifiers) {
		used[col.index] = true
		used[cmp.Or(col.inches, col.index)] = true
	}
	headed := map[int]column{}
	for _, col := range a.columns {
		headed[col.index] = col
	}
	for _, index := range slices.Sorted(maps.Keys(a.values)) {
		if !used[index] {
			col := headed[index]
			col.index = index
			a.unused = append(a.unused, col)
		}
	}
}
